//! Where the layout of a page shows that a paragraph begins.

use super::page::Words;

/// Whether the word at `offset` begins a line that has extra space above it, or an indented sentence.
pub(super) fn begins_at(words: &Words, offset: usize) -> bool {
    if offset == 0 || offset >= words.text().len() {
        return false;
    }
    let word = words.number_at(offset);
    let index = words.lines().index_of(word);
    let first = index.saturating_sub(2);
    let near: Vec<_> = words.lines().iter().skip(first).take(index - first + 2).collect();
    let (line, own_words) = &near[index - first];
    if index == 0 || own_words.start != word {
        return false;
    }
    let (above, _) = &near[index - first - 1];
    let drops = near.windows(2).map(|pair| pair[1].0.baseline() - pair[0].0.baseline());
    let usual = drops.filter(|drop| *drop > line.height() / 2.0).fold(f32::INFINITY, f32::min);
    let is_indented = (0.7..4.0).contains(&((line.left - above.left) / line.height()));
    line.baseline() - above.baseline() > 1.3 * usual || is_indented && words.text()[..offset].ends_with(".\n")
}
