//! The string functions. They count in Unicode scalar values, and return a part of their input where they can.

use sixml_xml::chars::is_space;

use crate::datum::Text;
use crate::number::round;

/// Where `needle` first occurs in `text`.
pub(crate) fn find(text: &str, needle: &str) -> Option<usize> {
    match *needle.as_bytes() {
        [byte] => memchr::memchr(byte, text.as_bytes()),
        _ => memchr::memmem::find(text.as_bytes(), needle.as_bytes()),
    }
}

pub(crate) fn substring(text: Text<'_>, start: f64, length: Option<f64>) -> Text<'_> {
    let first = round(start);
    let end = length.map_or(f64::INFINITY, |length| first + round(length));
    if first.is_nan() || end.is_nan() || end <= first.max(1.0) {
        return Text::EMPTY;
    }
    let from = offset_of_char(&text, (first.max(1.0) - 1.0) as usize);
    let to = from + offset_of_char(&text[from..], (end - first.max(1.0)) as usize);
    text.slice(from..to)
}

fn offset_of_char(text: &str, index: usize) -> usize {
    if index >= text.len() {
        text.len()
    } else if text.as_bytes()[..index].is_ascii() {
        index
    } else {
        text.char_indices().nth(index).map_or(text.len(), |(offset, _)| offset)
    }
}

pub(crate) fn normalize_space(text: Text<'_>) -> Text<'_> {
    let start = text.len() - text.trim_start_matches(is_space).len();
    let trimmed = text[start..].trim_end_matches(is_space);
    let is_normal = trimmed.as_bytes().windows(2).all(|pair| pair[0] > b' ' || (pair[0] == b' ' && pair[1] > b' '));
    if is_normal {
        let end = start + trimmed.len();
        return text.slice(start..end);
    }
    let mut normal = String::with_capacity(trimmed.len());
    for word in trimmed.split(is_space).filter(|word| !word.is_empty()) {
        if !normal.is_empty() {
            normal.push(' ');
        }
        normal.push_str(word);
    }
    Text::Owned(normal)
}

pub(crate) fn translate<'a>(text: Text<'a>, from: &str, to: &str) -> Text<'a> {
    let mut translated = String::with_capacity(text.len());
    if from.is_ascii() && to.is_ascii() {
        for c in text.chars() {
            match c.is_ascii().then(|| memchr::memchr(c as u8, from.as_bytes())).flatten() {
                Some(index) => translated.extend(to.as_bytes().get(index).copied().map(char::from)),
                None => translated.push(c),
            }
        }
    } else {
        for c in text.chars() {
            match from.find(c) {
                Some(offset) => translated.extend(to.chars().nth(from[..offset].chars().count())),
                None => translated.push(c),
            }
        }
    }
    Text::Owned(translated)
}
