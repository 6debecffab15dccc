//! Plans of bi-level documents, and how each is written.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::sources::{declarations, descriptor};

pub const ATTRIBUTES: [&str; 3] = ["k", "id", "m:k"];

/// Marks into the sources below this number have a `markID`, which the document's last element defines.
const SHARED: usize = 2;

#[derive(Clone)]
pub struct Element {
    /// `d` declares a default namespace.
    pub name: &'static str,
    /// The values of [`ATTRIBUTES`].
    pub attributes: [Option<&'static str>; 3],
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Item {
    Element(Element),
    Leaf(Leaf, &'static str),
    /// A node in an association or, with several links, in the plural form. The flag adds layout inside.
    Wrapped(Leaf, &'static str, Vec<Link>, bool),
    EMark(Link),
    EContent(Link),
    AMark(Vec<usize>, Link),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaf {
    Text,
    CData,
    Comment,
    Instruction,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub source: usize,
    /// A name of the user's, and the attribute that types it.
    pub custom: Option<(&'static str, &'static str)>,
    pub has_id: bool,
    pub has_descriptor: bool,
    pub is_value_source: bool,
    pub expression: Option<&'static str>,
}

impl Leaf {
    pub fn association(self) -> &'static str {
        ["TMark", "CDataMark", "CMark", "PIMark"][self as usize]
    }

    fn write(self, value: &str) -> String {
        match self {
            Leaf::Text => value.into(),
            Leaf::CData => format!("<![CDATA[{value}]]>"),
            Leaf::Comment => format!("<!--{value}-->"),
            Leaf::Instruction => format!("<?p {value}?>"),
        }
    }
}

impl Link {
    pub fn name(self, kind: &str) -> String {
        self.custom.map_or(format!("sixml:{kind}"), |(name, _)| name.into())
    }

    pub fn attributes(self, kind: &str, targets: &[usize]) -> Vec<(&'static str, String)> {
        let targets: Vec<_> = targets.iter().map(|&index| ATTRIBUTES[index]).collect();
        let all = [
            self.custom.map(|(_, typing)| (typing, format!("sixml:{kind}"))),
            self.custom.map(|_| ("k", "7".into())),
            (!targets.is_empty()).then(|| ("sixml:target", targets.join(" "))),
            self.has_id.then(|| ("sixml:markID", format!("m{}", self.source))),
            self.is_value_source.then(|| ("sixml:valueSource", "true".into())),
            self.expression.map(|expression| ("sixml:valueExpression", expression.into())),
        ];
        all.into_iter().flatten().collect()
    }

    fn write(self, kind: &str, targets: &[usize], wrapped: &str) -> String {
        let attributes: String =
            self.attributes(kind, targets).iter().map(|(name, value)| format!(r#" {name}="{value}""#)).collect();
        let descriptor = if self.has_descriptor { descriptor(self.source) } else { String::new() };
        format!("<{0}{attributes}>{wrapped}{descriptor}</{0}>", self.name(kind))
    }
}

impl Element {
    pub fn write(&self) -> String {
        let mut text = format!("<{}", self.name);
        match self.name {
            "top" => text += &declarations(),
            "d" => text += r#" xmlns="urn:d""#,
            _ => {}
        }
        for (name, value) in ATTRIBUTES.iter().zip(self.attributes) {
            text.extend(value.map(|value| format!(r#" {name}="{value}""#)));
        }
        format!("{text}>{}</{}>", self.items.iter().map(Item::write).collect::<String>(), self.name)
    }

    /// Drops what would make the document invalid, and joins adjacent text.
    fn tidy(mut self) -> Self {
        let (mut used, mut items) = (Vec::new(), Vec::new());
        for mut item in std::mem::take(&mut self.items) {
            let is_kept = match &mut item {
                Item::AMark(targets, link) => {
                    targets.retain(|&index| self.attributes[index].is_some());
                    !targets.is_empty() && is_new(&mut used, link)
                }
                Item::EMark(link) | Item::EContent(link) => is_new(&mut used, link),
                Item::Wrapped(_, _, links, _) => {
                    let mut used = Vec::new();
                    links.retain(|link| is_new(&mut used, link));
                    true
                }
                Item::Leaf(Leaf::Text, _) => !matches!(items.last(), Some(Item::Leaf(Leaf::Text, _))),
                _ => true,
            };
            items.extend(is_kept.then_some(item));
        }
        Element { items, ..self }
    }
}

fn is_new(used: &mut Vec<usize>, link: &Link) -> bool {
    used.push(link.source);
    !used[..used.len() - 1].contains(&link.source)
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write())
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write())
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write("EMark", &[], ""))
    }
}

impl Item {
    fn write(&self) -> String {
        match self {
            Item::Element(element) => element.write(),
            Item::Leaf(leaf, value) => leaf.write(value),
            Item::EMark(link) => link.write("EMark", &[], ""),
            Item::EContent(link) => link.write("EContent", &[], ""),
            Item::AMark(targets, link) => link.write("AMark", targets, ""),
            Item::Wrapped(leaf, value, links, has_layout) => {
                let (kind, layout) = (leaf.association(), if *has_layout { "\n  " } else { "" });
                let node = leaf.write(value) + layout;
                if let [only] = links[..] {
                    return only.write(kind, &[], &node);
                }
                let members: String = links.iter().map(|link| link.write(kind, &[], "") + layout).collect();
                format!("<sixml:{kind}s>{node}{members}</sixml:{kind}s>")
            }
        }
    }
}

fn link() -> impl Strategy<Value = Link> {
    let custom = select(vec![None, None, Some(("m:Cite", "sixml:type")), Some(("Cite", "xsi:type"))]);
    let expression = select(vec![None, None, None, Some("Placement/Page"), Some("Source/Title")]);
    (0..7_usize, custom, any::<[bool; 3]>(), expression).prop_map(|(source, custom, flags, expression)| {
        let ([wants_id, defines, is_value_source], can_share) = (flags, source < SHARED);
        let has_id = wants_id && can_share;
        let expression = expression.filter(|_| is_value_source);
        Link { source, custom, has_id, has_descriptor: defines || !has_id, is_value_source, expression }
    })
}

fn flat_item() -> impl Strategy<Value = Item> {
    let other_leaf = || select(vec![Leaf::CData, Leaf::Comment, Leaf::Instruction]);
    let leaf = prop_oneof![2 => Just(Leaf::Text), 1 => other_leaf()];
    let targets = select(vec![vec![0], vec![1], vec![2, 0], vec![0, 1, 2]]);
    prop_oneof![
        4 => select(vec!["\n  ", "\n", " ", "alpha", "7\n"]).prop_map(|text| Item::Leaf(Leaf::Text, text)),
        1 => other_leaf().prop_map(|leaf| Item::Leaf(leaf, "c")),
        4 => (leaf, select(vec!["", "w", "7"]), vec(link(), 1..3), any::<bool>())
            .prop_map(|(leaf, value, links, has_layout)| Item::Wrapped(leaf, value, links, has_layout)),
        2 => link().prop_map(|link| Item::EMark(Link { is_value_source: false, expression: None, ..link })),
        1 => link().prop_map(Item::EContent),
        3 => (targets, link()).prop_map(|(targets, link)| Item::AMark(targets, link)),
    ]
}

fn element(depth: usize) -> BoxedStrategy<Element> {
    let item = match depth {
        0 => flat_item().boxed(),
        _ => prop_oneof![2 => flat_item(), 1 => element(depth - 1).prop_map(Item::Element)].boxed(),
    };
    let value = || select(vec![None, Some(""), Some("7"), Some("alpha")]);
    (select(vec!["a", "b", "m:a", "d"]), [value(), value(), value()], vec(item, 0..6))
        .prop_map(|(name, attributes, items)| Element { name, attributes, items }.tidy())
        .boxed()
}

pub fn document() -> impl Strategy<Value = Element> {
    vec(element(1).prop_map(Item::Element), 1..3).prop_map(|mut items| {
        let definition = |source| {
            let (has_id, has_descriptor) = (true, true);
            Item::EMark(Link { source, custom: None, has_id, has_descriptor, is_value_source: false, expression: None })
        };
        let definitions = (0..SHARED).map(definition).collect();
        items.push(Item::Element(Element { name: "b", attributes: [None; 3], items: definitions }));
        Element { name: "top", attributes: [None; 3], items }
    })
}
