//! Blocks, which are lines drawn one under the other, and the order in which they are read.

use std::ops::Range;

use super::fragments::{Fragment, sort_by_keys};

/// How many pairs of blocks may be compared on one page. What is left after that is read as it was drawn.
const MOST_COMPARISONS: usize = 20_000_000;

struct Block {
    fragments: Range<usize>,
    left: f32,
    right: f32,
    /// The first and last baselines.
    first: f32,
    last: f32,
    /// Of its smallest line.
    size: f32,
    largest: f32,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Head,
    Body,
    /// Over the body or set into it, as a watermark or a pull quote is.
    Overlay,
    Foot,
}

/// Reads each block when its turn comes in drawing order, but only after those above it and to its left.
pub(super) fn in_reading_order(fragments: &mut [Fragment]) -> Vec<Fragment> {
    let mut blocks = find(fragments);
    if fill_blanks(fragments, &blocks) {
        blocks = find(fragments);
    }
    find_head_and_foot(&mut blocks);
    find_overlays(&mut blocks);
    blocks.sort_by_key(|block| block.place);
    let mut ordered = Vec::with_capacity(fragments.len());
    let mut waiting: Vec<&Block> = blocks.iter().collect();
    let (mut next, mut comparisons) = (0, 0);
    let mut put_off = Vec::new();
    while !waiting.is_empty() && comparisons < MOST_COMPARISONS {
        if waiting.get(next).is_none_or(|block| block.place != waiting[0].place) {
            next = 0;
        }
        put_off.clear();
        loop {
            put_off.push(next);
            comparisons += waiting.len() + put_off.len();
            let earlier = (0..waiting.len()).filter(|&other| waiting[other].precedes(waiting[next]));
            let highest = earlier.min_by(|&a, &b| waiting[a].first.total_cmp(&waiting[b].first));
            match highest {
                Some(highest) if !put_off.contains(&highest) => next = highest,
                Some(_) => {
                    // The blocks contradict each other, and the order of drawing decides.
                    next = put_off[0];
                    break;
                }
                None => break,
            }
        }
        let wanted = waiting[put_off[0]];
        let begins_column = wanted.last > wanted.first + wanted.size
            || waiting
                .get(put_off[0] + 1)
                .is_some_and(|below| below.first > wanted.last + wanted.size / 2.0 && wanted.precedes(below));
        let block = waiting.remove(next);
        ordered.extend_from_slice(&fragments[block.fragments.clone()]);
        // The column left of a column is read on to its end, and so is a text above. Else the wanted block is next.
        let reads_on = begins_column && block.right <= wanted.left
            || waiting.get(next).is_some_and(|following| following.last < wanted.first && following.precedes(wanted));
        if !reads_on {
            next = put_off[0] - usize::from(next < put_off[0]);
        }
    }
    ordered.extend(waiting.iter().flat_map(|block| &fragments[block.fragments.clone()]).cloned());
    ordered
}

fn find(fragments: &[Fragment]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for (index, fragment) in fragments.iter().enumerate() {
        match blocks.last_mut() {
            Some(block) if block.goes_on_with(&fragments[index - 1], fragment) => {
                block.fragments.end += 1;
                block.left = block.left.min(fragment.left);
                block.right = block.right.max(fragment.right);
                block.last = block.last.max(fragment.baseline);
                block.size = block.size.min(fragment.size);
                block.largest = block.largest.max(fragment.size);
            }
            _ => blocks.push(Block {
                fragments: index..index + 1,
                left: fragment.left,
                right: fragment.right,
                first: fragment.baseline,
                last: fragment.baseline,
                size: fragment.size,
                largest: fragment.size,
                place: Place::Body,
            }),
        }
    }
    blocks
}

