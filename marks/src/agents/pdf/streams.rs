//! Decoding streams within a limit on their size, which hayro does not have.

use std::borrow::Cow;
use std::cell::RefCell;

use flate2::{Decompress, FlushDecompress, Status};
use hayro_syntax::Filter;
use hayro_syntax::object::{Dict, FromBytes, Object, Stream};

use super::Fault;

/// The most that `filter` can make of one byte.
fn greatest_ratio(filter: Filter) -> usize {
    match filter {
        Filter::Crypt | Filter::AsciiHexDecode => 1,
        Filter::Ascii85Decode => 4,
        Filter::RunLengthDecode => 64,
        Filter::FlateDecode => 1032,
        Filter::LzwDecode => 2731,
        _ => usize::MAX,
    }
}

fn greatest_size(stream: &Stream<'_>) -> usize {
    stream.filters().into_iter().map(greatest_ratio).fold(stream.raw_data().len(), usize::saturating_mul)
}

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
            Filter::LzwDecode if lzw_length(&data, parameters.get("EarlyChange") != Some(0_u8)) > limit => {
                return Err(Fault::TooLarge);
            }
            Filter::LzwDecode => "LZWDecode",
            Filter::RunLengthDecode if run_length(&data) > limit => return Err(Fault::TooLarge),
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
    // Hayro needs an object stream's `First`, but not its `Type`.
    for kind in ["/First", "/XRef"] {
        let mut searched = 0;
        for at in memchr::memmem::find_iter(file, kind) {
            let header = memchr::memmem::rfind(&file[searched..at], b"obj").map(|found| searched + found + 3);
            searched = at;
            let Some(stream) = header.and_then(|end| Stream::from_bytes(file[end..].trim_ascii_start())) else {
                continue;
            };
            // One that is encrypted or damaged cannot be measured, and counts as the most it could be.
            if greatest_size(&stream) > limit && decode(&stream, limit).is_err() {
                return Err(Fault::TooLarge);
            }
        }
    }
    Ok(())
}

/// Whether drawing `page` could take a stream or an image of more than `limit` bytes. The renderer
/// makes room for as many pixels as an image claims to have.
#[cfg(feature = "pictures")]
pub(super) fn is_too_large_to_draw(page: &hayro_syntax::page::Page<'_>, limit: usize) -> bool {
    const PIXEL_BYTES: f64 = 4.0;
    const NOT_DRAWN: [&[u8]; 4] = [b"Kids", b"Contents", b"Dest", b"A"];
    let mut seen = rustc_hash::FxHashSet::default();
    let mut waiting = vec![Object::Dict(page.raw().clone())];
    while let Some(object) = waiting.pop() {
        let dict = match object {
            Object::Array(array) if seen.insert(array.data().as_ptr_range()) => {
                waiting.extend(array.iter::<Object<'_>>());
                continue;
            }
            Object::Dict(dict) if seen.insert(dict.data().as_ptr_range()) => dict,
            Object::Stream(stream) if seen.insert(stream.dict().data().as_ptr_range()) => {
                let side = |short, long| stream.dict().get::<f64>(short).or(stream.dict().get(long)).unwrap_or(0.0);
                if side("W", "Width") * side("H", "Height") * PIXEL_BYTES > limit as f64
                    || greatest_size(&stream) > limit && decode(&stream, limit) == Err(Fault::TooLarge)
                {
                    return true;
                }
                stream.dict().clone()
            }
            _ => continue,
        };
        waiting.extend(dict.keys().filter(|key| !NOT_DRAWN.contains(&&**key)).filter_map(|key| dict.get(key)));
    }
    false
}

/// How many bytes the runs in `data` come to.
fn run_length(mut data: &[u8]) -> usize {
    let mut total = 0_usize;
    while let Some((&code, rest)) = data.split_first().filter(|(code, _)| **code != 128) {
        let code = usize::from(code);
        let (made, read) = if code < 128 { (code + 1, code + 1) } else { (257 - code, 1) };
        total = total.saturating_add(made);
        data = rest.get(read..).unwrap_or_default();
    }
    total
}

/// How many bytes the LZW codes in `data` come to (ISO 32000-2, 7.4.4).
fn lzw_length(data: &[u8], widens_early: bool) -> usize {
    const CLEAR: usize = 256;
    const END: usize = 257;
    let mut lengths = vec![1; END + 1];
    let (mut total, mut previous, mut bits, mut held) = (0_usize, None, 0, 0);
    for &byte in data {
        (bits, held) = (bits << 8 | usize::from(byte), held + 8);
        let width = ((lengths.len() + usize::from(widens_early)).ilog2() + 1).min(12);
        if held < width {
            continue;
        }
        held -= width;
        let code = bits >> held;
        bits &= (1 << held) - 1;
        if code == CLEAR {
            lengths.truncate(END + 1);
            previous = None;
            continue;
        }
        if lengths.len() < 1 << 12 {
            lengths.extend(previous.map(|length| length + 1));
        }
        let Some(&length) = lengths.get(code).filter(|_| code != END) else { break };
        total = total.saturating_add(length);
        previous = Some(length);
    }
    total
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_known_before_decoding() {
        // The example of ISO 32000-2, 7.4.4.2.
        assert_eq!(lzw_length(&[0x80, 0x0B, 0x60, 0x50, 0x22, 0x0C, 0x0C, 0x85, 0x01], true), 10);
        assert_eq!(run_length(&[1, 7, 8, 253, 9, 128, 129, 0]), 6);
    }

    #[test]
    fn the_longest_lzw_codes_are_measured_as_hayro_decodes_them() {
        let codes = [256, 0].into_iter().chain(258..4096_usize);
        let digits: String =
            codes.map(|code| format!("{code:00$b}", (code + 1).ilog2().clamp(8, 11) as usize + 1)).collect();
        let byte = |digits: &[u8]| digits.iter().fold(0, |byte, digit| byte << 1 | digit & 1);
        let data: Vec<u8> = digits.as_bytes().chunks_exact(8).map(byte).collect();
        let decoded = apply("LZWDecode", &Dict::default(), &data).unwrap();
        assert!(decoded.len() > 7_000_000);
        assert_eq!(lzw_length(&data, true), decoded.len());
    }
}
