//! Where a page's lines and words are, in four bytes a word.

use std::ops::Range;

use super::glyph::{ASCENT, DESCENT, Direction, Glyph, Quad};

#[derive(Default)]
pub(super) struct Lines {
    lines: Vec<Line>,
    /// The two ends of each word, as parts of its line's length.
    words: Vec<[u16; 2]>,
}

/// Its coordinates are those of its direction.
pub(super) struct Line {
    first_word: u32,
    pub direction: Direction,
    pub left: f32,
    right: f32,
    top: f32,
    bottom: f32,
}

const WHOLE_LINE: f32 = u16::MAX as f32;

impl Lines {
    pub fn add(&mut self, glyphs: &[Glyph]) {
        let Some(first) = glyphs.first() else { return };
        // These compile to one instruction each, which `f32::min` and `f32::max` do not.
        let least = |a: f32, b: f32| if b < a { b } else { a };
        let most = |a: f32, b: f32| if b > a { b } else { a };
        let (mut left, mut right, mut top, mut bottom) = (f32::MAX, f32::MIN, f32::MAX, f32::MIN);
        for glyph in glyphs {
            (left, right) = (least(left, glyph.x), most(right, glyph.right()));
            (top, bottom) = (least(top, glyph.y - ASCENT * glyph.size), most(bottom, glyph.y + DESCENT * glyph.size));
        }
        let first_word = self.words.len() as u32;
        self.lines.push(Line { first_word, direction: first.direction, left, right, top, bottom });
        let scale = WHOLE_LINE / (right - left);
        self.words.extend(glyphs.chunk_by(|_, next| !next.starts_word).map(|word| {
            let ends = word.iter().fold([right, left], |[left, right], g| [least(left, g.x), most(right, g.right())]);
            ends.map(|end| ((end - left) * scale + 0.5) as u16)
        }));
    }

    pub fn shrink_to_fit(&mut self) {
        self.lines.shrink_to_fit();
        self.words.shrink_to_fit();
    }

    /// The index of the line that a word is on.
    pub fn index_of(&self, word: usize) -> usize {
        self.lines.partition_point(|line| line.first_word as usize <= word) - 1
    }

    /// Each line, with the numbers of its words.
    pub fn iter(&self) -> impl Iterator<Item = (&Line, Range<usize>)> {
        let ends = self.lines.iter().skip(1).map(|next| next.first_word as usize).chain([self.words.len()]);
        self.lines.iter().zip(ends).map(|(line, end)| (line, line.first_word as usize..end))
    }

    /// One box for each line's share of `words`.
    pub fn quads(&self, words: Range<usize>) -> impl Iterator<Item = Quad> {
        self.iter().filter_map(move |(line, own)| {
            let share = self.words.get(own.start.max(words.start)..own.end.min(words.end))?;
            let ends = [share.iter().map(|[left, _]| *left).min()?, share.iter().map(|[_, right]| *right).max()?];
            let [left, right] = ends.map(|end| line.left + f32::from(end) / WHOLE_LINE * (line.right - line.left));
            Some(line.direction.quad(left..right, line.top..line.bottom))
        })
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.lines[..]) + size_of_val(&self.words[..])
    }
}

impl Line {
    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn baseline(&self) -> f32 {
        self.bottom - DESCENT * self.height()
    }
}
