//! Files as people and their programs save them give the clean file's result.

use crate::folder::{Folder, NAMESPACES, sparce, stylesheet, taking};

/// `text` saved in other ways. It must be in Latin-1's range, but for the euro sign.
fn savings(text: &str, declares: bool) -> Vec<Vec<u8>> {
    let with =
        |name: &str| if declares { format!("<?xml version='1.0' encoding='{name}'?>\n{text}") } else { text.into() };
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{}", with("UTF-16")).encode_utf16().flat_map(order).collect();
    vec![
        text.into(),
        format!("\u{FEFF}{}", with("utf-8")).into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        with("windows-1252").chars().map(|c| if c == '€' { 0x80 } else { u8::try_from(c).unwrap() }).collect(),
    ]
}

#[test]
fn a_document_its_stylesheet_its_schema_and_its_source_may_be_saved_in_any_way() {
    let document = taking(&sparce("café.txt", r#"startLine="2" endLine="2""#)).replace("</r>", "\né</r>");
    let sheet =
        stylesheet("<xsl:output method='text'/><xsl:template match='/'>€\n<xsl:value-of select='r'/></xsl:template>");
    let schema = "<schema xmlns='http://www.w3.org/2001/XMLSchema'>\n<element name='é' type='int'/></schema>";
    let texts = [(&*document, true), (&sheet, true), (schema, true), ("Menu\nUn café à 2 €, s'il vous plaît\n", false)];
    let saved = texts.map(|(text, declares)| savings(text, declares));
    for way in 0..saved[0].len() {
        let folder = Folder::new();
        for (name, saved) in ["a.xml", "a.xsl", "a.xsd", "café.txt"].into_iter().zip(&saved) {
            folder.write(name, &saved[way]);
        }
        assert_eq!(folder.ok(&["transform", "a.xsl", "a.xml"]), "€\nUn café à 2 €, s'il vous plaît\né", "way {way}");
        for (value, status) in [("7", 0), ("seven", 1)] {
            folder.write("b.xml", format!("<é>{value}</é>"));
            assert_eq!(folder.run(&["validate", "b.xml", "--schema", "a.xsd"]).status, status, "way {way}");
        }
    }
}

#[test]
fn what_xml_forbids_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("a.xml", "\n\n<?xml version='1.0'?><r/>").fails(&["expand", "a.xml"], &["a.xml:3:1", "blank lines"]);
    folder.write("a.xml", b"<r>caf\xE9</r>").fails(&["expand", "a.xml"], &["a.xml:1:7", "name its encoding"]);
}

#[test]
fn settings_prefixes_and_numbers_are_read_as_people_write_them() {
    let folder = Folder::new();
    folder.write("notes.txt", "The bridge opened.");
    let clean = taking(&sparce("notes.txt", r#"startChar="4" endChar="10""#));
    for (written, instead) in [
        (r#""true""#, r#""True""#),
        (r#""true""#, r#"" true ""#),
        (r#""true""#, r#""1""#),
        ("sixml:valueSource", "valueSource"),
        (r#""4""#, r#"" 4 ""#),
        ("<r ", "<r xmlns='urn:mine' "),
    ] {
        folder.write("a.xml", clean.replace(written, instead));
        assert_eq!(folder.ok(&["query", "/*", "a.xml"]), "bridge\n", "{instead}");
    }
    folder.write("a.xml", clean.replace("sixml:", "m:").replace("xmlns:sixml", "xmlns:m"));
    assert_eq!(folder.ok(&["query", "/*", "a.xml"]), "bridge\n");
    folder.write("a.xml", clean.replace("startChar", "startchar")).fails(&["expand", "a.xml"], &["`startChar`"]);
}

#[test]
fn a_source_is_found_and_recognized_whatever_its_name() {
    let folder = Folder::new();
    let pdf = std::fs::read("samples/review/draft.pdf").unwrap();
    for (name, location) in [
        ("my papers/draft #2 (100%).pdf", "my papers\\draft #2 (100%).pdf"),
        ("DRAFT.PDF", "DRAFT.PDF"),
        ("draft.docx", "draft.docx"),
        ("Черновик", "Черновик"),
        ("moved/a.pdf", "C:\\Users\\Ann\\a.pdf"),
        ("re\u{301}sume\u{301}.pdf", "résumé.pdf"),
        ("thèse.pdf", "the\u{300}se.pdf"),
    ] {
        folder.write(name, &pdf).write("a.xml", taking(&sparce(location, r#"page="1" startWord="0" endWord="1""#)));
        let read = folder.ok(&["query", "/r", "a.xml", "--map-location", "C:\\Users\\Ann\\=moved"]);
        assert_eq!(read, "Cargo bikes\n", "{location}");
    }
}

#[test]
fn accents_match_whether_composed_or_not() {
    let folder = Folder::new();
    for (saved, typed) in [("cafe\u{301}", "café"), ("café", "cafe\u{301}")] {
        folder.write("a.txt", format!("Le {saved} ouvre.")).write("a.xml", "<r/>");
        folder.ok(&["mark", "a.txt", "--find", typed, "--into", "a.xml", "--on", "/r", "--value"]);
        assert_eq!(folder.ok(&["query", "/r", "a.xml"]).replace("e\u{301}", "é"), "café\n");
    }
}

#[test]
fn tables_take_any_separator_and_cell_spelling() {
    let folder = Folder::new();
    for (table, cell) in
        [("a;b\n1;\"x\ny\"\n", "b2"), ("a\tb\n\n1\t\"x\ny\"\t3\n", "$B$3"), ("sep=|\r\na|b|c\r\n1|\"x\r\ny\"", " B2 ")]
    {
        folder.write("t.csv", table).write("a.xml", taking(&sparce("t.csv", &format!("range='{cell}'"))));
        assert_eq!(folder.ok(&["query", "normalize-space(/r)", "a.xml"]), "x y\n", "{table:?}");
    }
}

#[test]
fn a_position_far_along_one_line_counts_characters() {
    let start = format!("<r {NAMESPACES}>{}", "é".repeat(3000));
    let folder = Folder::new();
    folder.write("a.xml", format!("{start}<sixml:EMark/></r>"));
    let place = format!("a.xml:1:{}:", start.chars().count() + 1);
    assert!(folder.run(&["validate", "a.xml"]).out.starts_with(&place));
}
