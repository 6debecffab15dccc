//! Quotes, and all else that works on running text without knowing its format.

mod align;
mod fold;
mod follow;
mod grams;
mod matcher;
pub(crate) mod pages;
mod paragraphs;
mod search;
mod sought;
pub(crate) mod surroundings;

use std::ops::Range;

use sixml_dom::MarkError;

pub(crate) use self::follow::Followed;
pub(crate) use self::search::Haystack;
use crate::{Position, Source};

/// How many characters a new quote records on each side, besides spaces and the rest of the last word.
const CONTEXT_CHARS: usize = 32;

/// The text of a passage when its mark was made, and a little of the text on each side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quote {
    prefix: String,
    text: String,
    suffix: String,
}

impl Quote {
    pub(crate) fn new(prefix: &str, text: &str, suffix: &str) -> Self {
        Quote { prefix: prefix.to_owned(), text: text.to_owned(), suffix: suffix.to_owned() }
    }

    pub(crate) fn record(source: &dyn Source, span: Range<Position>, excerpt: &str) -> Result<Self, MarkError> {
        Ok(Quote {
            prefix: surroundings::words_before(source, span.start, CONTEXT_CHARS)?,
            text: excerpt.to_owned(),
            suffix: surroundings::words_after(source, span.end, CONTEXT_CHARS)?,
        })
    }

    /// The text just before the passage.
    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    /// The text of the passage.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text just after the passage.
    pub fn suffix(&self) -> &str {
        &self.suffix
    }
}

fn shortened(text: &str) -> String {
    let text = text.trim();
    let start = surroundings::first_chars(text, 60);
    surroundings::one_spaced(start) + if start.len() < text.len() { "…" } else { "" }
}
