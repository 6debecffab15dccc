//! Start and end tags: attributes, defaults and namespaces.

use std::ops::Range;

use super::content::{Parser, too_large};
use super::entities::collapse_spaces;
use super::spellings::{After, Spellings, leading_name};
use crate::dtd::{AttributeDeclaration, AttributeType};
use crate::namespaces::{Bindings, binding_fault};
use crate::tree::{List, Node, flag};
use crate::{Error, Limit, Name, NodeId, NodeKind, Symbol};

struct Written {
    spelling: u32,
    /// Where in the text the attribute starts.
    start: usize,
    value: Range<usize>,
    /// Whether `value` is a range of [`Tags::normalized`], and not of the text.
    is_normalized: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub element: NodeId,
    pub spelling: u32,
    /// The height of the bindings outside it.
    pub outer_bindings: usize,
}

pub(super) struct Tags {
    pub spellings: Spellings,
    pub bindings: Bindings,
    /// Counts changes to the bindings. A name is resolved once in each epoch.
    pub epoch: usize,
    pub open: Vec<Open>,
    last_tag: (u32, After),
    count: usize,
    written: Vec<Written>,
    normalized: String,
}

impl Tags {
    pub fn new() -> Self {
        Tags {
            spellings: Spellings::default(),
            bindings: Bindings::new(),
            epoch: 1,
            open: Vec::new(),
            last_tag: (0, After::StartTag),
            count: 0,
            written: Vec::new(),
            normalized: String::new(),
        }
    }

    /// Forgets the open elements, and whatever an error left half read.
    pub fn restart(&mut self, outer_bindings: usize) {
        self.open.clear();
        self.bindings.unwind(outer_bindings);
        self.normalized.clear();
        self.epoch += 1;
    }

    /// False if the current tag has this attribute already.
    #[inline]
    fn claim(&mut self, spelling: u32) -> bool {
        std::mem::replace(&mut self.spellings[spelling].last_tag, self.count) != self.count
    }

    fn value<'t>(&'t self, attribute: &Written, text: &'t str) -> &'t str {
        &(if attribute.is_normalized { &self.normalized } else { text })[attribute.value.clone()]
    }

    fn store(&mut self, value: &str) -> Range<usize> {
        self.normalized.push_str(value);
        self.normalized.len() - value.len()..self.normalized.len()
    }
}

/// Only white space is as low as a blank, since control characters were refused at the start.
#[inline(always)]
fn skip_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| byte <= b' ') {
        at += 1;
    }
    at
}

/// The bytes that end an attribute's value, or keep it from being taken as written.
static STOPS_VALUE: [bool; 256] = {
    let mut stops = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        stops[byte] = matches!(byte as u8, 0..32 | b'"' | b'\'' | b'&' | b'<');
        byte += 1;
    }
    stops
};

