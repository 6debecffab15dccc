use sixml_xml::Limit;

use crate::folder::{File, context, file, file_under};
use crate::packages::{compound, docx, docx_in, zip};

fn run(text: &str) -> String {
    format!("<r><t xml:space='preserve'>{text}</t></r>")
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>", run(text))
}

/// Stands `[text]` for a run and `{text}` for a paragraph.
fn markup(short: &str) -> String {
    let [start, end] = ["<r><t xml:space='preserve'>", "</t></r>"];
    short.replace('{', "<p>[").replace('}', "]</p>").replace('[', start).replace(']', end)
}

fn document(body: &str) -> File {
    file("a.docx", docx(&markup(body), &[]))
}

fn placement(file: &File, phrase: &str, names: &str) -> String {
    context(&*file.mark_on(phrase), "Placement", names)
}

#[test]
fn characters_are_scalar_values_and_a_paragraph_end_is_one() {
    let file = document(
        "{a😀é}<p/><p><pPr><tabs><tab w:pos='9'/></tabs></pPr>[b]<r><tab/><t>c</t><br/><softHyphen/><noBreakHyphen/></r></p>",
    );
    assert_eq!(file.excerpt(""), "a😀é\n\nb\tc\n\u{2011}\n");
    assert_eq!(file.excerpt("startChar=1 endChar=3"), "😀é");
    assert_eq!(file.excerpt("startChar=' 5 ' endChar=8"), "b\tc");
    file.refuses("startChar=0 endChar=12", "endChar 12 is out of range: the document has 11 characters");
    file.refuses("startChar=3 endChar=2", "comes before");
    file.refuses("startChar=-1", "not a whole number");
}

#[test]
fn strict_files_read_the_same() {
    let strict = docx_in("http://purl.oclc.org/ooxml/wordprocessingml/main", &paragraph("Strictly so"), &[]);
    assert_eq!(file("a.docx", strict).excerpt(""), "Strictly so\n");
}

#[test]
fn tracked_changes_are_accepted() {
    let file = document(
        "<p><pPr><rPr><del/></rPr></pPr>[One ]<del><r><delText>old </delText><tab/></r></del><ins>[new ]</ins></p>\
         <p><moveFrom>[gone]</moveFrom><moveTo>[line]</moveTo></p>\
         <tbl><tr><trPr><del/></trPr><tc>{dropped}</tc></tr></tbl>\
         <tbl><tr><trPr><del/></trPr><tc>{dropped}</tc></tr><tr><tc>{kept}</tc></tr></tbl>",
    );
    assert_eq!(file.excerpt(""), "One new line\nkept\n");
    assert_eq!(placement(&file, "kept", "Paragraph Table Row"), "2 | 1 | 1");
}

#[test]
fn fields_links_and_controls_give_what_is_shown() {
    let edge = |kind| format!("<r><fldChar w:fldCharType='{kind}'/></r>");
    let [begin, separate, end] = ["begin", "separate", "end"].map(edge);
    let file = document(&format!(
        "<p>{begin}<r><instrText>IF </instrText></r>{begin}<r><instrText>PAGE</instrText></r>{separate}[7]{end}{separate}[yes ]{end}\
         <fldSimple w:instr='DATE'>[today ]</fldSimple><hyperlink>[link ]</hyperlink>\
         <sdt><sdtPr><alias w:val='x'/></sdtPr><sdtContent>[chosen ]</sdtContent></sdt>\
         <r><rPr><vanish/></rPr><t>secret</t></r><r><sym w:font='Symbol' w:char='F06D'/><sym w:font='Symbol' w:char='F0B1'/></r></p>\
         <p>{begin}</p><sdt><sdtContent><p><pPr><numPr><numId w:val='1'/></numPr></pPr>[item]</p></sdtContent></sdt>"
    ));
    assert_eq!(file.excerpt(""), "yes today link chosen μ±\n\nitem\n");
}

#[test]
fn a_text_box_is_read_once_after_its_paragraph() {
    let content = "<txbxContent>{boxed}</txbxContent>";
    let file = document(&format!(
        "<p>[before ]<r><AlternateContent><Choice><drawing>{content}</drawing></Choice><Fallback><pict>{content}</pict></Fallback>\
         </AlternateContent></r>[after]</p><p><r><AlternateContent><Choice><symEx/></Choice><Fallback><t>😀</t></Fallback></AlternateContent></r></p>"
    ));
    assert_eq!(file.excerpt(""), "before after\nboxed\n😀\n");
}

#[test]
fn cells_know_their_table_row_and_column() {
    let file = document(
        "<tbl><tr><tc><tcPr><gridSpan w:val='2'/></tcPr>{wide}</tc><tc>{third}</tc></tr>\
         <tr><trPr><gridBefore w:val='1'/></trPr><tc><tbl><tr><tc>{inner}</tc></tr></tbl>{outer}</tc></tr></tbl>{below}",
    );
    for (phrase, place) in
        [("third", "1 | 1 | 3"), ("inner", "2 | 1 | 1"), ("outer", "1 | 2 | 2"), ("below", "- | - | -")]
    {
        assert_eq!(placement(&file, phrase, "Table Row Column"), place, "{phrase}");
    }
}

const STYLES: &str = "<docDefaults><rPrDefault><rPr><rFonts w:asciiTheme='minorHAnsi'/><sz w:val='22'/></rPr></rPrDefault></docDefaults>\
    <style w:type='paragraph' w:default='1' w:styleId='N'><name w:val='Normal'/></style>\
    <style w:styleId='berschrift1'><name w:val='heading 1'/><basedOn w:val='N'/><rPr><b/><sz w:val='29'/></rPr></style>\
    <style w:styleId='Own'><name w:val='Chapter'/><basedOn w:val='berschrift1'/><rPr><rFonts w:ascii='Georgia'/><i/></rPr></style>\
    <style w:styleId='Em'><name w:val='Emphasis'/><basedOn w:val='Em'/><rPr><i/></rPr></style>";
