//! Finding what a reworded passage has become, by aligning it word for word with a region of the source.
//!
//! The edit-distance crates compare whole strings of equal characters. This needs a local alignment of
//! weighted words, in which the prefix and the suffix take part and so fix the passage's ends.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::fold::{Folded, size};
use super::search::Haystack;
use super::sought::Sought;
use super::surroundings::is_full_stop;

/// The alignment's table has a byte for each pair of words. This allows a passage of some 3,000.
const MOST_CELLS: usize = 24 << 20;
/// How many words a passage may have gained at one end.
const MOST_GAINED: usize = 10;
/// Words that begin with so many equal letters are taken for forms of one.
const STEM: usize = 4;

struct Token {
    range: Range<usize>,
    word: u64,
    stem: u64,
    /// Long words are rare, so they count for more.
    weight: i32,
    is_word: bool,
    ends_sentence: bool,
}

fn tokens(folded: &Folded, range: Range<usize>) -> impl Iterator<Item = Token> {
    folded.tokens(range).map(|range| {
        let (text, rest) = (&folded.text()[range.clone()], &folded.text()[range.end..]);
        let hash = |count| {
            let letters = text.chars().flat_map(char::to_lowercase).take(count);
            letters.fold(0, |hash: u64, c| FixedState::default().hash_one((hash, c)))
        };
        Token {
            word: hash(usize::MAX),
            stem: hash(STEM),
            weight: size(text).min(8) as i32,
            is_word: text.starts_with(char::is_alphanumeric),
            ends_sentence: text.starts_with(is_full_stop)
                && !rest.starts_with(|c: char| c.is_lowercase() || c.is_numeric()),
            range,
        }
    })
}

fn all_tokens(folded: &Folded) -> impl Iterator<Item = Token> {
    tokens(folded, 0..folded.text().len())
}

fn likeness(one: &Token, other: &Token) -> i32 {
    match (one.word == other.word, one.stem == other.stem) {
        (true, _) => one.weight,
        (_, true) => one.weight.min(other.weight) * 2 / 3,
        _ => 0,
    }
}

/// The indices of the tokens that Smith and Waterman's algorithm pairs.
fn align(old: &[Token], new: &[Token]) -> Vec<(usize, usize)> {
    #[derive(Clone, Copy, PartialEq)]
    enum Step {
        Start,
        Pair,
        Replace,
        Delete,
        Insert,
    }
    let width = new.len() + 1;
    if (old.len() + 1) * width > MOST_CELLS {
        return Vec::new();
    }
    let mut steps = vec![Step::Start; (old.len() + 1) * width];
    let (mut row, mut best) = (vec![0; width], (0, 0));
    for (i, one) in old.iter().enumerate() {
        let mut diagonal = 0;
        for (j, other) in new.iter().enumerate() {
            let here = (i + 1) * width + j + 1;
            let mut cell = match likeness(one, other) {
                0 => (diagonal - 1, Step::Replace),
                // Words in a row tell more than scattered ones.
                gain => (diagonal + 2 * gain + 2 * i32::from(steps[here - width - 1] == Step::Pair), Step::Pair),
            };
            for other in [(row[j + 1] - 1, Step::Delete), (row[j] - 1, Step::Insert), (0, Step::Start)] {
                if other.0 > cell.0 {
                    cell = other;
                }
            }
            diagonal = std::mem::replace(&mut row[j + 1], cell.0);
            steps[here] = cell.1;
            best = best.max((cell.0, here));
        }
    }
    let (mut here, mut pairs) = (best.1, Vec::new());
    while steps[here] != Step::Start {
        pairs.extend((steps[here] == Step::Pair).then(|| (here / width - 1, here % width - 1)));
        here -= match steps[here] {
            Step::Delete => width,
            Step::Insert => 1,
            _ => width + 1,
        };
    }
    pairs.reverse();
    pairs
}

