//! A font's `ToUnicode` map (ISO 32000-2, 9.10.3).
//!
//! Hayro's reader drops a whole map for one odd entry, and common producers write such entries:
//! empty texts, short arrays and ranges that overlap.

use std::ops::Range;

pub(super) struct ToUnicode {
    /// Each in order of their first code. Single codes are exceptions to ranges.
    singles: Vec<Entry>,
    ranges: Vec<Entry>,
    /// All the texts, in UTF-16.
    units: Vec<u16>,
}

struct Entry {
    first: u32,
    last: u32,
    text: Range<u32>,
}

impl ToUnicode {
    pub fn parse(mut data: &[u8]) -> Option<ToUnicode> {
        let mut map = ToUnicode { singles: Vec::new(), ranges: Vec::new(), units: Vec::new() };
        let [begin, end] = ["beginbf", "endbf"].map(memchr::memmem::Finder::new);
        while let Some(start) = begin.find(data) {
            let section = &data[start + "beginbf".len()..];
            let (section, rest) = section.split_at(end.find(section).unwrap_or(section.len()));
            map.read_section(section);
            data = rest;
        }
        map.singles.sort_by_key(|entry| entry.first);
        map.ranges.sort_by_key(|entry| entry.first);
        (!map.singles.is_empty() || !map.ranges.is_empty()).then_some(map)
    }

    fn read_section(&mut self, mut section: &[u8]) {
        let codes_per_entry = if section.starts_with(b"range") { 2 } else { 1 };
        let (mut codes, mut found, mut in_array) = ([0_u32; 2], 0, false);
        while let Some((&byte, rest)) = section.split_first() {
            section = rest;
            let mut take_until = |end: fn(&u8) -> bool| {
                let (taken, rest) = section.split_at(section.iter().position(end).unwrap_or(section.len()));
                section = rest;
                taken
            };
            match byte {
                b'%' => drop(take_until(|byte| matches!(byte, b'\n' | b'\r'))),
                b'[' => in_array = true,
                b']' => (found, in_array) = (0, false),
                // A glyph name in the place of a text.
                b'/' => found = 0,
                b'<' if found < codes_per_entry => {
                    codes[found] = digits(take_until(|byte| *byte == b'>')).fold(0, |code, digit| code << 4 | digit);
                    found += 1;
                }
                b'<' => {
                    let text = self.add_text(take_until(|byte| *byte == b'>'));
                    let [first, last] = codes;
                    if codes_per_entry == 2 && !in_array && first < last {
                        self.ranges.push(Entry { first, last, text });
                    } else {
                        self.singles.push(Entry { first, last: first, text });
                    }
                    (codes[0], found) = (first.wrapping_add(1), if in_array { found } else { 0 });
                }
                _ => {}
            }
        }
    }

    fn add_text(&mut self, hexadecimal: &[u8]) -> Range<u32> {
        const LONGEST: usize = 1024;
        let start = self.units.len() as u32;
        let count = digits(hexadecimal).count().min(LONGEST);
        let mut unit = 0;
        // Counted from the end, so that a text of one byte is read as one unit.
        for (digit, left) in digits(hexadecimal).zip((0..count).rev()) {
            unit = unit << 4 | digit as u16;
            if left % 4 == 0 {
                self.units.push(std::mem::take(&mut unit));
            }
        }
        start..self.units.len() as u32
    }

    pub fn text(&self, code: u32) -> Option<impl Iterator<Item = char> + Clone> {
        fn find(entries: &[Entry], code: u32) -> Option<&Entry> {
            let so_far = &entries[..entries.partition_point(|entry| entry.first <= code)];
            so_far.iter().rev().take(4).find(|entry| code <= entry.last)
        }
        let entry = find(&self.singles, code).or_else(|| find(&self.ranges, code))?;
        let units = &self.units[entry.text.start as usize..entry.text.end as usize];
        let (last, units) = units.split_last().unzip();
        let last = last.map(|last| last.wrapping_add((code - entry.first) as u16));
        let units = units.unwrap_or_default().iter().copied().chain(last);
        Some(char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }

    pub fn memory(&self) -> usize {
        (self.singles.len() + self.ranges.len()) * size_of::<Entry>() + size_of_val(&self.units[..])
    }
}

fn digits(hexadecimal: &[u8]) -> impl Iterator<Item = u32> {
    hexadecimal.iter().filter_map(|byte| char::from(*byte).to_digit(16))
}
