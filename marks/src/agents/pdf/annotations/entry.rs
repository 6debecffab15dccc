//! One annotation dictionary, read.

use hayro_syntax::object::{self, Array, Dict, Name, ObjRef, Stream};
use sixml_xml::chars::is_char;
use sixml_xml::{NodeKind, Policy};

use super::super::characters::{decode_line, decode_string};
use super::super::content::visible_part;
use super::super::document::Document;
use super::super::glyph::{Quad, Rectangle};
use super::super::streams::Allowance;
use crate::annotations::{KIND_KEY, KINDS, Remark};

pub(super) struct Entry {
    pub object: Option<ObjRef>,
    pub parent: Option<ObjRef>,
    /// It is part of its parent, not a reply to it.
    pub is_grouped: bool,
    pub page: usize,
    pub kind: &'static str,
    pub shape: Shape,
    /// Never empty, and on the page.
    pub area: Rectangle,
    pub remark: Remark,
    pub color: Option<String>,
    /// The state that it gives its parent.
    pub state: Option<String>,
}

/// How an annotation points at the page.
pub(super) enum Shape {
    Quads(Vec<Quad>),
    Caret,
    Beside([f32; 2]),
    Area,
}

pub(super) fn read_all(document: &Document, warnings: &mut Vec<String>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for (index, page) in document.pdf().pages().iter().enumerate() {
        let Some(list) = page.raw().get::<Array<'_>>("Annots") else { continue };
        for item in list.raw_iter() {
            let object = item.as_obj_ref();
            let dictionary = match item {
                object::MaybeRef::Ref(object) if !seen.insert(object) => continue,
                object::MaybeRef::Ref(object) => document.pdf().xref().get::<Dict<'_>>(object.into()),
                object::MaybeRef::NotRef(object::Object::Null(_)) => continue,
                object::MaybeRef::NotRef(direct) => direct.into_dict(),
            };
            let Some(dictionary) = dictionary else {
                warnings.push(format!("an annotation on page {} is missing from the file or damaged", index + 1));
                continue;
            };
            let subtype = dictionary.get::<Name<'_>>("Subtype");
            if matches!(subtype.as_deref(), Some(b"FileAttachment" | b"Sound")) {
                warnings.push(format!("the comment with an attachment on page {} is imported without it", index + 1));
            }
            let entry = subtype.and_then(|subtype| read(document, &dictionary, &subtype, index, visible_part(page)));
            entries.extend(entry.map(|entry| Entry { object, ..entry }));
        }
    }
    entries
}