/// Moves what was drawn later into a blank between two parts of a line, as a form's values are, to its place there.
fn fill_blanks(fragments: &mut [Fragment], blocks: &[Block]) -> bool {
    let mut keys: Vec<(usize, bool)> = (0..fragments.len()).map(|index| (index, false)).collect();
    let is_blank = |at: &usize| {
        fragments[*at].shares_line_with(&fragments[at + 1]) && fragments[*at].left < fragments[at + 1].left
    };
    let blanks: Vec<usize> =
        blocks.iter().flat_map(|block| block.fragments.start..block.fragments.end - 1).filter(is_blank).collect();
    if blanks.len() * fragments.len() > MOST_COMPARISONS {
        return false;
    }
    let mut any_moved = false;
    for block in blocks.iter().filter(|block| block.last - block.first < 0.5 * block.size) {
        let fits = |value: &Fragment, at: usize| {
            let (before, after) = (&fragments[at], &fragments[at + 1]);
            before.right <= value.left && value.right <= after.left && before.shares_line_with(value)
        };
        for index in block.fragments.clone() {
            if let Some(&at) =
                blanks.iter().take_while(|&&at| at < block.fragments.start).find(|&&at| fits(&fragments[index], at))
            {
                keys[index] = (keys[at].0, true);
                any_moved = true;
            }
        }
    }
    if any_moved {
        sort_by_keys(fragments, keys);
    }
    any_moved
}

/// Marks the lines that stand apart above or below everything else, which are often drawn out of turn.
fn find_head_and_foot(blocks: &mut [Block]) {
    let top = blocks.iter().map(|block| block.first).fold(f32::MAX, f32::min);
    let bottom = blocks.iter().map(|block| block.last).fold(f32::MIN, f32::max);
    let in_head = |block: &Block| block.last < top + 0.5 * block.size;
    let in_foot = |block: &Block| block.first > bottom - 0.5 * block.size;
    let head_is_apart = blocks.iter().all(|block| in_head(block) || block.first > top + 2.0 * block.size);
    let foot_is_apart = blocks.iter().all(|block| in_foot(block) || block.last < bottom - 2.0 * block.size);
    // What is drawn in the midst of the body is the start or the end of a column.
    let is_body = |block: &Block| !(head_is_apart && in_head(block) || foot_is_apart && in_foot(block));
    let (Some(first), Some(last)) = (blocks.iter().position(is_body), blocks.iter().rposition(is_body)) else { return };
    for (index, block) in blocks.iter_mut().enumerate() {
        let is_page_number = block.right - block.left < 3.0 * block.size;
        if !is_body(block) && (is_page_number || !(first..=last).contains(&index)) {
            block.place = if head_is_apart && in_head(block) { Place::Head } else { Place::Foot };
        }
    }
}

/// Marks large type that lies on other text. Lying across two columns, it would cut them as a heading does.
fn find_overlays(blocks: &mut [Block]) {
    if blocks.len() > MOST_COMPARISONS.isqrt() {
        return;
    }
    for index in 0..blocks.len() {
        let block = &blocks[index];
        let lies_on = |other: &&Block| {
            block.size > 1.4 * other.largest
                && block.right.min(other.right) - block.left.max(other.left) > block.size
                && block.last.min(other.last) - (block.first - 0.6 * block.size).max(other.first - 0.6 * other.size)
                    > 0.5 * other.size
                && other.right - other.left > 8.0 * other.size
        };
        let under = || blocks.iter().filter(lies_on);
        let paragraphs = || under().filter(|other| other.last > other.first + other.size);
        let leftmost_end = paragraphs().map(|other| other.right).fold(f32::MAX, f32::min);
        let straddles_columns = paragraphs().any(|other| other.left > leftmost_end);
        if straddles_columns
            || under().any(|other| block.size > 3.5 * other.largest && block.right - block.left > 2.0 * block.size)
        {
            blocks[index].place = Place::Overlay;
        }
    }
}

impl Block {
    fn goes_on_with(&self, previous: &Fragment, next: &Fragment) -> bool {
        let drop = (next.baseline - previous.baseline) / previous.size.max(next.size);
        let is_under = next.left < self.right && next.right > self.left;
        if drop.abs() < 0.5 {
            // Only a table's row or a loose line goes on sideways. A paragraph that did would swallow its neighbour.
            next.left > previous.left && (is_under || self.last - self.first < 0.5 * previous.size)
        } else {
            is_under && drop > 0.0 && drop < 1.8
        }
    }

    fn precedes(&self, other: &Block) -> bool {
        if self.place != other.place {
            return false;
        }
        let size = self.size.min(other.size);
        let shared_width = self.right.min(other.right) - self.left.max(other.left);
        let shared_height = self.last.min(other.last) - self.first.max(other.first) + 0.6 * size;
        if shared_height > 0.0 {
            shared_width < 0.0 && self.left < other.left
        } else {
            // A line that sticks out into the next column is not above it.
            let narrower = (self.right - self.left).min(other.right - other.left);
            self.last < other.first && shared_width > 0.3 * narrower
        }
    }
}
