//! Excel's three formats, read through calamine.
//!
//! Where calamine can stream a sheet's cells it does, since its ranges are dense: two cells far apart
//! would cost as much as all those between them.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, Xls, XlsError, XlsOptions, Xlsb, Xlsx};
use sixml_dom::MarkError;

use super::binary_formats::{XlsStream, xlsb};
use super::numbers::Format;
use super::{BINARY_STREAMS, Contents, Formulas, WorkbookFile};
use crate::Limits;
use crate::agents::cells::{Area, Grid};
use crate::agents::look::Look;
use crate::agents::office::{Compound, Package, Properties};

type Bytes = Cursor<Arc<[u8]>>;
type Opened = (Contents, Box<dyn WorkbookFile>);

fn unreadable(error: impl Display) -> MarkError {
    MarkError::new(format_args!("it cannot be read as a workbook ({error})"))
}

/// Opens an .xlsx or .xlsb file.
pub(super) fn open(bytes: Arc<[u8]>, package: Package, limits: Limits) -> Result<Opened, MarkError> {
    package.check_sizes()?;
    let main = package.main_part("xl/workbook.xml")?;
    let properties = package.properties();
    // calamine holds the shared strings, which are most of what the file inflates to.
    let memory = bytes.len() * 4;
    if !main.ends_with(".bin") {
        let file = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
        let media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
        let (contents, sheets) = Sheets::of(&file, media_type, properties, memory, file.has_1904_epoch(), limits);
        return Ok((contents, Box::new(XlsxFile { file, sheets, looks: None })));
    }
    let file = Xlsb::new(Cursor::new(bytes)).map_err(unreadable)?;
    let media_type = "application/vnd.ms-excel.sheet.binary.macroEnabled.12";
    let (contents, mut sheets) = Sheets::of(&file, media_type, properties, memory, file.has_1904_epoch(), limits);
    let links = package.relationships(&main)?;
    if let Some(styles) = links.iter().find(|link| link.kind == "styles") {
        sheets.formats = xlsb::formats(&package.bytes(&styles.target)?);
    }
    let parts = xlsb::sheets(&package.bytes(&main)?)
        .into_iter()
        .filter_map(|(name, id)| Some((name, links.iter().find(|link| link.id == id)?.target.clone())))
        .collect();
    Ok((contents, Box::new(XlsbFile { file, sheets, package, parts })))
}

pub(super) fn open_xls(bytes: Arc<[u8]>, limits: Limits) -> Result<Opened, MarkError> {
    let mut options = XlsOptions::default();
    options.max_cells = limits.inflated_bytes() / size_of::<Data>();
    let mut file = Xls::new_with_options(Cursor::new(Arc::clone(&bytes)), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => limits.too_large("the area that its sheets' cells span"),
        other => unreadable(other),
    })?;
    let properties = file.workbook_properties().unwrap_or_default();
    let properties = Properties { title: properties.title, author: properties.creator, pages: None };
    let (contents, mut sheets) =
        Sheets::of(&file, "application/vnd.ms-excel", properties, bytes.len() * 4, file.has_1904_epoch(), limits);
    let stream =
        Compound::open(&bytes).and_then(|mut file| BINARY_STREAMS.iter().find_map(|name| file.read(name, bytes.len())));
    let (stream, formats) = XlsStream::read(stream.unwrap_or_default());
    sheets.formats = formats;
    Ok((contents, Box::new(XlsFile { file, sheets, stream })))
}

/// What the three formats need alike to fill a grid.
struct Sheets {
    /// The name of each sheet, and its place among all of them. Sheets that hold only a chart are left out.
    names: Vec<(String, usize)>,
    formats: Vec<Format>,
    counts_from_1904: bool,
    limits: Limits,
}

impl Sheets {
    fn of(
        file: &impl Reader<Bytes>,
        media_type: &'static str,
        properties: Properties,
        memory: usize,
        counts_from_1904: bool,
        limits: Limits,
    ) -> (Contents, Sheets) {
        let with_cells = file.sheets_metadata().iter().zip(0..).filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet);
        let names: Vec<_> = with_cells.map(|(sheet, place)| (sheet.name.clone(), place)).collect();
        let sheets = names.iter().map(|(name, _)| name.clone()).collect();
        let contents = Contents { media_type, properties, sheets, names: file.defined_names().to_vec(), memory };
        (contents, Sheets { names, formats: Vec::new(), counts_from_1904, limits })
    }

    fn name(&self, sheet: usize) -> &str {
        &self.names[sheet].0
    }

    fn push(&self, grid: &mut Grid, place: (u32, u32), value: &DataRef<'_>, style: u32) -> Result<(), MarkError> {
        let number = match value {
            DataRef::Empty => return Ok(()),
            DataRef::SharedString(text) => return grid.push(place, text, None, style),
            DataRef::String(text) | DataRef::DurationIso(text) => return grid.push(place, text, None, style),
            DataRef::DateTimeIso(text) => {
                let shown = text.trim_end_matches('Z').trim_end_matches("T00:00:00").replace('T', " ");
                return grid.push(place, &shown, Some(text), style);
            }
            DataRef::Bool(true) => return grid.push(place, "TRUE", Some("true"), style),
            DataRef::Bool(false) => return grid.push(place, "FALSE", Some("false"), style),
            DataRef::Error(error) => return grid.push(place, &error.to_string(), None, style),
            DataRef::Int(number) => *number as f64,
            DataRef::Float(number) => *number,
            DataRef::DateTime(date) => date.as_f64(),
        };
        let general = Format::default();
        let shown = self.formats.get(style as usize).unwrap_or(&general).show(number, self.counts_from_1904);
        grid.push(place, &shown, Some(&number.to_string()), style)
    }
}

