//! The text on either side of a passage.

use sixml_dom::MarkError;

use crate::{Position, Source};

/// A sentence's end nearer than this to the passage leaves too little to show, so the next one is taken.
const LEAST_CHARS: usize = 20;
const MOST_CHARS: usize = 240;

/// At most `count` characters that end at `position`, with one space for each run of white space.
pub(crate) fn chars_before(source: &dyn Source, position: Position, count: usize) -> Result<String, MarkError> {
    let text = reach_back(source, position, count)?;
    Ok(one_spaced(&text))
}

/// At most `count` characters that begin at `position`, with one space for each run of white space.
pub(crate) fn chars_after(source: &dyn Source, position: Position, count: usize) -> Result<String, MarkError> {
    let text = reach_on(source, position, count)?;
    Ok(one_spaced(&text))
}

/// About a sentence that ends at `position`.
pub(crate) fn sentence_before(source: &dyn Source, position: Position) -> Result<String, MarkError> {
    let text = reach_back(source, position, MOST_CHARS)?;
    let start = match sentence_ends(&text).filter(|end| text[*end..].trim().chars().count() >= LEAST_CHARS).last() {
        Some(end) => end,
        None if text.chars().count() < MOST_CHARS => 0,
        None => text.find(char::is_whitespace).unwrap_or(0),
    };
    Ok(one_spaced(text[start..].trim_start()))
}

/// About a sentence that begins at `position`.
pub(crate) fn sentence_after(source: &dyn Source, position: Position) -> Result<String, MarkError> {
    let text = reach_on(source, position, MOST_CHARS)?;
    let end = match sentence_ends(&text).find(|end| text[..*end].trim().chars().count() >= LEAST_CHARS) {
        Some(end) => end,
        None if text.chars().count() < MOST_CHARS => text.len(),
        None => text.rfind(char::is_whitespace).unwrap_or(text.len()),
    };
    Ok(one_spaced(text[..end].trim_end()))
}

/// Looks no further than the part before, so that a run of blank pages is not parsed for nothing.
fn reach_back(source: &dyn Source, position: Position, count: usize) -> Result<String, MarkError> {
    let own = source.text(position.part())?;
    let own = last_chars(&own[..position.offset()], count);
    let missing = count - own.chars().count();
    let earlier = position.part().checked_sub(1).filter(|_| missing > 1).and_then(|part| source.text(part).ok());
    Ok(match earlier {
        Some(earlier) => format!("{} {own}", last_chars(&earlier, missing - 1)),
        None => own.to_owned(),
    })
}

fn reach_on(source: &dyn Source, position: Position, count: usize) -> Result<String, MarkError> {
    let own = source.text(position.part())?;
    let own = first_chars(&own[position.offset()..], count);
    let missing = count - own.chars().count();
    let next = Some(position.part() + 1).filter(|part| missing > 1 && *part < source.parts());
    Ok(match next.and_then(|part| source.text(part).ok()) {
        Some(later) => format!("{own} {}", first_chars(&later, missing - 1)),
        None => own.to_owned(),
    })
}

pub(crate) fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(offset, _)| &text[..offset])
}

fn last_chars(text: &str, count: usize) -> &str {
    text.char_indices().rev().take(count).last().map_or("", |(offset, _)| &text[offset..])
}

/// The offsets just after each sentence. A full stop before a small letter or a digit ends an abbreviation.
fn sentence_ends(text: &str) -> impl Iterator<Item = usize> {
    text.char_indices().filter_map(|(offset, c)| {
        if !matches!(c, '.' | '!' | '?' | '。' | '！' | '？' | '।' | '؟') {
            return None;
        }
        let rest = text[offset + c.len_utf8()..].trim_start_matches(['"', '\'', '”', '’', ')', '」']);
        let goes_on = !rest.starts_with(char::is_whitespace)
            || rest.trim_start().starts_with(|next: char| next.is_lowercase() || next.is_numeric());
        (!c.is_ascii() || !goes_on).then_some(text.len() - rest.len())
    })
}

/// `text` with one space for each run of white space, also at its ends.
pub(crate) fn one_spaced(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    for c in text.chars() {
        if !c.is_whitespace() {
            spaced.push(c);
        } else if !spaced.ends_with(' ') {
            spaced.push(' ');
        }
    }
    spaced
}
