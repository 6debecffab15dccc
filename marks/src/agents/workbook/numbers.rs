//! Showing a number as its cell's format says.

use ssfmt::{DateSystem, FormatOptions, NumberFormat};

/// A cell's number format, ready to use. The default is General.
#[derive(Clone, Default)]
pub(crate) struct Format(Option<NumberFormat>);

impl Format {
    /// The format with this id, which has the `code` that the file gives it or else a built-in one.
    pub(super) fn new(id: u32, code: Option<&str>) -> Self {
        let code = match id {
            // These follow the reader's regional settings, which a stored mark must not depend on.
            14 | 27..=31 | 34..=36 | 50..=58 => Some("yyyy-mm-dd"),
            22 => Some("yyyy-mm-dd hh:mm"),
            32 | 33 => Some("hh:mm:ss"),
            _ => code.or(ssfmt::format_code_from_id(id)),
        };
        let code = code.filter(|code| !code.eq_ignore_ascii_case("general") && *code != "@");
        Format(code.and_then(|code| NumberFormat::parse(code).ok()))
    }

    pub(super) fn show(&self, number: f64, counts_from_1904: bool) -> String {
        let Some(format) = &self.0 else { return general(number) };
        let date_system = if counts_from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        match format.try_format(number, &FormatOptions { date_system, ..FormatOptions::default() }) {
            // Accounting formats pad with spaces to line up columns.
            Ok(shown) if !shown.is_empty() || number == 0.0 => shown.trim().to_owned(),
            _ => general(number),
        }
    }
}

/// A number to the 15 digits that a spreadsheet shows in a wide enough cell.
fn general(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    if (1e-9..1e21).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:E}") }
}
