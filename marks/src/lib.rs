//! Marks into PDF, Office, web, text and media files.

mod address;
mod agent;
mod agents;
mod input;
mod suggestion;

pub use address::Address;
pub use agent::{Agent, Passage, Position, Recognition, Source};
pub use input::{Input, Limits};

/// The agent that comes with the crate under this name, such as `AcrobatAgents.PDFAgent`.
pub fn built_in_agent(name: &str) -> Option<Box<dyn Agent>> {
    agents::built_in().into_iter().find(|agent| agent.name() == name)
}
