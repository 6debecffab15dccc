//! The library and the command, as their users meet them.

mod errors;
mod examples;
mod folder;
mod laziness;
mod marking;
mod paper;
mod querying;
mod samples;
