//! Where one word ends and the next begins.

use crate::agents::pdf::characters::is_ideographic;
use crate::agents::pdf::glyph::Glyph;

/// The narrowest gap between words, in ems. Kerning stays below it, and the tightest justified line above.
pub(super) const WORD_GAP: f32 = 0.14;
/// The same between ideographs, which justifying spreads apart.
const IDEOGRAPH_GAP: f32 = 0.7;
/// The narrowest gap between the letters of a spaced-out word, where they are kerned.
const LOOSE: f32 = 0.04;
/// The widest gap between the letters of a spaced-out word.
const WIDEST_TRACKING: f32 = 0.5;

/// Marks the glyphs that start words in one fragment, which runs from left to right.
/// Tells whether its line needs [`join_tracked`].
pub(super) fn split(glyphs: &mut [Glyph]) -> bool {
    let Some((first, rest)) = glyphs.split_first_mut() else { return false };
    first.starts_word = true;
    let mut is_note_mark = true;
    let (mut previous, mut reach) = (&*first, first.right());
    let (mut loose, mut may_be_tracked) = (0, false);
    for glyph in rest {
        let (gap, size) = (glyph.x - reach, glyph.size.max(previous.size));
        let is_apart = if glyph.after_space {
            // Some producers draw a space and take all of it back.
            gap.abs() > 0.03 * size || previous.width == 0.0 && !previous.continues
        } else if glyph.character > '\u{2E7F}' && is_ideographic(glyph.character) && is_ideographic(previous.character)
        {
            gap.abs() > IDEOGRAPH_GAP * size
        } else {
            (gap > WORD_GAP * size) | (gap < -0.75 * size)
        };
        // The raised mark that a footnote begins with is not part of its first word.
        let ends_note_mark = is_note_mark
            && glyph.y - previous.y > 0.2 * size
            && previous.size < 0.85 * size
            && glyph.character.is_alphabetic();
        is_note_mark &= glyph.y == previous.y;
        glyph.starts_word = (is_apart | ends_note_mark) & !glyph.continues;
        loose = (loose + 1) * u32::from((gap > LOOSE * size) & !glyph.after_space);
        may_be_tracked |= loose >= 3;
        reach = if glyph.starts_word | (glyph.right() > reach) { glyph.right() } else { reach };
        previous = glyph;
    }
    may_be_tracked
}

/// Joins the letters of words that are spaced out for emphasis.
pub(super) fn join_tracked(glyphs: &mut [Glyph]) {
    let gaps: Vec<f32> = (glyphs.windows(2))
        .map(|pair| if pair[1].after_space { f32::INFINITY } else { (pair[1].x - pair[0].right()) / pair[1].size })
        .collect();
    let is_edge =
        |at: Option<usize>, tracking: f32| at.and_then(|at| gaps.get(at)).is_none_or(|gap| *gap > tracking + 0.1);
    let mut line_tracking = None;
    let mut words = Vec::new();
    let mut start = 0;
    while start < gaps.len() {
        // The first pair may be a kerned one.
        let second = gaps.get(start + 1).copied().filter(|second| *second < gaps[start] + 0.13);
        let tracking = gaps[start].max(second.unwrap_or(0.0));
        let is_inside = |at: usize| {
            let is_even = (LOOSE.max(tracking - 0.17)..tracking + 0.1).contains(&gaps[at]);
            glyphs[at + 1].continues || is_even && glyphs[at + 1].style == glyphs[start].style
        };
        let end = (start..gaps.len()).find(|&at| !is_inside(at)).unwrap_or(gaps.len());
        if end > start
            && tracking < WIDEST_TRACKING
            && is_edge(start.checked_sub(1), tracking)
            && is_edge(Some(end), tracking)
        {
            // A few single letters, or the alphabet, are just that.
            let letters =
                glyphs[start..=end].iter().filter(|glyph| glyph.character.is_alphabetic() && !glyph.continues);
            if letters.clone().count() >= 4 && !letters.map(|glyph| glyph.character).is_sorted() {
                line_tracking = Some(tracking);
            }
            words.push((start + 1..=end, tracking));
        }
        start = end + 1;
    }
    for (word, tracking) in words {
        if line_tracking.is_some_and(|usual| (tracking - usual).abs() < 0.1) {
            glyphs[word].iter_mut().for_each(|glyph| glyph.starts_word = false);
        }
    }
}
