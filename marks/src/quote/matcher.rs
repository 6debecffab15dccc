//! Deciding which stretch of a source a quote stands for, if any does.
//!
//! A wrong anchor is worse than a lost one, so a place must earn trust on its own evidence, and then be
//! clearly better than every other.

use std::ops::Range;

use super::align::reworded;
use super::search::{Haystack, Hit};
use super::sought::{SUPPORTS, Sought, Support, Twins};

/// The agreement from which a side is all but untouched.
const INTACT: f32 = 0.8;
/// Two places whose scores are nearer than this are equally good.
const MARGIN: f32 = 0.15;
/// So many letters of one sentence seldom stand twice by chance.
const TELLING: usize = 32;
/// So many are enough where it is known that no twin had them.
const UNRIVALLED: usize = 28;
/// What it is worth, in letters, that the address still points at a place.
const WORTH_OF_ADDRESS: usize = 12;
/// A prefix and suffix with fewer letters than this must agree exactly to count.
const LEAST_CONTEXT: usize = 16;
/// The likeness that a reworded passage needs with support on both sides, and on one.
const ALIKE_BETWEEN: f32 = 0.45;
const ALIKE_BESIDE: f32 = 0.7;
/// So few words may be replaced outright, if all around them is untouched.
const FEW_WORDS: usize = 3;
/// The share of the best region's votes with which another may hold the passage, and a twin of it.
const LIKELY: f32 = 0.2;
const POSSIBLE: f32 = 0.06;
/// Beyond so many occurrences, only those in likely regions are weighed.
pub(super) const MANY: usize = 50;

/// What the descriptor's address says.
pub(super) enum Hint {
    /// It has none.
    None,
    /// It does not hold the quote.
    Stale,
    /// It holds the quote's text here.
    Holds(Hit),
}

pub(super) enum Verdict {
    Same(Hit),
    Reworded(Hit),
    /// So many places are equally good.
    Tied(usize),
    /// The prefix and suffix stand around this, which may be nothing.
    Replaced(Range<usize>),
    /// The text stands only in places that cannot be trusted.
    LookAlikes,
    /// This is much like it, but cannot be trusted.
    Resembles(Range<usize>),
    Absent,
}

struct Candidate {
    hit: Hit,
    likeness: f32,
    before: Support,
    after: Support,
}

impl Candidate {
    fn weaker_side(&self) -> f32 {
        self.before.agreement.min(self.after.agreement)
    }

    fn stronger_side(&self) -> f32 {
        self.before.agreement.max(self.after.agreement)
    }

    fn shared(&self) -> usize {
        self.before.shared + self.after.shared
    }

    /// Agreement of the kind that any text has counts for nothing.
    fn score(&self) -> f32 {
        2.0 * self.likeness + self.before.agreement.max(0.45) + self.after.agreement.max(0.45)
    }

    fn overlaps(&self, range: &Range<usize>) -> bool {
        self.hit.range.start < range.end && range.start < self.hit.range.end
    }
}

pub(super) struct Matcher<'a> {
    pub(super) haystack: &'a Haystack,
    pub(super) sought: &'a Sought,
    pub(super) hint: Hint,
}

