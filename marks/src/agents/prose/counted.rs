//! Text that is addressed by counting characters.

use std::ops::Range;

use sixml_dom::MarkError;

use crate::Address;

const STRIDE: usize = 128;

/// Text with an index between characters and bytes.
#[derive(Default)]
pub(crate) struct CountedText {
    text: String,
    /// The offset of every `STRIDE`th character.
    milestones: Vec<usize>,
}

impl CountedText {
    pub(crate) fn new(mut text: String) -> Self {
        text.shrink_to_fit();
        let milestones = text.char_indices().step_by(STRIDE).map(|(offset, _)| offset).collect();
        CountedText { text, milestones }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn all(&self) -> Range<usize> {
        0..self.text.len()
    }

    /// The number of characters before `offset`.
    pub(crate) fn chars_before(&self, offset: usize) -> usize {
        match self.milestones.partition_point(|milestone| *milestone <= offset).checked_sub(1) {
            Some(index) => index * STRIDE + self.text[self.milestones[index]..offset].chars().count(),
            None => 0,
        }
    }

    fn offset_of(&self, chars: usize) -> usize {
        let Some(&milestone) = self.milestones.get(chars / STRIDE) else { return self.text.len() };
        self.text[milestone..]
            .char_indices()
            .nth(chars % STRIDE)
            .map_or(self.text.len(), |(offset, _)| milestone + offset)
    }

    /// The bytes that `startChar` and `endChar` select, counted from the start of `within`, which is `what`.
    pub(crate) fn select(
        &self,
        address: &Address,
        within: Range<usize>,
        what: &str,
    ) -> Result<Range<usize>, MarkError> {
        let first = self.chars_before(within.start);
        let length = self.chars_before(within.end) - first;
        let start = address.number("startChar")?.unwrap_or(0);
        let end = address.number("endChar")?.unwrap_or(length);
        for (name, value) in [("startChar", start), ("endChar", end)] {
            if value > length {
                return Err(MarkError::new(format_args!(
                    "{name} {value} is out of range: {what} has {length} characters"
                )));
            }
        }
        if end < start {
            return Err(MarkError::new(format_args!("endChar {end} comes before startChar {start}")));
        }
        Ok(self.offset_of(first + start)..self.offset_of(first + end))
    }

    /// Adds the `startChar` and `endChar` of `range`, counted from the offset `origin`.
    pub(crate) fn address(&self, address: Address, range: Range<usize>, origin: usize) -> Address {
        let first = self.chars_before(origin);
        address
            .with("startChar", self.chars_before(range.start) - first)
            .with("endChar", self.chars_before(range.end) - first)
    }

    pub(crate) fn memory(&self) -> usize {
        self.text.len() + size_of_val(self.milestones.as_slice())
    }
}
