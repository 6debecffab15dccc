//! Folding: the form in which a phrase and a source are compared.

use std::ops::Range;

use unicode_normalization::char::{decompose_canonical, decompose_compatible, is_combining_mark};

/// Stands for the edge of a cell, which no phrase can cross.
const EDGE: char = '\0';

/// Text without the differences that typesetting makes: white space, hyphens, ligatures, the shape of
/// quotation marks, and whether accents are composed. It remembers where each character came from.
#[derive(Default)]
pub(crate) struct Folded {
    text: String,
    /// For each byte of `text`, where its character begins in the original.
    origins: Vec<usize>,
}

impl Folded {
    pub(crate) fn of(original: &str) -> Self {
        let mut folded = Folded::default();
        folded.append(original, 0, false);
        folded
    }

    /// Adds text that begins at `start` in the original. In `cells`, tabs and line breaks part the text.
    pub(crate) fn append(&mut self, original: &str, start: usize, cells: bool) {
        for (offset, c) in original.char_indices() {
            let mut push = |c: char| {
                self.text.push(c);
                self.origins.resize(self.text.len(), start + offset);
            };
            match c {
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

    /// Every stretch of this text that equals `phrase` and does not end inside a letter.
    pub(crate) fn matches<'a>(&'a self, phrase: &'a Folded) -> impl Iterator<Item = Range<usize>> + 'a {
        let goes_on = |c: char| is_combining_mark(c) || matches!(c, '\u{1160}'..='\u{11FF}');
        let found = self.text.match_indices(phrase.text()).map(|(start, found)| start..start + found.len());
        found.filter(move |range| !range.is_empty() && !self.text[range.end..].starts_with(goes_on))
    }

    /// Where the first and the last character of a stretch, which is not empty, begin in the original.
    pub(crate) fn origins(&self, range: Range<usize>) -> (usize, usize) {
        (self.origins[range.start], self.origins[range.end - 1])
    }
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
        assert_eq!(Folded::of("café cafe").matches(&Folded::of("cafe")).count(), 1);
    }
}
