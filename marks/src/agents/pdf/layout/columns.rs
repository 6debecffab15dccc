//! Columns that were not drawn one after the other.

use std::ops::Range;

use super::fragments::{Fragment, GUTTER, sort_by_keys};

/// How many edges of a page are tried as the start of a column.
const MOST_EDGES: usize = 64;
/// The fewest lines that make a column.
const FEWEST_LINES: usize = 3;

/// Puts columns of prose one after the other that were not drawn downwards, but line by line across the page.
/// A table is drawn like that too, but its cells do not fill their lines, and it is left in rows.
pub(super) fn separate(fragments: &mut [Fragment]) {
    let is_jump = |pair: &&[Fragment]| pair[0].overlap(&pair[1]) < 0.0 || pair[1].baseline < pair[0].baseline;
    if fragments.windows(2).filter(is_jump).count() < FEWEST_LINES {
        return;
    }
    let mut by_baseline: Vec<usize> = (0..fragments.len()).collect();
    by_baseline.sort_by(|&a, &b| fragments[a].baseline.total_cmp(&fragments[b].baseline));
    let sorted: Vec<&Fragment> = by_baseline.iter().map(|&index| &fragments[index]).collect();

    let mut tried: Vec<(f32, Range<usize>)> = Vec::new();
    let mut gutters: Vec<(f32, Range<usize>)> = Vec::new();
    for (position, seed) in sorted.iter().enumerate().filter(|(_, seed)| is_wordy(seed)) {
        let is_known =
            |(edge, rows): &(f32, Range<usize>)| (edge - seed.left).abs() < 0.2 * seed.size && rows.contains(&position);
        if tried.len() == MOST_EDGES || tried.iter().any(is_known) {
            continue;
        }
        let rows = clear_rows(&sorted, position);
        tried.push((seed.left, rows.clone()));
        let (rows, gutter) = (without_margins(&sorted, rows), seed.left - GUTTER / 2.0 * seed.size);
        let members = &by_baseline[rows.clone()];
        let is_drawn_downwards =
            |&&index: &&usize| fragments.get(index + 1).is_some_and(|next| fragments[index].is_just_above(next));
        let (left, right): (Vec<&Fragment>, Vec<&Fragment>) =
            sorted[rows.clone()].iter().partition(|f| f.left < gutter);
        let aligned = right.iter().filter(|f| (f.left - seed.left).abs() < 0.2 * seed.size).count();
        if aligned + 1 >= FEWEST_LINES
            && is_prose(&left)
            && is_prose(&right)
            && is_drawn_across(members.iter().filter(is_drawn_downwards).count(), &left, &right)
        {
            gutters.push((gutter, rows));
        }
    }
    if gutters.is_empty() {
        return;
    }

    // Each stretch of columns takes the place of its first fragment.
    let mut keys: Vec<(usize, usize, usize)> = (0..fragments.len()).map(|index| (index, 0, 0)).collect();
    gutters.sort_by_key(|(_, rows)| std::cmp::Reverse(rows.len()));
    let mut is_placed = vec![false; fragments.len()];
    for (_, rows) in &gutters {
        let members = || rows.clone().map(|position| (position, by_baseline[position]));
        let Some(first) = members().map(|(_, index)| keys[index].0).min() else { continue };
        for (position, index) in members() {
            if !std::mem::replace(&mut is_placed[index], true) {
                let is_passed =
                    |(gutter, rows): &&(f32, Range<usize>)| rows.contains(&position) && *gutter < fragments[index].left;
                keys[index] = (first, gutters.iter().filter(is_passed).count(), position);
            }
        }
    }
    sort_by_keys(fragments, keys);
}

/// Whether few lines were followed by the line beneath. What one column has more than the other always is.
fn is_drawn_across(drawn_downwards: usize, left: &[&Fragment], right: &[&Fragment]) -> bool {
    let side_by_side = 2 * left.len().min(right.len());
    let surplus = left.len().abs_diff(right.len());
    4 * drawn_downwards.saturating_sub(surplus) < side_by_side
}

/// The fragments above and below `sorted[seed]`, as far as nothing crosses the strip to its left.
fn clear_rows(sorted: &[&Fragment], seed: usize) -> Range<usize> {
    let Fragment { left: edge, size, .. } = *sorted[seed];
    let crosses = |f: &&Fragment| f.left < edge - 0.25 * size && f.right > edge - GUTTER * size;
    let above = sorted[..seed].iter().rposition(crosses);
    let below = sorted[seed..].iter().position(crosses).map(|position| seed + position);
    let up_to = |baseline: f32| sorted.partition_point(|f| f.baseline < baseline);
    let start = above.map_or(0, |above| up_to(sorted[above].baseline + 0.5 * size));
    start..below.map_or(sorted.len(), |below| up_to(sorted[below].baseline - 0.5 * size)).max(start)
}

/// Leaves out a line or two that stand apart at either end, such as a running head in two parts.
fn without_margins(sorted: &[&Fragment], rows: Range<usize>) -> Range<usize> {
    let distance =
        |at: usize| (sorted[at].baseline - sorted[at - 1].baseline) / sorted[at].size.min(sorted[at - 1].size);
    let breaks: Vec<usize> = (rows.start + 1..rows.end).filter(|&at| distance(at) > 0.5).collect();
    let mut distances: Vec<f32> = breaks.iter().map(|&at| distance(at)).collect();
    distances.sort_by(f32::total_cmp);
    let usual = distances.get(distances.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    let is_wide = |at: &&usize| distance(**at) > 2.2_f32.max(1.7 * usual);
    let reach = 2.min(breaks.len().saturating_sub(FEWEST_LINES - 1));
    let start = breaks[..reach].iter().rfind(is_wide).map_or(rows.start, |at| *at);
    start..breaks[breaks.len() - reach..].iter().find(is_wide).map_or(rows.end, |at| *at).max(start)
}

pub(super) fn is_wordy(fragment: &Fragment) -> bool {
    let is_unspaced = fragment.width() > 0.8 * fragment.size * fragment.glyphs.len() as f32;
    fragment.glyphs.len() >= 10 && (fragment.words >= 3 || is_unspaced)
}

/// Whether most of `lines` have several words and are about as long as each other.
fn is_prose(lines: &[&Fragment]) -> bool {
    if lines.len() < FEWEST_LINES {
        return false;
    }
    let mut widths: Vec<f32> = lines.iter().map(|line| line.width()).collect();
    let (_, &mut full, _) = widths.select_nth_unstable_by(lines.len() * 4 / 5, f32::total_cmp);
    // The comments beside a program's lines begin with a sign.
    let is_full = |line: &&&Fragment| is_wordy(line) && line.width() > 0.7 * full && line.initial.is_alphanumeric();
    3 * lines.iter().filter(is_full).count() >= 2 * lines.len()
}
