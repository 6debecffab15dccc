//! Building the tree from the content of an element or an entity.
//!
//! Text and tags are read here, in one pass. The rarer tokens are quick-xml's to find.

use quick_xml::events::Event;

use super::entities::{Expansion, Reference, Replacement, read_reference, replacement};
use super::markup::{check_comment, split_processing_instruction};
use super::spellings::leading_name;
use super::tags::Tags;
use crate::chars::is_space;
use crate::dtd::Entity;
use crate::tree::{List, Node, flag};
use crate::{Document, Error, ErrorKind, Limit, Name, NodeId, NodeKind, Policy, Position};

pub(super) struct Parser<'a> {
    pub input: &'a str,
    pub tree: Document,
    pub expansion: Expansion<'a>,
    /// Where in the input the current token starts; inside an entity, where its reference does.
    pub offset: usize,
    pub parent: NodeId,
    /// The first child learns of the last only when the parent is finished.
    pub last_child: Option<NodeId>,
    pub tags: Tags,
    pub entity_depth: usize,
    pub deepest: usize,
    pub has_attribute_lists: bool,
}

/// Why the reading of content stopped, and where.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// At the place asked for, or the first token beyond it.
    Paused(usize),
    /// Before the end tag of an element that was open at the start.
    AtEndTag(usize),
}

pub(super) fn too_large() -> Error {
    Error::new(ErrorKind::Limit, "the document has more than 4 GB of text or 16 million distinct names")
}

/// Where the text from `at` ends, at a `<` or `&`, or meets a `]` that may start a `]]>`.
#[inline(always)]
fn end_of_text(bytes: &[u8], at: usize) -> usize {
    // Most text is a word or a line break, and over before a vector search has begun.
    let is_end = |byte: &u8| matches!(byte, b'<' | b'&' | b']');
    let far = bytes.len().min(at + 8);
    let length = bytes[at..far]
        .iter()
        .position(is_end)
        .or_else(|| Some(far - at + memchr::memchr3(b'<', b'&', b']', &bytes[far..])?));
    length.map_or(bytes.len(), |length| at + length)
}

impl<'a> Parser<'a> {
    pub fn new(input: &'a str, tree: Document, policy: &'a Policy) -> Self {
        Parser {
            input,
            parent: tree.root(),
            last_child: None,
            tree,
            expansion: Expansion::new(policy, input.len()),
            offset: 0,
            tags: Tags::new(),
            entity_depth: 0,
            deepest: usize::try_from(policy.limit(Limit::Nesting)).unwrap_or(usize::MAX),
            has_attribute_lists: false,
        }
    }

    /// Empties the tree, and keeps what is known of names.
    pub fn restart(&mut self, outer_bindings: usize) {
        self.tags.restart(outer_bindings);
        self.tree.nodes.truncate(2);
        self.tree.node_mut(NodeId::ROOT).set_head(List::Children, None);
        self.tree.changed_text.clear();
        self.tree.escaped_space.clear();
        (self.parent, self.last_child) = (NodeId::ROOT, None);
    }

    /// Reads to the end of `text`, or to an end tag that would leave fewer than `depth` elements open.
    pub fn content(&mut self, text: &str, at: usize, depth: usize) -> Result<Stop, Error> {
        self.content_until(text, at, text.len(), depth)
    }

    pub fn content_until(&mut self, text: &str, mut at: usize, pause: usize, depth: usize) -> Result<Stop, Error> {
        let bytes = text.as_bytes();
        while at < pause {
            if self.entity_depth == 0 {
                self.offset = at;
            }
            at = match bytes[at..] {
                [b'<', b'/', ..] => {
                    let Some(&open) = self.tags.open.last().filter(|_| self.tags.open.len() > depth) else {
                        return Ok(Stop::AtEndTag(at));
                    };
                    let end = self.end_of_end_tag(text, at, open).ok_or_else(|| self.wrong_end_tag(text, at))?;
                    self.close_element();
                    end
                }
                [b'<', b'!' | b'?', ..] => at + self.rare_token(&text[at..])?,
                [b'<', ..] => self.start_tag(text, at)?,
                [b'&', ..] => at + self.reference(&text[at..])?,
                _ => {
                    let mut end = end_of_text(bytes, at);
                    while bytes.get(end) == Some(&b']') {
                        if bytes[end..].starts_with(b"]]>") {
                            return Err(Error::malformed("text cannot hold `]]>`; write it as ]]&gt;"));
                        }
                        end = end_of_text(bytes, end + 1);
                    }
                    self.characters(&text[at..end])?;
                    end
                }
            };
        }
        Ok(Stop::Paused(at))
    }

    /// Reads the comment, CDATA section or processing instruction that starts `text`, and gives its length.
    pub fn rare_token(&mut self, text: &str) -> Result<usize, Error> {
        let mut reader = quick_xml::Reader::from_str(text);
        let event = reader.read_event().map_err(|error| match error {
            quick_xml::Error::Syntax(cause) => Error::malformed(cause.to_string()),
            other => Error::malformed(other.to_string()),
        })?;
        let token = &text[..reader.buffer_position() as usize];
        let inside = |open: usize, close: usize| token.get(open..token.len() - close).unwrap_or_default();
        match event {
            Event::CData(_) => self.add_leaf(NodeKind::CData, 0, inside(9, 3))?,
            Event::Comment(_) => {
                check_comment(inside(4, 3)).and_then(|()| self.add_leaf(NodeKind::Comment, 0, inside(4, 3)))?
            }
            Event::PI(_) | Event::Decl(_) => {
                let (target, data) = split_processing_instruction(inside(2, 2))?;
                let name = self.tree.intern(&Name::unqualified(target)).ok_or_else(too_large)?;
                self.add_leaf(NodeKind::ProcessingInstruction, name, data)?
            }
            _ => return Err(Error::malformed("a document type declaration must come before the root element")),
        };
        Ok(token.len())
    }

