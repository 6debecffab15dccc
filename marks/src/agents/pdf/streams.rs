//! Decoding streams within a limit on their size, which hayro does not have.

use std::borrow::Cow;
use std::cell::RefCell;

use flate2::{Decompress, FlushDecompress, Status};
use hayro_syntax::Filter;
use hayro_syntax::object::{Dict, FromBytes, Object, Stream};

use super::Fault;

/// The most that Deflate can make of one byte.
const DEFLATE_RATIO: usize = 1032;

thread_local! {
    // Setting up an inflater takes about as long as inflating a page.
    static INFLATER: RefCell<Decompress> = RefCell::new(Decompress::new(true));
}

/// How many more bytes may be read for one page: its content, its forms each time they are drawn, and its fonts.
pub(super) struct Allowance(usize);

impl Allowance {
    pub fn new(bytes: usize) -> Self {
        Allowance(bytes)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.0 = self.0.checked_sub(bytes).ok_or(Fault::TooLarge)?;
        Ok(())
    }

    pub fn decode<'a>(&mut self, stream: &Stream<'a>) -> Result<Cow<'a, [u8]>, Fault> {
        let data = decode(stream, self.0)?;
        self.spend(data.len())?;
        Ok(data)
    }

    /// At least the first `length` bytes of `stream`, if it has so many.
    pub fn decode_start<'a>(&mut self, stream: &Stream<'a>, length: usize) -> Result<Cow<'a, [u8]>, Fault> {
        if stream.filters().as_slice() == [Filter::FlateDecode] {
            let mut start = Vec::with_capacity(length);
            let inflated = INFLATER.with_borrow_mut(|inflater| {
                inflater.reset(true);
                inflater.decompress_vec(&stream.raw_data(), &mut start, FlushDecompress::None)
            });
            if inflated.is_ok() {
                self.spend(start.len())?;
                return Ok(Cow::Owned(start));
            }
        }
        self.decode(stream)
    }
}

/// The data of `stream`, unless it is more than `limit` bytes.
fn decode<'a>(stream: &Stream<'a>, limit: usize) -> Result<Cow<'a, [u8]>, Fault> {
    let mut data = stream.raw_data();
    for (index, filter) in stream.filters().into_iter().enumerate() {
        let parameters = parameters(stream.dict(), index);
        let name = match filter {
            Filter::Crypt => continue,
            Filter::FlateDecode => {
                let inflated = inflate(&data, limit)?;
                if parameters.get::<u32>("Predictor").unwrap_or(1) == 1 {
                    data = Cow::Owned(inflated);
                    continue;
                }
                "FlateDecode"
            }
            Filter::AsciiHexDecode => "ASCIIHexDecode",
            Filter::Ascii85Decode => "ASCII85Decode",
            Filter::LzwDecode => "LZWDecode",
            Filter::RunLengthDecode => "RunLengthDecode",
            _ => return Err(Fault::Damaged("a picture stands where text should be")),
        };
        data = Cow::Owned(apply(name, &parameters, &data).ok_or(Fault::Damaged("a stream cannot be decoded"))?);
        if data.len() > limit {
            return Err(Fault::TooLarge);
        }
    }
    Ok(data)
}

/// Refuses a file whose object streams or cross-reference streams are too large. Hayro inflates
/// those by itself, so they have to be found before it opens the file.
pub(super) fn check_structure(file: &[u8], limit: usize) -> Result<(), Fault> {
    for kind in ["/ObjStm", "/XRef"] {
        let mut searched = 0;
        for at in memchr::memmem::find_iter(file, kind) {
            let header = memchr::memmem::rfind(&file[searched..at], b"obj").map(|found| searched + found + 3);
            searched = at;
            let Some(stream) = header.and_then(|end| Stream::from_bytes(file[end..].trim_ascii_start())) else {
                continue;
            };
            let is_small = stream.filters().len() < 2 && stream.raw_data().len() <= limit / DEFLATE_RATIO;
            if !is_small && decode(&stream, limit) == Err(Fault::TooLarge) {
                return Err(Fault::TooLarge);
            }
        }
    }
    Ok(())
}

fn parameters<'a>(stream: &Dict<'a>, index: usize) -> Dict<'a> {
    match stream.get::<Object<'_>>("DecodeParms") {
        Some(Object::Dict(parameters)) => Some(parameters),
        Some(Object::Array(all)) => all.iter::<Object<'_>>().nth(index).and_then(Object::into_dict),
        _ => None,
    }
    .unwrap_or_default()
}

/// Has hayro apply one filter alone, so that the size can be checked between the filters of a chain.
fn apply(filter: &str, parameters: &Dict<'_>, data: &[u8]) -> Option<Vec<u8>> {
    let parameters: String = ["Predictor", "Colors", "BitsPerComponent", "Columns", "EarlyChange"]
        .iter()
        .filter_map(|key| Some(format!("/{key} {}", parameters.get::<u16>(key)?)))
        .collect();
    let header = format!("<</Filter/{filter}/DecodeParms<<{parameters}>>/Length {}>>stream\n", data.len());
    let object = [header.as_bytes(), data, b"\nendstream"].concat();
    Some(Stream::from_bytes(&object)?.decoded().ok()?.into_owned())
}

fn inflate(data: &[u8], limit: usize) -> Result<Vec<u8>, Fault> {
    let data = data.trim_ascii_start();
    if data.is_empty() {
        return Ok(Vec::new());
    }
    if let Some((inflated, _)) = inflate_to_end(data, true, limit)? {
        return Ok(inflated);
    }
    // Some producers leave the checksum out, or never close the stream. One that is there and wrong means damage.
    let closed;
    let mut bare = data.get(2..).unwrap_or_default();
    if bare.ends_with(&[0, 0, 0xFF, 0xFF]) {
        closed = [bare, &[3, 0]].concat();
        bare = &closed;
    }
    match inflate_to_end(bare, false, limit)? {
        Some((inflated, rest)) if rest.len() < 4 || rest[..4] == [0; 4] => Ok(inflated),
        _ => Err(Fault::Damaged("a compressed stream is corrupt or cut short")),
    }
}

/// The inflated data and the input that follows it.
type Inflated<'a> = (Vec<u8>, &'a [u8]);

fn inflate_to_end(data: &[u8], has_header: bool, limit: usize) -> Result<Option<Inflated<'_>>, Fault> {
    INFLATER.with_borrow_mut(|inflater| {
        inflater.reset(has_header);
        let mut inflated = Vec::new();
        loop {
            let room = inflated.len().max(data.len() * 5 + 512);
            inflated.reserve_exact(room.min((limit - inflated.len()).saturating_add(1)));
            let rest = &data[inflater.total_in() as usize..];
            let status = inflater.decompress_vec(rest, &mut inflated, FlushDecompress::None);
            match status {
                _ if inflated.len() > limit => return Err(Fault::TooLarge),
                Ok(Status::StreamEnd) => return Ok(Some((inflated, &data[inflater.total_in() as usize..]))),
                Ok(_) if inflated.len() == inflated.capacity() => {}
                _ => return Ok(None),
            }
        }
    })
}
