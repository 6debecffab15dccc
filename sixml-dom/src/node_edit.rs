//! Editing nodes. A node's associations go wherever it goes.

use sixml_xml::{self as xml, EditError, Name, NodeKind};

use crate::{Document, NodeId};

impl Document {
    /// The node in the document's own tree, where it may be changed.
    pub(crate) fn editable(&self, node: NodeId) -> Result<xml::NodeId, EditError> {
        match node.content_of {
            None => Ok(node.node),
            Some(_) => Err(EditError::NoModification(
                "this node comes from a source, through an EContent; edit a clone of it".into(),
            )),
        }
    }

    fn editable_parent(&self, parent: NodeId) -> Result<xml::NodeId, EditError> {
        match self.editable(parent)? {
            parent if self.takes_content(parent) => Err(EditError::NoModification(
                "this element's content comes from a source; remove its EContent first".into(),
            )),
            parent => Ok(parent),
        }
    }

    fn editable_value(&self, node: NodeId) -> Result<xml::NodeId, EditError> {
        match self.editable(node)? {
            node if self.is_value_sourced(node) => Err(EditError::NoModification(
                "this value comes from a source, because an association has valueSource; turn that off or remove it first".into(),
            )),
            node => Ok(node),
        }
    }

    /// A new element, not yet in the tree.
    pub fn create_element(&mut self, name: impl Into<Name>) -> Result<NodeId, EditError> {
        self.tree.create_element(own_name(name.into())?).map(NodeId::from)
    }

    /// A new text node.
    pub fn create_text(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.tree.create_text(text).map(NodeId::from)
    }

    /// A new CDATA section.
    pub fn create_cdata(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.tree.create_cdata(text).map(NodeId::from)
    }

    /// A new comment.
    pub fn create_comment(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.tree.create_comment(text).map(NodeId::from)
    }

    /// A new processing instruction.
    pub fn create_processing_instruction(&mut self, target: &str, data: &str) -> Result<NodeId, EditError> {
        self.tree.create_processing_instruction(target, data).map(NodeId::from)
    }

    /// A new holder of nodes. Inserting it inserts its children, and leaves it empty.
    pub fn create_fragment(&mut self) -> NodeId {
        self.tree.create_fragment().into()
    }

    /// Makes `node` the last child of `parent`, moving it if it is in the tree already.
    pub fn append_child(&mut self, parent: NodeId, node: NodeId) -> Result<(), EditError> {
        self.insert_before(parent, node, None)
    }

    /// Puts `node` before the child `following`, or at the end.
    pub fn insert_before(&mut self, parent: NodeId, node: NodeId, following: Option<NodeId>) -> Result<(), EditError> {
        let (parent, node) = (self.editable_parent(parent)?, self.editable(node)?);
        let following = following.map(|following| self.editable(following)).transpose()?;
        self.check_outside_root(parent, node)?;
        self.carry(&[node], |tree| tree.insert_before(parent, node, following))
    }

    /// Puts `node` in the place of the child `old`.
    pub fn replace_child(&mut self, parent: NodeId, node: NodeId, old: NodeId) -> Result<(), EditError> {
        let (parent, node, old) = (self.editable_parent(parent)?, self.editable(node)?, self.editable(old)?);
        self.check_outside_root(parent, node)?;
        self.carry(&[node, old], |tree| tree.replace_child(parent, node, old))
    }

    /// Takes the child `node` out of `parent`. It keeps its associations, and can be inserted again.
    pub fn remove_child(&mut self, parent: NodeId, node: NodeId) -> Result<(), EditError> {
        let (parent, node) = (self.editable_parent(parent)?, self.editable(node)?);
        self.carry(&[node], |tree| tree.remove_child(parent, node))
    }

