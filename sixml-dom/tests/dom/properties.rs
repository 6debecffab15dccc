//! Random documents and random edits, each from a seed that a failure prints.

use fastrand::Rng;
use sixml_dom::{AssociationKind, Document, EditError, NewAssociation, Node, NodeId, Scope};
use sixml_xml::{self as xml, Location, Name, NodeKind, Policy};

use crate::fixture::{Echo, descriptor, marks_of, reconstituted, say, stored, wrap};

const WRITTEN: &[&str] =
    &["", " ", "\n", "\n  ", "&#10;", "&#32;\n", "\n&#9;", "word", " a b ", "x\n  ", "&lt;&amp;", "]]", "&gt;"];
const VALUES: &[&str] = &["", " ", "\n", "\n  ", "word", " a b ", "x\n ", "<&>\"", "]]", ">", "\t"];

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

struct Generator {
    rng: Rng,
    marks: usize,
    ids: Vec<String>,
}

impl Generator {
    fn blank(&mut self) -> &'static str {
        pick(&mut self.rng, &["", "", " ", "\n", "\n    "])
    }

    fn association(&mut self, kind: &str, settings: &str, node: &str) -> String {
        self.marks += 1;
        let refers = !self.ids.is_empty() && self.rng.u8(..4) == 0;
        let mut attributes = settings.to_owned();
        // A name of its own keeps a reference from repeating a pairing.
        let name = if refers || self.rng.u8(..5) == 0 {
            attributes += &format!(" {}='s:{kind}' note='n'", pick(&mut self.rng, &["s:type", "xsi:type"]));
            format!("n{}", self.marks)
        } else {
            format!("s:{kind}")
        };
        if !kind.starts_with('E') && self.rng.bool() {
            attributes +=
                pick(&mut self.rng, &[" valueSource='true'", " s:valueSource='1' s:valueExpression='Placement/Page'"]);
        }
        let mut inside = say(&format!("m{}{}", self.marks, pick(&mut self.rng, &["", " ", "\n"])));
        if refers {
            attributes += &format!(" s:markID='{}'", self.ids[self.rng.usize(..self.ids.len())]);
            inside.clear();
        } else if self.rng.u8(..3) == 0 {
            self.ids.push(format!("id{}", self.marks));
            attributes += &format!(" s:markID='id{}'", self.marks);
        }
        format!("<{name}{attributes}>{node}{}{inside}{}</{name}>", self.blank(), self.blank())
    }

    fn leaf(&mut self) -> (&'static str, String) {
        match self.rng.u8(..6) {
            0 => ("CDataMark", format!("<![CDATA[{}]]>", pick(&mut self.rng, &["", " ", "<d>"]))),
            1 => ("CMark", "<!-- c -->".into()),
            2 => ("PIMark", "<?p i?>".into()),
            _ => ("TMark", pick(&mut self.rng, WRITTEN).into()),
        }
    }

    fn content(&mut self, depth: u8) -> String {
        let mut content = String::new();
        for _ in 0..self.rng.u8(..6) {
            content += self.blank();
            let (kind, node) = self.leaf();
            content += &match self.rng.u8(..12) {
                0 | 1 => node,
                2 | 3 => self.association(kind, "", &node),
                4 => {
                    let members: String =
                        (0..self.rng.u8(1..4)).map(|_| self.association(kind, "", "") + self.blank()).collect();
                    format!("<s:{kind}s>{node}{}{members}</s:{kind}s>", self.blank())
                }
                5 => self.association("EMark", "", ""),
                6 | 7 => {
                    let targets = pick(&mut self.rng, &[" target='a'", " s:target='t:b'", " s:target='t:b a'"]);
                    self.association("AMark", targets, "")
                }
                8 if depth > 0 && self.rng.u8(..3) == 0 => self.association("EContent", "", ""),
                _ if depth < 3 => {
                    let extra = pick(
                        &mut self.rng,
                        &[
                            "",
                            "",
                            "",
                            " xml:space='preserve'",
                            " xml:base='sub/'",
                            " xmlns='urn:default'",
                            " xmlns:t='urn:test'",
                        ],
                    );
                    format!("<e a='1' t:b=''{extra}>{}</e>", self.content(depth + 1))
                }
                _ => String::new(),
            };
        }
        content + self.blank()
    }
}

fn open(text: &str, folder: &str, echo: &Echo) -> Document {
    let location = Location::from_path(format!("/project/{folder}/doc.xml")).unwrap();
    let tree = xml::Document::from_bytes(text.into(), Some(location), &Policy::closed());
    Document::from_tree(tree.unwrap_or_else(|error| panic!("{error}\n{text}")), &echo.options())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn generate(seed: u64) -> String {
    wrap(" a='' t:b='2'", &Generator { rng: Rng::with_seed(seed), marks: 0, ids: Vec::new() }.content(0))
}

fn nodes(document: &Document) -> Vec<Node<'_>> {
    let mut all = vec![document.root_element().unwrap()];
    let mut next = 0;
    while let Some(&node) = all.get(next) {
        all.extend(node.attributes().chain(node.children().unwrap()));
        next += 1;
    }
    all
}

