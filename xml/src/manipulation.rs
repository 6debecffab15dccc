//! Changing a tree.

use crate::creation::{check_name, check_value, full};
use crate::tree::{Node, flag};
use crate::{Document, EditError, Name, NodeId, NodeKind};

impl Document {
    pub(crate) fn require_element(&self, node: NodeId) -> Result<(), EditError> {
        match self.kind(node) {
            NodeKind::Element => Ok(()),
            kind => Err(EditError::NotSupported(format!("this needs an element, not a node of kind {kind:?}"))),
        }
    }

    #[inline]
    fn touch_structure(&mut self) {
        self.is_in_order = false;
        self.ids.take();
    }

    pub(crate) fn touch_tag(&mut self, element: NodeId) {
        self.node_mut(element).tag &= !flag::VERBATIM;
        self.touch_structure();
    }

    fn require_child(&self, parent: NodeId, child: NodeId) -> Result<(), EditError> {
        let node = self.node(child);
        if node.parent == Some(parent) && node.list() == crate::tree::List::Children && !node.has(flag::ASIDE) {
            return Ok(());
        }
        Err(EditError::NotFound("the node is not a child of this parent".into()))
    }

    /// Checks that `node`, or a fragment's children, may go into `parent` before `following`.
    fn check_insertion(
        &self,
        parent: NodeId,
        node: NodeId,
        following: Option<NodeId>,
        replaced: Option<NodeId>,
    ) -> Result<(), EditError> {
        let refuse = |cause: &str| Err(EditError::Hierarchy(cause.into()));
        if !self.node(parent).is_container() {
            return refuse("only an element or a root has children");
        }
        if node == self.root()
            || matches!(self.kind(node), NodeKind::Attribute | NodeKind::Namespace | NodeKind::Doctype)
        {
            return refuse("the root, an attribute or a document type declaration cannot be inserted");
        }
        if node == parent
            || self.first_child(node).is_some() && self.ancestors_or_self(parent).any(|outer| outer == node)
        {
            return refuse("a node cannot be put inside itself");
        }
        if parent != self.root() || self.is_fragment {
            return Ok(());
        }
        let incoming: Vec<NodeId> =
            if self.kind(node) == NodeKind::Root { self.children(node).collect() } else { vec![node] };
        if incoming.iter().any(|&new| matches!(self.kind(new), NodeKind::Text | NodeKind::CData)) {
            return refuse("text cannot stand outside the document element");
        }
        let elements = incoming.iter().filter(|&&new| self.kind(new) == NodeKind::Element).count();
        let staying = self.child_elements(parent).filter(|&old| old != node && Some(old) != replaced).count();
        if elements + staying > 1 {
            return refuse("a document has only one document element");
        }
        let mut later = std::iter::successors(following, |&sibling| self.next_sibling(sibling));
        if elements > 0 && later.any(|sibling| self.kind(sibling) == NodeKind::Doctype && Some(sibling) != replaced) {
            return refuse("the document element cannot come before the document type declaration");
        }
        Ok(())
    }

    fn place(&mut self, parent: NodeId, node: NodeId, following: Option<NodeId>) {
        self.touch_structure();
        if self.kind(node) == NodeKind::Root {
            while let Some(child) = self.first_child(node) {
                self.unlink(child);
                self.link(parent, child, following);
            }
        } else if following != Some(node) {
            self.unlink(node);
            self.link(parent, node, following);
        }
    }

    /// Makes `node` the last child of `parent`, moving it if it is in the tree already.
    pub fn append_child(&mut self, parent: NodeId, node: NodeId) -> Result<(), EditError> {
        self.insert_before(parent, node, None)
    }

    /// Puts `node` before the child `following`, or at the end.
    pub fn insert_before(&mut self, parent: NodeId, node: NodeId, following: Option<NodeId>) -> Result<(), EditError> {
        following.map_or(Ok(()), |following| self.require_child(parent, following))?;
        self.check_insertion(parent, node, following, None)?;
        self.place(parent, node, following);
        Ok(())
    }

    /// Puts `node` in the place of the child `old`.
    pub fn replace_child(&mut self, parent: NodeId, node: NodeId, old: NodeId) -> Result<(), EditError> {
        self.require_child(parent, old)?;
        self.check_insertion(parent, node, Some(old), Some(old))?;
        if node != old {
            self.place(parent, node, Some(old));
            self.detach(old);
        }
        Ok(())
    }

    /// Takes the child `node` out of `parent`. It can be inserted again.
    pub fn remove_child(&mut self, parent: NodeId, node: NodeId) -> Result<(), EditError> {
        self.require_child(parent, node)?;
        self.detach(node);
        Ok(())
    }

    /// Takes a node or an attribute out of wherever it is.
    pub fn detach(&mut self, node: NodeId) {
        match (self.kind(node), self.parent(node)) {
            (NodeKind::Attribute | NodeKind::Namespace, Some(owner)) => self.touch_tag(owner),
            (NodeKind::Doctype, Some(_)) => {
                // What was written may lean on entities and defaults that are now gone.
                self.nodes.iter_mut().for_each(|node| node.tag &= !flag::VERBATIM);
                self.dtd = None;
            }
            _ => {}
        }
        self.touch_structure();
        self.unlink(node);
    }

    /// Takes `node` out of the tree but keeps `host` as its parent, so that it still inherits
    /// namespaces and a base from there. `host` must not be under `node`.
    #[doc(hidden)]
    pub fn set_aside(&mut self, node: NodeId, host: NodeId) {
        self.detach(node);
        let node = self.node_mut(node);
        node.parent = Some(host);
        node.tag |= flag::ASIDE;
    }

