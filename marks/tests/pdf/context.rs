//! What the agent knows around a passage.

use lopdf::{Dictionary, Object, dictionary};
use sixml_dom::ContextBuilder;

use crate::builder::{Pdf, at, dict, lines};

#[test]
fn presentation_is_that_of_the_first_character() {
    let content = "2 0 0 2 0 0 cm BT 20 300 Td /C 5 Tf (a ) Tj /F 5.5 Tf (heavy ) Tj /T 5 Tf (tex ) Tj ET
                   BT /H 5 Tf 2 Tr 1 0 0.25 1 20 280 Tm (faked) Tj ET";
    let mut pdf = Pdf::of(&[content]);
    pdf.resource("Font", "F", dict("/Subtype /Type1 /BaseFont /ABCDEF+Times-BoldItalic"));
    pdf.resource("Font", "T", dict("/Subtype /Type1 /BaseFont /CMTI10 /FontDescriptor << /ItalicAngle -14 >>"));
    let source = pdf.open();
    let presentation = |first: u32, last: u32| {
        let address = format!("page=1 startWord={first} endWord={last}");
        ["FontName", "FontSize", "Bold", "Italic"].map(|name| source.context(&address, "Presentation", name).unwrap())
    };
    assert_eq!(presentation(0, 1), ["Courier", "10", "false", "false"]);
    assert_eq!(presentation(1, 2), ["Times-BoldItalic", "11", "true", "true"]);
    assert_eq!(presentation(2, 2), ["CMTI10", "10", "false", "true"]);
    assert_eq!(presentation(3, 3), ["Helvetica", "10", "true", "true"]);
}

#[test]
fn boxes_and_lines() {
    let source = Pdf::of(&[&lines(72, 700, &["alpha beta prac-", "tices delta"])]).open();
    for (address, line, area) in [
        ("startWord=1 endWord=1", "1", "108 698 132 708"),
        ("startWord=2 endWord=3", "1", "72 686 168 708"),
        ("startWord=4 endWord=4", "2", "108 686 138 696"),
        ("startWord=4 startOffset=1 endWord=4 endOffset=3", "2", "114 686 126 696"),
        ("rect='100 680 200 697'", "2", "100 680 200 697"),
    ] {
        let placement = |name| source.context(&format!("page=1 {address}"), "Placement", name).unwrap();
        assert_eq!([placement("Page"), placement("Line"), placement("Box")], ["1", line, area], "{address}");
    }
}

#[test]
fn order_follows_the_reading_and_not_the_height() {
    let columns = [lines(72, 700, &["one", "two", "", "", "", "three"]), lines(300, 700, &["four", "five"])].concat();
    let source = Pdf::of(&[&columns, &at(72, 700, "six")]).open();
    let in_order = [
        "page=1 startWord=1 endWord=1",
        "page=1 startWord=1 startOffset=1 endWord=1",
        "page=1 rect='70 655 150 675'",
        "page=1 startWord=3 endWord=3",
        "page=1 rect='290 680 400 697'",
        "page=2",
    ];
    let orders = in_order.map(|address| source.context(address, "Placement", "Order").unwrap().parse::<u64>().unwrap());
    assert!(orders.is_sorted_by(|a, b| a < b), "{orders:?}");
}

#[test]
fn page_labels() {
    let mut pdf = Pdf::of(&[""; 7]);
    let ranges = "/Kids [<< /Nums [0 << /P (Cover) >> 1 << /S /r /St 4 >>] >>
                         << /Nums [3 << /S /D /P (A-) >> 5 << /S /A /St 26 >>] >>]";
    pdf.catalog.set("PageLabels", dict(ranges));
    let source = pdf.open();
    let labels =
        [1, 2, 3, 4, 5, 6, 7].map(|page| source.context(&format!("page={page}"), "Placement", "PageLabel").unwrap());
    assert_eq!(labels, ["Cover", "iv", "v", "A-1", "A-2", "Z", "AA"]);
    assert_eq!(Pdf::of(&[""]).open().context("page=1", "Placement", "PageLabel"), None);
}

