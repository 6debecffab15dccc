//! Fonts, reduced to what reading needs: for each code, its advance and its text.
//!
//! A font program is opened only when the dictionaries around it do not say what a code means.

mod composite;
mod simple;

use std::sync::Arc;

use hayro_cmap::{BfString, CMap, CMapName, load_embedded};
use hayro_syntax::object::{Array, Dict, Name, Object};

pub(super) use self::composite::Composite;
use super::characters::{UNKNOWN, spell};
use super::{Fault, streams};

pub(super) struct Font {
    pub face: Arc<Face>,
    pub codes: Codes,
    /// The em as a multiple of the font size. Only a Type 3 font can have another than 1.
    pub em: f32,
    /// Roughly how many bytes it holds.
    pub memory: usize,
}

pub(super) enum Codes {
    /// One byte a code.
    Simple(Arc<[Letter; 256]>),
    Composite(Box<Composite>),
}

/// What one code stands for.
#[derive(Clone, Debug)]
pub(super) struct Letter {
    /// In ems.
    pub advance: f32,
    /// A space for a blank or an invisible glyph.
    pub first: char,
    pub rest: Box<str>,
}

/// How a font looks.
#[derive(Debug, PartialEq)]
pub(super) struct Face {
    /// Without the prefix that marks a subset.
    pub name: Option<String>,
    pub bold: bool,
    pub italic: bool,
}

impl Font {
    pub fn load(font: &Dict<'_>, limit: usize) -> Result<Font, Fault> {
        let descendant = match font.get::<Object<'_>>("DescendantFonts") {
            Some(Object::Array(fonts)) => fonts.iter::<Dict<'_>>().next(),
            other => other.and_then(Object::into_dict),
        };
        let described = descendant.as_ref().unwrap_or(font);
        let descriptor = described.get::<Dict<'_>>("FontDescriptor").unwrap_or_default();
        let face = Arc::new(Face::read(described, &descriptor));
        let (to_unicode, map_size) = read_cmap(font, "ToUnicode", limit)?.unzip();
        if let Some(descendant) = &descendant {
            let composite = Composite::load(font, descendant, &descriptor, to_unicode, limit)?;
            let memory = composite.memory() + 3 * map_size.unwrap_or(0);
            return Ok(Font { face, codes: Codes::Composite(Box::new(composite)), em: 1.0, memory });
        }
        let letters = simple::load(font, &descriptor, &face, to_unicode.as_deref(), limit)?;
        let em = if is_type3(font) { simple::estimate_em(&letters) } else { 1.0 };
        let memory = if Arc::strong_count(&letters) == 1 { size_of_val(&*letters) } else { 0 };
        Ok(Font { face, codes: Codes::Simple(letters), em, memory })
    }

    pub fn is_vertical(&self) -> bool {
        matches!(&self.codes, Codes::Composite(composite) if composite.is_vertical())
    }
}

impl Letter {
    /// A letter for `text`, unless that is one of the values that producers write when they do not know.
    fn new(advance: f32, text: &BfString) -> Option<Letter> {
        let mut buffer = [0; 4];
        let text = match text {
            BfString::Char(c) => &*c.encode_utf8(&mut buffer),
            BfString::String(text) => text,
        };
        if text.chars().all(|c| (c.is_control() && !c.is_whitespace()) || c >= UNKNOWN && c <= '\u{FFFF}') {
            return None;
        }
        let (mut first, mut rest) = (None, String::new());
        spell(text.chars(), |c| match first {
            None | Some(' ') => first = Some(c),
            Some(_) => rest.push(c),
        });
        Some(Letter { advance, first: first.unwrap_or(' '), rest: rest.into() })
    }

    fn of(advance: f32, first: char) -> Letter {
        Letter { advance, first, rest: Box::default() }
    }
}

impl Face {
    fn read(font: &Dict<'_>, descriptor: &Dict<'_>) -> Face {
        const ITALIC: u32 = 1 << 6;
        const FORCE_BOLD: u32 = 1 << 18;
        let name = font.get::<Name<'_>>("BaseFont").or_else(|| descriptor.get("FontName")).map(|name| {
            let name = match name.split_at_checked(7) {
                Some(([tag @ .., b'+'], rest)) if tag.iter().all(u8::is_ascii_uppercase) => rest,
                _ => &name[..],
            };
            let mut spelled = String::new();
            spell(String::from_utf8_lossy(name).chars(), |c| spelled.push(c));
            spelled
        });
        let lower = name.as_deref().unwrap_or_default().to_ascii_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| lower.contains(part));
        // TeX's fonts have short names of their own, and no weight in their descriptors.
        let begins = |parts: &[&str]| parts.iter().any(|part| lower.starts_with(part));
        let flags = descriptor.get::<u32>("Flags").unwrap_or(0);
        Face {
            bold: descriptor.get::<f32>("FontWeight").is_some_and(|weight| weight >= 600.0)
                || flags & FORCE_BOLD != 0
                || has(&["bold", "black", "heavy", "-demi", "l-medi"])
                || begins(&["cmb", "cmssbx", "cmmib", "sfbx", "sfbi", "sfsx", "ecbx"]) && !begins(&["cmbr"]),
            italic: descriptor.get::<f32>("ItalicAngle").is_some_and(|angle| angle.abs() > 1.0)
                || flags & ITALIC != 0
                || has(&["ital", "oblique", "slant"]) && !has(&["capital", "digital"]),
            name,
        }
    }
}

fn is_type3(font: &Dict<'_>) -> bool {
    font.get::<Name<'_>>("Subtype").as_deref() == Some(b"Type3")
}

/// The numbers of an array, which may be given by reference.
fn numbers<'a>(array: &Array<'a>) -> impl Iterator<Item = f32> + use<'a> {
    array.iter::<Object<'_>>().map(|number| number.into_f32().unwrap_or(0.0))
}

/// The CMap under `key`, and the size of its stream.
fn read_cmap(font: &Dict<'_>, key: &str, limit: usize) -> Result<Option<(Arc<CMap>, usize)>, Fault> {
    Ok(match font.get::<Object<'_>>(key) {
        Some(Object::Stream(stream)) => {
            let data = streams::decode(&stream, limit)?;
            CMap::parse(&data, load_embedded).map(|map| (Arc::new(map), data.len()))
        }
        Some(Object::Name(name)) => composite::predefined(CMapName::from_bytes(&name)).map(|map| (map, 0)),
        _ => None,
    })
}
