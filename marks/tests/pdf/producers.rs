//! Files saved by real producers, against the HTML that they were made from.

use sixml_marks::Input;

use crate::builder::open;

/// The text of a page that has no entities, with one space between words.
fn text_of(html: &str) -> String {
    let (_, body) = html.split_once("</style>").unwrap();
    let text: String = (body.split('<').skip(1))
        .map(|piece| piece.split_once('>').unwrap())
        .flat_map(|(tag, text)| [if tag.ends_with("sup") || tag.ends_with("sub") { "" } else { " " }, text])
        .collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_reads_as(html: &str, pdf: &[u8]) {
    assert_eq!(open(Input::new("sample.pdf", pdf.to_vec())).unwrap().excerpt("").unwrap(), text_of(html));
}

#[test]
fn columns_tables_and_headings() {
    let html = include_str!("samples/article.html");
    assert_reads_as(html, include_bytes!("samples/article-chromium.pdf"));
    assert_reads_as(html, include_bytes!("samples/article-libreoffice.pdf"));
}

#[test]
fn many_scripts() {
    let html = include_str!("samples/scripts.html");
    assert_reads_as(html, include_bytes!("samples/scripts-chromium.pdf"));
    assert_reads_as(html, include_bytes!("samples/scripts-libreoffice.pdf"));
}
