//! `xsl:strip-space` as a filter over any navigator (XSLT 1.0, section 3.4).

use std::borrow::Cow;
use std::iter::successors;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use sixml_xml::chars::is_blank;
use sixml_xml::{Name, Symbol, XML_NAMESPACE};
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use super::{TreeNode, Trees};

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
}

/// Beyond this many ancestors, what `xml:space` says is remembered, so that a deep tree takes linear time.
const NEAR: usize = 16;

impl<N: Navigator> Trees<'_, N> {
    /// Whether `node` is text that `rules` strip.
    pub(super) fn hides(&self, rules: &SpaceRules, node: TreeNode<N::Node>) -> Result<bool, N::Error> {
        let Some(parent) = (self.kind(node) == NodeKind::Text).then(|| self.parent(node)).flatten() else {
            return Ok(false);
        };
        Ok(self.name(parent).is_some_and(|name| rules.strips_in(name))
            && is_blank(&self.unstripped_value(node)?)
            && !self.preserves_space(parent)?)
    }

    fn preserves_space(&self, element: TreeNode<N::Node>) -> Result<bool, N::Error> {
        let (mut far, mut preserves) = (Vec::new(), false);
        for (distance, ancestor) in successors(Some(element), |&inner| self.parent(inner)).enumerate() {
            if let Some(attribute) = self.first_attribute(ancestor, &XML_SPACE) {
                preserves = self.unstripped_value(attribute)? == "preserve";
                break;
            } else if distance >= NEAR {
                if let Some(&known) = self.preserving.borrow().get(&ancestor) {
                    preserves = known;
                    break;
                }
                far.push(ancestor);
            }
        }
        self.preserving.borrow_mut().extend(far.into_iter().map(|ancestor| (ancestor, preserves)));
        Ok(preserves)
    }

    /// The string value of `top` without the text that is stripped.
    pub(super) fn stripped_value(&self, top: TreeNode<N::Node>) -> Result<Cow<'_, str>, N::Error> {
        let holds_content =
            |node| matches!(self.kind(node), NodeKind::Root | NodeKind::Element) && !self.is_aside(node);
        if !holds_content(top) {
            return self.unstripped_value(top);
        }
        let mut whole = Cow::Borrowed("");
        let mut node = top;
        loop {
            if self.kind(node) == NodeKind::Text {
                whole += self.unstripped_value(node)?;
            }
            let mut next = if holds_content(node) { self.first_child(node, &NodeTest::ANY)? } else { None };
            while next.is_none() && node != top {
                next = self.next_sibling(node, &NodeTest::ANY)?;
                node = self.parent(node).unwrap_or(top);
            }
            match next {
                Some(next) => node = next,
                None => return Ok(whole),
            }
        }
    }
}
