//! The trait through which evaluators see a tree.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::ControlFlow;

use sixml_xml::{Location, Name, Symbol};

/// The seven kinds of node in XPath's data model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// The node above the document element.
    Root,
    /// An element.
    Element,
    /// An attribute other than a namespace declaration.
    Attribute,
    /// A namespace in scope. Its name is the prefix and its value the URI.
    Namespace,
    /// A run of character data.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction. Its name is the target.
    ProcessingInstruction,
}

/// What a step is looking for.
///
/// Moves take the test along, so that a lazy tree computes only nodes that can pass it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NodeTest {
    kind: Option<NodeKind>,
    namespace: Option<Symbol>,
    local: Option<Symbol>,
}

impl NodeTest {
    /// `node()`.
    pub const ANY: NodeTest = NodeTest { kind: None, namespace: None, local: None };

    /// Every node of one kind: `*`, `@*`, `text()` and the like.
    pub const fn of_kind(kind: NodeKind) -> Self {
        NodeTest { kind: Some(kind), namespace: None, local: None }
    }

    /// `prefix:*`.
    pub fn in_namespace(kind: NodeKind, namespace: Symbol) -> Self {
        NodeTest { kind: Some(kind), namespace: Some(namespace), local: None }
    }

    /// One expanded name. The empty namespace is no namespace.
    pub fn named(kind: NodeKind, namespace: Symbol, local: Symbol) -> Self {
        NodeTest { kind: Some(kind), namespace: Some(namespace), local: Some(local) }
    }

    /// The kind that passes, unless all do.
    #[inline]
    pub fn kind(&self) -> Option<NodeKind> {
        self.kind
    }

    /// The namespace that passes, unless all do.
    #[inline]
    pub fn namespace(&self) -> Option<&Symbol> {
        self.namespace.as_ref()
    }

    /// The local name that passes, unless all do.
    #[inline]
    pub fn local(&self) -> Option<&Symbol> {
        self.local.as_ref()
    }

    /// Whether a node of this kind can pass.
    #[inline]
    pub fn admits_kind(&self, kind: NodeKind) -> bool {
        self.kind.is_none_or(|wanted| wanted == kind)
    }

    /// Whether a node of this name can pass.
    #[inline]
    pub fn admits_name(&self, name: &Name) -> bool {
        self.local.as_ref().is_none_or(|local| local == name.local())
            && self.namespace.as_ref().is_none_or(|namespace| namespace == name.namespace())
    }

    /// Whether `node` passes.
    #[inline]
    pub fn matches<N: Navigator + ?Sized>(&self, navigator: &N, node: N::Node) -> bool {
        self.admits_kind(navigator.kind(node))
            && (self.namespace.is_none() || navigator.name(node).is_some_and(|name| self.admits_name(name)))
    }
}

/// A read-only tree, as an evaluator sees it.
///
/// The tree may be computed as it is visited, so moves and values can fail. It departs from XPath's
/// data model in one way: **any** node may have children, even an attribute or a text node.
pub trait Navigator {
    /// A handle to a node. Two handles are equal if they are the same node.
    type Node: Copy + Eq + Hash + Debug;
    /// Why a part of the tree could not be computed.
    type Error: std::error::Error + Send + Sync + 'static;

    /// The root of the tree that holds `node`.
    fn root_of(&self, node: Self::Node) -> Self::Node;

    /// The kind of `node`.
    fn kind(&self, node: Self::Node) -> NodeKind;

    /// The name of an element, attribute, namespace or processing instruction.
    fn name(&self, node: Self::Node) -> Option<&Name>;

    /// The string value of `node`.
    fn string_value(&self, node: Self::Node) -> Result<Cow<'_, str>, Self::Error>;

    /// The parent; for an attribute or a namespace, its element.
    fn parent(&self, node: Self::Node) -> Option<Self::Node>;

    /// The first child that passes `test`.
    fn first_child(&self, node: Self::Node, test: &NodeTest) -> Result<Option<Self::Node>, Self::Error>;

    /// The nearest later sibling that passes `test`. Attributes and namespaces have no siblings.
    fn next_sibling(&self, node: Self::Node, test: &NodeTest) -> Result<Option<Self::Node>, Self::Error>;

    /// The nearest earlier sibling that passes `test`.
    fn previous_sibling(&self, node: Self::Node, test: &NodeTest) -> Result<Option<Self::Node>, Self::Error>;

    /// The first attribute of `node` that passes `test`.
    fn first_attribute(&self, node: Self::Node, test: &NodeTest) -> Option<Self::Node>;

    /// The next attribute of the same element that passes `test`.
    fn next_attribute(&self, attribute: Self::Node, test: &NodeTest) -> Option<Self::Node>;

    /// The namespace nodes of an element, `xml` included, in document order.
    fn namespaces(&self, node: Self::Node) -> Vec<Self::Node>;

    /// Which of two nodes comes first.
    fn document_order(&self, first: Self::Node, second: Self::Node) -> Ordering;

    /// Visits, in document order, the descendants of `node` that pass `test`, until `visit` breaks.
    /// For a test of attributes it visits those of `node` and of its descendants instead.
    ///
    /// A lazy tree overrides this to skip the subtrees that cannot hold a match.
    fn search<B>(
        &self,
        node: Self::Node,
        test: &NodeTest,
        visit: &mut impl FnMut(Self::Node) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Self::Error> {
        let wants_attributes = test.kind() == Some(NodeKind::Attribute);
        let mut current = node;
        loop {
            if wants_attributes {
                let mut attribute = self.first_attribute(current, test);
                while let Some(found) = attribute {
                    if let ControlFlow::Break(result) = visit(found) {
                        return Ok(ControlFlow::Break(result));
                    }
                    attribute = self.next_attribute(found, test);
                }
            } else if current != node
                && test.matches(self, current)
                && let ControlFlow::Break(result) = visit(current)
            {
                return Ok(ControlFlow::Break(result));
            }
            let mut next = self.first_child(current, &NodeTest::ANY)?;
            while next.is_none() && current != node {
                next = self.next_sibling(current, &NodeTest::ANY)?;
                current = self.parent(current).unwrap_or(node);
            }
            match next {
                Some(next) => current = next,
                None => return Ok(ControlFlow::Continue(())),
            }
        }
    }

    /// Whether the element `node` stands beside its parent's content rather than in it. The text under
    /// such an element is no part of its ancestors' string values, and its own string value is
    /// whatever [`string_value`](Self::string_value) says.
    fn is_aside(&self, _node: Self::Node) -> bool {
        false
    }

    /// The element with this ID in the tree that holds `node`.
    fn element_by_id(&self, _node: Self::Node, _id: &str) -> Option<Self::Node> {
        None
    }

    /// What relative locations written at `node` resolve against.
    fn base(&self, _node: Self::Node) -> Option<Location> {
        None
    }

    /// The URI of an unparsed entity declared in the tree that holds `node`.
    fn unparsed_entity_uri(&self, _node: Self::Node, _name: &str) -> Option<String> {
        None
    }
}
