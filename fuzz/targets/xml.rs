//! Any bytes are refused or read, and what is read is written so that it reads back equal.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sixml_xml::{Document, Limit, NodeId, NodeKind, Policy};

fn outline(tree: &Document) -> Vec<String> {
    let describe = |node: NodeId| {
        let name = tree.name(node).map(|name| (name.namespace().to_owned(), name.to_string()));
        format!("{:?} {name:?} {:?} {}", tree.kind(node), tree.value(node), tree.children(node).count())
    };
    let with_attributes = |node| {
        let attributes = (tree.kind(node) == NodeKind::Element).then(|| tree.attributes(node));
        std::iter::once(node).chain(attributes.into_iter().flatten())
    };
    tree.descendants(tree.root()).flat_map(with_attributes).map(describe).collect()
}

fuzz_target!(|bytes: &[u8]| {
    let policy = Policy::closed().with_limit(Limit::EntityBytes, 20_000);
    let Ok(tree) = Document::from_bytes(bytes.to_vec(), None, &policy) else { return };
    let written = tree.to_bytes();
    // Expanded entities may leave more elements for attribute defaults to add to.
    let again = Document::from_bytes(written.clone(), None, &Policy::closed()).expect("what was written is XML");
    assert_eq!(outline(&tree), outline(&again));
    assert_eq!(written, again.to_bytes());
    assert_eq!(outline(&tree), outline(&Document::parse(&tree.to_string()).expect("what was printed is XML")));
});
