//! The rules that relate associations to each other: `markID`s, and pairings made twice.

use foldhash::{HashMap, HashSet};
use sixml_xml::chars::is_ncname;
use sixml_xml::{Document, NodeId};

use super::{Scan, Scanner, Written};
use crate::Problem;
use crate::identity::{are_equal, fingerprint};

/// Whether `id` can be a `markID`.
pub fn is_mark_id(id: &str) -> bool {
    !id.is_empty() && is_ncname(&format!("_{id}"))
}

impl Scanner<'_> {
    pub(super) fn define(&mut self, attribute: NodeId, descriptor: NodeId) {
        let (tree, id) = (self.tree, self.tree.value(attribute).trim());
        let first = *self.found.mark_ids.entry(id.into()).or_insert(descriptor);
        if !is_mark_id(id) {
            self.report(attribute, format!("a markID is one word of letters, digits, `.`, `-` and `_`, not `{id}`"));
        } else if first != descriptor && !are_equal((tree, first), (tree, descriptor)) {
            let line = tree.position(first).map(|position| format!(" at line {}", position.line())).unwrap_or_default();
            self.report(attribute, format!("the markID `{id}` is already defined as another mark{line}"));
        }
    }

    pub(super) fn resolve_references(&mut self) {
        let mut resolved = HashMap::default();
        for (element, attribute) in std::mem::take(&mut self.references) {
            let id = self.tree.value(attribute).trim();
            match self.found.mark_ids.get(id) {
                Some(&descriptor) => drop(resolved.insert(element, descriptor)),
                None => self.report(attribute, format!("no association defines the markID `{id}` with a descriptor")),
            }
        }
        for written in self.found.associations.iter_mut().filter(|written| written.descriptor.is_none()) {
            written.descriptor = resolved.get(&written.element).copied();
        }
    }
}

/// One name pairs a node with one mark only once. Loading lets a repeat pass, as it reads
/// plainly enough and can come of two marks being re-anchored onto one place.
pub(crate) fn check_repeats(tree: &Document, found: &mut Scan) {
    let subject = |written: &Written| written.target.or(written.plural).unwrap_or(written.element);
    let mut counts = vec![0_u8; tree.id_limit()];
    for written in &found.associations {
        let count = &mut counts[subject(written).index()];
        *count = count.saturating_add(1);
    }
    let mut seen: HashMap<_, Vec<NodeId>> = HashMap::default();
    let mut repeats = HashSet::default();
    for written in found.associations.iter().filter(|written| counts[subject(written).index()] > 1) {
        let (Some(descriptor), Some(name)) = (written.descriptor, tree.name(written.element)) else { continue };
        let earlier =
            seen.entry((subject(written), name.namespace(), name.local(), fingerprint(tree, descriptor))).or_default();
        if earlier.iter().any(|&other| are_equal((tree, other), (tree, descriptor))) {
            repeats.insert(written.element);
        } else {
            earlier.push(descriptor);
        }
    }
    for (element, name) in repeats.into_iter().filter_map(|element| Some((element, tree.name(element)?))) {
        found.problems.push(Problem::at(
            tree,
            element,
            format!("an earlier <{name}> pairs this node with the same mark; remove one"),
        ));
    }
}
