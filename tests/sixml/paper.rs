//! The running example of Murthy and Maier, with sources made to fit its addresses.

use docx_rs::{Docx, Paragraph, Run};
use lopdf::{Object, Stream, dictionary};
use sixml::{AssociationKind, Engine, NodeKind, Policy};

use crate::examples::write_comment::write_comment;
use crate::folder::{Folder, NAMESPACES, sparce, stylesheet};

const MAPPINGS: [(&str, &str); 2] = [("c:\\", "./"), ("http://www.w3.org/", "w3.xhtml")];
const FLAGS: [&str; 4] = ["--map-location", "c:\\=./", "--map-location", "http://www.w3.org/=w3.xhtml"];

fn figure_5() -> String {
    format!(
        r#"<Comment excerpt="" {NAMESPACES}>
  <sixml:TMark>Contradicts prior work
    <sixml:Descriptor xsi:type="sixml:XPointer">
      <pointer>http://www.w3.org/#element(/1/2)</pointer>
    </sixml:Descriptor>
  </sixml:TMark>
  <sixml:AMark sixml:target="excerpt" sixml:valueSource="true">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="file:///c:/ride-dom-final.pdf"/>
      <Subdoc page="3" startWord="395" endWord="439"/>
    </sixml:Descriptor>
  </sixml:AMark>
  <sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSWord</Agent>
      <Doc location="c:\abc.doc"/>
      <Subdoc startChar="45" endChar="53"/>
    </sixml:Descriptor>
  </sixml:EMark>
</Comment>
"#
    )
}

fn word(page: usize, number: usize) -> String {
    match (page, number) {
        (3, 395) => "provide".into(),
        (3, 439) => "system".into(),
        _ => format!("p{page}w{number}"),
    }
}

fn excerpt() -> String {
    (395..=439).map(|number| word(3, number)).collect::<Vec<_>>().join(" ")
}

fn write_pdf(folder: &Folder) {
    let mut pdf = lopdf::Document::with_version("1.4");
    let pages = pdf.new_object_id();
    let font = pdf.add_object(dictionary! {"Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Times-Roman"});
    let kids: Vec<Object> = (1..=3)
        .map(|page| {
            let line = |line: usize| format!("({}) Tj T*\n", (line * 10..line * 10 + 10).map(|n| word(page, n)).collect::<Vec<_>>().join(" "));
            let text = format!("BT /F 11 Tf 13 TL 60 740 Td\n{}ET", (0..50).map(line).collect::<String>());
            let contents = pdf.add_object(Stream::new(dictionary! {}, text.into_bytes()));
            let resources = dictionary! {"Font" => dictionary! {"F" => font}};
            let media_box: Vec<Object> = vec![0.into(), 0.into(), 612.into(), 792.into()];
            pdf.add_object(dictionary! {"Type" => "Page", "Parent" => pages, "Contents" => contents, "Resources" => resources, "MediaBox" => media_box})
                .into()
        })
        .collect();
    pdf.objects.insert(pages, dictionary! {"Type" => "Pages", "Count" => 3, "Kids" => kids}.into());
    let catalog = pdf.add_object(dictionary! {"Type" => "Catalog", "Pages" => pages});
    pdf.trailer.set("Root", catalog);
    pdf.save(folder.path("ride-dom-final.pdf")).unwrap();
}

fn folder() -> Folder {
    let folder = Folder::new();
    write_pdf(&folder);
    let paragraph = Paragraph::new().add_run(Run::new().add_text(format!("{} argument follows", "x".repeat(44))));
    Docx::new().add_paragraph(paragraph).build().pack(std::fs::File::create(folder.path("abc.doc")).unwrap()).unwrap();
    folder.write(
        "w3.xhtml",
        "<html xmlns='http://www.w3.org/1999/xhtml'><head><title>Home</title></head><body>The body</body></html>",
    );
    folder.write("figure5.xml", figure_5());
    folder
}

fn open(folder: &Folder, name: &str) -> sixml::Document {
    let policy = MAPPINGS.iter().fold(Policy::new(), |policy, (from, to)| policy.map_location(from, to));
    Engine::new().policy(policy).open(folder.path(name)).unwrap()
}

