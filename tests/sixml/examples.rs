//! The programs in `examples/` do what they say.

#![allow(dead_code)]

#[path = "../../examples/build.rs"]
mod build;
#[path = "../../examples/custom_factory.rs"]
mod custom_factory;
#[path = "../../examples/edit.rs"]
mod edit;
#[path = "../../examples/write_comment.rs"]
pub mod write_comment;

#[test]
fn a_mash_up_built_from_nothing_reads_from_its_source_after_saving() {
    let saved = build::build().unwrap().to_string();
    let read = sixml::Engine::new()
        .parse(&saved)
        .unwrap()
        .query("concat(quotation, ', page ', quotation/@page)")
        .unwrap()
        .string();
    assert_eq!(read.unwrap(), "Bikes carried 83 per cent of all parcels, page 3");
}

#[test]
fn an_edited_review_saved_elsewhere_keeps_its_sources() {
    let folder = crate::folder::Folder::new();
    edit::edit(&folder.path("edited.xml")).unwrap();
    let review = sixml::open(folder.path("edited.xml")).unwrap();
    let summary = "concat(count(//Comment), ' ', //Comment[@resolved]/@id, ' ', //Comment[@id='c7']/evidence)";
    assert_eq!(review.query(summary).unwrap().string().unwrap(), "7 c1 83 per cent");
}

#[test]
fn a_new_protocol_takes_under_sixty_lines() {
    assert_eq!(custom_factory::read_note().unwrap(), "A round is one rider's tour. See row 2.");
    assert!(include_str!("../../examples/custom_factory.rs").lines().count() < 60);
}
