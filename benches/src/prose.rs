//! Meaningless text, the same on every run.

use std::ops::Range;

use fastrand::Rng;

const LETTERS: &[u8] = b"aaeeiioucdhlmnprsttw";

/// A seeded source of words and numbers.
pub struct Prose {
    random: Rng,
    vocabulary: Vec<String>,
}

impl Default for Prose {
    fn default() -> Self {
        let mut random = Rng::with_seed(2008);
        let mut word = || (0..random.u32(2..10)).map(|_| LETTERS[random.u8(..20) as usize] as char).collect();
        let vocabulary = (0..4000).map(|_| word()).collect();
        Prose { random, vocabulary }
    }
}

impl Prose {
    /// A number within `range`.
    pub fn number(&mut self, range: Range<usize>) -> usize {
        self.random.u64(range.start as u64..range.end as u64) as usize
    }

    /// `count` words with a space between them.
    pub fn words(&mut self, count: usize) -> String {
        let mut text = String::with_capacity(8 * count);
        for _ in 0..count {
            let index = self.number(0..self.vocabulary.len());
            text.push_str(&self.vocabulary[index]);
            text.push(' ');
        }
        text.pop();
        text
    }
}
