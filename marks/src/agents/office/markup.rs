//! A view of a package's XML in which names are local, since Strict and Transitional files differ in
//! little but their namespaces.

use std::borrow::Cow;

use sixml_xml::{Document, NodeId, NodeKind, Policy};

pub(crate) struct Part(Document);

impl Part {
    pub(super) fn parse(bytes: Vec<u8>) -> Result<Self, sixml_xml::Error> {
        Document::from_bytes(bytes, None, &Policy::closed()).map(Part)
    }

    pub(crate) fn root(&self) -> Element<'_> {
        Element { tree: &self.0, id: self.0.root_element().unwrap_or(self.0.root()) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'p> {
    tree: &'p Document,
    id: NodeId,
}

pub(crate) enum Content<'p> {
    Element(Element<'p>),
    Text(&'p str),
}

impl<'p> Element<'p> {
    pub(crate) fn name(self) -> &'p str {
        self.tree.name(self.id).map_or("", |name| name.local())
    }

    fn find_attribute(self, fits: impl Fn(&sixml_xml::Name) -> bool) -> Option<&'p str> {
        self.tree.attributes(self.id).find(|id| self.tree.name(*id).is_some_and(&fits)).map(|id| self.tree.value(id))
    }

    pub(crate) fn attribute(self, local: &str) -> Option<&'p str> {
        self.find_attribute(|name| name.local().as_str() == local)
    }

    /// The `r:id`, which may stand beside a plain `id`.
    pub(crate) fn relationship(self) -> Option<&'p str> {
        self.find_attribute(|name| name.local().as_str() == "id" && !name.namespace().is_empty())
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Element<'p>> {
        self.tree.child_elements(self.id).map(move |id| Element { id, ..self })
    }

    pub(crate) fn child(self, name: &str) -> Option<Element<'p>> {
        self.children().find(|child| child.name() == name)
    }

    pub(crate) fn path(self, names: &[&str]) -> Option<Element<'p>> {
        names.iter().try_fold(self, |parent, name| parent.child(name))
    }

    /// The `val` of a child.
    pub(crate) fn value(self, child: &str) -> Option<&'p str> {
        self.child(child)?.attribute("val")
    }

    /// All that is inside, in document order.
    pub(crate) fn content(self) -> impl Iterator<Item = Content<'p>> {
        self.tree.descendants(self.id).filter_map(move |id| match self.tree.kind(id) {
            NodeKind::Element => Some(Content::Element(Element { id, ..self })),
            NodeKind::Text | NodeKind::CData => Some(Content::Text(self.tree.value(id))),
            _ => None,
        })
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Element<'p>> {
        self.content().filter_map(|content| match content {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    pub(crate) fn text(self) -> Cow<'p, str> {
        self.tree.string_value(self.id)
    }

    /// The one branch of an `mc:AlternateContent` to read: the first with text in a form that we know.
    pub(crate) fn alternative(self) -> Option<Element<'p>> {
        // Looking only so far keeps branches within branches from taking quadratic time.
        const LOOK_AHEAD: usize = 2000;
        let has_text = |branch: &Element<'p>| {
            branch.descendants().enumerate().any(|(seen, inner)| seen == LOOK_AHEAD || inner.name() == "t")
        };
        self.children().find(has_text).or_else(|| self.children().next())
    }
}
