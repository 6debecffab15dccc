//! A mark's context as a tree for XPath, each kind read only when a step enters it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::ControlFlow;

use once_cell::sync::Lazy;
use sixml_schema::SIXML_NAMESPACE;
use sixml_xml::Name;
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use crate::context::ContextElement;
use crate::{AssociationId, ContextKind, Document, Error};

const KIND_SHIFT: u32 = 24;

/// A node of a context. The numbers ascend in document order.
///
/// The high byte is one more than the kind. Below it, 0 is the kind itself, and element `n` is
/// `2n + 2` with its text one above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextNode(pub u32);

impl ContextNode {
    /// `sixml:Context`.
    pub const ROOT: ContextNode = ContextNode(0);

    fn of_kind(kind: usize) -> Self {
        ContextNode((kind as u32 + 1) << KIND_SHIFT)
    }

    fn of_element(kind: usize, element: usize) -> Self {
        ContextNode(ContextNode::of_kind(kind).0 + 2 * element as u32 + 2)
    }

    fn kind(self) -> Option<usize> {
        ((self.0 >> KIND_SHIFT) as usize).checked_sub(1)
    }

    /// Which kind the node is, if it is a child of the root.
    pub fn as_kind(self) -> Option<usize> {
        self.kind().filter(|_| self.element().is_none())
    }

    fn element(self) -> Option<usize> {
        ((self.0 & ((1 << KIND_SHIFT) - 1)) as usize / 2).checked_sub(1)
    }

    fn is_text(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The context of one association.
#[derive(Clone, Copy, Debug)]
pub struct ContextTree<'d> {
    document: &'d Document,
    association: AssociationId,
}

impl<'d> ContextTree<'d> {
    /// The context of `association`.
    #[inline]
    pub fn new(document: &'d Document, association: AssociationId) -> Self {
        ContextTree { document, association }
    }

    /// The name of [`ContextNode::ROOT`].
    pub fn root_name() -> &'static Name {
        static NAME: Lazy<Name> = Lazy::new(|| Name::new(SIXML_NAMESPACE, "sixml", "Context"));
        &NAME
    }

    pub(crate) fn kinds(self) -> impl DoubleEndedIterator<Item = (usize, &'d ContextKind)> {
        let declared = self.document.context_kinds(self.association);
        (0..=declared.len().min(254)).map(move |index| (index, declared.get(index).unwrap_or(ContextKind::anchor())))
    }

    /// How many kinds the context may have. Counting them opens nothing.
    pub fn kind_count(self) -> usize {
        self.kinds().count()
    }

    /// Visits the descendants of `node` that pass `test`, in all kinds or `only` in one.
    pub fn search_kinds<B>(
        self,
        node: ContextNode,
        only: Option<usize>,
        test: &NodeTest,
        visit: &mut impl FnMut(ContextNode) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let (wants_elements, wants_text) = (test.admits_kind(NodeKind::Element), test.admits_kind(NodeKind::Text));
        if !(wants_elements || wants_text)
            || node.is_text()
            || test.namespace().is_some_and(|namespace| !namespace.is_empty())
        {
            return Ok(ControlFlow::Continue(()));
        }
        for (index, kind) in self.kinds().filter(|(index, _)| only.is_none_or(|only| only == *index)) {
            let is_wanted = node == ContextNode::ROOT && wants_elements && test.admits_name(kind.element_name());
            if !is_wanted && test.local().is_some_and(|local| !kind.may_hold(local)) {
                continue;
            }
            let elements = self.read(index, kind)?;
            let first = node.element().unwrap_or(0);
            let is_inside = |&(at, element): &(usize, &ContextElement)| {
                node.element().is_none_or(|own| at == own || element.depth > elements[own].depth)
            };
            let inner = elements.iter().enumerate().skip(first).take_while(is_inside).flat_map(|(at, element)| {
                let own = ContextNode::of_element(index, at);
                let is_match = own != node && wants_elements && test.admits_name(&element.name);
                [is_match.then_some(own), (wants_text && !element.text.is_empty()).then_some(ContextNode(own.0 + 1))]
            });
            let own = (is_wanted && !elements.is_empty()).then_some(ContextNode::of_kind(index));
            if let ControlFlow::Break(result) = own.into_iter().chain(inner.flatten()).try_for_each(&mut *visit) {
                return Ok(ControlFlow::Break(result));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    pub(crate) fn read(self, index: usize, kind: &ContextKind) -> Result<&'d [ContextElement], Error> {
        self.document.context_elements(self.association, index, kind)
    }

    /// A node exists only once its kind has been read.
    fn elements(self, kind: usize) -> &'d [ContextElement] {
        self.document.known_context_elements(self.association, kind)
    }

    /// The name of a node, for as long as the document lives.
    pub fn name_of(self, node: ContextNode) -> Option<&'d Name> {
        match (node.kind(), node.element()) {
            (None, _) => Some(ContextTree::root_name()),
            (Some(kind), None) => self.kinds().nth(kind).map(|(_, kind)| kind.element_name()),
            (Some(kind), Some(element)) => {
                self.elements(kind).get(element).filter(|_| !node.is_text()).map(|element| &element.name)
            }
        }
    }

