//! A document's comments: their threads, and the passages that they are about.

use std::collections::HashMap;
use std::ops::Range;

use sixml_dom::MarkError;

use super::story::Story;
use super::styles::Styles;
use crate::Address;
use crate::agents::office::{Element, Part};
use crate::agents::prose::CountedText;
use crate::annotations::{Annotation, Annotations, Remark};

/// `extensions` is the part in which Word 2013 and later keep replies and the resolved state.
pub(super) fn read(
    comments: &Part,
    extensions: Option<&Part>,
    styles: &Styles,
    text: &CountedText,
    ranges: &HashMap<String, Range<usize>>,
) -> Result<Annotations, MarkError> {
    let comments: Vec<Element> = comments.root().children().filter(|child| child.name() == "comment").collect();
    let owners: HashMap<String, usize> = (comments.iter().enumerate())
        .flat_map(|(index, comment)| {
            comment
                .descendants()
                .filter_map(move |paragraph| Some((paragraph.attribute("paraId")?.to_uppercase(), index)))
        })
        .collect();
    let owner = |extension: Element, name| owners.get(&extension.attribute(name)?.to_uppercase()).copied();
    let (mut parents, mut resolved) = (vec![None; comments.len()], vec![false; comments.len()]);
    for extension in extensions.iter().flat_map(|part| part.root().children()) {
        if let Some(index) = owner(extension, "paraId") {
            parents[index] = owner(extension, "paraIdParent");
            resolved[index] = matches!(extension.attribute("done"), Some("1" | "true" | "on"));
        }
    }
    // Word's threads are one level deep. The bound ends a circle of replies, whose members then stand alone.
    let root = |index: usize| {
        let mut ancestors = std::iter::successors(Some(index), |at| parents[*at]).take(64);
        ancestors.find(|at| parents[*at].is_none()).unwrap_or(index)
    };

    let mut threads: Vec<Option<(usize, Annotation)>> = vec![None; comments.len()];
    for (index, comment) in comments.iter().enumerate().filter(|(index, _)| root(*index) == *index) {
        let range = comment.attribute("id").and_then(|id| ranges.get(id));
        let passage = range.and_then(|range| visible(text.as_str(), range.clone()));
        let annotation = Annotation {
            kind: "comment",
            remark: remark(*comment, styles)?,
            resolved: resolved[index],
            addresses: vec![passage.clone().map_or_else(Address::new, |range| text.address(Address::new(), range, 0))],
            ..Annotation::default()
        };
        threads[index] = Some((passage.map_or(0, |range| range.start), annotation));
    }
    for (index, comment) in comments.iter().enumerate().filter(|(index, _)| root(*index) != *index) {
        if let Some((_, thread)) = &mut threads[root(index)] {
            thread.replies.push(remark(*comment, styles)?);
        }
    }
    let mut threads: Vec<_> = threads.into_iter().flatten().collect();
    threads.sort_by_key(|(start, _)| *start);
    Ok(Annotations { found: threads.into_iter().map(|(_, thread)| thread).collect(), warnings: Vec::new() })
}

fn remark(comment: Element<'_>, styles: &Styles) -> Result<Remark, MarkError> {
    let mut story = Story::new(styles);
    story.read_body(comment)?;
    let attribute = |name| comment.attribute(name).map(str::trim).filter(|value| !value.is_empty()).map(str::to_owned);
    Ok(Remark { author: attribute("author"), date: attribute("date"), text: story.text().trim().to_owned() })
}

/// `range` without the spaces at its ends. A comment on a point or on deleted text takes the word beside it.
fn visible(text: &str, range: Range<usize>) -> Option<Range<usize>> {
    let marked = &text[range.clone()];
    if !marked.trim().is_empty() {
        return Some(range.end - marked.trim_start().len()..range.start + marked.trim_end().len());
    }
    let (before, after) = text.split_at(range.start);
    let begins_word = before.ends_with(char::is_whitespace) && after.starts_with(|c: char| !c.is_whitespace());
    let at = match before.trim_end().len() {
        _ if begins_word => range.start,
        0 => text.len() - after.trim_start().len(),
        end => end,
    };
    // Scripts without spaces have no word to stop at.
    let reach = |rest: &mut dyn Iterator<Item = char>| {
        rest.take_while(|c| !c.is_whitespace()).take(24).map(char::len_utf8).sum::<usize>()
    };
    Some(at - reach(&mut text[..at].chars().rev())..at + reach(&mut text[at..].chars())).filter(|word| !word.is_empty())
}
