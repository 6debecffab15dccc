//! Steps to a parent, a child or a sibling in a document with marks.
//!
//! A node's children are its content, stored or taken from an `EContent`, and then its associations.

use std::borrow::Borrow;
use std::iter::successors;

use sixml_dom::{Association, AssociationId, ContextNode, ContextTree, Document, Error, Scope};
use sixml_schema::SIXML_NAMESPACE;
use sixml_xml::{self as xml, NodeId};
use sixml_xpath::{Navigator, NodeKind, NodeTest, Plain, PlainNode};

use crate::View;
use crate::node::{ViewNode, Zone};
use crate::view::Found;

impl<D: Borrow<Document>> View<D> {
    #[inline]
    pub(crate) fn is_text(&self, id: NodeId) -> bool {
        matches!(self.tree().kind(id), xml::NodeKind::Text | xml::NodeKind::CData)
    }

    /// Whether `id` is text that merges with the text beside it.
    #[inline]
    fn joins(&self, id: NodeId) -> bool {
        self.is_text(id) && (self.scope == Scope::Si || self.document().first_association_of(id).is_none())
    }

    /// The parts of the text node that starts at `first`.
    #[inline]
    pub(crate) fn text_run(&self, first: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(first), |&part| {
            self.tree().next_sibling(part).filter(|&next| self.joins(part) && self.joins(next))
        })
    }

    /// Whether a text node starts at `id`. Empty text is no node, unless its associations are shown.
    fn starts_text(&self, id: NodeId) -> Result<bool, Error> {
        let (document, tree) = (self.document(), self.tree());
        if !self.joins(id) {
            return Ok(true);
        }
        if tree.previous_sibling(id).is_some_and(|before| self.joins(before)) {
            return Ok(false);
        }
        if self.text_run(id).any(|part| !tree.value(part).is_empty() && !document.is_value_sourced(part)) {
            return Ok(true);
        }
        for part in self.text_run(id) {
            if !document.value_of(part)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the stored child `id` is a node of the view that passes `test`.
    #[inline]
    pub(crate) fn passes(&self, id: NodeId, test: &NodeTest) -> Result<bool, Error> {
        let is_named = || self.tree().name(id).is_some_and(|name| test.admits_name(name));
        Ok(match self.tree().kind(id) {
            xml::NodeKind::Element => test.admits_kind(NodeKind::Element) && is_named(),
            xml::NodeKind::Text | xml::NodeKind::CData => test.admits_kind(NodeKind::Text) && self.starts_text(id)?,
            xml::NodeKind::Comment => test.admits_kind(NodeKind::Comment),
            xml::NodeKind::ProcessingInstruction => test.admits_kind(NodeKind::ProcessingInstruction) && is_named(),
            _ => false,
        })
    }

    #[inline]
    fn find_stored(
        &self,
        mut next: Option<NodeId>,
        test: &NodeTest,
        step: impl Fn(&xml::Document, NodeId) -> Option<NodeId>,
    ) -> Found {
        while let Some(id) = next {
            if self.passes(id, test)? {
                return Ok(Some(ViewNode::si(id)));
            }
            next = step(self.tree(), id);
        }
        Ok(None)
    }

    /// The associations of `target` that the scope shows.
    #[inline]
    pub(crate) fn associations_of(&self, target: NodeId) -> impl Iterator<Item = Association<'_>> {
        let first = (self.scope > Scope::Si).then(|| self.document().first_association_of(target)).flatten();
        successors(first.map(|id| self.document().association(id)), |association| association.next())
    }

    /// The content that `element` takes from a source, unless nothing in it could pass `test`.
    pub(crate) fn content_for(&self, element: NodeId, test: &NodeTest) -> Result<Option<&Plain<xml::Document>>, Error> {
        let is_of_sixml = test.namespace().is_some_and(|namespace| namespace == SIXML_NAMESPACE);
        if is_of_sixml || !(test.admits_kind(NodeKind::Text) || self.document().may_take_nodes(element)) {
            return Ok(None);
        }
        self.document().content_of(element)
    }

    /// The descriptor, if the scope shows it and it passes `test`.
    fn descriptor(&self, id: AssociationId, test: &NodeTest) -> Option<ViewNode> {
        let descriptor = self.document().association(id).nodes().2;
        let passes = self.scope >= Scope::Descriptors && test.matches(&Plain::new(self.tree()), descriptor.into());
        passes.then(|| ViewNode::of_association(id, descriptor))
    }

    /// The context, if the scope shows it and it passes `test`.
    pub(crate) fn context_root(&self, id: AssociationId, test: &NodeTest) -> Option<ViewNode> {
        let passes = self.scope >= Scope::Context
            && test.admits_kind(NodeKind::Element)
            && test.admits_name(ContextTree::root_name());
        passes.then(|| ViewNode::of_context(id, ContextNode::ROOT))
    }

    pub(crate) fn parent_outside_si(&self, node: ViewNode) -> Option<ViewNode> {
        match node.zone() {
            _ if node.namespace().is_some() => Some(node.without_namespace()),
            Zone::Si => self.tree().parent(node.id).map(ViewNode::si),
            Zone::Association(id) => match self.document().association(id).nodes() {
                (element, target, _) if element == node.id => target.map(ViewNode::si),
                (element, _, descriptor) if descriptor == node.id => Some(node.at(element)),
                _ => self.tree().parent(node.id).map(|parent| node.at(parent)),
            },
            Zone::Context(id, inner) => Some(match self.context(id).parent(inner) {
                Some(parent) => ViewNode::of_context(id, parent),
                None => node_of(self.document().association(id)),
            }),
            Zone::Content(host) => {
                let tree = self.tree_of(node);
                Some(
                    tree.parent(node.id)
                        .filter(|&parent| parent != tree.root())
                        .map_or(ViewNode::si(host), |parent| node.at(parent)),
                )
            }
        }
    }

    fn plain_move<'v>(
        &'v self,
        node: ViewNode,
        step: impl FnOnce(&Plain<&'v xml::Document>, PlainNode) -> Result<Option<PlainNode>, std::convert::Infallible>,
    ) -> Option<ViewNode> {
        let (plain, inner) = self.plain(node);
        let Ok(found) = step(&plain, inner);
        found.map(|found| node.at(found.id()))
    }

    pub(crate) fn marked_first_child(&self, node: ViewNode, test: &NodeTest) -> Found {
        Ok(match node.zone() {
            _ if node.namespace().is_some() => None,
            Zone::Si => {
                let content = if self.document().takes_content(node.id) {
                    let holder = self
                        .content_for(node.id, test)?
                        .map(|content| ViewNode::of_content(node.id, content.root().id()));
                    holder.and_then(|holder| self.plain_move(holder, |plain, root| plain.first_child(root, test)))
                } else {
                    self.find_stored(self.tree().first_child(node.id), test, xml::Document::next_sibling)?
                };
                content.or_else(|| find_association(self.associations_of(node.id), test))
            }
            Zone::Association(id) if self.is_aside(node) => {
                self.descriptor(id, test).or_else(|| self.context_root(id, test))
            }
            Zone::Context(id, inner) => {
                self.context(id).first_child(inner, test)?.map(|found| ViewNode::of_context(id, found))
            }
            _ => self.plain_move(node, |plain, inner| plain.first_child(inner, test)),
        })
    }

    pub(crate) fn marked_next_sibling(&self, node: ViewNode, test: &NodeTest) -> Found {
        Ok(match node.zone() {
            _ if node.namespace().is_some() => None,
            Zone::Si if self.tree().kind(node.id) == xml::NodeKind::Attribute => None,
            Zone::Si => self
                .find_stored(self.tree().next_sibling(node.id), test, xml::Document::next_sibling)?
                .or_else(|| find_association(self.associations_of(self.tree().parent(node.id)?), test)),
            Zone::Association(id) => match self.document().association(id) {
                own if own.nodes().0 == node.id => find_association(successors(own.next(), |later| later.next()), test),
                own if own.nodes().2 == node.id => self.context_root(id, test),
                _ => self.plain_move(node, |plain, inner| plain.next_sibling(inner, test)),
            },
            Zone::Context(id, inner) => {
                self.context(id).next_sibling(inner, test)?.map(|found| ViewNode::of_context(id, found))
            }
            Zone::Content(host) => {
                self.plain_move(node, |plain, inner| plain.next_sibling(inner, test)).or_else(|| {
                    let is_outermost = self.parent(node) == Some(ViewNode::si(host));
                    find_association(self.associations_of(host).filter(|_| is_outermost), test)
                })
            }
        })
    }

    pub(crate) fn marked_previous_sibling(&self, node: ViewNode, test: &NodeTest) -> Found {
        Ok(match node.zone() {
            _ if node.namespace().is_some() => None,
            Zone::Si => {
                self.find_stored(self.tree().previous_sibling(node.id), test, xml::Document::previous_sibling)?
            }
            Zone::Association(id) => match self.document().association(id) {
                own if own.nodes().0 == node.id => {
                    match find_association(successors(own.previous(), |earlier| earlier.previous()), test) {
                        None => own.nodes().1.map_or(Ok(None), |target| self.last_of_content(target, test))?,
                        earlier => earlier,
                    }
                }
                own if own.nodes().2 == node.id => None,
                _ => self.plain_move(node, |plain, inner| plain.previous_sibling(inner, test)),
            },
            Zone::Context(id, ContextNode::ROOT) => self.descriptor(id, test),
            Zone::Context(id, inner) => {
                self.context(id).previous_sibling(inner, test)?.map(|found| ViewNode::of_context(id, found))
            }
            Zone::Content(_) => self.plain_move(node, |plain, inner| plain.previous_sibling(inner, test)),
        })
    }

    /// The last child of `parent` that passes `test` and is no association.
    fn last_of_content(&self, parent: NodeId, test: &NodeTest) -> Found {
        if !self.document().takes_content(parent) {
            return self.find_stored(self.tree().last_child(parent), test, xml::Document::previous_sibling);
        }
        let Some(content) = self.content_for(parent, test)? else { return Ok(None) };
        let passing = |found: Result<_, std::convert::Infallible>| found.ok().flatten();
        let all = successors(passing(content.first_child(content.root(), test)), |&child| {
            passing(content.next_sibling(child, test))
        });
        Ok(all.last().map(|last| ViewNode::of_content(parent, last.id())))
    }
}

#[inline]
pub(crate) fn node_of(association: Association<'_>) -> ViewNode {
    ViewNode::of_association(association.id(), association.nodes().0)
}

#[inline]
fn find_association<'d>(mut associations: impl Iterator<Item = Association<'d>>, test: &NodeTest) -> Option<ViewNode> {
    test.admits_kind(NodeKind::Element)
        .then(|| associations.find(|association| test.admits_name(association.name())))?
        .map(node_of)
}
