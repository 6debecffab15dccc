//! Builds PDF files, and opens them with the agent.

use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary};
use sixml_dom::{ContextBuilder, MarkError};
use sixml_marks::{Input, Source, built_in_agent};

/// A file of Letter pages. `/C` is Courier, in which every glyph is 0.6 em wide, and `/H` is Helvetica.
pub struct Pdf {
    pub document: Document,
    pub catalog: Dictionary,
    pub pages: Vec<ObjectId>,
    resources: Dictionary,
}

impl Pdf {
    pub fn new() -> Pdf {
        let resources = dict(
            "/Font << /C << /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>
                      /H << /Subtype /Type1 /BaseFont /Helvetica >> >>
             /XObject << >> /Properties << >>",
        );
        Pdf { document: Document::with_version("1.7"), catalog: Dictionary::new(), pages: Vec::new(), resources }
    }

    pub fn of(pages: &[&str]) -> Pdf {
        pages.iter().fold(Pdf::new(), |pdf, content| pdf.page("", content))
    }

    /// Adds a page that has the dictionary entries `entries` besides the usual ones.
    pub fn page(mut self, entries: &str, content: &str) -> Pdf {
        let mut page = dict(&format!("/Type /Page /MediaBox [0 0 612 792] {entries}"));
        page.set("Contents", self.stream("", content));
        self.pages.push(self.document.add_object(page));
        self
    }

    pub fn stream(&mut self, entries: &str, content: impl Into<Vec<u8>>) -> ObjectId {
        let mut stream = Stream::new(dict(entries), content.into());
        stream.compress().unwrap();
        self.document.add_object(stream)
    }

    pub fn resource(&mut self, kind: &str, name: &str, value: impl Into<Object>) {
        self.resources.get_mut(kind.as_bytes()).unwrap().as_dict_mut().unwrap().set(name, value);
    }

    /// Adds `/U`, a font whose two-byte codes are UTF-16 and whose glyphs are `width` thousandths wide.
    pub fn with_unicode_font(mut self, encoding: &str, width: u32) -> Pdf {
        let ranges: String = (0..=0xFF).map(|high| format!("<{high:02X}00> <{high:02X}FF> <{high:02X}00>\n")).collect();
        let mut font = dict(&format!(
            "/Subtype /Type0 /Encoding /{encoding} /DescendantFonts [<< /Subtype /CIDFontType2 /DW {width} >>]"
        ));
        font.set("ToUnicode", self.stream("", format!("256 beginbfrange\n{ranges}endbfrange")));
        self.resource("Font", "U", font);
        self
    }

    pub fn set_on_page(&mut self, page: usize, key: &str, value: impl Into<Object>) {
        self.document.get_dictionary_mut(self.pages[page]).unwrap().set(key, value);
    }

    pub fn finish(mut self) -> Document {
        let kids: Vec<Object> = self.pages.iter().map(|page| (*page).into()).collect();
        let count = kids.len() as i64;
        let tree = dictionary! { "Type" => "Pages", "Count" => count, "Kids" => kids, "Resources" => self.resources };
        let tree = self.document.add_object(tree);
        for page in self.pages {
            self.document.get_dictionary_mut(page).unwrap().set("Parent", tree);
        }
        self.catalog.extend(&dictionary! { "Type" => "Catalog", "Pages" => tree });
        let catalog = self.document.add_object(self.catalog);
        self.document.trailer.set("Root", catalog);
        self.document
    }

    pub fn bytes(self) -> Vec<u8> {
        save(self.finish())
    }

    pub fn open(self) -> Opened {
        open(Input::new("test.pdf", self.bytes())).unwrap()
    }

    /// The excerpt of the whole file.
    pub fn text(self) -> String {
        self.open().excerpt("").unwrap()
    }
}

pub fn save(mut document: Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

pub fn dict(entries: &str) -> Dictionary {
    let content = Content::decode(format!("<< {entries} >> DP").as_bytes()).unwrap();
    content.operations[0].operands[0].as_dict().unwrap().clone()
}

/// Draws `text` in Courier at 10 points, so that each character takes 6.
pub fn at(x: impl Into<f64>, y: impl Into<f64>, text: &str) -> String {
    format!("BT /C 10 Tf {} {} Td ({text}) Tj ET\n", x.into(), y.into())
}

/// Draws `lines` 12 points apart, from `top` down.
pub fn lines(x: i32, top: i32, lines: &[&str]) -> String {
    (0..).zip(lines).map(|(row, line)| at(x, top - 12 * row, line)).collect()
}

/// `text` as a string for the font of [`Pdf::with_unicode_font`].
pub fn utf16(text: &str) -> String {
    format!("<{}>", text.encode_utf16().map(|unit| format!("{unit:04X}")).collect::<String>())
}

/// The excerpt of one page that has `content`.
pub fn read(content: &str) -> String {
    Pdf::of(&[content]).text()
}

pub struct Opened(pub Box<dyn Source>);

pub fn open(input: Input) -> Result<Opened, MarkError> {
    built_in_agent("AcrobatAgents.PDFAgent").unwrap().open(input).map(Opened)
}

impl Opened {
    pub fn excerpt(&self, address: &str) -> Result<String, MarkError> {
        self.0.resolve(&address.parse()?)?.excerpt()
    }

    pub fn context(&self, address: &str, kind: &str, name: &str) -> Option<String> {
        let mut context = ContextBuilder::new();
        self.0.resolve(&address.parse().unwrap()).unwrap().context(kind, &mut context).unwrap();
        context.get(name).map(str::to_owned)
    }
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T, MarkError>, expected: &str) {
    let Err(error) = result else { panic!("no error; expected one with `{expected}`") };
    assert!(error.to_string().contains(expected), "`{error}` lacks `{expected}`");
}
