//! The agents that come with the crate, one module and one cargo feature each.

use crate::Agent;

// PDF-MOD: replace this line with `#[cfg(feature = "pdf")] mod pdf;`

/// Every agent that was compiled in.
pub(crate) fn built_in() -> Vec<Box<dyn Agent>> {
    vec![
        // PDF-AGENT: replace this line with `#[cfg(feature = "pdf")] Box::new(pdf::PdfAgent),`
    ]
}
