//! xrust's one node type, which must serve for the source, the stylesheet and the result alike.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use ::xrust::item::NodeType;
use ::xrust::output::OutputDefinition;
use ::xrust::trees::smite::RNode;
use ::xrust::validators::{Schema, ValidationError};
use ::xrust::xmldecl::{DTD, XMLDecl};
use ::xrust::{Error, ErrorKind, Node as _, Value};
use qualname::{NamespacePrefix, NamespaceUri, NcName, QName};

use super::source::Source;
use crate::reading::Cursor;
use Inner::{Owned, Viewed};

/// A node that `xrust` can work on: one of the view, which is read-only, or one of xrust's own tree.
#[derive(Clone)]
pub struct Node<'a>(Inner<'a>);

#[derive(Clone)]
enum Inner<'a> {
    Viewed(Source<'a>),
    Owned(RNode),
}

type Nodes<'a> = Box<dyn Iterator<Item = Node<'a>> + 'a>;

impl From<RNode> for Node<'_> {
    fn from(node: RNode) -> Self {
        Node(Owned(node))
    }
}

impl<'a> From<Source<'a>> for Node<'a> {
    fn from(source: Source<'a>) -> Self {
        Node(Viewed(source))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Owned(first), Owned(second)) => first == second,
            _ => self.is_same(other) || ::xrust::Node::eq(self, other),
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Viewed(source) => source.cursor.fmt(f),
            Owned(node) => node.fmt(f),
        }
    }
}

impl<'a> Node<'a> {
    fn either<'s, T>(&'s self, viewed: impl FnOnce(Source<'a>) -> T, owned: impl FnOnce(&'s RNode) -> T) -> T {
        match &self.0 {
            Viewed(source) => viewed(*source),
            Owned(node) => owned(node),
        }
    }

    fn axis<I: Iterator<Item = Cursor<'a>> + 'a>(
        &self,
        viewed: impl FnOnce(Source<'a>) -> I,
        owned: fn(&RNode) -> Box<dyn Iterator<Item = RNode>>,
    ) -> Nodes<'a> {
        match &self.0 {
            Viewed(source) => {
                let source = *source;
                Box::new(viewed(source).map(move |cursor| source.at(cursor).into()))
            }
            Owned(node) => Box::new(owned(node).map(Node::from)),
        }
    }

    /// The node in xrust's tree: itself, or a copy.
    fn owned(&self) -> Result<RNode, Error> {
        self.either(Source::deep_copy, |node| Ok(node.clone()))
    }

    fn editable(&self) -> Result<RNode, Error> {
        let read_only = |_| Err(Error::new(ErrorKind::NotImplemented, "the view of a Sixml document cannot be edited"));
        self.either(read_only, |node| Ok(node.clone()))
    }

    /// Where the nodes that this one creates belong.
    fn creator(&self) -> RNode {
        self.either(|source| source.copies.document.clone(), RNode::clone)
    }

    /// A binding of a node of the view that passes `test`.
    fn binding(source: Source<'a>, test: impl Fn(&RNode) -> bool) -> Result<RNode, Error> {
        let found = source.namespaces().into_iter().find(test);
        found.ok_or_else(|| Error::new(ErrorKind::DynamicAbsent, "namespace not found"))
    }
}

/// xrust's own deep copy takes the attributes away from the original.
fn deep_copy(node: &RNode) -> Result<RNode, Error> {
    let top = node.shallow_copy()?;
    let mut unfilled = vec![(node.clone(), top.clone())];
    while let Some((original, mut copy)) = unfilled.pop() {
        for (name, attribute) in original.attribute_iter().filter_map(|attribute| Some((attribute.name()?, attribute)))
        {
            copy.add_attribute(copy.new_attribute(name, attribute.value())?)?;
        }
        for child in original.child_iter() {
            let inner = child.shallow_copy()?;
            copy.push(inner.clone())?;
            unfilled.push((child, inner));
        }
    }
    Ok(top)
}

fn no_namespace_node<T>(_: Source<'_>) -> Result<T, Error> {
    Err(Error::new(ErrorKind::TypeError, "not a namespace node"))
}

impl<'a> ::xrust::Node for Node<'a> {
    type NodeIterator = Nodes<'a>;

    fn new_document() -> Self {
        RNode::new_document().into()
    }

    fn node_type(&self) -> NodeType {
        self.either(Source::node_type, RNode::node_type)
    }

    fn name(&self) -> Option<QName> {
        self.either(Source::name, RNode::name)
    }

    fn value(&self) -> Rc<Value> {
        self.either(Source::value, RNode::value)
    }

