//! Building the tree from quick-xml's tokens.

use quick_xml::errors::{Error as TokenError, IllFormedError};
use quick_xml::events::Event;

use super::entities::{Expansion, Reference, Replacement, read_reference, replacement};
use super::markup::{check_comment, split_processing_instruction};
use super::tags::Tags;
use crate::chars::is_space;
use crate::dtd::Entity;
use crate::tree::{Node, flag};
use crate::{Document, Error, ErrorKind, Limit, Name, NodeId, NodeKind, Policy, Position};

pub(super) struct Parser<'a> {
    pub input: &'a str,
    pub tree: Document,
    pub expansion: Expansion<'a>,
    /// Where in the input the current token starts; inside an entity, where its reference does.
    pub offset: usize,
    pub parent: NodeId,
    pub tags: Tags,
    pub entity_depth: usize,
    /// The text node that further characters join.
    open_text: Option<NodeId>,
    deepest: usize,
    /// Few documents hold `]]>` at all, and the others need not be searched text by text.
    holds_cdata_end: bool,
}

pub(super) fn too_large() -> Error {
    Error::new(ErrorKind::Limit, "the document has more than 4 GB of text or 16 million distinct names")
}

impl<'a> Parser<'a> {
    pub fn new(input: &'a str, mut tree: Document, policy: &'a Policy) -> Self {
        tree.nodes.reserve(input.len() / 24);
        Parser {
            input,
            parent: tree.root(),
            tree,
            expansion: Expansion::new(policy, input.len()),
            offset: 0,
            tags: Tags::new(),
            entity_depth: 0,
            open_text: None,
            deepest: usize::try_from(policy.limit(Limit::Nesting)).unwrap_or(usize::MAX),
            holds_cdata_end: memchr::memmem::find(input.as_bytes(), b"]]>").is_some(),
        }
    }

    /// Reads the root element, or the whole of an entity's text, and gives the length read.
    pub fn content(&mut self, text: &str, is_root: bool) -> Result<usize, Error> {
        let (start, depth) = (self.offset, self.tags.depth());
        // quick-xml would drop this character as a byte-order mark.
        let body = text.trim_start_matches('\u{FEFF}');
        let skipped = text.len() - body.len();
        self.characters(&text[..skipped])?;
        let mut reader = quick_xml::Reader::from_str(body);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        loop {
            let at = reader.buffer_position() as usize;
            if is_root {
                self.offset = start + at;
            }
            let event = reader.read_event().map_err(token_error)?;
            let token = &body[at..reader.buffer_position() as usize];
            match event {
                Event::Text(_) => self.text(token)?,
                Event::Start(_) => self.start_element(&token[1..token.len() - 1])?,
                Event::Empty(_) => {
                    self.start_element(&token[1..token.len() - 2])?;
                    self.close_element();
                }
                Event::End(name) if self.tags.depth() == depth => {
                    return Err(Error::malformed(format!("</{}> closes no element", &*name)));
                }
                Event::End(name) => {
                    self.check_end_tag(&name)?;
                    self.open_text = None;
                    self.close_element();
                }
                Event::GeneralRef(_) => self.reference(token)?,
                Event::CData(_) => {
                    self.add_leaf(NodeKind::CData, 0, &token[9..token.len() - 3])?;
                }
                Event::Comment(_) => self.comment(&token[4..token.len() - 3])?,
                Event::PI(_) | Event::Decl(_) => {
                    self.processing_instruction(token.get(2..token.len() - 2).unwrap_or_default())?
                }
                Event::DocType(_) => {
                    return Err(Error::malformed("a document type declaration must come before the root element"));
                }
                Event::Eof if self.tags.depth() > depth => {
                    return Err(self.unclosed("the text ends"));
                }
                Event::Eof => return Ok(text.len()),
            }
            if is_root && self.tags.depth() == 0 {
                return Ok(skipped + reader.buffer_position() as usize);
            }
        }
    }

    #[inline]
    fn start_element(&mut self, tag: &str) -> Result<(), Error> {
        if self.tags.depth() >= self.deepest {
            return Err(self.expansion.policy.over_limit(Limit::Nesting, "the nesting of elements"));
        }
        self.open_text = None;
        self.open_element(tag)
    }

