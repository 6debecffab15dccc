//! Reconstituting values and content.

use std::borrow::Cow;

use compact_str::CompactString;
use sixml_xml::chars::is_char;
use sixml_xml::{self as xml, NodeKind};

use sixml_xpath::Plain;

use crate::{AssociationId, AssociationKind, ContextNode, ContextTree, Document, Error};

/// Replaces what XML cannot hold, so that whatever a source gives can be written.
pub(crate) fn make_writable(mut text: String) -> CompactString {
    let is_suspect = text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == 0xEF));
    if !is_suspect || text.chars().all(is_char) {
        text.shrink_to_fit();
        return text.into();
    }
    let replace = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if is_char(c) { c } else { replace(c) }).collect()
}

/// Appends without copying while there is only one piece.
#[inline]
fn append<'d>(whole: &mut Cow<'d, str>, piece: Cow<'d, str>) {
    if whole.is_empty() {
        *whole = piece;
    } else {
        whole.to_mut().push_str(&piece);
    }
}

impl Document {
    /// What one association gives its target: the excerpt, or the value of its expression.
    fn contribution(&self, id: AssociationId) -> Result<Cow<'_, str>, Error> {
        let record = self.record(id);
        let Some(expression) = record.expression else { return self.excerpt(id).map(Cow::Borrowed) };
        let value =
            self.expressions[expression as usize].evaluate_string(&ContextTree::new(self, id), ContextNode::ROOT);
        value.map(Cow::Owned).map_err(|error| {
            let lost = std::error::Error::source(&error).and_then(|cause| cause.downcast_ref::<Error>()).cloned();
            lost.unwrap_or_else(|| {
                Error::invalid(format!("in the valueExpression: {error}"), self.tree.position(record.element))
            })
        })
    }

    /// Whether the value of a node of [`tree`](Self::tree) comes from its marks.
    #[doc(hidden)]
    #[inline]
    pub fn is_value_sourced(&self, node: xml::NodeId) -> bool {
        self.associations_of(node).any(|id| self.record(id).is_value_source)
            && self.tree.kind(node) != NodeKind::Element
    }

    /// The reconstituted value of an attribute, text, comment or processing instruction.
    #[doc(hidden)]
    #[inline]
    pub fn value_of(&self, node: xml::NodeId) -> Result<Cow<'_, str>, Error> {
        if !self.is_value_sourced(node) {
            return Ok(Cow::Borrowed(self.tree.value(node)));
        }
        let mut whole = Cow::Borrowed("");
        for id in self.associations_of(node).filter(|&id| self.record(id).is_value_source) {
            append(&mut whole, self.contribution(id)?);
        }
        Ok(whole)
    }

    /// Whether an `EContent` gives this element its content, in place of the stored children.
    #[doc(hidden)]
    #[inline]
    pub fn takes_content(&self, element: xml::NodeId) -> bool {
        !self.contents.is_empty()
            && self.associations_of(element).any(|id| self.record(id).kind == AssociationKind::EContent)
    }

    /// Whether the content that `element` takes may be more than text.
    #[doc(hidden)]
    pub fn may_take_nodes(&self, element: xml::NodeId) -> bool {
        self.associations_of(element)
            .any(|id| self.record(id).kind == AssociationKind::EContent && self.may_select_nodes(id))
    }

    /// The content that an element's `EContent`s give it, under the root of a tree of its own.
    #[doc(hidden)]
    pub fn content_of(&self, element: xml::NodeId) -> Result<Option<&Plain<xml::Document>>, Error> {
        let Some(cell) = self.contents.get(&element).filter(|_| self.takes_content(element)) else { return Ok(None) };
        let content = cell.get_or_try_init(|| {
            let mut content = xml::Document::new_fragment();
            for id in self.associations_of(element).filter(|&id| self.record(id).kind == AssociationKind::EContent) {
                let nodes = if self.record(id).expression.is_none() { self.selected_nodes(id)? } else { None };
                let piece = match nodes {
                    Some(nodes) => content.import_node(nodes, nodes.root(), true),
                    None => content.create_text(&self.contribution(id)?),
                };
                let appended = piece.and_then(|piece| content.append_child(content.root(), piece));
                appended.map_err(|error| Error::invalid(error, self.tree.position(self.record(id).element)))?;
            }
            content
                .normalize(content.root(), |_| false)
                .map_err(|error| Error::invalid(error, self.tree.position(element)))?;
            Ok::<_, Error>(Plain::new(content))
        })?;
        Ok(Some(content))
    }

    /// The content of `element`, if it has been read.
    #[doc(hidden)]
    pub fn known_content_of(&self, element: xml::NodeId) -> Option<&Plain<xml::Document>> {
        self.contents.get(&element)?.get()
    }

    /// The string value of a node of [`tree`](Self::tree): for an element, all the text under it.
    #[doc(hidden)]
    pub fn text_of(&self, node: xml::NodeId) -> Result<Cow<'_, str>, Error> {
        let tree = &self.tree;
        if !matches!(tree.kind(node), NodeKind::Element | NodeKind::Root) {
            return self.value_of(node);
        }
        let mut whole = Cow::Borrowed("");
        let mut next = Some(node);
        while let Some(current) = next {
            let mut inner = tree.first_child(current);
            if matches!(tree.kind(current), NodeKind::Text | NodeKind::CData) {
                append(&mut whole, self.value_of(current)?);
            } else if self.takes_content(current)
                && let Some(content) = self.content_of(current)?.map(Plain::document)
            {
                append(&mut whole, content.string_value(content.root()));
                inner = None;
            }
            next = inner.or_else(|| tree.next_outside(current, node));
        }
        Ok(whole)
    }
}
