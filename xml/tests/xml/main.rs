//! Reading, editing and writing plain XML. Expected values come from XML 1.0, Namespaces 1.0 and DOM Level 2.

mod editing;
mod opening;
mod reading;
mod writing;
