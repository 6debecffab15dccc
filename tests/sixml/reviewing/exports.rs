//! Export, and import of what was exported.

use lopdf::{EncryptionState, EncryptionVersion, Permissions, dictionary, text_string};

use super::files::{Pdf, numbers, quad};
use super::{first_round, listing};
use crate::folder::Folder;

const EVERYTHING: [&str; 11] = [
    "@id",
    "@kind",
    "@author",
    "@date",
    "@color",
    "@replace",
    "@resolved",
    "@excerpt",
    "text()",
    "Reply/@author",
    "Reply",
];

fn sorted(mut comments: Vec<String>) -> Vec<String> {
    comments.sort();
    comments
}

#[test]
fn an_export_to_web_annotation_imports_as_the_same_comments() {
    let folder = first_round();
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.ok(&["export", "round.xml", "--format", "web-annotation", "-o", "out/round.json"]);
    folder.ok(&["import", "out/round.json", "-o", "back.xml"]);
    assert_eq!(listing(&folder, "back.xml", &EVERYTHING), listing(&folder, "round.xml", &EVERYTHING));

    let json: serde_json::Value = serde_json::from_str(&folder.read("out/round.json")).unwrap();
    let (first, reply) = (&json["first"]["items"][0], &json["first"]["items"][1]);
    assert_eq!(first["target"]["source"], "../draft-a.pdf");
    assert!(first["target"]["selector"][0]["suffix"].as_str().unwrap().starts_with(", because trials"));
    assert!(reply["motivation"] == "replying" && reply["target"] == first["id"]);
}

#[test]
fn three_copies_export_as_one_pdf_that_imports_as_the_same_comments() {
    let folder = first_round();
    for _ in 0..2 {
        assert!(
            folder.run(&["export", "round.xml", "--format", "pdf", "-o", "out"]).err.contains("3 comments are not")
        );
    }
    assert_eq!(std::fs::read_dir(folder.path("out")).unwrap().count(), 1);
    folder.ok(&["import", "out/draft.pdf", "summary-d.docx", "-o", "back.xml"]);
    assert_eq!(sorted(listing(&folder, "back.xml", &EVERYTHING)), sorted(listing(&folder, "round.xml", &EVERYTHING)));
}

#[test]
fn importing_a_reviews_own_export_into_it_adds_nothing() {
    let folder = Folder::of_sample("review");
    let before = folder.read("review.xml");
    folder.ok(&["export", "review.xml", "--format", "pdf", "-o", "out"]);
    folder.ok(&["export", "review.xml", "--format", "web-annotation", "-o", "review.json"]);
    folder.ok(&["import", "out/draft.pdf", "review.json", "--into", "review.xml"]);
    assert_eq!(folder.read("review.xml"), before);
}

#[test]
fn an_export_writes_over_no_source_and_no_other_file() {
    let folder = first_round();
    folder.fails(&["export", "review.xml", "--format", "pdf", "-o", "."], &["draft.pdf", "source"]);
    folder.fails(&["export", "round.xml", "--format", "pdf", "-o", "."], &["draft.pdf exists"]);
    folder.fails(&["export", "round.xml", "--format", "pdf"], &["-o"]);
}

#[test]
fn a_copy_keeps_links_and_has_no_trace_of_a_deleted_comment() {
    let (folder, mut pdf) = (Folder::new(), Pdf::new());
    pdf.column(72, &["one two"]).mark("Highlight", "kept", &[quad(72, 0, 0..3)]);
    pdf.mark("Highlight", "confidential", &[quad(72, 0, 4..7)]);
    pdf.annotate("Link", "a link", dictionary! { "Rect" => numbers(&[0.0, 0.0, 9.0, 9.0]) });
    folder.write("a.pdf", pdf.bytes()).ok(&["import", "a.pdf", "-o", "review.xml"]);
    let text = folder.read("review.xml");
    folder.write("review.xml", format!("{}</Review>", &text[..text.rfind("<Comment").unwrap()]));
    folder.ok(&["export", "review.xml", "--format", "pdf", "-o", "out"]);
    let copy = String::from_utf8_lossy(&std::fs::read(folder.path("out/a.pdf")).unwrap()).into_owned();
    assert!(copy.contains("(kept)") && copy.contains("(a link)") && !copy.contains("confidential"));
}

#[test]
fn a_copy_of_an_encrypted_file_keeps_its_password() {
    let (folder, mut pdf) = (Folder::new(), Pdf::new());
    pdf.column(72, &["one two"]).mark("Highlight", "secret", &[quad(72, 0, 4..7)]);
    let mut file = pdf.document();
    file.trailer.set("ID", vec![text_string("0123456789abcdef"); 2]);
    let (owner_password, user_password, permissions) = ("owner", "open", Permissions::all());
    let version =
        EncryptionVersion::V2 { document: &file, owner_password, user_password, key_length: 128, permissions };
    file.encrypt(&EncryptionState::try_from(version).unwrap()).unwrap();
    file.save(folder.path("a.pdf")).unwrap();
    folder.ok(&["import", "a.pdf", "--password", "open", "-o", "review.xml"]);
    folder.ok(&["export", "review.xml", "--password", "open", "--format", "pdf", "-o", "out"]);
    folder.fails(&["import", "out/a.pdf"], &["--password"]);
    let back = folder.ok(&["import", "out/a.pdf", "--password", "open"]);
    assert!(back.contains(">secret<") && back.contains(">two</Quote>"), "{back}");
}

#[test]
fn comments_follow_their_passages_into_a_copy_of_the_next_draft() {
    let folder = Folder::of_sample("review");
    let run =
        folder.run(&["export", "review.xml", "--map-location", "draft.pdf=draft2.pdf", "--format", "pdf", "-o", "out"]);
    assert!(run.err.contains("has a lost mark"), "{run:?}");
    folder.ok(&["import", "out/draft2.pdf", "-o", "back.xml"]);
    let comments = listing(&folder, "back.xml", &["@excerpt", "."]).join("\n");
    assert!(comments.contains("The cost per parcel was slightly lower by bike|Five cents"), "{comments}");
    assert!(comments.contains("[The passage “Days with heavy rain were left out of the comparison” was not found.]"));
}
