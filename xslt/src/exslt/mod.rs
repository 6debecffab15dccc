//! The EXSLT modules common, dates (the parts of a date, and formatting), math, sets and strings.

mod dates;
mod math;
mod sets;
mod strings;

use std::ops::RangeInclusive;

use sixml_xpath::Error;
use sixml_xpath::internal::{Datum, Expr, Focus, Host, Nodes, Text, Type};

pub(crate) use self::dates::now;
use crate::output::Sink;

/// The namespace of `func:function` and `func:result`.
pub(crate) const FUNCTIONS: &str = "http://exslt.org/functions";

type Signature<F> = Option<(F, RangeInclusive<usize>, Type)>;

/// What the functions need of a running transformation.
pub(crate) trait Runtime<'a>: Host<'a> {
    /// `exsl:node-set()`.
    fn node_set(&self, value: Datum<'a, Self::Node>) -> Result<Nodes<Self::Node>, Error>;
    /// The root of a new tree.
    fn new_tree(&self, build: &mut dyn FnMut(&mut dyn Sink) -> crate::error::Result<()>) -> Result<Self::Node, Error>;
    /// One date and time for the whole transformation.
    fn now(&self) -> &str;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    NodeSet,
    ObjectType,
    Date(dates::Function),
    Math(math::Function),
    Set(sets::Function),
    String(strings::Function),
}

impl Function {
    pub(crate) fn named(namespace: &str, local: &str) -> Signature<Function> {
        fn within<F>(signature: Signature<F>, module: fn(F) -> Function) -> Signature<Function> {
            signature.map(|(function, arity, returns)| (module(function), arity, returns))
        }
        match (namespace, local) {
            (
                "http://exslt.org/common" | "urn:schemas-microsoft-com:xslt" | "http://xmlsoft.org/XSLT/namespace",
                "node-set",
            )
            | ("http://xml.apache.org/xalan" | "http://xml.apache.org/xslt", "nodeset") => {
                Some((Function::NodeSet, 1..=1, Type::Nodes))
            }
            ("http://exslt.org/common", "object-type") => Some((Function::ObjectType, 1..=1, Type::String)),
            ("http://exslt.org/dates-and-times", _) => within(dates::named(local), Function::Date),
            ("http://exslt.org/math", _) => within(math::named(local), Function::Math),
            ("http://exslt.org/sets", _) => within(sets::named(local), Function::Set),
            ("http://exslt.org/strings", _) => within(strings::named(local), Function::String),
            _ => None,
        }
    }

    /// Whether two calls with the same arguments differ.
    pub(crate) fn is_random(self) -> bool {
        matches!(self, Function::Math(math::Function::Random))
    }
}

/// A call's arguments, evaluated on demand. Their number was checked when it was compiled.
struct Arguments<'a, 'c, R: Runtime<'a>> {
    runtime: &'c R,
    all: &'a [Expr],
    focus: &'c Focus<R::Node>,
}

impl<'a, R: Runtime<'a>> Arguments<'a, '_, R> {
    fn value(&self, index: usize) -> Result<Datum<'a, R::Node>, Error> {
        self.runtime.xpath().value(&self.all[index], self.focus)
    }

    fn boolean(&self, index: usize) -> Result<bool, Error> {
        self.runtime.xpath().boolean(&self.all[index], self.focus)
    }

    fn number(&self, index: usize) -> Result<f64, Error> {
        self.runtime.xpath().number(&self.all[index], self.focus)
    }

    fn string(&self, index: usize) -> Result<Text<'a>, Error> {
        self.runtime.xpath().string(&self.all[index], self.focus)
    }

    fn string_or(&self, index: usize, default: &'static str) -> Result<Text<'a>, Error> {
        if index < self.all.len() { self.string(index) } else { Ok(Text::Borrowed(default)) }
    }

    fn nodes(&self, index: usize) -> Result<Nodes<R::Node>, Error> {
        self.runtime.xpath().nodes(&self.all[index], self.focus)
    }

    fn values_of(&self, nodes: &[R::Node]) -> Result<Vec<Text<'a>>, Error> {
        nodes.iter().map(|&node| self.runtime.xpath().string_value(node)).collect()
    }
}

pub(crate) fn call<'a, R: Runtime<'a>>(
    function: Function,
    runtime: &R,
    all: &'a [Expr],
    focus: &Focus<R::Node>,
) -> Result<Datum<'a, R::Node>, Error> {
    let arguments = &Arguments { runtime, all, focus };
    match function {
        Function::NodeSet => runtime.node_set(arguments.value(0)?).map(Datum::Nodes),
        Function::ObjectType => Ok(Datum::String(Text::Borrowed(match arguments.value(0)? {
            Datum::Boolean(_) => "boolean",
            Datum::Number(_) => "number",
            Datum::String(_) => "string",
            Datum::Nodes(_) => "node-set",
            Datum::TextFragment(_) | Datum::Fragment(_) => "RTF",
        }))),
        Function::Date(function) => dates::call(function, arguments),
        Function::Math(function) => math::call(function, arguments),
        Function::Set(function) => sets::call(function, arguments),
        Function::String(function) => strings::call(function, arguments),
    }
}
