//! A page as it is kept: its running text and where its words start, and on demand where its characters are.

use std::ops::Range;

use unicode_normalization::char::compose;

use super::characters::SOFT_HYPHEN;
use super::drawing::{Drawing, Style};
use super::glyph::Glyph;
use super::layout;
use super::line_ends::{self, Extent, Join, is_hyphen};
use super::lines::Lines;

/// How many bytes on each side of a broken word are searched for another spelling of it.
const EVIDENCE: usize = 8000;

/// All that an excerpt and its placement need, in about twice the room of the text itself.
pub(super) struct Words {
    text: Box<str>,
    /// One bit for each byte of the text, set where a word starts.
    starts: Box<[u64]>,
    count: usize,
    lines: Lines,
}

/// Where each character of a page's text was drawn. It is some fifteen times the size of [`Words`].
pub(super) struct Geometry {
    /// All but the spaces, in reading order.
    characters: Vec<Character>,
    styles: Vec<Style>,
}

pub(super) struct Character {
    /// In bytes, into the page's text.
    pub offset: u32,

    pub glyph: Glyph,
}

/// The text line by line, before any are joined.
#[derive(Default)]
struct Draft {
    text: String,
    /// The offsets of the line breaks that a word may run over.
    open_ends: Vec<usize>,
    last_line: Option<Extent>,
    lines: Lines,
}

impl Draft {
    /// Adds a line, and calls `place` with each character's offset and glyph.
    fn add(&mut self, line: &[Glyph], mut place: impl FnMut(usize, &Glyph)) {
        let Some(extent) = Extent::of(line) else { return };
        if let Some(last) = self.last_line.replace(extent) {
            if last.may_run_into(&extent) {
                self.open_ends.push(self.text.len());
            }
            self.text.push('\n');
        }
        self.lines.add(line);
        for (index, glyph) in line.iter().enumerate() {
            if glyph.starts_word && index > 0 {
                self.text.push(' ');
            } else if glyph.character >= '\u{300}' && index > 0 && self.compose(glyph.character) {
                continue;
            }
            place(self.text.len(), glyph);
            self.text.push(glyph.character);
        }
    }

    fn compose(&mut self, accent: char) -> bool {
        let Some(composed) = self.text.chars().next_back().and_then(|letter| compose(letter, accent)) else {
            return false;
        };
        self.text.pop();
        self.text.push(composed);
        true
    }

    /// Joins the broken words. Also gives the offsets in the draft of the hyphens that were dropped.
    fn finish(self) -> (Words, Vec<usize>) {
        let draft = self.text;
        let mut text = String::with_capacity(if self.open_ends.is_empty() { 0 } else { draft.len() });
        let (mut joints, mut dropped, mut copied) = (Vec::new(), Vec::new(), 0);
        let copy = |text: &mut String, range: Range<usize>| {
            // The line break moves to the end of the joined word.
            let piece = &draft[range.clone()];
            match piece.split_once(' ').filter(|(word, _)| range.start > 0 && !word.contains('\n')) {
                Some((word, rest)) => text.extend([word, "\n", rest]),
                None => text.push_str(piece),
            }
        };
        for end in self.open_ends {
            let before = &draft[draft.floor_char_boundary(end.saturating_sub(EVIDENCE))..end];
            let after = &draft[end + 1..draft.floor_char_boundary(end + EVIDENCE)];
            let Some(join) = line_ends::join(before, after) else { continue };
            let mut kept = end;
            if join == Join::WithoutHyphen {
                kept -= before.len() - before.strip_suffix(is_hyphen).unwrap_or(before).len();
                dropped.push(kept);
            }
            copy(&mut text, copied..kept);
            joints.push(text.len());
            copied = end + 1;
        }
        if copied == 0 {
            text = draft;
        } else {
            copy(&mut text, copied..draft.len());
        }
        // A soft hyphen that is left was drawn, and so is an ordinary one.
        if text.contains(SOFT_HYPHEN) {
            let soft: Vec<usize> = text.match_indices(SOFT_HYPHEN).map(|(at, _)| at).collect();
            joints.iter_mut().for_each(|joint| *joint -= soft.partition_point(|at| at < joint));
            text = text.replace(SOFT_HYPHEN, "-");
        }
        (Words::new(text, &joints, self.lines), dropped)
    }
}

