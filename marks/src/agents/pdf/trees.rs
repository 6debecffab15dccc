//! Name trees and number trees (ISO 32000-2, 7.9.6 and 7.9.7).

use hayro_syntax::object::{Array, Dict, Object};
use rustc_hash::FxHashSet;

/// Calls `visit` with each key and value. `leaves` is `Names` or `Nums`. A node is entered once,
/// however often it is referred to.
pub(super) fn for_each_entry<'a>(root: Option<Dict<'a>>, leaves: &str, mut visit: impl FnMut(Object<'a>, Object<'a>)) {
    let mut seen = FxHashSet::default();
    let mut waiting: Vec<Dict<'a>> = root.into_iter().collect();
    while let Some(node) = waiting.pop() {
        let mut unseen = |key: &str| node.get::<Array<'a>>(key).filter(|array| seen.insert(array.data().as_ptr()));
        if let Some(kids) = unseen("Kids") {
            waiting.extend(kids.iter::<Dict<'a>>());
        }
        if let Some(entries) = unseen(leaves) {
            let mut entries = entries.iter::<Object<'a>>();
            while let (Some(key), Some(value)) = (entries.next(), entries.next()) {
                visit(key, value);
            }
        }
    }
}
