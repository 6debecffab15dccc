//! OpenDocument spreadsheets. They store each cell's text as it is shown, which calamine drops.

use std::sync::Arc;

use sixml_dom::MarkError;

use super::{Contents, Formulas, WorkbookFile};
use crate::Limits;
use crate::agents::cells::{Area, Grid, unquoted};
use crate::agents::look::Look;
use crate::agents::office::{Content, Element, Package, Properties};

const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.spreadsheet";
/// The most spaces that one `text:s` gives. No cell of any spreadsheet program holds more.
const MOST_SPACES: u32 = 32_767;

/// The package's first part is its media type, not compressed.
pub(super) fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK")
        && bytes[..bytes.len().min(160)].windows(MEDIA_TYPE.len()).any(|own| own == MEDIA_TYPE.as_bytes())
}

pub(super) fn open(package: &Package, limits: Limits) -> Result<(Contents, Box<dyn WorkbookFile>), MarkError> {
    let content = package.part("content.xml")?;
    let body =
        content.root().path(&["body", "spreadsheet"]).ok_or_else(|| MarkError::new("it is not a spreadsheet"))?;
    let tables = || body.children().filter(|child| child.name() == "table");
    let lists = std::iter::once(body).chain(tables()).filter_map(|scope| scope.child("named-expressions"));
    let names = lists.flat_map(Element::children).filter_map(|name| {
        let reference = name
            .attribute("cell-range-address")
            .map(excel_reference)
            .or(name.attribute("expression").map(str::to_owned));
        Some((name.attribute("name")?.to_owned(), reference?))
    });
    // All sheets are in one part, so they are read together and share the limit.
    let mut sheets = Vec::new();
    let mut left = limits.inflated_bytes();
    for table in tables() {
        let sheet = Sheet::read(table, limits.with_inflated_bytes(left))
            .map_err(|_| limits.too_large("the size of its cells"))?;
        left = left.saturating_sub(sheet.grid.as_ref().map_or(0, Grid::memory));
        sheets.push(sheet);
    }
    let contents = Contents {
        media_type: MEDIA_TYPE,
        properties: properties(package),
        sheets: tables().map(|table| table.attribute("name").unwrap_or_default().to_owned()).collect(),
        names: names.collect(),
        memory: limits.inflated_bytes() - left,
    };
    Ok((contents, Box::new(OdsFile(sheets))))
}

fn properties(package: &Package) -> Properties {
    let meta = package.part("meta.xml").ok();
    let value = |name| Some(meta.as_ref()?.root().path(&["meta", name])?.text().into_owned());
    Properties { title: value("title"), author: value("initial-creator").or_else(|| value("creator")), pages: None }
}

/// `$Log.$A$1:.$B$2` as `'Log'!$A$1:$B$2`.
fn excel_reference(reference: &str) -> String {
    // A sheet's name cannot hold a colon, but it can hold a dot.
    let corners: Vec<_> = reference.split(':').map(|corner| corner.rsplit_once('.').unwrap_or(("", corner))).collect();
    let sheet = unquoted(corners[0].0.trim_start_matches('$')).replace('\'', "''");
    format!("'{sheet}'!{}", corners.iter().map(|(_, cell)| *cell).collect::<Vec<_>>().join(":"))
}

struct Sheet {
    grid: Option<Grid>,
    formulas: Formulas,
    merged: Vec<Area>,
}

impl Sheet {
    fn read(table: Element<'_>, limits: Limits) -> Result<Self, MarkError> {
        let mut sheet = Sheet { grid: None, formulas: Formulas::new(), merged: Vec::new() };
        let mut grid = Grid::new(limits);
        let mut top = 0_u32;
        let mut pending = vec![table];
        while let Some(element) = pending.pop() {
            match element.name() {
                "table-row" => {
                    let bottom = top.saturating_add(count(element, "number-rows-repeated"));
                    sheet.read_row(element, top..bottom, &mut grid)?;
                    top = bottom;
                }
                "table" | "table-rows" | "table-row-group" | "table-header-rows" => {
                    let before = pending.len();
                    pending.extend(element.children());
                    pending[before..].reverse();
                }
                _ => {}
            }
        }
        Ok(Sheet { grid: Some(grid.finish()), ..sheet })
    }

    fn read_row(&mut self, row: Element<'_>, rows: std::ops::Range<u32>, grid: &mut Grid) -> Result<(), MarkError> {
        let mut right = 0_u32;
        for cell in row.children() {
            let left = right;
            right = left.saturating_add(count(cell, "number-columns-repeated"));
            let (down, across) = (count(cell, "number-rows-spanned") - 1, count(cell, "number-columns-spanned") - 1);
            if down > 0 || across > 0 {
                self.merged.push(Area {
                    top: rows.start,
                    left,
                    bottom: rows.start.saturating_add(down),
                    right: left.saturating_add(across),
                });
            }
            if let Some(formula) = cell.attribute("formula") {
                self.formulas
                    .insert((rows.start, left), formula.split_once('=').map_or(formula, |(_, rest)| rest).to_owned());
            }
            let value =
                ["value", "date-value", "time-value", "boolean-value"].iter().find_map(|name| cell.attribute(name));
            let shown = shown(cell);
            let shown = shown.as_deref().or(value).unwrap_or_default();
            // Blank cells are repeated to the edge of the sheet.
            if cell.name() == "table-cell" && !(shown.is_empty() && value.is_none_or(str::is_empty)) && left < right {
                for place in rows.clone().flat_map(|row| (left..right).map(move |column| (row, column))) {
                    grid.push(place, if value.is_some() { shown.trim() } else { shown }, value, 0)?;
                }
            }
        }
        Ok(())
    }
}

fn count(element: Element<'_>, name: &str) -> u32 {
    element.attribute(name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

/// The text of a cell's paragraphs, if it has any.
fn shown(cell: Element<'_>) -> Option<String> {
    let paragraphs = cell.children().filter(|child| child.name() == "p").map(|paragraph| {
        let mut text = String::new();
        for content in paragraph.content() {
            match content {
                Content::Text(piece) => text.push_str(piece),
                Content::Element(element) => match element.name() {
                    "s" if text.len() < MOST_SPACES as usize => {
                        text.extend((0..count(element, "c").min(MOST_SPACES)).map(|_| ' '))
                    }
                    "tab" => text.push('\t'),
                    "line-break" => text.push('\n'),
                    _ => {}
                },
            }
        }
        text
    });
    paragraphs.reduce(|all, next| all + "\n" + &next)
}

struct OdsFile(Vec<Sheet>);

impl WorkbookFile for OdsFile {
    fn cells(&mut self, sheet: usize) -> Result<(Grid, Arc<[Look]>), MarkError> {
        Ok((self.0[sheet].grid.take().expect("a sheet's cells are asked for once"), Arc::default()))
    }

    fn formulas(&mut self, sheet: usize) -> Result<Formulas, MarkError> {
        Ok(std::mem::take(&mut self.0[sheet].formulas))
    }

    fn merged(&mut self, sheet: usize) -> Result<Vec<Area>, MarkError> {
        Ok(std::mem::take(&mut self.0[sheet].merged))
    }
}
