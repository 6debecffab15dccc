//! Searches through a document with marks, which pass over what cannot hold a match.

use std::borrow::Borrow;
use std::ops::ControlFlow::{self, Break, Continue};

use sixml_dom::{Association, ContextNode, Document, Error, Scope};
use sixml_xml::NodeId;
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use crate::View;
use crate::moves::node_of;
use crate::node::{ViewNode, Zone};
use crate::view::Walk;

/// Returns from the search if the visitor has broken it off.
macro_rules! go_on {
    ($flow:expr) => {
        if let Break(result) = $flow {
            return Ok(Break(result));
        }
    };
}

impl<D: Borrow<Document>> View<D> {
    pub(crate) fn marked_search<B>(
        &self,
        node: ViewNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        match (node.zone(), self.to_association(node)) {
            _ if node.namespace().is_some() => Ok(Continue(())),
            (Zone::Si, _) => self.search_si(node.id, test, visit),
            (_, Some(association)) => self.search_association(association, test, visit),
            (Zone::Context(id, inner), _) => {
                self.context(id).search(inner, test, &mut |found| visit(ViewNode::of_context(id, found)))
            }
            _ => Ok(self.search_plain(node, test, visit)),
        }
    }

    pub(crate) fn search_plain<B>(
        &self,
        node: ViewNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (plain, inner) = self.plain(node);
        let Ok(flow) = plain.search(inner, test, &mut |found| visit(node.at(found.id())));
        flow
    }

    fn visit_attributes<B>(
        &self,
        node: ViewNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        std::iter::successors(self.first_attribute(node, test), |&attribute| self.next_attribute(attribute, test))
            .try_for_each(visit)
    }

    fn search_si<B>(
        &self,
        top: NodeId,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        let tree = self.tree();
        let wants_attributes = test.kind() == Some(NodeKind::Attribute);
        let mut current = top;
        loop {
            if wants_attributes {
                go_on!(self.visit_attributes(ViewNode::si(current), test, visit));
            } else if current != top && self.passes(current, test)? {
                go_on!(visit(ViewNode::si(current)));
            }
            let mut next = tree.first_child(current);
            if self.document().takes_content(current) {
                next = None;
                if let Some(content) = self.content_for(current, test)? {
                    go_on!(self.search_plain(ViewNode::of_content(current, content.root().id()), test, visit));
                }
            }
            while next.is_none() {
                for association in self.associations_of(current) {
                    go_on!(self.search_association_or_self(association, test, visit)?);
                }
                if current == top {
                    return Ok(Continue(()));
                }
                next = tree.next_sibling(current);
                current = tree.parent(current).unwrap_or(top);
            }
            current = next.unwrap_or(top);
        }
    }

    fn search_association_or_self<B>(
        &self,
        association: Association<'_>,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        if test.admits_kind(NodeKind::Element) && test.admits_name(association.name()) {
            go_on!(visit(node_of(association)));
        }
        self.search_association(association, test, visit)
    }

    fn search_association<B>(
        &self,
        association: Association<'_>,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        let id = association.id();
        if test.kind() == Some(NodeKind::Attribute) {
            go_on!(self.visit_attributes(node_of(association), test, visit));
        }
        if self.scope >= Scope::Descriptors {
            let descriptor = ViewNode::of_association(id, association.nodes().2);
            if test.matches(self, descriptor) {
                go_on!(visit(descriptor));
            }
            go_on!(self.search_plain(descriptor, test, visit));
        }
        if self.scope < Scope::Context {
            return Ok(Continue(()));
        }
        go_on!(self.context_root(id, test).into_iter().try_for_each(&mut *visit));
        self.context(id).search(ContextNode::ROOT, test, &mut |found| visit(ViewNode::of_context(id, found)))
    }

    pub(crate) fn search_attribute_marks(
        &self,
        root: ViewNode,
        test: &NodeTest,
        visit: &mut dyn FnMut(ViewNode),
    ) -> Result<(), Error> {
        if !self.is_marked || self.scope == Scope::Si {
            return Ok(());
        }
        let tree = self.tree();
        let mut visit_all = |found| {
            visit(found);
            Continue::<()>(())
        };
        let mut next = Some(root.id);
        while let Some(current) = next {
            for association in tree.attributes(current).flat_map(|attribute| self.associations_of(attribute)) {
                _ = self.search_association_or_self(association, test, &mut visit_all)?;
            }
            next = tree
                .first_child(current)
                .filter(|_| !self.document().takes_content(current))
                .or_else(|| tree.next_outside(current, root.id));
        }
        Ok(())
    }
}
