//! The Sixml vocabulary, its XML Schema files and its validation.
