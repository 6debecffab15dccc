//! The `following` and `preceding` axes of a document with marks.
//!
//! Stepping from sibling to sibling would open sources just to learn whether a text or a kind of
//! context is there. So these axes step over branches, which are known without a source, and search each.

use std::borrow::Borrow;
use std::ops::ControlFlow::{self, Break, Continue};

use sixml_dom::{AssociationId, ContextNode, Document, Error};
use sixml_xml::NodeId;
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use crate::View;
use crate::moves::node_of;
use crate::node::{ViewNode, Zone};
use crate::view::Walk;

/// A place among a node's children, which may turn out to hold nothing.
#[derive(Clone, Copy)]
enum Branch {
    /// A node; among the user's own, it may be empty text or a later part of a text.
    Node(ViewNode),
    /// All that an element takes from its `EContent`s.
    Content(NodeId),
    /// One kind of a context.
    Kind(AssociationId, usize),
}

type Step = Result<Option<Branch>, Error>;

impl From<ViewNode> for Branch {
    fn from(node: ViewNode) -> Self {
        match node.zone() {
            Zone::Context(id, inner) if node.namespace().is_none() => {
                inner.as_kind().map_or(Branch::Node(node), |kind| Branch::Kind(id, kind))
            }
            _ => Branch::Node(node),
        }
    }
}

fn stored(id: NodeId) -> Branch {
    Branch::Node(ViewNode::si(id))
}

impl<D: Borrow<Document>> View<D> {
    fn first_association(&self, target: NodeId) -> Option<Branch> {
        self.associations_of(target).next().map(|first| Branch::Node(node_of(first)))
    }

    fn first_branch(&self, parent: ViewNode) -> Step {
        Ok(match parent.zone() {
            Zone::Si if self.document().takes_content(parent.id) => Some(Branch::Content(parent.id)),
            Zone::Si => self.tree().first_child(parent.id).map(stored).or_else(|| self.first_association(parent.id)),
            Zone::Context(id, ContextNode::ROOT) => Some(Branch::Kind(id, 0)),
            _ => self.first_child(parent, &NodeTest::ANY)?.map(Branch::Node),
        })
    }

    fn branch_after(&self, branch: Branch, parent: ViewNode) -> Step {
        Ok(match branch {
            Branch::Node(node) if matches!(self.kind(node), NodeKind::Attribute | NodeKind::Namespace) => {
                self.first_branch(parent)?
            }
            Branch::Node(node) if node.is_own() => {
                self.tree().next_sibling(node.id).map(stored).or_else(|| self.first_association(parent.id))
            }
            Branch::Node(node) => self.next_sibling(node, &NodeTest::ANY)?.map(Branch::Node),
            Branch::Content(host) => self.first_association(host),
            Branch::Kind(id, kind) => (kind + 1 < self.context(id).kind_count()).then_some(Branch::Kind(id, kind + 1)),
        })
    }

    fn branch_before(&self, branch: Branch, parent: ViewNode) -> Step {
        Ok(match branch {
            Branch::Node(node) if matches!(self.kind(node), NodeKind::Attribute | NodeKind::Namespace) => None,
            Branch::Node(node) if node.is_own() => self.tree().previous_sibling(node.id).map(stored),
            Branch::Node(node) if self.to_association(node).is_some_and(|own| own.previous().is_none()) => {
                let content = self.document().takes_content(parent.id).then_some(Branch::Content(parent.id));
                content.or_else(|| self.tree().last_child(parent.id).map(stored))
            }
            Branch::Node(node) => self.previous_sibling(node, &NodeTest::ANY)?.map(Branch::Node),
            Branch::Content(_) => None,
            Branch::Kind(id, kind) => kind.checked_sub(1).map(|earlier| Branch::Kind(id, earlier)),
        })
    }

    /// Visits what passes `test` in `branch`, its top included, in document order.
    fn search_branch<B>(
        &self,
        branch: Branch,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        match branch {
            Branch::Node(node) => {
                let passes = if node.is_own() { self.passes(node.id, test)? } else { test.matches(self, node) };
                match passes.then_some(node).into_iter().try_for_each(&mut *visit) {
                    Continue(()) => self.marked_search(node, test, visit),
                    Break(result) => Ok(Break(result)),
                }
            }
            Branch::Content(host) => Ok(self.content_for(host, test)?.map_or(Continue(()), |content| {
                self.search_plain(ViewNode::of_content(host, content.root().id()), test, visit)
            })),
            Branch::Kind(id, kind) => {
                let mut visit = |found| visit(ViewNode::of_context(id, found));
                self.context(id).search_kinds(ContextNode::ROOT, Some(kind), test, &mut visit)
            }
        }
    }

    /// Gives `search` each branch that `step` leads to from `node` and from its ancestors.
    fn search_outwards<B>(
        &self,
        mut node: ViewNode,
        step: impl Fn(&Self, Branch, ViewNode) -> Step,
        mut search: impl FnMut(Branch) -> Walk<B>,
    ) -> Walk<B> {
        while let Some(parent) = self.parent(node) {
            let mut branch = Branch::from(node);
            while let Some(next) = step(self, branch, parent)? {
                if let Break(result) = search(next)? {
                    return Ok(Break(result));
                }
                branch = next;
            }
            node = parent;
        }
        Ok(Continue(()))
    }

    pub(crate) fn marked_following<B>(
        &self,
        node: ViewNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        self.search_outwards(node, Self::branch_after, |branch| self.search_branch(branch, test, visit))
    }

    pub(crate) fn marked_preceding<B>(
        &self,
        node: ViewNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ViewNode) -> ControlFlow<B>,
    ) -> Walk<B> {
        let mut found = Vec::new();
        self.search_outwards(node, Self::branch_before, |branch| {
            _ = self.search_branch(branch, test, &mut |inner| {
                found.push(inner);
                Continue::<()>(())
            })?;
            Ok(found.drain(..).rev().try_for_each(&mut *visit))
        })
    }
}
