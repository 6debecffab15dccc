//! Writing that does not run from left to right.

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use crate::agents::pdf::characters::{is_ideographic, is_right_to_left};
use crate::agents::pdf::glyph::{ASCENT, DESCENT, Direction, Glyph};

/// Finds vertical writing that was made by placing the glyphs of a horizontal font one under the other.
pub(super) fn turn_upright_columns(glyphs: &mut [Glyph]) {
    // Punctuation is moved about within its square.
    let is_punctuation = |glyph: &Glyph| !glyph.character.is_alphanumeric();
    let is_under = |above: &Glyph, glyph: &Glyph| {
        glyph.character > '\u{2E7F}'
            && is_ideographic(glyph.character)
            && is_ideographic(above.character)
            && (above.direction, glyph.direction) == (Direction::LEVEL, Direction::LEVEL)
            && (glyph.x - above.x).abs() < 0.1 * glyph.size
            && glyph.y != above.y
            && if is_punctuation(above) || is_punctuation(glyph) { -0.5..2.5 } else { 0.75..1.25 }
                .contains(&((glyph.y - above.y) / glyph.size))
    };
    let Some(first) = glyphs.windows(3).position(|run| is_under(&run[0], &run[1]) && is_under(&run[1], &run[2])) else {
        return;
    };
    // Within a column, a glyph or two may stand between stretches of turned Latin text.
    let mut column: Option<f32> = None;
    for run in glyphs[first..].chunk_by_mut(is_under) {
        let Glyph { x, size, direction, character, .. } = run[0];
        let is_in_column = column.is_some_and(|column| (x - column).abs() < 0.1 * size || run.len() == 2);
        if run.len() < 3 && !(is_in_column && direction == Direction::LEVEL && is_ideographic(character)) {
            column = column.filter(|_| direction != Direction::LEVEL);
            continue;
        }
        column = Some(x);
        let mut end = None;
        for glyph in run {
            let [page_x, page_y] = glyph.centre();
            let [x, y] = Direction::DOWN.level(page_x, page_y);
            let (x, y) = (x - glyph.size / 2.0, y + (ASCENT - DESCENT) / 2.0 * glyph.size);
            let x = end.filter(|_| is_punctuation(glyph)).unwrap_or(x);
            *glyph = Glyph { x, y, width: glyph.size, direction: Direction::DOWN, ..*glyph };
            end = Some(glyph.right());
        }
    }
}

/// Turns a line from the order it is seen in to the order it is read in. Reordering by the Unicode
/// bidirectional algorithm undoes itself in all but contrived cases.
pub(super) fn to_logical_order(line: &mut Vec<Glyph>, page_is_right_to_left: bool) {
    let is_left_to_right = |glyph: &&Glyph| bidi_class(glyph.character) == BidiClass::L;
    let leftwards = line.iter().filter(|glyph| is_right_to_left(glyph.character)).count();
    let rightwards = line.iter().filter(is_left_to_right).count();
    let right_to_left = if page_is_right_to_left { 4 * leftwards > rightwards } else { leftwards > rightwards };

    // The units are glyphs with what continues them, and an empty one for each space.
    let mut units: Vec<&[Glyph]> = Vec::new();
    for unit in line.chunk_by(|_, next| next.continues) {
        if unit[0].starts_word && !units.is_empty() {
            units.push(&[]);
        }
        units.push(unit);
    }
    let seen: String = units.iter().map(|unit| unit.first().map_or(' ', |glyph| glyph.character)).collect();
    let info = ParagraphBidiInfo::new(&seen, Some(if right_to_left { Level::rtl() } else { Level::ltr() }));
    let levels = info.reordered_levels_per_char(0..seen.len());

    let mut logical = Vec::with_capacity(line.len());
    let mut brackets = Vec::new();
    let mut starts_word = true;
    for index in ParagraphBidiInfo::reorder_visual(&levels) {
        let Some((first, rest)) = units[index].split_first() else {
            starts_word = true;
            continue;
        };
        if levels[index].is_rtl() && mirrored(first.character).is_some() {
            brackets.push(logical.len());
        }
        logical.push(Glyph { starts_word: std::mem::take(&mut starts_word), ..*first });
        logical.extend_from_slice(rest);
    }
    // Producers differ on whether a mirrored bracket's glyph is named for its shape or its meaning.
    let vote = |&at: &usize| {
        let (starts, ends) = (logical[at].starts_word, logical.get(at + 1).is_none_or(|next| next.starts_word));
        let opens = OPENING.contains(logical[at].character);
        (i32::from(starts) - i32::from(ends)) * if opens { 1 } else { -1 }
    };
    if brackets.iter().map(vote).sum::<i32>() < 0 {
        for at in brackets {
            logical[at].character = mirrored(logical[at].character).unwrap_or(logical[at].character);
        }
    }
    *line = logical;
}

const OPENING: &str = "([{«";
const CLOSING: &str = ")]}»";

fn mirrored(bracket: char) -> Option<char> {
    let mut pairs = OPENING.chars().zip(CLOSING.chars()).flat_map(|(open, close)| [(open, close), (close, open)]);
    pairs.find(|(own, _)| *own == bracket).map(|(_, other)| other)
}
