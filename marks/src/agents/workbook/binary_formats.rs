//! The number formats of cells in .xls and .xlsb files.
//!
//! calamine reads their values but keeps their formats to itself, and without those 25% would show as 0.25.

use std::collections::HashMap;

use super::numbers::Format;

/// For each cell that holds a number, an index into the workbook's formats.
pub(super) type CellFormats = HashMap<(u32, u32), u32>;

fn u16_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u16::from_le_bytes(*bytes.get(offset..)?.first_chunk()?).into())
}

fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

fn utf16(bytes: &[u8], units: u32) -> String {
    let units = bytes.as_chunks().0.iter().take(units as usize).map(|pair| u16::from_le_bytes(*pair));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

fn resolve(ids: &[u32], codes: &HashMap<u32, String>) -> Vec<Format> {
    ids.iter().map(|id| Format::new(*id, codes.get(id).map(String::as_str))).collect()
}

/// The `Workbook` stream of an .xls file, as [MS-XLS] lays it out.
pub(super) struct XlsStream {
    stream: Vec<u8>,
    sheet_offsets: Vec<usize>,
}

impl XlsStream {
    const BOF: u32 = 0x0809;
    const EOF: u32 = 0x000A;
    const BOUND_SHEET: u32 = 0x0085;
    const FORMAT: u32 = 0x041E;
    const XF: u32 = 0x00E0;
    const FORMULA: u32 = 0x0006;
    const NUMBER: u32 = 0x0203;
    const RK: u32 = 0x027E;
    const MUL_RK: u32 = 0x00BD;
    const BIFF8: u32 = 0x0600;

    pub(super) fn read(stream: Vec<u8>) -> (Self, Vec<Format>) {
        let (mut sheet_offsets, mut ids, mut codes) = (Vec::new(), Vec::new(), HashMap::new());
        let is_unicode = u16_at(&stream, 4) == Some(Self::BIFF8);
        for (kind, data) in Self::records(&stream) {
            match kind {
                Self::BOUND_SHEET => sheet_offsets.extend(u32_at(data, 0).map(|offset| offset as usize)),
                Self::XF => ids.extend(u16_at(data, 2)),
                Self::FORMAT => codes.extend(u16_at(data, 0).zip(Self::code(data, is_unicode))),
                _ => {}
            }
        }
        (XlsStream { stream, sheet_offsets }, resolve(&ids, &codes))
    }

    fn code(record: &[u8], is_unicode: bool) -> Option<String> {
        let latin = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
        Some(match is_unicode {
            false => latin(record.get(3..)?),
            true if record.get(4)? & 1 == 0 => latin(record.get(5..)?),
            true => utf16(record.get(5..)?, u16_at(record, 2)?),
        })
    }

    /// The records up to the end of the substream that `rest` begins with. Charts nest inside sheets.
    fn records(mut rest: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
        let mut depth = 0;
        std::iter::from_fn(move || {
            let kind = u16_at(rest, 0)?;
            let data;
            (data, rest) = rest.get(4..)?.split_at_checked(u16_at(rest, 2)? as usize)?;
            depth += i64::from(kind == Self::BOF) - i64::from(kind == Self::EOF);
            (depth > 0).then_some((kind, data))
        })
    }

    pub(super) fn cell_formats(&self, sheet: usize) -> CellFormats {
        let mut formats = CellFormats::new();
        let stream = self.sheet_offsets.get(sheet).and_then(|offset| self.stream.get(*offset..));
        for (kind, data) in Self::records(stream.unwrap_or_default()) {
            let count = match kind {
                Self::FORMULA | Self::NUMBER | Self::RK => 1,
                Self::MUL_RK => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let cell = |index: usize| {
                Some(((u16_at(data, 0)?, u16_at(data, 2)? + index as u32), u16_at(data, 4 + 6 * index)?))
            };
            formats.extend((0..count).filter_map(cell));
        }
        formats
    }
}

/// The parts of an .xlsb file, as [MS-XLSB] lays them out.
pub(super) mod xlsb {
    use super::{CellFormats, Format, HashMap, resolve, u16_at, u32_at, utf16};

    const ROW: u32 = 0;
    const CELL_RK: u32 = 2;
    const CELL_REAL: u32 = 5;
    const FORMULA_NUMBER: u32 = 9;
    const FORMAT: u32 = 44;
    const XF: u32 = 47;
    const SHEET: u32 = 156;
    const BEGIN_CELL_XFS: u32 = 617;
    const END_CELL_XFS: u32 = 618;

    fn records(mut rest: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
        fn seven_bits_at_a_time(rest: &mut &[u8]) -> Option<u32> {
            let length = rest.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
            let bytes = rest.split_off(..length)?;
            Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | u32::from(byte & 0x7F)))
        }
        std::iter::from_fn(move || {
            let kind = seven_bits_at_a_time(&mut rest)?;
            let length = seven_bits_at_a_time(&mut rest)? as usize;
            Some((kind, rest.split_off(..length)?))
        })
    }

    fn string_at(data: &[u8], offset: usize) -> Option<String> {
        Some(utf16(data.get(offset.checked_add(4)?..)?, u32_at(data, offset)?))
    }

    pub(crate) fn formats(styles: &[u8]) -> Vec<Format> {
        let (mut ids, mut codes, mut in_cell_xfs) = (Vec::new(), HashMap::new(), false);
        for (kind, data) in records(styles) {
            match kind {
                FORMAT => codes.extend(u16_at(data, 0).zip(string_at(data, 2))),
                BEGIN_CELL_XFS | END_CELL_XFS => in_cell_xfs = kind == BEGIN_CELL_XFS,
                XF if in_cell_xfs => ids.extend(u16_at(data, 2)),
                _ => {}
            }
        }
        resolve(&ids, &codes)
    }

    /// The id of each sheet's relationship, by the sheet's name.
    pub(crate) fn sheets(workbook: &[u8]) -> HashMap<String, String> {
        let sheet = |data| {
            Some((string_at(data, (u32_at(data, 8)? as usize).checked_mul(2)?.checked_add(12)?)?, string_at(data, 8)?))
        };
        records(workbook).filter(|(kind, _)| *kind == SHEET).filter_map(|(_, data)| sheet(data)).collect()
    }

    pub(crate) fn cell_formats(sheet: &[u8]) -> CellFormats {
        let (mut formats, mut row) = (CellFormats::new(), None);
        for (kind, data) in records(sheet) {
            match kind {
                ROW => row = u32_at(data, 0),
                CELL_RK | CELL_REAL | FORMULA_NUMBER => {
                    formats.extend(row.zip(u32_at(data, 0)).zip(u32_at(data, 4).map(|style| style & 0xFF_FFFF)));
                }
                _ => {}
            }
        }
        formats
    }
}
