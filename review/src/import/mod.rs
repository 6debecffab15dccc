//! Adding the comments of a marked-up file to a review.

mod identity;
mod selectors;
mod web;

use std::collections::{HashMap, HashSet};

use sixml_dom::{Document, NodeId, OwnedDescriptor};
use sixml_marks::Sources;
use sixml_marks::annotations::{Annotation, Inspector, Remark};
use sixml_xml::chars::is_char;
use sixml_xml::{Location, NodeKind};
use unicode_normalization::UnicodeNormalization;

use self::identity::Ids;
use crate::adding::{append_line, write_comment, write_reply};
use crate::reading::{self, root_of};
use crate::sources::current_place;
use crate::{Error, NewComment, date};

/// The processing instruction that lists what was imported, so that what the user deletes stays deleted.
const LEDGER: &str = "sixml-imported";
const IDS_PER_LINE: usize = 8;

/// What an [`import`] did.
#[derive(Clone, Debug, Default)]
pub struct Imported {
    found: usize,
    added: usize,
    updated: usize,
    warnings: Vec<String>,
}

impl Imported {
    /// How many comments the file holds, replies aside.
    pub fn found(&self) -> usize {
        self.found
    }

    /// How many of them were new to the review.
    pub fn added(&self) -> usize {
        self.added
    }

    /// How many of the others gained a reply or became resolved.
    pub fn updated(&self) -> usize {
        self.updated
    }

    /// What could not be imported as it stands in the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Adds to `review` the comments of a PDF, Word or Web Annotation file that it has not had before.
///
/// A comment that the review has, or once had, is left as the user made it, except that it gains new
/// replies. The same comment has the same id in every review.
pub fn import(review: &mut Document, sources: &Sources, file: &Location) -> Result<Imported, Error> {
    let base = root_of(review)?.base().map_or_else(|| Location::parse("."), Ok)?;
    let mut outcome = Imported::default();
    let comments = match web::read_json(sources, file)? {
        Some(json) => web::comments(&json, file, sources, &base, &mut outcome.warnings)?,
        None => marked_up(file, sources, &base, &mut outcome.warnings)?,
    };
    outcome.found = comments.len();
    let mut known = Known::read(review, sources)?;
    let (mut ids, mut ledger) = (Ids::default(), Vec::new());
    for mut comment in comments {
        clean(&mut comment.annotation);
        let id = ids.comment(&comment.annotation, comment.descriptors.iter().map(OwnedDescriptor::as_descriptor));
        let replies = std::mem::take(&mut comment.annotation.replies);
        let resolution = comment.annotation.resolved.then(|| id.replacen('c', "x", 1));
        let is_new = known.ids.insert(id.clone());
        let element = match known.elements.get(&id) {
            Some(element) => *element,
            None if is_new => write_comment(review, comment, &id, &id.replacen('c', "m", 1))?,
            None => continue,
        };
        let mut is_updated = false;
        ledger.extend(is_new.then(|| id.clone()));
        for reply in &replies {
            let reply_id = ids.reply(&id, reply);
            if known.ids.insert(reply_id.clone()) {
                write_reply(review, element, reply, &reply_id)?;
                ledger.push(reply_id);
                is_updated = true;
            }
        }
        let is_undecided = is_new || review.node(element).attribute_node("", "resolved").is_none();
        if let Some(resolution) = resolution.filter(|resolution| is_undecided && known.ids.insert(resolution.clone())) {
            review.set_attribute(element, "resolved", "true")?;
            ledger.push(resolution);
            is_updated = true;
        }
        outcome.added += usize::from(is_new);
        outcome.updated += usize::from(is_updated && !is_new);
    }
    if !ledger.is_empty() {
        let lines: Vec<String> = ledger.chunks(IDS_PER_LINE).map(|ids| ids.join(" ")).collect();
        let instruction = review.create_processing_instruction(LEDGER, &lines.join("\n    "))?;
        append_line(review, instruction)?;
    }
    Ok(outcome)
}

/// The comments of a PDF or Word file, whose marks point into that file.
fn marked_up(
    file: &Location,
    sources: &Sources,
    base: &Location,
    warnings: &mut Vec<String>,
) -> Result<Vec<NewComment>, Error> {
    let annotations = Inspector::new(sources, file).annotations()?;
    warnings.extend(annotations.warnings.iter().map(|warning| format!("{file}: {warning}")));
    let (reader, location) = (sources.reader(file, None)?, file.relative_to(base));
    let describe = |address| match reader.at(address) {
        Ok(place) => place.descriptor(&location),
        // The comment is worth keeping, though its page cannot be read.
        Err(_) => OwnedDescriptor::sparce(&location, &address.iter().collect::<Vec<_>>()),
    };
    let descriptors: Vec<Vec<OwnedDescriptor>> = (annotations.found.iter())
        .map(|annotation| annotation.addresses.iter().map(describe).collect())
        .collect::<Result<_, _>>()?;
    let pairs = annotations.found.into_iter().zip(descriptors);
    Ok(pairs.map(|(annotation, descriptors)| NewComment { annotation, descriptors }).collect())
}

/// Leaves out what XML or the vocabulary cannot hold, and composes accents so that one name has one spelling.
fn clean(annotation: &mut Annotation) {
    let writable = |text: &str| {
        let text: String = text.replace("\r\n", "\n").replace('\r', "\n").nfc().filter(|c| is_char(*c)).collect();
        text.trim().to_owned()
    };
    for Remark { author, date, text } in std::iter::once(&mut annotation.remark).chain(&mut annotation.replies) {
        *author = author.as_deref().map(writable).filter(|author| !author.is_empty());
        *date = date.as_deref().and_then(date::checked);
        *text = writable(text);
    }
}

/// What a review has or once had.
#[derive(Default)]
struct Known {
    ids: HashSet<String>,
    /// Each comment by its id, and by the id that it would be given if it were exported and imported.
    elements: HashMap<String, NodeId>,
}

impl Known {
    fn read(review: &Document, sources: &Sources) -> Result<Known, Error> {
        let (mut known, mut ids) = (Known::default(), Ids::default());
        for comment in reading::comments(review)? {
            let present = comment.marks.iter().map(|mark| {
                let place = current_place(sources, mark.descriptor()).ok()?;
                place.descriptor(mark.descriptor().part("Doc")?.attribute("location")?).ok()
            });
            let present: Vec<Option<OwnedDescriptor>> = present.collect();
            let marks = (present.iter().zip(&comment.marks))
                .map(|(present, mark)| present.as_ref().map_or(mark.descriptor(), OwnedDescriptor::as_descriptor));
            let id = ids.comment(&comment.annotation, marks);
            known.ids.extend(comment.annotation.replies.iter().map(|reply| ids.reply(&id, reply)));
            known.elements.entry(id).or_insert(comment.element.id());
            known.elements.extend(comment.id().map(|id| (id.to_owned(), comment.element.id())));
        }
        known.ids.extend(known.elements.keys().cloned());
        reading::walk(review.root(), |node| {
            if node.kind() == NodeKind::ProcessingInstruction && node.name().is_some_and(|name| name.local() == LEDGER)
            {
                known.ids.extend(node.stored_value().split_whitespace().map(str::to_owned));
            }
            known.ids.extend(node.attribute_node("", "id").map(|id| id.stored_value().to_owned()));
            true
        })?;
        Ok(known)
    }
}
