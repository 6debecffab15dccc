//! When two descriptors are one mark: the same type, base and parts, however they are laid out.

use std::hash::{BuildHasher, Hash, Hasher};

use std::sync::LazyLock;

use sixml_xml::chars::is_blank;
use sixml_xml::{Document, Name, NodeId, NodeKind, Symbol, XML_NAMESPACE};

use crate::XSI_NAMESPACE;

static XSI_TYPE: LazyLock<Name> = LazyLock::new(|| Name::new(XSI_NAMESPACE, "xsi", "type"));

/// The namespace and the local name of a descriptor's `xsi:type`, or why it has none.
pub fn type_of(tree: &Document, descriptor: NodeId) -> Result<(&str, &str), String> {
    let is_type = |&attribute: &NodeId| tree.name(attribute).is_some_and(|name| name.same_as(&XSI_TYPE));
    let written = tree.attributes(descriptor).find(is_type).map(|attribute| tree.value(attribute));
    let written = written.ok_or("the descriptor has no xsi:type, such as xsi:type=\"sixml:SPARCE\"")?.trim();
    let (prefix, local) = written.split_once(':').unwrap_or(("", written));
    let namespace = tree.lookup_namespace(descriptor, prefix).or(prefix.is_empty().then_some(""));
    Ok((namespace.ok_or_else(|| format!("the prefix of the descriptor type `{written}` is not declared"))?, local))
}

#[derive(PartialEq)]
enum Token<'t> {
    /// A part's local name, and whether it has parts and a later sibling, which together fix the shape.
    Part(&'t Symbol, bool, bool),
    Text(&'t str),
}

fn is_significant(tree: &Document, node: NodeId) -> bool {
    match tree.kind(node) {
        NodeKind::Element => true,
        NodeKind::Text | NodeKind::CData => !is_blank(tree.value(node)),
        _ => false,
    }
}

fn nodes(tree: &Document, descriptor: NodeId) -> impl Iterator<Item = NodeId> {
    tree.descendants(descriptor).filter(|&node| is_significant(tree, node))
}

fn token(tree: &Document, node: NodeId) -> Token<'_> {
    let any_from =
        |first| std::iter::successors(first, |&next| tree.next_sibling(next)).any(|next| is_significant(tree, next));
    match tree.name(node) {
        Some(name) => Token::Part(name.local(), any_from(tree.first_child(node)), any_from(tree.next_sibling(node))),
        None => Token::Text(tree.value(node)),
    }
}

/// The attributes that are compared as written. On the descriptor itself, type and base are not.
fn attributes(tree: &Document, node: NodeId, is_descriptor: bool) -> impl Iterator<Item = (&Symbol, &Symbol, &str)> {
    tree.attributes(node).filter_map(move |attribute| {
        let name = tree.name(attribute)?;
        let is_resolved = is_descriptor && (name.same_as(&XSI_TYPE) || name.is(XML_NAMESPACE, "base"));
        (!is_resolved).then(|| (name.namespace(), name.local(), tree.value(attribute)))
    })
}

/// Equal descriptors have equal fingerprints.
pub fn fingerprint(tree: &Document, descriptor: NodeId) -> u64 {
    let state = foldhash::fast::FixedState::default();
    let mut whole = state.build_hasher();
    for node in std::iter::once(descriptor).chain(tree.descendants(descriptor)) {
        if tree.kind(node) == NodeKind::Element {
            // Attributes are summed, as their order does not count.
            let sum = attributes(tree, node, node == descriptor)
                .map(|(_, local, value)| state.hash_one((local, value)))
                .fold(0, u64::wrapping_add);
            (tree.name(node).map(Name::local), sum).hash(&mut whole);
        } else if is_significant(tree, node) {
            whole.write(tree.value(node).as_bytes());
        }
    }
    tree.uses_base()
        .then(|| tree.base(descriptor))
        .flatten()
        .filter(|base| Some(base) != tree.location())
        .hash(&mut whole);
    whole.finish()
}

/// Whether two descriptors, each with its tree, describe the same mark.
pub fn are_equal((tree, first): (&Document, NodeId), (other_tree, second): (&Document, NodeId)) -> bool {
    let sorted = |tree, node, is_descriptor| {
        let mut all: Vec<_> = attributes(tree, node, is_descriptor).collect();
        all.sort_unstable();
        all
    };
    let parts =
        |tree, descriptor| nodes(tree, descriptor).map(move |node| (token(tree, node), sorted(tree, node, false)));
    type_of(tree, first) == type_of(other_tree, second)
        && tree.base(first) == other_tree.base(second)
        && sorted(tree, first, true) == sorted(other_tree, second, true)
        && parts(tree, first).eq(parts(other_tree, second))
}