/// Figures 10 and 11 ask the EMark for a page, so there it shares the AMark's PDF mark, as the paper says it would.
fn comment(page: usize, first: usize, last: usize, text: &str) -> String {
    let mark = sparce("ride-dom-final.pdf", &format!(r#"page="{page}" startWord="{first}" endWord="{last}""#));
    format!(
        r#"<Comment excerpt="" {NAMESPACES}>
  <sixml:TMark>{text}
    <sixml:Descriptor xsi:type="sixml:XPointer"><pointer>w3.xhtml#element(/1/2)</pointer></sixml:Descriptor>
  </sixml:TMark>
  <sixml:AMark sixml:target="excerpt" sixml:valueSource="true">{mark}</sixml:AMark>
  <sixml:EMark>{mark}</sixml:EMark>
</Comment>"#
    )
}

#[test]
fn figure_5_loads_as_the_tree_of_figure_9_and_is_saved_as_it_was() {
    let folder = folder();
    let document = open(&folder, "figure5.xml");
    let comment = document.root_element().unwrap();
    let [text] = comment.children().unwrap().collect::<Vec<_>>()[..] else { panic!("one child") };
    assert_eq!((text.kind(), text.text().unwrap().as_ref()), (NodeKind::Text, "Contradicts prior work"));
    assert_eq!(comment.attribute("excerpt").unwrap().unwrap(), excerpt());
    let marks: Vec<_> =
        document.associations().map(|mark| (mark.kind(), mark.target().unwrap(), mark.excerpt().unwrap())).collect();
    let attribute = comment.attribute_node("", "excerpt").unwrap();
    use AssociationKind::*;
    assert_eq!(
        marks,
        [(AMark, attribute, excerpt().as_str()), (TMark, text, "The body"), (EMark, comment, "argument")]
    );
    assert_eq!(folder.ok(&["condense", "figure5.xml"]), figure_5());
}

#[test]
fn figure_7_is_the_context_of_the_pdf_mark() {
    let parts = "Content/Text Presentation/FontName Presentation/FontSize Placement/Page".split(' ');
    let query =
        parts.map(|part| format!("//@excerpt/sixml:AMark/sixml:Context/{part}")).collect::<Vec<_>>().join(" | ");
    assert_eq!(
        folder().ok(&[&["query", &query, "figure5.xml"][..], &FLAGS].concat()),
        format!("{}\nTimes-Roman\n11\n3\n", excerpt())
    );
}

#[test]
fn figure_10_prints_a_comment_through_the_dom() {
    let folder = folder();
    folder.write("comment.xml", comment(3, 395, 439, "Contradicts prior work"));
    let mut printed = String::new();
    write_comment(open(&folder, "comment.xml").root_element().unwrap(), &mut printed).unwrap();
    assert_eq!(printed, format!("Page: 3\nExcerpt: {}\nComment: Contradicts prior work\n", excerpt()));
}

#[test]
fn figure_11_sorts_comments_by_page_with_no_extension_and_no_flag() {
    let folder = folder();
    folder.write(
        "review.xml",
        format!(
            "<Review>{}{}</Review>",
            comment(3, 395, 439, "Contradicts prior work"),
            comment(1, 4, 5, "Define this")
        ),
    );
    folder.write(
        "figure11.xsl",
        stylesheet(
            r#"<xsl:template match="/">
                 <xsl:apply-templates select="//Comment"><xsl:sort select="sixml:EMark/sixml:Context/Placement/Page"/></xsl:apply-templates>
               </xsl:template>
               <xsl:template match="Comment">
                 <P><xsl:value-of select="concat('Page: ', sixml:EMark/sixml:Context/Placement/Page)"/></P>
                 <P><xsl:value-of select="concat('Excerpt: ', @excerpt)"/></P>
                 <P><xsl:value-of select="concat('Comment: ', text())"/></P>
               </xsl:template>"#,
        ),
    );
    let expected = format!(
        "<P>Page: 1</P><P>Excerpt: p1w4 p1w5</P><P>Comment: Define this</P><P>Page: 3</P><P>Excerpt: {}</P><P>Comment: Contradicts prior work</P>",
        excerpt()
    );
    assert_eq!(folder.ok(&["transform", "figure11.xsl", "review.xml"]).split_once("?>").unwrap().1.trim(), expected);
}
