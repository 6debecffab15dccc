//! Splits an expression into tokens.

use std::ops::Range;

use sixml_xml::chars::{is_name_char, is_name_start, is_space};

use crate::error::{Error, ErrorKind};

/// Operator names and `*` are left as they are written: the parser knows where an operator is due.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'t> {
    /// A prefix (perhaps empty) and a local name.
    Name(&'t str, &'t str),
    /// `prefix:*`.
    Wildcard(&'t str),
    Variable(&'t str, &'t str),
    Literal(&'t str),
    Number(f64),
    Sign(&'static str),
    End,
}

const SIGNS: [&str; 21] =
    ["//", "/", "(", ")", "[", "]", "@", ",", "=", "|", "*", "..", ".", "::", "!=", "<=", ">=", "<", ">", "+", "-"];
const LATER_SIGNS: [(&str, &str); 9] = [
    ("(:", "a comment"),
    ("||", "the operator `||` (use concat())"),
    ("=>", "the operator `=>`"),
    ("<<", "the operator `<<`"),
    (">>", "the operator `>>`"),
    (":=", "`let`"),
    ("*:", "the name test `*:name` (use *[local-name() = 'name'])"),
    ("!", "the operator `!` (for negation, use not())"),
    ("?", "`?`"),
];

/// The name without a colon that `text` starts with; empty if there is none.
fn leading_name(text: &str) -> &str {
    let length =
        if text.starts_with(is_name_start) { text.find(|c| !is_name_char(c)).unwrap_or(text.len()) } else { 0 };
    &text[..length]
}

/// The prefix, local name and length of the qualified name that `text` starts with.
fn leading_qualified_name(text: &str) -> (&str, &str, usize) {
    let first = leading_name(text);
    match text[first.len()..].strip_prefix(':').map(leading_name) {
        Some(second) if !first.is_empty() && !second.is_empty() => (first, second, first.len() + 1 + second.len()),
        _ => ("", first, first.len()),
    }
}

pub(crate) fn later_version(what: &str) -> Error {
    Error::new(ErrorKind::LaterVersion, format!("{what} needs XPath 2.0 or later, and this is XPath 1.0"))
}

/// The token that starts at or after `from`, and its span.
pub(crate) fn token_at(text: &str, from: usize) -> Result<(Token<'_>, Range<usize>), Error> {
    let rest = text[from..].trim_start_matches(is_space);
    let start = text.len() - rest.len();
    let syntax = |message: &str, length| Err(Error::new(ErrorKind::Syntax, message).at(start..start + length));
    let (token, length) = match rest.as_bytes() {
        [] => (Token::End, 0),
        [quote @ (b'"' | b'\''), ..] => match rest[1..].find(char::from(*quote)) {
            Some(length) => (Token::Literal(&rest[1..=length]), length + 2),
            None => return syntax("this string has no closing quote", rest.len()),
        },
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest),
        [b'$', ..] => match leading_qualified_name(&rest[1..]) {
            (_, _, 0) => return syntax("a variable's name must follow `$`", 1),
            (prefix, local, length) => (Token::Variable(prefix, local), length + 1),
        },
        _ if rest.starts_with(is_name_start) => match leading_qualified_name(rest) {
            ("", prefix, length) if rest[length..].starts_with(":*") => (Token::Wildcard(prefix), length + 2),
            (prefix, local, length) => (Token::Name(prefix, local), length),
        },
        _ => {
            let sign = SIGNS.into_iter().find(|sign| rest.starts_with(sign));
            let later = LATER_SIGNS.into_iter().find(|(later, _)| rest.starts_with(later) && sign != Some("!="));
            match (sign, later) {
                (_, Some((sign, what))) => return Err(later_version(what).at(start..start + sign.len())),
                (Some(sign), _) => (Token::Sign(sign), sign.len()),
                _ => {
                    let stray = rest.chars().next().unwrap_or_default();
                    return syntax(&format!("the character {stray:?} has no meaning here"), stray.len_utf8());
                }
            }
        }
    };
    Ok((token, start..start + length))
}

fn number(text: &str) -> (Token<'_>, usize) {
    let bytes = text.as_bytes();
    let digits_from = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut length = digits_from(0);
    if bytes.get(length) == Some(&b'.') {
        length = digits_from(length + 1);
    }
    // XPath 1.0 has no exponents, but libxml2 reads them and stylesheets rely on it.
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => length = digits_from(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => length = digits_from(length + 2),
        _ => {}
    }
    (Token::Number(text[..length].parse().unwrap_or(f64::NAN)), length)
}
