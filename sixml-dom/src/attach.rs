//! Loading: taking the associations out of a tree and attaching them to their targets.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use sixml_schema::scan::{Written, scan};
use sixml_xml::chars::{is_blank, is_space};
use sixml_xml::{self as xml, EditError, NodeKind};

use crate::document::{Layout, Plural};
use crate::{AssociationId, AssociationKind, Document, Error, Options};

impl Document {
    /// Attaches the associations written in `tree`. It opens no source.
    pub fn from_tree(tree: xml::Document, options: &Options) -> Result<Self, Error> {
        let mut found = scan(&tree, options.schema.as_deref());
        let first = found.problems.iter().min_by_key(|problem| problem.position().map(|at| (at.line(), at.column())));
        if let Some(problem) = first {
            return Err(problem.clone().into());
        }
        let mut document = Document::plain(tree, options);
        document.expressions = found.expressions.drain(..).map(Arc::new).collect();
        document.mark_ids = std::mem::take(&mut found.mark_ids);
        if !found.associations.is_empty() {
            document.attach(&found.associations, &found.unprefixed).map_err(|error| Error::invalid(error, None))?;
        }
        Ok(document)
    }

    fn attach(&mut self, associations: &[Written], unprefixed: &[xml::NodeId]) -> Result<(), EditError> {
        for &attribute in unprefixed {
            let local = self.tree.name(attribute).map(|name| name.local().clone()).unwrap_or_default();
            self.tree.rename(attribute, self.sixml_name(attribute, &local))?;
        }
        self.records.reserve_exact(associations.len());
        let mut loader = Loader { uses_space: self.uses_space(), document: self, empty_texts: HashMap::default() };
        let mut outermost: Vec<Outermost> = Vec::with_capacity(associations.len());
        for written in associations {
            let added = loader.add(written)?;
            if outermost.last().is_none_or(|last| last.element != added.element) {
                outermost.push(added);
            }
        }
        // A stable sort, which has next to nothing to do unless marked elements nest.
        outermost.sort_by_key(|outer| outer.host);
        outermost.chunk_by(|a, b| a.host == b.host).try_for_each(|of_host| loader.clear(of_host))?;
        self.share_repeated_definitions();
        self.drop_expansion(associations)
    }

    /// A `markID` may be defined again by an equal descriptor. Only the first is kept, so that an edit
    /// cannot make the two disagree.
    fn share_repeated_definitions(&mut self) {
        for id in (0..self.records.len())
            .filter(|_| !self.mark_ids.is_empty())
            .map(AssociationId::from_index)
            .collect::<Vec<_>>()
        {
            let own = self.record(id).descriptor;
            let first = self.association(id).mark_id().and_then(|mark_id| self.mark_ids.get(mark_id)).copied();
            if let Some(first) = first.filter(|&first| first != own) {
                self.tree.detach(own);
                self.record_mut(id).descriptor = first;
            }
        }
    }

    /// An expanded file has contexts, and filled-in values beside them. Neither is the user's own.
    fn drop_expansion(&mut self, associations: &[Written]) -> Result<(), EditError> {
        let mut emptied = HashSet::default();
        for (index, written) in associations.iter().enumerate() {
            let (Some(context), Some(target)) = (written.context, self.records[index].target) else { continue };
            self.tree.detach(context);
            if let Some(name) =
                self.tree.name(written.element).filter(|_| self.tree.first_child(written.element).is_none())
            {
                // Renaming has the tag written anew, and so closed on the spot now that it is empty.
                self.tree.rename(written.element, name.clone())?;
            }
            if written.kind == AssociationKind::EContent && emptied.insert(target) {
                while let Some(child) = self.tree.first_child(target) {
                    self.tree.detach(child);
                }
            } else if written.kind != AssociationKind::EContent && written.is_value_source {
                self.tree.set_value(target, "")?;
            }
        }
        Ok(())
    }
}

/// An association's element, or its plural form, as it stands among the children of `host`.
#[derive(Clone, Copy)]
struct Outermost {
    host: xml::NodeId,
    element: xml::NodeId,
    /// The first association that it gives.
    id: AssociationId,
}

struct Loader<'d> {
    document: &'d mut Document,
    uses_space: bool,
    /// The text made for each plural form that wraps none.
    empty_texts: HashMap<xml::NodeId, xml::NodeId>,
}

