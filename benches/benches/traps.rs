//! Work that is easily made quadratic, at sizes that grow fourfold. Fails if the time grows much faster.
//!
//! `cargo bench -p sixml-benches --bench traps [-- TEXT]` runs the traps whose names hold the text.

use std::fs;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use sixml::dom::AssociationId;
use sixml::{AssociationKind, Document, Engine, NewAssociation, NodeId, OnChanged, OwnedDescriptor, Stylesheet};
use sixml_benches::{NAMESPACES, Prose};

const MANY: usize = 100_000;
/// Four times the size costs 4 if linear and 16 if quadratic.
const MOST_GROWTH: f64 = 9.0;
/// Shorter times are mostly noise.
const NOTICEABLE: Duration = Duration::from_millis(100);

/// These search one element's list for each item, as docs/performance.md says. They are shown, but do not fail.
const KNOWN: [&str; 1] = ["add attributes to one element"];

struct Trap {
    name: String,
    size: usize,
    /// Prepares work of a size, and times it.
    run: Box<dyn Fn(usize) -> Duration>,
}

fn trap(name: &str, size: usize, run: impl Fn(usize) -> Duration + 'static) -> Trap {
    Trap { name: name.into(), size, run: Box::new(run) }
}

fn main() -> ExitCode {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).unwrap_or_default();
    let traps = expressions().chain(edits()).chain(wide_elements()).chain(anchors());
    let mut is_linear = true;
    println!("| Work | Size | Time | Growth from a quarter of the size |\n| --- | ---: | ---: | ---: |");
    for Trap { name, size, run } in traps.filter(|trap| trap.name.contains(&wanted)) {
        let best = |size| match run(size) {
            long if long.as_secs() >= 2 => long,
            first => first.min(run(size)).min(run(size)),
        };
        let (mut reached, mut time, mut growth, mut is_steep) = (size / 256, best(size / 256), 1.0, false);
        // It stops at the first steep step, since quadratic work may take hours at the full size.
        for divisor in [64, 16, 4, 1] {
            reached = size / divisor;
            let before = std::mem::replace(&mut time, best(reached));
            growth = time.div_duration_f64(before);
            is_steep = growth > MOST_GROWTH && time > NOTICEABLE;
            if is_steep {
                break;
            }
        }
        let verdict = if is_steep { " **too steep**" } else { "" };
        println!("| `{}` | {reached} | {time:.1?} | {growth:.1}×{verdict} |", name.replace('|', "\\|"));
        is_linear &= !is_steep || KNOWN.iter().any(|known| name.ends_with(known));
    }
    if is_linear { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = std::hint::black_box(work());
    start.elapsed()
}

fn parse(attributes: &str, content: &str) -> Document {
    Engine::new().parse(&format!("<list {NAMESPACES}{attributes}>{content}</list>")).unwrap()
}

