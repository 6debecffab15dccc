//! What holds for every document and query. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` widen the search.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::ControlFlow::{self, Break, Continue};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sixml_dom::{Document, Error, Scope};
use sixml_navigator::{View, ViewNode};
use sixml_schema::SIXML_NAMESPACE;
use sixml_xpath::{Navigator, NodeKind, NodeTest, Plain, Value};

use crate::documents::{Element, document};
use crate::model;
use crate::queries::query;
use crate::sources::{SCOPES, Sources, compile};
use crate::under_xpath_eval::{avoiding_its_fault, evaluate};

fn config() -> ProptestConfig {
    let given = ProptestConfig::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { 48 };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(6) } else { given.rng_seed };
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..given }
}

fn load(plan: &Element) -> Document {
    Document::parse(&plan.write(), &Sources::default().options()).unwrap()
}

fn node_tests() -> Vec<NodeTest> {
    use NodeKind::{Attribute, Comment, Element, ProcessingInstruction, Text};
    let named = |kind, namespace: &str, local: &str| NodeTest::named(kind, namespace.into(), local.into());
    let mut tests = vec![NodeTest::ANY, named(ProcessingInstruction, "", "p"), named(Attribute, "", "k")];
    tests.extend([Element, Attribute, Text, Comment, ProcessingInstruction].map(NodeTest::of_kind));
    tests.extend(["", "urn:m", "urn:d", SIXML_NAMESPACE].map(|uri| NodeTest::in_namespace(Element, uri.into())));
    tests.extend(["a", "Cite", "Placement", "Page", "Row", "State"].map(|local| named(Element, "", local)));
    tests.extend(["AMark", "TMark", "Descriptor", "Context"].map(|local| named(Element, SIXML_NAMESPACE, local)));
    tests.push(NodeTest::in_namespace(Attribute, SIXML_NAMESPACE.into()));
    tests
}

/// A node of the model with the view's node for it. The list is in document order.
struct Entry<'m> {
    model: &'m model::Node,
    node: ViewNode,
    parent: Option<usize>,
    /// The index after the last node below this one.
    end: usize,
    /// The attribute that it is or lies below.
    attribute: Option<usize>,
}

struct Comparison<'m> {
    view: View<&'m Document>,
    entries: Vec<Entry<'m>>,
}

type Visit<'v> = &'v mut dyn FnMut(ViewNode) -> ControlFlow<()>;

impl<'m> Comparison<'m> {
    /// Walks both trees down together.
    fn pair(&mut self, model: &'m model::Node, node: ViewNode, parent: Option<usize>) {
        let (view, index) = (&self.view, self.entries.len());
        let name = view.name(node).map(|name| (name.namespace().as_str(), name.to_string())).unwrap_or_default();
        assert_eq!(
            (view.kind(node), name, &*view.string_value(node).unwrap()),
            (model.kind, (&*model.namespace, model.name.clone()), &*model.value)
        );
        assert_eq!(view.parent(node), parent.map(|parent| self.entries[parent].node));
        let any = &NodeTest::ANY;
        let inner: Vec<_> = successors(view.first_attribute(node, any), |&last| view.next_attribute(last, any))
            .chain(successors(view.first_child(node, any).unwrap(), |&last| view.next_sibling(last, any).unwrap()))
            .collect();
        assert_eq!(inner.len(), model.attributes.len() + model.children.len(), "{} {:?}", model.name, model.value);
        let own = (model.kind == NodeKind::Attribute).then_some(index);
        let attribute = own.or(parent.and_then(|parent| self.entries[parent].attribute));
        self.entries.push(Entry { model, node, parent, end: 0, attribute });
        for (model, node) in model.attributes.iter().chain(&model.children).zip(inner) {
            self.pair(model, node, Some(index));
        }
        self.entries[index].end = self.entries.len();
    }

