//! From an association to its mark, and what each mark has answered so far.

use std::sync::{Arc, Mutex, PoisonError};

use compact_str::CompactString;
use foldhash::HashMap;
use once_cell::race::OnceBox;
use once_cell::sync::OnceCell;
use sixml_schema::identity::{are_equal, fingerprint, type_of};
use sixml_xml as xml;

use crate::context::ContextElement;
use crate::document::Record;
use crate::value::make_writable;
use crate::{Anchor, AnchorState, AssociationId, ContextBuilder, ContextKind, Descriptor, Document, Error, ErrorKind};
use crate::{Mark, MarkError, MarkFactory, OnLost};

/// One kind of a context. If it could not be read, the elements are what stands in for it.
type Kind = (Box<[ContextElement]>, Option<MarkError>);

/// One mark, shared by all associations whose descriptors are equal.
pub(crate) struct MarkState {
    descriptor: xml::NodeId,
    pub mark: Result<Box<dyn Mark>, MarkError>,
    excerpt: OnceCell<Result<CompactString, MarkError>>,
    /// Boxed, as most marks are asked only for their excerpt.
    rest: OnceBox<Rest>,
}

struct Rest {
    kinds: Box<[OnceCell<Box<Kind>>]>,
    content: OnceCell<Result<Option<Box<xml::Document>>, MarkError>>,
}

impl std::fmt::Debug for MarkState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("MarkState").finish_non_exhaustive()
    }
}

impl MarkState {
    fn mark(&self) -> Result<&dyn Mark, MarkError> {
        self.mark.as_deref().map_err(MarkError::clone)
    }

    pub fn excerpt(&self) -> &Result<CompactString, MarkError> {
        self.excerpt.get_or_init(|| Ok(make_writable(self.mark()?.excerpt()?)))
    }

    pub fn anchor(&self) -> Anchor {
        self.mark().map_or_else(|error| Anchor::new(AnchorState::Lost, error.to_string()), Mark::anchor)
    }
}

/// Marks by the fingerprint of their descriptor, in several tables so that threads seldom wait.
#[derive(Default)]
pub(crate) struct MarkTable([Mutex<HashMap<u64, Arc<MarkState>>>; 16]);

impl MarkTable {
    pub fn len(&self) -> usize {
        self.0.iter().map(|shard| shard.lock().unwrap_or_else(PoisonError::into_inner).len()).sum()
    }
}

impl Document {
    fn factory(&self, descriptor: xml::NodeId) -> Result<&dyn MarkFactory, MarkError> {
        let (namespace, local) = type_of(&self.tree, descriptor).map_err(MarkError::new)?;
        self.options.factory_for(namespace, local).ok_or_else(|| {
            let known: Vec<&str> = self.options.factories.iter().map(|(name, _)| name.local().as_str()).collect();
            let namespace = if namespace.is_empty() { "no namespace" } else { namespace };
            MarkError::new(format!(
                "unknown descriptor type `{local}` (in {namespace}); the known types are: {}",
                known.join(", ")
            ))
        })
    }

    /// The state of an association's mark, without reading ahead.
    pub(crate) fn find_mark(&self, id: AssociationId) -> &Arc<MarkState> {
        let record = self.record(id);
        record.mark.get_or_init(|| {
            let (tree, descriptor) = (&self.tree, record.descriptor);
            let mut key = fingerprint(tree, descriptor);
            let mut shard = self.marks.0[key as usize % 16].lock().unwrap_or_else(PoisonError::into_inner);
            while let Some(known) = shard.get(&key) {
                if known.descriptor == descriptor || are_equal((tree, known.descriptor), (tree, descriptor)) {
                    return known.clone();
                }
                key = key.wrapping_add(1);
            }
            let mark =
                self.factory(descriptor).and_then(|factory| factory.create(Descriptor { tree, element: descriptor }));
            let state = Arc::new(MarkState { descriptor, mark, excerpt: OnceCell::new(), rest: OnceBox::new() });
            shard.insert(key, state.clone());
            state
        })
    }

    #[inline]
    pub(crate) fn mark_state(&self, id: AssociationId) -> &MarkState {
        self.record(id).mark.get().unwrap_or_else(|| {
            self.note_first_read(id);
            self.find_mark(id)
        })
    }

