//! The library and the command, as their users meet them.

mod anchoring;
mod durability;
mod errors;
mod examples;
mod folder;
mod laziness;
mod limits;
mod marking;
mod ordinary;
mod paper;
mod policy;
mod querying;
mod reviewing;
mod samples;
