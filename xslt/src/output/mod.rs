//! Where the result goes. Instructions write to a [`Sink`]; an [`Assembler`] turns that into complete start
//! tags with their namespaces in order; a [`Target`] writes bytes or builds a tree.

mod assembler;
pub(crate) mod copy;
pub(crate) mod document;
mod encoding;
mod html;
mod serializer;

use sixml_xml::{Name, Symbol};

pub(crate) use self::assembler::{Assembler, StartTag};
pub(crate) use self::serializer::Serializer;
use crate::error::Result;

/// How the result is written: the `method` of `xsl:output`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Well-formed XML.
    Xml,
    /// HTML.
    Html,
    /// The text alone.
    Text,
}

/// All `xsl:output` elements, merged.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub method: Option<Method>,
    pub version: Option<String>,
    pub encoding: Option<String>,
    pub omit_declaration: bool,
    pub standalone: Option<bool>,
    pub doctype_public: Option<String>,
    pub doctype_system: Option<String>,
    pub cdata_elements: Vec<Name>,
    pub indent: Option<bool>,
    pub media_type: Option<String>,
}

/// A node without children.
#[derive(Clone, Copy)]
pub(crate) enum Leaf<'l> {
    Text(&'l str),
    /// Text under `disable-output-escaping`.
    Raw(&'l str),
    Comment(&'l str),
    ProcessingInstruction(&'l Symbol, &'l str),
}

/// Takes result nodes as instructions make them.
pub(crate) trait Sink {
    fn start_element(&mut self, name: &Name) -> Result<()>;
    /// Adds a namespace to the element just started, if there is one.
    fn namespace(&mut self, prefix: &Symbol, uri: &Symbol);
    /// Adds an attribute to the element just started. False if there is none, or it has children already.
    fn attribute(&mut self, name: &Name, value: &str) -> bool;
    fn end_element(&mut self) -> Result<()>;
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()>;
}

/// Takes a well-formed sequence of nodes.
pub(crate) trait Target {
    fn start(&mut self, tag: &StartTag) -> Result<()>;
    fn end(&mut self) -> Result<()>;
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()>;
}
