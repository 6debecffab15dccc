//! Fragments: stretches of one line with no gap that could be a gutter.

use std::ops::Range;

use super::words::WORD_GAP;
use crate::agents::pdf::characters::{is_mark, is_right_to_left};
use crate::agents::pdf::glyph::{Direction, Glyph};

/// The narrowest gap between columns, in ems.
pub(super) const GUTTER: f32 = 0.75;
/// How far a superscript or subscript may be from the baseline, in ems.
const SCRIPT_SHIFT: f32 = 0.55;
/// How many fragments near the same baseline each is compared with.
const MOST_NEIGHBOURS: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Fragment {
    pub glyphs: Range<usize>,
    pub direction: Direction,
    pub left: f32,
    pub right: f32,
    /// Those of its largest glyphs.
    pub baseline: f32,
    pub size: f32,
    /// Roughly how many words it has.
    pub words: usize,
    /// Its first character.
    pub initial: char,
    /// How many of its characters are of a right-to-left script.
    pub right_to_left: usize,
    /// Its glyphs overlap, have combining marks, or were not drawn from left to right.
    pub tangled: bool,
}

/// The fragments of a page, in the order they were begun. Those drawn in several goes get their
/// glyphs copied together at the end of `glyphs`.
pub(super) fn find(glyphs: &mut Vec<Glyph>) -> Vec<Fragment> {
    let mut fragments = Vec::new();
    let mut next = 0;
    while next < glyphs.len() {
        let fragment = Fragment::starting_at(glyphs, next);
        next = fragment.glyphs.end;
        fragments.push(fragment);
    }
    join_touching(fragments, glyphs)
}

impl Fragment {
    fn starting_at(glyphs: &[Glyph], start: usize) -> Fragment {
        let first = &glyphs[start];
        let mut fragment = Fragment {
            glyphs: start..start + 1,
            direction: first.direction,
            left: first.x,
            right: first.right(),
            baseline: first.y,
            size: first.size,
            words: 1,
            initial: first.character,
            right_to_left: usize::from(is_right_to_left(first.character)),
            tangled: is_mark(first.character),
        };
        for (previous, glyph) in glyphs[start..].iter().zip(&glyphs[start + 1..]) {
            let gap = glyph.x - fragment.right;
            let is_level = (glyph.y == fragment.baseline) & (glyph.size == fragment.size);
            if glyph.direction != fragment.direction
                || gap > GUTTER * fragment.size.max(glyph.size)
                || fragment.left - glyph.right() > GUTTER * fragment.size
                || !is_level && !fragment.admits_shifted(previous, glyph)
            {
                break;
            }
            fragment.words += usize::from(gap > WORD_GAP * fragment.size);
            if gap < -0.4 * previous.width.min(glyph.width) - 0.01 {
                fragment.tangled = true;
                fragment.left = fragment.left.min(glyph.x);
            }
            if glyph.character >= '\u{300}' {
                fragment.tangled |= is_mark(glyph.character);
                fragment.right_to_left += usize::from(is_right_to_left(glyph.character));
            }
            if glyph.right() > fragment.right {
                fragment.right = glyph.right();
            }
            fragment.glyphs.end += 1;
        }
        fragment
    }

    /// Whether a glyph of another size or baseline is on this line. If it sets the line, the line follows it.
    fn admits_shifted(&mut self, previous: &Glyph, glyph: &Glyph) -> bool {
        let rise = self.baseline - glyph.y;
        let follows_drop_capital = self.glyphs.len() <= 2
            && previous.character.is_uppercase()
            && glyph.character.is_alphabetic()
            && self.size > 1.8 * glyph.size
            && (-0.1 * glyph.size..0.8 * self.size).contains(&rise)
            && (glyph.x - self.right).abs() < glyph.size;
        let larger = self.size.max(glyph.size);
        // A much larger glyph reaches over several lines, and must not draw them together.
        let reach = SCRIPT_SHIFT * larger.min(2.0 * self.size.min(glyph.size));
        let is_accent = is_mark(glyph.character) && rise.abs() < larger;
        // TeX's large operators and brackets hang from a baseline at their top.
        let hangs = |glyph: &Glyph| {
            matches!(glyph.character, '∑' | '∏' | '∫' | '∮' | '⋃' | '⋂' | '√' | '(' | ')' | '[' | ']' | '{' | '}')
        };
        let is_beside = (-0.1..0.5).contains(&((glyph.x - self.right) / larger));
        let is_hanging = is_beside && hangs(glyph) && (0.0..1.2 * larger).contains(&rise);
        let follows_hanging =
            is_beside && self.glyphs.len() == 1 && hangs(previous) && (0.0..1.2 * larger).contains(&-rise);
        if !(rise.abs() <= reach || follows_drop_capital || is_accent || is_hanging || follows_hanging) {
            return false;
        }
        // A small number set well off from the text may be a line number.
        if previous.character.is_ascii_digit()
            && self.size < 0.75 * glyph.size
            && glyph.x - self.right > 0.4 * glyph.size
        {
            return false;
        }
        let drifts =
            glyph.size == self.size && (glyph.y - previous.y).abs() < 0.1 * self.size && previous.y == self.baseline;
        if follows_drop_capital || follows_hanging || drifts || glyph.size > 1.1 * self.size && !is_hanging {
            (self.baseline, self.size) = (glyph.y, glyph.size);
        }
        true
    }

