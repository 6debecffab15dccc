//! What Unicode says of characters, and how a PDF's strings become plain text.

use unicode_bidi::{BidiClass, bidi_class};
use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// Stands for a glyph whose font does not say what it means.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
pub(super) const SOFT_HYPHEN: char = '\u{AD}';

/// What a person would type for `text`: ligatures and positional forms spelled out, every kind of
/// space as a plain one, and nothing that is invisible or that XML cannot hold.
pub(super) fn spell(text: impl IntoIterator<Item = char>, mut push: impl FnMut(char)) {
    for c in text {
        match c {
            '!'..='~' => push(c),
            _ if c.is_whitespace() => push(' '),
            _ if c.is_control() => {}
            '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => {}
            '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' => {}
            // Adobe's private code points for small capitals and old-style figures.
            '\u{F730}'..='\u{F739}' | '\u{F761}'..='\u{F77A}' | '\u{F7E0}'..='\u{F7FF}' => push(char::from(c as u8)),
            // Kangxi radicals share their glyphs with ideographs, and many producers name the wrong one.
            '\u{2F00}'..='\u{2FD5}' | '\u{FB00}'..='\u{FDFF}' | '\u{FE10}'..='\u{FE18}' | '\u{FE70}'..='\u{FEFC}' => {
                let mut parts = String::new();
                decompose_compatible(c, |part| parts.push(part));
                // A vowel sign on its own decomposes into a space and the sign.
                parts.trim_start().chars().for_each(&mut push);
            }
            _ => push(c),
        }
    }
}

/// The combining form of an accent that has a glyph of its own.
pub(super) fn combining_accent(accent: char) -> Option<char> {
    Some(match accent {
        '`' | 'ˋ' => '\u{300}',
        '´' | 'ˊ' => '\u{301}',
        '^' | 'ˆ' => '\u{302}',
        '~' | '˜' => '\u{303}',
        '¯' | 'ˉ' => '\u{304}',
        '˘' => '\u{306}',
        '˙' => '\u{307}',
        '¨' => '\u{308}',
        '˚' => '\u{30A}',
        '˝' => '\u{30B}',
        'ˇ' => '\u{30C}',
        '¸' => '\u{327}',
        '˛' => '\u{328}',
        _ => return None,
    })
}

pub(super) fn is_mark(c: char) -> bool {
    c >= '\u{300}' && is_combining_mark(c)
}

pub(super) fn is_right_to_left(c: char) -> bool {
    c >= '\u{590}' && matches!(bidi_class(c), BidiClass::R | BidiClass::AL)
}

/// Whether `c` is a Chinese or Japanese character or punctuation mark.
pub(super) fn is_ideographic(c: char) -> bool {
    matches!(c, '\u{2E80}'..='\u{312F}' | '\u{3190}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FE30}'..='\u{FE4F}'
        | '\u{FF01}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}')
}

/// Whether `c` is of a script that has no spaces between words: those above, Thai, Lao, Burmese or Khmer.
pub(super) fn is_unspaced(c: char) -> bool {
    is_ideographic(c) || matches!(c, '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}')
}

/// Decodes a text string (ISO 32000-2, 7.9.2.2).
pub(super) fn decode_string(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ => return bytes.iter().map(|&byte| from_document_encoding(byte)).collect(),
    };
    // A language code stands between two escape characters.
    text.split('\u{1B}').step_by(2).collect()
}

/// A text string as one tidy line, or nothing if it is blank.
pub(super) fn decode_line(bytes: &[u8]) -> Option<String> {
    tidy(&decode_string(bytes))
}

/// `line` spelled out and with single spaces, or nothing if it is blank.
pub(super) fn tidy(line: &str) -> Option<String> {
    let mut text = String::new();
    spell(line.chars(), |c| text.push(c));
    Some(text.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|line| !line.is_empty())
}

fn from_document_encoding(byte: u8) -> char {
    let (table, first) = match byte {
        0x18..=0x1F => ("˘ˇˆ˙˝˛˚˜", 0x18),
        0x80..=0xA0 => ("•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{FFFD}€", 0x80),
        _ => return char::from(byte),
    };
    table.chars().nth(usize::from(byte - first)).unwrap_or(UNKNOWN)
}
