//! From bytes to text with plain line ends, and back.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::chars::{find_forbidden, is_plain};
use crate::{Error, Location, Position};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Charset {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// encoding_rs follows the web in reading these two as Windows-1252, which XML does not.
    Latin1,
    Ascii,
    Legacy(&'static Encoding),
}

/// How a file was written, so that saving it changes no more than was edited.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form {
    pub charset: Charset,
    pub has_bom: bool,
    pub has_crlf: bool,
    /// The length of the XML declaration that starts the input.
    pub declaration_len: usize,
}

/// Where the encoding's name stands in the XML declaration that starts `bytes`.
pub(crate) fn declared_encoding(bytes: &[u8]) -> Option<std::ops::Range<usize>> {
    let is_declaration = bytes.starts_with(b"<?xml") && bytes.get(5).is_some_and(u8::is_ascii_whitespace);
    let declaration = &bytes[..memchr::memchr(b'>', bytes).filter(|_| is_declaration)?];
    let key = memchr::memmem::find(declaration, b"encoding")?;
    let start = key + memchr::memchr2(b'"', b'\'', &declaration[key..])? + 1;
    Some(start..start + memchr::memchr(declaration[start - 1], &declaration[start..])?)
}

fn detect(bytes: &[u8]) -> Result<(Charset, usize), Error> {
    let refuse = |cause: &str| Err(Error::malformed(cause));
    Ok(match bytes {
        [0, 0, ..] | [0xFF, 0xFE, 0, 0, ..] | [b'<', 0, 0, 0, ..] => {
            return refuse("UTF-32 is not supported; save the file as UTF-8");
        }
        [b'%', b'P', b'D', b'F', ..] => return refuse("this is a PDF file, not XML"),
        [b'P', b'K', 3, 4, ..] => {
            return refuse("this is a zip archive or an Office file, not XML");
        }
        // A byte-order mark outranks a declaration, which editors leave behind when they save anew.
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFE, 0xFF, ..] => (Charset::Utf16 { big_endian: true }, 2),
        [0xFF, 0xFE, ..] => (Charset::Utf16 { big_endian: false }, 2),
        [0, b'<', ..] => (Charset::Utf16 { big_endian: true }, 0),
        [b'<', 0, ..] => (Charset::Utf16 { big_endian: false }, 0),
        _ => (declared_encoding(bytes).map_or(Ok(Charset::Utf8), |label| charset_named(&bytes[label]))?, 0),
    })
}

fn charset_named(label: &[u8]) -> Result<Charset, Error> {
    let name = String::from_utf8_lossy(label).to_ascii_lowercase();
    match Encoding::for_label_no_replacement(label) {
        None => Err(Error::malformed(format!("the encoding `{name}` is not known; save the file as UTF-8"))),
        Some(encoding) if encoding == UTF_16BE || encoding == UTF_16LE => {
            Err(Error::malformed("the file declares UTF-16 but is not in UTF-16; correct its XML declaration"))
        }
        Some(encoding) if encoding == UTF_8 => Ok(Charset::Utf8),
        Some(encoding) if encoding == WINDOWS_1252 && !name.contains("1252") => {
            Ok(if name.contains("ascii") || name.starts_with("ansi") { Charset::Ascii } else { Charset::Latin1 })
        }
        Some(encoding) => Ok(Charset::Legacy(encoding)),
    }
}

