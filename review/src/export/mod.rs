//! A review for other tools. Marks are written as their passages now stand.

#[cfg(feature = "pdf")]
mod drawing;
#[cfg(feature = "pdf")]
mod pdf;
mod web;

#[cfg(feature = "pdf")]
pub use self::pdf::{is_exported_pdf, pdf};
pub use self::web::web_annotation;
pub(crate) use self::web::{NO_TARGET, XPOINTER_SPECIFICATION};

/// The files of an export, and what they could not hold.
#[derive(Clone, Debug, Default)]
pub struct Export {
    files: Vec<(String, Vec<u8>)>,
    warnings: Vec<String>,
}

impl Export {
    /// A name, without a folder, and the content of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files.iter().map(|(name, content)| (name.as_str(), content.as_slice()))
    }

    /// What was left out, or could not be placed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
