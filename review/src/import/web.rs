//! Reading the W3C Web Annotation Data Model, and the form of it that Hypothesis exports.

use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde_json::Value;
use sixml_marks::Sources;
use sixml_marks::annotations::{Annotation, KINDS, Remark, policy};
use sixml_xml::Location;

use super::selectors::Anchoring;
use crate::{Error, NewComment, date};

/// Longer chains of replies are taken to be circles.
const DEEPEST_REPLY: usize = 1000;

/// The JSON in `file`, or nothing if it is another kind of file.
pub(super) fn read_json(sources: &Sources, file: &Location) -> Result<Option<Value>, Error> {
    let bytes = policy(sources).read(file)?;
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark..];
    let head = encoding.decode_without_bom_handling(&body[..body.len().min(1024)]).0;
    let name = file.file_name().to_lowercase();
    let has_ending = [".json", ".jsonld", ".jsonl"].iter().any(|ending| name.ends_with(ending));
    let is_other = ["%PDF-", "PK", "{\\rtf"].iter().any(|signature| head.starts_with(signature));
    if is_other || !(has_ending || head.trim_start().starts_with(['{', '['])) {
        return Ok(None);
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(body).ok_or_else(|| {
        Error::new(format_args!("{file} is not valid {}; save it as UTF-8, as JSON requires", encoding.name()))
    })?;
    // Some tools write one annotation a line.
    let values: Result<Vec<Value>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    match values.map_err(|cause| Error::new(format_args!("{file} is not valid JSON: {cause}")))? {
        values if values.is_empty() => Err(Error::new(format_args!("{file} is empty"))),
        values => Ok(Some(Value::Array(values))),
    }
}

/// One value or each of several, as JSON-LD allows for any property.
pub(super) fn each(value: &Value) -> &[Value] {
    match value {
        Value::Null => &[],
        Value::Array(items) => items,
        one => std::slice::from_ref(one),
    }
}

/// A resource's IRI, whether it stands alone or in an object.
pub(super) fn iri(value: &Value) -> Option<&str> {
    value.as_str().or(value["id"].as_str()).or(value["@id"].as_str())
}

pub(super) fn has_type(value: &Value, name: &str) -> bool {
    has_term(&value["type"], name) || has_term(&value["@type"], name)
}

fn has_term(terms: &Value, name: &str) -> bool {
    each(terms).iter().filter_map(Value::as_str).any(|own| own.rsplit([':', '#']).next() == Some(name))
}

/// Collects the annotations in lists, pages and collections.
fn gather<'j>(value: &'j Value, found: &mut Vec<&'j Value>, warnings: &mut Vec<String>) -> Result<(), String> {
    let holders = ["items", "first", "next", "annotations", "rows", "@graph"].map(|name| &value[name]);
    match value {
        Value::Array(items) => return items.iter().try_for_each(|item| gather(item, found, warnings)),
        Value::String(page) => warnings.push(format!("the annotations at {page} are not in the file; import them too")),
        _ if !value["target"].is_null() || has_type(value, "Annotation") => found.push(value),
        _ if holders.iter().any(|holder| !holder.is_null()) => {
            holders
                .into_iter()
                .filter(|holder| !holder.is_null())
                .try_for_each(|holder| gather(holder, found, warnings))?;
        }
        _ if has_type(value, "AnnotationCollection") || has_type(value, "AnnotationPage") => {}
        _ => {
            let start: String = value.to_string().chars().take(60).collect();
            return Err(format!("`{start}` is not a Web Annotation: it has neither a `target` nor `items`"));
        }
    }
    Ok(())
}

