//! The template rules of a mode, indexed by the kind and name of node that they can match.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sixml_xml::{Name, Symbol};
use sixml_xpath::NodeKind;

use crate::pattern::{Alternative, Pattern};

const KINDS: [NodeKind; 7] = [
    NodeKind::Root,
    NodeKind::Element,
    NodeKind::Attribute,
    NodeKind::Namespace,
    NodeKind::Text,
    NodeKind::Comment,
    NodeKind::ProcessingInstruction,
];

/// One alternative of a template's pattern.
#[derive(Debug)]
pub(crate) struct Rule {
    pub pattern: Arc<Pattern>,
    pub alternative: usize,
    pub template: usize,
    pub precedence: u32,
    pub priority: f64,
}

impl Rule {
    pub(crate) fn alternative(&self) -> &Alternative {
        &self.pattern.alternatives[self.alternative]
    }
}

#[derive(Debug, Default)]
struct Candidates {
    by_name: FxHashMap<Symbol, Vec<u32>>,
    any_name: Vec<u32>,
}

#[derive(Debug)]
pub(crate) struct Mode {
    /// The rule that wins a conflict comes first.
    rules: Vec<Rule>,
    by_kind: [Candidates; 7],
}

impl Mode {
    /// Takes the rules in the order of declaration.
    pub(crate) fn new(mut rules: Vec<Rule>) -> Self {
        rules.sort_by(|a, b| a.precedence.cmp(&b.precedence).then(a.priority.total_cmp(&b.priority)));
        rules.reverse();
        let mut by_kind: [Candidates; 7] = Default::default();
        for (index, rule) in (0..).zip(&rules) {
            for kind in KINDS.into_iter().filter(|&kind| rule.alternative().admits_kind(kind)) {
                let Candidates { by_name, any_name } = &mut by_kind[kind as usize];
                match rule.alternative().test().local() {
                    Some(local) => by_name.entry(local.clone()).or_insert_with(|| any_name.clone()).push(index),
                    None => by_name.values_mut().chain([any_name]).for_each(|list| list.push(index)),
                }
            }
        }
        Mode { rules, by_kind }
    }

    /// The rules that may match such a node, best first.
    pub(crate) fn candidates(&self, kind: NodeKind, name: Option<&Name>) -> impl Iterator<Item = &Rule> {
        let Candidates { by_name, any_name } = &self.by_kind[kind as usize];
        name.and_then(|name| by_name.get(name.local()))
            .unwrap_or(any_name)
            .iter()
            .map(|&index| &self.rules[index as usize])
    }
}