    fn to_qname(&self, name: impl AsRef<str>) -> Result<QName, Error> {
        if let Owned(node) = &self.0 {
            return node.to_qname(name);
        }
        let name = name.as_ref();
        let invalid = |_| Error::new(ErrorKind::ParseError, format!("`{name}` is not a qualified name"));
        let (prefix, local) = name.split_once(':').map_or((None, name), |(prefix, local)| (Some(prefix), local));
        let prefix = prefix.map(NamespacePrefix::try_from).transpose().map_err(invalid)?;
        let namespace = prefix.is_some().then(|| self.to_namespace_uri(&prefix)).transpose()?;
        Ok(QName::new_from_parts(NcName::try_from(local).map_err(invalid)?, namespace))
    }

    fn to_prefixed_name(&self) -> String {
        self.either(|source| source.cursor.name().map(ToString::to_string).unwrap_or_default(), RNode::to_prefixed_name)
    }

    fn to_namespace_prefix(&self, namespace: &NamespaceUri) -> Result<Option<NamespacePrefix>, Error> {
        let is_wanted = |binding: &RNode| binding.as_namespace_uri().is_ok_and(|own| own == namespace);
        self.either(
            |source| Ok(Node::binding(source, is_wanted)?.as_namespace_prefix()?.cloned()),
            |node| node.to_namespace_prefix(namespace),
        )
    }

    fn to_namespace_uri(&self, prefix: &Option<NamespacePrefix>) -> Result<NamespaceUri, Error> {
        let is_wanted = |binding: &RNode| binding.as_namespace_prefix().is_ok_and(|own| own == prefix.as_ref());
        self.either(
            |source| Node::binding(source, is_wanted)?.as_namespace_uri().cloned(),
            |node| node.to_namespace_uri(prefix),
        )
    }

    fn as_namespace_prefix(&self) -> Result<Option<&NamespacePrefix>, Error> {
        self.either(no_namespace_node, RNode::as_namespace_prefix)
    }

    fn as_namespace_uri(&self) -> Result<&NamespaceUri, Error> {
        self.either(no_namespace_node, RNode::as_namespace_uri)
    }

    fn is_in_scope(&self) -> bool {
        self.either(|_| false, RNode::is_in_scope)
    }

    fn get_id(&self) -> String {
        self.either(|source| format!("d{:p}{}", source.copies, source.cursor.node.label()), RNode::get_id)
    }

    fn to_string(&self) -> String {
        self.either(|source| source.cursor.value().into_owned(), ::xrust::Node::to_string)
    }

    fn to_xml(&self) -> String {
        self.to_xml_with_options(&OutputDefinition::new())
    }

    fn to_xml_with_options(&self, output: &OutputDefinition) -> String {
        self.owned().map(|node| node.to_xml_with_options(output)).unwrap_or_default()
    }

