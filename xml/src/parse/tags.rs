//! Start and end tags: names, attributes, defaults and namespaces.

use std::ops::Range;

use foldhash::HashMap;

use super::content::{Parser, too_large};
use super::entities::collapse_spaces;
use crate::chars::{is_space, split_qname};
use crate::dtd::{AttributeDeclaration, AttributeType};
use crate::namespaces::{Bindings, binding_fault};
use crate::tree::{Node, flag};
use crate::{Error, Name, NodeKind, Symbol};

/// A qualified name as written. Each is checked once, and resolved once while no binding changes.
struct Spelling {
    text: Box<str>,
    prefix: Symbol,
    local: Symbol,
    /// For `xmlns` and `xmlns:p`: the prefix declared.
    declares: Option<Symbol>,
    /// As an element's and as an attribute's name: the epoch it was resolved in, and the result.
    resolved: [(usize, u32); 2],
    /// The last tag in which it named an attribute.
    last_tag: usize,
}

struct Written {
    spelling: usize,
    /// Where in the tag the attribute starts.
    start: usize,
    value: Value,
}

enum Value {
    InTag(Range<usize>),
    Normalized(String),
}

impl Value {
    #[inline]
    fn text<'t>(&'t self, tag: &'t str) -> &'t str {
        match self {
            Value::InTag(range) => &tag[range.clone()],
            Value::Normalized(text) => text,
        }
    }
}

pub(super) struct Tags {
    spellings: Vec<Spelling>,
    spelling_indices: HashMap<Box<str>, usize>,
    bindings: Bindings,
    /// Counts changes to the bindings.
    epoch: usize,
    count: usize,
    /// For each open element: its spelling, and the height of the bindings outside it.
    open: Vec<(usize, usize)>,
    written: Vec<Written>,
}

