//! What workbooks and CSV files share: references to cells, and a grid to hold them.

mod area;
mod grid;

use sixml_dom::ContextBuilder;

pub(crate) use self::area::{Area, unquoted};
pub(crate) use self::grid::Grid;

/// `Order` gives each row and each sheet more places than a spreadsheet has columns or cells.
const ORDER_PER_ROW: u64 = 100_000;
const ORDER_PER_SHEET: u64 = 10_000_000 * ORDER_PER_ROW;

/// Adds the `Placement` of an area, on a sheet with this index and name if it is in a workbook.
pub(crate) fn add_placement(area: Area, sheet: Option<(usize, &str)>, context: &mut ContextBuilder) {
    let order = sheet.map_or(0, |(index, _)| index as u64) * ORDER_PER_SHEET
        + u64::from(area.top) * ORDER_PER_ROW
        + u64::from(area.left);
    super::add_known(
        context,
        [
            ("Row", Some((area.top + 1).to_string())),
            ("Column", Some((area.left + 1).to_string())),
            ("Sheet", sheet.map(|(_, name)| name.to_owned())),
            ("Order", Some(order.to_string())),
        ],
    );
}
