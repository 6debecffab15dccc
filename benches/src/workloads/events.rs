//! Events whose level, source and text are each a cell of a host's log.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{NAMESPACES, descriptor, write_stylesheet};
use crate::Prose;

const COLUMNS: [char; 3] = ['A', 'B', 'C'];
const TEMPLATES: &str = r#"
<xsl:template match="/"><xsl:apply-templates select="//Event[@level = 'error']"/></xsl:template>
<xsl:template match="Event"><xsl:value-of select="concat(@source, '|', ., '&#10;')"/></xsl:template>"#;

pub fn write(folder: &Path, mut document: impl Write, rows_per_host: usize) -> Result<()> {
    let (mut prose, mut expected) = (Prose::default(), Vec::new());
    writeln!(document, "<Events {NAMESPACES}>")?;
    for host in 0..18 {
        let file = format!("host{host}.xlsx");
        let entry = |_| [["info", "warning", "error"][prose.number(0..3)].into(), prose.words(1), prose.words(6)];
        let log: Vec<[String; 3]> = (0..rows_per_host).map(entry).collect();
        write_workbook(&folder.join(&file), &log)?;
        for (row, [level, source, text]) in (1..).zip(&log) {
            if level == "error" {
                writeln!(expected, "{source}|{text}")?;
            }
            let [level, source, text] = COLUMNS.map(|column| {
                descriptor("OfficeAgents.MSExcel", &file, format_args!(r#"sheet="Log" range="{column}{row}""#))
            });
            write!(
                document,
                r#"<Event level="" source=""><sixml:TMark sixml:valueSource="true">{text}</sixml:TMark>"#
            )?;
            for (name, cell) in [("level", level), ("source", source)] {
                write!(
                    document,
                    r#"<sixml:AMark sixml:target="{name}" sixml:valueSource="true">{cell}</sixml:AMark>"#
                )?;
            }
            writeln!(document, "</Event>")?;
        }
    }
    writeln!(document, "</Events>")?;
    document.flush()?;
    fs::write(folder.join("expected.txt"), expected)?;
    write_stylesheet(folder, TEMPLATES)
}

/// One sheet, with shared strings as Excel writes them.
fn write_workbook(path: &Path, log: &[[String; 3]]) -> Result<()> {
    const SPREADSHEET: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";

    let (mut indexes, mut strings, mut rows) = (HashMap::new(), String::new(), String::new());
    for (row, values) in (1..).zip(log) {
        rows += &format!(r#"<row r="{row}">"#);
        for (column, value) in COLUMNS.iter().zip(values) {
            let unused = indexes.len();
            let index = *indexes.entry(value).or_insert(unused);
            if index == unused {
                strings += &format!("<si><t>{value}</t></si>");
            }
            rows += &format!(r#"<c r="{column}{row}" t="s"><v>{index}</v></c>"#);
        }
        rows += "</row>";
    }

    let mut archive = ZipWriter::new(File::create(path)?);
    let mut add = |name: &str, root: &str, namespace: &str, content: &str| -> Result<()> {
        archive.start_file(name, SimpleFileOptions::default())?;
        Ok(write!(archive, r#"<?xml version="1.0"?><{root} xmlns="{namespace}">{content}</{root}>"#)?)
    };
    let link = |kind, target| format!(r#"<Relationship Id="{kind}" Type="{OFFICE}/{kind}" Target="{target}.xml"/>"#);
    let types = [("workbook", "sheet.main"), ("worksheets/log", "worksheet"), ("sharedStrings", "sharedStrings")];
    let types = types.map(|(part, kind)| {
        let kind = format!("application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml");
        format!(r#"<Override PartName="/xl/{part}.xml" ContentType="{kind}"/>"#)
    });
    let links = r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#;
    add("[Content_Types].xml", "Types", &format!("{PACKAGE}/content-types"), &(links.to_owned() + &types.concat()))?;
    let relationships = format!("{PACKAGE}/relationships");
    add("_rels/.rels", "Relationships", &relationships, &link("officeDocument", "xl/workbook"))?;
    let parts = link("worksheet", "worksheets/log") + &link("sharedStrings", "sharedStrings");
    add("xl/_rels/workbook.xml.rels", "Relationships", &relationships, &parts)?;
    let sheets = format!(r#"<sheets xmlns:r="{OFFICE}"><sheet name="Log" sheetId="1" r:id="worksheet"/></sheets>"#);
    add("xl/workbook.xml", "workbook", SPREADSHEET, &sheets)?;
    add("xl/worksheets/log.xml", "worksheet", SPREADSHEET, &format!("<sheetData>{rows}</sheetData>"))?;
    add("xl/sharedStrings.xml", "sst", SPREADSHEET, &strings)?;
    archive.finish()?;
    Ok(())
}
