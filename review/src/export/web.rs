//! Writing the W3C Web Annotation Data Model.

use std::collections::HashSet;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use sixml_dom::{AnchorState, Association, Descriptor, Document};
use sixml_marks::annotations::Remark;
use sixml_marks::{Address, Sources};
use sixml_xml::Location;

use super::Export;
use crate::reading::{self, Written};
use crate::sources::{current_place, link, location_of};
use crate::{Error, OWN_NAMESPACE};

pub(crate) const XPOINTER_SPECIFICATION: &str = "http://tools.ietf.org/rfc/rfc3023";
/// An annotation must have a target, and a comment need not.
pub(crate) const NO_TARGET: &str = "urn:sixml:review";

const IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// The review as one `AnnotationCollection` in JSON, whose links to sources start at `destination`.
pub fn web_annotation(review: &Document, sources: &Sources, destination: &Location) -> Result<Export, Error> {
    let (mut items, mut warnings, mut taken) = (Vec::new(), Vec::new(), HashSet::new());
    for (number, comment) in (1..).zip(reading::comments(review)?) {
        let name = comment.id().map(|id| utf8_percent_encode(id, IN_NAMES).to_string());
        let name = name.filter(|name| taken.insert(name.clone())).unwrap_or_else(|| format!("number:{number}"));
        let id = format!("urn:sixml:comment:{name}");
        let mut targets = Vec::new();
        for &mark in &comment.marks {
            let (anchor, target) = (mark.anchor(), target(mark, sources, destination));
            if anchor.state() == AnchorState::Lost || target.is_none() {
                let outcome = if target.is_some() { "as it was recorded" } else { "without it" };
                let reason = anchor.reason().unwrap_or("its source has no URL");
                warnings.push(format!("{} has a lost mark and is exported {outcome}: {reason}", comment.label()));
            }
            targets.extend(target);
        }
        items.push(annotation(&comment, &id, targets));
        for (number, reply) in (1..).zip(&comment.annotation.replies) {
            items.push(contribution(reply, &format!("{id}:reply:{number}"), "replying", json!(id)));
        }
    }
    let title = reading::root_of(review)?.attribute("title").ok().flatten();
    let mut collection = json!({
        "@context": ["http://www.w3.org/ns/anno.jsonld", { "sixml": format!("{OWN_NAMESPACE}/") }],
        "id": "urn:sixml:comments",
        "type": "AnnotationCollection",
        "label": title.as_deref().unwrap_or("Review"),
        "total": items.len(),
    });
    if !items.is_empty() {
        collection["first"] =
            json!({ "id": "urn:sixml:comments:1", "type": "AnnotationPage", "startIndex": 0, "items": items });
    }
    Ok(Export { files: vec![("annotations.json".into(), format!("{collection:#}\n").into_bytes())], warnings })
}

fn annotation(comment: &Written<'_>, id: &str, mut targets: Vec<Value>) -> Value {
    let own = &comment.annotation;
    let motivation = match own.kind {
        "strikeout" | "insert" => "editing",
        _ if own.remark.text.is_empty() => "highlighting",
        _ => "commenting",
    };
    let target = if targets.len() > 1 { json!(targets) } else { targets.pop().unwrap_or(json!(NO_TARGET)) };
    let mut annotation = contribution(&own.remark, id, motivation, target);
    let terms = [
        ("sixml:kind", Some(json!(own.kind))),
        ("sixml:color", own.color.as_deref().map(Value::from)),
        ("sixml:replace", own.replaces.then_some(json!(true))),
        ("sixml:side", own.precedes.then_some(json!("before"))),
        ("sixml:resolved", own.resolved.then_some(json!(true))),
    ];
    for (term, value) in terms {
        value.into_iter().for_each(|value| annotation[term] = value);
    }
    annotation
}

fn contribution(remark: &Remark, id: &str, motivation: &str, target: Value) -> Value {
    let mut annotation = json!({ "id": id, "type": "Annotation", "motivation": motivation, "target": target });
    if let Some(author) = &remark.author {
        annotation["creator"] = json!({ "type": "Person", "name": author });
    }
    if let Some(date) = &remark.date {
        annotation["created"] = json!(date);
    }
    if !remark.text.is_empty() {
        annotation["body"] = json!({ "type": "TextualBody", "format": "text/plain", "value": remark.text });
    }
    annotation
}

fn target(mark: Association<'_>, sources: &Sources, destination: &Location) -> Option<Value> {
    let recorded = mark.descriptor();
    let source = link(&location_of(sources, recorded)?, destination)?;
    let selectors = match recorded.part("pointer").map(Descriptor::text) {
        Some(pointer) => pointer
            .split_once('#')
            .map(|(_, pointer)| fragment(XPOINTER_SPECIFICATION, pointer.trim()))
            .into_iter()
            .collect(),
        None => match current_place(sources, recorded).ok().and_then(|place| place.descriptor(&source).ok()) {
            Some(present) => selectors(present.as_descriptor()),
            None => selectors(recorded),
        },
    };
    Some(if selectors.is_empty() { json!(source) } else { json!({ "source": source, "selector": selectors }) })
}

/// Those that other tools know, and last the exact address.
fn selectors(descriptor: Descriptor<'_>) -> Vec<Value> {
    let attributes = descriptor.part("Subdoc").into_iter().flat_map(Descriptor::attributes);
    let address = attributes.fold(Address::new(), |address, (name, value)| address.with(name, value));
    let number = |name| address.number(name).ok().flatten();
    let quote = descriptor.part("Quote").map(|quote| {
        let side = |name| quote.attribute(name).unwrap_or_default();
        json!({ "type": "TextQuoteSelector", "exact": quote.text(), "prefix": side("prefix"), "suffix": side("suffix") })
    });
    let position = number("startChar").zip(number("endChar")).filter(|_| number("slide").is_none());
    let position = position.map(|(start, end)| json!({ "type": "TextPositionSelector", "start": start, "end": end }));
    let element = match (address.get("selector"), position) {
        (Some(css), Some(position)) => Some(json!({ "type": "CssSelector", "value": css, "refinedBy": position })),
        (Some(css), None) => Some(json!({ "type": "CssSelector", "value": css })),
        (None, position) => position,
    };
    let page = number("page").map(|page| fragment("http://tools.ietf.org/rfc/rfc3778", &format!("page={page}")));
    let times = address.get("start").or(address.get("end")).map(|_| {
        let end = address.get("end").map(|end| format!(",{end}")).unwrap_or_default();
        fragment("http://www.w3.org/TR/media-frags/", &format!("t={}{end}", address.get("start").unwrap_or("0")))
    });
    let own = (!address.is_empty()).then(|| fragment(OWN_NAMESPACE, &address.to_string()));
    [quote, element, page, times, own].into_iter().flatten().collect()
}

fn fragment(specification: &str, value: &str) -> Value {
    json!({ "type": "FragmentSelector", "conformsTo": specification, "value": value })
}
