//! Values during evaluation: borrowed where they can be, and cheap to share once in a variable.

use std::any::Any;
use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::rc::Rc;

use crate::error::{Error, ErrorKind};
use crate::navigator::Navigator;
use crate::number::{parse_number, write_number};

/// A string.
#[derive(Clone, Debug)]
pub enum Text<'a> {
    Borrowed(&'a str),
    Owned(String),
    /// A part of a variable's value, so that recursion down a string copies nothing.
    Shared(Rc<String>, Range<u32>),
}

impl<'a> Text<'a> {
    pub const EMPTY: Text<'static> = Text::Borrowed("");

    pub fn of_number(number: f64) -> Self {
        let mut text = String::new();
        write_number(number, &mut text);
        Text::Owned(text)
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        match self {
            Text::Borrowed(text) => Text::Borrowed(&text[range]),
            Text::Owned(mut text) => {
                text.truncate(range.end);
                text.drain(..range.start);
                Text::Owned(text)
            }
            Text::Shared(text, part) => {
                Text::Shared(text, part.start + range.start as u32..part.start + range.end as u32)
            }
        }
    }

    /// The same text, in a form that is cheap to clone.
    pub fn shared(self) -> Self {
        match self {
            Text::Owned(text) if text.is_empty() => Text::EMPTY,
            Text::Owned(text) => match u32::try_from(text.len()) {
                Ok(length) => Text::Shared(Rc::new(text), 0..length),
                Err(_) => Text::Owned(text),
            },
            other => other,
        }
    }

    pub fn into_string(self) -> String {
        if let Text::Owned(text) = self { text } else { String::from(&*self) }
    }
}

impl Deref for Text<'_> {
    type Target = str;
    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Borrowed(text) => text,
            Text::Owned(text) => text,
            Text::Shared(text, part) => &text[part.start as usize..part.end as usize],
        }
    }
}

impl<'a> From<Cow<'a, str>> for Text<'a> {
    #[inline]
    fn from(text: Cow<'a, str>) -> Self {
        match text {
            Cow::Borrowed(text) => Text::Borrowed(text),
            Cow::Owned(text) => Text::Owned(text),
        }
    }
}

/// Distinct nodes in document order.
#[derive(Clone, Debug)]
pub enum Nodes<Node> {
    Empty,
    One(Node),
    /// The list from an index on, so that recursion down a list copies nothing.
    Many(Rc<Vec<Node>>, usize),
}

impl<Node: Copy + Eq> Nodes<Node> {
    pub fn sorted(nodes: Vec<Node>) -> Self {
        match nodes[..] {
            [] => Nodes::Empty,
            [node] => Nodes::One(node),
            _ => Nodes::Many(Rc::new(nodes), 0),
        }
    }

    pub fn unsorted(mut nodes: Vec<Node>, navigator: &impl Navigator<Node = Node>) -> Self {
        // The stable sort is linear on runs that are already in order, or in reverse.
        nodes.sort_by(|&first, &second| navigator.document_order(first, second));
        nodes.dedup();
        Nodes::sorted(nodes)
    }

    pub(crate) fn without_first(self, count: usize) -> Self {
        match self {
            Nodes::Many(nodes, from) if count < nodes.len() - from => Nodes::Many(nodes, from + count),
            _ if count == 0 => self,
            _ => Nodes::Empty,
        }
    }

    pub fn into_vec(self) -> Vec<Node> {
        match self {
            Nodes::Many(nodes, 0) => Rc::unwrap_or_clone(nodes),
            other => other.to_vec(),
        }
    }
}

impl<Node> From<Option<Node>> for Nodes<Node> {
    fn from(node: Option<Node>) -> Self {
        node.map_or(Nodes::Empty, Nodes::One)
    }
}

impl<Node> Deref for Nodes<Node> {
    type Target = [Node];
    #[inline]
    fn deref(&self) -> &[Node] {
        match self {
            Nodes::Empty => &[],
            Nodes::One(node) => std::slice::from_ref(node),
            Nodes::Many(nodes, from) => &nodes[*from..],
        }
    }
}

/// XSLT's result tree fragment, as far as XPath can see it.
pub trait Fragment: Any {
    fn text(&self) -> &str;
}

/// A value of any type.
#[derive(Clone)]
pub enum Datum<'a, Node> {
    Boolean(bool),
    Number(f64),
    String(Text<'a>),
    Nodes(Nodes<Node>),
    /// A result tree fragment that holds nothing but text.
    TextFragment(Text<'a>),
    Fragment(Rc<dyn Fragment>),
}

impl<'a, Node: Copy + Eq> Datum<'a, Node> {
    #[inline]
    pub fn to_boolean(&self) -> bool {
        match self {
            Datum::Boolean(truth) => *truth,
            Datum::Number(number) => *number != 0.0 && !number.is_nan(),
            Datum::String(text) => !text.is_empty(),
            Datum::Nodes(nodes) => !nodes.is_empty(),
            Datum::TextFragment(_) | Datum::Fragment(_) => true,
        }
    }

    #[inline]
    pub fn into_number(self, navigator: &'a impl Navigator<Node = Node>) -> Result<f64, Error> {
        match self {
            Datum::Boolean(truth) => Ok(f64::from(truth)),
            Datum::Number(number) => Ok(number),
            other => Ok(parse_number(&other.into_text(navigator)?)),
        }
    }

    #[inline]
    pub fn into_text(self, navigator: &'a impl Navigator<Node = Node>) -> Result<Text<'a>, Error> {
        Ok(match self {
            Datum::Boolean(truth) => Text::Borrowed(if truth { "true" } else { "false" }),
            Datum::Number(number) => Text::of_number(number),
            Datum::String(text) | Datum::TextFragment(text) => text,
            Datum::Nodes(nodes) => match nodes.first() {
                Some(&node) => navigator.string_value(node).map_err(Error::navigator)?.into(),
                None => Text::EMPTY,
            },
            Datum::Fragment(fragment) => Text::Owned(fragment.text().to_owned()),
        })
    }

    #[inline]
    pub fn into_nodes(self) -> Result<Nodes<Node>, Error> {
        Err(not_a_node_set(match self {
            Datum::Nodes(nodes) => return Ok(nodes),
            Datum::Boolean(_) => "a boolean",
            Datum::Number(_) => "a number",
            Datum::String(_) => "a string",
            Datum::TextFragment(_) | Datum::Fragment(_) => {
                "a result tree fragment; convert it with exsl:node-set() (namespace http://exslt.org/common)"
            }
        }))
    }
}

pub(crate) fn not_a_node_set(found: &str) -> Error {
    Error::new(ErrorKind::Evaluation, format!("a node-set is needed here, but this is {found}"))
}
