//! The bi-level tree of a planned document, built whole and by the language's rules alone.
//!
//! It shares no code with the parser, the DOM or the view.

use sixml_dom::Scope;
use sixml_xpath::NodeKind;

use crate::documents::{ATTRIBUTES, Element, Item, Leaf, Link};
use crate::sources::{PREFIXES, excerpt};

#[derive(Clone)]
pub struct Node {
    pub kind: NodeKind,
    pub namespace: String,
    pub name: String,
    pub value: String,
    pub attributes: Vec<Node>,
    pub children: Vec<Node>,
}

impl Node {
    fn leaf(kind: NodeKind, name: &str, value: &str) -> Node {
        let prefix = name.split_once(':').map(|(prefix, _)| prefix.replace('n', "m"));
        let namespace = PREFIXES.iter().find(|(own, _)| Some(*own) == prefix.as_deref()).map_or("", |(_, uri)| uri);
        let (attributes, children) = (Vec::new(), Vec::new());
        Node { kind, namespace: namespace.into(), name: name.into(), value: value.into(), attributes, children }
    }

    fn text(value: &str) -> Node {
        Node::leaf(NodeKind::Text, "", value)
    }

    fn element(name: &str, children: Vec<Node>) -> Node {
        let holds_text = |child: &&Node| matches!(child.kind, NodeKind::Text | NodeKind::Element);
        let value: String = children.iter().filter(holds_text).map(|child| child.value.as_str()).collect();
        Node { children, ..Node::leaf(NodeKind::Element, name, &value) }
    }

    fn with_text(name: &str, value: &str) -> Node {
        Node::element(name, (!value.is_empty()).then(|| Node::text(value)).into_iter().collect())
    }

    fn with_attribute(mut self, name: &str, value: &str) -> Node {
        self.attributes.push(Node::leaf(NodeKind::Attribute, name, value));
        self
    }

    fn in_default(self, namespace: &str) -> Node {
        if self.name.contains(':') { self } else { Node { namespace: namespace.into(), ..self } }
    }
}

pub fn root(top: &Element, scope: Scope) -> Node {
    Node { kind: NodeKind::Root, ..Node::element("", vec![Rules { scope, default_namespace: "" }.element(top)]) }
}

#[derive(Clone, Copy)]
struct Rules {
    scope: Scope,
    default_namespace: &'static str,
}

fn given_by(link: Link) -> String {
    match link.expression {
        None => excerpt(link.source),
        Some("Placement/Page") => link.source.to_string(),
        Some(_) => String::new(),
    }
}

fn value_of(stored: &str, links: &[Link]) -> String {
    let given: Vec<String> = links.iter().filter(|link| link.is_value_source).map(|&link| given_by(link)).collect();
    if given.is_empty() { stored.into() } else { given.concat() }
}

fn content_of(link: Link) -> Vec<Node> {
    match (link.source, link.expression) {
        (4, None) => {
            let children = vec![Node::text("x"), Node::element("b", vec![]), Node::text("y")];
            vec![Node::element("a", children).with_attribute("k", "7")]
        }
        (5, None) => {
            vec![Node::leaf(NodeKind::Comment, "", "c"), Node::element("n:b", vec![Node::with_text("a", "z")])]
        }
        _ => vec![Node::text(&given_by(link))],
    }
}

fn context(source: usize) -> Node {
    let table = Node::element("Table", vec![Node::with_text("Row", "2"), Node::with_text("Column", "3")]);
    let placement =
        (source % 2 == 1).then_some(table).into_iter().chain([Node::with_text("Page", &source.to_string())]);
    let kinds = vec![
        Node::element("Content", vec![Node::with_text("Text", &excerpt(source))]),
        Node::element("Placement", placement.collect()),
        Node::element("Anchor", vec![Node::with_text("State", "ok")]),
    ];
    Node::element("sixml:Context", kinds)
}

