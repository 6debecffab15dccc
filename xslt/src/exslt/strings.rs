//! `http://exslt.org/strings`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use sixml_xml::Name;
use sixml_xpath::internal::{Axis, Datum, Nodes, Text, Type, halted};
use sixml_xpath::{Error, NodeTest};

use super::{Arguments, Runtime, Signature};
use crate::output::Leaf;

/// All but RFC 2396's unreserved characters.
const ESCAPED_IN_PARTS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');
/// All but those and its reserved ones.
const ESCAPED_IN_WHOLE: &AsciiSet = &ESCAPED_IN_PARTS
    .remove(b';')
    .remove(b'/')
    .remove(b'?')
    .remove(b':')
    .remove(b'@')
    .remove(b'&')
    .remove(b'=')
    .remove(b'+')
    .remove(b'$')
    .remove(b',')
    .remove(b'[')
    .remove(b']');

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Align,
    Concat,
    DecodeUri,
    EncodeUri,
    Padding,
    Replace,
    Split,
    Tokenize,
}

pub(super) fn named(local: &str) -> Signature<Function> {
    Some(match local {
        "align" => (Function::Align, 2..=3, Type::String),
        "concat" => (Function::Concat, 1..=1, Type::String),
        "decode-uri" => (Function::DecodeUri, 1..=2, Type::String),
        "encode-uri" => (Function::EncodeUri, 2..=3, Type::String),
        "padding" => (Function::Padding, 1..=2, Type::String),
        "replace" => (Function::Replace, 3..=3, Type::String),
        "split" => (Function::Split, 1..=2, Type::Nodes),
        "tokenize" => (Function::Tokenize, 1..=2, Type::Nodes),
        _ => return None,
    })
}

pub(super) fn call<'a, R: Runtime<'a>>(
    function: Function,
    arguments: &Arguments<'a, '_, R>,
) -> Result<Datum<'a, R::Node>, Error> {
    // EXSLT gives the empty string for an encoding that is not supported.
    let is_utf8 = |index| arguments.string_or(index, "UTF-8").map(|encoding| encoding.eq_ignore_ascii_case("UTF-8"));
    Ok(Datum::String(Text::Owned(match function {
        Function::Align => align(&arguments.string(0)?, &arguments.string(1)?, &arguments.string_or(2, "left")?),
        Function::Concat => arguments.values_of(&arguments.nodes(0)?)?.iter().map(|value| &**value).collect(),
        Function::DecodeUri if is_utf8(1)? => {
            percent_decode_str(&arguments.string(0)?).decode_utf8().unwrap_or_default().into_owned()
        }
        Function::EncodeUri if is_utf8(2)? => utf8_percent_encode(
            &arguments.string(0)?,
            if arguments.boolean(1)? { ESCAPED_IN_PARTS } else { ESCAPED_IN_WHOLE },
        )
        .to_string(),
        Function::DecodeUri | Function::EncodeUri => String::new(),
        Function::Padding => {
            let (length, filler) = (arguments.number(0)? as usize, arguments.string_or(1, " ")?);
            arguments.runtime.check_size(length)?;
            filler.chars().cycle().take(length).collect()
        }
        Function::Replace => replace(arguments)?,
        Function::Split | Function::Tokenize => {
            let is_split = matches!(function, Function::Split);
            let (text, by) = (arguments.string(0)?, arguments.string_or(1, if is_split { " " } else { " \t\r\n" })?);
            return match &*by {
                "" => tokens(arguments.runtime, &mut text.split("")),
                by if is_split => tokens(arguments.runtime, &mut text.split(by)),
                by => tokens(arguments.runtime, &mut text.split(|c| by.contains(c))),
            };
        }
    })))
}

/// A `token` element for each part that is not empty.
fn tokens<'a, R: Runtime<'a>>(runtime: &R, parts: &mut dyn Iterator<Item = &str>) -> Result<Datum<'a, R::Node>, Error> {
    let name = Name::unqualified("token");
    let root = runtime.new_tree(&mut |sink| {
        parts.filter(|part| !part.is_empty()).try_for_each(|part| {
            sink.start_element(&name)?;
            sink.leaf(Leaf::Text(part))?;
            sink.end_element()
        })
    })?;
    let mut tokens = Vec::new();
    halted(runtime.xpath().along(Axis::Child, &NodeTest::ANY, &[], root, &mut |token| {
        tokens.push(token);
        Ok(())
    }))?;
    Ok(Datum::Nodes(Nodes::sorted(tokens)))
}

fn align(text: &str, padding: &str, side: &str) -> String {
    let (length, width) = (text.chars().count(), padding.chars().count());
    let before = match side {
        "right" => width.saturating_sub(length),
        "center" => width.saturating_sub(length) / 2,
        _ => 0,
    };
    padding.chars().take(before).chain(text.chars()).chain(padding.chars().skip(before + length)).take(width).collect()
}

/// At each place the longest search string is replaced. An empty one stands between any two characters.
fn replace<'a, R: Runtime<'a>>(arguments: &Arguments<'a, '_, R>) -> Result<String, Error> {
    let list = |index| match arguments.value(index)? {
        Datum::Nodes(nodes) => arguments.values_of(&nodes),
        other => Ok(vec![other.into_text(arguments.runtime.navigator())?]),
    };
    let (text, searches, replacements) = (arguments.string(0)?, list(1)?, list(2)?);
    let replacement = |index: usize| replacements.get(index).map_or("", |text| text);
    let between = searches.iter().position(|search| search.is_empty()).map_or("", replacement);
    let (mut replaced, mut rest, mut follows_character) = (String::new(), &*text, false);
    while let Some(c) = rest.chars().next() {
        let found =
            searches.iter().enumerate().rev().filter(|(_, search)| !search.is_empty() && rest.starts_with(&***search));
        let (length, is_kept) = match found.max_by_key(|(_, search)| search.len()) {
            Some((index, search)) => {
                replaced.push_str(replacement(index));
                (search.len(), false)
            }
            None => {
                replaced.push_str(if follows_character { between } else { "" });
                replaced.push(c);
                (c.len_utf8(), true)
            }
        };
        (rest, follows_character) = (&rest[length..], is_kept);
        arguments.runtime.check_size(replaced.len())?;
    }
    Ok(replaced)
}
