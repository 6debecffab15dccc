//! The view against the rules of the language, a naive model of them, and other evaluators.

mod documents;
mod laziness;
mod model;
mod properties;
mod queries;
mod rules;
mod sources;
mod under_xpath_eval;
#[cfg(feature = "xrust")]
mod under_xrust;
