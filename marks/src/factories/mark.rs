//! The mark that both factories make, and the context that is the same for all agents.

use std::sync::Arc;

use parking_lot::Mutex;
use sixml_dom::{Anchor, AnchorState, ContextBuilder, Mark, MarkError};

use crate::agents::add_known;
use crate::bulk::{Open, Target};
use crate::quote::{Followed, surroundings};
use crate::{Address, Passage, Place, Quote, Source};

pub(super) struct SourceMark {
    target: Arc<Target>,
    address: Address,
    quoted: Option<Box<Quoted>>,
}

struct Quoted {
    quote: Quote,
    /// What came of following it, and in which reading of the source.
    outcome: Mutex<Option<(u64, Outcome)>>,
}

type Outcome = Result<Arc<Followed>, MarkError>;

impl SourceMark {
    pub(super) fn new(target: Arc<Target>, address: Address, quote: Option<Quote>) -> Self {
        SourceMark { target, address, quoted: quote.map(|quote| Box::new(Quoted { quote, outcome: Mutex::new(None) })) }
    }

    /// Runs `work` on the source and, for a mark that is held to a quote, on where that is now.
    fn follow<T>(
        &self,
        work: impl FnOnce(&Open<'_>, Option<&Followed>) -> Result<T, MarkError>,
    ) -> Result<T, MarkError> {
        let check_names = |open: &Open<'_>| self.address.check_names(open.agent.name(), open.agent.address_names());
        let Some(quoted) = &self.quoted else {
            return self.target.open(|open| check_names(open).and_then(|()| work(open, None)));
        };
        self.target.open_as_it_is(|open, is_other_agent| {
            let is_foreign = match check_names(open) {
                Err(slip) if !is_other_agent && !self.target.is_some_address(&self.address) => return Err(slip),
                checked => is_other_agent || checked.is_err(),
            };
            if !open.source.takes_quotes() && !is_foreign && !self.address.is_empty() {
                return work(open, None);
            }
            let known = quoted.outcome.lock().clone().filter(|(serial, _)| *serial == open.serial());
            let outcome = known.map(|(_, outcome)| outcome).unwrap_or_else(|| {
                let outcome = quoted.quote.follow(open, &self.address, is_foreign).map(Arc::new);
                *quoted.outcome.lock() = Some((open.serial(), outcome.clone()));
                outcome
            });
            work(open, Some(&*outcome?))
        })
    }

    /// Runs `work` on the passage, with its excerpt if that is less than the passage holds.
    fn read<T>(
        &self,
        work: impl FnOnce(&dyn Source, &dyn Passage, Option<&String>) -> Result<T, MarkError>,
    ) -> Result<T, MarkError> {
        self.follow(|open, followed| {
            let passage = open.source.resolve(followed.map_or(&self.address, |followed| &followed.address))?;
            work(open.source, &*passage, followed.and_then(|followed| followed.excerpt.as_ref()))
        })
    }

    /// The mark's place in the source as it is now.
    pub(super) fn place(&self) -> Result<Place, MarkError> {
        self.follow(|open, followed| match followed.zip(self.quoted.as_ref()) {
            Some((followed, quoted)) => Place::of_followed(open, &quoted.quote, followed),
            None => Place::new(open, self.address.clone(), None, None),
        })
    }

    pub(super) fn agent(&self) -> Result<String, MarkError> {
        self.target.open_as_it_is(|open, _| Ok(open.agent.name().to_owned()))
    }

    fn describe_source(&self, source: &dyn Source, passage: &dyn Passage, context: &mut ContextBuilder) {
        let location = self.target.location();
        context.add("Location", self.target.label());
        add_known(context, [("Name", Some(location.file_name()))]);
        source.describe(context);
        let url = location.as_str();
        match passage.fragment() {
            Some(fragment) => context.add("Link", format!("{url}#{fragment}")),
            None => context.add("Link", url),
        }
    }
}

fn excerpt(passage: &dyn Passage, bridged: Option<&String>) -> Result<String, MarkError> {
    bridged.cloned().map_or_else(|| passage.excerpt(), Ok)
}

impl Mark for SourceMark {
    fn excerpt(&self) -> Result<String, MarkError> {
        self.read(|_, passage, bridged| excerpt(passage, bridged))
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        self.read(|source, passage, bridged| {
            match kind {
                "Content" => context.add("Text", excerpt(passage, bridged)?),
                "Surroundings" => add_surroundings(source, passage, context)?,
                "Source" => self.describe_source(source, passage, context),
                _ => {}
            }
            passage.context(kind, context)
        })
    }

    fn content(&self) -> Result<Option<sixml_xml::Document>, MarkError> {
        self.read(|_, passage, _| passage.content())
    }

    fn anchor(&self) -> Anchor {
        let anchor = self.follow(|open, followed| match followed {
            Some(followed) => Ok(followed.anchor.clone()),
            None => open.source.resolve(&self.address)?.excerpt().map(|_| Anchor::ok()),
        });
        anchor.unwrap_or_else(|error| Anchor::new(AnchorState::Lost, error.to_string()))
    }

    fn quote(&self) -> Option<&str> {
        self.quoted.as_ref().map(|quoted| quoted.quote.text())
    }

    fn bulk_key(&self) -> Option<&str> {
        Some(self.target.label())
    }
}

fn add_surroundings(source: &dyn Source, passage: &dyn Passage, context: &mut ContextBuilder) -> Result<(), MarkError> {
    let Some(span) = passage.span() else { return Ok(()) };
    let before = surroundings::sentence_before(source, &span)?;
    let after = surroundings::sentence_after(source, &span)?;
    add_known(context, [("Before", Some(before)), ("After", Some(after))]);
    Ok(())
}
