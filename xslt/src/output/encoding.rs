//! Turns the serializer's text into bytes.

use encoding_rs::{Encoder, EncoderResult, Encoding};

pub(super) enum Charset {
    Utf8,
    Utf16 {
        big_endian: bool,
        needs_mark: bool,
    },
    /// ASCII or Latin-1, which `encoding_rs` would take for windows-1252: every character up to this one.
    UpTo(char),
    Legacy(Encoder),
}

impl Charset {
    pub(super) fn named(label: &str) -> Option<Charset> {
        Some(match &*label.to_ascii_lowercase() {
            "utf-16" => Charset::Utf16 { big_endian: false, needs_mark: true },
            "utf-16le" => Charset::Utf16 { big_endian: false, needs_mark: false },
            "utf-16be" => Charset::Utf16 { big_endian: true, needs_mark: false },
            "ascii" | "us-ascii" | "ansi_x3.4-1968" | "iso646-us" => Charset::UpTo('\u{7F}'),
            "iso-8859-1" | "iso8859-1" | "iso_8859-1" | "iso88591" | "latin1" | "l1" => Charset::UpTo('\u{FF}'),
            _ => match Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() == *found)? {
                found if found == encoding_rs::UTF_8 => Charset::Utf8,
                found => Charset::Legacy(found.new_encoder()),
            },
        })
    }

    #[inline]
    pub(super) fn is_unicode(&self) -> bool {
        matches!(self, Charset::Utf8 | Charset::Utf16 { .. })
    }

    pub(super) fn has(&self, c: char) -> bool {
        match self {
            Charset::UpTo(last) => c <= *last,
            Charset::Legacy(encoder) if !c.is_ascii() => {
                let mut trial = encoder.encoding().new_encoder();
                trial.encode_from_utf8_without_replacement(c.encode_utf8(&mut [0; 4]), &mut [0; 16], true).0
                    == EncoderResult::InputEmpty
            }
            _ => true,
        }
    }

    /// The bytes of `text`, or the first character that has none.
    pub(super) fn encode<'b>(
        &mut self,
        text: &'b str,
        is_last: bool,
        bytes: &'b mut Vec<u8>,
    ) -> Result<&'b [u8], char> {
        bytes.clear();
        match self {
            Charset::Utf8 => return Ok(text.as_bytes()),
            Charset::Utf16 { big_endian, needs_mark } => {
                let units = std::mem::take(needs_mark).then_some(0xFEFF).into_iter().chain(text.encode_utf16());
                bytes.extend(units.flat_map(if *big_endian { u16::to_be_bytes } else { u16::to_le_bytes }));
            }
            Charset::UpTo(last) => {
                for c in text.chars() {
                    bytes.push(if c <= *last { c as u8 } else { return Err(c) });
                }
            }
            Charset::Legacy(encoder) => {
                bytes.reserve(encoder.max_buffer_length_from_utf8_without_replacement(text.len()).unwrap_or(0));
                if let (EncoderResult::Unmappable(c), _) =
                    encoder.encode_from_utf8_to_vec_without_replacement(text, bytes, is_last)
                {
                    return Err(c);
                }
            }
        }
        Ok(bytes)
    }
}