    pub fn unclosed(&self, event: &str) -> Error {
        let name = self.tree.name(self.parent).map(Name::to_string).unwrap_or_default();
        let line = Position::of_offset(None, self.input, self.tree.node(self.parent).offset as usize).line();
        Error::malformed(format!("{event}, but <{name}> of line {line} is still open"))
    }

    /// The flag for a node that the input spells, which one from an entity's text is not.
    #[inline(always)]
    pub fn verbatim(&self) -> u32 {
        if self.entity_depth == 0 { flag::VERBATIM } else { 0 }
    }

    /// Has the current element, or its last child so far, lead to `id`.
    #[inline(always)]
    pub fn link_last(&mut self, id: NodeId) {
        match self.last_child {
            Some(last) => self.tree.node_mut(last).next = Some(id),
            None => self.tree.node_mut(self.parent).set_head(List::Children, Some(id)),
        }
    }

    #[inline(always)]
    pub fn append(&mut self, node: Node) -> NodeId {
        let id = self.tree.push(Node { parent: Some(self.parent), previous: self.last_child, ..node });
        self.link_last(id);
        self.last_child = Some(id);
        id
    }

    #[inline(always)]
    pub fn finish_children(&mut self) {
        if let Some(first) = self.last_child.and_then(|_| self.tree.first_child(self.parent)) {
            self.tree.node_mut(first).previous = self.last_child;
        }
    }

    /// Adds a node with a value to the current element.
    #[inline(always)]
    pub fn add_leaf(&mut self, kind: NodeKind, name: u32, value: &str) -> Result<NodeId, Error> {
        let mut node = Node::new(kind, name, self.offset as u32);
        // A value that lies in the input is kept as a range of it.
        let start = value.as_ptr().addr().wrapping_sub(self.input.as_ptr().addr());
        (node.first, node.second) = (start as u32, value.len() as u32);
        node.tag |= self.verbatim();
        let id = self.append(node);
        if start < self.input.len() || self.tree.store_value(id, value) { Ok(id) } else { Err(too_large()) }
    }

    /// The text node that further characters join.
    #[inline(always)]
    fn open_text(&self) -> Option<NodeId> {
        self.last_child.filter(|&last| self.tree.kind(last) == NodeKind::Text)
    }

    #[inline(always)]
    fn characters(&mut self, text: &str) -> Result<(), Error> {
        match self.open_text() {
            Some(open) => self.extend_text(open, text),
            None => self.add_leaf(NodeKind::Text, 0, text).map(drop),
        }
    }

    /// The open text is the last thing stored, so once it is out of the input it grows in place.
    fn extend_text(&mut self, open: NodeId, more: &str) -> Result<(), Error> {
        let node = *self.tree.node(open);
        let so_far = node.first as usize..node.first as usize + node.second as usize;
        if !node.has(flag::CHANGED_TEXT) && !self.tree.store_value(open, &self.input[so_far])
            || self.tree.changed_text.len() + more.len() >= u32::MAX as usize
        {
            return Err(too_large());
        }
        self.tree.changed_text.push_str(more);
        self.tree.node_mut(open).second += more.len() as u32;
        Ok(())
    }

    /// Reads the reference that starts `text`, and gives its length.
    fn reference(&mut self, text: &str) -> Result<usize, Error> {
        let (reference, length) = read_reference(text)?;
        match reference {
            Reference::Entity(name) => match replacement(name, self.tree.dtd())? {
                Replacement::Characters(characters) => self.characters(characters)?,
                Replacement::Declared(entity) => self.expand(name, entity.clone())?,
            },
            Reference::Character(c) => {
                self.characters(c.encode_utf8(&mut [0; 4]))?;
                if let Some(text) = self.open_text().filter(|_| is_space(c)) {
                    let end = self.tree.node(text).second;
                    self.tree.escaped_space.entry(text).or_insert(end - 1..end).end = end;
                }
            }
        }
        Ok(length)
    }

    fn expand(&mut self, name: &str, entity: Entity) -> Result<(), Error> {
        let (text, start) = match entity {
            Entity::Internal(text) => self.expansion.spend(text.len()).map(|()| (text, 0))?,
            Entity::External { is_unparsed: true, .. } => {
                return Err(Error::malformed(format!("the unparsed entity &{name}; cannot stand in text")));
            }
            Entity::External { system, base, .. } => {
                self.expansion.read_external(&system, base.as_ref()).map(|external| (external.text, external.start))?
            }
        };
        let depth = self.tags.open.len();
        let (before, nodes_before) = (self.open_text(), self.tree.id_limit());
        self.expansion.enter(name)?;
        self.entity_depth += 1;
        if let Stop::AtEndTag(at) = self.content(&text, start, depth)? {
            return Err(Error::malformed(format!(
                "</{}> closes no element of the entity &{name};",
                leading_name(&text[at + 2..])
            )));
        } else if self.tags.open.len() > depth {
            return Err(self.unclosed(&format!("the entity &{name}; ends")));
        }
        self.entity_depth -= 1;
        self.expansion.leave();
        let made = self.tree.id_limit() - nodes_before;
        // A reference to mere text is saved as it was written. One that made nodes is saved expanded.
        match (before, self.open_text()) {
            (None, Some(text)) if made == 1 && self.entity_depth == 0 => self.tree.node_mut(text).tag |= flag::VERBATIM,
            (Some(text), _) if made > 0 => self.tree.node_mut(text).tag &= !flag::VERBATIM,
            _ => {}
        }
        Ok(())
    }
}