impl Tags {
    pub fn new() -> Self {
        Tags {
            spellings: Vec::new(),
            spelling_indices: HashMap::default(),
            bindings: Bindings::new(),
            epoch: 1,
            count: 0,
            open: Vec::new(),
            written: Vec::new(),
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    fn spelling(&mut self, text: &str) -> Result<usize, Error> {
        match self.spelling_indices.get(text) {
            Some(&index) => Ok(index),
            None => self.add_spelling(text),
        }
    }

    #[cold]
    fn add_spelling(&mut self, text: &str) -> Result<usize, Error> {
        let (prefix, local) = split_qname(text).ok_or_else(|| match text {
            "" => Error::malformed("a name is missing here; write a `<` in text as &lt;"),
            _ => Error::malformed(format!("`{}` is not a valid name", &text[..text.floor_char_boundary(60)])),
        })?;
        let declares = match (prefix, local) {
            ("xmlns", declared) => Some(declared.into()),
            ("", "xmlns") => Some(Symbol::default()),
            _ => None,
        };
        let spelling = Spelling {
            text: text.into(),
            prefix: prefix.into(),
            local: local.into(),
            declares,
            resolved: [(0, 0); 2],
            last_tag: 0,
        };
        self.spellings.push(spelling);
        self.spelling_indices.insert(text.into(), self.spellings.len() - 1);
        Ok(self.spellings.len() - 1)
    }

    /// False if the current tag has this attribute already.
    #[inline]
    fn claim(&mut self, spelling: usize) -> bool {
        std::mem::replace(&mut self.spellings[spelling].last_tag, self.count) != self.count
    }
}

#[inline]
fn skip_space(bytes: &[u8], from: usize) -> usize {
    from + bytes[from..].iter().take_while(|&&byte| byte <= b' ').count()
}

impl Parser<'_> {
    /// Opens the element whose tag, without its brackets, is `tag`.
    #[inline]
    pub(super) fn open_element(&mut self, tag: &str) -> Result<(), Error> {
        let name_end = tag.bytes().position(|byte| byte <= b' ').unwrap_or(tag.len());
        let spelling = self.tags.spelling(&tag[..name_end])?;
        self.tags.open.push((spelling, self.tags.bindings.height()));
        let has_lists = self.tree.dtd().is_some_and(|dtd| dtd.has_attribute_lists());
        if name_end == tag.len() && !has_lists {
            return self.add_element(spelling, 0);
        }
        self.tags.count += 1;
        let mut written = std::mem::take(&mut self.tags.written);
        self.read_attributes(tag, name_end, &mut written)?;
        if let Some(dtd) = self.tree.dtd.clone().filter(|_| has_lists) {
            self.apply_declarations(dtd.attributes(&tag[..name_end]), tag, &mut written)?;
        }
        let mut flags = 0;
        for attribute in &written {
            if let Some(prefix) = &self.tags.spellings[attribute.spelling].declares {
                let uri = attribute.value.text(tag);
                binding_fault(prefix, uri).map_or(Ok(()), |fault| Err(Error::malformed(fault)))?;
                self.tags.bindings.bind(prefix.clone(), uri.into());
                self.tags.epoch += 1;
                flags = flag::DECLARES;
            }
        }
        self.add_element(spelling, flags)?;
        self.add_attributes(tag, &written)?;
        written.clear();
        self.tags.written = written;
        Ok(())
    }

    #[inline]
    fn add_element(&mut self, spelling: usize, flags: u32) -> Result<(), Error> {
        let mut node = Node::new(NodeKind::Element, self.resolve(spelling, false)?, self.offset as u32);
        node.tag |= if self.entity_depth == 0 { flags | flag::VERBATIM } else { flags };
        let element = self.tree.push(node);
        self.tree.link(self.parent, element, None);
        self.parent = element;
        Ok(())
    }

    #[inline]
    fn read_attributes(&mut self, tag: &str, mut at: usize, written: &mut Vec<Written>) -> Result<(), Error> {
        let bytes = tag.as_bytes();
        loop {
            let start = skip_space(bytes, at);
            if start == bytes.len() {
                return Ok(());
            }
            let name_end = start + bytes[start..].iter().take_while(|&&byte| byte > b' ' && byte != b'=').count();
            let name = &tag[start..name_end];
            if start == at {
                return Err(self.error_in_tag(start, Error::malformed("white space is missing before this attribute")));
            }
            let spelling = match self.tags.spelling(name) {
                Ok(spelling) => spelling,
                Err(error) => return Err(self.error_in_tag(start, error)),
            };
            let equals = skip_space(bytes, name_end);
            let opening = skip_space(bytes, (equals + 1).min(bytes.len()));
            let mut is_plain = true;
            let length = match (bytes.get(equals), bytes.get(opening)) {
                (Some(b'='), Some(&quote @ (b'"' | b'\''))) => bytes[opening + 1..].iter().position(|&byte| {
                    is_plain &= byte >= b' ' && byte != b'&' && byte != b'<';
                    byte == quote
                }),
                _ => None,
            };
            let Some(length) = length else {
                let cause = format!("the attribute `{name}` needs a value in quotes, as in {name}=\"…\"");
                return Err(self.error_in_tag(start, Error::malformed(cause)));
            };
            if !self.tags.claim(spelling) {
                return Err(
                    self.error_in_tag(start, Error::malformed(format!("the attribute `{name}` is given twice")))
                );
            }
            let range = opening + 1..opening + 1 + length;
            at = range.end + 1;
            let value = if is_plain {
                Value::InTag(range)
            } else {
                let mut value = String::new();
                if let Err(error) = self.expansion.attribute_value(&tag[range], self.tree.dtd(), &mut value) {
                    return Err(self.error_in_tag(start, error));
                }
                Value::Normalized(value)
            };
            written.push(Written { spelling, start, value });
        }
    }

    #[cold]
    fn error_in_tag(&mut self, start: usize, error: Error) -> Error {
        if self.entity_depth == 0 {
            self.offset += 1 + start;
        }
        error
    }

    /// Normalizes the values of tokenized types, and adds defaults.
    fn apply_declarations(
        &mut self,
        declared: &[AttributeDeclaration],
        tag: &str,
        written: &mut Vec<Written>,
    ) -> Result<(), Error> {
        for attribute in written.iter_mut().filter(|attribute| attribute.value.text(tag).contains(' ')) {
            let name = &*self.tags.spellings[attribute.spelling].text;
            if declared.iter().any(|declared| declared.name() == name && *declared.kind() != AttributeType::Text) {
                attribute.value = Value::Normalized(collapse_spaces(attribute.value.text(tag)));
            }
        }
        for (name, default) in declared.iter().filter_map(|declared| Some((declared.name(), declared.default_value()?)))
        {
            let spelling = self.tags.spelling(name)?;
            if self.tags.claim(spelling) {
                self.expansion.spend(default.len())?;
                written.push(Written { spelling, start: 0, value: Value::Normalized(default.into()) });
            }
        }
        Ok(())
    }

    #[inline]
    fn add_attributes(&mut self, tag: &str, written: &[Written]) -> Result<(), Error> {
        let tag_offset = self.offset;
        let mut prefixed = 0;
        for attribute in written {
            if self.entity_depth == 0 {
                self.offset = tag_offset + 1 + attribute.start;
            }
            let spelling = &self.tags.spellings[attribute.spelling];
            let (kind, name) = match &spelling.declares {
                Some(prefix) => {
                    (NodeKind::Namespace, self.tree.intern(&Name::unqualified(prefix)).ok_or_else(too_large)?)
                }
                None => {
                    prefixed += usize::from(!spelling.prefix.is_empty());
                    (NodeKind::Attribute, self.resolve(attribute.spelling, true)?)
                }
            };
            self.add_leaf(kind, name, attribute.value.text(tag))?;
        }
        self.offset = tag_offset;
        if prefixed > 1 { self.check_expanded_names(prefixed) } else { Ok(()) }
    }

    /// Two prefixes may stand for one namespace, and so hide an attribute that is given twice.
    fn check_expanded_names(&self, prefixed: usize) -> Result<(), Error> {
        let names = || self.tree.attributes(self.parent).filter_map(|attribute| self.tree.name(attribute));
        let repeated = if prefixed <= 8 {
            names()
                .enumerate()
                .find(|(count, name)| {
                    !name.prefix().is_empty() && names().take(*count).any(|earlier| earlier.same_as(name))
                })
                .map(|(_, name)| name)
        } else {
            let mut seen = foldhash::HashSet::default();
            names().find(|name| !seen.insert((name.namespace(), name.local())))
        };
        repeated.map_or(Ok(()), |name| {
            Err(Error::malformed(format!("the attribute `{name}` is given twice, under two prefixes")))
        })
    }

    #[inline]
    fn resolve(&mut self, spelling: usize, is_attribute: bool) -> Result<u32, Error> {
        match self.tags.spellings[spelling].resolved[usize::from(is_attribute)] {
            (epoch, name) if epoch == self.tags.epoch => Ok(name),
            _ => self.resolve_anew(spelling, is_attribute),
        }
    }

    #[cold]
    fn resolve_anew(&mut self, spelling: usize, is_attribute: bool) -> Result<u32, Error> {
        let Spelling { prefix, local, resolved, .. } = &mut self.tags.spellings[spelling];
        let namespace = match self.tags.bindings.get(prefix) {
            _ if is_attribute && prefix.is_empty() => Symbol::default(),
            Some(namespace) => namespace.clone(),
            None => {
                return Err(Error::malformed(format!(
                    "the prefix `{prefix}` is not declared; add xmlns:{prefix}=\"…\""
                )));
            }
        };
        let name = self.tree.intern(&Name::new(namespace, &*prefix, &*local)).ok_or_else(too_large)?;
        resolved[usize::from(is_attribute)] = (self.tags.epoch, name);
        Ok(name)
    }

    #[inline]
    pub(super) fn check_end_tag(&self, name: &str) -> Result<(), Error> {
        match self.tags.open.last() {
            Some(&(spelling, _)) if *self.tags.spellings[spelling].text == *name => Ok(()),
            _ => Err(self.unclosed(&format!("found </{}>", name.trim_end_matches(is_space)))),
        }
    }

    #[inline]
    pub(super) fn close_element(&mut self) {
        if let Some((_, height)) = self.tags.open.pop()
            && height != self.tags.bindings.height()
        {
            self.tags.bindings.unwind(height);
            self.tags.epoch += 1;
        }
        self.parent = self.tree.parent(self.parent).unwrap_or(self.parent);
    }
}
