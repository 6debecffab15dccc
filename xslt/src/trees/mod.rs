//! All the trees of one transformation behind one navigator, with `xsl:strip-space` applied.

pub(crate) mod fragment;
pub(crate) mod space;

use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use elsa::FrozenVec;
use rustc_hash::FxHashMap;
use sixml_xml::{Document, Location, Name, Symbol};
use sixml_xpath::{Navigator, NodeKind, NodeTest, Plain, PlainNode};

use self::fragment::{Fragment, FragmentNode};
use self::space::SpaceRules;

/// The trees that a transformation can reach, as its extension functions see them: the source, what
/// `document()` has loaded, and what `exsl:node-set()` has made.
pub struct Trees<'t, N: Navigator> {
    source: &'t N,
    space: Option<&'t SpaceRules>,
    /// Whether `xml:space` preserves white space in an element, where that was costly to find out.
    preserving: RefCell<FxHashMap<TreeNode<N::Node>, bool>>,
    loaded: FrozenVec<Box<N>>,
    plain: FrozenVec<Box<Plain<Arc<Document>>>>,
    fragments: FrozenVec<Rc<Fragment>>,
}

/// A node of [`Trees`]. `S` is the node type of the source's navigator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TreeNode<S>(Place<S>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place<S> {
    /// Tree 0 is the source, and the others come from the caller's loader.
    Given(u32, S),
    Plain(u32, PlainNode),
    Fragment(u32, FragmentNode),
}

impl<S> TreeNode<S> {
    pub(crate) fn in_source(node: S) -> Self {
        TreeNode(Place::Given(0, node))
    }

    /// The source navigator's own node, if this is in the source.
    pub fn source_node(self) -> Option<S> {
        if let Place::Given(0, node) = self.0 { Some(node) } else { None }
    }

    fn tree(&self) -> (u8, u32) {
        match self.0 {
            Place::Given(tree, _) => (0, tree),
            Place::Plain(tree, _) => (1, tree),
            Place::Fragment(tree, _) => (2, tree),
        }
    }
}

impl<N: Navigator> std::fmt::Debug for Trees<'_, N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

impl<'t, N: Navigator> Trees<'t, N> {
    pub(crate) fn new(source: &'t N, space: &'t SpaceRules) -> Self {
        let space = space.strips_any().then_some(space);
        Trees {
            source,
            space,
            preserving: RefCell::default(),
            loaded: FrozenVec::new(),
            plain: FrozenVec::new(),
            fragments: FrozenVec::new(),
        }
    }

    pub(crate) fn add_loaded(&self, navigator: N, node: N::Node) -> TreeNode<N::Node> {
        self.loaded.push(Box::new(navigator));
        TreeNode(Place::Given(self.loaded.len() as u32, node))
    }

    pub(crate) fn add_plain(&self, document: Arc<Document>) -> TreeNode<N::Node> {
        let root = self.plain.push_get(Box::new(Plain::new(document))).root();
        TreeNode(Place::Plain(self.plain.len() as u32 - 1, root))
    }

    /// The root of `fragment`, which is the same node each time.
    pub(crate) fn add_fragment(&self, fragment: &Rc<Fragment>) -> TreeNode<N::Node> {
        let tree = fragment.tree.get_or_init(|| {
            self.fragments.push(Rc::clone(fragment));
            self.fragments.len() as u32 - 1
        });
        TreeNode(Place::Fragment(*tree, FragmentNode::ROOT))
    }

    #[inline]
    fn given(&self, tree: u32) -> &N {
        if tree == 0 { self.source } else { &self.loaded[tree as usize - 1] }
    }

    /// The rules, if they can hide a node of this tree that passes `test`.
    #[inline]
    fn space_at(&self, node: TreeNode<N::Node>, test: &NodeTest) -> Option<&'t SpaceRules> {
        self.space.filter(|_| test.admits_kind(NodeKind::Text) && !matches!(node.0, Place::Fragment(..)))
    }
}

fn never<E>(impossible: Infallible) -> E {
    match impossible {}
}

/// Runs `$body` on the navigator that holds `$node`, with `$wrap` to turn its nodes and `$lift` its errors into ours.
macro_rules! within {
    ($trees:ident, $node:ident, |$tree:ident, $wrap:pat_param, $lift:pat_param| $body:expr) => {
        match $node.0 {
            Place::Given(index, $node) => {
                let ($tree, $wrap) = ($trees.given(index), |node| TreeNode::<N::Node>(Place::Given(index, node)));
                let $lift = std::convert::identity::<N::Error>;
                $body
            }
            Place::Plain(index, $node) => apart(|| {
                let ($tree, $wrap) =
                    (&$trees.plain[index as usize], |node| TreeNode::<N::Node>(Place::Plain(index, node)));
                let $lift = never::<N::Error>;
                $body
            }),
            Place::Fragment(index, $node) => apart(|| {
                let $tree = &$trees.fragments[index as usize];
                let ($wrap, $lift) = (|node| TreeNode::<N::Node>(Place::Fragment(index, node)), never::<N::Error>);
                $body
            }),
        }
    };
}

/// Keeps the code for the other trees out of the source's inner loops.
#[inline(never)]
fn apart<R>(run: impl FnOnce() -> R) -> R {
    run()
}

impl<N: Navigator> Trees<'_, N> {
    #[inline]
    fn unstripped_value(&self, node: TreeNode<N::Node>) -> Result<Cow<'_, str>, N::Error> {
        within!(self, node, |tree, _, lift| tree.string_value(node).map_err(lift))
    }
}

