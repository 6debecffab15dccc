//! Turning the bytes of a text source into text, however it was saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use sixml_dom::MarkError;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// How much of a file decides what kind it is.
const HEAD: usize = 4096;

/// The beginning of the file as text, good enough to recognise it by, unless it is not text.
pub(crate) fn head(bytes: &[u8]) -> Option<Cow<'_, str>> {
    if bytes.starts_with(b"%PDF-") || bytes.starts_with(b"PK\x03\x04") {
        return None;
    }
    let bytes = &bytes[..bytes.len().min(HEAD)];
    let (text, ..) = wide_encoding(bytes).unwrap_or(UTF_8).decode(bytes);
    let controls = text.chars().filter(|c| matches!(c, '\0'..='\x08' | '\x0E'..='\x19' | '\x1C'..='\x1F')).count();
    // Text may hold a stray control character; compressed data is a tenth made of them.
    (controls <= 1 + bytes.len() / 100).then_some(text)
}

/// The text, with `\n` for every line end and with accents composed, so that one text has the same
/// addresses however it was saved. A byte-order mark outranks `declared`.
pub(crate) fn decode(bytes: &[u8], declared: Option<&'static Encoding>) -> Result<String, MarkError> {
    if head(bytes).is_none() {
        return Err(MarkError::new("it is not text, or is in UTF-32; save it as UTF-8"));
    }
    let text = match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(wide_encoding(bytes)) {
        Some(encoding) => encoding.decode(bytes).0,
        None => narrow(bytes, declared),
    };
    // DOS ended files with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok(composed(text))
}

pub(crate) fn composed(text: String) -> String {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes { text } else { text.nfc().collect() }
}

/// UTF-16 without a byte-order mark shows in the zero bytes of its ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let bytes = &bytes[..bytes.len().min(HEAD)];
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 10 <= bytes.len() || even.min(odd) * 10 > even.max(odd) {
        return None;
    }
    Some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn narrow<'a>(bytes: &'a [u8], declared: Option<&'static Encoding>) -> Cow<'a, str> {
    match (std::str::from_utf8(bytes), declared) {
        // Legacy text is next to never valid UTF-8, whereas stale declarations are common.
        (Ok(text), _) if declared.is_none() || !text.is_ascii() => return text.into(),
        (_, Some(encoding)) if encoding != UTF_8 => return encoding.decode_without_bom_handling(bytes).0,
        _ => {}
    }
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), stray + chunk.invalid().len())
    });
    if sound >= stray {
        // UTF-8 into which something in Windows' Western encoding was pasted.
        let pieces = bytes
            .utf8_chunks()
            .flat_map(|chunk| [Cow::from(chunk.valid()), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
        return pieces.collect::<String>().into();
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny).decode_without_bom_handling(bytes).0
}
