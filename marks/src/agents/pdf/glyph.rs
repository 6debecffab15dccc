//! Glyphs, and the coordinates in which they are laid out.

use std::fmt;
use std::ops::Range;

/// How far a glyph's box reaches above the baseline, in ems. Fonts' own figures are too often wrong.
pub(super) const ASCENT: f32 = 0.8;
/// How far it reaches below.
pub(super) const DESCENT: f32 = 0.2;

/// One character on a page. A glyph that stands for several is cut into as many equal parts.
///
/// Its coordinates are those of its [`Direction`], so that all text can be treated as if it were level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glyph {
    pub character: char,
    pub x: f32,
    /// Of the baseline. It grows towards the next line.
    pub y: f32,
    pub width: f32,
    /// The em, in points.
    pub size: f32,
    pub direction: Direction,
    /// An index into the page's styles.
    pub style: u16,
    /// A space character was drawn just before it.
    pub after_space: bool,
    /// It belongs to the character before it, as the rest of a ligature or as an accent.
    pub continues: bool,
    /// Set once its line has been split into words.
    pub starts_word: bool,
}

impl Glyph {
    pub fn right(&self) -> f32 {
        self.x + self.width
    }

    pub fn middle(&self) -> f32 {
        self.x + self.width / 2.0
    }

    /// The middle of its box on the page.
    pub fn centre(&self) -> [f32; 2] {
        self.direction.to_page(self.middle(), self.y - (ASCENT - DESCENT) / 2.0 * self.size)
    }

    /// Its box on the page.
    pub fn quad(&self) -> Quad {
        self.direction.quad(self.x..self.right(), self.y - ASCENT * self.size..self.y + DESCENT * self.size)
    }
}

/// Corners in the order of a highlight's quad points: top left, top right, bottom left, bottom right.
pub(super) type Quad = [[f32; 2]; 4];

/// The way a baseline runs, in whole degrees anticlockwise. Vertical writing runs [`DOWN`](Self::DOWN).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Direction(u16);

impl Direction {
    pub const LEVEL: Direction = Direction(0);
    pub const DOWN: Direction = Direction(270);

    /// The direction of a vector. The slight slant of a scan counts as none.
    pub fn of(x: f64, y: f64) -> Self {
        if y == 0.0 && x >= 0.0 {
            return Direction::LEVEL;
        }
        let degrees = y.atan2(x).to_degrees();
        let axis = (degrees / 90.0).round() * 90.0;
        Direction(if (degrees - axis).abs() < 3.5 { axis } else { degrees.round() }.rem_euclid(360.0) as u16)
    }

    /// Converts a point or a vector of the page into this direction's coordinates.
    pub fn level(self, x: f32, y: f32) -> [f32; 2] {
        let (sin, cos) = match self.0 {
            0 => (0.0, 1.0),
            90 => (1.0, 0.0),
            180 => (0.0, -1.0),
            270 => (-1.0, 0.0),
            degrees => {
                let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
                (sin as f32, cos as f32)
            }
        };
        [x * cos + y * sin, x * sin - y * cos]
    }

    /// The reverse of [`level`](Self::level), which is a reflection and so undoes itself.
    pub fn to_page(self, x: f32, y: f32) -> [f32; 2] {
        self.level(x, y)
    }

    /// The corners on the page of a box in this direction's coordinates.
    pub fn quad(self, x: Range<f32>, y: Range<f32>) -> Quad {
        [(x.start, y.start), (x.end, y.start), (x.start, y.end), (x.end, y.end)].map(|(x, y)| self.to_page(x, y))
    }
}

/// An upright rectangle in the page's own coordinates, which annotations use too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rectangle {
    pub left: f32,
    pub bottom: f32,
    pub right: f32,
    pub top: f32,
}

impl Rectangle {
    /// The smallest that holds `points`. With no points it holds nothing.
    pub fn around(points: impl IntoIterator<Item = [f32; 2]>) -> Self {
        let nothing = Rectangle { left: f32::MAX, bottom: f32::MAX, right: f32::MIN, top: f32::MIN };
        points.into_iter().fold(nothing, |so_far, [x, y]| Rectangle {
            left: so_far.left.min(x),
            bottom: so_far.bottom.min(y),
            right: so_far.right.max(x),
            top: so_far.top.max(y),
        })
    }

    pub fn contains(&self, [x, y]: [f32; 2]) -> bool {
        (self.left <= x) & (x <= self.right) & (self.bottom <= y) & (y <= self.top)
    }

    pub fn intersection(&self, other: &Rectangle) -> Rectangle {
        Rectangle {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.left >= self.right || self.bottom >= self.top
    }
}

/// Writes the form of an address's `rect`.
impl fmt::Display for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, bottom, right, top] = [self.left, self.bottom, self.right, self.top].map(to_tenths);
        write!(f, "{left} {bottom} {right} {top}")
    }
}

pub(super) fn to_tenths(value: f32) -> f64 {
    // Adding zero turns -0 into 0.
    (f64::from(value) * 10.0).round() / 10.0 + 0.0
}
