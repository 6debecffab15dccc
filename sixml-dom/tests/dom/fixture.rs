//! A protocol whose descriptor holds its own excerpt, and a way to compare documents.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use sixml_dom::{ContextBuilder, Descriptor, Document, Mark, MarkError, MarkFactory, Node, Options, OwnedDescriptor};
use sixml_xml::{self as xml, NodeKind};

pub const NAMESPACES: &str =
    r#"xmlns:s="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:t="urn:test""#;

/// Counts reads. The excerpt `lost` cannot be read, `read count` is just that, and one that starts with `<` is nodes.
#[derive(Clone, Default)]
pub struct Echo(Arc<AtomicUsize>);

impl Echo {
    pub fn reads(&self) -> usize {
        self.0.load(SeqCst)
    }

    pub fn options(&self) -> Options {
        Options::new().factory("urn:test", "Echo", self.clone())
    }
}

struct EchoMark(String, Echo);

impl MarkFactory for Echo {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        let text =
            descriptor.part("say").and_then(|say| say.attribute("text")).ok_or(MarkError::new("nothing to say"))?;
        Ok(Box::new(EchoMark(text.into(), self.clone())))
    }
}

impl Mark for EchoMark {
    fn excerpt(&self) -> Result<String, MarkError> {
        let count = self.1.0.fetch_add(1, SeqCst) + 1;
        match self.0.as_str() {
            "lost" => Err(MarkError::new("the source is gone")),
            "read count" => Ok(count.to_string()),
            text => Ok(text.into()),
        }
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        if kind == "Placement" {
            context.add("Page", self.excerpt()?.len());
            context.group("Box", |inner| inner.add("Left", 7));
        }
        Ok(())
    }

    fn content(&self) -> Result<Option<xml::Document>, MarkError> {
        self.0.starts_with('<').then(|| xml::Document::parse(&self.0).map_err(MarkError::new)).transpose()
    }

    fn quote(&self) -> Option<&str> {
        Some("as it once read")
    }
}

/// The text of a descriptor for the excerpt `text`.
pub fn say(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('\n', "&#10;");
    format!(r#"<s:Descriptor xsi:type="t:Echo"><say text="{escaped}"/></s:Descriptor>"#)
}

pub fn descriptor(text: &str) -> OwnedDescriptor {
    let mut descriptor = OwnedDescriptor::new(&xml::Name::new("urn:test", "t", "Echo")).unwrap();
    descriptor.edit().set_attribute("say", "text", text).unwrap();
    descriptor
}

pub fn wrap(attributes: &str, content: &str) -> String {
    format!("<r {NAMESPACES}{attributes}>{content}</r>")
}

pub fn load(attributes: &str, content: &str) -> Document {
    Document::parse(&wrap(attributes, content), &Echo::default().options()).unwrap()
}

pub fn children<'d>(document: &'d Document) -> Vec<Node<'d>> {
    document.root_element().unwrap().children().unwrap().collect()
}

/// The associations of a node, with all that makes each what it is.
pub fn marks_of(node: Node) -> Vec<String> {
    let describe = |association: sixml_dom::Association| {
        let descriptor = association.descriptor();
        let said = descriptor.part("say").and_then(|say| say.attribute("text"));
        let type_name = descriptor.type_name().map(|name| format!("{}:{}", name.namespace(), name.local()));
        let folder = descriptor.base().map(|base| base.join(".").unwrap());
        let settings = (
            association.is_value_source(),
            association.value_expression(),
            association.mark_id(),
            association.attribute("", "note"),
        );
        format!(
            "{:?} {} {settings:?} {type_name:?} {said:?} {folder:?}",
            association.kind(),
            association.name().local()
        )
    };
    node.associations().map(describe).collect()
}

/// One line for each node and its marks. Unmarked text is joined, as a file cannot tell its parts apart.
pub fn outline(node: Node, value: &dyn Fn(Node) -> String, lines: &mut Vec<String>) {
    let name = node.name().map(|name| format!("{}:{}", name.namespace(), name.local()));
    if node.kind() == NodeKind::Text && marks_of(node).is_empty() {
        match lines.last_mut().filter(|last| last.starts_with("text ")) {
            Some(last) => last.push_str(&value(node)),
            None if value(node).is_empty() => {}
            None => lines.push(format!("text {}", value(node))),
        }
        return;
    }
    let own_value = if matches!(node.kind(), NodeKind::Element | NodeKind::Root) { String::new() } else { value(node) };
    lines.push(format!("{:?} {name:?} {own_value:?} {:?}", node.kind(), marks_of(node)));
    node.attributes().chain(node.children().unwrap()).for_each(|inner| outline(inner, value, lines));
    lines.push("end".into());
}

pub fn stored(document: &Document) -> Vec<String> {
    let mut lines = Vec::new();
    outline(document.root(), &|node| node.stored_value().into(), &mut lines);
    lines
}

pub fn reconstituted(document: &Document) -> Vec<String> {
    let mut lines = Vec::new();
    outline(document.root(), &|node| node.text().unwrap().into(), &mut lines);
    lines
}