fn repeated(count: usize, piece: impl FnMut(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn siblings(count: usize) -> Document {
    parse("", &format!("<first/>{}<last/>", repeated(count, |n| format!("<x n='{n}'/>"))))
}

/// The check `.ci/checks/scaling` runs the same lists through the command.
fn expressions() -> impl Iterator<Item = Trap> {
    let queries = include_str!("queries.txt").lines().map(|query| {
        trap(query, MANY, move |count| {
            let document = siblings(count);
            timed(|| document.query(query).unwrap().number().unwrap())
        })
    });
    queries.chain(include_str!("instructions.txt").lines().map(|instruction| {
        let stylesheet = Stylesheet::parse(&include_str!("each.xsl").replace("<INSTRUCTION/>", instruction)).unwrap();
        trap(instruction, MANY, move |count| {
            let document = siblings(count);
            timed(|| document.transform(&stylesheet).unwrap())
        })
    }))
}

fn top(document: &Document) -> NodeId {
    document.root_element().unwrap().id()
}

fn children(document: &Document) -> Vec<NodeId> {
    document.root_element().unwrap().children().unwrap().map(|child| child.id()).collect()
}

fn mark(n: usize) -> NewAssociation {
    NewAssociation::new(AssociationKind::EMark, OwnedDescriptor::xpointer(&format!("a.xml#n{n}")).unwrap())
}

fn written_mark(kind: &str, attributes: &str, n: usize) -> String {
    let descriptor =
        format!("<sixml:Descriptor xsi:type='sixml:XPointer'><pointer>a.xml#n{n}</pointer></sixml:Descriptor>");
    format!("<sixml:{kind}{attributes}>{descriptor}</sixml:{kind}>")
}

fn marked_siblings(count: usize) -> Document {
    parse("", &repeated(count, |n| format!("<x>{}</x>\n", written_mark("EMark", "", n))))
}

fn many_associations(count: usize) -> Document {
    parse("", &repeated(count, |n| written_mark("EMark", "", n)))
}

fn many_attributes(count: usize) -> Document {
    parse(&repeated(count, |n| format!(" a{n}=''")), "")
}

fn associations(document: &Document) -> Vec<AssociationId> {
    document.associations().map(|association| association.id()).collect()
}

/// Times `change` on each of the `items` of a document that `make` gives.
fn for_each<T: 'static>(
    name: &str,
    make: fn(usize) -> Document,
    items: fn(&Document, usize) -> Vec<T>,
    change: fn(&mut Document, NodeId, T),
) -> Trap {
    trap(name, MANY, move |count| {
        let mut document = make(count);
        let (top, items) = (top(&document), items(&document, count));
        timed(|| items.into_iter().for_each(|item| change(&mut document, top, item)))
    })
}

fn edits() -> Vec<Trap> {
    let empty = |_| parse("", "");
    let numbers = |_: &Document, count| (0..count).collect::<Vec<usize>>();
    let forwards = |document: &Document, _| children(document);
    let backwards = |document: &Document, _| children(document).into_iter().rev().collect();
    let marks = |document: &Document, _| associations(document);
    let remove = |document: &mut Document, top, child| document.remove_child(top, child).unwrap();
    let unmark = |document: &mut Document, _, association| document.remove_association(association).unwrap();
    vec![
        for_each("append children", empty, numbers, |document, top, _| {
            let child = document.create_element("x").unwrap();
            document.append_child(top, child).unwrap();
        }),
        for_each("insert children", siblings, forwards, |document, top, following| {
            let child = document.create_text("t").unwrap();
            document.insert_before(top, child, Some(following)).unwrap();
        }),
        for_each("remove children from the first", siblings, forwards, remove),
        for_each("remove children from the last", siblings, backwards, remove),
        for_each("remove marked children", marked_siblings, forwards, remove),
        for_each("clone marked children", marked_siblings, forwards, |document, top, child| {
            let clone = document.clone_node(child, true).unwrap();
            document.append_child(top, clone).unwrap();
        }),
        for_each("add an association to each child", siblings, forwards, |document, _, child| {
            document.add_association(child, mark(0)).unwrap();
        }),
        for_each("add associations with ids", empty, numbers, |document, top, n| {
            let child = document.create_element("x").unwrap();
            document.append_child(top, child).unwrap();
            document.add_association(child, mark(n).mark_id(&format!("m{n}"))).unwrap();
        }),
        for_each("remove the association of each child", marked_siblings, marks, unmark),
        for_each("add associations to one element", empty, numbers, |document, top, n| {
            document.add_association(top, mark(n)).unwrap();
        }),
        for_each("remove the associations of one element", many_associations, marks, unmark),
        for_each("add attributes to one element", empty, numbers, |document, top, n| {
            document.set_attribute(top, &*format!("a{n}"), "").unwrap();
        }),
        for_each("remove the attributes of one element", many_attributes, numbers, |document, top, n| {
            assert!(document.remove_attribute(top, "", &format!("a{n}")).unwrap());
        }),
    ]
}

fn wide_elements() -> Vec<Trap> {
    type Work = Box<dyn Fn(&Document, usize)>;
    let marked_attributes = |count| {
        let marks = repeated(count, |n| written_mark("AMark", &format!(" sixml:target='a{n}'"), n));
        parse(&repeated(count, |n| format!(" a{n}=''")), &marks)
    };
    let shapes = [
        ("associations", many_associations as fn(usize) -> Document, "count(//sixml:EMark | /*)"),
        ("attributes", many_attributes, "count(//@* | /*)"),
        ("marked attributes", marked_attributes, "count(//@*/sixml:AMark | /*)"),
    ];
    let copy = r#"<xsl:transform version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:template match="*"><xsl:copy><xsl:copy-of select="@*"/></xsl:copy></xsl:template></xsl:transform>"#;
    let mut traps = Vec::new();
    for (what, make, query) in shapes {
        let mut after_loading = |verb: &str, work: Work| {
            traps.push(trap(&format!("{verb} one element's {what}"), MANY, move |count| {
                let document = make(count);
                timed(|| work(&document, count))
            }));
        };
        let copy = Stylesheet::parse(copy).unwrap();
        after_loading("save", Box::new(|document, count| assert!(document.condense().len() > count)));
        after_loading("copy", Box::new(move |document, _| drop(document.transform(&copy).unwrap())));
        after_loading(
            "query",
            Box::new(move |document, count| {
                assert_eq!(document.query(query).unwrap().number().unwrap(), count as f64 + 1.0);
            }),
        );
        traps.push(trap(&format!("load one element's {what}"), MANY, move |count| timed(|| make(count))));
    }
    traps
}

/// A text with a marked sentence on each line, which has since gained a preface and had each sentence `revised`.
fn reanchor(count: usize, revised: fn(&mut Prose, &str) -> String, state: &str) -> Duration {
    let (folder, mut prose) = (tempfile::tempdir().unwrap(), Prose::default());
    let lines: Vec<[String; 3]> = (0..count).map(|_| [6, 12, 6].map(|words| prose.words(words))).collect();
    let mut offset = 0;
    let comments = repeated(count, |n| {
        let [prefix, quote, suffix] = &lines[n];
        let start = offset + prefix.len() + 1;
        offset = start + quote.len() + suffix.len() + 3;
        format!(
            "<Comment><sixml:EMark><sixml:Descriptor xsi:type='sixml:SPARCE'><Doc location='draft.txt'/>\
             <Subdoc startChar='{start}' endChar='{}'/><Quote prefix='{prefix} ' suffix=' {suffix}'>{quote}</Quote>\
             </sixml:Descriptor></sixml:EMark></Comment>\n",
            start + quote.len()
        )
    });
    let preface = prose.words(300);
    let draft =
        repeated(count, |n| format!("{} {} {}.\n", lines[n][0], revised(&mut prose, &lines[n][1]), lines[n][2]));
    fs::write(folder.path().join("draft.txt"), format!("{preface}.\n{draft}")).unwrap();
    let review = folder.path().join("review.xml");
    fs::write(&review, format!("<Review {NAMESPACES}>\n{comments}</Review>")).unwrap();

    let mut document = sixml::open(review).unwrap();
    let mut marks = Vec::new();
    let time = timed(|| marks = document.reanchor(OnChanged::Accept).unwrap());
    let as_planned = marks.iter().filter(|(status, _)| status.anchor().state().as_str() == state).count();
    assert!(as_planned * 100 >= count * 95, "only {as_planned} of {count} marks are {state}");
    time
}

fn anchors() -> [Trap; 3] {
    let reworded = |prose: &mut Prose, quote: &str| {
        let mut words: Vec<String> = quote.split(' ').map(String::from).collect();
        words[5] = prose.words(2);
        words.join(" ")
    };
    [
        trap("re-anchor moved marks", 10_000, |count| reanchor(count, |_, quote| quote.into(), "moved")),
        trap("re-anchor changed marks", 10_000, move |count| reanchor(count, reworded, "changed")),
        trap("re-anchor lost marks", 10_000, |count| reanchor(count, |_, _| String::new(), "lost")),
    ]
}
