//! Office files put together from their XML.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

pub fn zip(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(name.as_ref(), SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Relationships with the ids `r0`, `r1` and so on, from pairs of kind and target.
pub fn relationships(links: &[(&str, impl AsRef<str>)]) -> String {
    let link = |(id, (kind, target)): (usize, &(&str, &str))| {
        format!("<Relationship Id='r{id}' Type='{RELATIONSHIPS}/{kind}' Target='{target}'/>")
    };
    let links: Vec<_> = links.iter().map(|(kind, target)| (*kind, target.as_ref())).collect();
    let links: String = links.iter().enumerate().map(link).collect();
    format!(
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>"
    )
}

/// A Word file with this body, and other parts such as `styles` given as the content of their root.
pub fn docx(body: &str, others: &[(&str, &str)]) -> Vec<u8> {
    docx_in(WORD, body, others)
}

pub fn docx_in(namespace: &str, body: &str, others: &[(&str, &str)]) -> Vec<u8> {
    let part =
        |root: &str, content: &str| format!("<{root} xmlns='{namespace}' xmlns:w='{namespace}'>{content}</{root}>");
    let links: Vec<_> = others.iter().map(|(kind, _)| (*kind, format!("{kind}.xml"))).collect();
    let mut parts = vec![
        ("_rels/.rels".to_owned(), relationships(&[("officeDocument", "/word/main.xml")])),
        ("word/main.xml".to_owned(), part("document", &format!("<body>{body}</body>"))),
        ("word/_rels/main.xml.rels".to_owned(), relationships(&links)),
    ];
    parts.extend(others.iter().map(|(kind, content)| (format!("word/{kind}.xml"), part(kind, content))));
    zip(&parts)
}

/// A presentation whose slides have these shapes. The parts are numbered backwards, as after reordering slides.
pub fn pptx(slides: &[String]) -> Vec<u8> {
    let namespaces = format!(
        "xmlns='http://schemas.openxmlformats.org/presentationml/2006/main' xmlns:r='{RELATIONSHIPS}' \
         xmlns:a='http://schemas.openxmlformats.org/drawingml/2006/main'"
    );
    let links: Vec<_> =
        (0..slides.len()).map(|index| ("slide", format!("slides/slide{}.xml", slides.len() - index))).collect();
    let list: String =
        (0..slides.len()).map(|index| format!("<sldId id='{}' r:id='r{index}'/>", 256 + index)).collect();
    let mut parts = vec![
        ("_rels/.rels".to_owned(), relationships(&[("officeDocument", "ppt/presentation.xml")])),
        (
            "ppt/presentation.xml".to_owned(),
            format!("<presentation {namespaces}><sldIdLst>{list}</sldIdLst></presentation>"),
        ),
        ("ppt/_rels/presentation.xml.rels".to_owned(), relationships(&links)),
    ];
    for ((_, name), shapes) in links.iter().zip(slides) {
        parts.push((format!("ppt/{name}"), format!("<sld {namespaces}><cSld><spTree>{shapes}</spTree></cSld></sld>")));
    }
    zip(&parts)
}

pub fn text_shape(name: &str, paragraphs: &[impl AsRef<str>]) -> String {
    let paragraphs: String =
        paragraphs.iter().map(|text| format!("<a:p><a:r><a:t>{}</a:t></a:r></a:p>", text.as_ref())).collect();
    format!("<sp><nvSpPr><cNvPr id='9' name='{name}'/></nvSpPr><txBody>{paragraphs}</txBody></sp>")
}

/// A compound file with one stream, which is all that tells a .doc from a .ppt or an encrypted package.
pub fn compound(stream: &str) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(b"content").unwrap();
    file.into_inner().into_inner()
}
