//! The view as a tree for the XPath evaluator of the `xpath-eval` crate.
//!
//! Values and contexts are read when the evaluator reaches them. It does not say what a step is
//! looking for, so `//` reaches every context that the scope shows.
//!
//! ```
//! use sixml_dom::{Document, Options, Scope};
//! use xpath_eval::{EvaluationContext, evaluate, parse};
//!
//! let document = Document::parse(
//!     r#"<p class="" xmlns:s="http://schema.sixml.org"><s:AMark s:target="class"><s:Descriptor/></s:AMark></p>"#,
//!     &Options::new(),
//! )?;
//! let query = parse("local-name(/p/@class/*)")?;
//! let name = sixml_navigator::xpath_eval::read(&document, Scope::Associations, |root| {
//!     evaluate(&query, &EvaluationContext::new(root)).map(|value| value.to_xpath_string())
//! })??;
//! assert_eq!(name, "AMark");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::cmp::Ordering;

use ::xpath_eval::{ExpandedName, NodeKind};
use sixml_dom::{Document, Error, Scope};

use crate::ViewNode;
use crate::reading::{Cursor, Reading};

/// Lends the root of `document`, as `scope` shows it, to `evaluate`.
///
/// If a source failed meanwhile, that error is returned in place of the result.
pub fn read<R>(document: &Document, scope: Scope, evaluate: impl FnOnce(Node<'_>) -> R) -> Result<R, Error> {
    let reading = Reading::new(document, scope);
    reading.finish(evaluate(Node(reading.root())))
}

/// A node that `xpath-eval` can work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node<'a>(Cursor<'a>);

impl Node<'_> {
    /// The same node in any [`View`](crate::View) of the same document and scope. It can outlive [`read`].
    pub fn view_node(self) -> ViewNode {
        self.0.node
    }
}

impl<'a> ::xpath_eval::Node<'a> for Node<'a> {
    fn kind(self) -> NodeKind {
        match self.0.kind() {
            sixml_xpath::NodeKind::Root => NodeKind::Root,
            sixml_xpath::NodeKind::Element => NodeKind::Element,
            sixml_xpath::NodeKind::Attribute => NodeKind::Attribute,
            sixml_xpath::NodeKind::Namespace => NodeKind::Namespace,
            sixml_xpath::NodeKind::Text => NodeKind::Text,
            sixml_xpath::NodeKind::Comment => NodeKind::Comment,
            sixml_xpath::NodeKind::ProcessingInstruction => NodeKind::ProcessingInstruction,
        }
    }

    fn parent(self) -> Option<Self> {
        self.0.parent().map(Node)
    }

    fn children(self) -> impl Iterator<Item = Self> + 'a {
        self.0.children().map(Node)
    }

    fn attributes(self) -> impl Iterator<Item = Self> + 'a {
        self.0.attributes().map(Node)
    }

    fn namespaces(self) -> impl Iterator<Item = Self> + 'a {
        self.0.namespaces().map(Node)
    }

    fn expanded_name(self) -> Option<ExpandedName> {
        self.0.name().map(|name| ExpandedName {
            namespace_uri: (!name.namespace().is_empty()).then(|| name.namespace().as_str().into()),
            local_name: name.local().as_str().into(),
        })
    }

    fn has_expanded_name(self, namespace: Option<&str>, local: &str) -> bool {
        self.0.name().is_some_and(|name| name.is(namespace.unwrap_or(""), local))
    }

    fn string_value(self) -> String {
        self.0.value().into_owned()
    }

    fn with_string_value<R>(self, f: impl FnOnce(&str) -> R) -> R {
        f(&self.0.value())
    }

    fn document_order(self, other: Self) -> Ordering {
        self.0.document_order(other.0)
    }

    fn is_id_attribute(self) -> bool {
        self.0.is_id()
    }
}
