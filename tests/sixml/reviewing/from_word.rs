//! Import from Word.

use super::files::docx;
use super::imported;
use crate::folder::Folder;

/// A body in which `{1` and `1}` are the ends of comment 1, `^1` is a comment on a point, and `"…"` is a run.
fn body(outline: &str) -> String {
    let runs = outline.split('"').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.to_owned(),
        _ => format!("<r><t xml:space='preserve'>{piece}</t></r>"),
    });
    (1..10).fold(runs.collect(), |body: String, id| {
        body.replace(&format!("{{{id}"), &format!("<commentRangeStart w:id='{id}'/>"))
            .replace(&format!("{id}}}"), &format!("<commentRangeEnd w:id='{id}'/>^{id}"))
            .replace(&format!("^{id}"), &format!("<r><commentReference w:id='{id}'/></r>"))
    })
}

fn comments(texts: &[&str]) -> String {
    let comment = |(id, text)| {
        format!(
            "<comment w:id='{id}' w:author='Author {id}' w:date='2026-03-0{id}T09:30:00Z'>\
             <p w14:paraId='0A{id}'><r><t>{text}</t></r></p></comment>"
        )
    };
    (1..).zip(texts).map(comment).collect()
}

#[test]
fn ranges_may_cross_paragraphs_nest_and_lie_in_tables() {
    let body = body(
        r#"<p>"Née à "{3"Brest, "{2"she"2}" sails."</p><p>"Often"3}" alone."</p><tbl><tr><tc><p>"a"</p></tc><tc><p>{1"42"1}</p></tc></tr></tbl>"#,
    );
    let fields = [".", "@excerpt", "@author", "@date", "sixml:EMark/sixml:Context/Placement/Column"];
    assert_eq!(
        imported("a.docx", docx(&body, &comments(&["cell", "inner", "outer"]), ""), &fields),
        [
            "outer|Brest, she sails.\nOften|Author 3|2026-03-03T09:30:00Z|",
            "inner|she|Author 2|2026-03-02T09:30:00Z|",
            "cell|42|Author 1|2026-03-01T09:30:00Z|2",
        ]
    );
}

#[test]
fn replies_and_the_resolved_state_are_read() {
    let extensions = "<w15:commentEx w15:paraId='0A1' w15:done='1'/>\
        <w15:commentEx w15:paraId='0A2' w15:paraIdParent='0A1' w15:done='0'/><w15:commentEx w15:paraId='0A3' w15:done='0'/>";
    let file = docx(&body(r#"<p>{1{2"One"1}2}" "{3"two"3}</p>"#), &comments(&["Why?", "Because.", "Open"]), extensions);
    assert_eq!(
        imported("a.docx", file, &["text()", "@resolved", "Reply/@author", "Reply"]),
        ["Why?|true|Author 2|Because.", "Open|||"]
    );
}

#[test]
fn a_comment_on_a_point_on_deleted_text_or_on_nothing_is_kept() {
    let body = body(r#"<p>"Fair winds"^1" and "<del>{2<r><delText>very </delText></r>2}</del>"calm seas"</p>"#);
    let file = docx(&body, &comments(&["point", "deleted", "stray"]), "");
    assert_eq!(
        imported("a.docx", file, &[".", "self::*[sixml:EMark/sixml:Descriptor/Quote]/@excerpt"]),
        ["stray|", "point|winds", "deleted|calm"]
    );
}

#[test]
fn copies_with_different_tracked_changes_are_one_document() {
    let folder = Folder::new();
    let one = body(r#"<p>"Fair "<ins>"light "</ins>"winds and "{1"calm"1}" seas"</p>"#);
    let other = body(r#"<p>{1"Fair"1}" winds "<del><r><delText>and </delText></r></del>"calm seas"</p>"#);
    folder
        .write("a.docx", docx(&one, &comments(&["later"]), ""))
        .write("b.docx", docx(&other, &comments(&["earlier"]), ""));
    assert!(folder.run(&["import", "a.docx", "b.docx", "-o", "review.xml"]).err.contains("tracked changes (1)"));
    let report = folder.ok(&["report", "review.xml"]);
    assert!(report.contains("on 1 document") && report.find("earlier") < report.find("later"), "{report}");
}
