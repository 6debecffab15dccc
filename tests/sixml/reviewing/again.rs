//! Importing into a review that exists.

use lopdf::dictionary;

use super::files::{Pdf, quad};
use super::{RETURNED, first_round, listing};
use crate::folder::Folder;

#[test]
fn the_same_files_again_change_nothing_and_ids_do_not_depend_on_their_order() {
    let folder = first_round();
    let before = folder.read("round.xml");
    folder.ok(&[&["import", "--into", "round.xml"], &RETURNED[..]].concat());
    assert_eq!(folder.read("round.xml"), before);
    folder.ok(&["import", "summary-d.docx", "draft-b.pdf", "-o", "other.xml"]);
    let (all, some) = (listing(&folder, "round.xml", &["@id", "."]), listing(&folder, "other.xml", &["@id", "."]));
    assert!(all.len() == 16 && some.len() == 7 && some.iter().all(|comment| all.contains(comment)));
    let schema = std::path::absolute("schema/xsd/review.xsd").unwrap();
    folder.ok(&["validate", "round.xml", "--schema", schema.to_str().unwrap()]);
}

#[test]
fn what_is_new_is_added_and_the_users_edits_and_deletions_stay() {
    for flag in ["--into", "-o"] {
        let (folder, mut pdf) = (Folder::new(), Pdf::new());
        let edited = pdf.column(72, &["one two three"]).mark("Highlight", "first", &[quad(72, 0, 0..3)]);
        pdf.mark("Highlight", "second", &[quad(72, 0, 4..7)]);
        folder.write("a.pdf", pdf.bytes()).ok(&["import", "a.pdf", flag, "review.xml"]);
        let mut text = folder.read("review.xml").replace(">first<", " resolved='true'>first, done<");
        text.replace_range(text.rfind("<Comment").unwrap()..text.rfind("</Comment>").unwrap() + 10, "<!-- gone -->");
        folder.write("review.xml", text);

        pdf.mark("Highlight", "third", &[quad(72, 0, 8..13)]);
        pdf.annotate("Text", "a late reply", dictionary! { "IRT" => edited });
        folder.write("a.pdf", pdf.bytes()).ok(&["import", "a.pdf", flag, "review.xml"]);
        assert_eq!(
            listing(&folder, "review.xml", &["text()", "@resolved", "Reply"]),
            ["first, done|true|a late reply", "third||"]
        );
        assert!(folder.read("review.xml").contains("<!-- gone -->"));
    }
}

#[test]
fn comments_that_were_carried_to_the_next_draft_are_not_imported_again() {
    let folder = first_round();
    let mappings = ["a", "b", "c"].map(|copy| format!("--map-location=draft-{copy}.pdf=draft2.pdf"));
    folder.run(
        &[&["reanchor", "round.xml", "--in-place", "--accept-changed"], &mappings.each_ref().map(String::as_str)[..]]
            .concat(),
    );
    let carried = folder.read("round.xml");
    assert!(carried.contains("Few earlier studies"), "{carried}");
    folder.ok(&[&["import", "--into", "round.xml"], &RETURNED[..]].concat());
    assert_eq!(folder.read("round.xml"), carried);
}

#[test]
fn a_file_that_is_no_review_is_not_written_over() {
    let folder = first_round();
    folder.write("broken.xml", "<Review><Comment>hours of work");
    folder.fails(&["import", "draft-a.pdf", "-o", "broken.xml"], &["broken.xml", "name a new file"]);
    folder.fails(&["import", "draft-a.pdf", "-o", "report.xsl"], &["not a review"]);
    assert_eq!(folder.read("broken.xml"), "<Review><Comment>hours of work");
}
