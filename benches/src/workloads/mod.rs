mod auction;
mod docbook;
mod events;
mod reviews;

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use anyhow::{Context, Result};

/// The declarations that a document with marks needs on its root element.
pub const NAMESPACES: &str =
    r#"xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

/// A document, with its sources and its stylesheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Comments on 12-page PDF papers, like the paper's SISRS. Scale 8 has 426 papers and 15,762 marks.
    Reviews,
    /// The same marks, into copies of a 4-page PDF that LibreOffice wrote with embedded fonts.
    EmbeddedFonts,
    /// Log entries whose values are cells of 18 workbooks, like SSIB. Scale 8 has 311,148 marks.
    Events,
    /// XML without marks, after XMark. Scale 8 is about 111 MB.
    Auction,
    /// A DocBook article. Scale 8 has 400 sections.
    DocBook,
}

impl Workload {
    /// The name of its folder.
    pub fn name(self) -> &'static str {
        match self {
            Workload::Reviews => "reviews",
            Workload::EmbeddedFonts => "embedded-fonts",
            Workload::Events => "events",
            Workload::Auction => "auction",
            Workload::DocBook => "docbook",
        }
    }

    /// Writes `doc.xml` into `folder` and, where they apply, its sources, `report.xsl` and `expected.txt`.
    pub fn write(self, folder: &Path, scale: f64) -> Result<()> {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let document = BufWriter::new(File::create(folder.join("doc.xml"))?);
        let sized = |at_scale_8: u32| ((f64::from(at_scale_8) * scale / 8.0).round() as usize).max(1);
        match self {
            Workload::Reviews => reviews::write(folder, document, sized(426)),
            Workload::EmbeddedFonts => reviews::write_with_embedded_fonts(folder, document, sized(426)),
            Workload::Events => events::write(folder, document, sized(5762)),
            Workload::Auction => auction::write(folder, document, sized(104_000)),
            Workload::DocBook => docbook::write(document, sized(40)),
        }
    }
}

fn descriptor(agent: &str, location: &str, address: std::fmt::Arguments) -> String {
    format!(
        "<sixml:Descriptor xsi:type=\"sixml:SPARCE\"><Agent>{agent}</Agent><Doc location=\"{location}\"/>\
         <Subdoc {address}/></sixml:Descriptor>"
    )
}

fn write_stylesheet(folder: &Path, templates: &str) -> Result<()> {
    let stylesheet = format!(
        r#"<xsl:transform version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" {NAMESPACES}>
<xsl:output method="text"/>{templates}
</xsl:transform>
"#
    );
    Ok(fs::write(folder.join("report.xsl"), stylesheet)?)
}