const THEME: &str =
    "<themeElements><fontScheme><minorFont><latin typeface='Aptos'/></minorFont></fontScheme></themeElements>";

#[test]
fn styles_are_inherited_and_headings_make_sections() {
    let body = "{preface}<p><pPr><pStyle w:val='berschrift1'/></pPr>[Methods]</p>{plain}\
        <p><pPr><pStyle w:val='Own'/></pPr>[Results ]<r><rPr><rStyle w:val='Em'/><b w:val='0'/></rPr><t>toggled</t></r></p>{last}";
    let file = file("a.docx", docx(&markup(body), &[("styles", STYLES), ("theme", THEME)]));
    let look = |phrase| context(&*file.mark_on(phrase), "Presentation", "FontName FontSize Bold Italic Style");
    assert_eq!(look("plain"), "Aptos | 11 | false | false | Normal");
    assert_eq!(look("Methods"), "Aptos | 14.5 | true | false | Heading 1");
    assert_eq!(look("Results"), "Georgia | 14.5 | true | true | Chapter");
    assert_eq!(look("toggled"), "Georgia | 14.5 | false | false | Chapter");
    assert_eq!(
        ["preface", "plain", "last"].map(|phrase| placement(&file, phrase, "Section")),
        ["-", "Methods", "Results toggled"]
    );
}

const TURN: &str = "<r><lastRenderedPageBreak/></r>";
const TYPED: &str = "<p><r><br w:type='page'/></r></p>";

#[test]
fn pages_come_from_recorded_breaks() {
    let file = document(&format!(
        "<p>[one ]{TURN}[two]</p>{TYPED}<p>{TURN}[three]</p>{TYPED}{{four}}\
         <tbl><tr><tc><p>[left ]{TURN}[over]</p></tc><tc><p>[right ]{TURN}[also]</p></tc></tr>\
         <tr><tc><p>{TURN}[top]</p></tc><tc><p>{TURN}[beside]</p></tc><tc>{{further}}</tc></tr></tbl>{{end}}"
    ));
    let pages = ["one", "two", "three", "four", "left", "over", "right", "also", "top", "beside", "further", "end"];
    assert_eq!(pages.map(|phrase| placement(&file, phrase, "Page")).join(""), "123445456666");
    assert_eq!(context(&*file.mark(""), "Source", "Name Pages"), "a.docx | 6");
}

#[test]
fn there_is_no_page_without_recorded_breaks() {
    assert_eq!(placement(&document(&format!("{{one}}{TYPED}{{two}}")), "two", "Page"), "-");
}

#[test]
fn notes_follow_the_body_and_stand_on_the_page_of_their_reference() {
    let body = format!(
        "<p>[Claim]<r><footnoteReference w:id='3'/><endnoteReference w:id='2'/></r></p>\
         <p>{TURN}[More]<r><footnoteReference w:id='2'/></r><del><r><footnoteReference w:id='4'/></r></del></p>"
    );
    let footnotes = "<footnote w:id='0' w:type='separator'><p/></footnote><footnote w:id='2'>{later}</footnote>\
        <footnote w:id='3'>{earlier}</footnote><footnote w:id='4'>{deleted}</footnote>";
    let endnotes = "<endnote w:id='2'>{final}</endnote>";
    let file =
        file("a.docx", docx(&markup(&body), &[("footnotes", &markup(footnotes)), ("endnotes", &markup(endnotes))]));
    assert_eq!(file.excerpt(""), "Claim\nMore\nearlier\nlater\nfinal\n");
    assert_eq!(["earlier", "later", "final"].map(|phrase| placement(&file, phrase, "Page")), ["1", "2", "-"]);
}

#[test]
fn bookmarks_are_addresses() {
    let file = document(
        "<p>[See ]<bookmarkStart w:id='1' w:name='Budget'/>[this]</p><p>[part]<bookmarkEnd w:id='1'/>[ only]</p>",
    );
    assert_eq!(file.excerpt("bookmark=budget"), "this\npart");
    file.refuses("bookmark=Budgte", "did you mean `Budget`?");
    file.refuses("bookmark=Budget startChar=1", "one or the other");
}

#[test]
fn other_formats_are_refused_with_advice() {
    file("old.docx", compound("WordDocument")).refuses("", "save it as .docx");
    file("old.doc", br"{\rtf1 text}").refuses("", "save it as .docx");
    file("locked.docx", compound("EncryptedPackage")).refuses("", "save a copy without one");
    file("none.docx", "").refuses("", "the file is empty");
    file("cut.docx", &docx("", &[])[..100]).refuses("", "damaged");
    document("<altChunk/>").refuses("", "save it again");
}

#[test]
fn the_content_decides_and_not_the_ending() {
    let bytes = zip(&[("WORD/Document.xml", format!("<document><body>{}</body></document>", paragraph("found")))]);
    assert_eq!(file("report.PDF", bytes).excerpt(""), "found\n");
}

#[test]
fn depth_and_size_do_no_harm() {
    let deep = format!("{}{{core}}{}", "<tbl><tr><tc>".repeat(20_000), "</tc></tr></tbl>".repeat(20_000));
    assert_eq!(document(&deep).excerpt(""), "core\n");
    let large = docx(&paragraph(&"a".repeat(20_000)), &[]);
    file_under(|policy| policy.with_limit(Limit::InflatedBytes, 10_000), "a.docx", large)
        .refuses("", "--limit inflated-bytes");
}