fn areas(merged: Result<Vec<Dimensions>, impl Display>) -> Result<Vec<Area>, MarkError> {
    let area = |Dimensions { start, end }| Area { top: start.0, left: start.1, bottom: end.0, right: end.1 };
    Ok(merged.map_err(unreadable)?.into_iter().map(area).collect())
}

fn collect_formulas<E: Display>(
    mut next: impl FnMut() -> Result<Option<calamine::Cell<String>>, E>,
) -> Result<Formulas, MarkError> {
    let mut formulas = Formulas::new();
    while let Some(cell) = next().map_err(unreadable)? {
        if !cell.get_value().is_empty() {
            formulas.insert(cell.get_position(), cell.get_value().clone());
        }
    }
    Ok(formulas)
}

struct XlsxFile {
    file: Xlsx<Bytes>,
    sheets: Sheets,
    /// calamine shows the workbook's styles only through a sheet, so they are taken when the first is read.
    looks: Option<Arc<[Look]>>,
}

impl WorkbookFile for XlsxFile {
    fn cells(&mut self, sheet: usize) -> Result<(Grid, Arc<[Look]>), MarkError> {
        let mut cells = self.file.worksheet_cells_reader(self.sheets.name(sheet)).map_err(unreadable)?;
        let looks = self.looks.get_or_insert_with(|| {
            self.sheets.formats = cells.styles().iter().map(number_format).collect();
            cells.styles().iter().map(look).collect()
        });
        let mut grid = Grid::new(self.sheets.limits);
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
            self.sheets.push(&mut grid, cell.get_position(), cell.get_value(), style as u32)?;
        }
        Ok((grid.finish(), Arc::clone(looks)))
    }

    fn formulas(&mut self, sheet: usize) -> Result<Formulas, MarkError> {
        let mut cells = self.file.worksheet_cells_reader(self.sheets.name(sheet)).map_err(unreadable)?;
        collect_formulas(|| cells.next_formula())
    }

    fn merged(&mut self, sheet: usize) -> Result<Vec<Area>, MarkError> {
        areas(self.file.merge_cells_by_sheet_name(self.sheets.name(sheet)))
    }
}

fn number_format(style: &calamine::Style) -> Format {
    let format = style.number_format.as_ref();
    format.map_or_else(Format::default, |format| Format::new(format.format_id.unwrap_or(0), Some(&format.format_code)))
}

fn look(style: &calamine::Style) -> Look {
    style.font.as_ref().map_or_else(Look::default, |font| Look {
        font: font.name.as_deref().map(Arc::from),
        size: font.size,
        bold: Some(font.is_bold()),
        italic: Some(font.is_italic()),
        style: None,
    })
}

struct XlsbFile {
    file: Xlsb<Bytes>,
    sheets: Sheets,
    package: Package,
    /// The part that holds each sheet, by the sheet's name.
    parts: HashMap<String, String>,
}

impl WorkbookFile for XlsbFile {
    fn cells(&mut self, sheet: usize) -> Result<(Grid, Arc<[Look]>), MarkError> {
        let name = self.sheets.name(sheet);
        let part = self.parts.get(name).ok_or_else(|| unreadable(format_args!("the sheet {name} has no part")))?;
        let styles = xlsb::cell_formats(&self.package.bytes(part)?);
        let mut cells = self.file.worksheet_cells_reader(name).map_err(unreadable)?;
        let mut grid = Grid::new(self.sheets.limits);
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let place = cell.get_position();
            self.sheets.push(&mut grid, place, cell.get_value(), styles.get(&place).copied().unwrap_or(0))?;
        }
        Ok((grid.finish(), Arc::default()))
    }

    fn formulas(&mut self, sheet: usize) -> Result<Formulas, MarkError> {
        let mut cells = self.file.worksheet_cells_reader(self.sheets.name(sheet)).map_err(unreadable)?;
        let mut all = cells.formulas().map_err(unreadable)?.into_iter();
        collect_formulas(|| Ok::<_, MarkError>(all.next()))
    }

    fn merged(&mut self, sheet: usize) -> Result<Vec<Area>, MarkError> {
        areas(self.file.merge_cells_by_sheet_name(self.sheets.name(sheet)))
    }
}

struct XlsFile {
    file: Xls<Bytes>,
    sheets: Sheets,
    stream: XlsStream,
}

impl WorkbookFile for XlsFile {
    fn cells(&mut self, sheet: usize) -> Result<(Grid, Arc<[Look]>), MarkError> {
        let range = self.file.worksheet_range(self.sheets.name(sheet)).map_err(unreadable)?;
        let styles = self.stream.cell_formats(self.sheets.names[sheet].1);
        let (top, left) = range.start().unwrap_or_default();
        let mut grid = Grid::new(self.sheets.limits);
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            self.sheets.push(&mut grid, place, &borrowed(value), styles.get(&place).copied().unwrap_or(0))?;
        }
        Ok((grid.finish(), Arc::default()))
    }

    fn formulas(&mut self, sheet: usize) -> Result<Formulas, MarkError> {
        let range = self.file.worksheet_formula(self.sheets.name(sheet)).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        Ok(range
            .used_cells()
            .map(|(row, column, text)| ((top + row as u32, left + column as u32), text.clone()))
            .collect())
    }

    fn merged(&mut self, sheet: usize) -> Result<Vec<Area>, MarkError> {
        areas(self.file.merge_cells_by_sheet_name(self.sheets.name(sheet)))
    }
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::DateTime(date) => DataRef::DateTime(*date),
    }
}
