//! The library and the command, as their users meet them.

mod anchoring;
mod durability;
mod errors;
mod limits;
mod ordinary;
mod policy;
mod examples;
mod folder;
mod laziness;
mod marking;
mod paper;
mod querying;
mod reviewing;
mod samples;