macro_rules! moves {
    ($($method:ident then $onward:ident),*) => {$(
        #[inline]
        fn $method(&self, node: Self::Node, test: &NodeTest) -> Result<Option<Self::Node>, N::Error> {
            let rules = self.space_at(node, test);
            let mut found = within!(self, node, |tree, wrap, lift| Ok(tree.$method(node, test).map_err(lift)?.map(wrap)))?;
            while let (Some(rules), Some(hidden)) = (rules, found)
                && self.hides(rules, hidden)?
            {
                found = apart(|| within!(self, hidden, |tree, wrap, lift| Ok(tree.$onward(hidden, test).map_err(lift)?.map(wrap))))?;
            }
            Ok(found)
        }
    )*};
}

macro_rules! searches {
    ($($method:ident),*) => {$(
        fn $method<B>(
            &self,
            node: Self::Node,
            test: &NodeTest,
            visit: &mut impl FnMut(Self::Node) -> ControlFlow<B>,
        ) -> Result<ControlFlow<B>, N::Error> {
            let rules = self.space_at(node, test);
            let mut visit_shown = |found| match rules.map_or(Ok(false), |rules| self.hides(rules, found)) {
                Ok(true) => ControlFlow::Continue(()),
                Ok(false) => visit(found).map_break(Ok),
                Err(error) => ControlFlow::Break(Err(error)),
            };
            let flow = within!(self, node, |tree, wrap, lift| {
                tree.$method(node, test, &mut |found| visit_shown(wrap(found))).map_err(lift)
            })?;
            flow.break_value().map_or(Ok(ControlFlow::Continue(())), |result| result.map(ControlFlow::Break))
        }
    )*};
}

impl<N: Navigator> Navigator for Trees<'_, N> {
    type Node = TreeNode<N::Node>;
    type Error = N::Error;

    moves!(first_child then next_sibling, next_sibling then next_sibling, previous_sibling then previous_sibling);
    searches!(search, search_following, search_preceding);

    fn root_of(&self, node: Self::Node) -> Self::Node {
        within!(self, node, |tree, wrap, _| wrap(tree.root_of(node)))
    }

    #[inline]
    fn kind(&self, node: Self::Node) -> NodeKind {
        within!(self, node, |tree, _, _| tree.kind(node))
    }

    #[inline]
    fn name(&self, node: Self::Node) -> Option<&Name> {
        within!(self, node, |tree, _, _| tree.name(node))
    }

    #[inline]
    fn string_value(&self, node: Self::Node) -> Result<Cow<'_, str>, N::Error> {
        if self.space_at(node, &NodeTest::ANY).is_some() {
            self.stripped_value(node)
        } else {
            self.unstripped_value(node)
        }
    }

    #[inline]
    fn parent(&self, node: Self::Node) -> Option<Self::Node> {
        within!(self, node, |tree, wrap, _| tree.parent(node).map(wrap))
    }

    #[inline]
    fn first_attribute(&self, node: Self::Node, test: &NodeTest) -> Option<Self::Node> {
        within!(self, node, |tree, wrap, _| tree.first_attribute(node, test).map(wrap))
    }

    #[inline]
    fn next_attribute(&self, attribute: Self::Node, test: &NodeTest) -> Option<Self::Node> {
        within!(self, attribute, |tree, wrap, _| tree.next_attribute(attribute, test).map(wrap))
    }

    fn namespaces(&self, node: Self::Node) -> Vec<Self::Node> {
        within!(self, node, |tree, wrap, _| tree.namespaces(node).into_iter().map(wrap).collect())
    }

    #[inline]
    fn document_order(&self, first: Self::Node, second: Self::Node) -> Ordering {
        match (first.0, second.0) {
            (Place::Given(tree, first), Place::Given(other, second)) if tree == other => {
                self.given(tree).document_order(first, second)
            }
            (Place::Plain(tree, first), Place::Plain(other, second)) if tree == other => {
                self.plain[tree as usize].document_order(first, second)
            }
            (Place::Fragment(tree, first), Place::Fragment(other, second)) if tree == other => first.cmp(&second),
            _ => first.tree().cmp(&second.tree()),
        }
    }

    fn search_below_attributes(
        &self,
        root: Self::Node,
        test: &NodeTest,
        visit: &mut dyn FnMut(Self::Node),
    ) -> Result<(), N::Error> {
        within!(self, root, |tree, wrap, lift| {
            tree.search_below_attributes(root, test, &mut |found| visit(wrap(found))).map_err(lift)
        })
    }

    fn visit_namespaces(
        &self,
        node: Self::Node,
        inherited: bool,
        visit: &mut dyn FnMut(&Symbol, &Symbol),
    ) -> Result<(), N::Error> {
        within!(self, node, |tree, _, lift| tree.visit_namespaces(node, inherited, visit).map_err(lift))
    }

    fn is_aside(&self, node: Self::Node) -> bool {
        within!(self, node, |tree, _, _| tree.is_aside(node))
    }

    fn element_by_id(&self, node: Self::Node, id: &str) -> Option<Self::Node> {
        within!(self, node, |tree, wrap, _| tree.element_by_id(node, id).map(wrap))
    }

    fn base(&self, node: Self::Node) -> Option<Location> {
        within!(self, node, |tree, _, _| tree.base(node))
    }

    fn unparsed_entity_uri(&self, node: Self::Node, name: &str) -> Option<String> {
        within!(self, node, |tree, _, _| tree.unparsed_entity_uri(node, name))
    }
}
