//! `xsl:sort` (XSLT 1.0, section 10). Each node's keys become one string of bytes that sorts as they do.

use icu_collator::options::CollatorOptions;
use icu_collator::preferences::CollationCaseFirst;
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use icu_locale_core::Locale;
use sixml_xpath::Navigator;
use sixml_xpath::internal::{Focus, Nodes};

use super::{Machine, Node};
use crate::error::{Error, ErrorKind, Result};
use crate::program::{Avt, Select, SortKey};

struct Column<'a> {
    select: &'a Select,
    is_descending: bool,
    /// `None` for numbers.
    collator: Option<CollatorBorrowed<'static>>,
}

/// Bits that sort as the number does, with NaN first.
fn ordered_bits(number: f64) -> u64 {
    match (number + 0.0).to_bits() {
        _ if number.is_nan() => 0,
        bits if bits >> 63 == 1 => !bits,
        bits => bits | 1 << 63,
    }
}

impl<'a, N: Navigator> Machine<'a, N> {
    /// The same nodes, no longer in document order.
    pub(super) fn sorted(
        &self,
        nodes: Nodes<Node<N>>,
        keys: &'a [SortKey],
        focus: &Focus<Node<N>>,
    ) -> Result<Nodes<Node<N>>> {
        if nodes.len() < 2 {
            return Ok(nodes);
        }
        let columns =
            keys.iter().map(|key| self.column(key, focus).map_err(|error| self.blame(key.select.site, error)));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let (mut bytes, mut starts, mut rows) = (Vec::new(), vec![0], Vec::with_capacity(nodes.len()));
        for (index, &node) in nodes.iter().enumerate() {
            for column in &columns {
                self.push_key(column, &Focus { node, position: index + 1, size: nodes.len() }, &mut bytes)?;
            }
            // Most comparisons are decided by the first bytes, which are kept beside the index.
            let mut head = [0; 8];
            head.iter_mut().zip(&bytes[starts[index]..]).for_each(|(to, from)| *to = *from);
            rows.push((u64::from_be_bytes(head), index));
            starts.push(bytes.len());
        }
        rows.sort_unstable();
        let key_of = |index: usize| &bytes[starts[index]..starts[index + 1]];
        for tied in rows.chunk_by_mut(|first, second| first.0 == second.0).filter(|tied| key_of(tied[0].1).len() > 8) {
            tied.sort_by(|first, second| key_of(first.1).cmp(key_of(second.1)));
        }
        Ok(Nodes::sorted(rows.into_iter().map(|(_, index)| nodes[index]).collect()))
    }

    fn push_key(&self, column: &Column<'a>, focus: &Focus<Node<N>>, bytes: &mut Vec<u8>) -> Result<()> {
        let start = bytes.len();
        match &column.collator {
            None => bytes.extend(ordered_bits(self.number(column.select, focus)?).to_be_bytes()),
            Some(collator) => {
                let Ok(()) = collator.write_sort_key_to(&self.string(column.select, focus)?, bytes);
                // A collation key holds no zero, so with one at its end no key is the start of another.
                bytes.push(0);
            }
        }
        if column.is_descending {
            bytes[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
        Ok(())
    }

    fn column(&self, key: &'a SortKey, focus: &Focus<Node<N>>) -> Result<Column<'a>> {
        let is_second = |avt: &'a Option<Avt>, name: &str, [first, second]: [&str; 2]| match self
            .optional_avt(avt.as_ref(), focus)?
            .as_deref()
            .map(str::trim)
        {
            Some(word) if word == second => Ok(true),
            Some(word) if word != first && !word.is_empty() && !word.contains(':') => {
                Err(Error::invalid(format!("`{name}` must be {first} or {second}, not `{word}`")))
            }
            _ => Ok(false),
        };
        let mut column = Column {
            select: &key.select,
            is_descending: is_second(&key.order, "order", ["ascending", "descending"])?,
            collator: None,
        };
        if !is_second(&key.data_type, "data-type", ["text", "number"])? {
            let locale = self
                .optional_avt(key.lang.as_ref(), focus)?
                .and_then(|lang| lang.trim().replace('_', "-").parse::<Locale>().ok());
            let mut preferences = locale.map(CollatorPreferences::from).unwrap_or_default();
            if key.case_order.is_some() {
                let is_upper_first = is_second(&key.case_order, "case-order", ["lower-first", "upper-first"])?;
                preferences.case_first =
                    Some(if is_upper_first { CollationCaseFirst::Upper } else { CollationCaseFirst::Lower });
            }
            let collator = CollatorBorrowed::try_new(preferences, CollatorOptions::default());
            column.collator = Some(collator.map_err(|cause| {
                Error::new(ErrorKind::Stylesheet, format!("cannot sort in this language: {cause}"))
            })?);
        }
        Ok(column)
    }
}