impl Words {
    pub fn read(drawing: Drawing) -> Words {
        let mut draft = Draft { text: String::with_capacity(drawing.glyphs.len() * 5 / 4), ..Draft::default() };
        layout::read_lines(drawing.glyphs, |line| draft.add(line, |_, _| {}));
        draft.finish().0
    }

    fn new(text: String, joints: &[usize], mut lines: Lines) -> Words {
        lines.shrink_to_fit();
        let mut carry = 1;
        let mut starts: Box<[u64]> = (text.as_bytes().chunks(64))
            .map(|bytes| {
                let spaces = bytes.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(*byte <= b' '));
                spaces << 1 | std::mem::replace(&mut carry, spaces >> 63)
            })
            .collect();
        for joint in joints {
            starts[joint / 64] |= 1 << (joint % 64);
        }
        let count = starts.iter().map(|bits| bits.count_ones() as usize).sum();
        Words { text: text.into(), starts, count, lines }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Where word `number` is in the text.
    pub fn word(&self, number: usize) -> Option<Range<usize>> {
        let start = self.start(number)?;
        let end = self.start(number + 1).unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_ascii_end().len())
    }

    fn start(&self, mut number: usize) -> Option<usize> {
        for (index, &bits) in self.starts.iter().enumerate() {
            match number.checked_sub(bits.count_ones() as usize) {
                Some(left) => number = left,
                None => {
                    let rest = (0..number).fold(bits, |bits, _| bits & (bits - 1));
                    return Some(index * 64 + rest.trailing_zeros() as usize);
                }
            }
        }
        None
    }

    /// A stretch of the text without the spaces at its ends, unless nothing is left.
    pub fn trim(&self, stretch: Range<usize>) -> Option<Range<usize>> {
        let text = self.text.get(stretch.clone())?;
        Some(stretch.end - text.trim_ascii_start().len()..stretch.start + text.trim_ascii_end().len())
            .filter(|rest| !rest.is_empty())
    }

    /// The number of the word that holds the byte at `offset`.
    pub fn number_at(&self, offset: usize) -> usize {
        let (whole, part) = (&self.starts[..offset / 64], self.starts[offset / 64] << (63 - offset % 64));
        whole.iter().chain([&part]).map(|bits| bits.count_ones() as usize).sum::<usize>() - 1
    }

    pub fn memory(&self) -> usize {
        self.text.len() + size_of_val(&*self.starts) + self.lines.memory()
    }
}

impl Geometry {
    pub fn read(drawing: Drawing) -> Geometry {
        let mut draft = Draft::default();
        let mut drafted = Vec::with_capacity(drawing.glyphs.len());
        layout::read_lines(drawing.glyphs, |line| draft.add(line, |offset, glyph| drafted.push((offset, *glyph))));
        let (words, dropped) = draft.finish();
        let mut kept = words.text.char_indices().filter(|(_, character)| *character > ' ');
        let mut characters: Vec<Character> = Vec::with_capacity(drafted.len());
        for (offset, glyph) in drafted {
            if let (Ok(_), Some(last)) = (dropped.binary_search(&offset), characters.last_mut()) {
                // A highlight of the word should cover its hyphen.
                last.glyph.width = last.glyph.width.max(glyph.right() - last.glyph.x);
            } else if let Some((offset, character)) = kept.next() {
                characters.push(Character { offset: offset as u32, glyph: Glyph { character, ..glyph } });
            }
        }
        Geometry { characters, styles: drawing.styles }
    }

    /// The characters in a stretch of the page's text.
    pub fn within(&self, text: Range<usize>) -> &[Character] {
        let index = |offset: usize| self.characters.partition_point(|character| (character.offset as usize) < offset);
        &self.characters[index(text.start)..index(text.end)]
    }

    /// The stretches of the page's text whose characters have their centres in an area, in reading order.
    pub fn covered(&self, is_inside: impl Fn([f32; 2]) -> bool) -> Vec<Range<usize>> {
        let is_covered = |character: &Character| is_inside(character.glyph.centre());
        let runs = self.characters.chunk_by(|a, b| is_covered(a) == is_covered(b)).filter(|run| is_covered(&run[0]));
        runs.map(|run| run[0].offset as usize..run[run.len() - 1].end()).collect()
    }

    pub fn style(&self, character: &Character) -> &Style {
        &self.styles[usize::from(character.glyph.style)]
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.characters[..]) + size_of_val(&self.styles[..])
    }
}

impl Character {
    fn end(&self) -> usize {
        self.offset as usize + self.glyph.character.len_utf8()
    }
}
