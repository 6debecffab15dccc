//! Any content is refused or loaded as Sixml. Condensing is stable and keeps the meaning, and every expansion loads.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sixml_dom::{Document, Error, OnLost, Options, Scope};
use sixml_marks::Sources;
use sixml_xml::{Location, Policy};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sources");
const SIXML: &str = "http://schema.sixml.org";

static SOURCES: LazyLock<Sources> = LazyLock::new(|| Sources::new(Policy::closed().allow_folder(FOLDER)));

fn load(text: &str) -> Result<Document, Error> {
    let options = Options::new()
        .factory(SIXML, "SPARCE", SOURCES.sparce_factory())
        .factory(SIXML, "XPointer", SOURCES.xpointer_factory())
        .on_lost(OnLost::Quote);
    let mut document = Document::parse(text, &options)?;
    document.set_location(Location::from_path(format!("{FOLDER}/document.xml")).unwrap());
    Ok(document)
}

fuzz_target!(|content: &str| {
    let text = format!("<r xmlns:sixml='{SIXML}' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>{content}</r>");
    let Ok(document) = load(&text) else { return };
    let condensed = document.to_string();
    let again = load(&condensed).expect("what was condensed loads");
    assert_eq!(condensed, again.to_string());
    assert_eq!(document.associations().count(), again.associations().count());
    assert_eq!(document.root().text().ok(), again.root().text().ok());
    for scope in [Scope::Si, Scope::Descriptors, Scope::Context] {
        if let Ok(expanded) = document.expand(scope) {
            load(&expanded).expect("what was expanded loads");
        }
    }
});
