//! An element of the stylesheet, with what it inherits from those around it.

use std::borrow::Cow;
use std::rc::Rc;

use sixml_xml::chars::{is_blank, is_space};
use sixml_xml::{Document, Location, Name, NodeId, NodeKind, Symbol, XML_NAMESPACE};
use sixml_xpath::internal::parse_number;

use crate::error::{Error, ErrorKind, Result};
use crate::program::{Namespaces, Site, XSLT_NAMESPACE};

/// Bounds the recursion of compiling and of dropping.
const DEEPEST_ELEMENT: u32 = 1000;

#[derive(Clone, Default)]
pub(super) struct Inherited {
    pub namespaces: Namespaces,
    /// Namespaces that literal result elements do not copy.
    pub excluded: Vec<Symbol>,
    pub extensions: Vec<Symbol>,
    /// The version is not 1.0, so what is unknown is no error until it is reached.
    pub is_forwards_compatible: bool,
    /// The version is 2.0 or 3.0.
    pub is_later_version: bool,
    preserves_space: bool,
}

#[derive(Clone)]
pub(super) struct Element<'d> {
    document: &'d Document,
    pub site: Site,
    pub inherited: Rc<Inherited>,
    depth: u32,
    is_xslt: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'d> {
    pub name: &'d Name,
    pub value: &'d str,
    pub site: Site,
}

