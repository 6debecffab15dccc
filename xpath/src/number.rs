//! Numbers to strings and back, as XPath defines them.

use std::fmt::Write;

use sixml_xml::chars::is_space;

/// The `number()` of a string: NaN unless it is a plain decimal.
pub fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let digits = text.strip_prefix('-').unwrap_or(text);
    if (1..=15).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        text.bytes().fold(0, |sum, byte| sum * 10 + u64::from(byte - b'0')) as f64
    } else if digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        text.parse().unwrap_or(f64::NAN)
    } else {
        f64::NAN
    }
}

/// Appends the `string()` of a number: the fewest digits that identify it, and no exponent.
pub fn write_number(number: f64, out: &mut String) {
    let whole = number as i64;
    if whole as f64 == number && whole.unsigned_abs() < 1 << 53 {
        out.push_str(itoa::Buffer::new().format(whole));
    } else if number.is_infinite() {
        out.push_str(if number > 0.0 { "Infinity" } else { "-Infinity" });
    } else {
        write!(out, "{number}").expect("a String accepts any text");
    }
}

/// XPath's `round()`: halves go towards positive infinity, and the sign of zero is kept.
pub fn round(number: f64) -> f64 {
    // Adding 0.5 first would round 0.49999999999999994 up.
    let floor = number.floor();
    (if number - floor >= 0.5 { floor + 1.0 } else { floor }).copysign(number)
}