pub(super) fn comments(
    json: &Value,
    file: &Location,
    sources: &Sources,
    base: &Location,
    warnings: &mut Vec<String>,
) -> Result<Vec<NewComment>, Error> {
    let (mut items, mut notes) = (Vec::new(), Vec::new());
    gather(json, &mut items, &mut notes).map_err(|cause| Error::new(format_args!("{file}: {cause}")))?;
    let indices: HashMap<&str, usize> =
        (0..).zip(&items).filter_map(|(index, item)| Some((iri(item)?, index))).collect();
    let parent = |index: &usize| {
        let item = items[*index];
        let targets = each(&item["target"])
            .iter()
            .map(|target| if target["source"].is_null() { target } else { &target["source"] });
        each(&item["references"]).iter().chain(targets).find_map(|target| indices.get(iri(target)?)).copied()
    };
    let root = |index: usize| {
        std::iter::successors(Some(index), parent).take(DEEPEST_REPLY).find(|at| parent(at).is_none()).unwrap_or(index)
    };
    let roots: Vec<usize> = (0..items.len()).map(root).collect();
    let mut anchoring = Anchoring::new(sources, file, base);
    let mut comments: Vec<Option<NewComment>> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let mut warn = |warning: String| notes.push(format!("annotation {}: {warning}", index + 1));
        comments.push(if roots[index] == index {
            let descriptors = anchoring.descriptors(&item["target"], &mut warn)?;
            Some(NewComment { annotation: annotation(item, &mut warn), descriptors })
        } else {
            None
        });
    }
    for (index, item) in items.iter().enumerate().filter(|(index, _)| roots[*index] != *index) {
        let reply = remark(item, &mut |warning| notes.push(format!("annotation {}: {warning}", index + 1)));
        if let Some(comment) = &mut comments[roots[index]] {
            comment.annotation.replies.push(reply);
        }
    }
    warnings.extend(notes.into_iter().map(|note| format!("{file}: {note}")));
    Ok(comments.into_iter().flatten().collect())
}

fn annotation(item: &Value, warn: &mut impl FnMut(String)) -> Annotation {
    let remark = remark(item, warn);
    let own_kind = KINDS.into_iter().find(|kind| item["sixml:kind"] == *kind);
    let is_edit = own_kind.is_none() && has_term(&item["motivation"], "editing") && !remark.text.is_empty();
    let is_highlight = has_term(&item["motivation"], "highlighting") || remark.text.is_empty();
    Annotation {
        kind: own_kind.unwrap_or(if is_highlight { "highlight" } else { "comment" }),
        color: item["sixml:color"].as_str().filter(|color| crate::reading::is_color(color)).map(str::to_owned),
        replaces: item["sixml:replace"] == true,
        precedes: item["sixml:side"] == "before",
        resolved: item["sixml:resolved"] == true,
        remark: if is_edit { Remark { text: format!("Suggested edit: {}", remark.text), ..remark } } else { remark },
        ..Annotation::default()
    }
}

fn remark(item: &Value, warn: &mut impl FnMut(String)) -> Remark {
    let bodies: Vec<&Value> = each(&item["body"]).iter().flat_map(parts).collect();
    let words = |body: &Value| match [&body["value"], &body["chars"]].into_iter().find(|value| !value.is_null()) {
        Some(value) => Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned)),
        None => iri(body).or(iri(&body["source"])).map(str::to_owned),
    };
    let (tags, texts): (Vec<&Value>, Vec<&Value>) =
        bodies.iter().partition(|body| has_term(&body["purpose"], "tagging"));
    let tags: Vec<String> = tags.into_iter().chain(each(&item["tags"])).filter_map(words).collect();
    let plain = [&item["bodyValue"], &item["text"]].into_iter().flat_map(each);
    let mut paragraphs: Vec<String> =
        plain.chain(texts).filter_map(words).filter(|text| !text.trim().is_empty()).collect();
    paragraphs.extend((!tags.is_empty()).then(|| format!("Tags: {}", tags.join(", "))));

    let owners = || std::iter::once(item).chain(bodies.iter().copied());
    let name = |agent: &Value| {
        let named = ["name", "nickname", "email"].into_iter().find_map(|key| each(&agent[key]).first()?.as_str());
        named.or(iri(agent)).map(str::to_owned)
    };
    let creators = owners().map(|owner| each(&owner["creator"]).iter().filter_map(name).collect::<Vec<_>>().join(", "));
    let account = item["user_info"]["display_name"].as_str().or_else(|| {
        item["user"]
            .as_str()
            .map(|user| user.strip_prefix("acct:").and_then(|rest| rest.split('@').next()).unwrap_or(user))
    });
    let written = owners().flat_map(|owner| [&owner["created"], &owner["modified"]]).find(|date| !date.is_null());
    let date = written.and_then(Value::as_str).and_then(date::checked);
    if let Some(written) = written.filter(|_| date.is_none()) {
        warn(format!("its date {written} is left out, as it is not of the form 2026-03-01T09:30:00Z"));
    }
    Remark {
        author: creators.chain(account.map(str::to_owned)).find(|name| !name.is_empty()),
        date,
        text: paragraphs.join("\n\n"),
    }
}

/// The members of a list, the first of a choice, or else the resource itself.
pub(super) fn parts(resource: &Value) -> &[Value] {
    match each(&resource["items"]) {
        [] => std::slice::from_ref(resource),
        items if has_type(resource, "Choice") => &items[..1],
        items => items,
    }
}