fn edit(document: &mut Document, other: &Document, rng: &mut Rng) -> Result<(), EditError> {
    let all: Vec<NodeId> = nodes(document).iter().map(|node| node.id()).collect();
    let elements: Vec<NodeId> =
        all.iter().copied().filter(|&id| document.node(id).kind() == NodeKind::Element).collect();
    let (node, element, value) = (pick(rng, &all), pick(rng, &elements), pick(rng, VALUES));
    let siblings: Vec<Option<NodeId>> =
        document.node(element).children().unwrap().map(|child| Some(child.id())).chain([None]).collect();
    let following = pick(rng, &siblings);
    let associations: Vec<_> =
        document.node(node).associations().map(|association| Some(association.id())).chain([None]).collect();
    let association = pick(rng, &associations);
    let marks_before = marks_of(document.node(node));
    let kind = AssociationKind::for_target(document.node(node).kind()).unwrap();
    let new = NewAssociation::new(kind, descriptor(&format!("new{}{value}", rng.u32(..))));
    let new = if rng.bool() && kind != AssociationKind::EMark { new.value_source() } else { new };
    let new = if rng.u8(..4) == 0 { new.named("own").mark_id(&format!("k{}", rng.u32(..))) } else { new };
    match (rng.u8(..15), association) {
        (0, _) => document.create_text(value).and_then(|text| document.insert_before(element, text, following)),
        (1, _) => {
            document.insert_before(element, node, following)?;
            assert_eq!(marks_of(document.node(node)), marks_before, "a move carries the marks");
            Ok(())
        }
        (2, _) => {
            let copy = document.clone_node(node, rng.bool())?;
            document.insert_before(element, copy, following)?;
            assert_eq!(marks_of(document.node(copy)), marks_before, "a clone carries the marks");
            Ok(())
        }
        (3, _) => document
            .import_node(pick(rng, &nodes(other)), true)
            .and_then(|copy| document.insert_before(element, copy, following)),
        (4, _) => following.map_or(Ok(()), |child| document.remove_child(element, child)),
        (5, _) => following.map_or(Ok(()), |old| document.replace_child(element, node, old)),
        (6, _) if document.node(node).name().is_none_or(|name| name.prefix() != "xml") => {
            document.set_value(node, value)
        }
        (7, _) => document.split_text(node, rng.usize(..3)).map(drop).and_then(|()| document.normalize(element)),
        (8, _) => document.remove_attribute(element, "", "a").map(drop),
        (9, _) => {
            document.set_attribute(element, Name::new("urn:other", pick(rng, &["s", "t", "o"]), "c"), value).map(drop)
        }
        (10, Some(old)) => document.create_association(new).and_then(|new| document.replace_association(new, old)),
        (11, Some(moved)) => {
            document.remove_association(moved).and_then(|()| document.append_association(pick(rng, &all), moved))
        }
        (12, Some(changed)) => document.set_value_source(changed, rng.bool()),
        (13, Some(changed)) => {
            document.edit_descriptor(changed).set_attribute("say", "text", &format!("edited{}", rng.u32(..)))
        }
        _ => document.create_association(new).and_then(|new| document.insert_association(node, new, association)),
    }
}

fn first_difference(found: Vec<String>, expected: Vec<String>) -> Option<(Option<String>, Option<String>)> {
    (0..found.len().max(expected.len()))
        .map(|at| (found.get(at).cloned(), expected.get(at).cloned()))
        .find(|(a, b)| a != b)
}

fn check(document: &Document, echo: &Echo, story: &str) {
    let reads = echo.reads();
    let saved = document.to_string();
    let again = open(&saved, "ours", echo);
    assert_eq!(again.to_string(), saved, "saving twice gives the same bytes: {story}");
    assert_eq!(echo.reads(), reads, "saving opens no source: {story}");
    assert_eq!(
        first_difference(stored(&again), stored(document)),
        None,
        "load(save(d)) equals d, order included: {story}\n{saved}"
    );
    for scope in [Scope::Associations, Scope::Context] {
        let expanded = document.expand(scope).unwrap();
        let condensed = open(&open(&expanded, "ours", echo).to_string(), "ours", echo);
        assert_eq!(
            first_difference(reconstituted(&condensed), reconstituted(document)),
            None,
            "condense(expand(d)) has d's marks: {story}\n{expanded}"
        );
    }
}

#[test]
fn random_documents_survive_saving_and_expanding() {
    for seed in 0..300 {
        let (echo, text) = (Echo::default(), generate(seed));
        check(&open(&text, "ours", &echo), &echo, &format!("seed {seed}\n{text}"));
    }
}

#[test]
fn randomly_edited_documents_survive_saving_and_expanding() {
    let mut accepted = 0;
    for seed in 0..150 {
        let (echo, mut rng) = (Echo::default(), Rng::with_seed(seed));
        let (mut document, other) =
            (open(&generate(seed), "ours", &echo), open(&generate(seed + 1000), "theirs", &echo));
        for step in 0..12 {
            accepted += usize::from(edit(&mut document, &other, &mut rng).is_ok());
            if step % 4 == 3 {
                check(&document, &echo, &format!("seed {seed}, step {step}"));
            }
        }
    }
    assert!(accepted > 1000, "only {accepted} edits were accepted");
}
