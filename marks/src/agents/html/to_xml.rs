//! Copying nodes of a web page into an XML tree.

use ego_tree::NodeRef;
use ego_tree::iter::Edge;
use html5ever::{QualName, ns};
use scraper::Node;
use sixml_xml::chars::{is_char, is_ncname};
use sixml_xml::{Document, EditError, Name, XML_NAMESPACE};

/// Appends a copy of `top` to the root of `tree`. HTML elements are in no namespace, so that `//td` finds them.
///
/// Comments are left out, and so are the tags and attributes whose names XML cannot write.
pub(super) fn append(tree: &mut Document, top: NodeRef<'_, Node>) -> Result<(), EditError> {
    let mut parents = vec![tree.root()];
    for edge in top.traverse() {
        let parent = parents[parents.len() - 1];
        match edge {
            Edge::Open(node) => match node.value() {
                Node::Text(text) => {
                    let text = tree.create_text(&writable(text))?;
                    tree.append_child(parent, text)?;
                }
                Node::Element(element) if is_ncname(element.name()) => {
                    let namespace = if element.name.ns == ns!(html) { "" } else { &element.name.ns };
                    let copy = tree.create_element(Name::new(namespace, "", element.name()))?;
                    for (name, value) in
                        element.attrs.iter().filter_map(|(name, value)| Some((attribute_name(name)?, value)))
                    {
                        tree.set_attribute(copy, name, &writable(value))?;
                    }
                    tree.append_child(parent, copy)?;
                    parents.push(copy);
                }
                Node::Element(_) => parents.push(parent),
                _ => {}
            },
            Edge::Close(node) if node.value().is_element() => drop(parents.pop()),
            Edge::Close(_) => {}
        }
    }
    Ok(())
}

fn attribute_name(name: &QualName) -> Option<Name> {
    match &*name.local {
        "xml:lang" => Some(Name::new(XML_NAMESPACE, "xml", "lang")),
        local if local == "xmlns" || name.ns == ns!(xmlns) || !is_ncname(local) => None,
        local => Some(Name::new(&*name.ns, name.prefix.as_deref().unwrap_or_default(), local)),
    }
}

fn writable(text: &str) -> String {
    text.replace('\x0C', " ").replace(|c| !is_char(c), "\u{FFFD}")
}
