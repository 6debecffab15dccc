//! `import`, `report` and `export`.

mod again;
mod exports;
mod files;
mod from_pdf;
mod from_web;
mod from_word;
mod reports;

use crate::folder::Folder;

const RETURNED: [&str; 4] = ["draft-a.pdf", "draft-b.pdf", "draft-c.pdf", "summary-d.docx"];

/// The review sample, with the reviewers' files imported into `round.xml`.
fn first_round() -> Folder {
    let folder = Folder::of_sample("review");
    for name in RETURNED {
        folder.write(name, std::fs::read(format!("samples/review/returned/{name}")).unwrap());
    }
    folder.ok(&[&["import", "-o", "round.xml"], &RETURNED[..]].concat());
    folder
}

/// One line for each comment of `review`: the values of `fields`, with `|` between.
fn listing(folder: &Folder, review: &str, fields: &[&str]) -> Vec<String> {
    let values: Vec<String> = fields.iter().map(|field| format!(r#"<xsl:value-of select="{field}"/>"#)).collect();
    let template = format!(
        r#"<xsl:output method="text"/><xsl:template match="/"><xsl:for-each select="Review/Comment">{}¶</xsl:for-each></xsl:template>"#,
        values.join("|")
    );
    folder.write("listing.xsl", crate::folder::stylesheet(&template));
    folder.ok(&["transform", "listing.xsl", review]).split_terminator('¶').map(str::to_owned).collect()
}

/// The listing of a review that is imported from one file.
fn imported(name: &str, content: impl AsRef<[u8]>, fields: &[&str]) -> Vec<String> {
    let folder = Folder::new();
    folder.write(name, content).ok(&["import", name, "-o", "review.xml"]);
    listing(&folder, "review.xml", fields)
}
