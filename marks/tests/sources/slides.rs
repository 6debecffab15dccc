use crate::folder::{File, context, fails, file};
use crate::packages::{compound, pptx, text_shape};

fn deck() -> File {
    let title = "<sp><nvSpPr><cNvPr name='Title 1'/><nvPr><ph type='title'/></nvPr></nvSpPr>\
        <spPr><a:xfrm><a:off x='127000' y='254000'/><a:ext cx='1270000' cy='635000'/></a:xfrm></spPr><txBody><a:p>\
        <a:r><a:rPr sz='2800' b='1'><a:latin typeface='Lato'/></a:rPr><a:t>Flood</a:t></a:r><a:br/><a:r><a:t>risk</a:t></a:r></a:p></txBody></sp>";
    let cell = |text| format!("<a:tc><a:txBody><a:p><a:r><a:t>{text}</a:t></a:r></a:p></a:txBody></a:tc>");
    let table = format!(
        "<graphicFrame><a:graphic><a:graphicData><a:tbl><a:tr>{}<a:tc hMerge='1'/>{}</a:tr></a:tbl></a:graphicData></a:graphic></graphicFrame>",
        cell("Gauge"),
        cell("Level")
    );
    let group = format!(
        "<grpSp>{}{}</grpSp>",
        text_shape("Body", &["Rivers rise", "Banks hold"]),
        text_shape("Note", &["Draft"])
    );
    file("deck.pptx", pptx(&[text_shape("Cover", &["Welcome"]), format!("{title}<pic/>{group}{table}")]))
}

#[test]
fn slides_shapes_and_characters_are_addresses() {
    let deck = deck();
    assert_eq!(deck.excerpt("slide=1"), "Welcome");
    assert_eq!(deck.excerpt("slide=2"), "Flood\nrisk\nRivers rise\nBanks hold\nDraft\nGauge\nLevel");
    assert_eq!(deck.excerpt("slide=2 shape=2"), "");
    assert_eq!(deck.excerpt("slide=2 shape=4"), "Draft");
    assert_eq!(deck.excerpt("slide=2 shape=body startChar=7 endChar=17"), "rise\nBanks");
    assert_eq!(deck.excerpt("slide=2 startChar=6 endChar=17"), "risk\nRivers");
    assert!(deck.excerpt("").starts_with("Welcome\nFlood"));
}

#[test]
fn context_tells_the_slide_the_title_and_the_shape() {
    let deck = deck();
    assert_eq!(context(&*deck.mark_on("Banks"), "Placement", "Slide Section Paragraph Box"), "2 | Flood risk | 2 | -");
    assert_eq!(context(&*deck.mark_on("Level"), "Placement", "Table Row Column"), "1 | 1 | 3");
    assert_eq!(context(&*deck.mark_on("Flood"), "Placement", "Box"), "10 20 110 70");
    assert_eq!(
        context(&*deck.mark_on("Flood"), "Presentation", "FontName FontSize Bold Italic"),
        "Lato | 28 | true | -"
    );
    assert_eq!(context(&*deck.mark(""), "Source", "Pages"), "2");
}

#[test]
fn bad_addresses_and_old_files_are_refused() {
    let deck = deck();
    deck.refuses("slide=3", "has 2 slides");
    deck.refuses("slide=0", "counted from 1");
    deck.refuses("shape=1", "needs a `slide`");
    deck.refuses("slide=2 shape=6", "has 5 shapes");
    deck.refuses("slide=2 shape=Bdoy", "did you mean `Body`?");
    deck.refuses("slide=1 shape=1 endChar=8", "the shape has 7 characters");
    fails(deck.reader().find("Welcome Flood"), "one slide to the next");
    file("old.ppt", compound("PowerPoint Document")).refuses("", "save it as .pptx");
}
