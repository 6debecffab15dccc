//! From glyphs as they were drawn to lines of words as they are read.
//!
//! Most producers draw in reading order, and that order knows things about tables and sidebars that
//! positions do not show. So it is kept unless positions contradict it.
//!
//! Stored marks count the words that come out of here. A change to any rule or threshold in this
//! module moves those marks.

mod blocks;
mod columns;
mod direction;
mod fragments;
mod line_numbers;
mod overlaps;
mod words;

use self::fragments::Fragment;
use super::glyph::Glyph;

/// Calls `read` with the glyphs of each line, lines and glyphs both in reading order.
pub(super) fn read_lines(mut glyphs: Vec<Glyph>, mut read: impl FnMut(&[Glyph])) {
    direction::turn_upright_columns(&mut glyphs);
    let mut fragments = fragments::find(&mut glyphs);
    fragments.sort_by_key(|fragment| fragment.direction);
    let mut flows: Vec<&mut [Fragment]> = fragments.chunk_by_mut(|a, b| a.direction == b.direction).collect();
    // The main text comes before a stamp in the margin, whichever way the page is turned.
    flows.sort_by_cached_key(|flow| std::cmp::Reverse(flow.iter().map(|f| f.glyphs.len()).sum::<usize>()));

    let mut line = Vec::new();
    for flow in flows {
        let right_to_left = is_right_to_left(flow);
        if right_to_left {
            flow.iter_mut().for_each(Fragment::mirror);
        }
        let (text, line_numbers) = line_numbers::set_aside(flow, &glyphs);
        columns::separate(text);
        let mut text = blocks::in_reading_order(text);
        let rows = text.chunk_by_mut(|a, b| a.shares_line_with(b));
        for row in rows.chain(line_numbers.chunks_mut(1)) {
            row.sort_by(|a, b| glyphs[a.glyphs.start].x.total_cmp(&glyphs[b.glyphs.start].x));
            line.clear();
            let mut may_be_tracked = false;
            for fragment in row.iter() {
                let start = line.len();
                line.extend_from_slice(&glyphs[fragment.glyphs.clone()]);
                if fragment.tangled {
                    overlaps::untangle(&mut line, start);
                }
                may_be_tracked |= words::split(&mut line[start..]);
            }
            if may_be_tracked {
                words::join_tracked(&mut line);
            }
            if row.iter().any(|fragment| fragment.right_to_left > 0) {
                direction::to_logical_order(&mut line, right_to_left);
            }
            read(&line);
        }
    }
}

fn is_right_to_left(fragments: &[Fragment]) -> bool {
    fragments.iter().map(|f| 2 * f.right_to_left).sum::<usize>() > fragments.iter().map(|f| f.glyphs.len()).sum()
}
