//! Sixml's rules, and the user's schema.

mod rules;
mod user_schema;

use sixml_xml::{Document, Policy};

/// The folder of documents that `xmllint --schema` judges too.
fn case(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

fn open(name: &str) -> Document {
    Document::open(case(name), &Policy::closed()).unwrap()
}
