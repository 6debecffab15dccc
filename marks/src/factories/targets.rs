//! Remembering what each written location resolves to, since thousands of marks write the same few.

use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::RwLock;
use sixml_dom::MarkError;
use sixml_xml::Location;

use crate::bulk::Target;
use crate::{Agent, Sources};

pub(super) struct Targets {
    pub(super) sources: Sources,
    known: RwLock<HashMap<Box<str>, Vec<Known>>>,
}

struct Known {
    base: Option<Location>,
    agent: Box<str>,
    target: Arc<Target>,
}

impl Targets {
    pub(super) fn new(sources: Sources) -> Self {
        Targets { sources, known: RwLock::default() }
    }

    /// The target of `reference` written at `base`. `find_agent` turns the name `agent` into an agent.
    pub(super) fn get(
        &self,
        base: Option<Location>,
        reference: &str,
        agent: &str,
        find_agent: impl FnOnce() -> Result<Option<Arc<dyn Agent>>, MarkError>,
    ) -> Result<Arc<Target>, MarkError> {
        let is_same = |known: &&Known| *known.agent == *agent && known.base == base;
        if let Some(known) = self.known.read().get(reference).and_then(|all| all.iter().find(is_same)) {
            return Ok(Arc::clone(&known.target));
        }
        let location = self.sources.policy().resolve(base.as_ref(), reference).map_err(MarkError::new)?;
        let target = Arc::new(self.sources.target(location, find_agent()?));
        let known = Known { base, agent: agent.into(), target: Arc::clone(&target) };
        self.known.write().entry(reference.into()).or_default().push(known);
        Ok(target)
    }

    /// What a location resolves to can depend on which files exist, so that is forgotten too.
    pub(super) fn refresh(&self) {
        self.known.write().clear();
        self.sources.forget_all();
    }
}