    fn is_same(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Viewed(first), Viewed(second)) => first.cursor == second.cursor,
            (Owned(first), Owned(second)) => first.is_same(second),
            _ => false,
        }
    }

    fn is_attached(&self) -> bool {
        self.either(|source| source.cursor.parent().is_some(), RNode::is_attached)
    }

    fn is_unattached(&self) -> bool {
        self.either(|_| false, RNode::is_unattached)
    }

    fn unattached(&self) -> Vec<Self> {
        self.either(|_| Vec::new(), RNode::unattached).into_iter().map(Node::from).collect()
    }

    fn document_order(&self) -> Vec<usize> {
        self.either(Source::path, RNode::document_order)
    }

    fn cmp_document_order(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Viewed(first), Viewed(second)) => first.cursor.document_order(second.cursor),
            (Owned(first), Owned(second)) => first.cmp_document_order(second),
            (Viewed(_), Owned(_)) => Ordering::Less,
            (Owned(_), Viewed(_)) => Ordering::Greater,
        }
    }

    fn is_id(&self) -> bool {
        self.either(|source| source.cursor.is_id(), RNode::is_id)
    }

    fn is_idrefs(&self) -> bool {
        self.either(|_| false, RNode::is_idrefs)
    }

    fn owner_document(&self) -> Self {
        self.either(
            |source| source.ancestors().last().map_or(source, |root| source.at(root)).into(),
            |node| node.owner_document().into(),
        )
    }

    fn child_iter(&self) -> Nodes<'a> {
        self.axis(|source| source.cursor.children(), RNode::child_iter)
    }

    fn ancestor_iter(&self) -> Nodes<'a> {
        self.axis(Source::ancestors, RNode::ancestor_iter)
    }

    fn descend_iter(&self) -> Nodes<'a> {
        self.axis(Source::descendants, RNode::descend_iter)
    }

    fn next_iter(&self) -> Nodes<'a> {
        self.axis(|source| source.cursor.walk(Cursor::next_sibling, Cursor::next_sibling), RNode::next_iter)
    }

    fn prev_iter(&self) -> Nodes<'a> {
        self.axis(|source| source.cursor.walk(Cursor::previous_sibling, Cursor::previous_sibling), RNode::prev_iter)
    }

    fn attribute_iter(&self) -> Nodes<'a> {
        self.axis(|source| source.cursor.attributes(), RNode::attribute_iter)
    }

    fn namespace_iter(&self) -> Nodes<'a> {
        Box::new(self.either(Source::namespaces, |node| node.namespace_iter().collect()).into_iter().map(Node::from))
    }

    fn get_attribute(&self, name: &QName) -> Rc<Value> {
        self.get_attribute_node(name).map_or_else(|| Rc::new(Value::from("")), |attribute| attribute.value())
    }

    fn get_attribute_node(&self, name: &QName) -> Option<Self> {
        self.attribute_iter().find(|attribute| attribute.name().as_ref() == Some(name))
    }

    fn new_element(&self, name: QName) -> Result<Self, Error> {
        self.creator().new_element(name).map(Node::from)
    }

    fn new_text(&self, value: Rc<Value>) -> Result<Self, Error> {
        self.creator().new_text(value).map(Node::from)
    }

    fn new_attribute(&self, name: QName, value: Rc<Value>) -> Result<Self, Error> {
        self.creator().new_attribute(name, value).map(Node::from)
    }

    fn new_comment(&self, value: Rc<Value>) -> Result<Self, Error> {
        self.creator().new_comment(value).map(Node::from)
    }

    fn new_processing_instruction(&self, target: Rc<Value>, value: Rc<Value>) -> Result<Self, Error> {
        self.creator().new_processing_instruction(target, value).map(Node::from)
    }

    fn new_namespace(&self, uri: NamespaceUri, prefix: Option<NamespacePrefix>, in_scope: bool) -> Result<Self, Error> {
        self.creator().new_namespace(uri, prefix, in_scope).map(Node::from)
    }

    fn push(&mut self, node: Self) -> Result<(), Error> {
        let mut parent = self.editable()?;
        match (parent.node_type(), node.node_type()) {
            // `xsl:copy` of an attribute or a text copies its value only, though in the view it has children.
            (NodeType::Attribute | NodeType::Text | NodeType::Comment | NodeType::ProcessingInstruction, _) => Ok(()),
            (_, NodeType::Document) => node.child_iter().try_for_each(|child| parent.push(child.deep_copy()?.owned()?)),
            _ => parent.push(node.owned()?),
        }
    }

    fn pop(&mut self) -> Result<(), Error> {
        self.editable()?.pop()
    }

    fn insert_before(&mut self, node: Self) -> Result<(), Error> {
        self.editable()?.insert_before(node.owned()?)
    }

    fn add_attribute(&self, attribute: Self) -> Result<(), Error> {
        self.editable()?.add_attribute(attribute.owned()?)
    }

    fn add_namespace(&self, namespace: Self) -> Result<(), Error> {
        self.editable()?.add_namespace(namespace.owned()?)
    }

    fn shallow_copy(&self) -> Result<Self, Error> {
        self.either(Source::shallow_copy, RNode::shallow_copy).map(Node::from)
    }

    fn deep_copy(&self) -> Result<Self, Error> {
        self.either(Source::deep_copy, deep_copy).map(Node::from)
    }

    fn get_canonical(&self) -> Result<Self, Error> {
        self.owned()?.get_canonical().map(Node::from)
    }

    fn xmldecl(&self) -> XMLDecl {
        self.creator().xmldecl()
    }

    fn set_xmldecl(&mut self, declaration: XMLDecl) -> Result<(), Error> {
        self.editable()?.set_xmldecl(declaration)
    }

    fn get_dtd(&self) -> Option<DTD> {
        self.either(|_| None, RNode::get_dtd)
    }

    fn set_dtd(&self, dtd: DTD) -> Result<(), Error> {
        self.editable()?.set_dtd(dtd)
    }

    fn validate(&self, schema: Schema) -> Result<(), ValidationError> {
        let unsupported = |_| Err(ValidationError::DocumentError("validating the view is not supported".into()));
        self.either(unsupported, |node| node.validate(schema))
    }
}
