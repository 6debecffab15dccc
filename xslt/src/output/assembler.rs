//! Holds a start tag open for attributes, and declares the namespaces that its names need.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sixml_xml::{Name, Symbol, XML_NAMESPACE};

use super::{Leaf, Sink, Target};
use crate::error::Result;

#[derive(Default)]
pub(crate) struct StartTag {
    pub name: Name,
    /// By the time a target sees them, only those that differ from the parent's.
    pub namespaces: Vec<(Symbol, Symbol)>,
    attributes: Vec<(Name, Range<usize>)>,
    values: String,
}

impl StartTag {
    /// Of attributes with one name, the first keeps its place and takes the value of the last.
    fn merge_repeated_attributes(&mut self) {
        const FEW: usize = 16;
        let all = &mut self.attributes;
        let is_first = |index: usize| !all[..index].iter().any(|(earlier, _)| earlier.same_as(&all[index].0));
        if all.len() <= FEW && (1..all.len()).all(is_first) {
            return;
        }
        let mut places = FxHashMap::default();
        for (name, value) in std::mem::take(all) {
            match *places.entry((name.namespace().clone(), name.local().clone())).or_insert(all.len()) {
                place if place < all.len() => all[place].1 = value,
                _ => all.push((name, value)),
            }
        }
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&Name, &str)> {
        self.attributes.iter().map(|(name, value)| (name, &self.values[value.clone()]))
    }
}

pub(crate) struct Assembler<T> {
    target: T,
    tag: StartTag,
    is_open: bool,
    /// The declarations of all open elements, outermost first.
    declared: Vec<(Symbol, Symbol)>,
    /// For each open element, how many of `declared` are its ancestors'.
    inherited: Vec<usize>,
}

fn look_up<'d>(declarations: &'d [(Symbol, Symbol)], prefix: &Symbol) -> Option<&'d Symbol> {
    declarations.iter().rev().find(|(declared, _)| declared == prefix).map(|(_, uri)| uri)
}

impl<T: Target> Assembler<T> {
    pub(crate) fn new(target: T) -> Self {
        Assembler { target, tag: StartTag::default(), is_open: false, declared: Vec::new(), inherited: Vec::new() }
    }

    pub(crate) fn into_target(self) -> T {
        self.target
    }

    #[inline]
    fn close_tag(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_open) { self.emit_tag() } else { Ok(()) }
    }

    fn emit_tag(&mut self) -> Result<()> {
        self.bind_element_name();
        self.tag.merge_repeated_attributes();
        for index in 0..self.tag.attributes.len() {
            let name = &self.tag.attributes[index].0;
            if !name.namespace().is_empty() || !name.prefix().is_empty() {
                let name = name.clone();
                let prefix = self.bind_prefix(&name);
                self.tag.attributes[index].0 = Name::new(name.namespace().clone(), prefix, name.local().clone());
            }
        }
        let declared = &self.declared;
        self.tag
            .namespaces
            .retain(|(prefix, uri)| look_up(declared, prefix).map_or(!uri.is_empty(), |bound| bound != uri));
        self.inherited.push(self.declared.len());
        self.declared.extend_from_slice(&self.tag.namespaces);
        self.target.start(&self.tag)
    }

    fn bind_element_name(&mut self) {
        let name = &self.tag.name;
        if name.prefix().is_empty() && &**name.namespace() != XML_NAMESPACE {
            match self.tag.namespaces.iter_mut().find(|(prefix, _)| prefix.is_empty()) {
                Some((_, uri)) => *uri = name.namespace().clone(),
                None if name.namespace().is_empty() && self.declared.is_empty() => {}
                None => self.tag.namespaces.push((Symbol::default(), name.namespace().clone())),
            }
        } else {
            let name = name.clone();
            self.tag.name = Name::new(name.namespace().clone(), self.bind_prefix(&name), name.local().clone());
            if name.namespace().is_empty() {
                self.bind_element_name();
            }
        }
    }

    /// Binds a prefix to the namespace of `name` on this tag: its own if that is free, else another.
    fn bind_prefix(&mut self, name: &Name) -> Symbol {
        let uri = name.namespace();
        match &**uri {
            "" => return Symbol::default(),
            XML_NAMESPACE => return "xml".into(),
            _ => {}
        }
        let own = &self.tag.namespaces;
        let is_usable = |prefix: &Symbol| {
            !matches!(&**prefix, "" | "xml" | "xmlns") && look_up(own, prefix).is_none_or(|bound| bound == uri)
        };
        let in_scope = |prefix: &Symbol| look_up(own, prefix).or_else(|| look_up(&self.declared, prefix));
        let prefix = if is_usable(name.prefix()) {
            name.prefix().clone()
        } else {
            let mut known = own.iter().chain(&self.declared).map(|(prefix, _)| prefix);
            known.find(|prefix| is_usable(prefix) && in_scope(prefix) == Some(uri)).cloned().unwrap_or_else(|| {
                let mut fresh = (1..).map(|number| Symbol::from(&*format!("ns_{number}")));
                fresh.find(|prefix| in_scope(prefix).is_none()).unwrap_or_default()
            })
        };
        if look_up(own, &prefix).is_none() {
            self.tag.namespaces.push((prefix.clone(), uri.clone()));
        }
        prefix
    }
}

impl<T: Target> Sink for Assembler<T> {
    fn start_element(&mut self, name: &Name) -> Result<()> {
        self.close_tag()?;
        self.tag.name = name.clone();
        self.tag.namespaces.clear();
        self.tag.attributes.clear();
        self.tag.values.clear();
        self.is_open = true;
        Ok(())
    }

    fn namespace(&mut self, prefix: &Symbol, uri: &Symbol) {
        if self.is_open && !uri.is_empty() && &**prefix != "xml" && look_up(&self.tag.namespaces, prefix).is_none() {
            self.tag.namespaces.push((prefix.clone(), uri.clone()));
        }
    }

    fn attribute(&mut self, name: &Name, value: &str) -> bool {
        if self.is_open {
            let values = &mut self.tag.values;
            self.tag.attributes.push((name.clone(), values.len()..values.len() + value.len()));
            values.push_str(value);
        }
        self.is_open
    }

    fn end_element(&mut self) -> Result<()> {
        self.close_tag()?;
        self.declared.truncate(self.inherited.pop().unwrap_or(0));
        self.target.end()
    }

    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        if matches!(leaf, Leaf::Text("") | Leaf::Raw("")) {
            return Ok(());
        }
        self.close_tag()?;
        self.target.leaf(leaf)
    }
}