    /// An association around a comment beside the document element would be a second such element.
    fn check_outside_root(&self, parent: xml::NodeId, node: xml::NodeId) -> Result<(), EditError> {
        let is_wrapped = |node| self.tree.kind(node) != NodeKind::Element && self.first_association_of(node).is_some();
        let any_wrapped =
            || is_wrapped(node) || self.tree.kind(node) == NodeKind::Root && self.tree.children(node).any(is_wrapped);
        if parent == self.tree.root() && any_wrapped() {
            return Err(EditError::Hierarchy("a marked node cannot stand outside the document element".into()));
        }
        Ok(())
    }

    /// Sets an attribute, and gives its node.
    pub fn set_attribute(&mut self, element: NodeId, name: impl Into<Name>, value: &str) -> Result<NodeId, EditError> {
        let (element, name) = (self.editable(element)?, own_name(name.into())?);
        if let Some(attribute) = self.tree.attribute_node(element, name.namespace(), name.local()) {
            self.editable_value(attribute.into())?;
        }
        self.changing_base(&name, |tree| tree.set_attribute(element, name.clone(), value)).map(NodeId::from)
    }

    /// Removes an attribute with its associations, and says whether there was one.
    pub fn remove_attribute(&mut self, element: NodeId, namespace: &str, local: &str) -> Result<bool, EditError> {
        let element = self.editable(element)?;
        let Some(attribute) = self.tree.attribute_node(element, namespace, local) else { return Ok(false) };
        while let Some(association) = self.first_association_of(attribute) {
            self.remove_association(association)?;
        }
        self.changing_base(&Name::new(namespace, "", local), |tree| {
            Ok(tree.remove_attribute(element, namespace, local).is_some())
        })
    }

    /// A change of `xml:base` changes what the marks under it point at.
    fn changing_base<T>(
        &mut self,
        name: &Name,
        edit: impl FnOnce(&mut xml::Document) -> Result<T, EditError>,
    ) -> Result<T, EditError> {
        if name.is(xml::XML_NAMESPACE, "base") {
            self.forget_marks();
        }
        edit(&mut self.tree)
    }

    /// Declares a prefix on `element`. Names need no declaration, as saving adds what they lack.
    pub fn declare_namespace(&mut self, element: NodeId, prefix: &str, namespace: &str) -> Result<(), EditError> {
        let element = self.editable(element)?;
        self.carry(&[element], |tree| tree.declare_namespace(element, prefix, namespace))
    }

    /// Renames an element.
    pub fn rename_element(&mut self, element: NodeId, name: impl Into<Name>) -> Result<(), EditError> {
        let (element, name) = (self.editable(element)?, own_name(name.into())?);
        if self.tree.kind(element) != NodeKind::Element {
            return Err(EditError::NotSupported("only an element can be renamed".into()));
        }
        self.carry(&[element], |tree| tree.rename(element, name))
    }

    /// Changes the value of an attribute, a text, a CDATA section, a comment or a processing instruction.
    pub fn set_value(&mut self, node: NodeId, value: &str) -> Result<(), EditError> {
        let node = self.editable_value(node)?;
        let name = self.tree.name(node).cloned().unwrap_or_default();
        self.changing_base(&name, |tree| tree.set_value(node, value))
    }

    /// Cuts a text or a CDATA section after `offset` characters, and gives the new next sibling.
    /// The associations stay with the first part.
    pub fn split_text(&mut self, node: NodeId, offset: usize) -> Result<NodeId, EditError> {
        self.tree.split_text(self.editable_value(node)?, offset).map(NodeId::from)
    }

    /// Under `node`, joins adjacent text and removes empty text. Marked text is left as it is.
    pub fn normalize(&mut self, node: NodeId) -> Result<(), EditError> {
        let (node, marked) = (self.editable(node)?, &self.first_association);
        self.tree.normalize(node, |text| marked.get(text).is_some())
    }
}

/// A node in Sixml's namespace would be read back as something else.
fn own_name(name: Name) -> Result<Name, EditError> {
    if name.namespace() == sixml_schema::SIXML_NAMESPACE {
        return Err(EditError::Namespace(format!("`{name}` is in Sixml's namespace; use `create_association`")));
    }
    Ok(name)
}
