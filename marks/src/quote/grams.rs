//! An index of every run of eight bytes in a text, so that a search costs little however long the text is.

use std::ops::Range;

pub(super) const GRAM: usize = 8;
/// How many of a phrase's runs are looked up.
const MOST_SAMPLES: usize = 192;
/// How many places are weighed for one phrase. The rarest runs come first, and tell most.
const MOST_VOTES: usize = 1024;
const MOST_REGIONS: usize = 8;

pub(super) struct Grams {
    /// For each bucket, where its places begin in `places`.
    buckets: Vec<u32>,
    places: Vec<u32>,
    shift: u32,
}

/// The run at `offset`. ASCII letters are taken as small ones.
fn gram(text: &[u8], offset: usize) -> u64 {
    text[offset..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes)) | 0x2020_2020_2020_2020
}

pub(super) fn bucket(gram: u64, shift: u32) -> usize {
    (gram.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize
}

impl Grams {
    /// Indexes the first 4 GiB of `text`.
    pub(super) fn of(text: &str) -> Self {
        let text = text.as_bytes();
        let count = (text.len() + 1).saturating_sub(GRAM).min(u32::MAX as usize);
        let bits = (count / 2).max(2).next_power_of_two().ilog2();
        let shift = u64::BITS - bits;
        let mut buckets = vec![0_u32; (1 << bits) + 1];
        (0..count).for_each(|offset| buckets[bucket(gram(text, offset), shift)] += 1);
        let mut total = 0;
        for end in &mut buckets {
            total += *end;
            *end = total;
        }
        let mut places = vec![0; count];
        for offset in (0..count).rev() {
            let next = &mut buckets[bucket(gram(text, offset), shift)];
            *next -= 1;
            places[*next as usize] = offset as u32;
        }
        Grams { buckets, places, shift }
    }

    pub(super) fn memory(&self) -> usize {
        (self.buckets.len() + self.places.len()) * size_of::<u32>()
    }

    /// Offsets into `phrase`, each with the places where the run that begins there may stand.
    fn samples<'a>(&'a self, phrase: &'a str) -> impl Iterator<Item = (usize, &'a [u32])> {
        let count = (phrase.len() + 1).saturating_sub(GRAM);
        (0..count).step_by(count.div_ceil(MOST_SAMPLES).max(1)).map(|offset| {
            let bucket = bucket(gram(phrase.as_bytes(), offset), self.shift);
            (offset, &self.places[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize])
        })
    }

    /// Where `phrase`, which is no shorter than a run, begins in `text`.
    pub(super) fn occurrences<'a>(&'a self, text: &'a str, phrase: &'a str) -> impl Iterator<Item = usize> {
        let (offset, places) = self.samples(phrase).min_by_key(|(_, places)| places.len()).unwrap_or_default();
        let starts = places.iter().filter_map(move |place| (*place as usize).checked_sub(offset));
        starts.filter(|start| text.as_bytes()[*start..].starts_with(phrase.as_bytes()))
    }

    /// Each run of `phrase` votes for where the phrase would begin. These are the stretches, the best
    /// first, in which the votes gather: at least a `share` of those of the best.
    pub(super) fn regions_like(&self, text: &str, phrase: &str, share: f32) -> Vec<Range<usize>> {
        let mut samples: Vec<_> = self.samples(phrase).collect();
        samples.sort_by_key(|(_, places)| places.len());
        let mut votes: Vec<(usize, f32)> = Vec::new();
        for (offset, places) in samples {
            if votes.len() + places.len() > MOST_VOTES {
                break;
            }
            let (wanted, weight) = (gram(phrase.as_bytes(), offset), (places.len() as f32).sqrt().recip());
            let places = places.iter().map(|place| *place as usize).filter(|at| gram(text.as_bytes(), *at) == wanted);
            votes.extend(places.map(|place| (place.saturating_sub(offset), weight)));
        }
        votes.sort_unstable_by_key(|(start, _)| *start);
        let slack = phrase.len() / 3 + 40;
        let mut regions = Vec::new();
        let mut rest = &votes[..];
        while let Some(&(first, _)) = rest.first() {
            let (near, later) = rest.split_at(rest.partition_point(|(start, _)| *start <= first + 2 * slack));
            let end = near[near.len() - 1].0 + phrase.len() + slack;
            regions.push((near.iter().map(|(_, weight)| weight).sum::<f32>(), first.saturating_sub(slack)..end));
            rest = later;
        }
        regions.sort_by(|one, other| other.0.total_cmp(&one.0));
        let least = regions.first().map_or(0.0, |(best, _)| best * share);
        let good = regions.into_iter().take(MOST_REGIONS).filter(|(score, _)| *score >= least);
        good.map(|(_, region)| region.start..region.end.min(text.len())).collect()
    }
}