    pub(crate) fn lost(&self, id: AssociationId, cause: &MarkError) -> Error {
        Error::new(ErrorKind::Lost, cause, self.tree.position(self.record(id).element))
    }

    /// An error for a lost mark, or a warning where the options let it pass.
    #[cold]
    fn report_lost(&self, id: AssociationId, cause: &MarkError) -> Result<(), Error> {
        if self.options.on_lost == OnLost::Error {
            return Err(self.lost(id, cause));
        }
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        warnings.entry(self.mark_state(id).descriptor).or_insert_with(|| self.lost(id, cause));
        Ok(())
    }

    /// What stands in for the excerpt of a lost mark.
    fn substitute<'s>(&self, state: &'s MarkState) -> &'s str {
        state.mark().ok().filter(|_| self.options.on_lost == OnLost::Quote).and_then(Mark::quote).unwrap_or("")
    }

    #[inline]
    pub(crate) fn excerpt(&self, id: AssociationId) -> Result<&str, Error> {
        let state = self.mark_state(id);
        match state.excerpt() {
            Ok(excerpt) => Ok(excerpt),
            Err(cause) => self.report_lost(id, cause).map(|()| self.substitute(state)),
        }
    }

    /// The kinds that the association's context may have, without `Anchor`, which follows them.
    pub(crate) fn context_kinds(&self, id: AssociationId) -> &[ContextKind] {
        let element = self.record(id).descriptor;
        match self.factory(element) {
            Ok(factory) => factory.context_kinds(Descriptor { tree: &self.tree, element }),
            // Asking for a usual name then shows the error, and other searches pass by.
            Err(_) => ContextKind::standard(),
        }
    }

    pub(crate) fn may_select_nodes(&self, id: AssociationId) -> bool {
        let Record { descriptor: element, expression, .. } = *self.record(id);
        expression.is_none()
            && self
                .factory(element)
                .ok()
                .is_none_or(|factory| factory.may_select_nodes(Descriptor { tree: &self.tree, element }))
    }

    fn rest<'s>(&self, id: AssociationId, state: &'s MarkState) -> &'s Rest {
        state.rest.get_or_init(|| {
            let kinds = (0..=self.context_kinds(id).len()).map(|_| OnceCell::new()).collect();
            Box::new(Rest { kinds, content: OnceCell::new() })
        })
    }

    /// The elements of one kind, if they have been read.
    pub(crate) fn known_context_elements(&self, id: AssociationId, index: usize) -> &[ContextElement] {
        let cell = self.record(id).mark.get().and_then(|state| state.rest.get()?.kinds.get(index)?.get());
        cell.map_or(&[], |kind| &kind.0)
    }

    pub(crate) fn context_elements(
        &self,
        id: AssociationId,
        index: usize,
        kind: &ContextKind,
    ) -> Result<&[ContextElement], Error> {
        let state = self.mark_state(id);
        let kinds = &self.rest(id, state).kinds;
        let (elements, failure) = &**kinds[index].get_or_init(|| {
            let mut builder = ContextBuilder::new();
            let filled = if index + 1 == kinds.len() {
                let anchor = state.anchor();
                builder.add("State", anchor.state().as_str());
                anchor.reason().into_iter().for_each(|reason| builder.add("Reason", reason));
                Ok(())
            } else {
                state.mark().and_then(|mark| mark.context(kind.name(), &mut builder))
            };
            match filled.and_then(|()| builder.finish(kind)) {
                Ok(elements) => Box::new((elements, None)),
                Err(cause) => {
                    let mut builder = ContextBuilder::new();
                    if kind.name() == "Content" && !self.substitute(state).is_empty() {
                        builder.add("Text", self.substitute(state));
                    }
                    Box::new((builder.finish(kind).unwrap_or_default(), Some(cause)))
                }
            }
        });
        failure.as_ref().map_or(Ok(()), |cause| self.report_lost(id, cause))?;
        Ok(elements)
    }

    /// The nodes that a mark selects, if it is of a source that has nodes.
    pub(crate) fn selected_nodes(&self, id: AssociationId) -> Result<Option<&xml::Document>, Error> {
        let state = self.mark_state(id);
        match self.rest(id, state).content.get_or_init(|| Ok(state.mark()?.content()?.map(Box::new))) {
            Ok(nodes) => Ok(nodes.as_deref()),
            Err(cause) => self.report_lost(id, cause).map(|()| None),
        }
    }
}
