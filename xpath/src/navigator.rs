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

    /// Visits the `following` axis of `node`, in document order, until `visit` breaks.
    ///
    /// This steps along the siblings of `node` and of its ancestors, and [searches](Self::search) each.
    fn search_following<B>(
        &self,
        node: Self::Node,
        test: &NodeTest,
        visit: &mut impl FnMut(Self::Node) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Self::Error> {
        let mut current = node;
        while let Some(parent) = self.parent(current) {
            let next = match self.kind(current) {
                NodeKind::Attribute | NodeKind::Namespace => self.first_child(parent, &NodeTest::ANY)?,
                _ => self.next_sibling(current, &NodeTest::ANY)?,
            };
            if let Some(next) = next {
                if test.matches(self, next)
                    && let ControlFlow::Break(result) = visit(next)
                {
                    return Ok(ControlFlow::Break(result));
                }
                if let ControlFlow::Break(result) = self.search(next, test, visit)? {
                    return Ok(ControlFlow::Break(result));
                }
            }
            current = next.unwrap_or(parent);
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Visits the `preceding` axis of `node`, nearest first, until `visit` breaks.
    fn search_preceding<B>(
        &self,
        node: Self::Node,
        test: &NodeTest,
        visit: &mut impl FnMut(Self::Node) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Self::Error> {
        let mut current = node;
        let mut found = Vec::new();
        while let Some(parent) = self.parent(current) {
            let previous = self.previous_sibling(current, &NodeTest::ANY)?;
            if let Some(previous) = previous {
                found.extend(test.matches(self, previous).then_some(previous));
                let _: ControlFlow<()> = self.search(previous, test, &mut |descendant| {
                    found.push(descendant);
                    ControlFlow::Continue(())
                })?;
                if let ControlFlow::Break(result) = found.drain(..).rev().try_for_each(&mut *visit) {
                    return Ok(ControlFlow::Break(result));
                }
            }
            current = previous.unwrap_or(parent);
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Visits the nodes that pass `test` and lie below an attribute in the tree of `root`, which
    /// [`search`](Self::search) passes by. XSLT's keys index them too. A tree whose attributes have
    /// children overrides this.
    fn search_below_attributes(
        &self,
        _root: Self::Node,
        _test: &NodeTest,
        _visit: &mut dyn FnMut(Self::Node),
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Gives the prefix and URI of each namespace in scope at the element `node`, `xml` apart. Unless
    /// `inherited` is set, those that its parent has too may be left out.
    ///
    /// Copying calls this for every element, so a tree overrides it if it can beat [`namespaces`](Self::namespaces).
    fn visit_namespaces(
        &self,
        node: Self::Node,
        _inherited: bool,
        visit: &mut dyn FnMut(&Symbol, &Symbol),
    ) -> Result<(), Self::Error> {
        for namespace in self.namespaces(node) {
            let prefix = self.name(namespace).map(|name| name.local().clone()).unwrap_or_default();
            if &*prefix != "xml" {
                visit(&prefix, &Symbol::from(&*self.string_value(namespace)?));
            }
        }
        Ok(())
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

macro_rules! forward {
    ($(fn $method:ident $(<$generic:ident>)? ($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method $(<$generic>)? (&self, $($argument: $kind),*) -> $result {
            (**self).$method($($argument),*)
        }
    )*};
}

impl<N: Navigator + ?Sized> Navigator for &N {
    type Node = N::Node;
    type Error = N::Error;

    forward! {
        fn root_of(node: N::Node) -> N::Node;
        fn kind(node: N::Node) -> NodeKind;
        fn name(node: N::Node) -> Option<&Name>;
        fn string_value(node: N::Node) -> Result<Cow<'_, str>, N::Error>;
        fn parent(node: N::Node) -> Option<N::Node>;
        fn first_child(node: N::Node, test: &NodeTest) -> Result<Option<N::Node>, N::Error>;
        fn next_sibling(node: N::Node, test: &NodeTest) -> Result<Option<N::Node>, N::Error>;
        fn previous_sibling(node: N::Node, test: &NodeTest) -> Result<Option<N::Node>, N::Error>;
        fn first_attribute(node: N::Node, test: &NodeTest) -> Option<N::Node>;
        fn next_attribute(attribute: N::Node, test: &NodeTest) -> Option<N::Node>;
        fn namespaces(node: N::Node) -> Vec<N::Node>;
        fn document_order(first: N::Node, second: N::Node) -> Ordering;
        fn search<B>(node: N::Node, test: &NodeTest, visit: &mut impl FnMut(N::Node) -> ControlFlow<B>)
            -> Result<ControlFlow<B>, N::Error>;
        fn search_following<B>(node: N::Node, test: &NodeTest, visit: &mut impl FnMut(N::Node) -> ControlFlow<B>)
            -> Result<ControlFlow<B>, N::Error>;
        fn search_preceding<B>(node: N::Node, test: &NodeTest, visit: &mut impl FnMut(N::Node) -> ControlFlow<B>)
            -> Result<ControlFlow<B>, N::Error>;
        fn search_below_attributes(root: N::Node, test: &NodeTest, visit: &mut dyn FnMut(N::Node))
            -> Result<(), N::Error>;
        fn visit_namespaces(node: N::Node, inherited: bool, visit: &mut dyn FnMut(&Symbol, &Symbol))
            -> Result<(), N::Error>;
        fn is_aside(node: N::Node) -> bool;
        fn element_by_id(node: N::Node, id: &str) -> Option<N::Node>;
        fn base(node: N::Node) -> Option<Location>;
        fn unparsed_entity_uri(node: N::Node, name: &str) -> Option<String>;
    }
}
