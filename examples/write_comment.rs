//! Prints each comment's page, excerpt and text through the DOM: Figure 10 of Murthy and Maier.
//!
//! `cargo run --example write_comment -- samples/review/review.xml`

use std::error::Error;
use std::fmt::Write;

use sixml::Node;

/// Only the page needs the Sixml interface. The excerpt is an attribute like any other.
pub fn write_comment(comment: Node, out: &mut String) -> Result<(), Box<dyn Error>> {
    let context = comment.associations().next().ok_or("the comment has no mark")?.context();
    writeln!(out, "Page: {}", context.get("Page")?.unwrap_or("unknown"))?;
    writeln!(out, "Excerpt: {}", comment.attribute("excerpt")?.unwrap_or_default())?;
    writeln!(out, "Comment: {}", comment.text()?)?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let review = sixml::open(std::env::args().nth(1).unwrap_or("samples/review/review.xml".into()))?;
    let mut out = String::new();
    for comment in review.root().elements_by_name("", "Comment")? {
        write_comment(comment, &mut out)?;
    }
    print!("{out}");
    Ok(())
}