pub(super) enum Child<'d> {
    Text(Cow<'d, str>),
    Element(Element<'d>),
}

impl<'d> Element<'d> {
    pub(super) fn root_of(document: &'d Document, module: u32) -> Result<Self> {
        let node = document.root_element().ok_or_else(|| Error::invalid("the stylesheet is empty"))?;
        let site = Site { module, node: document.root() };
        Element { document, site, inherited: Rc::default(), depth: 0, is_xslt: false }.enter(node)
    }

    fn enter(&self, node: NodeId) -> Result<Self> {
        let is_xslt = self.document.name(node).is_some_and(|name| name.namespace() == XSLT_NAMESPACE);
        let mut element = Element { site: Site { node, ..self.site }, depth: self.depth + 1, is_xslt, ..self.clone() };
        if element.depth > DEEPEST_ELEMENT {
            let message = format!("a stylesheet's elements may nest at most {DEEPEST_ELEMENT} deep");
            return Err(element.blame(Error::new(ErrorKind::Limit, message)));
        }
        // A tree that a program built may use prefixes that it never declared.
        if self.document.namespace_nodes(node).next().is_some() || !self.document.is_in_order() {
            let mut in_scope = self.document.in_scope_namespaces(node);
            in_scope.retain(|(prefix, _)| *prefix != "xml");
            let namespaces = in_scope.into_iter().map(|(prefix, uri)| (prefix.into(), uri.into())).collect();
            Rc::make_mut(&mut element.inherited).namespaces = Namespaces(namespaces);
        }
        let is_sheet = matches!(element.xslt_name(), Some("stylesheet" | "transform"));
        if is_sheet || element.attributes().any(|attribute| !attribute.name.namespace().is_empty()) {
            element.read_standard_attributes(is_sheet || !is_xslt)?;
        }
        Ok(element)
    }

    fn read_standard_attributes(&mut self, may_have_all: bool) -> Result<()> {
        let mut inherited = Inherited::clone(&self.inherited);
        if let Some(space) = self.document.attribute(self.site.node, XML_NAMESPACE, "space") {
            inherited.preserves_space = space == "preserve";
        }
        let standard = |local| self.standard_attribute(local).filter(|_| may_have_all);
        if let Some(version) = standard("version").map(|version| parse_number(version.value)) {
            inherited.is_forwards_compatible = version != 1.0;
            inherited.is_later_version = (2.0..=4.0).contains(&version);
        }
        for (local, is_extension) in [("exclude-result-prefixes", false), ("extension-element-prefixes", true)] {
            let Some(attribute) = standard(local) else { continue };
            for prefix in attribute.value.split_ascii_whitespace() {
                let uri = match prefix {
                    "#default" => inherited.namespaces.uri("").unwrap_or_default(),
                    "#all" if inherited.is_forwards_compatible => {
                        inherited.excluded.extend(inherited.namespaces.0.iter().map(|(_, uri)| uri.clone()));
                        continue;
                    }
                    _ => {
                        inherited.namespaces.bound_uri(prefix).map_err(|error| self.blame_at(attribute.site, error))?
                    }
                };
                inherited.extensions.extend(is_extension.then(|| uri.clone()).filter(|uri| !uri.is_empty()));
                inherited.excluded.push(uri);
            }
        }
        self.inherited = Rc::new(inherited);
        Ok(())
    }

    pub(super) fn name(&self) -> &'d Name {
        self.document.name(self.site.node).expect("an element has a name")
    }

    /// The local name, if the element is XSLT's own.
    pub(super) fn xslt_name(&self) -> Option<&'d str> {
        self.is_xslt.then(|| self.name().local().as_str())
    }

    pub(super) fn base(&self) -> Option<Location> {
        self.document.base(self.site.node)
    }

    pub(super) fn attributes(&self) -> impl Iterator<Item = Attribute<'d>> + use<'d> {
        let (document, site) = (self.document, self.site);
        document.attributes(site.node).filter_map(move |node| {
            Some(Attribute { name: document.name(node)?, value: document.value(node), site: Site { node, ..site } })
        })
    }

    pub(super) fn attribute(&self, local: &str) -> Option<Attribute<'d>> {
        self.attributes().find(|attribute| attribute.name.is("", local))
    }

    /// An attribute that is in the XSLT namespace just when the element is not.
    pub(super) fn standard_attribute(&self, local: &str) -> Option<Attribute<'d>> {
        self.attributes().find(|attribute| attribute.name.is(if self.is_xslt { "" } else { XSLT_NAMESPACE }, local))
    }

    pub(super) fn required(&self, local: &str) -> Result<Attribute<'d>> {
        self.attribute(local).ok_or_else(|| self.invalid(format!("<{}> needs the attribute `{local}`", self.name())))
    }

    /// The expanded name that an attribute holds.
    pub(super) fn name_in(&self, attribute: Attribute<'_>) -> Result<Name> {
        self.inherited.namespaces.expand(attribute.value).map_err(|error| self.blame_at(attribute.site, error))
    }

    /// What the word in an attribute stands for.
    pub(super) fn keyword<T: Copy>(&self, local: &str, meanings: &[(&str, T)]) -> Result<Option<T>> {
        let Some(attribute) = self.attribute(local) else { return Ok(None) };
        let meaning = meanings.iter().find(|(word, _)| *word == attribute.value.trim_matches(is_space));
        if meaning.is_none() && !self.inherited.is_forwards_compatible {
            let words = meanings.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(", ");
            let error = Error::invalid(format!("`{local}` must be one of {words}, not `{}`", attribute.value));
            return Err(self.blame_at(attribute.site, error));
        }
        Ok(meaning.map(|&(_, meaning)| meaning))
    }

    pub(super) fn flag(&self, local: &str) -> Result<Option<bool>> {
        self.keyword(local, &[("yes", true), ("no", false)])
    }

    /// The elements and the text that is not stripped. Comments and processing instructions part no text.
    pub(super) fn children(&self) -> Result<Vec<Child<'d>>> {
        let keeps_space = self.inherited.preserves_space || self.xslt_name() == Some("text");
        let mut children = Vec::new();
        let mut text = Cow::Borrowed("");
        for node in self.document.children(self.site.node).map(Some).chain([None]) {
            match node.map(|node| (node, self.document.kind(node))) {
                Some((node, NodeKind::Text | NodeKind::CData)) => text += self.document.value(node),
                None | Some((_, NodeKind::Element)) => {
                    let text = std::mem::take(&mut text);
                    if !text.is_empty() && (keeps_space || !is_blank(&text)) {
                        children.push(Child::Text(text));
                    }
                    children.extend(node.map(|node| self.enter(node)).transpose()?.map(Child::Element));
                }
                _ => {}
            }
        }
        Ok(children)
    }

    /// The children, which must all be XSLT elements with one of these names.
    pub(super) fn only(&self, allowed: &[&str]) -> Result<Vec<Element<'d>>> {
        let mut elements = Vec::new();
        for child in self.children()? {
            match child {
                Child::Text(text) if is_blank(&text) => {}
                Child::Text(text) => {
                    return Err(self.invalid(format!("<{}> cannot hold the text {:?}", self.name(), text.trim())));
                }
                Child::Element(element) if element.xslt_name().is_some_and(|name| allowed.contains(&name)) => {
                    elements.push(element)
                }
                Child::Element(element) if element.xslt_name() == Some("fallback") => {}
                Child::Element(element) => {
                    return Err(element.invalid(format!("<{}> cannot hold <{}>", self.name(), element.name())));
                }
            }
        }
        Ok(elements)
    }

    pub(super) fn invalid(&self, message: impl Into<String>) -> Error {
        self.blame(Error::invalid(message))
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        self.blame_at(self.site, error)
    }

    pub(super) fn blame_at(&self, site: Site, error: Error) -> Error {
        error.in_later_version(self.inherited.is_later_version).or_at(|| self.document.position(site.node))
    }
}
