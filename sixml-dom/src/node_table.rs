//! A map from nodes to their first association.
//!
//! In a document full of marks most nodes are parts of descriptors, so an array by node would be nine
//! tenths empty. This one keeps a bit for each node and a slot for each marked one, in the order of ids.

use sixml_xml::NodeId;

use crate::AssociationId;

#[derive(Default)]
pub(crate) struct NodeTable {
    blocks: Vec<Block>,
    /// Each block's slots lie together, with room up to the next power of two.
    slots: Vec<Option<AssociationId>>,
}

/// 64 ids in a row.
#[derive(Clone, Copy, Default)]
struct Block {
    has_slot: u64,
    start: usize,
}

impl Block {
    #[inline]
    fn slot(self, bit: u64) -> usize {
        self.start + (self.has_slot & (bit - 1)).count_ones() as usize
    }
}

#[inline]
fn place(node: NodeId) -> (usize, u64) {
    (node.index() / 64, 1 << (node.index() % 64))
}

impl NodeTable {
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<AssociationId> {
        let (block, bit) = place(node);
        self.blocks.get(block).filter(|block| block.has_slot & bit != 0).and_then(|block| self.slots[block.slot(bit)])
    }

    pub fn set(&mut self, node: NodeId, first: Option<AssociationId>) {
        let (block, bit) = place(node);
        self.blocks.resize(self.blocks.len().max(block + 1), Block::default());
        let block = &mut self.blocks[block];
        if block.has_slot & bit == 0 {
            let count = block.has_slot.count_ones() as usize;
            if count == 0 || count.is_power_of_two() {
                let old = block.start..block.start + count;
                if count == 0 || old.end < self.slots.len() {
                    block.start = self.slots.len();
                    self.slots.extend_from_within(old);
                }
                self.slots.resize(block.start + (count + 1).next_power_of_two(), None);
            }
            self.slots[block.slot(bit)..=block.start + count].rotate_right(1);
            block.has_slot |= bit;
        }
        self.slots[block.slot(bit)] = first;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn it_behaves_as_a_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut table, mut map) = (NodeTable::default(), HashMap::new());
        for count in 0..2000 {
            let node = NodeId::from_index(rng.usize(1..400)).unwrap();
            let value = rng.bool().then(|| AssociationId::from_index(count));
            table.set(node, value);
            map.insert(node, value);
            let asked = NodeId::from_index(rng.usize(1..500)).unwrap();
            assert_eq!(table.get(asked), map.get(&asked).copied().flatten());
        }
    }
}
