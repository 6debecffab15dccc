//! Quotes, and all else that works on running text without knowing its format.

mod fold;
mod search;
pub(crate) mod surroundings;

use std::ops::Range;

use sixml_dom::MarkError;

pub(crate) use self::search::Haystack;
use crate::{Address, Position, Source};

/// How much text a new quote records on each side. Web annotation tools record the same.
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
        let blank_to_empty = |text: String| if text == " " { String::new() } else { text };
        Ok(Quote {
            prefix: blank_to_empty(surroundings::chars_before(source, span.start, CONTEXT_CHARS)?),
            text: excerpt.to_owned(),
            suffix: blank_to_empty(surroundings::chars_after(source, span.end, CONTEXT_CHARS)?),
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

    /// Refuses an excerpt that is not the quoted text.
    pub(crate) fn check(&self, address: &Address, excerpt: &str) -> Result<(), MarkError> {
        if fold::same(&self.text, excerpt) {
            return Ok(());
        }
        Err(MarkError::new(format_args!(
            "{address} now holds \"{}\", not the quoted \"{}\"; the source has changed, so make the mark again",
            shortened(excerpt),
            shortened(&self.text)
        )))
    }

    /// The address of the one place where the quote stands, for a descriptor that gives no other.
    pub(crate) fn locate(&self, source: &dyn Source) -> Result<Address, MarkError> {
        let haystack = Haystack::new(source)?;
        let spans = if self.prefix.is_empty() && self.suffix.is_empty() {
            haystack.find(&self.text)
        } else {
            haystack.find_between(&self.prefix, &self.text, &self.suffix)
        };
        let text = shortened(&self.text);
        match spans.as_slice() {
            [span] => source.address_of(span.clone()),
            [] if haystack.find(&self.text).is_empty() => {
                Err(MarkError::new(format_args!("the quote \"{text}\" is not in the source")))
            }
            [] => {
                Err(MarkError::new(format_args!("the quote \"{text}\" does not stand between its prefix and suffix")))
            }
            _ => Err(MarkError::new(format_args!(
                "the quote \"{text}\" stands in {} places; give it a prefix or suffix that tells them apart",
                spans.len()
            ))),
        }
    }
}

fn shortened(text: &str) -> String {
    let text = text.trim();
    let start = surroundings::first_chars(text, 60);
    surroundings::one_spaced(start) + if start.len() < text.len() { "…" } else { "" }
}