/// The text, or what was read before the first bad byte.
fn decode_as(charset: Charset, bytes: Vec<u8>) -> Result<String, String> {
    let up_to = |bytes: &[u8], end: usize| String::from_utf8_lossy(&bytes[..end]).into_owned();
    let encoding = match charset {
        Charset::Ascii if !bytes.is_ascii() => {
            return Err(up_to(&bytes, Encoding::ascii_valid_up_to(&bytes)));
        }
        Charset::Utf8 | Charset::Ascii => {
            return String::from_utf8(bytes).map_err(|bad| up_to(bad.as_bytes(), bad.utf8_error().valid_up_to()));
        }
        Charset::Latin1 => return Ok(encoding_rs::mem::decode_latin1(&bytes).into_owned()),
        Charset::Utf16 { big_endian: true } => UTF_16BE,
        Charset::Utf16 { big_endian: false } => UTF_16LE,
        Charset::Legacy(encoding) => encoding,
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(&bytes, &mut text, true);
    text.shrink_to_fit();
    if result == DecoderResult::InputEmpty { Ok(text) } else { Err(text) }
}

pub(crate) fn decode(mut bytes: Vec<u8>, location: Option<&Location>) -> Result<(String, Form), Error> {
    let (charset, bom_len) = detect(&bytes).map_err(|error| error.or_at(|| Position::new(location, 1, "")))?;
    bytes.drain(..bom_len);
    let text = decode_as(charset, bytes).map_err(|read| {
        let name = match charset {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16 { .. } => "UTF-16",
            Charset::Latin1 | Charset::Ascii => "ASCII",
            Charset::Legacy(encoding) => encoding.name(),
        };
        let cause = format!(
            "the bytes here are not valid {name}; save the file as UTF-8, or name its encoding, \
             as in <?xml version=\"1.0\" encoding=\"windows-1252\"?>"
        );
        Error::malformed(cause).or_at(|| Position::of_offset(location, &read, read.len()))
    })?;
    let (text, form) = prepare(text, location)?;
    Ok((text, Form { charset, has_bom: bom_len > 0, ..form }))
}

/// Makes every line end a line feed, and refuses the characters that XML forbids.
pub(crate) fn prepare(mut text: String, location: Option<&Location>) -> Result<(String, Form), Error> {
    let mut form = Form::default();
    if is_plain(&text) {
        return Ok((text, form));
    }
    if let Some(first) = memchr::memchr(b'\r', text.as_bytes()) {
        form.has_crlf = text[first..].starts_with("\r\n") && !text[..first].contains('\n');
        let mut lines = text.split('\r');
        let mut plain = String::with_capacity(text.len());
        plain.extend(lines.next());
        lines.for_each(|line| plain.extend(["\n", line.strip_prefix('\n').unwrap_or(line)]));
        text = plain;
    }
    match find_forbidden(&text) {
        None => Ok((text, form)),
        Some(at) => {
            let code = text[at..].chars().next().map_or(0, u32::from);
            Err(Error::malformed(format!("the character U+{code:04X} is not allowed in XML"))
                .or_at(|| Position::of_offset(location, &text, at)))
        }
    }
}

/// Makes a declaration that names another encoding say UTF-8.
pub(crate) fn declare_utf8(text: &mut String) {
    if let Some(label) =
        declared_encoding(text.as_bytes()).filter(|label| !text[label.clone()].eq_ignore_ascii_case("utf-8"))
    {
        text.replace_range(label, "UTF-8");
    }
}

/// The bytes of `text` in the form it was read in, or in UTF-8 if that encoding cannot hold it.
pub(crate) fn encode(mut text: String, form: &Form) -> Vec<u8> {
    if form.has_crlf {
        text = text.replace('\n', "\r\n");
    }
    if form.has_bom {
        text.insert(0, '\u{FEFF}');
    }
    let encoded = match form.charset {
        Charset::Utf8 => return text.into_bytes(),
        Charset::Utf16 { big_endian } => {
            Some(text.encode_utf16().flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect())
        }
        Charset::Ascii => text.is_ascii().then(|| text.as_bytes().to_vec()),
        Charset::Latin1 => text.chars().map(|c| u8::try_from(c).ok()).collect(),
        // Some encoders map a character to a look-alike, so only a round trip shows that nothing is lost.
        Charset::Legacy(encoding) => Some(encoding.encode(&text).0)
            .filter(|bytes| encoding.decode_without_bom_handling(bytes).0 == text)
            .map(Cow::into_owned),
    };
    encoded.unwrap_or_else(|| {
        declare_utf8(&mut text);
        text.into_bytes()
    })
}
