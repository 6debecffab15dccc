//! The view's node handles.

use sixml_dom::{AssociationId, ContextNode};
use sixml_xml::NodeId;

/// A node of a [`View`](crate::View).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ViewNode {
    /// A node of the tree that the zone lies in.
    pub(crate) id: NodeId,
    /// The association or the element that the zone belongs to.
    owner: u32,
    /// The zone in the low two bits. Above them, for a namespace node, its number from 1.
    tag: u32,
}

/// The part of the view that a node is in. A descriptor that several associations share is shown
/// under each, so the zone is part of a node's identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    /// The user's own nodes.
    Si,
    /// An association's element and its attributes, and its descriptor.
    Association(AssociationId),
    Context(AssociationId, ContextNode),
    /// What an element's `EContent` gives it.
    Content(NodeId),
}

impl ViewNode {
    #[inline]
    pub(crate) fn si(id: NodeId) -> Self {
        ViewNode { id, owner: 0, tag: 0 }
    }

    #[inline]
    pub(crate) fn of_association(association: AssociationId, id: NodeId) -> Self {
        ViewNode { id, owner: association.index() as u32, tag: 1 }
    }

    #[inline]
    pub(crate) fn of_context(association: AssociationId, node: ContextNode) -> Self {
        ViewNode { id: id_of(node.0 as usize + 1), owner: association.index() as u32, tag: 2 }
    }

    pub(crate) fn of_content(host: NodeId, id: NodeId) -> Self {
        ViewNode { id, owner: host.index() as u32, tag: 3 }
    }

    /// Another node of the same zone.
    #[inline]
    pub(crate) fn at(self, id: NodeId) -> Self {
        ViewNode { id, ..self.without_namespace() }
    }

    #[inline]
    pub(crate) fn zone(self) -> Zone {
        match self.tag & 3 {
            0 => Zone::Si,
            1 => Zone::Association(AssociationId::from_index(self.owner as usize)),
            2 => Zone::Context(AssociationId::from_index(self.owner as usize), ContextNode(self.id.index() as u32 - 1)),
            _ => Zone::Content(id_of(self.owner as usize)),
        }
    }

    /// Whether it is one of the user's own nodes, and no namespace node.
    #[inline]
    pub(crate) fn is_own(self) -> bool {
        self.tag == 0
    }

    /// For a namespace node, its place among those of its element.
    #[inline]
    pub(crate) fn namespace(self) -> Option<usize> {
        (self.tag as usize >> 2).checked_sub(1)
    }

    /// Letters and digits that no other node of the view has.
    #[cfg(feature = "xrust")]
    pub(crate) fn label(self) -> String {
        format!("n{}o{}z{}", self.id.index(), self.owner, self.tag)
    }

    pub(crate) fn with_namespace(self, index: usize) -> Self {
        ViewNode { tag: self.tag & 3 | (index as u32 + 1) << 2, ..self }
    }

    #[inline]
    pub(crate) fn without_namespace(self) -> Self {
        ViewNode { tag: self.tag & 3, ..self }
    }
}

#[inline]
fn id_of(index: usize) -> NodeId {
    NodeId::from_index(index).expect("the constructors store no zero")
}
