//! The bi-level view of a Sixml document, for XPath and XSLT evaluators.
