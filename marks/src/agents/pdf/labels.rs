//! Page labels: the numbers printed on pages, such as `iv` or `A-2` (ISO 32000-2, 12.4.2).

use hayro_syntax::object::{self, Dict, Name};

use super::characters::{decode_string, spell};
use super::trees;

/// Beyond this, letters and Roman numerals would grow without bound, and digits are used.
const LARGEST_SPELLED: usize = 10_000;

/// The ranges of pages, in order.
pub(super) struct Labels(Vec<LabelRange>);

struct LabelRange {
    first_page: usize,
    first_number: usize,
    prefix: String,
    style: Option<u8>,
}

impl Labels {
    pub fn read(catalog: &Dict<'_>) -> Labels {
        let mut ranges = Vec::new();
        trees::for_each_entry(catalog.get("PageLabels"), "Nums", |page, range| {
            let (Some(Ok(first_page)), Some(range)) = (page.into_i32().map(usize::try_from), range.into_dict()) else {
                return;
            };
            let mut prefix = String::new();
            spell(decode_string(range.get::<object::String<'_>>("P").as_deref().unwrap_or_default()).chars(), |c| {
                prefix.push(c)
            });
            let style = range.get::<Name<'_>>("S").and_then(|style| style.first().copied());
            ranges.push(LabelRange { first_page, first_number: range.get("St").unwrap_or(1), prefix, style });
        });
        ranges.sort_by_key(|range| range.first_page);
        Labels(ranges)
    }

    /// The label of a page, counted from 0.
    pub fn of(&self, page: usize) -> Option<String> {
        let range = self.0.iter().rfind(|range| range.first_page <= page)?;
        let number = range.first_number.saturating_add(page - range.first_page);
        let numeral = match range.style {
            None => String::new(),
            Some(_) if !(1..=LARGEST_SPELLED).contains(&number) => number.to_string(),
            Some(b'R') => roman(number),
            Some(b'r') => roman(number).to_lowercase(),
            Some(first @ (b'A' | b'a')) => {
                char::from(first + ((number - 1) % 26) as u8).to_string().repeat(number.div_ceil(26))
            }
            Some(_) => number.to_string(),
        };
        Some(format!("{}{numeral}", range.prefix).trim().to_owned()).filter(|label| !label.is_empty())
    }
}

fn roman(mut number: usize) -> String {
    let numerals = "M CM D CD C XC L XL X IX V IV I".split(' ');
    let mut text = String::new();
    for (numeral, value) in numerals.zip([1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1]) {
        text.push_str(&numeral.repeat(number / value));
        number %= value;
    }
    text
}
