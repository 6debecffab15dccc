//! A navigator that stands for a lazy one: it notes what it is asked for, and some values fail.

use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::ControlFlow;

use sixml_xml::{Document, Name};
use sixml_xpath::{Navigator, NodeKind, NodeTest, Plain, PlainNode};

#[derive(Debug, PartialEq)]
pub struct Lost;

impl std::fmt::Display for Lost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("the source is lost")
    }
}

impl std::error::Error for Lost {}

/// Reading the value `lost` fails.
pub struct Spy {
    pub tree: Plain<Document>,
    /// The test of each move and search.
    pub tests: RefCell<Vec<NodeTest>>,
    pub values: RefCell<Vec<String>>,
}

impl Spy {
    pub fn new(xml: &str) -> Self {
        Spy { tree: Plain::new(Document::parse(xml).unwrap()), tests: RefCell::default(), values: RefCell::default() }
    }

    fn noting<T>(&self, test: &NodeTest, outcome: Result<T, std::convert::Infallible>) -> Result<T, Lost> {
        self.tests.borrow_mut().push(test.clone());
        outcome.map_err(|never| match never {})
    }
}

impl Navigator for Spy {
    type Node = PlainNode;
    type Error = Lost;

    fn root_of(&self, node: PlainNode) -> PlainNode {
        self.tree.root_of(node)
    }

    fn kind(&self, node: PlainNode) -> NodeKind {
        self.tree.kind(node)
    }

    fn name(&self, node: PlainNode) -> Option<&Name> {
        self.tree.name(node)
    }

    fn string_value(&self, node: PlainNode) -> Result<Cow<'_, str>, Lost> {
        let Ok(value) = self.tree.string_value(node);
        self.values.borrow_mut().push(value.to_string());
        if value == "lost" { Err(Lost) } else { Ok(value) }
    }

    fn parent(&self, node: PlainNode) -> Option<PlainNode> {
        self.tree.parent(node)
    }

    fn first_child(&self, node: PlainNode, test: &NodeTest) -> Result<Option<PlainNode>, Lost> {
        self.noting(test, self.tree.first_child(node, test))
    }

    fn next_sibling(&self, node: PlainNode, test: &NodeTest) -> Result<Option<PlainNode>, Lost> {
        self.noting(test, self.tree.next_sibling(node, test))
    }

    fn previous_sibling(&self, node: PlainNode, test: &NodeTest) -> Result<Option<PlainNode>, Lost> {
        self.noting(test, self.tree.previous_sibling(node, test))
    }

    fn first_attribute(&self, node: PlainNode, test: &NodeTest) -> Option<PlainNode> {
        self.tree.first_attribute(node, test)
    }

    fn next_attribute(&self, attribute: PlainNode, test: &NodeTest) -> Option<PlainNode> {
        self.tree.next_attribute(attribute, test)
    }

    fn namespaces(&self, node: PlainNode) -> Vec<PlainNode> {
        self.tree.namespaces(node)
    }

    fn document_order(&self, first: PlainNode, second: PlainNode) -> Ordering {
        self.tree.document_order(first, second)
    }

    fn search<B>(
        &self,
        node: PlainNode,
        test: &NodeTest,
        visit: &mut impl FnMut(PlainNode) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Lost> {
        self.noting(test, self.tree.search(node, test, visit))
    }
}
