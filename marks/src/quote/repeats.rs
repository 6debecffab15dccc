//! What a quote had in common with its twins: the other places in its source that could pass for it.
//!
//! Once a passage is deleted, nothing in the source tells its twin from the passage, moved. So that is
//! recorded with the mark, and a place must then show something of the quote that no twin had.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use sixml_dom::MarkError;

use super::grams::{self, GRAM};
use super::search::{Haystack, Hit};
use super::surroundings::is_full_stop;

/// How far text may have shifted and still count as being in its place. It grows with the distance.
const LEAST_SHIFT: usize = 24;
const MOST_SHIFT: usize = 400;

/// Stretches of a quote's prefix, text and suffix, in a row, counted in folded characters. They are in
/// order and may overlap, but none holds another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Repeats(Vec<Range<usize>>);

impl Repeats {
    /// From stretches of the bytes of `whole`.
    pub(super) fn of(whole: &str, stretches: Vec<Range<usize>>) -> Self {
        let count = |offset: usize| whole[..whole.floor_char_boundary(offset)].chars().count();
        Repeats(outermost(outermost(stretches).into_iter().map(|own| count(own.start)..count(own.end)).collect()))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As stretches of the bytes of `whole`.
    pub(super) fn within(&self, whole: &str) -> Vec<Range<usize>> {
        let offsets: Vec<usize> = whole.char_indices().map(|(offset, _)| offset).collect();
        let offset = |count: usize| offsets.get(count).copied().unwrap_or(whole.len());
        self.0.iter().map(|own| offset(own.start)..offset(own.end)).filter(|own| !own.is_empty()).collect()
    }
}

impl fmt::Display for Repeats {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stretches: Vec<_> = self.0.iter().map(|own| format!("{}-{}", own.start, own.end)).collect();
        out.write_str(&if stretches.is_empty() { "none".to_owned() } else { stretches.join(" ") })
    }
}

impl FromStr for Repeats {
    type Err = MarkError;

    fn from_str(text: &str) -> Result<Self, MarkError> {
        let stretch = |pair: &str| {
            let (start, end) = pair.split_once('-')?;
            Some(start.parse().ok()?..end.parse().ok()?).filter(|range| range.start < range.end)
        };
        let stretches = match text.trim() {
            "" => None,
            "none" => Some(Vec::new()),
            pairs => pairs.split_whitespace().map(stretch).collect(),
        };
        stretches.map(|stretches| Repeats(outermost(stretches))).ok_or_else(|| {
            MarkError::new(format_args!(
                "the Quote's `repeats` is \"{text}\", but should be `none` or ranges such as `0-40 52-70`; \
                 correct it or remove it"
            ))
        })
    }
}

fn outermost(mut stretches: Vec<Range<usize>>) -> Vec<Range<usize>> {
    stretches.sort_by_key(|own| (own.start, usize::MAX - own.end));
    let mut reach = 0;
    stretches.retain(|own| {
        let goes_further = own.end > reach && !own.is_empty();
        reach = reach.max(own.end);
        goes_further
    });
    stretches
}

/// A quote's prefix, text and suffix, folded, in a row.
pub(super) struct Row {
    pub(super) whole: String,
    /// Where the text stands in it.
    pub(super) text: Range<usize>,
}

impl Row {
    pub(super) fn new([prefix, text, suffix]: [&str; 3]) -> Self {
        Row { whole: [prefix, text, suffix].concat(), text: prefix.len()..prefix.len() + text.len() }
    }

    /// The longest stretches that also stand in and around `hit`, each about where it belongs.
    pub(super) fn shared_with(&self, haystack: &Haystack, hit: &Hit) -> Vec<Range<usize>> {
        self.compare(haystack, hit, None, 0..0)
    }

    /// The stretches that `twin` has, or would take over if the sentence of the quote's `own` place were deleted.
    pub(super) fn within_reach_of(&self, haystack: &Haystack, twin: &Hit, own: &Hit) -> Vec<Range<usize>> {
        let mut stretches = self.compare(haystack, twin, Some(own), 0..0);
        let sentence = sentences_around(haystack.text(), &own.range);
        let distance = (twin.range.start.checked_sub(sentence.end)).or(sentence.start.checked_sub(twin.range.end));
        if distance.is_some_and(|distance| distance < self.whole.len()) {
            stretches.extend(self.compare(haystack, twin, None, sentence));
        }
        stretches
    }

