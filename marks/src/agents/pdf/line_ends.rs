//! What becomes of a line's end in running text: a space, or nothing where a word goes on.
//!
//! The parts of a broken word are numbered as two words whatever is decided here.

use super::characters::{SOFT_HYPHEN, is_ideographic, is_unspaced};
use super::glyph::Glyph;

/// First parts of compounds that seldom begin an unhyphenated word.
const COMPOUND_STARTS: &str = "self well half cross quasi non third high low long real";
/// What follows in the words that they do begin.
const SOLID_ENDS: &str = "way ways light lights lighted lighting land lands road roads word words over bar sense \
                          stop zero ercase locate located location";
/// Endings that make a compound of whatever they follow.
const COMPOUND_ENDS: &str = "based specific oriented defined aware friendly purpose world level dependent independent";
/// Words that also begin many longer ones.
const PREFIXES: &str = "under inter there where every other super trans counter after further multi micro back over \
                        with some what when down through";
/// What an ending begins with that is no word of its own.
const SUFFIXES: &str = "ing ish ism ist ity iti ive iz is ment ness less ful abl abi ibl ibi ation ion tion sion er est \
                        ed al ly ship hood ward ance ence ous ical ure";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Join {
    /// The next line follows with nothing between.
    Directly,
    /// So it does, and the hyphen goes.
    WithoutHyphen,
}

/// Where a line stands.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    first: Glyph,
    last: Glyph,
    glyphs: usize,
}

impl Extent {
    pub fn of(line: &[Glyph]) -> Option<Extent> {
        Some(Extent { first: *line.first()?, last: *line.last()?, glyphs: line.len() })
    }

    /// Whether a word may run on from this line to `next`, to judge by their places and their ends.
    pub fn may_run_into(&self, next: &Extent) -> bool {
        let (last, first) = (&self.last, &next.first);
        let drop = (first.y - last.y) / last.size;
        let wraps = (0.5..3.0).contains(&drop) && first.x < last.x;
        let is_alike = last.direction == first.direction && (0.8..1.25).contains(&(first.size / last.size));
        if is_hyphen(last.character) {
            is_alike && (wraps || first.character.is_lowercase() && drop < 0.0 && first.x > last.x)
        } else {
            // A heading or the end of a paragraph stops short of the line that follows.
            let is_full = self.glyphs >= 10 && last.right() > next.last.right() - 2.0 * last.size;
            let is_indented = first.x > self.first.x + 0.5 * last.size && matches!(last.character, '。' | '！' | '？');
            let is_one_script = is_ideographic(last.character) == is_ideographic(first.character);
            is_unspaced(last.character)
                && is_unspaced(first.character)
                && is_one_script
                && is_alike
                && wraps
                && is_full
                && !is_indented
        }
    }
}

pub(super) fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '\u{2010}' | SOFT_HYPHEN)
}

/// How the text `before` a line's end joins the text `after` it, if it does. Both are searched for
/// other spellings of the word.
pub(super) fn join(before: &str, after: &str) -> Option<Join> {
    let word = before.rsplit(char::is_whitespace).next()?;
    let Some(stem) = word.strip_suffix(is_hyphen) else { return Some(Join::Directly) };
    if word.ends_with(SOFT_HYPHEN) && !stem.is_empty() {
        return Some(Join::WithoutHyphen);
    }
    let mut following = after.split(char::is_whitespace);
    let rest = following.next()?;
    let (last, first) = (stem.chars().next_back()?, rest.chars().next()?);
    let is_suspended = matches!(rest, "and" | "und" | "oder")
        || matches!(rest, "or" | "to") && following.next().is_some_and(|word| word.contains('-'));
    if is_suspended || is_hyphen(last) || !first.is_alphanumeric() {
        return None;
    }
    let head = stem.rsplit(|c: char| !c.is_alphabetic()).next()?;
    let tail = rest.split(|c: char| !c.is_alphabetic()).next()?;
    let is_capitals = |part: &str| part.chars().all(char::is_uppercase);
    if head.chars().count() < 2 || tail.chars().count() < 2 {
        return Some(Join::Directly);
    }
    let occurs = |spelling: String| {
        // The first letter is left out, as it may be a capital.
        let spelling = spelling.strip_prefix(|_| true).unwrap_or_default();
        before.contains(spelling) || after.contains(spelling)
    };
    let is_listed = |list: &str, part: &str| list.split(' ').any(|listed| listed.eq_ignore_ascii_case(part));
    let is_suffix = SUFFIXES.split(' ').any(|suffix| tail.starts_with(suffix));
    // A word that the page also uses on its own is likely to be one here.
    let stands_alone = |part: &str| {
        let is_in = |text: &str| {
            let is_whole =
                |(at, _): (usize, _)| text[..at].ends_with(' ') && text[at + part.len()..].starts_with([' ', ',', '.']);
            text.match_indices(part).any(is_whole)
        };
        is_in(before) || is_in(after)
    };
    let is_compound = if occurs(format!("{head}{tail}")) {
        false
    } else {
        occurs(format!("{head}-{tail}"))
            || first.is_uppercase() != is_capitals(head)
            || first.is_uppercase() && !is_capitals(tail)
            || stem.contains('-')
            || rest[tail.len()..].strip_prefix('-').is_some_and(|more| more.starts_with(char::is_alphabetic))
            || is_listed(COMPOUND_STARTS, head) && !is_suffix && tail.len() > 2 && !is_listed(SOLID_ENDS, tail)
            || is_listed(COMPOUND_ENDS, tail) && head.len() > 3 && !is_listed(PREFIXES, head)
            || head.len() > 4
                && tail.len() > 4
                && !is_suffix
                && !is_listed(PREFIXES, head)
                && (head.ends_with("ly") || stands_alone(head) && (tail.len() > 6 || stands_alone(tail)))
    };
    Some(if is_compound { Join::Directly } else { Join::WithoutHyphen })
}
