//! A node of the view in xrust's terms, and its copy in xrust's own tree.

use std::cell::RefCell;
use std::collections::HashMap;
use std::iter::successors;
use std::rc::Rc;

use ::xrust::item::NodeType;
use ::xrust::trees::smite::RNode;
use ::xrust::{Error, ErrorKind, Node as _, Value};
use qualname::{NamespacePrefix, NamespaceUri, NcName, QName};
use sixml_xpath::NodeKind;

use crate::reading::Cursor;

/// The owner of what is copied from the view. xrust's nodes hold their document only weakly.
pub(super) struct Copies {
    pub document: RNode,
    /// xrust wants references to a namespace node's parts, so each binding is made once in its tree.
    namespaces: RefCell<HashMap<(String, String), RNode>>,
}

impl Copies {
    pub fn new() -> Self {
        Copies { document: RNode::new_document(), namespaces: RefCell::default() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub cursor: Cursor<'a>,
    pub copies: &'a Copies,
}

impl<'a> Source<'a> {
    pub fn new(cursor: Cursor<'a>, copies: &'a Copies) -> Self {
        Source { cursor, copies }
    }

    pub fn at(self, cursor: Cursor<'a>) -> Self {
        Source { cursor, ..self }
    }

    pub fn node_type(self) -> NodeType {
        match self.cursor.kind() {
            NodeKind::Root => NodeType::Document,
            NodeKind::Element => NodeType::Element,
            NodeKind::Attribute => NodeType::Attribute,
            NodeKind::Namespace => NodeType::Namespace,
            NodeKind::Text => NodeType::Text,
            NodeKind::Comment => NodeType::Comment,
            NodeKind::ProcessingInstruction => NodeType::ProcessingInstruction,
        }
    }

    pub fn name(self) -> Option<QName> {
        let name = self.cursor.name()?;
        let namespace = (!name.namespace().is_empty()).then(|| uri(name.namespace()));
        Some(QName::new_from_parts(NcName::try_from(name.local().as_str()).ok()?, namespace))
    }

    /// In xrust an element has a string value but no value.
    pub fn value(self) -> Rc<Value> {
        let is_container = matches!(self.cursor.kind(), NodeKind::Root | NodeKind::Element);
        Rc::new(Value::from(if is_container { String::new() } else { self.cursor.value().into_owned() }))
    }

    pub fn ancestors(self) -> impl Iterator<Item = Cursor<'a>> + 'a {
        successors(self.cursor.parent(), |ancestor| ancestor.parent())
    }

    pub fn descendants(self) -> impl Iterator<Item = Cursor<'a>> + 'a {
        let top = self.cursor;
        top.walk(Cursor::first_child, move |last| {
            last.first_child().or_else(|| {
                let outwards = successors(Some(last), |inner| inner.parent());
                outwards.take_while(|&inner| inner != top).find_map(Cursor::next_sibling)
            })
        })
    }

    /// The place of each ancestor, and then of the node, among its parent's attributes and children.
    pub fn path(self) -> Vec<usize> {
        let place = |node: Cursor<'a>| {
            let parent = node.parent()?;
            parent.attributes().chain(parent.children()).position(|other| other == node)
        };
        let mut path: Vec<usize> = [self.cursor].into_iter().chain(self.ancestors()).filter_map(place).collect();
        path.reverse();
        path
    }

    /// The prefix and the URI of each namespace in scope.
    fn bindings(self) -> impl Iterator<Item = (String, String)> + 'a {
        let element = [self.cursor].into_iter().chain(self.ancestors()).find(|node| node.kind() == NodeKind::Element);
        let namespaces = element.into_iter().flat_map(Cursor::namespaces);
        namespaces.filter_map(|node| Some((node.name()?.local().as_str().into(), node.value().into())))
    }

    fn new_namespace(self, (prefix, namespace): &(String, String)) -> Result<RNode, Error> {
        let prefix = NamespacePrefix::try_from(prefix.as_str()).ok().filter(|prefix| !prefix.is_empty());
        self.copies.document.new_namespace(uri(namespace), prefix, true)
    }

    pub fn namespaces(self) -> Vec<RNode> {
        let mut known = self.copies.namespaces.borrow_mut();
        let find = |binding: (String, String)| {
            let node = known.get(&binding).cloned().or_else(|| self.new_namespace(&binding).ok())?;
            Some(known.entry(binding).or_insert(node).clone())
        };
        self.bindings().filter_map(find).collect()
    }

    /// The node alone; for an element, with its namespaces.
    pub fn shallow_copy(self) -> Result<RNode, Error> {
        let document = &self.copies.document;
        let name = || self.name().ok_or_else(|| Error::new(ErrorKind::TypeError, "xrust cannot hold this name"));
        match self.cursor.kind() {
            NodeKind::Root => Ok(RNode::new_document()),
            NodeKind::Element => {
                let element = document.new_element(name()?)?;
                for binding in self.bindings().filter(|(prefix, _)| prefix != "xml") {
                    element.add_namespace(self.new_namespace(&binding)?)?;
                }
                Ok(element)
            }
            NodeKind::Attribute => document.new_attribute(name()?, self.value()),
            NodeKind::Text | NodeKind::Namespace => document.new_text(self.value()),
            NodeKind::Comment => document.new_comment(self.value()),
            NodeKind::ProcessingInstruction => document
                .new_processing_instruction(Rc::new(Value::from(name()?.local_name().to_string())), self.value()),
        }
    }

    /// Only an element's associations are copied: in XML no other node can have children.
    pub fn deep_copy(self) -> Result<RNode, Error> {
        let top = self.shallow_copy()?;
        let mut unfilled = vec![(self, top.clone())];
        while let Some((original, mut copy)) = unfilled.pop() {
            if !matches!(original.cursor.kind(), NodeKind::Root | NodeKind::Element) {
                continue;
            }
            for attribute in original.cursor.attributes() {
                copy.add_attribute(self.at(attribute).shallow_copy()?)?;
            }
            for child in original.cursor.children().map(|child| self.at(child)) {
                let inner = child.shallow_copy()?;
                copy.push(inner.clone())?;
                unfilled.push((child, inner));
            }
        }
        Ok(top)
    }
}

/// xrust takes a namespace only with its white space normalized.
fn uri(namespace: &str) -> NamespaceUri {
    let normalized = || namespace.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let uri = NamespaceUri::try_from(namespace).or_else(|_| NamespaceUri::try_from(normalized().as_str()));
    uri.unwrap_or_else(|_| NamespaceUri::empty())
}
