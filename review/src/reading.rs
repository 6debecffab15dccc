//! The comments that a review holds, read from its tree.

use sixml_dom::{Association, AssociationKind, Document, Node};
use sixml_marks::annotations::{Annotation, KINDS, Remark};
use sixml_xml::NodeKind;

use crate::{Error, date};

/// A comment of a review.
pub(crate) struct Written<'d> {
    pub element: Node<'d>,
    /// Its addresses are not used: the marks hold them.
    pub annotation: Annotation,
    pub marks: Vec<Association<'d>>,
}

impl Written<'_> {
    pub fn id(&self) -> Option<&str> {
        stored(self.element, "id")
    }

    /// What a message calls it.
    pub fn label(&self) -> String {
        match (self.element.position(), self.id()) {
            (Some(position), _) => format!("{position}: the comment"),
            (None, Some(id)) => format!("the comment {id}"),
            (None, None) => "a comment".to_owned(),
        }
    }
}

/// Whether the root element is a `Review`, or the document holds a `Comment`.
pub fn is_review(document: &Document) -> bool {
    document.root_element().is_some_and(|root| is_named(root, "Review"))
        || elements(document.root(), "Comment").is_ok_and(|comments| !comments.is_empty())
}

pub(crate) fn root_of(review: &Document) -> Result<Node<'_>, Error> {
    review.root_element().ok_or_else(|| Error::new("the review has no root element"))
}

pub(crate) fn comments(review: &Document) -> Result<Vec<Written<'_>>, Error> {
    elements(review.root(), "Comment")?.into_iter().map(read_comment).collect()
}

fn read_comment(element: Node<'_>) -> Result<Written<'_>, Error> {
    let is_true = |name| matches!(stored(element, name), Some("true" | "1"));
    let annotation = Annotation {
        kind: KINDS.into_iter().find(|kind| stored(element, "kind") == Some(kind)).unwrap_or("comment"),
        remark: remark(element)?,
        color: stored(element, "color").filter(|color| is_color(color)).map(str::to_owned),
        replaces: is_true("replace"),
        precedes: stored(element, "side") == Some("before"),
        resolved: is_true("resolved"),
        addresses: Vec::new(),
        replies: elements(element, "Reply")?.into_iter().map(remark).collect::<Result<_, _>>()?,
    };
    let mut marks: Vec<_> = element.associations().filter(|own| own.kind() == AssociationKind::EMark).collect();
    if marks.is_empty() {
        marks.extend(element.attribute_node("", "excerpt").into_iter().flat_map(Node::associations));
    }
    Ok(Written { element, annotation, marks })
}

pub(crate) fn is_color(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|c| c.is_ascii_hexdigit()))
}

fn remark(element: Node<'_>) -> Result<Remark, Error> {
    let mut text = String::new();
    walk(element, |node| {
        if matches!(node.kind(), NodeKind::Text | NodeKind::CData) {
            let quote =
                || node.associations().find_map(|mark| mark.descriptor().part("Quote")).map(|quote| quote.text());
            text.push_str(&node.text().ok().or_else(quote).unwrap_or_default());
        }
        !is_named(node, "Reply") && !is_named(node, "Comment")
    })?;
    Ok(Remark {
        author: stored(element, "author").map(str::to_owned),
        date: stored(element, "date").and_then(date::checked),
        text: text.trim().to_owned(),
    })
}

fn stored<'d>(element: Node<'d>, name: &str) -> Option<&'d str> {
    Some(element.attribute_node("", name)?.stored_value().trim()).filter(|value| !value.is_empty())
}

fn is_named(node: Node<'_>, local: &str) -> bool {
    node.kind() == NodeKind::Element && node.name().is_some_and(|name| name.local() == local)
}

fn elements<'d>(within: Node<'d>, local: &str) -> Result<Vec<Node<'d>>, Error> {
    Ok(within.elements_by_name("*", local)?)
}

/// Visits what is inside `top` in document order, and enters the nodes for which `visit` is true.
pub(crate) fn walk<'d>(top: Node<'d>, mut visit: impl FnMut(Node<'d>) -> bool) -> Result<(), Error> {
    let mut pending: Vec<Node> = top.first_child()?.into_iter().collect();
    while let Some(node) = pending.pop() {
        pending.extend(node.next_sibling());
        if visit(node) {
            pending.extend(node.first_child()?);
        }
    }
    Ok(())
}
