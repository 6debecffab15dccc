//! The agents that come with the crate, one module and one cargo feature each.

// Each agent uses its own share of the modules that several have in common.
#![cfg_attr(
    not(all(
        feature = "csv",
        feature = "html",
        feature = "powerpoint",
        feature = "spreadsheet",
        feature = "text",
        feature = "word"
    )),
    allow(dead_code, unused_imports)
)]

mod cells;
#[cfg(any(feature = "csv", feature = "html", feature = "text"))]
mod decode;
mod look;
#[cfg(any(feature = "powerpoint", feature = "spreadsheet", feature = "word"))]
mod office;
mod prose;

#[cfg(feature = "csv")]
mod csv;
#[cfg(feature = "html")]
mod html;
#[cfg(feature = "media")]
mod media;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "powerpoint")]
mod slides;
#[cfg(feature = "text")]
mod text;
#[cfg(feature = "word")]
mod word;
#[cfg(feature = "spreadsheet")]
mod workbook;
mod xml;

use sixml_dom::ContextBuilder;

pub(crate) use self::xml::{Pointer, XmlAgent};
use crate::Agent;

/// Every agent that was compiled in. Of two that are equally sure of a source, the later reads it.
pub(crate) fn built_in() -> Vec<Box<dyn Agent>> {
    vec![
        #[cfg(feature = "media")]
        Box::new(media::MediaAgent),
        #[cfg(feature = "text")]
        Box::new(text::TextAgent),
        #[cfg(feature = "html")]
        Box::new(html::HtmlAgent),
        #[cfg(feature = "csv")]
        Box::new(csv::CsvAgent),
        #[cfg(feature = "powerpoint")]
        Box::new(slides::SlidesAgent),
        #[cfg(feature = "spreadsheet")]
        Box::new(workbook::WorkbookAgent),
        #[cfg(feature = "word")]
        Box::new(word::WordAgent),
        #[cfg(feature = "pdf")]
        Box::new(pdf::PdfAgent),
    ]
}

/// Adds the elements that have a value, since context leaves out what is not known.
pub(crate) fn add_known<const N: usize>(context: &mut ContextBuilder, elements: [(&str, Option<String>); N]) {
    for (name, value) in elements {
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            context.add(name, value);
        }
    }
}
