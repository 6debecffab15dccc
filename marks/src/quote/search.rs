//! Looking for a phrase in a source's running text, whatever the format.

use std::borrow::Cow;
use std::ops::Range;

use sixml_dom::MarkError;

use super::fold::Folded;
use crate::{Position, Source};

/// How much of a phrase the search for a near match uses. Its time grows with this length.
const NEAR_PHRASE_CHARS: usize = 300;

/// All of a source's running text, folded.
pub(crate) struct Haystack<'a> {
    /// Each part, and how many bytes the earlier parts have.
    parts: Vec<(usize, Cow<'a, str>)>,
    folded: Folded,
}

impl<'a> Haystack<'a> {
    pub(crate) fn new(source: &'a dyn Source) -> Result<Self, MarkError> {
        let mut haystack = Haystack { parts: Vec::new(), folded: Folded::default() };
        let mut start = 0;
        for part in 0..source.parts() {
            let text = source.text(part)?;
            haystack.folded.append(&text, start, !source.takes_quotes());
            let length = text.len();
            haystack.parts.push((start, text));
            start += length;
        }
        Ok(haystack)
    }

    /// Where `phrase` stands. If it stands anywhere as whole words, its places inside other words are left out.
    pub(crate) fn find(&self, phrase: &str) -> Vec<Range<Position>> {
        let phrase = Folded::of(phrase);
        let mut spans: Vec<_> = self.folded.matches(&phrase).map(|range| self.span(range)).collect();
        let is_whole = |span: &Range<Position>| !self.is_inside_word(span.start) && !self.is_inside_word(span.end);
        if spans.iter().any(is_whole) {
            spans.retain(is_whole);
        }
        spans
    }

    /// Where `phrase` stands right after `prefix` and right before `suffix`.
    pub(crate) fn find_between(&self, prefix: &str, phrase: &str, suffix: &str) -> Vec<Range<Position>> {
        let [prefix, phrase, suffix] = [prefix, phrase, suffix].map(Folded::of);
        let text = self.folded.text();
        self.folded
            .matches(&phrase)
            .filter(|range| {
                text[..range.start].ends_with(prefix.text()) && text[range.end..].starts_with(suffix.text())
            })
            .map(|range| self.span(range))
            .collect()
    }

    /// The stretch that the fewest edits turn into `phrase`, if that is fewer than half its length.
    /// Letter case is ignored. This is Sellers' algorithm.
    pub(crate) fn nearest(&self, phrase: &str) -> Option<Range<Position>> {
        let lower = |c: char| c.to_lowercase().next().unwrap_or(c);
        let phrase: Vec<char> = Folded::of(phrase).text().chars().take(NEAR_PHRASE_CHARS).map(lower).collect();
        // For each length of the phrase's beginning: the edits it needs to end here, and where it then starts.
        let mut column: Vec<(usize, usize)> = (0..=phrase.len()).map(|edits| (edits, 0)).collect();
        let mut best = (phrase.len().div_ceil(2), 0..0);
        for (offset, c) in self.folded.text().char_indices() {
            let (end, c) = (offset + c.len_utf8(), lower(c));
            let mut diagonal = std::mem::replace(&mut column[0], (0, end));
            for (index, wanted) in phrase.iter().enumerate() {
                let (above, left) = (column[index], column[index + 1]);
                let kept = (diagonal.0 + usize::from(*wanted != c), diagonal.1);
                column[index + 1] = kept.min((above.0 + 1, above.1)).min((left.0 + 1, left.1));
                diagonal = left;
            }
            let (edits, start) = column[phrase.len()];
            if edits < best.0 {
                best = (edits, start..end);
            }
        }
        let text = self.folded.text();
        let found = &text[best.1.clone()];
        let start = best.1.end - found.trim_start_matches('\0').len();
        let end = best.1.start + found.trim_end_matches('\0').len();
        (start < end).then(|| self.whole_words(self.span(start..end)))
    }

    fn span(&self, folded: Range<usize>) -> Range<Position> {
        let (first, last) = self.folded.origins(folded);
        let last = self.position(last);
        let width = self.around(last).1.chars().next().map_or(0, char::len_utf8);
        self.position(first)..Position::new(last.part(), last.offset() + width)
    }

    fn position(&self, origin: usize) -> Position {
        let part = self.parts.partition_point(|(start, _)| *start <= origin) - 1;
        Position::new(part, origin - self.parts[part].0)
    }

    fn around(&self, position: Position) -> (&str, &str) {
        self.parts[position.part()].1.split_at(position.offset())
    }

    fn is_inside_word(&self, position: Position) -> bool {
        let (before, after) = self.around(position);
        before.ends_with(is_in_spaced_word) && after.starts_with(is_in_spaced_word)
    }

    fn whole_words(&self, Range { mut start, mut end }: Range<Position>) -> Range<Position> {
        if self.is_inside_word(start) {
            start = Position::new(start.part(), self.around(start).0.trim_end_matches(is_in_spaced_word).len());
        }
        if self.is_inside_word(end) {
            let after = self.around(end).1;
            let rest = after.len() - after.trim_start_matches(is_in_spaced_word).len();
            end = Position::new(end.part(), end.offset() + rest);
        }
        start..end
    }
}

/// Whether `c` is a letter or digit of a script that puts spaces between words.
fn is_in_spaced_word(c: char) -> bool {
    let unspaced =
        matches!(c, '\u{E00}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{2E80}'..='\u{9FFF}' | '\u{20000}'..);
    c.is_alphanumeric() && !unspaced
}
