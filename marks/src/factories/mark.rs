//! The mark that both factories make, and the context that is the same for all agents.

use std::sync::{Arc, OnceLock};

use sixml_dom::{ContextBuilder, Mark, MarkError};

use crate::agents::add_known;
use crate::bulk::Target;
use crate::quote::surroundings;
use crate::{Address, Passage, Quote, Source};

pub(super) struct SourceMark {
    target: Arc<Target>,
    address: Address,
    quoted: Option<Box<Quoted>>,
}

struct Quoted {
    quote: Quote,
    /// Where a quote that has no address was last found.
    found: OnceLock<Address>,
}

impl SourceMark {
    pub(super) fn new(target: Arc<Target>, address: Address, quote: Option<Quote>) -> Self {
        SourceMark { target, address, quoted: quote.map(|quote| Box::new(Quoted { quote, found: OnceLock::new() })) }
    }

    fn read<T>(&self, work: impl FnOnce(&dyn Source, &dyn Passage) -> Result<T, MarkError>) -> Result<T, MarkError> {
        self.target.read(|agent, source| {
            self.address.check_names(agent.name(), agent.address_names())?;
            let passage = match &self.quoted {
                Some(quoted) if self.address.is_empty() => quoted.search(source)?,
                Some(quoted) if source.takes_quotes() => quoted.checked(source, &self.address)?,
                _ => source.resolve(&self.address)?,
            };
            work(source, &*passage)
        })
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

impl Quoted {
    fn checked<'a>(&self, source: &'a dyn Source, address: &Address) -> Result<Box<dyn Passage + 'a>, MarkError> {
        let passage = source.resolve(address)?;
        self.quote.check(address, &passage.excerpt()?)?;
        Ok(passage)
    }

    fn search<'a>(&self, source: &'a dyn Source) -> Result<Box<dyn Passage + 'a>, MarkError> {
        // The source may have been read afresh since, so the address that was found is only a hint.
        if let Some(passage) = self.found.get().and_then(|address| self.checked(source, address).ok()) {
            return Ok(passage);
        }
        let address = self.quote.locate(source)?;
        let passage = source.resolve(&address);
        self.found.get_or_init(|| address);
        passage
    }
}

impl Mark for SourceMark {
    fn excerpt(&self) -> Result<String, MarkError> {
        self.read(|_, passage| passage.excerpt())
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        self.read(|source, passage| {
            match kind {
                "Content" => context.add("Text", passage.excerpt()?),
                "Surroundings" => add_surroundings(source, passage, context)?,
                "Source" => self.describe_source(source, passage, context),
                _ => {}
            }
            passage.context(kind, context)
        })
    }

    fn content(&self) -> Result<Option<sixml_xml::Document>, MarkError> {
        self.read(|_, passage| passage.content())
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
    let before = surroundings::sentence_before(source, span.start)?;
    let after = surroundings::sentence_after(source, span.end)?;
    add_known(context, [("Before", Some(before)), ("After", Some(after))]);
    Ok(())
}