impl Matcher<'_> {
    pub(super) fn judge(&self) -> Verdict {
        let (haystack, sought) = (self.haystack, self.sought);
        let mut untouched = self.untouched();
        // Copies that nothing ever told apart are a tie for as long as there are several.
        if untouched.len() > 1 && sought.twins.as_ref().is_some_and(Twins::has_perfect) {
            return self.choose(untouched);
        }
        untouched.retain(|candidate| self.is_no_twin(&candidate.hit));
        if !untouched.is_empty() {
            return self.choose(untouched);
        }
        let mut regions = haystack.regions_like(&sought.whole, LIKELY);
        if let Some(twins) = sought.twins.as_ref().filter(|twins| twins.row.whole.len() > sought.whole.len()) {
            regions.extend(haystack.regions_like(&twins.row.whole, LIKELY).into_iter().take(2));
        }
        let hits = self.same_text(&regions);
        let mut same: Vec<_> = hits.into_iter().map(|hit| self.weigh(hit, 1.0)).collect();
        same.retain(|candidate| self.trusts_same(candidate) && self.is_no_twin(&candidate.hit));
        if sought.context_size() == 0 {
            return if same.is_empty() { self.unfound(None) } else { self.choose(same) };
        }

        // The place where a short quote stood outweighs any other that has the same words.
        let old_place = self.old_place();
        if let Some(place) = old_place.as_ref().filter(|_| !self.is_telling()) {
            same.retain(|candidate| {
                candidate.overlaps(place)
                    || candidate.weaker_side() == 1.0
                    || sought.is_surveyed && sought.size + candidate.shared() >= UNRIVALLED
            });
        }
        if same.iter().any(|candidate| candidate.weaker_side() >= SUPPORTS) {
            return self.choose(same);
        }
        if let Some(place) = old_place.as_ref().filter(|place| same.is_empty() && self.is_new_wording(place)) {
            return Verdict::Reworded(haystack.folded.whole_words(place.clone()).into());
        }

        let mut alike: Vec<Candidate> = Vec::new();
        for (range, likeness) in regions.into_iter().filter_map(|region| reworded(haystack, sought, region)) {
            if !same.iter().any(|known| known.overlaps(&range)) {
                alike.push(self.weigh(range.into(), likeness));
            }
        }
        alike.sort_by(|one, other| other.score().total_cmp(&one.score()));
        let nearest = alike.iter().find(|near| near.likeness >= ALIKE_BESIDE).map(|near| near.hit.range.clone());
        alike
            .retain(|candidate| self.trusts_reworded(candidate, old_place.as_ref()) && self.is_no_twin(&candidate.hit));
        if let Some(best) = alike.first() {
            // A sentence that was reworded where it stood is not its untouched twin in the abstract.
            let outweighs = |twin: &Candidate| {
                best.weaker_side() >= INTACT && twin.stronger_side() < INTACT
                    || sought.is_surveyed && best.stronger_side() >= INTACT && twin.stronger_side() < SUPPORTS
            };
            if same.iter().all(|twin| best.likeness >= 0.6 && outweighs(twin)) {
                let is_rival = |other: &&Candidate| {
                    !other.overlaps(&best.hit.range) && best.score() - other.score() < 2.0 * MARGIN
                };
                return match alike.iter().filter(is_rival).count() {
                    0 => Verdict::Reworded(best.hit.clone()),
                    rivals => Verdict::Tied(rivals + 1),
                };
            }
        }
        match old_place {
            _ if !same.is_empty() => self.choose(same),
            Some(place) => Verdict::Replaced(place),
            None => self.unfound(nearest),
        }
    }

    /// The places, other than the quote's `own`, that could pass for it, or could after a little revision.
    pub(super) fn twins(&self, own: &Range<usize>) -> Vec<Hit> {
        let (haystack, sought) = (self.haystack, self.sought);
        let regions = haystack.regions_like(&sought.whole, POSSIBLE);
        let is_other = |range: &Range<usize>| range.end <= own.start || own.end <= range.start;
        let same = self.same_text(&regions).into_iter().filter(|hit| is_other(&hit.range));
        let mut twins: Vec<_> = same.map(|hit| self.weigh(hit, 1.0)).collect();
        twins.retain(|twin| sought.size + twin.shared() >= TELLING / 2 || twin.stronger_side() >= SUPPORTS);
        let around =
            |region: Range<usize>| [region.start..region.end.min(own.start), region.start.max(own.end)..region.end];
        for region in regions.into_iter().flat_map(around).filter(|region| !region.is_empty()) {
            if let Some((range, likeness)) = reworded(haystack, sought, region) {
                let twin = self.weigh(range.into(), likeness);
                if likeness >= ALIKE_BETWEEN
                    || likeness >= 0.3 && twin.shared() >= LEAST_CONTEXT * 3 / 4
                    || twin.stronger_side() >= SUPPORTS
                {
                    twins.push(twin);
                }
            }
        }
        let mut twins: Vec<Hit> = twins.into_iter().map(|twin| twin.hit).collect();
        twins.extend(self.gaps().map(Hit::from).filter(|gap| is_other(&gap.range)));
        twins.sort_by_key(|hit| (hit.range.start, hit.range.end));
        twins.dedup();
        twins
    }

    fn is_no_twin(&self, hit: &Hit) -> bool {
        self.sought.twins.as_ref().is_none_or(|twins| twins.are_outdone_by(self.haystack, hit))
    }

    fn unfound(&self, nearest: Option<Range<usize>>) -> Verdict {
        match self.haystack.occurrences(self.sought.text.text()).next() {
            Some(_) => Verdict::LookAlikes,
            None => nearest.map_or(Verdict::Absent, Verdict::Resembles),
        }
    }

    fn weigh(&self, hit: Hit, likeness: f32) -> Candidate {
        let before = self.sought.before(self.haystack, hit.range.start);
        Candidate { before, after: self.sought.after(self.haystack, hit.range.end), hit, likeness }
    }

    fn is_addressed(&self, hit: &Hit) -> bool {
        matches!(&self.hint, Hint::Holds(own) if own.range == hit.range)
    }

    /// Whether the quote is long enough to be known by its text alone.
    fn is_telling(&self) -> bool {
        self.sought.size >= TELLING && self.sought.words >= 6
    }

    /// The places where the prefix, the text and the suffix all stand as they did.
    fn untouched(&self) -> Vec<Candidate> {
        let sought = self.sought;
        let (prefix, suffix) = (sought.prefix.text().len(), sought.suffix.text().len());
        let hits = self.haystack.occurrences(&sought.whole).map(|all| Hit::from(all.start + prefix..all.end - suffix));
        let is_cut = |side: usize, offset| side == 0 && self.haystack.folded.is_inside_word(offset);
        let hits = hits.filter(|hit| !is_cut(prefix, hit.range.start) && !is_cut(suffix, hit.range.end));
        let exact = Support { agreement: 1.0, run: 0, shared: 0 };
        let found = hits.take(MANY).map(|hit| Candidate { hit, likeness: 1.0, before: exact, after: exact });
        // With nothing around it, a word or two that left their address could be any.
        let is_enough = prefix + suffix > 0 || matches!(self.hint, Hint::None) || sought.size >= TELLING / 2;
        found.filter(|_| is_enough).collect()
    }

    /// The places that have the quote's text, whatever is around them.
    fn same_text(&self, regions: &[Range<usize>]) -> Vec<Hit> {
        let (haystack, text) = (self.haystack, self.sought.text.text());
        let mut hits: Vec<Hit> = haystack.occurrences(text).take(MANY).map(Hit::from).collect();
        let are_many = hits.len() == MANY;
        if are_many && self.sought.context_size() > 0 {
            hits.clear();
        }
        for region in regions {
            if are_many {
                let found = haystack.text()[region.clone()].match_indices(text).map(|(at, _)| region.start + at);
                let found = found.filter(|start| !haystack.folded.is_inside_letter(start + text.len()));
                hits.extend(found.map(|start| Hit::from(start..start + text.len())));
            }
            hits.extend(haystack.interrupted(text, region.clone()));
        }
        if let Hint::Holds(hit) = &self.hint {
            hits.push(hit.clone());
        }
        hits.sort_by_key(|hit| (hit.range.start, hit.range.end));
        hits.dedup_by_key(|hit| hit.range.clone());
        hits
    }

    fn trusts_same(&self, candidate: &Candidate) -> bool {
        let (sought, Candidate { hit, before, after, .. }) = (self.sought, candidate);
        if sought.context_size() == 0 && matches!(self.hint, Hint::None) {
            return true;
        }
        // "cat" is not in "category", unless it is only the spaces that have gone.
        let sides = [(&sought.prefix, before, hit.range.start), (&sought.suffix, after, hit.range.end)];
        if sides.iter().any(|(side, support, offset)| {
            self.haystack.folded.is_inside_word(*offset) && !side.cuts_word && support.run < 4
        }) {
            return false;
        }
        let touches = sought.size >= 8 || before.run.max(after.run) >= 4;
        let is_between = candidate.weaker_side() >= SUPPORTS && sought.context_size() >= LEAST_CONTEXT;
        let shared = candidate.shared();
        let letters = sought.size + shared + if self.is_addressed(hit) { WORTH_OF_ADDRESS } else { 0 };
        let is_same_sentence = sides.iter().all(|(side, support, _)| match side.sentence {
            Some(length) => support.run >= length,
            None => side.text().is_empty(),
        });
        let (side, has_context) = (candidate.stronger_side(), sought.context_size() > 0);
        let is_in_sentence = letters >= TELLING && (shared >= LEAST_CONTEXT || self.is_addressed(hit));
        let is_beside = side >= INTACT && letters >= TELLING * 3 / 4 && sought.words > FEW_WORDS;
        let is_short_sentence = is_same_sentence && has_context && (letters >= TELLING * 2 / 3 || side >= INTACT);
        let is_unrivalled = sought.is_surveyed && letters >= UNRIVALLED && (touches || shared >= TELLING);
        self.is_telling()
            || is_unrivalled
            || letters >= TELLING * 3 / 2
            || touches && (is_between || is_in_sentence)
            || is_beside
            || is_short_sentence
    }

    fn trusts_reworded(&self, candidate: &Candidate, old_place: Option<&Range<usize>>) -> bool {
        let (sought, range) = (self.sought, &candidate.hit.range);
        // Where a passage was deleted, its neighbour has moved up, and may be much like it.
        let is_neighbour = |inside: Support, outside: Support, side: &str| {
            !side.is_empty() && inside.agreement >= INTACT && inside.agreement > outside.agreement
        };
        if is_neighbour(sought.after(self.haystack, range.start), candidate.after, sought.suffix.text())
            || is_neighbour(sought.before(self.haystack, range.end), candidate.before, sought.prefix.text())
        {
            return false;
        }
        let (likeness, shared) = (candidate.likeness, candidate.shared());
        let letters = (likeness * sought.size as f32) as usize + shared;
        let is_between =
            candidate.weaker_side() >= SUPPORTS || old_place.is_some_and(|place| candidate.overlaps(place));
        // The gap that it left is in plain sight, so this is only something like it.
        if old_place.is_some() && !is_between && !(sought.is_surveyed && letters >= TELLING * 3 / 2) {
            return false;
        }
        let side = candidate.stronger_side();
        let is_beside = side >= INTACT && letters >= TELLING * 3 / 4 || side >= SUPPORTS && letters >= 2 * TELLING;
        let is_in_sentence = shared >= LEAST_CONTEXT && letters >= TELLING + TELLING / 4;
        // What is known to have had no twin like this needs no support from beyond its own sentence.
        let is_unrivalled = sought.is_surveyed
            && (likeness >= 0.6 && letters >= TELLING * 3 / 2
                || likeness >= 0.8 && letters >= TELLING + TELLING / 4
                || likeness >= 0.5 && shared >= LEAST_CONTEXT && letters >= TELLING * 3 / 2);
        let is_replaced = sought.is_surveyed && is_between && shared >= TELLING && self.is_new_wording(range);
        sought.context_size() >= LEAST_CONTEXT
            && (is_unrivalled
                || is_replaced
                || is_between && likeness >= ALIKE_BETWEEN
                || (is_beside || is_in_sentence) && likeness >= ALIKE_BESIDE)
    }

    /// What stands between the prefix and the suffix, if they are untouched and near each other in one place.
    fn old_place(&self) -> Option<Range<usize>> {
        let mut places = self.gaps().filter(|gap| self.is_no_twin(&gap.clone().into()));
        places.next().filter(|_| places.next().is_none())
    }

    /// What stands between the prefix and the suffix, wherever they are untouched and near each other.
    fn gaps(&self) -> impl Iterator<Item = Range<usize>> {
        let (text, sought) = (self.haystack.text(), self.sought);
        let (prefix, suffix) = (sought.prefix.text(), sought.suffix.text());
        let most = if prefix.len().min(suffix.len()) < LEAST_CONTEXT / 2 { 0 } else { MANY };
        self.haystack.occurrences(prefix).take(most).filter_map(move |Range { end: start, .. }| {
            let reach = text.floor_char_boundary(start + 2 * sought.whole.len() + suffix.len());
            Some(start..start + text[start..reach].find(suffix)?)
        })
    }

    /// Whether a few words within a sentence, or a slip of spelling, have given way to those at `place`.
    fn is_new_wording(&self, place: &Range<usize>) -> bool {
        let (sought, new) = (self.sought, &self.haystack.text()[place.clone()]);
        let is_sentence = sought.prefix.sentence == Some(0) && sought.suffix.sentence.is_some_and(|rest| rest <= 1);
        let words = self.haystack.folded.tokens(place.clone()).count();
        let is_few = sought.words <= FEW_WORDS && words <= 2 * FEW_WORDS && !is_sentence;
        let is_respelt = || new.len() <= TELLING && strsim::normalized_levenshtein(sought.text.text(), new) >= 0.7;
        !new.is_empty() && (is_few || is_respelt())
    }

    /// The best of some places that have the quote's text. The address settles a tie.
    fn choose(&self, mut same: Vec<Candidate>) -> Verdict {
        let best = same.iter().map(Candidate::score).fold(0.0, f32::max);
        let is_perfect = same.iter().any(|candidate| candidate.weaker_side() == 1.0);
        same.retain(|other| if is_perfect { other.weaker_side() == 1.0 } else { best - other.score() < MARGIN });
        match (&same[..], same.iter().find(|candidate| self.is_addressed(&candidate.hit))) {
            ([only], _) | (_, Some(only)) => Verdict::Same(only.hit.clone()),
            _ => Verdict::Tied(same.len()),
        }
    }
}