    fn passing(&self, indices: impl Iterator<Item = usize>, test: &NodeTest) -> Vec<ViewNode> {
        let passes = |entry: &&Entry| {
            test.kind().is_none_or(|kind| kind == entry.model.kind)
                && test.namespace().is_none_or(|namespace| namespace.as_str() == entry.model.namespace)
                && test.local().is_none_or(|local| entry.model.name.rsplit(':').next() == Some(local.as_str()))
        };
        indices.map(|index| &self.entries[index]).filter(passes).map(|entry| entry.node).collect()
    }

    /// Whether the axes of `from` can reach `to`: they enter no attribute but those that they start below.
    fn reaches(&self, from: usize, to: usize) -> bool {
        let holds_from = |attribute: usize| attribute != to && (attribute..self.entries[attribute].end).contains(&from);
        self.entries[to].attribute.is_none_or(holds_from)
    }

    fn check_steps(&self, index: usize, test: &NodeTest) {
        let (view, entry) = (&self.view, &self.entries[index]);
        let is_child = |at: usize| self.entries[at].model.kind != NodeKind::Attribute;
        let is_child_of = |parent, at: usize| self.entries[at].parent == parent && is_child(at);
        let first = |indices: &mut dyn Iterator<Item = usize>| self.passing(indices, test).first().copied();
        let child = first(&mut (index..entry.end).filter(|&at| is_child_of(Some(index), at)));
        assert_eq!(view.first_child(entry.node, test).unwrap(), child, "child of {index}, {test:?}");
        let is_sibling = |&at: &usize| is_child(index) && is_child_of(entry.parent, at);
        let (start, end) = entry.parent.map_or((0, 0), |parent| (parent, self.entries[parent].end));
        let next = first(&mut (entry.end..end).filter(is_sibling));
        assert_eq!(view.next_sibling(entry.node, test).unwrap(), next, "sibling after {index}, {test:?}");
        let previous = first(&mut (start..index).rev().filter(is_sibling));
        assert_eq!(view.previous_sibling(entry.node, test).unwrap(), previous, "sibling before {index}, {test:?}");
    }

    fn check_searches(&self, index: usize, test: &NodeTest) {
        let (view, entry) = (&self.view, &self.entries[index]);
        let check = |axis, expected: Vec<ViewNode>, search: &dyn Fn(Visit) -> Result<ControlFlow<()>, Error>| {
            for limit in [usize::MAX, 2] {
                let mut found = Vec::new();
                let flow = search(&mut |node| {
                    found.push(node);
                    if found.len() == limit { Break(()) } else { Continue(()) }
                });
                assert_eq!(found, expected[..limit.min(expected.len())], "{axis} of {index}, {test:?}");
                assert_eq!(flow.unwrap().is_break(), limit <= expected.len());
            }
        };
        let wants_attributes = test.kind() == Some(NodeKind::Attribute);
        let below = (index + 1..entry.end).filter(|&at| match self.entries[at].parent {
            Some(owner) if wants_attributes => self.reaches(index, owner),
            _ => self.reaches(index, at),
        });
        check("descendants", self.passing(below, test), &|mut visit| view.search(entry.node, test, &mut visit));
        if !wants_attributes {
            let after = (entry.end..self.entries.len()).filter(|&at| self.reaches(index, at));
            check("following", self.passing(after, test), &|mut visit| {
                view.search_following(entry.node, test, &mut visit)
            });
            let before = (0..index).rev().filter(|&at| self.entries[at].end <= index && self.reaches(index, at));
            check("preceding", self.passing(before, test), &|mut visit| {
                view.search_preceding(entry.node, test, &mut visit)
            });
        }
    }

    fn check_order(&self) {
        let with_namespaces = |entry: &Entry| [vec![entry.node], self.view.namespaces(entry.node)].concat();
        let nodes: Vec<_> = self.entries.iter().flat_map(with_namespaces).collect();
        for (first, second) in
            [0, 1, 7, 40].into_iter().flat_map(|gap| (gap..nodes.len()).map(move |at| (at - gap, at)))
        {
            assert_eq!(self.view.document_order(nodes[first], nodes[second]), first.cmp(&second));
            assert_eq!(self.view.document_order(nodes[second], nodes[first]), second.cmp(&first));
        }
    }

