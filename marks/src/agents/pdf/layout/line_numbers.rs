//! The numbers beside a manuscript's lines, which must not turn up in the middle of its sentences.

use super::columns::is_wordy;
use super::fragments::{Fragment, sort_by_keys};
use crate::agents::pdf::glyph::Glyph;

/// The fewest numbers that count as a series, for numbers on every line and on every fifth.
const SERIES: [(u32, usize); 2] = [(1, 5), (5, 2)];
/// How many series of one page are examined.
const MOST_SERIES: usize = 32;

/// The fragments of the text, and those that are line numbers.
pub(super) fn set_aside<'a>(
    fragments: &'a mut [Fragment],
    glyphs: &[Glyph],
) -> (&'a mut [Fragment], &'a mut [Fragment]) {
    let value = |fragment: &Fragment| {
        let digits = Some(&glyphs[fragment.glyphs.clone()]).filter(|digits| digits.len() <= 5)?;
        digits.iter().try_fold(0, |value, glyph| Some(value * 10 + glyph.character.to_digit(10)?))
    };
    let mut numbers: Vec<(u32, usize)> =
        fragments.iter().enumerate().filter_map(|(i, f)| Some((value(f)?, i))).collect();
    numbers.sort_by(|a, b| {
        let (a, b) = (&fragments[a.1], &fragments[b.1]);
        a.size.total_cmp(&b.size).then(a.right.total_cmp(&b.right))
    });
    let share_margin = |a: &Fragment, b: &Fragment| a.size == b.size && a.overlap(b) > 0.0;
    let mut aside = vec![false; fragments.len()];
    let mut examined = 0;
    for margin in numbers.chunk_by_mut(|a, b| share_margin(&fragments[a.1], &fragments[b.1])) {
        margin.sort_by(|a, b| fragments[a.1].baseline.total_cmp(&fragments[b.1].baseline));
        for (step, fewest) in SERIES {
            let all_series = margin.chunk_by(|a, b| b.0 == a.0 + step).filter(|series| series.len() >= fewest);
            for series in all_series.take(MOST_SERIES - examined) {
                examined += 1;
                let (top, bottom) = (&fragments[series[0].1], &fragments[series[series.len() - 1].1]);
                let rows = top.baseline - top.size..bottom.baseline + top.size;
                let beside: Vec<&Fragment> =
                    fragments.iter().filter(|f| rows.contains(&f.baseline) && value(f).is_none()).collect();
                let lines = (series.len() - 1) * step as usize;
                if beside.len() >= lines / 2 && numbers_lines(top, &beside) {
                    // Small ones are line numbers even where a figure breaks the series.
                    let counted = if is_small(top, &beside) { &*margin } else { series };
                    counted.iter().for_each(|(_, index)| aside[*index] = true);
                }
            }
        }
    }
    let text = aside.iter().filter(|is_aside| !**is_aside).count();
    if text < fragments.len() {
        sort_by_keys(fragments, aside);
    }
    fragments.split_at_mut(text)
}

/// Whether a series that begins with `first` counts the lines `beside` it, and not the rows of a table or a list.
fn numbers_lines(first: &Fragment, beside: &[&Fragment]) -> bool {
    let share =
        |test: &dyn Fn(&Fragment) -> bool| beside.iter().filter(|f| test(f)).count() as f32 / beside.len() as f32;
    let is_clear = share(&|line| line.overlap(first) > 0.0) < 0.1;
    // The numbers of footnotes are small too, but they are raised.
    let is_small =
        is_small(first, beside) && share(&|line| (line.baseline - first.baseline).abs() < 0.1 * line.size) > 0.0;
    // The items of a list begin with capitals, and lines of running text mostly do not.
    is_small || is_clear && share(&is_wordy) > 0.66 && share(&|line| line.initial.is_lowercase()) > 0.33
}

fn is_small(number: &Fragment, beside: &[&Fragment]) -> bool {
    2 * beside.iter().filter(|line| number.size < 0.8 * line.size).count() > beside.len()
}