    /// What stands at the quote's `own` place is not counted for a twin nearby; and a twin is given more
    /// room than a place will be, so that it cannot later show what was overlooked.
    fn compare(&self, haystack: &Haystack, hit: &Hit, own: Option<&Hit>, deleted: Range<usize>) -> Vec<Range<usize>> {
        let (whole, text) = (self.whole.as_bytes(), haystack.text().as_bytes());
        let leeway = if own.is_some() { 2 } else { 1 };
        let shift = |distance: usize| leeway * (LEAST_SHIFT + distance / 4).min(MOST_SHIFT);
        let sides = [self.text.start, whole.len() - self.text.end];
        let (offsets, Range { start, end }) =
            offsets_around(haystack, hit, sides.map(|side| side + shift(side)), &deleted);
        let found: Vec<u8> = offsets.iter().map(|at| text[*at]).collect();
        let own = own.map(|own| offsets_around(haystack, own, sides, &deleted));
        let own_offset = |offset: usize| {
            let (offsets, held) = own.as_ref()?;
            let (near, far) = self.nearest_end(offset, held);
            offsets.get((near + offset).checked_sub(far)?)
        };

        // Chains of the places where each run may stand, from the last to the first.
        let bits = found.len().next_power_of_two().ilog2().max(1);
        let bucket = |gram: &[u8; GRAM]| grams::bucket(u64::from_le_bytes(*gram), u64::BITS - bits);
        let mut latest: Vec<Option<u32>> = vec![None; 1 << bits];
        let runs = (0..).zip(found.windows(GRAM).filter_map(<[u8]>::first_chunk));
        let earlier: Vec<_> = runs.map(|(at, gram)| latest[bucket(gram)].replace(at)).collect();

        let (mut stretches, mut offset) = (Vec::new(), 0);
        while let Some(gram) = whole[offset..].first_chunk::<GRAM>() {
            let (near, far) = self.nearest_end(offset, &(start..end));
            let shift = shift(offset.abs_diff(far));
            let first = (near + offset).saturating_sub(far + shift);
            let last = (near + offset + shift + 1).saturating_sub(far);
            let equal = std::iter::successors(latest[bucket(gram)], |at| earlier[*at as usize]).map(|at| at as usize);
            let places = (equal.take_while(|at| *at >= first))
                .filter(|at| *at < last && found[*at..].starts_with(gram) && own_offset(offset) != Some(&offsets[*at]));
            let stretch = |at: usize| {
                let behind = equal_run(whole[..offset].iter().rev(), found[..at].iter().rev());
                offset - behind..offset + equal_run(whole[offset..].iter(), found[at..].iter())
            };
            let longest = places.map(stretch).min_by_key(|stretch| Reverse(stretch.len()));
            offset = longest.as_ref().map_or(offset, |stretch| stretch.end - GRAM) + 1;
            stretches.extend(longest);
        }
        outermost(stretches)
    }

    /// The end of `place` from which `offset` is reckoned, and the same end of the text.
    fn nearest_end(&self, offset: usize, place: &Range<usize>) -> (usize, usize) {
        if offset < self.text.end { (place.start, self.text.start) } else { (place.end, self.text.end) }
    }
}

/// The offsets of `hit` and of so many bytes on each side, without running heads or what is `deleted`;
/// and which are the hit's.
fn offsets_around(
    haystack: &Haystack,
    hit: &Hit,
    [before, after]: [usize; 2],
    deleted: &Range<usize>,
) -> (Vec<usize>, Range<usize>) {
    let is_in_head = haystack.is_furniture(hit.range.start);
    let is_read = |at: &usize| {
        (is_in_head || !haystack.is_furniture(*at))
            && !deleted.contains(at)
            && hit.gap.as_ref().is_none_or(|gap| !gap.contains(at))
    };
    let mut offsets: Vec<usize> = (0..hit.range.start).rev().filter(is_read).take(before).collect();
    offsets.reverse();
    let start = offsets.len();
    offsets.extend(hit.range.clone().filter(is_read));
    let held = start..offsets.len();
    offsets.extend((hit.range.end..haystack.text().len()).filter(is_read).take(after));
    (offsets, held)
}

/// The sentences of the folded `text` that `range` touches, as far as their ends are near.
fn sentences_around(text: &str, range: &Range<usize>) -> Range<usize> {
    let end_of_stop = |(at, c): (usize, char)| {
        let end = at + c.len_utf8();
        (is_full_stop(c) && !text[end..].starts_with(|c: char| c.is_lowercase() || c.is_numeric())).then_some(end)
    };
    let start = text[..range.start].char_indices().rev().take(MOST_SHIFT).find_map(end_of_stop);
    let last = text.floor_char_boundary(range.end.saturating_sub(1));
    let end = text[last..].char_indices().take(MOST_SHIFT).find_map(|(at, c)| end_of_stop((last + at, c)));
    start.unwrap_or(range.start)..end.unwrap_or(range.end)
}

fn equal_run<'a>(one: impl Iterator<Item = &'a u8>, other: impl Iterator<Item = &'a u8>) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).count()
}

/// By how many bytes `stretch` is more than any twin had, or than chance gives.
pub(super) fn novelty(stretch: &Range<usize>, repeats: &[Range<usize>]) -> usize {
    let common = |other: &Range<usize>| stretch.end.min(other.end).saturating_sub(stretch.start.max(other.start));
    stretch.len().saturating_sub(repeats.iter().map(common).fold(GRAM - 1, usize::max))
}
