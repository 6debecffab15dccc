//! Conversions to and from `xmltree`, whose elements hold the condensed form.

use sixml_xml::{self as xml, EditError, Name, NodeKind};
use xmltree::{Element, Namespace, XMLNode};

use crate::{Document, Error, Options};

impl Document {
    /// Loads a document from an `xmltree` element, attaching the associations written in it.
    ///
    /// xmltree's own reader drops the prefixes of attributes. Those that Sixml relies on are put back:
    /// `xsi:type` on a descriptor, and `sixml:markID` and `sixml:type` on an association.
    pub fn from_xmltree(element: &Element, options: &Options) -> Result<Self, Error> {
        Document::from_tree(build(element).map_err(|error| Error::invalid(error, None))?, options)
    }

    /// The condensed document element. Attributes are keyed by their qualified names. It opens no source.
    pub fn to_xmltree(&self) -> Result<Element, Error> {
        let tree = xml::Document::parse(&self.to_string())?;
        let mut open: Vec<(xml::NodeId, Element)> = Vec::new();
        let close_to = |open: &mut Vec<(xml::NodeId, Element)>, parent: Option<xml::NodeId>| {
            while open.len() > 1 && open.last().map(|(id, _)| *id) != parent {
                let closed = open.pop().map(|(_, element)| XMLNode::Element(element));
                open.last_mut().into_iter().zip(closed).for_each(|((_, outer), closed)| outer.children.push(closed));
            }
        };
        for node in tree.root_element().into_iter().flat_map(|top| std::iter::once(top).chain(tree.descendants(top))) {
            close_to(&mut open, tree.parent(node));
            let value = tree.value(node).to_owned();
            let leaf = match (tree.kind(node), tree.name(node)) {
                (NodeKind::Element, Some(name)) => {
                    open.push((node, start_tag(&tree, node, name)));
                    continue;
                }
                (_, Some(target)) => {
                    XMLNode::ProcessingInstruction(target.to_string(), Some(value).filter(|data| !data.is_empty()))
                }
                (NodeKind::CData, _) => XMLNode::CData(value),
                (NodeKind::Comment, _) => XMLNode::Comment(value),
                _ => XMLNode::Text(value),
            };
            if let Some((_, parent)) = open.last_mut() {
                parent.children.push(leaf);
            }
        }
        close_to(&mut open, None);
        open.pop().map(|(_, element)| element).ok_or_else(|| Error::invalid("the document has no root element", None))
    }
}

fn start_tag(tree: &xml::Document, node: xml::NodeId, name: &Name) -> Element {
    let present = |text: &str| Some(text.to_owned()).filter(|text| !text.is_empty());
    let mut element = Element::new(name.local());
    (element.prefix, element.namespace) = (present(name.prefix()), present(name.namespace()));
    let bindings = tree.in_scope_namespaces(node).into_iter().filter(|(prefix, _)| *prefix != "xml");
    element.namespaces = Some(Namespace(bindings.map(|(prefix, uri)| (prefix.into(), uri.into())).collect()));
    element.attributes = tree
        .attributes(node)
        .filter_map(|attribute| Some((tree.name(attribute)?.to_string(), tree.value(attribute).into())))
        .collect();
    element
}

fn build(top: &Element) -> Result<xml::Document, EditError> {
    let mut tree = xml::Document::new();
    let root = add_element(&mut tree, None, top)?;
    let mut pending = vec![(root, top)];
    while let Some((parent, element)) = pending.pop() {
        for child in &element.children {
            let node = match child {
                XMLNode::Element(inner) => {
                    pending.push((add_element(&mut tree, Some(parent), inner)?, inner));
                    continue;
                }
                XMLNode::Text(text) => tree.create_text(text)?,
                XMLNode::CData(text) => tree.create_cdata(text)?,
                XMLNode::Comment(text) => tree.create_comment(text)?,
                XMLNode::ProcessingInstruction(target, data) => {
                    tree.create_processing_instruction(target, data.as_deref().unwrap_or("").trim_start())?
                }
            };
            tree.append_child(parent, node)?;
        }
    }
    tree.normalize(root, |_| false)?;
    Ok(tree)
}

fn add_element(
    tree: &mut xml::Document,
    parent: Option<xml::NodeId>,
    element: &Element,
) -> Result<xml::NodeId, EditError> {
    use sixml_schema::{SIXML_NAMESPACE, XSI_NAMESPACE};
    let name = Name::new(
        element.namespace.as_deref().unwrap_or(""),
        element.prefix.as_deref().unwrap_or(""),
        element.name.as_str(),
    );
    let node = tree.create_element(name.clone())?;
    tree.append_child(parent.unwrap_or(tree.root()), node)?;
    let bindings = element.namespaces.iter().flat_map(|namespaces| &namespaces.0);
    for (prefix, namespace) in bindings.filter(|(prefix, namespace)| *prefix != "xmlns" && !namespace.is_empty()) {
        if tree.lookup_namespace(node, prefix) != Some(namespace) {
            tree.imply_namespace(node, prefix, namespace)?;
        }
    }
    let names_sixml_type =
        |value: &str| tree.resolve_qname(node, value.trim()).is_some_and(|name| name.namespace() == SIXML_NAMESPACE);
    let is_association = name.namespace() == SIXML_NAMESPACE
        || element.attributes.get("type").is_some_and(|value| names_sixml_type(value));
    for (key, value) in &element.attributes {
        let name = match key.as_str() {
            "type" if name.is(SIXML_NAMESPACE, "Descriptor") => Name::new(XSI_NAMESPACE, "xsi", "type"),
            "type" | "markID" if is_association => Name::new(SIXML_NAMESPACE, "sixml", key.as_str()),
            qualified if qualified.contains(':') => tree
                .resolve_qname(node, qualified)
                .ok_or_else(|| EditError::Namespace(format!("the prefix of `{qualified}` is not declared")))?,
            local => local.into(),
        };
        tree.set_attribute(node, name, value)?;
    }
    Ok(node)
}
