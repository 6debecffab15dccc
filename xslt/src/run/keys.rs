//! `key()` (XSLT 1.0, section 12.2). A tree is indexed for a key when that key is first used in it.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sixml_xpath::Navigator;
use sixml_xpath::internal::{Datum, Focus, Host, Nodes, Text, Type, halted};

use super::{Machine, Node, Value};
use crate::error::{Error, Result};
use crate::program::Key;

type KeyIndex<'a, N> = FxHashMap<Cow<'a, str>, Nodes<Node<N>>>;
/// For each key and root, the index; `None` while it is being built.
pub(super) type KeyIndexes<'a, N> = FxHashMap<(usize, Node<N>), Option<KeyIndex<'a, N>>>;

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn key(&self, id: usize, wanted: Value<'a, N>, context: Node<N>) -> Result<Nodes<Node<N>>> {
        let root = self.trees.root_of(context);
        let Datum::Nodes(nodes) = wanted else { return self.look_up(id, root, &wanted.into_text(self.trees)?) };
        let look_up = |node| self.look_up(id, root, &self.xpath().string_value(node)?);
        if let [only] = nodes[..] {
            return look_up(only);
        }
        let mut values = rustc_hash::FxHashSet::default();
        let mut found = Vec::new();
        for &node in nodes.iter() {
            let value = self.trees.string_value(node).map_err(Error::of_navigator)?;
            if !values.contains(&value) {
                found.extend_from_slice(&self.look_up(id, root, &value)?);
                values.insert(value);
            }
        }
        Ok(Nodes::unsorted(found, self.trees))
    }

    fn look_up(&self, id: usize, root: Node<N>, value: &str) -> Result<Nodes<Node<N>>> {
        let find = |index: &KeyIndex<'a, N>| index.get(value).cloned().unwrap_or(Nodes::Empty);
        match self.keys.borrow().get(&(id, root)) {
            Some(Some(index)) => return Ok(find(index)),
            Some(None) => return Err(Error::invalid("this key is used in its own definition")),
            None => {}
        }
        self.keys.borrow_mut().insert((id, root), None);
        let index = self.in_frame(0, || self.index(&self.program.keys[id], root))?;
        let found = find(&index);
        self.keys.borrow_mut().insert((id, root), Some(index));
        Ok(found)
    }

    fn index(&self, definitions: &'a [Key], root: Node<N>) -> Result<KeyIndex<'a, N>> {
        let mut entries = Vec::new();
        let mut searches = 0;
        for key in definitions {
            for alternative in &key.pattern.alternatives {
                self.each_match(&key.pattern, alternative, root, &mut |node| {
                    self.push_entries(key, node, &mut entries)
                })?;
                let mut below = Vec::new();
                if !alternative.steps().is_empty() {
                    self.trees
                        .search_below_attributes(root, alternative.test(), &mut |node| below.push(node))
                        .map_err(Error::of_navigator)?;
                }
                searches += 1 + usize::from(!below.is_empty());
                for node in below {
                    if self.matches_alternative(&key.pattern, alternative, node)? {
                        self.push_entries(key, node, &mut entries)?;
                    }
                }
            }
        }
        if searches > 1 {
            entries.sort_by(|first, second| self.trees.document_order(first.1, second.1));
        }
        let mut index = KeyIndex::<N>::with_capacity_and_hasher(entries.len(), Default::default());
        for (value, node) in entries {
            match index.entry(value).or_insert(Nodes::Empty) {
                nodes if nodes.last() == Some(&node) => {}
                Nodes::Many(list, _) => Rc::make_mut(list).push(node),
                nodes => *nodes = nodes.first().map_or(Nodes::One(node), |&first| Nodes::sorted(vec![first, node])),
            }
        }
        Ok(index)
    }

    fn push_entries(&self, key: &'a Key, node: Node<N>, entries: &mut Vec<(Cow<'a, str>, Node<N>)>) -> Result<()> {
        let focus = &Focus::on(node);
        let mut push = |text| {
            entries.push((if let Text::Borrowed(text) = text { text.into() } else { text.into_string().into() }, node))
        };
        self.evaluate(&key.value, focus, |expr| {
            let xpath = self.xpath();
            if expr.returns == Type::Nodes {
                return halted(
                    xpath.each_in_order(expr, focus, &mut |part| Ok(xpath.string_value(part).map(&mut push)?)),
                )
                .map(drop);
            }
            match xpath.value(expr, focus)? {
                Datum::Nodes(parts) => parts.iter().try_for_each(|&part| xpath.string_value(part).map(&mut push)),
                other => other.into_text(self.trees).map(push),
            }
        })
    }
}