    fn check_below_attributes(&self, test: &NodeTest) {
        let is_below = |&at: &usize| {
            let Entry { model, parent, attribute, .. } = self.entries[at];
            match model.kind {
                NodeKind::Attribute if test.kind() != Some(NodeKind::Attribute) => false,
                NodeKind::Attribute => parent.is_some_and(|owner| self.entries[owner].attribute.is_some()),
                _ => attribute.is_some(),
            }
        };
        let mut found = Vec::new();
        self.view.search_below_attributes(self.view.root(), test, &mut |node| found.push(node)).unwrap();
        assert_eq!(found, self.passing((0..self.entries.len()).filter(is_below), test), "{test:?}");
    }
}

/// A result in terms that two trees can share.
fn describe<N: Navigator>(navigator: &N, value: Value<N::Node>) -> Vec<String> {
    let Value::Nodes(nodes) = value else { return vec![value.string(navigator).unwrap()] };
    assert!(nodes.is_sorted_by(|&first, &second| navigator.document_order(first, second) == Ordering::Less));
    let step = |node| {
        let place = successors(Some(node), |&last| navigator.previous_sibling(last, &NodeTest::ANY).unwrap()).count();
        let name = navigator.name(node).map(|name| format!("{{{}}}{name}", name.namespace().as_str()));
        format!("{:?} {} {place}; ", navigator.kind(node), name.unwrap_or_default())
    };
    let path = |node| successors(Some(node), |&inner| navigator.parent(inner)).map(step).collect::<String>();
    let mut all: Vec<_> = nodes.into_iter().map(|node| path(node) + &navigator.string_value(node).unwrap()).collect();
    all.sort();
    all
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_view_is_the_tree_that_the_rules_describe(plan in document(), offset in 0..100_usize) {
        let (document, tests) = (load(&plan), node_tests());
        for scope in SCOPES {
            let root = model::root(&plan, scope);
            let mut comparison = Comparison { view: View::new(&document, scope), entries: Vec::new() };
            comparison.pair(&root, comparison.view.root(), None);
            comparison.check_order();
            for test in &tests {
                comparison.check_searches(0, test);
                comparison.check_below_attributes(test);
            }
            for index in 0..comparison.entries.len() {
                tests.iter().for_each(|test| comparison.check_steps(index, test));
                comparison.check_searches(index, &NodeTest::ANY);
                comparison.check_searches(index, &tests[(index + offset) % tests.len()]);
            }
        }
    }

    #[test]
    fn xpath_eval_agrees_in_every_scope(plan in document(), queries in vec(query(), 1..24)) {
        let theirs = load(&plan);
        for query in &queries {
            let query = &avoiding_its_fault(query);
            // Nothing has been read of this copy, so a search that skips too much would show.
            let (ours, expression) = (load(&plan), compile(query));
            for scope in SCOPES {
                let view = View::new(&ours, scope);
                let value = expression.evaluate(&view, view.root()).unwrap();
                prop_assert_eq!(value, evaluate(&theirs, scope, query).unwrap(), "{} at {}", query, scope);
            }
        }
    }

    #[test]
    fn a_query_at_scope_si_equals_that_on_the_expanded_file(plan in document(), queries in vec(query(), 1..48)) {
        let document = load(&plan);
        let view = View::new(&document, Scope::Si);
        let expanded = Plain::new(sixml_xml::Document::parse(&load(&plan).expand(Scope::Si).unwrap()).unwrap());
        for query in queries.iter().map(String::as_str).chain(["/ | //node() | //@* | //namespace::*"]) {
            let expression = compile(query);
            prop_assert_eq!(
                describe(&view, expression.evaluate(&view, view.root()).unwrap()),
                describe(&expanded, expression.evaluate(&expanded, expanded.root()).unwrap()),
                "{}", query
            );
        }
    }
}