/// The stretch of `region` that the passage has become, and the share of both that is the same.
pub(super) fn reworded(haystack: &Haystack, sought: &Sought, region: Range<usize>) -> Option<(Range<usize>, f32)> {
    let mut old: Vec<Token> = all_tokens(&sought.prefix.folded).collect();
    let start = old.len();
    old.extend(all_tokens(&sought.text));
    let own = start..old.len();
    old.extend(all_tokens(&sought.suffix.folded));
    let new: Vec<Token> =
        tokens(&haystack.folded, region).filter(|token| !haystack.is_furniture(token.range.start)).collect();
    let pairs = align(&old, &new);
    let (earlier, rest) = pairs.split_at(pairs.partition_point(|(i, _)| *i < own.start));
    let (inner, later) = rest.split_at(rest.partition_point(|(i, _)| *i < own.end));

    let measured = |found: Range<usize>| {
        let kept = inner.iter().filter(|(_, j)| found.contains(j));
        let shared: i32 = kept.map(|&(i, j)| likeness(&old[i], &new[j])).sum();
        let total: i32 = old[own.clone()].iter().chain(&new[found.clone()]).map(|token| token.weight).sum();
        (new[found.start].range.start..new[found.end - 1].range.end, 2.0 * shared as f32 / total as f32)
    };

    // A lone "the" or comma may belong anywhere, so the ends are found from the pairs that tell.
    let tells = |&&(i, j): &&(usize, usize)| {
        let has_neighbour = |pair| inner.binary_search(&pair).is_ok();
        old[i].is_word
            && (old[i].weight > 3 || has_neighbour((i + 1, j + 1)) || i * j > 0 && has_neighbour((i - 1, j - 1)))
    };
    let Some((&(first_old, first_new), &(last_old, last_new))) =
        inner.iter().find(tells).zip(inner.iter().rfind(tells))
    else {
        // Nothing tells, but the words that stood next to it may still enclose it.
        let (&(before_old, before_new), &(after_old, after_new)) = earlier.last().zip(later.first())?;
        let found = before_new + 1..after_new;
        let strayed = own.start - (before_old + 1) + after_old - own.end;
        let is_enclosed = strayed == 0 || strayed <= 2 && !inner.is_empty() && found.len() <= own.len() + strayed;
        return (sought.is_surveyed && is_enclosed && !found.is_empty()).then(|| measured(found));
    };
    let head = End {
        left_over: old[own.start..first_old].iter().rev().collect(),
        room: new[earlier.last().map_or(0, |(_, j)| j + 1)..first_new].iter().rev().collect(),
        meets_context: earlier.last().is_some_and(|(i, _)| i + 1 == own.start),
    };
    let tail = End {
        left_over: old[last_old + 1..own.end].iter().collect(),
        room: new[last_new + 1..later.first().map_or(new.len(), |(_, j)| *j)].iter().collect(),
        meets_context: later.first().is_some_and(|(i, _)| *i == own.end),
    };
    let has_stop = old[own.end - 1].ends_sentence;
    let found =
        first_new - head.reach(sought.prefix.sentence == Some(0), false)..last_new + 1 + tail.reach(has_stop, has_stop);
    Some(measured(found))
}

/// One end of a passage, with tokens in the order that leads away from its middle.
struct End<'a> {
    /// The quote's tokens beyond its last pair.
    left_over: Vec<&'a Token>,
    /// The source's tokens from there to the first that is paired with the prefix or suffix.
    room: Vec<&'a Token>,
    /// Whether that one stood right next to the passage.
    meets_context: bool,
}

impl End<'_> {
    /// How many tokens of the room take the place of those left over. They stay within the sentence, and
    /// fill it if the quote did.
    fn reach(&self, fills_sentence: bool, has_stop: bool) -> usize {
        let count = self.left_over.len();
        if count == 0 {
            return 0;
        }
        let fills_room = self.meets_context && self.room.len() <= count + MOST_GAINED;
        let usual = if fills_room { self.room.len() } else { count.min(self.room.len()) };
        let own_stops = self.left_over.iter().filter(|token| token.ends_sentence).count() - usize::from(has_stop);
        let stops = self.room.iter().take(count + MOST_GAINED).enumerate().filter(|(_, token)| token.ends_sentence);
        match stops.map(|(index, _)| index).nth(own_stops) {
            Some(stop) if fills_sentence => stop + usize::from(has_stop),
            Some(stop) => stop.min(usual),
            None => usual,
        }
    }
}
