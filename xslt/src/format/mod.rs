//! Numbers as people read them.

pub(crate) mod counting;
pub(crate) mod decimal;

/// Appends `digits` in the digit family of `zero`, with `separator` before each full group from the right.
fn push_digits(digits: &str, zero: char, grouping: Option<(&str, usize)>, out: &mut String) {
    for (index, digit) in digits.bytes().enumerate() {
        if let Some((separator, size)) = grouping
            && index > 0
            && size > 0
            && (digits.len() - index).is_multiple_of(size)
        {
            out.push_str(separator);
        }
        out.extend(char::from_u32(zero as u32 + u32::from(digit - b'0')));
    }
}
