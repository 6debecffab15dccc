//! Glyphs that lie on each other: second copies, accents, and pieces of a line drawn out of order.

use crate::agents::pdf::characters::{combining_accent, is_mark, is_right_to_left};
use crate::agents::pdf::glyph::Glyph;

/// How many glyphs on either side are searched for an earlier copy, or for the letter under an accent.
const REACH: usize = 24;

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
            if a.character == b.character && (a.y - b.y).abs() < 0.2 * a.size && !is_double_letter {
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
    // Each glyph's sort key: the letter it goes after, whether it is an accent, and itself.
    let mut keys: Vec<(usize, bool, usize)> = (0..glyphs.len()).map(|index| (index, false, index)).collect();
    for (position, &index) in order.iter().enumerate() {
        let accent = glyphs[index];
        if !is_accent(&accent) || accent.continues {
            continue;
        }
        let near = order[position.saturating_sub(REACH)..order.len().min(position + REACH)].iter().copied();
        let letters = near.filter(|&other| !is_accent(&glyphs[other]));
        let Some(mut base) = find_base(&glyphs, index, letters) else { continue };
        while glyphs.get(base + 1).is_some_and(|next| next.continues) {
            base += 1;
        }
        if accent.after_space && base == index + 1 {
            glyphs[base].after_space = true;
        }
        let character = combining_accent(accent.character).unwrap_or(accent.character);
        glyphs[index] = Glyph { character, continues: true, after_space: false, ..glyphs[base] };
        // An accent takes the place of the dot.
        glyphs[base].character = match glyphs[base].character {
            'ı' => 'i',
            'ȷ' => 'j',
            other => other,
        };
        keys[index] = (base, true, index);
    }
    keys.sort_unstable();
    keys.into_iter().map(|(_, _, index)| glyphs[index]).collect()
}

/// The letter that the accent at `index` belongs to.
fn find_base(glyphs: &[Glyph], index: usize, letters: impl Iterator<Item = usize>) -> Option<usize> {
    let accent = &glyphs[index];
    let is_latin = accent.character < '\u{370}';
    if is_latin && accent.width > 0.0 {
        let is_under = |letter: &Glyph| {
            letter.character.is_alphabetic()
                && (letter.middle() - accent.middle()).abs() < 0.5 * letter.width.max(accent.width)
        };
        let distance = |letter: usize| (glyphs[letter].middle() - accent.middle()).abs();
        return letters
            .filter(|&letter| is_under(&glyphs[letter]))
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    }
    // A combining mark has no width to go by. It is drawn next to its letter: after it, or in
    // right-to-left text as likely before it.
    let is_letter = |other: &usize| !is_mark(glyphs[*other].character);
    let before = (index.saturating_sub(REACH)..index).rfind(is_letter);
    let after = (index + 1..glyphs.len().min(index + REACH)).find(is_letter);
    let distance = |letter: usize| {
        let (letter, x) = (&glyphs[letter], accent.x + 0.02 * accent.size);
        (letter.x - x).max(x - letter.right()).max(0.0)
    };
    match (before, after.filter(|&after| is_right_to_left(glyphs[after].character))) {
        (Some(before), Some(after)) => Some(if distance(after) < distance(before) { after } else { before }),
        // A vowel sign with a width of its own keeps its place.
        (Some(_), None) if accent.width > 0.0 => None,
        (before, after) => before.or(after),
    }
}
