//! `xsl:strip-space` as a filter over any navigator (XSLT 1.0, section 3.4).

use std::borrow::Cow;
use std::iter::successors;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use sixml_xml::chars::is_blank;
use sixml_xml::{Name, Symbol, XML_NAMESPACE};
use sixml_xpath::{Navigator, NodeKind, NodeTest};

static XML_SPACE: LazyLock<NodeTest> =
    LazyLock::new(|| NodeTest::named(NodeKind::Attribute, XML_NAMESPACE.into(), "space".into()));

#[derive(Debug)]
struct Rule {
    test: NodeTest,
    precedence: u32,
    strips: bool,
}

/// Each list is in the order of declaration.
#[derive(Debug, Default)]
pub(crate) struct SpaceRules {
    named: FxHashMap<Symbol, Vec<Rule>>,
    wild: Vec<Rule>,
}

impl SpaceRules {
    pub(crate) fn add(&mut self, test: NodeTest, precedence: u32, strips: bool) {
        let list = match test.local() {
            Some(local) => self.named.entry(local.clone()).or_default(),
            None => &mut self.wild,
        };
        list.push(Rule { test, precedence, strips });
    }

    pub(crate) fn strips_any(&self) -> bool {
        self.named.values().flatten().chain(&self.wild).any(|rule| rule.strips)
    }

    fn strips_in(&self, element: &Name) -> bool {
        let rules = self.named.get(element.local()).into_iter().flatten().chain(&self.wild);
        rules
            .filter(|rule| rule.test.admits_name(element))
            .max_by_key(|rule| (rule.precedence, rule.test.local().is_some(), rule.test.namespace().is_some()))
            .is_some_and(|rule| rule.strips)
    }

    /// Whether `node` is text that is stripped.
    pub(crate) fn hides<N: Navigator>(&self, tree: &N, node: N::Node) -> Result<bool, N::Error> {
        let is_candidate = tree.kind(node) == NodeKind::Text
            && tree.parent(node).and_then(|parent| tree.name(parent)).is_some_and(|name| self.strips_in(name));
        if !is_candidate || !is_blank(&tree.string_value(node)?) {
            return Ok(false);
        }
        let mut ancestors = successors(tree.parent(node), |&inner| tree.parent(inner));
        match ancestors.find_map(|element| tree.first_attribute(element, &XML_SPACE)) {
            Some(attribute) => Ok(tree.string_value(attribute)? != "preserve"),
            None => Ok(true),
        }
    }

    /// The string value of `top` without the text that is stripped.
    pub(crate) fn string_value<'t, N: Navigator>(&self, tree: &'t N, top: N::Node) -> Result<Cow<'t, str>, N::Error> {
        let holds_content =
            |node| matches!(tree.kind(node), NodeKind::Root | NodeKind::Element) && !tree.is_aside(node);
        if !holds_content(top) {
            return tree.string_value(top);
        }
        let mut whole = Cow::Borrowed("");
        let mut node = top;
        loop {
            if tree.kind(node) == NodeKind::Text && !self.hides(tree, node)? {
                whole += tree.string_value(node)?;
            }
            let mut next = if holds_content(node) { tree.first_child(node, &NodeTest::ANY)? } else { None };
            while next.is_none() && node != top {
                next = tree.next_sibling(node, &NodeTest::ANY)?;
                node = tree.parent(node).unwrap_or(top);
            }
            match next {
                Some(next) => node = next,
                None => return Ok(whole),
            }
        }
    }
}
