//! Sixml.