    /// The string value of a node, for as long as the document lives.
    pub fn value_of(self, node: ContextNode) -> Result<Cow<'d, str>, Error> {
        let join = |elements: &[ContextElement]| elements.iter().map(|element| &*element.text).collect::<String>();
        Ok(match (node.kind(), node.element()) {
            (None, _) => self
                .kinds()
                .map(|(index, kind)| self.read(index, kind).map(join))
                .collect::<Result<String, _>>()?
                .into(),
            (Some(kind), None) => join(self.elements(kind)).into(),
            (Some(kind), Some(index)) => {
                let (own, later) = (&self.elements(kind)[index], &self.elements(kind)[index + 1..]);
                match later.iter().take_while(|inner| inner.depth > own.depth).count() {
                    0 => Cow::Borrowed(&own.text),
                    inner => join(&later[..inner]).into(),
                }
            }
        })
    }

    /// The first of `kinds` that passes `test` and holds anything.
    fn find_kind(
        self,
        kinds: impl Iterator<Item = (usize, &'d ContextKind)>,
        test: &NodeTest,
    ) -> Result<Option<ContextNode>, Error> {
        for (index, kind) in
            kinds.filter(|(_, kind)| test.admits_kind(NodeKind::Element) && test.admits_name(kind.element_name()))
        {
            if !self.read(index, kind)?.is_empty() {
                return Ok(Some(ContextNode::of_kind(index)));
            }
        }
        Ok(None)
    }

    /// The first of `candidates` that is at `depth` and passes `test`, before any that is higher up.
    fn find_element(
        self,
        kind: usize,
        candidates: impl Iterator<Item = usize>,
        depth: u16,
        test: &NodeTest,
    ) -> Option<ContextNode> {
        let elements = self.elements(kind);
        let mut within = candidates.take_while(|&index| index < elements.len() && elements[index].depth >= depth);
        let found = within.find(|&index| elements[index].depth == depth && test.admits_name(&elements[index].name));
        found.filter(|_| test.admits_kind(NodeKind::Element)).map(|index| ContextNode::of_element(kind, index))
    }
}

impl Navigator for ContextTree<'_> {
    type Node = ContextNode;
    type Error = Error;

    fn root_of(&self, _: ContextNode) -> ContextNode {
        ContextNode::ROOT
    }

    fn kind(&self, node: ContextNode) -> NodeKind {
        if node.is_text() { NodeKind::Text } else { NodeKind::Element }
    }

    fn name(&self, node: ContextNode) -> Option<&Name> {
        self.name_of(node)
    }

    fn string_value(&self, node: ContextNode) -> Result<Cow<'_, str>, Error> {
        self.value_of(node)
    }

    fn parent(&self, node: ContextNode) -> Option<ContextNode> {
        let kind = node.kind()?;
        let Some(index) = node.element() else { return Some(ContextNode::ROOT) };
        let elements = self.elements(kind);
        let outer = if node.is_text() {
            Some(index)
        } else {
            (0..index).rfind(|&outer| elements[outer].depth < elements[index].depth)
        };
        Some(outer.map_or(ContextNode::of_kind(kind), |outer| ContextNode::of_element(kind, outer)))
    }

    fn first_child(&self, node: ContextNode, test: &NodeTest) -> Result<Option<ContextNode>, Error> {
        Ok(match (node.kind(), node.element()) {
            (None, _) => self.find_kind(self.kinds(), test)?,
            (Some(kind), None) => self.find_element(kind, 0.., 0, test),
            _ if node.is_text() => None,
            (Some(kind), Some(index)) => match &self.elements(kind)[index] {
                element if element.text.is_empty() => self.find_element(kind, index + 1.., element.depth + 1, test),
                _ => test.admits_kind(NodeKind::Text).then_some(ContextNode(node.0 + 1)),
            },
        })
    }

    fn next_sibling(&self, node: ContextNode, test: &NodeTest) -> Result<Option<ContextNode>, Error> {
        match (node.kind(), node.element()) {
            (Some(kind), None) => self.find_kind(self.kinds().skip(kind + 1), test),
            (Some(kind), Some(index)) if !node.is_text() => {
                Ok(self.find_element(kind, index + 1.., self.elements(kind)[index].depth, test))
            }
            _ => Ok(None),
        }
    }

    fn previous_sibling(&self, node: ContextNode, test: &NodeTest) -> Result<Option<ContextNode>, Error> {
        match (node.kind(), node.element()) {
            (Some(kind), None) => self.find_kind(self.kinds().rev().filter(|(index, _)| *index < kind), test),
            (Some(kind), Some(index)) if !node.is_text() => {
                Ok(self.find_element(kind, (0..index).rev(), self.elements(kind)[index].depth, test))
            }
            _ => Ok(None),
        }
    }

    fn first_attribute(&self, _: ContextNode, _: &NodeTest) -> Option<ContextNode> {
        None
    }

    fn next_attribute(&self, _: ContextNode, _: &NodeTest) -> Option<ContextNode> {
        None
    }

    fn namespaces(&self, _: ContextNode) -> Vec<ContextNode> {
        Vec::new()
    }

    fn document_order(&self, first: ContextNode, second: ContextNode) -> Ordering {
        first.cmp(&second)
    }

    fn search<B>(
        &self,
        node: ContextNode,
        test: &NodeTest,
        visit: &mut impl FnMut(ContextNode) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        self.search_kinds(node, node.kind(), test, visit)
    }
}