#[test]
fn sections_come_from_the_outline() {
    let first =
        [lines(72, 700, &["abstract", "Methods", "how", "more"]), lines(300, 700, &["still", "II.", "what"])].concat();
    let mut pdf = Pdf::of(&[&first, &at(72, 700, "on"), &lines(72, 700, &["last", "3 Outlook", "next"])]);
    let place = |page: usize, view: &str| {
        let view = dict(&format!("/View [{view}]")).get(b"View").unwrap().as_array().unwrap().clone();
        [vec![pdf.pages[page].into()], view].concat()
    };
    let entries: [(&str, Dictionary); 3] = [
        ("Methods", dictionary! { "Dest" => place(0, "/XYZ 72 698 null") }),
        ("Results", dict("/A << /S /GoTo /D (results) >>")),
        ("Outlook", dictionary! { "Dest" => place(2, "/Fit") }),
    ];
    let names = vec![Object::string_literal("results"), dictionary! { "D" => place(0, "/XYZ 300 696 0") }.into()];
    pdf.catalog.set("Names", dictionary! { "Dests" => dictionary! { "Names" => names } });
    let ids = entries.map(|(title, mut entry)| {
        entry.set("Title", Object::string_literal(title));
        pdf.document.add_object(entry)
    });
    // The last link makes a loop.
    for (from, key, to) in [(0, "First", 1), (0, "Next", 2), (2, "Next", 0)] {
        pdf.document.get_dictionary_mut(ids[from]).unwrap().set(key, ids[to]);
    }
    pdf.catalog.set("Outlines", dictionary! { "First" => ids[0] });
    let source = pdf.open();
    let section =
        |page: u32, word: u32| source.context(&format!("page={page} startWord={word}"), "Placement", "Section");
    assert_eq!(section(1, 0), None);
    for (page, word, expected) in [
        (1, 1, "Methods"),
        (1, 4, "Methods"),
        (1, 5, "Results"),
        (2, 0, "Results"),
        (3, 0, "Results"),
        (3, 1, "Outlook"),
    ] {
        assert_eq!(section(page, word).unwrap(), expected, "page {page}, word {word}");
    }
}

#[test]
fn the_source_describes_itself() {
    let mut pdf = Pdf::of(&["", ""]);
    let info = pdf.document.add_object(dict("/Title <FEFF6CB3000A0031> /Author (Zo\\353 \\215Z\\216)"));
    pdf.document.trailer.set("Info", info);
    let source = pdf.open();
    let mut context = ContextBuilder::new();
    source.0.describe(&mut context);
    let described = ["Type", "Title", "Author", "Pages"].map(|name| context.get(name).unwrap());
    assert_eq!(described, ["application/pdf", "河 1", "Zoë “Z”", "2"]);
    assert_eq!(source.0.resolve(&"page=2".parse().unwrap()).unwrap().fragment().unwrap(), "page=2");
}

#[test]
fn the_title_and_author_may_be_in_xmp_alone() {
    let packet = "<?xpacket begin='\u{FEFF}'?><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>
        <rdf:Description xmlns:dc='http://purl.org/dc/elements/1.1/'>
        <dc:title><rdf:Alt><rdf:li>Tides &amp; silt</rdf:li><rdf:li>Gezeiten</rdf:li></rdf:Alt></dc:title>
        <dc:creator><rdf:Seq><rdf:li>Author A</rdf:li><rdf:li>Author B</rdf:li></rdf:Seq></dc:creator>
        </rdf:Description></rdf:RDF><?xpacket end='w'?>";
    let mut pdf = Pdf::of(&[""]);
    let packet = pdf.stream("/Type /Metadata /Subtype /XML", packet);
    pdf.catalog.set("Metadata", packet);
    let mut context = ContextBuilder::new();
    pdf.open().0.describe(&mut context);
    assert_eq!(["Title", "Author"].map(|name| context.get(name).unwrap()), ["Tides & silt", "Author A, Author B"]);
}
