//! Characters from Word's Insert Symbol, which are stored as a font and a code.

/// What the Symbol font has at `A` to `Z`, and at `a` to `z`.
const CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
const SMALL_LETTERS: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
/// What it has from code A1 on.
const SIGNS: &str = "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…";

/// The one character that stands for the symbol. Those of other fonts keep their private-use code.
pub(super) fn symbol(font: Option<&str>, code: Option<&str>) -> char {
    let code = code.and_then(|code| u32::from_str_radix(code, 16).ok()).unwrap_or(0xFFFD);
    let known = u8::try_from(code & !0xF000).ok().filter(|_| font == Some("Symbol")).and_then(|byte| match byte {
        b'A'..=b'Z' => CAPITALS.chars().nth(usize::from(byte - b'A')),
        b'a'..=b'z' => SMALL_LETTERS.chars().nth(usize::from(byte - b'a')),
        b'-' => Some('−'),
        b' ' | b'!' | b'#' | b'%' | b'&' | b'(' | b')' | b'+'..=b'?' | b'[' | b']' => Some(char::from(byte)),
        0xA1.. => SIGNS.chars().nth(usize::from(byte - 0xA1)),
        _ => None,
    });
    known.or(char::from_u32(code).filter(|c| !c.is_control())).unwrap_or(char::REPLACEMENT_CHARACTER)
}
