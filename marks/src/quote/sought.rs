//! A quote made ready for searching, and how well the text around a place agrees with its prefix and suffix.

use std::ops::Range;

use super::fold::{Folded, is_in_spaced_word, size};
use super::repeats::{Row, novelty};
use super::search::{Haystack, Hit};
use super::surroundings::{length_of_words, sentence_ends};
use super::{CONTEXT_CHARS, Quote};

/// How many characters of a prefix or suffix, nearest the passage, are weighed.
const MOST_CHARS: usize = 64;
/// How many characters may have been put in between the passage and its prefix or suffix.
const MOST_INSERTED: usize = 48;

/// The agreement that chance does not give.
pub(super) const SUPPORTS: f32 = 0.6;
/// So many bytes of a quote do not come to stand around a twin by chance.
const OWN: usize = 14;
/// From so many bytes, it tells that a place has all of the text and no twin had.
const LEAST_TEXT: usize = 16;

pub(super) struct Sought {
    pub(super) text: Folded,
    /// The prefix, text and suffix, folded, in a row.
    pub(super) whole: String,
    pub(super) size: usize,
    pub(super) words: usize,
    pub(super) prefix: Side,
    pub(super) suffix: Side,
    /// Whether it is known what twins it had, which may be none.
    pub(super) is_surveyed: bool,
    pub(super) twins: Option<Twins>,
}

/// The quote with all of its prefix and suffix, and the stretches of that which its twins had too.
pub(super) struct Twins {
    pub(super) row: Row,
    repeats: Vec<Range<usize>>,
}

impl Twins {
    fn of(quote: &Quote) -> Option<Self> {
        let repeats = quote.repeats.as_ref().filter(|repeats| !repeats.is_empty())?;
        let row = Row::new([quote.prefix(), quote.text(), quote.suffix()].map(Folded::of).each_ref().map(Folded::text));
        Some(Twins { repeats: repeats.within(&row.whole), row }).filter(|twins| !twins.repeats.is_empty())
    }

    /// Whether one had all of the quote.
    pub(super) fn has_perfect(&self) -> bool {
        self.repeats.contains(&(0..self.row.whole.len()))
    }

    /// Whether `hit` has more of the quote than a twin had, or could have gained by chance.
    pub(super) fn are_outdone_by(&self, haystack: &Haystack, hit: &Hit) -> bool {
        let holds_text =
            |stretch: &Range<usize>| stretch.start <= self.row.text.start && self.row.text.end <= stretch.end;
        let shared = self.row.shared_with(haystack, hit);
        let is_only_copy =
            shared.iter().any(holds_text) && self.row.text.len() >= LEAST_TEXT && !self.repeats.iter().any(holds_text);
        let is_whole = |stretch: &Range<usize>| stretch.len() == self.row.whole.len();
        let is_only_whole = shared.iter().any(is_whole) && !self.has_perfect();
        let sum: usize = shared.iter().map(|stretch| novelty(stretch, &self.repeats)).sum();
        sum >= OWN || is_only_copy || is_only_whole
    }
}

/// A prefix or a suffix.
pub(super) struct Side {
    pub(super) folded: Folded,
    /// Its characters, from the passage outwards.
    outwards: Vec<char>,
    /// How many of those are in the passage's own sentence, if that is seen to end.
    pub(super) sentence: Option<usize>,
    /// Whether the passage ends inside a word on this side.
    pub(super) cuts_word: bool,
}

/// How the text on one side of a place agrees with a prefix or suffix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Support {
    /// 1 where they are the same. Unrelated text gives about a third.
    pub(super) agreement: f32,
    /// How many characters next to the place are the same.
    pub(super) run: usize,
    /// How many letters of the passage's own sentence the place has on this side. What lies beyond says
    /// little: when a sentence is deleted, the next one takes over its neighbours.
    pub(super) shared: usize,
}

