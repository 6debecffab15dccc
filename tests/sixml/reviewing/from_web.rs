//! Import from Web Annotation files.

use serde_json::{Value, json};

use super::files::Pdf;
use super::listing;
use crate::folder::Folder;

fn harbour() -> Folder {
    let folder = Folder::new();
    folder.write("notes.txt", "The ferry leaves at seven.\nThe ferry is back by noon.\n");
    folder.write("page.html", "<!DOCTYPE html><p>Times</p><p id='fares' class='x'>Fares rise in May.</p>");
    folder.write("chart.pdf", Pdf::new().column(72, &["Depths"]).next_page().column(72, &["Lights", "Buoys"]).bytes());
    folder
}

fn on(source: &str, selector: Value) -> Value {
    json!({ "type": "Annotation", "bodyValue": "x", "target": { "source": source, "selector": selector } })
}

#[test]
fn quote_position_css_and_fragment_selectors_find_their_passages() {
    let position = json!({ "type": "TextPositionSelector", "start": 6, "end": 10 });
    let quote = json!({ "type": "TextQuoteSelector", "exact": "ferry", "suffix": " is back" });
    let cases = [
        (on("notes.txt", quote.clone()), "ferry|2"),
        (on("notes.txt", json!([{ "type": "TextPositionSelector", "start": 900, "end": 905 }, quote])), "ferry|2"),
        (on("notes.txt", json!({ "type": "TextPositionSelector", "start": 20.0, "end": "25" })), "seven|1"),
        (on("notes.txt", json!({ "type": "FragmentSelector", "value": "char=10,16" })), "leaves|1"),
        (on("notes.txt", json!({ "type": "FragmentSelector", "value": "line=1,2" })), "The ferry is back by noon.|2"),
        (on("page.html", json!({ "type": "CssSelector", "value": "p.x" })), "Fares rise in May.|"),
        (on("page.html", json!({ "type": "CssSelector", "value": "p.x", "refinedBy": position })), "rise|"),
        (json!({ "body": { "value": "x" }, "target": "page.html#fares" }), "Fares rise in May.|"),
        (on("chart.pdf", json!({ "type": "FragmentSelector", "value": "page=2" })), "Lights Buoys|1"),
        (on("chart.pdf", json!({ "type": "FragmentSelector", "value": "page=2&viewrect=60,95,100,12" })), "Buoys|2"),
    ];
    let folder = harbour();
    for (number, (annotation, expected)) in cases.into_iter().enumerate() {
        let review = format!("{number}.xml");
        let run = folder.write("a.json", annotation.to_string()).run(&["import", "a.json", "-o", &review]);
        assert!(!run.err.contains("warning"), "{run:?}");
        assert_eq!(listing(&folder, &review, &["@excerpt", "sixml:EMark/sixml:Context/Placement/Line"]), [expected]);
    }
}

#[test]
fn a_collection_gives_authors_dates_tags_and_replies_in_any_unicode_encoding() {
    let text = json!({ "type": "AnnotationCollection", "first": { "items": [
        { "id": "urn:b", "motivation": "replying", "creator": "mailto:bo@example.org", "bodyValue": "Yes", "target": "urn:a" },
        { "id": "urn:a", "creator": { "name": "Zoe\u{308}" }, "created": "2026-03-01T09:30:00.250Z", "target": "page.html#fares",
          "body": [{ "value": "Sure?" }, { "value": "money", "purpose": "tagging" }] },
    ] } })
    .to_string();
    let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.clone().into_bytes(), format!("\u{FEFF}{text}").into_bytes(), utf16] {
        let folder = harbour();
        folder.write("a.json", bytes).ok(&["import", "a.json", "-o", "review.xml"]);
        assert_eq!(
            listing(&folder, "review.xml", &["@author", "@date", "text()", "Reply/@author", "Reply"]),
            ["Zoë|2026-03-01T09:30:00Z|Sure?\n\nTags: money|mailto:bo@example.org|Yes"]
        );
    }
}

#[test]
fn an_anchor_that_fails_is_reported_and_its_comment_kept() {
    let folder = harbour();
    let all = json!([
        on("notes.txt", json!({ "type": "TextQuoteSelector", "exact": "a submarine" })),
        on("notes.txt", json!({ "type": "TextQuoteSelector", "exact": "ferry" })),
        on("absent.txt", json!({ "type": "TextQuoteSelector", "exact": "anything" })),
        on("page.html", json!({ "type": "SvgSelector", "value": "<svg/>" })),
    ]);
    let run = folder.write("a.json", all.to_string()).run(&["import", "a.json", "-o", "review.xml"]);
    assert!((1..=4).all(|number| run.err.contains(&format!("warning: a.json: annotation {number}:"))), "{run:?}");
    let states = listing(&folder, "review.xml", &["sixml:EMark/sixml:Context/Anchor/State"]);
    assert_eq!(states, ["lost", "lost", "lost", "ok"]);
}

#[test]
fn other_json_is_refused_with_the_cause() {
    let folder = Folder::new();
    folder.write("a.json", "{\n\"target\": }").fails(&["import", "a.json"], &["a.json", "line 2"]);
    folder.write("a.json", r#"{"name": "x"}"#).fails(&["import", "a.json"], &["not a Web Annotation"]);
    folder.write("a.json", b"[\"caf\xE9\"]").fails(&["import", "a.json"], &["save it as UTF-8"]);
    folder.write("a.json", "[".repeat(100_000)).fails(&["import", "a.json"], &["not valid JSON"]);
}
