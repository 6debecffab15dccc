//! References to cells, in A1 notation.

use std::borrow::Cow;
use std::fmt;

use sixml_dom::MarkError;

/// Stands for the end of a whole row or column.
const OPEN: u32 = u32::MAX;

/// A rectangle of cells. Rows and columns count from 0, and both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) top: u32,
    pub(crate) left: u32,
    pub(crate) bottom: u32,
    pub(crate) right: u32,
}

impl Area {
    pub(crate) const ALL: Area = Area { top: 0, left: 0, bottom: OPEN, right: OPEN };

    /// Reads `B2`, `b2`, `$B$2`, `B2:D5`, `B:D` or `2:5`, and the `Log!` or `'Q1 sales'!` before it.
    pub(crate) fn parse(reference: &str) -> Result<(Option<Cow<'_, str>>, Area), MarkError> {
        let (sheet, cells) = match reference.bytes().rposition(|byte| byte == b'!') {
            Some(mark) => (Some(unquoted(&reference[..mark])), &reference[mark + 1..]),
            None => (None, reference),
        };
        match Area::parse_cells(cells) {
            Some(area) => Ok((sheet, area)),
            None => Err(MarkError::new(format_args!(
                "range=\"{reference}\" is not a cell or a range of cells; write it as B2, B2:D5, B:D or 2:5"
            ))),
        }
    }

    fn parse_cells(text: &str) -> Option<Area> {
        let Some(colon) = text.bytes().position(|byte| byte == b':') else {
            let (Some(row), Some(column)) = corner(text)? else { return None };
            return Some(Area { top: row, left: column, bottom: row, right: column });
        };
        let (one, other) = (corner(&text[..colon])?, corner(&text[colon + 1..])?);
        let between = |one: Option<u32>, other: Option<u32>| match (one, other) {
            (Some(one), Some(other)) => Some((one.min(other), one.max(other))),
            (None, None) => Some((0, OPEN)),
            _ => None,
        };
        let ((top, bottom), (left, right)) = (between(one.0, other.0)?, between(one.1, other.1)?);
        Some(Area { top, left, bottom, right })
    }

    pub(crate) fn is_one_cell(self) -> bool {
        self.top == self.bottom && self.left == self.right
    }

    pub(crate) fn contains(self, row: u32, column: u32) -> bool {
        (self.top..=self.bottom).contains(&row) && (self.left..=self.right).contains(&column)
    }
}

/// A sheet's name as it is, from the way a reference writes it.
pub(crate) fn unquoted(sheet: &str) -> Cow<'_, str> {
    let sheet = sheet.trim().trim_start_matches('=');
    match sheet.strip_prefix('\'').and_then(|inner| inner.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'").into(),
        None => sheet.into(),
    }
}

/// The row and the column of `B2`, of which one may be missing.
fn corner(text: &str) -> Option<(Option<u32>, Option<u32>)> {
    let (mut row, mut column, mut has_digits) = (0_u32, 0_u32, false);
    for byte in text.trim().bytes() {
        match byte {
            b'$' if !has_digits => {}
            b'0'..=b'9' => (row, has_digits) = (row.checked_mul(10)?.checked_add(u32::from(byte - b'0'))?, true),
            _ if byte.is_ascii_alphabetic() && !has_digits => {
                column = column.checked_mul(26)?.checked_add(u32::from(byte.to_ascii_uppercase() - b'A') + 1)?;
            }
            _ => return None,
        }
    }
    let is_sound = if has_digits { row > 0 } else { column > 0 };
    is_sound.then_some((row.checked_sub(1), column.checked_sub(1)))
}

fn column_name(column: u32) -> String {
    let mut letters = Vec::new();
    let mut rest = Some(column);
    while let Some(number) = rest {
        letters.push(char::from(b'A' + (number % 26) as u8));
        rest = (number / 26).checked_sub(1);
    }
    letters.iter().rev().collect()
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corner = |row: u32, column: u32| {
            let letters = if self.right == OPEN { String::new() } else { column_name(column) };
            if self.bottom == OPEN { letters } else { format!("{letters}{}", row + 1) }
        };
        f.write_str(&corner(self.top, self.left))?;
        if self.is_one_cell() { Ok(()) } else { write!(f, ":{}", corner(self.bottom, self.right)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(reference: &str) -> Option<String> {
        Area::parse(reference).ok().map(|(sheet, area)| format!("{}|{area}", sheet.unwrap_or_default()))
    }

    #[test]
    fn references_are_read_as_people_write_them() {
        for (written, meant) in [
            (" b2 ", "|B2"),
            ("$B$2", "|B2"),
            ("D5:B2", "|B2:D5"),
            ("Log!AA10", "Log|AA10"),
            ("'Jo''s Q1!'!$A:$XFD", "Jo's Q1!|A:XFD"),
            ("2:5", "|2:5"),
        ] {
            assert_eq!(read(written).as_deref(), Some(meant));
        }
    }

    #[test]
    fn other_text_is_refused() {
        for written in ["", "B", "2", "B0", "2B", "B2:", "B2:D", "B2,C3", "A99999999999", "R1C1"] {
            assert_eq!(read(written), None, "{written}");
        }
    }
}