impl Sought {
    pub(super) fn new(quote: &Quote) -> Self {
        let [mut prefix, text, mut suffix] = [quote.prefix(), quote.text(), quote.suffix()];
        let twins = Twins::of(quote);
        // What they have grown by serves only to tell twins apart.
        if twins.is_some() {
            prefix = &prefix[prefix.len() - length_of_words(prefix.chars().rev(), CONTEXT_CHARS)..];
            suffix = &suffix[..length_of_words(suffix.chars(), CONTEXT_CHARS)];
        }
        let written = format!("{prefix}{text}{suffix}");
        let (start, end) = (prefix.len(), prefix.len() + text.trim_end().len());
        let letters = |range: Range<usize>| Folded::of(&written[range]).text().chars().count();
        let opening = sentence_ends(&written).take_while(|at| *at <= start).last().map(|at| letters(at..start));
        let closing = sentence_ends(&written).find(|at| *at >= end).map(|at| letters(end..at));
        let touch = |one: &str, other: &str| one.ends_with(is_in_spaced_word) && other.starts_with(is_in_spaced_word);
        let (cuts_first, cuts_last) = (touch(prefix, text), touch(text, suffix));
        let [prefix, text, suffix] = [prefix, text, suffix].map(Folded::of);
        let is_word = |token: &Range<usize>| text.text()[token.clone()].starts_with(char::is_alphanumeric);
        Sought {
            whole: [prefix.text(), text.text(), suffix.text()].concat(),
            size: size(text.text()),
            words: text.tokens(0..text.text().len()).filter(is_word).count(),
            text,
            is_surveyed: quote.repeats.is_some(),
            twins,
            prefix: Side {
                outwards: prefix.text().chars().rev().take(MOST_CHARS).collect(),
                folded: prefix,
                sentence: opening,
                cuts_word: cuts_first,
            },
            suffix: Side {
                outwards: suffix.text().chars().take(MOST_CHARS).collect(),
                folded: suffix,
                sentence: closing,
                cuts_word: cuts_last,
            },
        }
    }

    /// How much the prefix and suffix say together.
    pub(super) fn context_size(&self) -> usize {
        size(self.prefix.text()) + size(self.suffix.text())
    }

    /// How the text that ends at `offset` agrees with the prefix.
    pub(super) fn before(&self, haystack: &Haystack, offset: usize) -> Support {
        self.prefix.support(haystack, haystack.text()[..offset].char_indices().rev())
    }

    /// How the text that begins at `offset` agrees with the suffix.
    pub(super) fn after(&self, haystack: &Haystack, offset: usize) -> Support {
        self.suffix.support(haystack, haystack.text()[offset..].char_indices().map(|(at, c)| (offset + at, c)))
    }
}

impl Side {
    pub(super) fn text(&self) -> &str {
        self.folded.text()
    }

    /// A running head may stand in the way, or the recorded text may hold it.
    fn support(&self, haystack: &Haystack, found: impl Iterator<Item = (usize, char)> + Clone) -> Support {
        let reach = self.outwards.len() + MOST_INSERTED;
        let plain: Vec<char> = found.clone().take(reach).map(|(_, c)| c).collect();
        let support = self.compare(&plain);
        if support.agreement == 1.0 || !found.clone().take(reach).any(|(at, _)| haystack.is_furniture(at)) {
            return support;
        }
        let body: Vec<char> = found.filter(|(at, _)| !haystack.is_furniture(*at)).take(reach).map(|(_, c)| c).collect();
        Some(self.compare(&body)).filter(|other| other.agreement > support.agreement).unwrap_or(support)
    }

    /// The edit distance to the best beginning of `found`, in which passing over its first characters
    /// costs a quarter. Where nothing was recorded, only the end of the source agrees.
    fn compare(&self, found: &[char]) -> Support {
        const EDIT: u32 = 4;
        let wanted = &self.outwards;
        let run = wanted.iter().zip(found).take_while(|(one, other)| one == other).count();
        let own = self.sentence.unwrap_or(usize::MAX).min(wanted.len());
        let letters = |count: usize| size(&wanted[..count].iter().collect::<String>());
        if run == wanted.len() {
            return Support {
                agreement: if run > 0 || found.is_empty() { 1.0 } else { 0.0 },
                run,
                shared: letters(own),
            };
        }
        let mut row: Vec<u32> = (0..=found.len() as u32).collect();
        let agreement =
            |row: &[u32], count: usize| 1.0 - *row.iter().min().unwrap_or(&0) as f32 / (EDIT as usize * count) as f32;
        let mut shared = run.min(own);
        for (count, c) in (1..).zip(wanted) {
            let (mut diagonal, mut left) = (row[0], row[0] + EDIT);
            row[0] = left;
            for (cell, other) in row[1..].iter_mut().zip(found) {
                left = (diagonal + if c == other { 0 } else { EDIT }).min(left.min(*cell) + EDIT);
                diagonal = std::mem::replace(cell, left);
            }
            if count == own && own >= 8 && agreement(&row, own) >= SUPPORTS {
                shared = shared.max((agreement(&row, own) * own as f32) as usize);
            }
        }
        Support { agreement: agreement(&row, wanted.len()), run, shared: letters(shared) }
    }
}
