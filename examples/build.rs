//! Builds a mash-up from nothing: a quotation whose text and page come from a PDF.
//!
//! `cargo run --example build`

use std::error::Error;

use sixml::{AssociationKind, Document, Engine, NewAssociation, Scope};

pub(crate) fn build() -> Result<Document, Box<dyn Error>> {
    let mut document = Engine::new().create();
    let root = document.root().id();
    let quotation = document.create_element("quotation")?;
    document.append_child(root, quotation)?;

    let passage = document.find_passage("samples/review/draft.pdf", "Bikes carried 83 per cent of all parcels")?;
    let text = document.create_text("")?;
    document.append_child(quotation, text)?;
    document
        .add_association(text, NewAssociation::new(AssociationKind::TMark, passage).mark_id("share").value_source())?;

    let page = document.set_attribute(quotation, "page", "")?;
    let same_mark = NewAssociation::referring_to(AssociationKind::AMark, "share");
    document.add_association(page, same_mark.value_expression("Placement/Page"))?;
    Ok(document)
}

fn main() -> Result<(), Box<dyn Error>> {
    let document = build()?;
    println!("As it is saved:\n{document}\nAs it reads:\n{}", document.expand(Scope::Si)?);
    Ok(())
}
