//! Why work on a review failed.

use std::fmt;

/// Why an import, a report or an export failed. It displays as the file, the cause and what to do.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Error(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<sixml_dom::Error> for Error {
    fn from(error: sixml_dom::Error) -> Self {
        Error::new(error)
    }
}

impl From<sixml_dom::EditError> for Error {
    fn from(error: sixml_dom::EditError) -> Self {
        Error::new(error)
    }
}

impl From<sixml_dom::MarkError> for Error {
    fn from(error: sixml_dom::MarkError) -> Self {
        Error::new(error)
    }
}

impl From<sixml_xml::Error> for Error {
    fn from(error: sixml_xml::Error) -> Self {
        Error::new(error)
    }
}
