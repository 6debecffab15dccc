//! Writing comments and replies into a review.

use std::collections::HashSet;

use sixml_dom::{AssociationKind, Document, NewAssociation, Node, NodeId, OwnedDescriptor};
use sixml_marks::annotations::{Annotation, Remark};
use sixml_xml::chars::is_blank;
use sixml_xml::{Name, NodeKind};

use crate::Error;
use crate::reading::root_of;

/// A review without comments, to parse and add to.
pub const EMPTY_REVIEW: &str = "<Review xmlns:sixml=\"http://schema.sixml.org\" \
                                xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n</Review>\n";

/// A comment to [add](add_comment) to a review.
#[derive(Debug)]
pub struct NewComment {
    /// Its addresses are not used: the descriptors hold them.
    pub(crate) annotation: Annotation,
    pub(crate) descriptors: Vec<OwnedDescriptor>,
}

impl NewComment {
    /// A comment on the passage that `descriptor` describes.
    pub fn new(text: &str, descriptor: OwnedDescriptor) -> Self {
        let remark = Remark { text: text.to_owned(), ..Remark::default() };
        NewComment {
            annotation: Annotation { kind: "comment", remark, ..Annotation::default() },
            descriptors: vec![descriptor],
        }
    }

    /// Names its author.
    pub fn author(mut self, author: &str) -> Self {
        self.annotation.remark.author = Some(author.to_owned());
        self
    }
}

/// Adds a comment at the end of a review, with the next id of the series `c1`, `c2`, and gives its element.
pub fn add_comment(review: &mut Document, comment: NewComment) -> Result<NodeId, Error> {
    let elements = root_of(review)?.elements_by_name("*", "*")?;
    let number_of =
        |element: &Node| element.attribute_node("", "id")?.stored_value().strip_prefix('c')?.parse::<u32>().ok();
    let number = u64::from(elements.iter().filter_map(number_of).max().unwrap_or(0)) + 1;
    let taken: HashSet<&str> = review.associations().filter_map(|association| association.mark_id()).collect();
    let mark_id = (number..).map(|count| format!("m{count}")).find(|id| !taken.contains(id.as_str()));
    write_comment(review, comment, &format!("c{number}"), &mark_id.unwrap_or_default())
}

/// Puts `node` last in the review, on a line of its own.
pub(crate) fn append_line(review: &mut Document, node: NodeId) -> Result<(), Error> {
    let root = root_of(review)?;
    let is_layout = |last: &Node| last.kind() == NodeKind::Text && is_blank(last.stored_value());
    let (root, closing) = (root.id(), root.last_child()?.filter(is_layout).map(Node::id));
    let indent = review.create_text("\n  ")?;
    review.insert_before(root, indent, closing)?;
    review.insert_before(root, node, closing)?;
    Ok(())
}

pub(crate) fn write_comment(review: &mut Document, new: NewComment, id: &str, mark_id: &str) -> Result<NodeId, Error> {
    let NewComment { annotation, descriptors } = new;
    let comment = create(review, "Comment", id)?;
    review.set_attribute(comment, "kind", annotation.kind)?;
    fill(review, comment, &annotation.remark)?;
    let attributes = [
        ("color", annotation.color.as_deref()),
        ("replace", annotation.replaces.then_some("true")),
        ("side", annotation.precedes.then_some("before")),
        ("resolved", annotation.resolved.then_some("true")),
    ];
    for (name, value) in attributes {
        value.map(|value| review.set_attribute(comment, name, value)).transpose()?;
    }
    append_line(review, comment)?;
    if descriptors.is_empty() {
        return Ok(comment);
    }
    let excerpt = review.set_attribute(comment, "excerpt", "")?;
    for (number, descriptor) in (1..).zip(descriptors) {
        let mark_id = if number == 1 { mark_id.to_owned() } else { format!("{mark_id}-{number}") };
        review.add_association(comment, NewAssociation::new(AssociationKind::EMark, descriptor).mark_id(&mark_id))?;
        let value = NewAssociation::referring_to(AssociationKind::AMark, &mark_id).value_source();
        let value = if number == 1 { value } else { value.value_expression("concat(' … ', Content/Text)") };
        review.add_association(excerpt, value)?;
    }
    Ok(comment)
}

pub(crate) fn write_reply(review: &mut Document, comment: NodeId, remark: &Remark, id: &str) -> Result<(), Error> {
    let reply = create(review, "Reply", id)?;
    fill(review, reply, remark)?;
    Ok(review.append_child(comment, reply)?)
}

/// An element in the namespace that the review's own is in.
fn create(review: &mut Document, local: &str, id: &str) -> Result<NodeId, Error> {
    let root = root_of(review)?.name();
    let name = root.map_or_else(|| Name::unqualified(local), |root| Name::new(root.namespace(), root.prefix(), local));
    let element = review.create_element(name)?;
    review.set_attribute(element, "id", id)?;
    Ok(element)
}

fn fill(review: &mut Document, element: NodeId, remark: &Remark) -> Result<(), Error> {
    for (name, value) in [("author", &remark.author), ("date", &remark.date)] {
        value.as_deref().map(|value| review.set_attribute(element, name, value)).transpose()?;
    }
    if !remark.text.is_empty() {
        let words = review.create_text(&remark.text)?;
        review.append_child(element, words)?;
    }
    Ok(())
}
