//! Reading one slide's shapes into a text.
//!
//! Stored marks count these shapes and characters, so what is put in must never change.

use std::ops::Range;
use std::sync::Arc;

use sixml_dom::MarkError;

use crate::agents::look::Look;
use crate::agents::office::Element;
use crate::agents::prose::{Layout, Prose, TableCell};
use crate::suggestion::no_such;

const UNITS_PER_POINT: f64 = 12_700.0;

pub(super) struct Slide {
    pub(super) prose: Prose,
    pub(super) title: Option<String>,
    shapes: Vec<Shape>,
}

pub(super) struct Shape {
    name: String,
    pub(super) range: Range<usize>,
    /// Left, top, right and bottom in points, where the slide itself states them.
    pub(super) bounds: Option<String>,
}

impl Slide {
    pub(super) fn read(root: Element<'_>) -> Self {
        let mut writer = Writer::default();
        let mut shapes = Vec::new();
        let mut title = None;
        // Each with whether it is in a group, whose members have coordinates of the group's own.
        let mut pending: Vec<_> = root.path(&["cSld", "spTree"]).map(|tree| (tree, false)).into_iter().collect();
        while let Some((element, is_grouped)) = pending.pop() {
            let container = match element.name() {
                "spTree" | "grpSp" => Some(element),
                "AlternateContent" => element.alternative(),
                "sp" | "pic" | "graphicFrame" | "cxnSp" => {
                    let shape = writer.shape(element, is_grouped);
                    if title.is_none() && is_title(element) {
                        title = Some(writer.text[shape.range.clone()].split_whitespace().collect::<Vec<_>>().join(" "));
                    }
                    shapes.push(shape);
                    None
                }
                _ => None,
            };
            let before = pending.len();
            let is_grouped = is_grouped || element.name() == "grpSp";
            pending.extend(container.into_iter().flat_map(Element::children).map(|child| (child, is_grouped)));
            pending[before..].reverse();
        }
        Slide { prose: Prose::new(writer.text, writer.layout), title, shapes }
    }

    /// The shape with this number, counted from 1, or else with this name.
    pub(super) fn shape(&self, wanted: &str) -> Result<&Shape, MarkError> {
        let wanted = wanted.trim();
        if let Ok(number) = wanted.parse::<usize>() {
            return number.checked_sub(1).and_then(|index| self.shapes.get(index)).ok_or_else(|| {
                let count = self.shapes.len();
                MarkError::new(format_args!(
                    "shape {number} is out of range: the slide has {count} shapes, counted from 1"
                ))
            });
        }
        let lower = wanted.to_lowercase();
        let mut named = self.shapes.iter().filter(|shape| shape.name.to_lowercase() == lower);
        match (named.next(), named.next()) {
            (Some(shape), None) => Ok(shape),
            (None, _) => Err(no_such("shape", wanted, self.shapes.iter().map(|shape| shape.name.as_str()))),
            _ => Err(MarkError::new(format_args!("several shapes are named `{wanted}`; give the shape's number"))),
        }
    }

    /// The shape that holds all of `range`, and its number.
    pub(super) fn shape_around(&self, range: &Range<usize>) -> Option<(usize, &Shape)> {
        let holds =
            |shape: &Shape| !shape.range.is_empty() && shape.range.start <= range.start && range.end <= shape.range.end;
        (1..).zip(&self.shapes).find(|(_, shape)| holds(shape))
    }
}

/// The shape's properties that are not about its look, whose element is named after the kind of shape.
fn identity(shape: Element<'_>) -> Option<Element<'_>> {
    shape.children().find(|child| child.name().starts_with("nv"))
}

fn is_title(shape: Element<'_>) -> bool {
    let placeholder = identity(shape).and_then(|identity| identity.path(&["nvPr", "ph"]));
    matches!(placeholder.and_then(|placeholder| placeholder.attribute("type")), Some("title" | "ctrTitle"))
}

fn bounds(shape: Element<'_>) -> Option<String> {
    let frame = shape.path(&["spPr", "xfrm"]).or(shape.child("xfrm"))?;
    let units = |element, name| frame.child(element)?.attribute(name)?.parse::<f64>().ok();
    let (left, top) = (units("off", "x")?, units("off", "y")?);
    let edges = [left, top, left + units("ext", "cx")?, top + units("ext", "cy")?];
    Some(edges.map(|edge| ((edge / UNITS_PER_POINT * 100.0).round() / 100.0).to_string()).join(" "))
}

#[derive(Default)]
struct Writer {
    text: String,
    layout: Layout,
    tables: usize,
    /// How many paragraphs of the shape in hand have been written.
    paragraphs: usize,
}

impl Writer {
    fn shape(&mut self, shape: Element<'_>, is_grouped: bool) -> Shape {
        let end_of_last = self.text.len();
        self.paragraphs = 0;
        if shape.descendants().any(|element| element.name() == "t" && !element.text().is_empty()) {
            if end_of_last > 0 {
                self.text.push('\n');
            }
            match shape.path(&["graphic", "graphicData", "tbl"]) {
                Some(table) => self.table(table),
                None => self.body(shape, None),
            }
        }
        let start = if end_of_last > 0 { self.text.len().min(end_of_last + 1) } else { 0 };
        let name = identity(shape).and_then(|identity| identity.child("cNvPr")?.attribute("name"));
        Shape {
            name: name.unwrap_or_default().to_owned(),
            range: start..self.text.len(),
            bounds: bounds(shape).filter(|_| !is_grouped),
        }
    }

    fn table(&mut self, table: Element<'_>) {
        self.tables += 1;
        for (row, cells) in (1..).zip(table.children().filter(|child| child.name() == "tr")) {
            for (column, cell) in (1..).zip(cells.children().filter(|child| child.name() == "tc")) {
                let is_covered = ["hMerge", "vMerge"].iter().any(|name| flag(cell, name) == Some(true));
                if !is_covered {
                    self.body(cell, Some(TableCell { table: self.tables, row, column }));
                }
            }
        }
    }

    fn body(&mut self, owner: Element<'_>, cell: Option<TableCell>) {
        let paragraphs =
            owner.child("txBody").into_iter().flat_map(Element::children).filter(|child| child.name() == "p");
        for paragraph in paragraphs {
            if self.paragraphs > 0 {
                self.text.push('\n');
            }
            self.paragraphs += 1;
            self.layout.paragraphs.set(self.text.len(), Some(self.paragraphs));
            self.layout.cells.set(self.text.len(), cell);
            for element in paragraph.descendants() {
                match element.name() {
                    "r" | "fld" => self.layout.looks.set(self.text.len(), element.child("rPr").map(look)),
                    "t" => self.text.push_str(&element.text()),
                    "br" => self.text.push('\n'),
                    _ => {}
                }
            }
        }
    }
}

/// What a run states itself. What it inherits from the layout and the master is left out.
fn look(properties: Element<'_>) -> Look {
    let typeface = properties.child("latin").and_then(|font| font.attribute("typeface"));
    Look {
        // A name such as +mn-lt refers to the theme.
        font: typeface.filter(|name| !name.starts_with('+')).map(Arc::from),
        size: properties.attribute("sz").and_then(|size| size.parse::<f64>().ok()).map(|hundredths| hundredths / 100.0),
        bold: flag(properties, "b"),
        italic: flag(properties, "i"),
        style: None,
    }
}

fn flag(element: Element<'_>, name: &str) -> Option<bool> {
    element.attribute(name).map(|value| matches!(value, "1" | "true"))
}
