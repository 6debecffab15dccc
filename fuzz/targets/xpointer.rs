//! Any pointer into a small XML file gives a value with its context, or an error.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sixml_dom::{Document, Options, Scope};
use sixml_marks::Sources;
use sixml_xml::{Location, Policy};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sources");

static SOURCES: LazyLock<Sources> = LazyLock::new(|| Sources::new(Policy::closed().allow_folder(FOLDER)));

fuzz_target!(|pointer: &str| {
    let pointer = pointer.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let text = format!(
        "<r xmlns:s='http://schema.sixml.org' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><s:EContent>\
         <s:Descriptor xsi:type='s:XPointer'><pointer>page.xml#{pointer}</pointer></s:Descriptor></s:EContent></r>"
    );
    let options = Options::new().factory("http://schema.sixml.org", "XPointer", SOURCES.xpointer_factory());
    let Ok(mut document) = Document::parse(&text, &options) else { return };
    document.set_location(Location::from_path(format!("{FOLDER}/document.xml")).unwrap());
    if let Ok(expanded) = document.expand(Scope::Context) {
        sixml_xml::Document::parse(&expanded).expect("what was expanded is XML");
    }
});
