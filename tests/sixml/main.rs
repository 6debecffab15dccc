//! The library and the command, as their users meet them.

mod anchoring;
mod errors;
mod examples;
mod folder;
mod laziness;
mod marking;
mod paper;
mod querying;
mod reviewing;
mod samples;
