//! What the codes of each kind of font mean.

use crate::builder::{Pdf, dict};

/// The text of `shown` in a font that has `entries` and perhaps a `ToUnicode` map.
fn read(entries: &str, to_unicode: Option<&str>, shown: &str) -> String {
    let mut pdf = Pdf::of(&[&format!("BT /F 10 Tf 72 700 Td [{shown}] TJ ET")]);
    let mut font = dict(entries);
    if let Some(map) = to_unicode {
        font.set("ToUnicode", pdf.stream("", map));
    }
    pdf.resource("Font", "F", font);
    pdf.text()
}

const CID_FONT: &str = "/Subtype /Type0 /Encoding /Identity-H /DescendantFonts [<< /W [1 [500 500] 3 20 500] >>]";

#[test]
fn named_encodings_and_differences() {
    let times = |encoding: &str, shown| {
        read(&format!("/Subtype /Type1 /BaseFont /Times-Roman /Encoding {encoding}"), None, shown)
    };
    assert_eq!(times("/WinAnsiEncoding", "<93 80 E9 94>"), "“€é”");
    assert_eq!(times("/MacRomanEncoding", "<D2 8E D3>"), "“é”");
    assert_eq!(
        times("<< /Differences [1 /Lslash /uni0142 /f_f_i /a.sc /oneoldstyle] >>", "<01 02 03 04 05 62>"),
        "Łłffia1b"
    );
    assert_eq!(read("/Subtype /Type1 /BaseFont /Symbol", None, "(a + b)"), "α + β");
}

#[test]
fn a_type1_program_brings_its_own_encoding() {
    let mut pdf = Pdf::of(&["BT /F 10 Tf 72 700 Td <0C 0B> Tj ET"]);
    let program =
        pdf.stream("", "%!PS-AdobeFont-1.0\n/Encoding 256 array\ndup 11 /alpha put\ndup 12 /fi put\nreadonly def");
    let mut font = dict("/Subtype /Type1 /BaseFont /Own /FirstChar 11 /LastChar 12 /Widths [500 500]");
    font.set("FontDescriptor", lopdf::dictionary! { "FontFile" => program });
    pdf.resource("Font", "F", font);
    assert_eq!(pdf.text(), "fiα");
}

#[test]
fn type3_fonts_at_any_scale() {
    for (matrix, width) in [("0.001 0 0 0.001", 500), ("0.01 0 0 -0.01", 50), ("0.1 0 0 0.1", 50)] {
        let font = format!(
            "/Subtype /Type3 /FontMatrix [{matrix} 0 0] /FirstChar 97 /LastChar 99 /Widths [{width} {width} {width}]
             /Encoding << /Differences [97 /a97 /b /g7] >>"
        );
        let em = if matrix.starts_with("0.1 ") { 10 } else { 1 };
        let shown = format!("(a) -{} (b) -{} (bc)", 50 * em, 300 * em);
        assert_eq!(read(&font, None, &shown), "ab b\u{FFFD}");
    }
}

#[test]
fn to_unicode_in_all_its_forms() {
    let map = "2 beginbfchar <0001> <00660069> <0002> <D835DC00> endbfchar
               2 beginbfrange <0003> <0005> <0061> <0006> <0007> [<0078> <0020>] endbfrange";
    assert_eq!(read(CID_FONT, Some(map), "<0001 0003 0005 0007 0006 0002>"), "fiac x𝐀");
}

#[test]
fn odd_entries_do_not_spoil_a_to_unicode_map() {
    let map =
        "3 beginbfrange <0001> <0009> <0061> % <0001> <0009>\n <000A> <000C> [<0078>] <000D> <000D> <7A> endbfrange
               2 beginbfchar <0002> <> <0003> <0051> endbfchar";
    assert_eq!(read(CID_FONT, Some(map), "<0001 0002 0003 0004 000A 000D>"), "aQdxz");
}

#[test]
fn adobe_collections_need_no_to_unicode() {
    let font = |encoding: &str, ordering: &str| {
        format!(
            "/Subtype /Type0 /Encoding /{encoding}
             /DescendantFonts [<< /CIDSystemInfo << /Registry (Adobe) /Ordering ({ordering}) /Supplement 2 >> >>]"
        )
    };
    assert_eq!(read(&font("90ms-RKSJ-H", "Japan1"), None, "<93FA 967B 41>"), "日本A");
    assert_eq!(read(&font("UniGB-UCS2-H", "GB1"), None, "<4E2D 6587>"), "中文");
}

#[test]
fn a_glyph_of_unknown_meaning_is_shown_as_such() {
    assert_eq!(read(CID_FONT, None, "<0001 0002> -400 <0003>"), "\u{FFFD}\u{FFFD} \u{FFFD}");
}
