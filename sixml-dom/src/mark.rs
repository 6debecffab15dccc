//! The traits that connect a document to its sources.

use std::fmt;

use crate::{ContextBuilder, ContextKind, Descriptor};

/// Makes the marks of one linking protocol. It is chosen by a descriptor's `xsi:type`.
pub trait MarkFactory: Send + Sync {
    /// The mark that `descriptor` describes. This must not open the source: marks read it when asked.
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError>;

    /// The kinds that this mark's context may have, in order, known without opening the source.
    /// `Anchor` is not among them, as the document supplies it.
    ///
    /// A search for a name passes over the kinds that declare other names, and so opens no source.
    /// The default is the usual kinds with no names declared, which every search enters.
    fn context_kinds(&self, _descriptor: Descriptor<'_>) -> &[ContextKind] {
        ContextKind::standard_undeclared()
    }

    /// Whether this mark may have [content](Mark::content) made of nodes, known without opening the
    /// source. If not, a search for elements passes over an `EContent` with it.
    fn may_select_nodes(&self, _descriptor: Descriptor<'_>) -> bool {
        true
    }

    /// Forgets what was read from sources, because they may have changed.
    fn refresh(&self) {}
}

/// A reference to a passage of a source. The document keeps each answer, so it asks once.
pub trait Mark: Send + Sync {
    /// The text of the passage. An error means that the mark is lost.
    fn excerpt(&self) -> Result<String, MarkError>;

    /// Adds what the source knows of one kind of context. A kind left empty is not shown.
    fn context(&self, _kind: &str, _context: &mut ContextBuilder) -> Result<(), MarkError> {
        Ok(())
    }

    /// For a passage made of nodes: a tree whose root holds copies of them, for `EContent`.
    fn content(&self) -> Result<Option<sixml_xml::Document>, MarkError> {
        Ok(None)
    }

    /// Whether the passage is still where the descriptor says.
    fn anchor(&self) -> Anchor {
        match self.excerpt() {
            Ok(_) => Anchor::ok(),
            Err(error) => Anchor::new(AnchorState::Lost, error.to_string()),
        }
    }

    /// The text that the descriptor recorded when the mark was made.
    fn quote(&self) -> Option<&str> {
        None
    }

    /// A name shared by all marks into the same source. Giving one lets the document read this mark
    /// ahead of need, on another thread, when a query is working through many marks.
    fn bulk_key(&self) -> Option<&str> {
        None
    }
}

/// Why a mark could not be made or read. The document adds the association's file and line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MarkError(std::sync::Arc<String>);

impl MarkError {
    /// An error that states the cause and, where there is one, the remedy.
    pub fn new(cause: impl fmt::Display) -> Self {
        MarkError(cause.to_string().into())
    }
}

impl fmt::Display for MarkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for MarkError {}

/// How a mark stands to its source as the source is now.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnchorState {
    /// The address holds the quote, or there is no quote.
    Ok,
    /// The same text is elsewhere.
    Moved,
    /// A close match was found.
    Changed,
    /// The passage cannot be found, or the source cannot be read.
    Lost,
}

impl AnchorState {
    /// The word that stands in `Anchor/State`.
    pub fn as_str(self) -> &'static str {
        match self {
            AnchorState::Ok => "ok",
            AnchorState::Moved => "moved",
            AnchorState::Changed => "changed",
            AnchorState::Lost => "lost",
        }
    }
}

/// A mark's state, with the reason for any state but [`AnchorState::Ok`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    state: AnchorState,
    reason: Option<String>,
}

impl Anchor {
    /// The passage is where the descriptor says.
    pub fn ok() -> Self {
        Anchor { state: AnchorState::Ok, reason: None }
    }

    /// A state and its reason.
    pub fn new(state: AnchorState, reason: impl Into<String>) -> Self {
        Anchor { state, reason: Some(reason.into()) }
    }

    /// The state.
    pub fn state(&self) -> AnchorState {
        self.state
    }

    /// Why the state is not `ok`.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}
