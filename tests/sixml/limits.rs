//! Each limit refuses in words that say how to raise it, and raising it works. `.ci/checks/limits` has the large cases.

use crate::folder::{Folder, NAMESPACES, sparce, stylesheet, taking, xpointer};

fn passes_only_when_raised(folder: &Folder, command: &[&str], limit: &str, [low, high]: [&str; 2]) {
    let advice = format!("--limit {limit}=N");
    folder.fails(&[command, &["--limit", &format!("{limit}={low}")]].concat(), &[&advice]);
    folder.ok(&[command, &["--limit", &format!("{limit}={high}")]].concat());
}

#[test]
fn the_limits_of_sources_can_be_set() {
    let folder = Folder::of_sample("review");
    folder.write("t.csv", "a,b\nc,d\n");
    for (source, address, limit, values) in [
        ("draft.pdf", "page='1'", "source-bytes", ["1K", "1M"]),
        ("draft.pdf", "page='1'", "inflated-bytes", ["1K", "1M"]),
        ("summary.docx", "", "inflated-bytes", ["1K", "1M"]),
        ("t.csv", "range='A1:B2'", "range-cells", ["3", "4"]),
    ] {
        folder.write("a.xml", taking(&sparce(source, address)));
        passes_only_when_raised(&folder, &["expand", "a.xml"], limit, values);
    }
    for workbook in ["survey.xls", "survey.xlsx", "survey.ods"] {
        folder.write(workbook, std::fs::read(format!("marks/tests/sources/files/{workbook}")).unwrap());
        passes_only_when_raised(&folder, &["text", workbook], "inflated-bytes", ["100", "1M"]);
    }
}

#[test]
fn the_limits_of_documents_and_stylesheets_can_be_set() {
    let folder = Folder::new();
    folder.write("a.xml", "<a><b><c/></b></a>");
    passes_only_when_raised(&folder, &["expand", "a.xml"], "nesting", ["1", "3"]);
    let template = "<xsl:template match='*'><xsl:variable name='v'><xsl:apply-templates/>text</xsl:variable>\
                    <xsl:copy-of select='$v'/></xsl:template>";
    folder.write("a.xsl", stylesheet(template));
    passes_only_when_raised(&folder, &["transform", "a.xsl", "a.xml"], "xslt-depth", ["2", "3"]);
    passes_only_when_raised(&folder, &["transform", "a.xsl", "a.xml"], "xslt-bytes", ["1", "16M"]);
}

#[test]
fn a_file_counts_each_time_it_is_included_by_whatever_location() {
    let folder = Folder::new();
    let each = |form: &str| -> String {
        ["part", "part?1", ".//part", "%70art"]
            .iter()
            .zip(0..)
            .map(|(to, n)| form.replace("TO", to).replace('#', &n.to_string()))
            .collect()
    };
    let filler = format!("<!--{}-->", " ".repeat(20_000));
    let schema = |content: &str| format!("<schema xmlns='http://www.w3.org/2001/XMLSchema'>{content}</schema>");
    let entities = format!("<!DOCTYPE r [{}]><r>{}</r>", each("<!ENTITY e# SYSTEM 'TO'>"), each("&e#;"));
    folder.write("a.xml", "<r/>");
    for (part, main, command) in [
        (filler.clone(), entities, &["expand", "main"][..]),
        (stylesheet(&filler), stylesheet(&each("<xsl:import href='TO'/>")), &["transform", "main", "a.xml"]),
        (schema(&filler), schema(&each("<include schemaLocation='TO'/>")), &["expand", "a.xml", "--schema", "main"]),
    ] {
        folder.write("part", part).write("main", main);
        passes_only_when_raised(&folder, command, "entity-bytes", ["45K", "70K"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn growth_that_no_other_limit_sees_ends_at_the_memory_limit() {
    let folder = Folder::new();
    let copy = "<xsl:for-each select='//a'><xsl:for-each select='//a'><xsl:value-of select='/'/></xsl:for-each></xsl:for-each>";
    folder.write("a.xml", format!("<r>{}{}</r>", "<a/>".repeat(100), "x".repeat(100_000)));
    folder.write(
        "a.xsl",
        stylesheet(&format!("<xsl:output method='text'/><xsl:template match='/'>{copy}</xsl:template>")),
    );
    let command = ["transform", "a.xsl", "a.xml", "-o", "out.txt", "--limit", "memory-bytes=50M"];
    folder.write("out.txt", "before").fails(&command, &["--limit memory-bytes=N"]);
    assert_eq!(folder.read("out.txt"), "before");
}

#[test]
fn circles_end() {
    let folder = Folder::new();
    // A source is read as plain XML, so its own marks are not followed.
    for (name, other) in [("a.xml", "b.xml"), ("b.xml", "a.xml"), ("own.xml", "")] {
        let mark = xpointer(&format!("{other}#xpath1(/r/t)"));
        folder.write(name, format!("<r {NAMESPACES}><t>{name}<sixml:EContent>{mark}</sixml:EContent></t></r>"));
    }
    assert!(folder.ok(&["expand", "a.xml"]).contains("b.xml<"));
    assert!(folder.ok(&["expand", "own.xml"]).contains("own.xml<"));

    folder
        .write("a.xsl", stylesheet("<xsl:import href='b.xsl'/>"))
        .write("b.xsl", stylesheet("<xsl:include href='a.xsl'/>"));
    folder.fails(&["transform", "a.xsl", "a.xml"], &["itself"]);
    folder.write("e.xml", "<!DOCTYPE r [<!ENTITY e SYSTEM 'e.txt'>]><r>&e;</r>").write("e.txt", "&e;");
    folder.fails(&["expand", "e.xml"], &["itself"]);

    let objects = "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
        2 0 obj <</Type/Pages/Kids[2 0 R 3 0 R]/Parent 2 0 R/Count 1>> endobj\n\
        3 0 obj <</Type/Page/Parent 3 0 R/MediaBox[0 0 612 792]/Contents 4 0 R>> endobj\n\
        4 0 obj 5 0 R endobj\n5 0 obj 4 0 R endobj\ntrailer <</Root 1 0 R>>\n";
    folder.write("a.pdf", objects).fails(&["text", "a.pdf"], &["a.pdf", "damaged"]);
}

#[test]
fn a_report_draws_no_page_whose_image_claims_more_pixels_than_the_limit() {
    let has_picture = |side: u32| {
        let pdf = format!(
            "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
             2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1/Resources<</XObject<</I 5 0 R>>>>>> endobj\n\
             3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R\
             /Annots[<</Subtype/Square/Rect[0 0 50 50]>>]>> endobj\n\
             4 0 obj <</Length 24>> stream\n50 0 0 50 0 0 cm /I Do  \nendstream endobj\n\
             5 0 obj <</Subtype/Image/Width {side}/Height {side}/BitsPerComponent 8/ColorSpace/DeviceGray/Length 4>> \
             stream\n0000\nendstream endobj\ntrailer <</Root 1 0 R>>\n"
        );
        let folder = Folder::new();
        folder.write("a.pdf", pdf).ok(&["import", "a.pdf", "-o", "review.xml"]);
        folder
            .ok(&["report", "review.xml", "--format", "html", "--limit", "inflated-bytes=1M"])
            .contains("data:image/png")
    };
    assert_eq!((has_picture(2), has_picture(1000)), (true, false));
}
