//! A file's title and author, from its information dictionary or else its XMP packet (ISO 32000-2, 14.3).

use hayro_syntax::object::Stream;
use once_cell::unsync::Lazy;
use sixml_xml::Policy;

use super::characters::{decode_line, tidy};
use super::document::Document;
use super::streams::Allowance;

const DUBLIN_CORE: &str = "http://purl.org/dc/elements/1.1/";

pub(super) struct Metadata {
    pub title: Option<String>,
    pub author: Option<String>,
}

impl Metadata {
    pub fn read(document: &Document) -> Metadata {
        let information = document.pdf().metadata();
        let packet = Lazy::new(|| {
            let stream = document.catalog().get::<Stream<'_>>("Metadata")?;
            let bytes = Allowance::new(document.limit()).decode(&stream).ok()?.into_owned();
            sixml_xml::Document::from_bytes(bytes, None, &Policy::closed()).ok()
        });
        let items = |property: &str| packet.as_ref().and_then(|packet| items(packet, property)).unwrap_or_default();
        Metadata {
            // The other items of a title are its translations.
            title: information.title.as_deref().and_then(decode_line).or_else(|| items("title").into_iter().next()),
            author: information.author.as_deref().and_then(decode_line).or_else(|| tidy(&items("creator").join(", "))),
        }
    }
}

fn items(packet: &sixml_xml::Document, property: &str) -> Option<Vec<String>> {
    let is_property =
        |node: &_| packet.name(*node).is_some_and(|name| name.local() == property && name.namespace() == DUBLIN_CORE);
    let list = packet.child_elements(packet.descendants(packet.root()).find(is_property)?).next()?;
    Some(packet.child_elements(list).filter_map(|item| tidy(&packet.string_value(item))).collect())
}
