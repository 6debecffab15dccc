//! The character classes of XML 1.0, fifth edition.

/// Whether `c` may stand in a document.
#[inline]
pub fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Whether `c` is a space, a tab, a line feed or a carriage return.
#[inline]
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Whether `text` is nothing but XML white space.
#[inline]
pub fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| is_space(byte.into()))
}

/// Whether `c` may begin a name. The colon is left out, as namespaces reserve it.
#[inline]
pub fn is_name_start(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}'
        | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// Whether `c` may continue a name. The colon is left out.
#[inline]
pub fn is_name_char(c: char) -> bool {
    is_name_start(c) || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// Whether `text` is a name without a colon.
pub fn is_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_char)
}

/// The prefix (empty if there is none) and the local part, if `text` is a qualified name.
pub fn split_qname(text: &str) -> Option<(&str, &str)> {
    match text.split_once(':') {
        Some((prefix, local)) => (is_ncname(prefix) && is_ncname(local)).then_some((prefix, local)),
        None => is_ncname(text).then_some(("", text)),
    }
}

/// Whether `text` surely has neither a carriage return nor a forbidden character, told in one pass.
pub(crate) fn is_plain(text: &str) -> bool {
    let is_suspect = |byte: u8| (byte < 0x20) & (byte != b'\n') & (byte != b'\t') | (byte == 0xEF);
    text.as_bytes()
        .chunks(4096)
        .all(|block| block.iter().fold(0, |found, &byte| found | u8::from(is_suspect(byte))) == 0)
}

/// The offset of the first character that XML forbids.
pub(crate) fn find_forbidden(text: &str) -> Option<usize> {
    const BLOCK: usize = 256;
    let bytes = text.as_bytes();
    let is_control = |byte: u8| (byte < 0x20) & (byte != b'\n') & (byte != b'\t') & (byte != b'\r');
    for (number, block) in bytes.chunks(BLOCK).enumerate() {
        // No early exit within a block, so that the compiler can use vector instructions.
        if block.iter().fold(false, |found, &byte| found | is_control(byte) | (byte == 0xEF)) {
            let start = number * BLOCK;
            let forbidden = |&at: &usize| is_control(bytes[at]) || matches!(bytes[at..], [0xEF, 0xBF, 0xBE | 0xBF, ..]);
            if let Some(at) = (start..start + block.len()).find(forbidden) {
                return Some(at);
            }
        }
    }
    None
}
