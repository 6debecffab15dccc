//! Reviews: reviewers' comments brought together from PDF, Word and Web Annotation files, reported as one,
//! and handed on to other tools.
//!
//! A review is an ordinary Sixml document of `Comment` elements. It holds what people wrote and marks for
//! the passages, and nothing that the sources can say themselves. So [`import`] only adds elements, and a
//! [`Report`] is an XSLT stylesheet that reads excerpts, pages and sections through the navigator.
//!
//! ```
//! use sixml_dom::{Document, Options};
//! use sixml_marks::Sources;
//! use sixml_review::{EMPTY_REVIEW, Format, Report};
//! use sixml_xml::{Location, Policy};
//!
//! # #[cfg(feature = "pdf")] {
//! let sources = Sources::new(Policy::new().allow_folder("../samples"));
//! let options = Options::new().factory("http://schema.sixml.org", "SPARCE", sources.sparce_factory());
//! let mut review = Document::parse(EMPTY_REVIEW, &options)?;
//!
//! let returned = Location::from_path("../samples/review/returned/draft-a.pdf")?;
//! let outcome = sixml_review::import(&mut review, &sources, &returned)?;
//! assert_eq!(outcome.added(), 5);
//!
//! let report = Report::new(&review, &sources).render(Format::Markdown)?;
//! assert!(report.contains("**Days with heavy rain were left out of the comparison**"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `pdf` and `word`, both on by default, give import from those files. `pdf` also gives the
//! pictures of regions and export to PDF.

mod adding;
mod date;
mod error;
pub mod export;
mod import;
mod reading;
mod report;
mod sources;

pub use adding::{EMPTY_REVIEW, NewComment, add_comment};
pub use error::Error;
pub use import::{Imported, import};
pub use reading::is_review;
pub use report::{Format, Report};

/// The namespace of the terms and the selector that an export adds to Web Annotation's.
const OWN_NAMESPACE: &str = "http://schema.sixml.org";
