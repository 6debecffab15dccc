//! What a comment looks like on a PDF page. Many viewers draw only an annotation that brings its own appearance.

use lopdf::{Dictionary, Object, Stream, dictionary};
use sixml_marks::annotations::{Annotation, Quad};

type Point = [f32; 2];

/// Half the side of a note's icon, in points. It fits between two columns.
const ICON: f32 = 6.0;

pub(super) struct Drawing {
    subtype: &'static str,
    color: [f32; 3],
    quads: Vec<Quad>,
    /// Each is filled, or stroked if `line_width` is more than 0.
    paths: Vec<Vec<Point>>,
    line_width: f32,
}

impl Drawing {
    /// `quads` is not empty.
    pub fn of(comment: &Annotation, quads: &[Quad]) -> Drawing {
        let (first, last) = (&quads[0], &quads[quads.len() - 1]);
        let lines = |height| quads.iter().map(|quad| vec![at(quad, 0.0, height), at(quad, 1.0, height)]).collect();
        let (subtype, paths, line_width) = match comment.kind {
            "underline" => ("Underline", lines(0.08), 1.0),
            "strikeout" => ("StrikeOut", lines(0.45), 1.0),
            "squiggly" => ("Squiggly", quads.iter().map(wave).collect(), 0.7),
            "insert" => ("Caret", vec![if comment.precedes { caret(first, 0.0) } else { caret(last, 1.0) }], 0.0),
            "note" => {
                let [x, y] = at(first, 0.0, 0.5);
                return Drawing { quads: quads.to_vec(), ..Drawing::note_at([x - ICON - 2.0, y], comment) };
            }
            "region" => {
                let [left, bottom, right, top] = bounds(quads.iter().flatten(), -0.75);
                ("Square", vec![vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]], 1.5)
            }
            _ => ("Highlight", quads.iter().map(|quad| vec![quad[0], quad[1], quad[3], quad[2]]).collect(), 0.0),
        };
        let quads = if matches!(subtype, "Caret" | "Square") { Vec::new() } else { quads.to_vec() };
        Drawing { subtype, color: color(comment), quads, paths, line_width }
    }

    /// The caret that goes with a strike-out, in its colour.
    pub fn replacement(comment: &Annotation, quads: &[Quad]) -> Drawing {
        Drawing { color: color(comment), ..Drawing::of(&Annotation { kind: "insert", ..Annotation::default() }, quads) }
    }

    /// A speech bubble around a point.
    pub fn note_at([x, y]: Point, comment: &Annotation) -> Drawing {
        let outline = [[-1.0, 1.0], [1.0, 1.0], [1.0, -0.5], [0.1, -0.5], [-0.5, -1.0], [-0.5, -0.5], [-1.0, -0.5]];
        let paths = vec![outline.map(|[across, up]| [x + across * ICON, y + up * ICON]).to_vec()];
        Drawing { subtype: "Text", color: color(comment), quads: Vec::new(), paths, line_width: 0.0 }
    }

    /// The annotation, and the stream that its `AP` is to name.
    pub fn into_objects(self) -> (Dictionary, Stream) {
        let numbers = |numbers: &[f32]| Object::Array(numbers.iter().copied().map(Object::from).collect());
        let points = self.paths.iter().flatten().chain(self.quads.iter().flatten().filter(|_| self.subtype != "Text"));
        let rect = numbers(&bounds(points, self.line_width / 2.0));
        let mut annotation = dictionary! {
            "Subtype" => self.subtype, "Rect" => rect.clone(), "C" => numbers(&self.color), "F" => 4,
        };
        if !self.quads.is_empty() {
            annotation.set("QuadPoints", numbers(self.quads.as_flattened().as_flattened()));
        }
        let [red, green, blue] = self.color;
        let mut content = format!("/Ink gs {red} {green} {blue} rg {red} {green} {blue} RG {} w\n", self.line_width);
        for path in &self.paths {
            let steps = path
                .iter()
                .enumerate()
                .map(|(index, [x, y])| format!("{x} {y} {} ", if index == 0 { 'm' } else { 'l' }));
            content.extend(steps.chain([if self.line_width > 0.0 { "S\n" } else { "f\n" }.to_owned()]));
        }
        let form = dictionary! {
            "Type" => "XObject", "Subtype" => "Form", "BBox" => rect,
            "Resources" => dictionary! { "ExtGState" => dictionary! { "Ink" => dictionary! { "BM" => "Multiply" } } },
        };
        (annotation, Stream::new(form, content.into_bytes()))
    }
}

/// Its own, or else the one that viewers give its kind.
fn color(comment: &Annotation) -> [f32; 3] {
    let own = comment.color.as_deref().and_then(|color| u32::from_str_radix(color.get(1..)?, 16).ok());
    let [_, red, green, blue] = own
        .unwrap_or(match comment.kind {
            "strikeout" | "squiggly" | "region" => 0xe02020,
            "underline" | "insert" => 0x1060d0,
            _ => 0xffe040,
        })
        .to_be_bytes();
    [red, green, blue].map(|part| f32::from(part) / 255.0)
}

/// The point at these parts of a quad's length and height, from its bottom left corner.
fn at([top_left, _, bottom_left, bottom_right]: &Quad, along: f32, up: f32) -> Point {
    [0, 1].map(|axis| {
        bottom_left[axis] + along * (bottom_right[axis] - bottom_left[axis]) + up * (top_left[axis] - bottom_left[axis])
    })
}

/// A quad's length, in units of its height.
fn slenderness([top_left, _, bottom_left, bottom_right]: &Quad) -> f32 {
    let from_corner = |[x, y]: &Point| (x - bottom_left[0]).hypot(y - bottom_left[1]).max(0.1);
    from_corner(bottom_right) / from_corner(top_left)
}

fn wave(quad: &Quad) -> Vec<Point> {
    let steps = (slenderness(quad) * 6.0).clamp(2.0, 2000.0) as u16;
    (0..=steps).map(|step| at(quad, f32::from(step) / f32::from(steps), 0.14 * f32::from(step % 2))).collect()
}

fn caret(quad: &Quad, along: f32) -> Vec<Point> {
    let half = 0.3 / slenderness(quad);
    vec![at(quad, along - half, -0.1), at(quad, along, 0.5), at(quad, along + half, -0.1), at(quad, along, 0.1)]
}

/// Left, bottom, right and top.
fn bounds<'p>(points: impl Iterator<Item = &'p Point>, margin: f32) -> [f32; 4] {
    points.fold([f32::MAX, f32::MAX, f32::MIN, f32::MIN], |[left, bottom, right, top], [x, y]| {
        [left.min(x - margin), bottom.min(y - margin), right.max(x + margin), top.max(y + margin)]
    })
}
