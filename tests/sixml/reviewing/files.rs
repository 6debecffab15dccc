//! Marked-up files, put together as ISO 32000 and ECMA-376 describe them.

use std::io::{Cursor, Write};

use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary, text_string};

/// A PDF file set in 10-point Courier, in which every character is 6 points wide.
pub struct Pdf {
    file: Document,
    pages: Vec<(String, Vec<Object>)>,
}

impl Pdf {
    pub fn new() -> Self {
        Pdf { file: Document::with_version("1.7"), pages: vec![Default::default()] }
    }

    pub fn next_page(&mut self) -> &mut Self {
        self.pages.push(Default::default());
        self
    }

    pub fn draw(&mut self, operators: &str) -> &mut Self {
        self.pages.last_mut().unwrap().0 += &format!("{operators}\n");
        self
    }

    /// Lines 12 points apart, the first on the baseline 700.
    pub fn column(&mut self, x: i32, lines: &[&str]) -> &mut Self {
        for (row, line) in (0..).zip(lines) {
            self.draw(&format!("BT /F 10 Tf {x} {} Td ({line}) Tj ET", 700 - 12 * row));
        }
        self
    }

    pub fn annotate(&mut self, subtype: &str, text: &str, mut entries: Dictionary) -> ObjectId {
        entries.extend(&dictionary! { "Type" => "Annot", "Subtype" => subtype, "Contents" => text_string(text) });
        let id = self.file.add_object(entries);
        self.pages.last_mut().unwrap().1.push(id.into());
        id
    }

    pub fn mark(&mut self, subtype: &str, text: &str, quads: &[[f32; 8]]) -> ObjectId {
        self.annotate(subtype, text, dictionary! { "QuadPoints" => numbers(quads.as_flattened()) })
    }

    pub fn set(&mut self, annotation: ObjectId, entries: Dictionary) {
        self.file.get_dictionary_mut(annotation).unwrap().extend(&entries);
    }

    pub fn document(&self) -> Document {
        let mut file = self.file.clone();
        let tree = file.new_object_id();
        let font = file.add_object(dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Courier" });
        let mut kids: Vec<Object> = Vec::new();
        for (content, annotations) in &self.pages {
            let content = file.add_object(Stream::new(Dictionary::new(), content.clone().into_bytes()));
            let page = dictionary! {
                "Type" => "Page", "Parent" => tree, "MediaBox" => numbers(&[0.0, 0.0, 612.0, 792.0]), "Contents" => content,
                "Resources" => dictionary! { "Font" => dictionary! { "F" => font } }, "Annots" => annotations.clone(),
            };
            kids.push(file.add_object(page).into());
        }
        file.set_object(tree, dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids });
        let catalog = file.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
        file.trailer.set("Root", catalog);
        file
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.document().save_to(&mut bytes).unwrap();
        bytes
    }
}

pub fn numbers(numbers: &[f32]) -> Object {
    Object::Array(numbers.iter().copied().map(Object::from).collect())
}

/// The quad around some characters of a [`Pdf::column`], its corners in Acrobat's order.
pub fn quad(x: i32, row: i32, characters: std::ops::Range<i32>) -> [f32; 8] {
    let (left, right, base) = (x + 6 * characters.start, x + 6 * characters.end, 700 - 12 * row);
    [left, base + 9, right, base + 9, left, base - 3, right, base - 3].map(|number| number as f32)
}

/// A Word file from the content of its body, of its comments and of their extensions.
pub fn docx(body: &str, comments: &str, extensions: &str) -> Vec<u8> {
    let part = |root: &str, content: &str| {
        format!(
            "<{root} xmlns='{0}' xmlns:w='{0}' xmlns:w14='http://schemas.microsoft.com/office/word/2010/wordml' \
             xmlns:w15='http://schemas.microsoft.com/office/word/2012/wordml'>{content}</{root}>",
            "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
        )
    };
    let links = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>\
        <Relationship Id='a' Target='comments.xml' \
          Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments'/>\
        <Relationship Id='b' Target='commentsExtended.xml' \
          Type='http://schemas.microsoft.com/office/2011/relationships/commentsExtended'/></Relationships>";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("word/document.xml", part("document", &format!("<body>{body}</body>"))),
        ("word/_rels/document.xml.rels", links.to_owned()),
        ("word/comments.xml", part("comments", comments)),
        ("word/commentsExtended.xml", part("w15:commentsEx", extensions)),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
