//! The view as a source tree for the XSLT processor of the `xrust` crate.
//!
//! Values and contexts are read when the processor reaches them. It does not say what a step is
//! looking for, so `//` reaches every context that the scope shows.
//!
//! ```
//! use sixml_dom::{Document, Options, Scope};
//!
//! let document = Document::parse(
//!     r#"<p class="" xmlns:s="http://schema.sixml.org"><s:AMark s:target="class"><s:Descriptor/></s:AMark></p>"#,
//!     &Options::new(),
//! )?;
//! let stylesheet = r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
//!     <xsl:template match="p"><marks><xsl:value-of select="count(@class/*)"/></marks></xsl:template>
//! </xsl:stylesheet>"#;
//! assert_eq!(sixml_navigator::xrust::transform(&document, Scope::Associations, stylesheet)?, "<marks>1</marks>");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod node;
mod source;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use ::xrust::parser::ParseError;
use ::xrust::transform::context::StaticContextBuilder;
use ::xrust::trees::smite::RNode;
use ::xrust::{ErrorKind, Item, Node as _};
use sixml_dom::{Document, Scope};

use crate::reading::Reading;
pub use node::Node;
use source::{Copies, Source};

/// Lends the root of `document`, as `scope` shows it, to `run`, which sets up the processor as it likes.
///
/// If a source failed meanwhile, that error is returned in place of the result.
pub fn read<R>(document: &Document, scope: Scope, run: impl FnOnce(Node<'_>) -> R) -> Result<R, sixml_dom::Error> {
    let (reading, copies) = (Reading::new(document, scope), Copies::new());
    reading.finish(run(Source::new(reading.root(), &copies).into()))
}

/// Runs a stylesheet over `document` and gives the result as XML.
///
/// The stylesheet cannot open other files, and its messages go to standard error. Use [`read`] to change either.
pub fn transform(document: &Document, scope: Scope, stylesheet: &str) -> Result<String, Error> {
    // xrust panics on some faults in a stylesheet. All that it has built is dropped with the panic.
    let outcome = read(document, scope, |root| catch_unwind(AssertUnwindSafe(|| run(root, stylesheet))));
    let stopped = |panic: Box<dyn std::any::Any + Send>| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(::xrust::Error::new(ErrorKind::Unknown, cause.unwrap_or("the processor panicked")))
    };
    outcome.map_err(Error::Source)?.unwrap_or_else(stopped).map_err(Error::Processor)
}

fn run(root: Node<'_>, stylesheet: &str) -> Result<String, ::xrust::Error> {
    let mut context = ::xrust::xslt::from_document(parse(stylesheet)?, None, parse, |_| other_file())?;
    if !context.strip_ref().is_empty() {
        return Err(not_supported("xsl:strip-space is not supported: xrust would edit the source tree"));
    }
    context.context(vec![Item::Node(root)], 0);
    context.result_document(Node::new_document());
    let message = |text: &str| {
        eprintln!("{text}");
        Ok(())
    };
    let mut host = StaticContextBuilder::new().message(message).fetcher(|_| other_file()).parser(parse).build();
    let result = RNode::new_document();
    let write = |item: Item<Node<'_>>| match item {
        // xrust would write it unescaped, and it may be a source's text.
        Item::Value(value) => result.new_text(Rc::new(value.to_string().into())).map(|text| text.to_xml()),
        other => Ok(other.to_xml()),
    };
    context.evaluate(&mut host)?.into_iter().map(write).collect()
}

fn parse<'a>(text: &str) -> Result<Node<'a>, ::xrust::Error> {
    let undeclared = |_: &_| Err(ParseError::MissingNameSpace { prefix: None, nsuri: None, message: None });
    ::xrust::parser::xml::parse(RNode::new_document(), text, Some(undeclared)).map(Node::from)
}

fn other_file() -> Result<String, ::xrust::Error> {
    Err(not_supported("opening other files is not supported; use `read` and give xrust a fetcher"))
}

fn not_supported(cause: &str) -> ::xrust::Error {
    ::xrust::Error::new(ErrorKind::NotImplemented, cause)
}

/// Why [`transform`] gave no result.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A mark that the processor reached cannot be read.
    Source(sixml_dom::Error),
    /// The processor refused the stylesheet, or stopped while running it.
    Processor(::xrust::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Source(error) => error.fmt(f),
            Error::Processor(error) => write!(f, "xrust: {error}"),
        }
    }
}

impl std::error::Error for Error {}
