//! Where one word ends and the next begins.

use crate::agents::pdf::characters::is_ideographic;
use crate::agents::pdf::glyph::Glyph;

/// The narrowest gap between words, in ems. Kerning stays below it, and the tightest justified line above.
pub(super) const WORD_GAP: f32 = 0.14;
/// The same between ideographs, which justifying spreads apart.
const IDEOGRAPH_GAP: f32 = 0.45;
/// The widest gap between the letters of a spaced-out word.
const WIDEST_TRACKING: f32 = 0.5;

/// Marks the glyphs that start words in one fragment, which runs from left to right.
pub(super) fn split(glyphs: &mut [Glyph]) {
    let Some((first, rest)) = glyphs.split_first_mut() else { return };
    first.starts_word = true;
    let (mut previous, mut reach) = (&*first, first.right());
    let (mut single_letters, mut may_be_tracked) = (0, false);
    for glyph in rest {
        let (gap, size) = (glyph.x - reach, glyph.size.max(previous.size));
        let is_apart = if glyph.after_space {
            // Some producers draw a space and take all of it back.
            gap.abs() > 0.03 * size || previous.width == 0.0 && !previous.continues
        } else if glyph.character > '\u{2E7F}' && is_ideographic(glyph.character) && is_ideographic(previous.character)
        {
            gap.abs() > IDEOGRAPH_GAP * size && !(-0.6 * size..0.0).contains(&gap)
        } else {
            (gap > WORD_GAP * size) | (gap < -0.75 * size)
        };
        glyph.starts_word = is_apart & !glyph.continues;
        single_letters = (single_letters + 1) * u32::from(glyph.starts_word & !glyph.after_space);
        may_be_tracked |= single_letters >= 3;
        reach = if glyph.starts_word | (glyph.right() > reach) { glyph.right() } else { reach };
        previous = glyph;
    }
    if may_be_tracked {
        join_tracked(glyphs);
    }
}

/// Joins the letters of words that are spaced out for emphasis.
fn join_tracked(glyphs: &mut [Glyph]) {
    let gap = |glyphs: &[Glyph], at: usize| (glyphs[at].x - glyphs[at - 1].right()) / glyphs[at].size;
    let is_loose =
        |glyphs: &[Glyph], at: usize| glyphs[at].starts_word && !glyphs[at].after_space || glyphs[at].continues;
    // Single letters a space apart look the same as one tracked word, so that needs a narrow gap or a wider one beside it.
    let mut start = 0;
    let mut tracking = None;
    let mut words = Vec::new();
    while start + 1 < glyphs.len() {
        let own = gap(glyphs, start + 1);
        let is_even = |at: usize| is_loose(glyphs, at) && (glyphs[at].continues || (gap(glyphs, at) - own).abs() < 0.1);
        let end = (start + 1..glyphs.len()).find(|&at| !is_even(at)).unwrap_or(glyphs.len());
        let is_edge =
            |at: usize| at == 0 || at == glyphs.len() || glyphs[at].after_space || gap(glyphs, at) > own + 0.12;
        let is_one_style = glyphs[start..end].iter().all(|glyph| glyph.style == glyphs[start].style);
        if end - start >= 2 && own < WIDEST_TRACKING && is_edge(start) && is_edge(end) && is_one_style {
            let letters = glyphs[start..end].iter().filter(|glyph| glyph.character.is_alphabetic()).count();
            if letters >= 4 && (own < 0.21 || end - start < glyphs.len()) {
                tracking = Some(own);
            }
            words.push((start + 1..end, own));
            start = end;
        } else {
            start = (end - 1).max(start + 1);
        }
    }
    for (word, own) in words {
        if tracking.is_some_and(|tracking| (own - tracking).abs() < 0.1) {
            glyphs[word].iter_mut().for_each(|glyph| glyph.starts_word = false);
        }
    }
}
