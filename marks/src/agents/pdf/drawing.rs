//! The glyphs of a page in the order they are drawn, and the text state that places them.

use std::sync::Arc;

use hayro_font::kurbo::Affine;
use rustc_hash::FxHashMap;

use super::Fault;
use super::characters::{UNKNOWN, is_right_to_left, spell};
use super::fonts::{Codes, Face, Font, Letter};
use super::glyph::{ASCENT, DESCENT, Direction, Glyph, Rectangle};

/// The most characters that one page may have.
pub(super) const MOST_GLYPHS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Drawing {
    pub glyphs: Vec<Glyph>,
    pub styles: Vec<Style>,
    /// How many sequences are open whose glyphs will be [replaced](Self::replace).
    pub replacements: usize,
    after_space: bool,
    /// The letters of composite fonts, by the font's address and the code.
    looked_up: FxHashMap<(usize, u32), Letter>,
}

#[derive(Clone)]
pub(super) struct Style {
    pub face: Arc<Face>,
    /// Made bold by drawing its outline too.
    pub stroked: bool,
    /// Made italic by the text matrix.
    pub slanted: bool,
}

/// The part of the graphics state that bears on text (ISO 32000-2, 9.3).
#[derive(Clone)]
pub(super) struct State {
    pub transform: Affine,
    /// Text outside it is not on the page.
    pub visible: Rectangle,
    pub font: Option<Arc<Font>>,
    pub size: f64,
    pub character_spacing: f64,
    pub word_spacing: f64,
    pub stretch: f64,
    pub leading: f64,
    pub rise: f64,
    pub stroked: bool,
}

impl State {
    pub fn new(visible: Rectangle) -> Self {
        State {
            transform: Affine::IDENTITY,
            visible,
            font: None,
            size: 0.0,
            character_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            stroked: false,
        }
    }
}

/// Draws the strings of one text-showing operator. Its distances are in ems along the baseline.
pub(super) struct Pen<'a> {
    font: &'a Font,
    visible: Rectangle,
    /// The glyph that would be drawn first, one em wide.
    start: Glyph,
    /// The change in a glyph's `y` for each em, which is not quite zero in a slanted scan.
    drift: f32,
    /// On the page: the middle of the first glyph's leading edge, and the step for each em.
    edge: [f32; 2],
    step: [f32; 2],
    character_spacing: f32,
    word_spacing: f32,
    /// One em in text space.
    em: (f64, f64),
    travelled: f32,
    /// Where the last space began, if it came straight after a letter.
    space_start: Option<f32>,
    /// Glyphs without text are kept, as places for the text that will replace them.
    keeps_silent: bool,
}

