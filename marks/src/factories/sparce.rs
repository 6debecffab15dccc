//! SPARCE descriptors: an agent, a location and an address.

use sixml_dom::{ContextKind, Descriptor, Mark, MarkError, MarkFactory};

use super::mark::SourceMark;
use super::targets::Targets;
use super::{read_quote, sort_parts};
use crate::{Address, Sources};

/// Makes the marks of `sixml:SPARCE` descriptors, from [`Sources::sparce_factory`].
pub struct SparceFactory {
    targets: Targets,
    any_kinds: Vec<ContextKind>,
}

impl SparceFactory {
    pub(crate) fn new(sources: Sources) -> Self {
        SparceFactory { any_kinds: sources.any_context_kinds(), targets: Targets::new(sources) }
    }
}

impl MarkFactory for SparceFactory {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        let [agent, doc, subdoc, quote] = sort_parts(descriptor, ["Agent", "Doc", "Subdoc", "Quote"])?;
        let (doc, location) = doc
            .and_then(|doc| Some((doc, doc.attribute("location").filter(|location| !location.trim().is_empty())?)))
            .ok_or_else(|| MarkError::new("the descriptor names no source; add <Doc location=\"FILE\"/>"))?;
        let agent = agent.map(Descriptor::text).unwrap_or_default();
        let agent = agent.trim();
        let find_agent = || (!agent.is_empty()).then(|| self.targets.sources.agent(agent).cloned()).transpose();
        let target = self.targets.get(doc.base(), location, agent, find_agent)?;

        let mut address = Address::new();
        for (name, value) in subdoc.into_iter().flat_map(Descriptor::attributes) {
            address.push(name, value);
        }
        if address.is_empty() {
            refuse_misplaced_address(doc, subdoc)?;
        }
        Ok(Box::new(SourceMark::new(target, address, quote.map(read_quote).transpose()?)))
    }

    fn context_kinds(&self, descriptor: Descriptor<'_>) -> &[ContextKind] {
        let agent = descriptor.part("Agent").map(Descriptor::text).filter(|name| !name.trim().is_empty());
        match agent.and_then(|name| self.targets.sources.agent(name.trim()).ok()) {
            Some(agent) => agent.context_kinds(),
            None => &self.any_kinds,
        }
    }

    fn refresh(&self) {
        self.targets.refresh();
    }
}

/// An address that was written in the wrong place must not pass for none, which means the whole source.
fn refuse_misplaced_address(doc: Descriptor<'_>, subdoc: Option<Descriptor<'_>>) -> Result<(), MarkError> {
    let stray = match (doc.attributes().find(|(name, _)| *name != "location"), doc.part("Subdoc")) {
        (Some((name, _)), _) => format!("`{name}` on Doc"),
        (_, Some(_)) => "a Subdoc inside Doc".to_owned(),
        _ if subdoc.is_some_and(|subdoc| subdoc.parts().next().is_some() || !subdoc.text().trim().is_empty()) => {
            "content inside Subdoc".to_owned()
        }
        _ => return Ok(()),
    };
    Err(MarkError::new(format_args!(
        "the descriptor has {stray}; write the address as attributes of a Subdoc after Doc, as in <Subdoc page=\"3\"/>"
    )))
}
