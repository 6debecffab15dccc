//! Fonts, reduced to what reading needs: for each code, its advance and its text.
//!
//! A font program is opened only when the dictionaries around it do not say what a code means.

mod composite;
mod simple;
mod to_unicode;

use std::sync::Arc;

use hayro_cmap::BfString;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

pub(super) use self::composite::Composite;
use self::to_unicode::ToUnicode;
use super::Fault;
use super::characters::{UNKNOWN, spell};
use super::streams::Allowance;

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
    /// A space for a blank glyph, and [`Letter::SILENT`] for one that adds no text.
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
    pub fn load(font: &Dict<'_>, allowance: &mut Allowance) -> Result<Font, Fault> {
        let descendant = match font.get::<Object<'_>>("DescendantFonts") {
            Some(Object::Array(fonts)) => fonts.iter::<Dict<'_>>().next(),
            other => other.and_then(Object::into_dict),
        };
        let described = descendant.as_ref().unwrap_or(font);
        let descriptor = described.get::<Dict<'_>>("FontDescriptor").unwrap_or_default();
        let face = Arc::new(Face::read(described, &descriptor));
        let to_unicode = font.get::<Stream<'_>>("ToUnicode").map(|map| allowance.decode(&map)).transpose()?;
        let to_unicode = to_unicode.and_then(|map| ToUnicode::parse(&map));
        if let Some(descendant) = &descendant {
            let composite = Composite::load(font, descendant, &descriptor, to_unicode, allowance)?;
            let memory = composite.memory();
            return Ok(Font { face, codes: Codes::Composite(Box::new(composite)), em: 1.0, memory });
        }
        let letters = simple::load(font, &descriptor, &face, to_unicode.as_ref(), allowance)?;
        let em = if is_type3(font) { simple::estimate_em(&letters) } else { 1.0 };
        let memory = if Arc::strong_count(&letters) == 1 { size_of_val(&*letters) } else { 0 };
        Ok(Font { face, codes: Codes::Simple(letters), em, memory })
    }

    pub fn is_vertical(&self) -> bool {
        matches!(&self.codes, Codes::Composite(composite) if composite.is_vertical())
    }
}

impl Letter {
    pub const SILENT: char = '\0';

    /// A letter for `text`, unless that is one of the values that producers write when they do not know.
    fn new(advance: f32, text: impl Iterator<Item = char> + Clone) -> Option<Letter> {
        let is_filler = |c: char| c.is_control() && !c.is_whitespace() || (UNKNOWN..='\u{FFFF}').contains(&c);
        if text.clone().next().is_some_and(is_filler) && text.clone().all(is_filler) {
            return None;
        }
        let (mut first, mut rest) = (Letter::SILENT, String::new());
        spell(text, |c| match first {
            Letter::SILENT | ' ' => first = c,
            _ => rest.push(c),
        });
        Some(Letter { advance, first, rest: rest.into() })
    }

    fn from_hayro(advance: f32, text: BfString) -> Option<Letter> {
        match text {
            BfString::Char(c) => Letter::new(advance, [c].into_iter()),
            BfString::String(text) => Letter::new(advance, text.chars()),
        }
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