impl Drawing {
    pub fn pen<'a>(&mut self, font: &'a Font, state: &State, text_matrix: Affine) -> Pen<'a> {
        let [a, b, c, d, e, f] = (state.transform * text_matrix).as_coeffs();
        let (wide, high) = (state.size * state.stretch, state.size);
        let vertical = font.is_vertical();
        let em = if vertical { (0.0, -high) } else { (wide, 0.0) };
        let step = [a * em.0 + c * em.1, b * em.0 + d * em.1];
        let direction = Direction::of(step[0], step[1]);
        let step = step.map(|value| value as f32);
        let [width, drift] = direction.level(step[0], step[1]);
        let up = if vertical { [a * high, b * high] } else { [c * high, d * high] };
        let [slant, height] = direction.level(up[0] as f32, up[1] as f32);
        let size = height.abs() * font.em;
        let [x, mut y] = direction.level((e + c * state.rise) as f32, (f + d * state.rise) as f32);
        let above_baseline = (ASCENT - DESCENT) / 2.0 * size;
        if vertical {
            y += above_baseline;
        }
        let style = self.style(&font.face, state.stroked, slant.abs() > 0.1 * height.abs());
        let is_drawn = size > 0.0 && [x, y, width, size].iter().all(|value| value.is_finite());
        let in_ems =
            |spacing: f64| if high == 0.0 { 0.0 } else { (spacing / if vertical { -high } else { high }) as f32 };
        Pen {
            font,
            visible: if is_drawn { state.visible } else { Rectangle::around([]) },
            start: Glyph {
                character: ' ',
                x,
                y,
                width,
                size,
                direction,
                style,
                after_space: false,
                continues: false,
                starts_word: false,
            },
            drift,
            edge: direction.to_page(x, y - above_baseline),
            step,
            character_spacing: in_ems(state.character_spacing),
            word_spacing: in_ems(state.word_spacing),
            em,
            travelled: 0.0,
            space_start: None,
            keeps_silent: self.replacements > 0,
        }
    }

    fn style(&mut self, face: &Arc<Face>, stroked: bool, slanted: bool) -> u16 {
        let is_same = |own: &Style| Arc::ptr_eq(&own.face, face) && own.stroked == stroked && own.slanted == slanted;
        if let Some(age) = self.styles.iter().rev().take(64).position(is_same) {
            return (self.styles.len() - 1 - age) as u16;
        }
        if self.styles.len() <= usize::from(u16::MAX) {
            self.styles.push(Style { face: face.clone(), stroked, slanted });
        }
        (self.styles.len() - 1) as u16
    }

    pub fn show(&mut self, pen: &mut Pen<'_>, mut bytes: &[u8]) -> Result<(), Fault> {
        match &pen.font.codes {
            Codes::Simple(letters) => {
                for &code in bytes {
                    pen.draw(&letters[usize::from(code)], code == b' ', &mut self.glyphs, &mut self.after_space)?;
                }
            }
            Codes::Composite(font) => {
                while !bytes.is_empty() {
                    let (code, cid, length) = font.read_code(bytes);
                    let key = (std::ptr::from_ref(pen.font).addr(), code);
                    let letter = self.looked_up.entry(key).or_insert_with(|| font.letter(code, cid));
                    pen.draw(letter, bytes[..length] == *b" ", &mut self.glyphs, &mut self.after_space)?;
                    bytes = &bytes[length..];
                }
            }
        }
        Ok(())
    }

    /// Applies a number of a `TJ` array.
    pub fn adjust(&mut self, pen: &mut Pen<'_>, thousandths: f32) {
        pen.travelled += thousandths * if pen.font.is_vertical() { 0.001 } else { -0.001 };
        // Shapers draw a joiner or non-joiner as a space that they take back.
        if self.after_space && pen.space_start.take().is_some_and(|start| pen.travelled < start + 0.03) {
            self.after_space = false;
        }
    }

    /// Puts `actual` in the place of the glyphs from `from` on (ISO 32000-2, 14.9.4).
    pub fn replace(&mut self, from: usize, actual: &str) -> Result<(), Fault> {
        let Some(&first) = self.glyphs.get(from) else { return Ok(()) };
        let mut text = Vec::new();
        spell(actual.chars(), |c| text.push(c));
        let drawn = &self.glyphs[from..];
        if drawn.iter().map(|glyph| glyph.character).eq(text.iter().copied().filter(|c| *c != ' ')) && drawn.len() > 3 {
            return Ok(());
        }
        // The glyph that sits on the line, rather than an accent that was drawn before it.
        let base = *drawn.iter().find(|glyph| glyph.width > 0.0).unwrap_or(&first);
        let line = || drawn.iter().filter(|g| g.direction == base.direction && (g.y - base.y).abs() < 0.6 * base.size);
        let solid = || line().filter(|glyph| glyph.width > 0.0);
        let left = solid().map(|glyph| glyph.x).fold(base.x, f32::min);
        let width = solid().map(Glyph::right).fold(base.right(), f32::max) - left;
        self.glyphs.truncate(from);
        let (whole, ends_in_space) =
            (Glyph { x: left, width, after_space: first.after_space, ..base }, self.after_space);
        spread(whole, &text, &mut self.glyphs, &mut self.after_space);
        self.after_space |= ends_in_space;
        if self.glyphs.len() > MOST_GLYPHS { Err(Fault::TooManyGlyphs) } else { Ok(()) }
    }
}

