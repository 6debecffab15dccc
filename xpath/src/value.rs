//! The result of an expression.

use crate::datum::{Datum, Nodes, Text};
use crate::navigator::Navigator;
use crate::number::parse_number;

/// A value of one of XPath's four types.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<Node> {
    /// True or false.
    Boolean(bool),
    /// A floating-point number.
    Number(f64),
    /// A string.
    String(String),
    /// Nodes. In a result they are distinct and in document order; a program may pass them in any order.
    Nodes(Vec<Node>),
}

impl<Node: Copy + Eq> Value<Node> {
    /// XPath's `boolean()`.
    pub fn boolean(&self) -> bool {
        match self {
            Value::Boolean(truth) => *truth,
            Value::Number(number) => *number != 0.0 && !number.is_nan(),
            Value::String(text) => !text.is_empty(),
            Value::Nodes(nodes) => !nodes.is_empty(),
        }
    }

    /// XPath's `number()`.
    pub fn number<N: Navigator<Node = Node>>(&self, navigator: &N) -> Result<f64, N::Error> {
        match self {
            Value::Boolean(truth) => Ok(f64::from(*truth)),
            Value::Number(number) => Ok(*number),
            _ => Ok(parse_number(&self.string(navigator)?)),
        }
    }

    /// XPath's `string()`.
    pub fn string<N: Navigator<Node = Node>>(&self, navigator: &N) -> Result<String, N::Error> {
        Ok(match self {
            Value::Boolean(truth) => truth.to_string(),
            Value::Number(number) => Text::of_number(*number).into_string(),
            Value::String(text) => text.clone(),
            Value::Nodes(nodes) => match nodes.first() {
                Some(&node) => navigator.string_value(node)?.into_owned(),
                None => String::new(),
            },
        })
    }
}

#[doc(hidden)]
impl<'a, Node: Copy + Eq> Datum<'a, Node> {
    pub fn from_value(value: Value<Node>, navigator: &impl Navigator<Node = Node>) -> Self {
        match value {
            Value::Boolean(truth) => Datum::Boolean(truth),
            Value::Number(number) => Datum::Number(number),
            Value::String(text) => Datum::String(Text::Owned(text).shared()),
            Value::Nodes(nodes) => Datum::Nodes(Nodes::unsorted(nodes, navigator)),
        }
    }

    pub fn into_value(self) -> Value<Node> {
        match self {
            Datum::Boolean(truth) => Value::Boolean(truth),
            Datum::Number(number) => Value::Number(number),
            Datum::String(text) | Datum::TextFragment(text) => Value::String(text.into_string()),
            Datum::Fragment(fragment) => Value::String(fragment.text().to_owned()),
            Datum::Nodes(nodes) => Value::Nodes(nodes.into_vec()),
        }
    }
}

impl<Node> From<bool> for Value<Node> {
    fn from(truth: bool) -> Self {
        Value::Boolean(truth)
    }
}

impl<Node> From<f64> for Value<Node> {
    fn from(number: f64) -> Self {
        Value::Number(number)
    }
}

impl<Node> From<String> for Value<Node> {
    fn from(text: String) -> Self {
        Value::String(text)
    }
}

impl<Node> From<&str> for Value<Node> {
    fn from(text: &str) -> Self {
        Value::String(text.to_owned())
    }
}