    pub fn unclosed(&self, event: &str) -> Error {
        let name = self.tree.name(self.parent).map(Name::to_string).unwrap_or_default();
        let line = Position::of_offset(None, self.input, self.tree.node(self.parent).offset as usize).line();
        Error::malformed(format!("{event}, but <{name}> of line {line} is still open"))
    }

    /// Adds a node with a value to the current element.
    #[inline]
    pub fn add_leaf(&mut self, kind: NodeKind, name: u32, value: &str) -> Result<NodeId, Error> {
        self.open_text = None;
        let mut node = Node::new(kind, name, self.offset as u32);
        // A value that lies in the input is kept as a range of it.
        let start = value.as_ptr().addr().wrapping_sub(self.input.as_ptr().addr());
        let is_in_input = start < self.input.len();
        if is_in_input {
            (node.first, node.second) = (start as u32, value.len() as u32);
        }
        let id = self.tree.push(node);
        self.tree.link(self.parent, id, None);
        if is_in_input || self.tree.store_value(id, value) { Ok(id) } else { Err(too_large()) }
    }

    pub fn comment(&mut self, text: &str) -> Result<(), Error> {
        check_comment(text)?;
        self.add_leaf(NodeKind::Comment, 0, text).map(drop)
    }

    pub fn processing_instruction(&mut self, text: &str) -> Result<(), Error> {
        let (target, data) = split_processing_instruction(text)?;
        let name = self.tree.intern(&Name::unqualified(target)).ok_or_else(too_large)?;
        self.add_leaf(NodeKind::ProcessingInstruction, name, data).map(drop)
    }

    #[inline]
    fn text(&mut self, text: &str) -> Result<(), Error> {
        if (self.holds_cdata_end || self.entity_depth > 0) && text.contains("]]>") {
            return Err(Error::malformed("text cannot hold `]]>`; write it as ]]&gt;"));
        }
        self.characters(text)
    }

    #[inline]
    fn characters(&mut self, text: &str) -> Result<(), Error> {
        match self.open_text {
            _ if text.is_empty() => {}
            Some(open) => self.extend_text(open, text)?,
            None => {
                let node = self.add_leaf(NodeKind::Text, 0, text)?;
                if self.entity_depth == 0 {
                    self.tree.node_mut(node).tag |= flag::VERBATIM;
                }
                self.open_text = Some(node);
            }
        }
        Ok(())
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

    fn reference(&mut self, token: &str) -> Result<(), Error> {
        let name = match read_reference(token)?.0 {
            Reference::Entity(name) => name,
            Reference::Character(c) => {
                self.characters(c.encode_utf8(&mut [0; 4]))?;
                if let Some(text) = self.open_text.filter(|_| is_space(c)) {
                    let end = self.tree.node(text).second;
                    self.tree.escaped_space.entry(text).or_insert(end - 1..end).end = end;
                }
                return Ok(());
            }
        };
        match replacement(name, self.tree.dtd())? {
            Replacement::Characters(characters) => self.characters(characters),
            Replacement::Declared(entity) => self.expand(name, entity.clone()),
        }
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
        let text = &text[start..];
        let (before, nodes_before) = (self.open_text, self.tree.id_limit());
        self.expansion.enter(name)?;
        self.entity_depth += 1;
        self.content(text, false)?;
        self.entity_depth -= 1;
        self.expansion.leave();
        let made = self.tree.id_limit() - nodes_before;
        // A reference to mere text is saved as it was written. One that made nodes is saved expanded.
        match (before, self.open_text) {
            (None, Some(text)) if made == 1 && self.entity_depth == 0 => self.tree.node_mut(text).tag |= flag::VERBATIM,
            (Some(text), _) if made > 0 => self.tree.node_mut(text).tag &= !flag::VERBATIM,
            _ => {}
        }
        Ok(())
    }
}

fn token_error(error: TokenError) -> Error {
    Error::malformed(match error {
        TokenError::IllFormed(IllFormedError::UnclosedReference) => {
            "`&` does not start a reference here; write it as &amp;".into()
        }
        TokenError::Syntax(cause) => cause.to_string(),
        other => other.to_string(),
    })
}