impl Pen<'_> {
    /// How far the pen has moved in text space.
    pub fn movement(&self) -> Affine {
        let travelled = f64::from(self.travelled);
        Affine::translate((self.em.0 * travelled, self.em.1 * travelled))
    }

    #[inline(always)]
    fn draw(
        &mut self,
        letter: &Letter,
        is_32: bool,
        glyphs: &mut Vec<Glyph>,
        after_space: &mut bool,
    ) -> Result<(), Fault> {
        let at = self.travelled;
        self.travelled += letter.advance + self.character_spacing + if is_32 { self.word_spacing } else { 0.0 };
        let middle = at + letter.advance / 2.0;
        let centre = [self.edge[0] + middle * self.step[0], self.edge[1] + middle * self.step[1]];
        if letter.first == ' ' || !self.visible.contains(centre) {
            self.space_start = (!*after_space).then_some(at);
            *after_space = true;
            return Ok(());
        }
        if glyphs.len() >= MOST_GLYPHS {
            return Err(Fault::TooManyGlyphs);
        }
        let (x, width) =
            (self.start.x + (at + letter.advance.min(0.0)) * self.start.width, letter.advance.abs() * self.start.width);
        let glyph = Glyph {
            character: letter.first,
            x,
            y: self.start.y + at * self.drift,
            width,
            after_space: *after_space,
            ..self.start
        };
        if letter.rest.is_empty() && letter.first != Letter::SILENT {
            glyphs.push(glyph);
            *after_space = false;
        } else if letter.first == Letter::SILENT && self.keeps_silent {
            spread(glyph, &[UNKNOWN], glyphs, after_space);
        } else {
            spell_out(glyph, &letter.rest, glyphs, after_space);
        }
        Ok(())
    }
}

/// Adds a glyph that stands for several characters, or for none.
#[cold]
fn spell_out(whole: Glyph, rest: &str, glyphs: &mut Vec<Glyph>, after_space: &mut bool) {
    if whole.character == Letter::SILENT {
        // It is part of a cluster whose text is on another glyph, and must not leave a gap in the word.
        let is_adjacent = |last: &&mut Glyph| {
            let near = |distance: f32, ems: f32| distance.abs() < ems * whole.size;
            !whole.after_space && near(whole.x - last.right(), 0.14) && near(whole.y - last.y, 0.5)
        };
        if let Some(last) = glyphs.last_mut().filter(is_adjacent) {
            last.width = last.width.max(whole.right() - last.x);
        }
        return;
    }
    let text: Vec<char> = std::iter::once(whole.character).chain(rest.chars()).collect();
    spread(whole, &text, glyphs, after_space);
}

/// Shares the box of `whole` out among the characters of `text`. Each word is kept in one piece.
fn spread(whole: Glyph, text: &[char], glyphs: &mut Vec<Glyph>, after_space: &mut bool) {
    let width = whole.width / text.len() as f32;
    let mut x = whole.x;
    *after_space = whole.after_space;
    let mut words: Vec<&[char]> = text.split(|c| *c == ' ').collect();
    if text.iter().any(|c| is_right_to_left(*c)) && !text.iter().any(char::is_ascii_alphabetic) {
        words.reverse();
    }
    for (number, word) in words.into_iter().enumerate() {
        *after_space |= number > 0;
        for (index, &character) in word.iter().enumerate() {
            glyphs.push(Glyph {
                character,
                x,
                width,
                after_space: std::mem::take(after_space),
                continues: index > 0,
                ..whole
            });
            x += width;
        }
        x += width;
    }
}
