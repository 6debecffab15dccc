//! Folding: the form in which a phrase and a source are compared.

use std::ops::Range;

use unicode_normalization::char::{decompose_canonical, decompose_compatible, is_combining_mark};

/// Stands for the edge of a cell, which no phrase can cross.
pub(super) const EDGE: char = '\0';

/// The bits of a trait that hold the length in the original, less one.
const WIDTH: u8 = 0b11;
const INSIDE_WORD: u8 = 0b100;
const STARTS_LINE: u8 = 0b1000;

/// Text without the differences that typesetting makes: white space, hyphens, ligatures, the shape of
/// quotation marks, and whether accents are composed. It remembers where each character came from.
#[derive(Default)]
pub(crate) struct Folded {
    text: String,
    /// For each byte of `text`, where its character begins in the original.
    origins: Vec<usize>,
    /// For each byte of `text`, what else is known of its character.
    traits: Vec<u8>,
}

impl Folded {
    pub(crate) fn of(original: &str) -> Self {
        let mut folded = Folded::default();
        folded.append(original, 0, false);
        folded
    }

    /// Adds text that begins at `start` in the original. In `cells`, tabs and line breaks part the text.
    pub(crate) fn append(&mut self, original: &str, start: usize, cells: bool) {
        self.text.reserve(original.len());
        self.origins.reserve(original.len());
        self.traits.reserve(original.len());
        let (mut after_letter, mut starts_line) = (false, true);
        for (offset, c) in original.char_indices() {
            let is_accent = !c.is_ascii() && (is_combining_mark(c) || c == '\u{AD}');
            let is_letter = is_in_spaced_word(c);
            let mut is_inside = is_accent || is_letter && after_letter;
            after_letter = if is_accent { after_letter } else { is_letter };
            starts_line |= c == '\n';
            let width = c.len_utf8() as u8 - 1;
            let mut push = |c: char| {
                let traits = width | (u8::from(is_inside) * INSIDE_WORD) | (u8::from(starts_line) * STARTS_LINE);
                (is_inside, starts_line) = (true, false);
                self.text.push(c);
                self.origins.resize(self.text.len(), start + offset);
                self.traits.push(traits);
                self.traits.resize(self.text.len(), width | INSIDE_WORD);
            };
            match c {
                '.'..='~' => push(c),
                '\t' | '\n' if cells => push(EDGE),
                '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' => {}
                // Before a digit it is a sign or a range, which is no matter of typesetting.
                '-' | '\u{2010}' | '\u{2011}' | '\u{2212}' => {
                    if c == '\u{2212}' || original[offset + c.len_utf8()..].trim_start().starts_with(char::is_numeric) {
                        push('-');
                    }
                }
                '\u{2018}' | '\u{2019}' => push('\''),
                '\u{201C}' | '\u{201D}' => push('"'),
                '\u{132}' | '\u{133}' | '\u{2026}' | '\u{FB00}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' => {
                    decompose_compatible(c, |c| {
                        if c != ' ' {
                            push(c);
                        }
                    });
                }
                _ if c.is_whitespace() || c.is_control() => {}
                _ => decompose_canonical(c, push),
            }
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether a stretch that ends at `offset` would part a letter from its accent.
    pub(crate) fn is_inside_letter(&self, offset: usize) -> bool {
        self.text[offset..].starts_with(|c: char| is_combining_mark(c) || matches!(c, '\u{1160}'..='\u{11FF}'))
    }

    pub(crate) fn is_inside_word(&self, offset: usize) -> bool {
        self.traits.get(offset).is_some_and(|traits| traits & INSIDE_WORD != 0)
    }

    pub(crate) fn starts_line(&self, offset: usize) -> bool {
        self.traits.get(offset).is_some_and(|traits| traits & STARTS_LINE != 0)
    }

    /// `range`, widened so that it cuts no word.
    pub(crate) fn whole_words(&self, Range { mut start, mut end }: Range<usize>) -> Range<usize> {
        while start > 0 && self.is_inside_word(start) {
            start -= 1;
        }
        while self.is_inside_word(end) {
            end += 1;
        }
        start..end
    }

    /// The words and the other signs of a stretch. In a script without spaces each character is one.
    pub(crate) fn tokens(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            let end = (start + 1..=range.end).find(|end| *end == range.end || !self.is_inside_word(*end))?;
            Some(std::mem::replace(&mut start, end)..end)
        })
    }

    /// Where the character at `offset` stands in the original.
    pub(crate) fn origin(&self, offset: usize) -> Range<usize> {
        self.origins[offset]..self.origins[offset] + usize::from(self.traits[offset] & WIDTH) + 1
    }

    /// The offset of the first character that comes from `origin` or later.
    pub(crate) fn offset_of(&self, origin: usize) -> usize {
        self.origins.partition_point(|own| *own < origin)
    }

    pub(crate) fn memory(&self) -> usize {
        self.text.len() * (2 + size_of::<usize>())
    }
}

/// Whether `c` is a letter or digit of a script that puts spaces between words.
pub(crate) fn is_in_spaced_word(c: char) -> bool {
    let unspaced =
        matches!(c, '\u{E00}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{2E80}'..='\u{9FFF}' | '\u{20000}'..);
    c.is_alphanumeric() && !unspaced
}

/// How much a text says, in letters. An ideograph says about as much as three.
pub(crate) fn size(text: &str) -> usize {
    let letters = |c: char| match c {
        '\u{3400}'..='\u{9FFF}' | '\u{20000}'.. => 3,
        '\u{3040}'..='\u{30FF}' => 2,
        _ => 1,
    };
    text.chars().map(letters).sum()
}

/// Whether two texts differ only as typesetting makes them.
pub(crate) fn same(one: &str, other: &str) -> bool {
    one == other || Folded::of(one).text == Folded::of(other).text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typesetting_makes_no_difference() {
        assert!(same("the ﬁeld’s prac-\ntices", "the field's  practices"));
        assert!(same("cafe\u{301} soft\u{AD}ware", "café software"));
    }

    #[test]
    fn signs_accents_and_case_do() {
        assert!(!same("-5", "5"));
        assert!(!same("1-2", "12"));
        assert!(!same("cafe", "café"));
        assert!(!same("Polish", "polish"));
    }

    #[test]
    fn a_match_does_not_part_a_letter_from_its_accent() {
        let folded = Folded::of("café cafe");
        assert!(folded.is_inside_letter(4) && !folded.is_inside_letter(folded.text().len()));
    }
}