    pub fn width(&self) -> f32 {
        self.right - self.left
    }

    /// How much of the line's length the two share. A gap is negative.
    pub fn overlap(&self, other: &Fragment) -> f32 {
        self.right.min(other.right) - self.left.max(other.left)
    }

    pub fn shares_line_with(&self, other: &Fragment) -> bool {
        (self.baseline - other.baseline).abs() <= 0.5 * self.size.min(other.size) && self.overlap(other) <= 0.0
    }

    /// Whether `next` stands as the next line of a paragraph would.
    pub fn is_just_above(&self, next: &Fragment) -> bool {
        (0.6..2.6).contains(&((next.baseline - self.baseline) / self.size))
            && self.overlap(next) > 0.5 * self.width().min(next.width())
    }

    /// Swaps left and right, so that the rules for the order of columns serve a right-to-left page.
    pub fn mirror(&mut self) {
        (self.left, self.right) = (-self.right, -self.left);
    }

    fn touches(&self, other: &Fragment) -> bool {
        let (small, large) = if self.size < other.size { (self, other) } else { (other, self) };
        let shift = (self.baseline - other.baseline).abs();
        let is_level = small.size > 0.7 * large.size && shift <= 0.25 * small.size;
        let is_script = (0.45..0.85).contains(&(small.size / large.size)) && small.width() < 3.0 * large.size;
        is_level && self.overlap(other) > -0.6 * large.size
            || is_script && (0.1..0.5).contains(&(shift / large.size)) && self.overlap(other) > -0.2 * large.size
    }
}

/// Joins what was drawn apart but stands together: a second copy, or the bold words of a line drawn after the rest.
fn join_touching(fragments: Vec<Fragment>, glyphs: &mut Vec<Glyph>) -> Vec<Fragment> {
    // A line that is too long for its column must not join the line of the next column that it runs into.
    let is_in_paragraph = |index: usize| {
        let fragment = &fragments[index];
        fragment.width() > 2.0 * fragment.size
            && (index > 0 && fragments[index - 1].is_just_above(fragment)
                || fragments.get(index + 1).is_some_and(|next| fragment.is_just_above(next)))
    };
    let mut by_baseline: Vec<usize> = (0..fragments.len()).collect();
    by_baseline.sort_by(|&a, &b| {
        let (a, b) = (&fragments[a], &fragments[b]);
        a.direction.cmp(&b.direction).then(a.baseline.total_cmp(&b.baseline))
    });
    let mut leaders: Vec<usize> = (0..fragments.len()).collect();
    let mut any_joined = false;
    for (position, &one) in by_baseline.iter().enumerate() {
        let a = &fragments[one];
        for &other in by_baseline[position + 1..].iter().take(MOST_NEIGHBOURS) {
            let b = &fragments[other];
            if b.direction != a.direction || b.baseline - a.baseline > 0.8 * a.size {
                break;
            }
            let are_neighbours = || a.overlap(b) < 0.5 * a.width().min(b.width());
            if a.touches(b) && !(are_neighbours() && is_in_paragraph(one) && is_in_paragraph(other)) {
                let (one, other) = (leader(&mut leaders, one), leader(&mut leaders, other));
                leaders[one.max(other)] = one.min(other);
                any_joined = true;
            }
        }
    }
    if !any_joined {
        return fragments;
    }
    let mut members: Vec<(usize, usize)> = (0..fragments.len()).map(|i| (leader(&mut leaders, i), i)).collect();
    members.sort_unstable();
    let join = |group: &[(usize, usize)]| {
        if let [(_, only)] = group {
            return fragments[*only].clone();
        }
        let parts = || group.iter().map(|(_, index)| &fragments[*index]);
        let longest = parts().max_by_key(|part| part.glyphs.len()).unwrap_or(&fragments[group[0].1]);
        let start = glyphs.len();
        parts().for_each(|part| glyphs.extend_from_within(part.glyphs.clone()));
        Fragment {
            glyphs: start..glyphs.len(),
            left: parts().map(|part| part.left).fold(f32::MAX, f32::min),
            right: parts().map(|part| part.right).fold(f32::MIN, f32::max),
            words: parts().map(|part| part.words).sum(),
            right_to_left: parts().map(|part| part.right_to_left).sum(),
            tangled: true,
            ..*longest
        }
    };
    members.chunk_by(|a, b| a.0 == b.0).map(join).collect()
}

/// Sorts `fragments` by the key that each has in `keys`. Equals stay in order.
pub(super) fn sort_by_keys<K: Ord + Copy>(fragments: &mut [Fragment], keys: Vec<K>) {
    let mut keyed: Vec<(K, Fragment)> = keys.into_iter().zip(fragments.iter().cloned()).collect();
    keyed.sort_by_key(|(key, _)| *key);
    for (place, (_, fragment)) in fragments.iter_mut().zip(keyed) {
        *place = fragment;
    }
}

/// The earliest fragment that `index` has been joined with.
fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}