fn is_layout(items: &[Item], index: usize) -> bool {
    let is_own_text =
        |item: &Item| matches!(item, Item::Leaf(Leaf::Text | Leaf::CData, text) if !text.trim().is_empty());
    let is_association = |item: &Item| !matches!(item, Item::Leaf(..) | Item::Element(_));
    matches!(items[index], Item::Leaf(Leaf::Text, text) if text.contains('\n'))
        && !items.iter().any(is_own_text)
        && (items[..index].last().is_some_and(is_association) || items.get(index + 1).is_some_and(is_association))
}

/// Text joins the text beside it and is no node when empty, unless it shows associations.
fn joined(nodes: Vec<Node>) -> Vec<Node> {
    let is_plain_text = |node: &Node| node.kind == NodeKind::Text && node.children.is_empty();
    let mut result: Vec<Node> = Vec::new();
    for node in nodes {
        match result.last_mut() {
            Some(last) if is_plain_text(last) && is_plain_text(&node) => last.value += &node.value,
            _ => result.push(node),
        }
    }
    result.retain(|node| !(is_plain_text(node) && node.value.is_empty()));
    result
}

impl Rules {
    fn association(self, kind: &str, targets: &[usize], link: Link) -> Option<Node> {
        let part = Node::with_text("m:at", &link.source.to_string()).with_attribute("unit", "n");
        let descriptor = Node::element("sixml:Descriptor", vec![part]).with_attribute("xsi:type", "m:Source");
        let mut node = Node::leaf(NodeKind::Element, &link.name(kind), &excerpt(link.source));
        node.children.extend((self.scope >= Scope::Descriptors).then_some(descriptor));
        node.children.extend((self.scope >= Scope::Context).then(|| context(link.source)));
        let node =
            link.attributes(kind, targets).iter().fold(node, |node, (name, value)| node.with_attribute(name, value));
        (self.scope >= Scope::Associations).then(|| node.in_default(self.default_namespace))
    }

    fn leaf(self, leaf: Leaf, stored: &str, links: &[Link]) -> Node {
        let value = value_of(stored, links);
        let node = match leaf {
            Leaf::Text | Leaf::CData => Node::text(&value),
            Leaf::Comment => Node::leaf(NodeKind::Comment, "", &value),
            Leaf::Instruction => Node::leaf(NodeKind::ProcessingInstruction, "p", &value),
        };
        Node {
            children: links.iter().filter_map(|&link| self.association(leaf.association(), &[], link)).collect(),
            ..node
        }
    }

    fn attribute(self, element: &Element, index: usize) -> Option<Node> {
        let (mut links, mut children) = (Vec::new(), Vec::new());
        for item in &element.items {
            if let Item::AMark(targets, link) = item
                && targets.contains(&index)
            {
                links.push(*link);
                children.extend(self.association("AMark", targets, *link));
            }
        }
        let value = value_of(element.attributes[index]?, &links);
        Some(Node { children, ..Node::leaf(NodeKind::Attribute, ATTRIBUTES[index], &value) })
    }

    fn element(mut self, element: &Element) -> Node {
        if element.name == "d" {
            self.default_namespace = "urn:d";
        }
        let (mut stored, mut taken, mut associations) = (Vec::new(), None::<Vec<Node>>, Vec::new());
        for (index, item) in element.items.iter().enumerate() {
            match item {
                _ if is_layout(&element.items, index) => {}
                Item::Element(inner) => stored.push(self.element(inner)),
                Item::Leaf(leaf, value) => stored.push(self.leaf(*leaf, value, &[])),
                Item::Wrapped(leaf, value, links, _) => stored.push(self.leaf(*leaf, value, links)),
                Item::EMark(link) => associations.extend(self.association("EMark", &[], *link)),
                Item::EContent(link) => {
                    taken.get_or_insert_default().extend(content_of(*link));
                    associations.extend(self.association("EContent", &[], *link));
                }
                Item::AMark(..) => {}
            }
        }
        let mut node = Node::element(element.name, joined(taken.unwrap_or(stored))).in_default(self.default_namespace);
        node.children.extend(associations);
        node.attributes.extend((0..ATTRIBUTES.len()).filter_map(|index| self.attribute(element, index)));
        node
    }
}