impl Loader<'_> {
    /// Makes the record and links it to its target.
    fn add(&mut self, written: &Written) -> Result<Outermost, EditError> {
        let document = &mut *self.document;
        let outermost = written.plural.unwrap_or(written.element);
        let target = match written.target.or_else(|| self.empty_texts.get(&outermost).copied()) {
            Some(target) => target,
            None => {
                let text = document.tree.create_text("")?;
                self.empty_texts.extend(written.plural.map(|plural| (plural, text)));
                text
            }
        };
        // The scan reports an association without a descriptor, so the fallback is never used.
        let id = document.add_record(written.element, written.descriptor.unwrap_or(written.element), written.kind);
        let record = document.record_mut(id);
        (record.is_value_source, record.expression) = (written.is_value_source, written.expression);
        document.link(target, id, None);

        if let Some(element) = written.plural {
            document.plurals.insert(target, Plural { element, layout: Layout::default() });
        }
        Ok(Outermost { host: document.tree.parent(outermost).unwrap_or(outermost), element: outermost, id })
    }

    /// Takes the associations and their layout out of one element.
    fn clear(&mut self, outermost: &[Outermost]) -> Result<(), EditError> {
        let host = outermost[0].host;
        let allows_layout = self.document.allows_layout(host, self.uses_space);
        for (count, &Outermost { element, id, .. }) in outermost.iter().enumerate() {
            let mut layout = Layout::default();
            if allows_layout {
                layout.before = self.cut_blank_line(self.document.tree.previous_sibling(element), Side::End);
                let next = self.document.tree.next_sibling(element);
                // A run between two associations goes with the second.
                let is_between = next.is_some_and(|next| {
                    self.document.tree.escaped_space(next).is_none()
                        && outermost
                            .get(count + 1)
                            .is_some_and(|later| self.document.tree.next_sibling(next) == Some(later.element))
                });
                layout.after = self.cut_blank_line(next.filter(|_| !is_between), Side::Start);
            }
            let record = self.document.record(id);
            match record.target.filter(|_| record.kind.wraps()) {
                Some(target) => self.unwrap(element, target, id, layout)?,
                None => self.document.record_mut(id).layout = layout,
            }
        }
        let mut splits_text = false;
        for &Outermost { element, .. } in outermost {
            let tree = &self.document.tree;
            let is_plain_text = |node: Option<xml::NodeId>| node.is_some_and(|node| self.document.is_own_text(node));
            splits_text |= is_plain_text(tree.previous_sibling(element)) && is_plain_text(tree.next_sibling(element));

            self.document.tree.set_aside(element, host);
        }
        if splits_text { self.join_text(host) } else { Ok(()) }
    }

    /// Puts the wrapped node in its wrapper's place.
    fn unwrap(
        &mut self,
        wrapper: xml::NodeId,
        target: xml::NodeId,
        id: AssociationId,
        layout: Layout,
    ) -> Result<(), EditError> {
        let tree = &mut self.document.tree;
        if let Some(lead) = tree.previous_sibling(target) {
            tree.detach(lead);
            self.document.leads.insert(wrapper, lead);
        }
        if tree.kind(target) == NodeKind::Text
            && !(self.uses_space && tree.preserves_space(wrapper))
            && let Some(tail) = cut(tree, target, Side::End)
        {
            tree.insert_before(wrapper, tail, tree.next_sibling(target))?;
        }
        tree.insert_before(tree.parent(wrapper).unwrap_or(wrapper), target, Some(wrapper))?;
        match self.document.plurals.get_mut(&target) {
            Some(plural) => {
                plural.layout = layout;
                self.clear_plural(wrapper, id)
            }
            None => {
                self.document.record_mut(id).layout = layout;
                Ok(())
            }
        }
    }

    /// What stands between the members of a plural form becomes their layout.
    fn clear_plural(&mut self, plural: xml::NodeId, first: AssociationId) -> Result<(), EditError> {
        let mut next = Some(first);
        while let Some(id) = next {
            let element = self.document.record(id).element;
            next = self.document.record(id).next;
            let before = self.gather(plural, Some(element))?;
            self.document.tree.set_aside(element, plural);
            let after = if next.is_none() { self.gather(plural, None)? } else { None };
            self.document.record_mut(id).layout = Layout { before, after, is_fresh: false };
        }
        Ok(())
    }

    fn gather(&mut self, parent: xml::NodeId, until: Option<xml::NodeId>) -> Result<Option<xml::NodeId>, EditError> {
        let tree = &mut self.document.tree;
        let mut fragment = None;
        while let Some(child) = tree.first_child(parent).filter(|&child| Some(child) != until) {
            let holder = *fragment.get_or_insert_with(|| tree.create_fragment());
            tree.append_child(holder, child)?;
        }
        Ok(fragment)
    }

    /// Takes out the part of a blank text of the host that is layout.
    fn cut_blank_line(&mut self, text: Option<xml::NodeId>, side: Side) -> Option<xml::NodeId> {
        let is_blank_text = |&text: &xml::NodeId| {
            self.document.is_own_text(text)
                && self.document.tree.kind(text) == NodeKind::Text
                && is_blank(self.document.tree.value(text))
        };
        let text = text.filter(is_blank_text)?;
        let tree = &mut self.document.tree;
        if tree.escaped_space(text).is_some() {
            return cut(tree, text, side);
        }
        tree.value(text).contains('\n').then(|| {
            tree.detach(text);
            text
        })
    }

    /// Text that only an association divided is one node.
    fn join_text(&mut self, host: xml::NodeId) -> Result<(), EditError> {
        let document = &mut *self.document;
        let joins =
            |document: &Document, node| document.tree.kind(node) == NodeKind::Text && document.is_own_text(node);
        let mut next = document.tree.first_child(host);
        while let Some(first) = next {
            let mut whole: Option<String> = None;
            while let Some(more) =
                document.tree.next_sibling(first).filter(|&more| joins(document, first) && joins(document, more))
            {
                whole.get_or_insert_with(|| document.tree.value(first).into()).push_str(document.tree.value(more));
                document.tree.detach(more);
            }
            whole.map_or(Ok(()), |whole| document.tree.set_value(first, &whole))?;
            next = document.tree.next_sibling(first);
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

/// Cuts off the literal blank run at one side of `text` if it holds a line break, as a loose node.
fn cut(tree: &mut xml::Document, text: xml::NodeId, side: Side) -> Option<xml::NodeId> {
    let (value, escaped) = (tree.value(text), tree.escaped_space(text));
    let at = match side {
        Side::Start => escaped.map_or(0, |escaped| escaped.start),
        Side::End => value.trim_end_matches(is_space).len().max(escaped.map_or(0, |escaped| escaped.end)),
    };
    if !(if side == Side::Start { &value[..at] } else { &value[at..] }).contains('\n') {
        return None;
    }
    Some(tree.split_off(text, at, side == Side::Start))
}