/// Nothing for links, form fields and the like.
fn read(document: &Document, dictionary: &Dict<'_>, subtype: &[u8], page: usize, visible: Rectangle) -> Option<Entry> {
    let rect = Rectangle::around(points(dictionary.get("Rect")));
    let quads: Vec<Quad> = points(dictionary.get("QuadPoints")).as_chunks().0.to_vec();
    let strokes = dictionary.get::<Array<'_>>("InkList").into_iter().flat_map(|list| list.iter::<Array<'_>>());
    let drawn: Vec<[f32; 2]> = strokes.flat_map(|stroke| points(Some(stroke))).chain(quads.concat()).collect();
    let whole = if drawn.is_empty() { rect } else { Rectangle::around(drawn) };
    let centre = [(rect.left + rect.right) / 2.0, (rect.bottom + rect.top) / 2.0];
    let marked = || {
        let Rectangle { left, bottom, right, top } = rect;
        let corners = [[left, top], [right, top], [left, bottom], [right, bottom]];
        Shape::Quads(if quads.is_empty() && !rect.is_empty() { vec![corners] } else { quads.clone() })
    };
    let name = |key: &str| Some(String::from_utf8_lossy(&dictionary.get::<Name<'_>>(key)?).into_owned());
    // An export says in a key of its own what PDF has no subtype for.
    let own_kind = name(KIND_KEY).and_then(|own| KINDS.into_iter().find(|kind| *kind == own));
    let (kind, shape) = match subtype {
        b"Text" if own_kind.is_some() && !quads.is_empty() => ("note", marked()),
        b"Highlight" => ("highlight", marked()),
        b"Underline" => ("underline", marked()),
        b"Squiggly" => ("squiggly", marked()),
        b"StrikeOut" | b"Redact" => ("strikeout", marked()),
        b"Caret" => ("insert", Shape::Caret),
        b"Text" | b"FileAttachment" | b"Sound" => ("note", Shape::Beside(centre)),
        // A callout's line begins at what it points to.
        b"FreeText" => ("note", Shape::Beside(points(dictionary.get("CL")).first().copied().unwrap_or(centre))),
        b"Square" | b"Circle" | b"Polygon" | b"PolyLine" | b"Line" | b"Ink" | b"Stamp" => ("region", Shape::Area),
        _ => return None,
    };
    let string = |key: &str| dictionary.get::<object::String<'_>>(key);
    let line = |key: &str| string(key).and_then(|text| decode_line(text.as_bytes()));
    let contents = string("Contents").map(|text| tidy(&decode_string(text.as_bytes()))).filter(|text| !text.is_empty());
    let stamp = || name("Name").filter(|_| subtype == b"Stamp");
    Some(Entry {
        object: None,
        parent: dictionary.get_ref("IRT"),
        is_grouped: name("RT").as_deref() == Some("Group"),
        page,
        kind: own_kind.unwrap_or(kind),
        shape,
        area: on_page(whole, visible),
        remark: Remark {
            author: line("T"),
            date: ["CreationDate", "M"].into_iter().find_map(|key| iso_date(&line(key)?)),
            text: contents.or_else(|| rich_text(document, dictionary)).or_else(stamp).unwrap_or_default(),
        },
        color: color(&numbers(dictionary.get("C"))),
        state: line("State").or_else(|| name("State")),
    })
}

fn numbers(array: Option<Array<'_>>) -> Vec<f32> {
    array.into_iter().flat_map(|array| array.iter::<f32>()).take_while(|number| number.is_finite()).collect()
}

fn points(array: Option<Array<'_>>) -> Vec<[f32; 2]> {
    numbers(array).as_chunks().0.to_vec()
}

/// A level line has no height, and a note may lie off the page.
fn on_page(area: Rectangle, visible: Rectangle) -> Rectangle {
    let widen = |low: f32, high: f32| if high - low < 1.0 { (low - 6.0, high + 6.0) } else { (low, high) };
    let ((left, right), (bottom, top)) = (widen(area.left, area.right), widen(area.bottom, area.top));
    let part = Rectangle { left, bottom, right, top }.intersection(&visible);
    if part.right - part.left >= 1.0 && part.top - part.bottom >= 1.0 { part } else { visible }
}

fn tidy(text: &str) -> String {
    text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n").replace(|c| !is_char(c), "").trim().into()
}

/// The words of a comment that is stored only as XHTML.
fn rich_text(document: &Document, dictionary: &Dict<'_>) -> Option<String> {
    let markup = match dictionary.get::<Stream<'_>>("RC") {
        Some(stream) => {
            let bytes = Allowance::new(document.limit()).decode(&stream).ok()?;
            std::str::from_utf8(&bytes).map_or_else(|_| decode_string(&bytes), str::to_owned)
        }
        None => decode_string(dictionary.get::<object::String<'_>>("RC")?.as_bytes()),
    };
    let body = markup.split_once("?>").map_or(&*markup, |(_, body)| body);
    let tree = sixml_xml::Document::from_bytes(body.into(), None, &Policy::closed()).ok()?;
    let pieces = tree.descendants(tree.root()).map(|node| match tree.kind(node) {
        NodeKind::Text | NodeKind::CData => tree.value(node),
        _ if tree.name(node).is_some_and(|name| matches!(name.local().as_str(), "p" | "br")) => "\n",
        _ => "",
    });
    Some(tidy(&pieces.collect::<String>())).filter(|text| !text.is_empty())
}

fn color(components: &[f32]) -> Option<String> {
    let rgb = match *components {
        [grey] => [grey; 3],
        [red, green, blue] => [red, green, blue],
        [cyan, magenta, yellow, black] => [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black)),
        _ => return None,
    };
    let [red, green, blue] = rgb.map(|part| (part * 255.0).round() as u8);
    Some(format!("#{red:02x}{green:02x}{blue:02x}"))
}

/// `D:20260301093000+01'00'` as `2026-03-01T09:30:00+01:00` (ISO 32000-2, 7.9.4).
fn iso_date(text: &str) -> Option<String> {
    let text = text.strip_prefix("D:").unwrap_or(text);
    let (digits, zone) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let field = |at: usize| digits.get(at..at + 2);
    let day = format!("{}-{}-{}", digits.get(..4)?, field(4)?, field(6)?);
    let Some(hour) = field(8) else { return Some(day) };
    let offset: String = zone.chars().filter(char::is_ascii_digit).chain(['0'; 4]).take(4).collect();
    let zone = match zone.chars().next() {
        Some('+' | '-') if offset != "0000" => format!("{}{}:{}", &zone[..1], &offset[..2], &offset[2..]),
        Some('+' | '-' | 'Z') => "Z".to_owned(),
        _ => String::new(),
    };
    Some(format!("{day}T{hour}:{}:{}{zone}", field(10).unwrap_or("00"), field(12).unwrap_or("00")))
}
