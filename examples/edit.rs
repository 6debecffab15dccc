//! Edits a review and saves it elsewhere: resolves one comment, drops another, and adds a second mark to a third.
//!
//! `cargo run --example edit -- edited.xml`

use std::error::Error;
use std::path::Path;

use sixml::{AssociationKind, Document, Location, NewAssociation, NodeId, Query};

fn comment(review: &Document, id: &str) -> Result<NodeId, Box<dyn Error>> {
    let found = review.query(Query::new("//Comment[@id = $id]").variable("id", id))?;
    Ok(found.nodes().first().ok_or("no such comment")?.id())
}

pub(crate) fn edit(saved_as: &Path) -> Result<(), Box<dyn Error>> {
    let mut review = sixml::open("samples/review/review.xml")?;
    let top = review.root_element().ok_or("the review is empty")?.id();
    let [settled, withdrawn, supported] = [comment(&review, "c1")?, comment(&review, "c6")?, comment(&review, "c7")?];

    review.set_attribute(settled, "resolved", "true")?;
    review.remove_child(top, withdrawn)?;
    let evidence = review.find_passage("draft.pdf", "83 per cent")?;
    review.add_association(supported, NewAssociation::new(AssociationKind::EMark, evidence).named("evidence"))?;

    // The sources stay where they are, so the marks must learn the way to them from the new folder.
    review.relocate(Location::from_path(saved_as)?)?;
    Ok(review.save(saved_as)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    edit(Path::new(&std::env::args().nth(1).ok_or("name the file to save")?))
}
