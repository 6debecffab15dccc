//! Reading a document: the entry points and the prolog.

mod content;
pub(crate) mod entities;
pub(crate) mod markup;
mod tags;

use std::path::Path;
use std::sync::Arc;

use self::content::Parser;
use self::markup::read_declaration;
use crate::chars::is_space;
use crate::encoding::{self, Form};
use crate::policy::unreadable;
use crate::{Document, Error, ErrorKind, Location, NodeKind, Policy, Position, dtd};

impl Document {
    /// Reads XML from memory. It opens nothing: an external DTD is skipped.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let unmarked = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let (mut text, form) = encoding::prepare(unmarked.to_owned(), None)?;
        // Whatever the text was decoded from, it is saved as UTF-8.
        if read_declaration(&text, false).is_ok() {
            encoding::declare_utf8(&mut text);
        }
        read(text, form, None, &Policy::closed())
    }

    /// Reads XML in any encoding. `location` is where the bytes came from, and `policy` says which
    /// DTDs and external entities may be opened.
    pub fn from_bytes(bytes: Vec<u8>, location: Option<Location>, policy: &Policy) -> Result<Self, Error> {
        let (text, form) = encoding::decode(bytes, location.as_ref())?;
        read(text, form, location, policy)
    }

    /// Reads the XML at a location that a document named, if `policy` allows it.
    pub fn load(location: &Location, policy: &Policy) -> Result<Self, Error> {
        Document::from_bytes(policy.read(location)?, Some(location.clone()), policy)
    }

    /// Reads a file that the user named. What it refers to may also come from its own folder.
    pub fn open(path: impl AsRef<Path>, policy: &Policy) -> Result<Self, Error> {
        let location = Location::from_path(&path)?;
        let bytes = std::fs::read(&path).map_err(|cause| unreadable(&location, cause))?;
        Document::from_bytes(bytes, Some(location), &policy.clone().allow_folder_of(path))
    }
}

fn read(text: String, form: Form, location: Option<Location>, policy: &Policy) -> Result<Document, Error> {
    if text.len() >= u32::MAX as usize {
        return Err(Error::new(ErrorKind::Limit, "a document of 4 GB or more cannot be read"));
    }
    let mut parser = Parser::new(&text, Document { form, location: location.clone(), ..Document::new() }, policy);
    parser.document().map_err(|error| error.or_at(|| Position::of_offset(location.as_ref(), &text, parser.offset)))?;
    let document = parser.tree;
    Ok(Document { input: text, ..document })
}

impl Parser<'_> {
    fn document(&mut self) -> Result<(), Error> {
        let input = self.input;
        let declaration = read_declaration(input, false)?;
        self.tree.form.declaration_len = declaration.length;
        self.offset = declaration.length;
        self.miscellany()?;
        if input[self.offset..].starts_with("<!DOCTYPE") {
            let (dtd, end) = dtd::read_doctype(
                input,
                self.offset,
                self.tree.location(),
                declaration.is_standalone,
                &mut self.expansion,
            )?;
            self.add_leaf(NodeKind::Doctype, 0, &input[self.offset..end])?;
            self.tree.dtd = Some(Arc::new(dtd));
            self.offset = end;
            self.miscellany()?;
        }
        match input.as_bytes()[self.offset..] {
            [] => return Err(Error::malformed("the document has no root element")),
            [b'<', next, ..] if next != b'!' => {
                let start = self.offset;
                self.offset = start + self.content(&input[start..], true)?;
            }
            _ => {
                return Err(Error::malformed("expected the root element here; is this file XML?"));
            }
        }
        self.miscellany()?;
        if self.offset < input.len() {
            return Err(Error::malformed("only comments and processing instructions may follow the root element"));
        }
        Ok(())
    }

    /// Reads the white space, comments and processing instructions around the root element.
    fn miscellany(&mut self) -> Result<(), Error> {
        loop {
            let rest = self.input[self.offset..].trim_start_matches(is_space);
            self.offset = self.input.len() - rest.len();
            let Some((open, close)) =
                [("<!--", "-->"), ("<?", "?>")].into_iter().find(|(open, _)| rest.starts_with(open))
            else {
                return Ok(());
            };
            let (body, after) = rest[open.len()..]
                .split_once(close)
                .ok_or_else(|| Error::malformed(format!("the closing `{close}` is missing")))?;
            if open == "<?" {
                self.processing_instruction(body)?
            } else {
                self.comment(body)?
            }
            self.offset = self.input.len() - after.len();
        }
    }
}
