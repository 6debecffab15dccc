//! Moves that cannot fail, for evaluators whose traits have no room for an error.
//!
//! A failed move finds nothing and the failure is kept. The adapters lend their nodes to a closure and
//! look at the failure before they hand over its result, so a caller cannot overlook one.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::iter::successors;

use sixml_dom::{Document, Error, Scope};
use sixml_xml::Name;
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use crate::{View, ViewNode};

pub(crate) struct Reading<'d> {
    view: View<&'d Document>,
    failure: OnceCell<Error>,
}

impl<'d> Reading<'d> {
    pub fn new(document: &'d Document, scope: Scope) -> Self {
        Reading { view: View::new(document, scope), failure: OnceCell::new() }
    }

    pub fn root(&self) -> Cursor<'_> {
        Cursor { reading: self, node: self.view.root() }
    }

    /// `result`, unless a move failed on the way to it.
    pub fn finish<R>(&self, result: R) -> Result<R, Error> {
        self.failure.get().cloned().map_or(Ok(result), Err)
    }

    /// After a failure the result is void, so nothing more is opened for it.
    fn attempt<T: Default>(&self, read: impl FnOnce() -> Result<T, Error>) -> T {
        if self.failure.get().is_some() {
            return T::default();
        }
        read().unwrap_or_else(|error| {
            self.failure.get_or_init(|| error);
            T::default()
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    reading: &'a Reading<'a>,
    pub node: ViewNode,
}

impl PartialEq for Cursor<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node && std::ptr::eq(self.reading, other.reading)
    }
}

impl Eq for Cursor<'_> {}

impl std::fmt::Debug for Cursor<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", self.kind())?;
        self.name().map_or(Ok(()), |name| write!(f, " {name}"))
    }
}

impl<'a> Cursor<'a> {
    pub fn view(self) -> &'a View<&'a Document> {
        &self.reading.view
    }

    fn at(self, node: ViewNode) -> Self {
        Cursor { node, ..self }
    }

    pub fn kind(self) -> NodeKind {
        self.view().kind(self.node)
    }

    pub fn name(self) -> Option<&'a Name> {
        self.view().name(self.node)
    }

    pub fn value(self) -> Cow<'a, str> {
        self.reading.attempt(|| self.view().string_value(self.node))
    }

    pub fn parent(self) -> Option<Self> {
        self.view().parent(self.node).map(|parent| self.at(parent))
    }

    pub fn first_child(self) -> Option<Self> {
        self.reading.attempt(|| self.view().first_child(self.node, &NodeTest::ANY)).map(|child| self.at(child))
    }

    pub fn next_sibling(self) -> Option<Self> {
        self.reading.attempt(|| self.view().next_sibling(self.node, &NodeTest::ANY)).map(|next| self.at(next))
    }

    /// Unlike `successors`, this makes no move before its node is asked for: a move may open a source.
    pub fn walk(
        self,
        first: fn(Self) -> Option<Self>,
        next: impl Fn(Self) -> Option<Self> + 'a,
    ) -> impl Iterator<Item = Self> + 'a {
        let (mut current, mut first) = (Some(self), Some(first));
        std::iter::from_fn(move || {
            current = first.take().map_or_else(|| next(current?), |first| first(self));
            current
        })
    }

    pub fn children(self) -> impl Iterator<Item = Self> + 'a {
        self.walk(Self::first_child, Self::next_sibling)
    }

    pub fn attributes(self) -> impl Iterator<Item = Self> + 'a {
        let view = self.view();
        successors(view.first_attribute(self.node, &NodeTest::ANY), |&last| view.next_attribute(last, &NodeTest::ANY))
            .map(move |attribute| self.at(attribute))
    }

    pub fn namespaces(self) -> impl Iterator<Item = Self> + 'a {
        self.view().namespaces(self.node).into_iter().map(move |namespace| self.at(namespace))
    }

    pub fn document_order(self, other: Self) -> Ordering {
        let readings = std::ptr::from_ref(self.reading).cmp(&std::ptr::from_ref(other.reading));
        readings.then_with(|| self.view().document_order(self.node, other.node))
    }

    pub fn is_id(self) -> bool {
        self.node.is_own() && self.kind() == NodeKind::Attribute && self.view().tree().is_id(self.node.id)
    }

    #[cfg(feature = "xrust")]
    pub fn previous_sibling(self) -> Option<Self> {
        self.reading.attempt(|| self.view().previous_sibling(self.node, &NodeTest::ANY)).map(|before| self.at(before))
    }
}
