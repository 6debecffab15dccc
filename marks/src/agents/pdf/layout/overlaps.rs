//! Glyphs that lie on each other: second copies, accents, and pieces of a line drawn out of order.

use crate::agents::pdf::characters::{combining_accent, is_mark, is_right_to_left};
use crate::agents::pdf::glyph::Glyph;

/// How many glyphs on either side are searched for an earlier copy, or for the letter under an accent.
const REACH: usize = 24;
/// TeX draws this stroke before the relation that it crosses out.
const TEX_NEGATION: char = '\u{338}';

/// Puts the glyphs from `start` on in order from left to right, each once, with accents after their letters.
pub(super) fn untangle(line: &mut Vec<Glyph>, start: usize) {
    let mut glyphs = line.split_off(start);
    drop_copies(&mut glyphs);
    let glyphs = attach_accents(glyphs);
    // Whole pieces are moved, so that a superscript is not shuffled into the subscript beneath it.
    let mut pieces: Vec<&[Glyph]> = glyphs.chunk_by(|a, b| b.continues || follows_closely(a, b)).collect();
    pieces.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
    line.extend(pieces.into_iter().flatten());
}

fn follows_closely(previous: &Glyph, next: &Glyph) -> bool {
    next.x > previous.x && next.x - previous.right() < 0.1 * next.size && (next.y - previous.y).abs() < 0.1 * next.size
}

fn by_middle(glyphs: &[Glyph]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..glyphs.len()).collect();
    order.sort_by(|&a, &b| glyphs[a].middle().total_cmp(&glyphs[b].middle()));
    order
}

/// Text is drawn twice to make it bold, to outline it or to give it a shadow.
fn drop_copies(glyphs: &mut Vec<Glyph>) {
    let order = by_middle(glyphs);
    let mut is_copy = vec![false; glyphs.len()];
    for (position, &one) in order.iter().enumerate() {
        let a = &glyphs[one];
        let near = order[position + 1..].iter().take(REACH);
        for &other in near.take_while(|&&other| glyphs[other].middle() - a.middle() < 0.15 * a.size) {
            let b = &glyphs[other];
            let is_double_letter = one.abs_diff(other) == 1 && (b.x - a.x).abs() >= 0.5 * a.width;
            if let (('©', 'c'), inner, _) | (('c', '©'), _, inner) = ((a.character, b.character), other, one) {
                // TeX draws the sign as a ring around a letter.
                is_copy[inner] = true;
            } else if a.character == b.character && (a.y - b.y).abs() < 0.2 * a.size && !is_double_letter {
                is_copy[one.max(other)] = true;
            }
        }
    }
    let mut is_copy = is_copy.into_iter();
    glyphs.retain(|_| is_copy.next() == Some(false));
}

fn attach_accents(mut glyphs: Vec<Glyph>) -> Vec<Glyph> {
    let is_accent = |glyph: &Glyph| is_mark(glyph.character) || combining_accent(glyph.character).is_some();
    if !glyphs.iter().any(is_accent) {
        return glyphs;
    }
    let order = by_middle(&glyphs);
    let marks_come_first = marks_come_first(&glyphs);
    // Each glyph's sort key: the letter it goes after, and how far from that it was drawn.
    let mut keys: Vec<(usize, usize, usize)> = (0..glyphs.len()).map(|index| (index, 0, index)).collect();
    for (position, &index) in order.iter().enumerate() {
        let accent = glyphs[index];
        if !is_accent(&accent) || accent.continues {
            continue;
        }
        let [before, after] = letters_around(&glyphs, index);
        let base = if accent.character < '\u{370}' && accent.width > 0.0 {
            let near = order[position.saturating_sub(REACH)..order.len().min(position + REACH)].iter().copied();
            let distance = |letter: usize| (glyphs[letter].middle() - accent.middle()).abs();
            let is_under = |&letter: &usize| {
                let glyph = &glyphs[letter];
                glyph.character.is_alphabetic()
                    && !is_accent(glyph)
                    && distance(letter) < 0.5 * glyph.width.max(accent.width)
            };
            near.filter(is_under).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        } else if accent.character == TEX_NEGATION
            || marks_come_first && after.is_some_and(|after| is_right_to_left(glyphs[after].character))
        {
            after.or(before)
        } else {
            // A vowel sign with a width of its own keeps its place.
            before.filter(|&before| accent.width == 0.0 || is_right_to_left(glyphs[before].character))
        };
        let Some(mut base) = base else { continue };
        if accent.after_space && after == Some(base) {
            glyphs[base].after_space = true;
        }
        let is_joined = |index: usize| glyphs.get(index).is_some_and(|glyph| glyph.continues) && keys[index].0 == index;
        base += (base + 1..).take_while(|index| is_joined(*index)).take(REACH).count();
        let character = combining_accent(accent.character).unwrap_or(accent.character);
        // The rest of a glyph that stands for several marks goes with it.
        let rest = (index + 1..).take_while(|index| is_joined(*index)).take(REACH).count();
        for part in index..=index + rest {
            let character = if part == index { character } else { glyphs[part].character };
            glyphs[part] = Glyph { character, continues: true, after_space: false, ..glyphs[base] };
            keys[part] = (base, base.abs_diff(index), part);
        }
        // An accent takes the place of the dot.
        glyphs[base].character = match glyphs[base].character {
            'ı' => 'i',
            'ȷ' => 'j',
            other => other,
        };
    }
    keys.sort_unstable();
    keys.into_iter().map(|(_, _, index)| glyphs[index]).collect()
}

/// The glyphs drawn last before `index` and first after it that are not combining marks.
fn letters_around(glyphs: &[Glyph], index: usize) -> [Option<usize>; 2] {
    let is_letter = |other: &usize| !is_mark(glyphs[*other].character);
    [
        (index.saturating_sub(REACH)..index).rfind(is_letter),
        (index + 1..glyphs.len().min(index + REACH)).find(is_letter),
    ]
}

/// A combining mark has no width to go by, but it is drawn next to its letter. In right-to-left text
/// that is before the letter for some producers and after it for others, and the line's marks vote.
fn marks_come_first(glyphs: &[Glyph]) -> bool {
    let vote = |(index, mark): (usize, &Glyph)| {
        let distance = |letter: Option<usize>| {
            let letter = letter.map(|letter| &glyphs[letter]).filter(|letter| is_right_to_left(letter.character));
            // Its ink is to the right of its origin.
            let x = mark.x + 0.1 * mark.size;
            letter.map_or(mark.size, |letter| (letter.x - x).max(x - letter.right()).clamp(0.0, mark.size))
        };
        let [before, after] = letters_around(glyphs, index).map(distance);
        before - after
    };
    glyphs.iter().enumerate().filter(|(_, glyph)| is_mark(glyph.character) && !glyph.continues).map(vote).sum::<f32>()
        > 0.0
}