impl Parser<'_> {
    /// Reads the start tag or empty-element tag at `at`, and gives where it ends.
    #[inline(always)]
    pub(super) fn start_tag(&mut self, text: &str, at: usize) -> Result<usize, Error> {
        if self.tags.open.len() >= self.deepest {
            return Err(self.expansion.policy.over_limit(Limit::Nesting, "the nesting of elements"));
        }
        let spelling = self.tags.spellings.read(text, at + 1, self.tags.last_tag)?;
        let name_end = at + 1 + self.tags.spellings[spelling].text.len();
        if text.as_bytes().get(name_end) == Some(&b'>') && !self.has_attribute_lists {
            self.open_element(spelling, self.tags.bindings.height())?;
            return Ok(name_end + 1);
        }
        self.tag_with_attributes(text, spelling, name_end)
    }

    fn tag_with_attributes(&mut self, text: &str, spelling: u32, name_end: usize) -> Result<usize, Error> {
        self.tags.count += 1;
        let mut written = std::mem::take(&mut self.tags.written);
        let (end, is_empty) = self.read_attributes(text, spelling, name_end, &mut written)?;
        if self.has_attribute_lists
            && let Some(dtd) = self.tree.dtd.clone()
        {
            self.apply_declarations(dtd.attributes(&self.tags.spellings[spelling].text), text, &mut written)?;
        }
        let outer_bindings = self.tags.bindings.height();
        for attribute in &written {
            if let Some(prefix) = self.tags.spellings[attribute.spelling].declares.clone() {
                let uri = self.tags.value(attribute, text);
                binding_fault(&prefix, uri).map_or(Ok(()), |fault| Err(Error::malformed(fault)))?;
                let uri = uri.into();
                self.tags.bindings.bind(prefix, uri);
                self.tags.epoch += 1;
            }
        }
        self.open_element(spelling, outer_bindings)?;
        self.add_attributes(text, &written)?;
        written.clear();
        self.tags.written = written;
        self.tags.normalized.clear();
        if is_empty {
            self.close_element();
        }
        Ok(end)
    }

    #[inline(always)]
    fn open_element(&mut self, spelling: u32, outer_bindings: usize) -> Result<(), Error> {
        let mut node = Node::new(NodeKind::Element, self.resolve(spelling, false)?, self.offset as u32);
        node.tag |= self.verbatim() | if outer_bindings == self.tags.bindings.height() { 0 } else { flag::DECLARES };
        let element = self.append(node);
        self.tags.open.push(Open { element, spelling, outer_bindings });
        self.tags.last_tag = (spelling, After::StartTag);
        (self.parent, self.last_child) = (element, None);
        Ok(())
    }

    /// Gives where the tag ends, and whether that is in `/>`.
    #[inline(always)]
    fn read_attributes(
        &mut self,
        text: &str,
        element: u32,
        mut at: usize,
        written: &mut Vec<Written>,
    ) -> Result<(usize, bool), Error> {
        let bytes = text.as_bytes();
        let mut earlier = (element, After::ElementName);
        loop {
            let start = skip_space(bytes, at);
            match bytes[start..] {
                [b'>', ..] => return Ok((start + 1, false)),
                [b'/', b'>', ..] => return Ok((start + 2, true)),
                [] | [b'/' | b'<', ..] => return Err(Error::malformed("this tag lacks its closing `>`")),
                _ if start == at => {
                    return Err(self.error_at(start, Error::malformed("white space is missing before this attribute")));
                }
                _ => {}
            }
            let spelling =
                self.tags.spellings.read(text, start, earlier).map_err(|error| self.error_at(start, error))?;
            earlier = (spelling, After::AttributeName);
            let equals = skip_space(bytes, start + self.tags.spellings[spelling].text.len());
            let opening = skip_space(bytes, equals + 1);
            let (Some(b'='), Some(&quote @ (b'"' | b'\''))) = (bytes.get(equals), bytes.get(opening)) else {
                return Err(self.attribute_error(start, spelling, "needs a value in quotes"));
            };
            if !self.tags.claim(spelling) {
                return Err(self.attribute_error(start, spelling, "is given twice"));
            }
            let first = opening + 1;
            let stop = first + bytes[first..].iter().take_while(|&&byte| !STOPS_VALUE[usize::from(byte)]).count();
            if bytes.get(stop) == Some(&quote) {
                written.push(Written { spelling, start, value: first..stop, is_normalized: false });
                at = stop + 1;
                continue;
            }
            let Some(length) = memchr::memchr(quote, &bytes[first..]) else {
                return Err(self.attribute_error(start, spelling, "lacks its closing quote"));
            };
            let from = self.tags.normalized.len();
            let normalized = self.expansion.attribute_value(
                &text[first..first + length],
                self.tree.dtd(),
                &mut self.tags.normalized,
            );
            normalized.map_err(|error| self.error_at(start, error))?;
            written.push(Written { spelling, start, value: from..self.tags.normalized.len(), is_normalized: true });
            at = first + length + 1;
        }
    }

    #[cold]
    fn attribute_error(&mut self, start: usize, spelling: u32, fault: &str) -> Error {
        self.error_at(
            start,
            Error::malformed(format!("the attribute `{}` {fault}", self.tags.spellings[spelling].text)),
        )
    }

    #[cold]
    fn error_at(&mut self, at: usize, error: Error) -> Error {
        if self.entity_depth == 0 {
            self.offset = at;
        }
        error
    }

    /// Normalizes the values of tokenized types, and adds defaults.
    fn apply_declarations(
        &mut self,
        declared: &[AttributeDeclaration],
        text: &str,
        written: &mut Vec<Written>,
    ) -> Result<(), Error> {
        for attribute in written.iter_mut() {
            let (name, value) = (&*self.tags.spellings[attribute.spelling].text, self.tags.value(attribute, text));
            if value.contains(' ')
                && declared.iter().any(|declared| declared.name() == name && *declared.kind() != AttributeType::Text)
            {
                (attribute.value, attribute.is_normalized) = (self.tags.store(&collapse_spaces(value)), true);
            }
        }
        for (name, default) in declared.iter().filter_map(|declared| Some((declared.name(), declared.default_value()?)))
        {
            let spelling = self.tags.spellings.find(name)?;
            if self.tags.claim(spelling) {
                self.expansion.spend(size_of::<Node>() + default.len())?;
                written.push(Written {
                    spelling,
                    start: self.offset,
                    value: self.tags.store(default),
                    is_normalized: true,
                });
            }
        }
        Ok(())
    }

    /// An element's attributes follow it in the arena, so their links are known beforehand.
    #[inline(always)]
    fn add_attributes(&mut self, text: &str, written: &[Written]) -> Result<(), Error> {
        let element = self.parent;
        let nth = |count: usize| NodeId::from_index(element.index() + 1 + count).filter(|_| count < written.len());
        let mut prefixed = 0;
        for (count, attribute) in written.iter().enumerate() {
            let offset = if self.entity_depth == 0 { attribute.start } else { self.offset };
            let spelling = &self.tags.spellings[attribute.spelling];
            let (kind, name) = match &spelling.declares {
                Some(prefix) => {
                    (NodeKind::Namespace, self.tree.intern(&Name::unqualified(prefix)).ok_or_else(too_large)?)
                }
                None => {
                    prefixed += usize::from(spelling.prefix != Symbol::default());
                    (
                        NodeKind::Attribute,
                        self.resolve(attribute.spelling, true).map_err(|error| self.error_at(offset, error))?,
                    )
                }
            };
            let id = self.tree.push(Node {
                parent: Some(element),
                next: nth(count + 1),
                previous: nth(count.checked_sub(1).unwrap_or(written.len() - 1)),
                first: attribute.value.start as u32,
                second: attribute.value.len() as u32,
                ..Node::new(kind, name, offset as u32)
            });
            if (attribute.is_normalized || self.entity_depth > 0)
                && !self.tree.store_value(id, self.tags.value(attribute, text))
            {
                return Err(too_large());
            }
        }
        self.tree.node_mut(element).set_head(List::Attributes, nth(0));
        if prefixed > 1 && self.tags.bindings.has_synonyms() { self.check_expanded_names() } else { Ok(()) }
    }

    /// Two prefixes may stand for one namespace, and so hide an attribute that is given twice.
    #[cold]
    fn check_expanded_names(&self) -> Result<(), Error> {
        let mut seen = foldhash::HashSet::default();
        let mut names = self.tree.attributes(self.parent).filter_map(|attribute| self.tree.name(attribute));
        let repeated = names.find(|name| !seen.insert((name.namespace(), name.local())));
        repeated.map_or(Ok(()), |name| {
            Err(Error::malformed(format!("the attribute `{name}` is given twice, under two prefixes")))
        })
    }

    #[inline(always)]
    fn resolve(&mut self, spelling: u32, is_attribute: bool) -> Result<u32, Error> {
        match self.tags.spellings[spelling].resolved[usize::from(is_attribute)] {
            (epoch, name) if epoch == self.tags.epoch => Ok(name),
            _ => self.resolve_anew(spelling, is_attribute),
        }
    }

    #[cold]
    fn resolve_anew(&mut self, spelling: u32, is_attribute: bool) -> Result<u32, Error> {
        let spelling = &mut self.tags.spellings[spelling];
        let prefix = &spelling.prefix;
        let namespace = match self.tags.bindings.get(prefix) {
            _ if is_attribute && prefix.is_empty() => Symbol::default(),
            Some(namespace) => namespace.clone(),
            None => {
                return Err(Error::malformed(format!(
                    "the prefix `{prefix}` is not declared; add xmlns:{prefix}=\"…\""
                )));
            }
        };
        let name = self.tree.intern(&Name::new(namespace, prefix, &spelling.local)).ok_or_else(too_large)?;
        spelling.resolved[usize::from(is_attribute)] = (self.tags.epoch, name);
        Ok(name)
    }

    /// Where the end tag at `at` ends, if it closes `open`.
    #[inline(always)]
    pub(super) fn end_of_end_tag(&self, text: &str, at: usize, open: Open) -> Option<usize> {
        let (bytes, spelling) = (text.as_bytes(), &self.tags.spellings[open.spelling]);
        let close = skip_space(bytes, at + 2 + spelling.text.len());
        (spelling.starts(&bytes[at + 2..]) && bytes.get(close) == Some(&b'>')).then_some(close + 1)
    }

    #[cold]
    pub(super) fn wrong_end_tag(&self, text: &str, at: usize) -> Error {
        let name = leading_name(&text[at + 2..]);
        if self.tree.name(self.parent).is_some_and(|open| open.to_string() == name) {
            return Error::malformed("this tag lacks its closing `>`");
        }
        self.unclosed(&format!("found </{}>", &name[..name.floor_char_boundary(60)]))
    }

    #[inline(always)]
    pub(super) fn close_element(&mut self) {
        let Some(open) = self.tags.open.pop() else { return };
        if open.outer_bindings != self.tags.bindings.height() {
            self.tags.bindings.unwind(open.outer_bindings);
            self.tags.epoch += 1;
        }
        self.finish_children();
        self.tags.last_tag = (open.spelling, After::EndTag);
        (self.parent, self.last_child) =
            (self.tags.open.last().map_or(NodeId::ROOT, |outer| outer.element), Some(open.element));
    }
}