    /// Sets an attribute, and gives its node.
    pub fn set_attribute(&mut self, element: NodeId, name: impl Into<Name>, value: &str) -> Result<NodeId, EditError> {
        let name = name.into();
        self.require_element(element)?;
        check_name(&name, NodeKind::Attribute)?;
        if let Some(attribute) = self.attribute_node(element, name.namespace(), name.local()) {
            self.set_value(attribute, value)?;
            return Ok(attribute);
        }
        let attribute = self.create(NodeKind::Attribute, Some(&name), value)?;
        self.link(element, attribute, None);
        self.touch_tag(element);
        Ok(attribute)
    }

    /// Removes an attribute if there is one, and gives its node. Where the DTD has a default, a new
    /// attribute with that value takes its place, as it would on reading.
    pub fn remove_attribute(&mut self, element: NodeId, namespace: &str, local: &str) -> Option<NodeId> {
        let attribute = self.attribute_node(element, namespace, local)?;
        let name = self.name(attribute)?.clone();
        self.detach(attribute);
        let dtd = self.dtd.clone();
        if let Some(default) =
            dtd.as_ref().and_then(|dtd| dtd.attribute_of(self.name(element)?, &name)?.default_value())
        {
            self.set_attribute(element, name, default).ok()?;
        }
        Some(attribute)
    }

    /// Changes the value of an attribute, a text, a CDATA section, a comment or a processing instruction.
    pub fn set_value(&mut self, node: NodeId, value: &str) -> Result<(), EditError> {
        let kind = self.kind(node);
        if matches!(kind, NodeKind::Root | NodeKind::Element | NodeKind::Namespace | NodeKind::Doctype) {
            return Err(EditError::NoModification(format!("a node of kind {kind:?} has no value to set")));
        }
        check_value(value, kind)?;
        if value == self.value(node) {
            return Ok(());
        }
        if !self.store_value(node, value) {
            return Err(full());
        }
        self.node_mut(node).tag &= !flag::VERBATIM;
        self.escaped_space.remove(&node);
        if let (NodeKind::Attribute, Some(owner)) = (kind, self.parent(node)) {
            self.touch_tag(owner);
        }
        Ok(())
    }

    /// Renames an element or an attribute.
    pub fn rename(&mut self, node: NodeId, name: impl Into<Name>) -> Result<(), EditError> {
        let name = name.into();
        let element = match self.kind(node) {
            NodeKind::Attribute => self.parent(node).unwrap_or(node),
            _ => self.require_element(node).map(|()| node)?,
        };
        check_name(&name, self.kind(node))?;
        if element != node
            && self.attribute_node(element, name.namespace(), name.local()).is_some_and(|other| other != node)
        {
            return Err(EditError::InUse(format!("the element has an attribute `{name}` already")));
        }
        let index = self.intern(&name).ok_or_else(full)?;
        self.node_mut(node).set_name(index);
        self.touch_tag(element);
        Ok(())
    }

    /// Cuts a text or a CDATA section after `offset` characters, and gives the new next sibling.
    pub fn split_text(&mut self, node: NodeId, offset: usize) -> Result<NodeId, EditError> {
        if !matches!(self.kind(node), NodeKind::Text | NodeKind::CData) {
            return Err(EditError::NotSupported("only a text or a CDATA section can be split".into()));
        }
        let value = self.value(node);
        let cut = value.char_indices().map(|(at, _)| at).chain([value.len()]).nth(offset).ok_or_else(|| {
            EditError::IndexSize(format!("cannot split a text of {} characters at {offset}", value.chars().count()))
        })?;
        let tail = self.split_off(node, cut, false);
        if let Some(parent) = self.parent(node) {
            self.link(parent, tail, self.next_sibling(node));
        }
        Ok(tail)
    }

    /// Cuts a value at a character boundary, and gives the part before or after it as a loose node.
    #[doc(hidden)]
    pub fn split_off(&mut self, node: NodeId, at: usize, takes_start: bool) -> NodeId {
        let whole = *self.node(node);
        let at = self.value(node).floor_char_boundary(at) as u32;
        let (start, end) = ((whole.first, at), (whole.first + at, whole.second - at));
        let (taken, kept) = if takes_start { (start, end) } else { (end, start) };
        let tag = whole.tag & !(flag::VERBATIM | flag::ASIDE);
        *self.node_mut(node) = Node { tag, first: kept.0, second: kept.1, ..whole };
        if let Some(escaped) = self.escaped_space.remove(&node) {
            let within = |offset: u32| offset.saturating_sub(kept.0 - whole.first).min(kept.1);
            self.escaped_space
                .extend(Some((node, within(escaped.start)..within(escaped.end))).filter(|(_, kept)| !kept.is_empty()));
        }
        self.touch_structure();
        self.push(Node { tag, first: taken.0, second: taken.1, ..Node::new(whole.kind(), 0, whole.offset) })
    }

    /// Under `node`, joins adjacent text and removes empty text. Nodes that `keep_apart` names stay.
    pub fn normalize(&mut self, node: NodeId, keep_apart: impl Fn(NodeId) -> bool) -> Result<(), EditError> {
        let joins = |document: &Document, text: NodeId| document.kind(text) == NodeKind::Text && !keep_apart(text);
        let starts: Vec<NodeId> = self
            .descendants(node)
            .filter(|&text| joins(self, text) && !self.previous_sibling(text).is_some_and(|before| joins(self, before)))
            .collect();
        for first in starts {
            let mut whole = self.value(first).to_owned();
            while let Some(next) = self.next_sibling(first).filter(|&next| joins(self, next)) {
                whole.push_str(self.value(next));
                self.detach(next);
            }
            if whole.is_empty() {
                self.detach(first);
            }
            self.set_value(first, &whole)?;
        }
        Ok(())
    }
}
