//! The syntax of the XPointer Framework.

use sixml_dom::MarkError;
use sixml_xml::chars::{is_ncname, is_space, split_qname};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Pointer<'a> {
    /// The element with this ID.
    Shorthand(&'a str),
    /// Each part's scheme, and its data with the escapes read.
    Parts(Vec<(&'a str, String)>),
}

impl<'a> Pointer<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, MarkError> {
        // Web pages have ids, such as 2.1, that are no XML names.
        if is_ncname(text) || !text.contains(|c| is_space(c) || matches!(c, '(' | ')' | '/' | '^' | '#')) {
            return Ok(Pointer::Shorthand(text));
        }
        let faulty = |cause: &str| MarkError::new(format_args!("`{text}` is not an XPointer: {cause}"));
        let mut parts = Vec::new();
        let mut rest = text;
        while !rest.is_empty() {
            let (scheme, after) = rest
                .split_once('(')
                .filter(|(scheme, _)| split_qname(scheme).is_some())
                .ok_or_else(|| faulty("expected an ID, or parts such as element(/1/2) or xpath1(//title)"))?;
            let (data, after) = split_data(after).map_err(faulty)?;
            parts.push((scheme, data));
            rest = after.trim_start_matches(is_space);
        }
        Ok(Pointer::Parts(parts))
    }
}

/// A part's data, and what follows its closing parenthesis.
fn split_data(text: &str) -> Result<(String, &str), &'static str> {
    let (mut data, mut depth) = (String::new(), 0_usize);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '^' => {
                data.push(chars.next().filter(|c| matches!(c, '(' | ')' | '^')).ok_or("write ^^ for a circumflex")?);
                continue;
            }
            '(' => depth += 1,
            ')' if depth == 0 => return Ok((data, chars.as_str())),
            ')' => depth -= 1,
            _ => {}
        }
        data.push(c);
    }
    Err("a parenthesis is not closed; write ^( or ^) for one that has no partner")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_may_nest_and_escape_parentheses() {
        let parts = vec![("xpath1", "id('a')".to_owned()), ("my:own", ":-) ^".to_owned())];
        assert_eq!(Pointer::parse("xpath1(id('a'))\n my:own(:-^) ^^)"), Ok(Pointer::Parts(parts)));
    }

    #[test]
    fn faulty_syntax_is_refused() {
        for text in ["element(/1", "element(/1))", "/1/2", "xpath1(a^b)", "element(/1) id", "(a)", "a b"] {
            assert!(Pointer::parse(text).is_err(), "{text}");
        }
    }
}
