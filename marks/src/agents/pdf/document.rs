//! An open PDF file, and what has been read of it so far.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hayro_syntax::object::{Array, Dict, Name, ObjRef};
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use once_cell::sync::OnceCell;
use rustc_hash::{FxHashMap, FxHashSet};
use sixml_dom::MarkError;

use super::drawing::{Drawing, MOST_GLYPHS};
use super::fonts::Font;
use super::labels::Labels;
use super::metadata::Metadata;
use super::outline::Outline;
use super::page::{Geometry, Words};
use super::streams::{self, Allowance};
use super::{Fault, content};
use crate::{Input, Limits};

/// Roughly what hayro keeps for each page and each object.
const PAGE_MEMORY: usize = 2500;
const OBJECT_MEMORY: usize = 40;

pub(super) struct Document {
    pdf: Pdf,
    pages: Box<[PageCells]>,
    fonts: Mutex<FxHashMap<FontKey, Arc<Font>>>,
    hidden_layers: FxHashSet<ObjRef>,
    outline: OnceLock<Outline>,
    labels: OnceLock<Labels>,
    metadata: OnceLock<Metadata>,
    limits: Limits,
    memory: AtomicUsize,
}

#[derive(Default)]
struct PageCells {
    words: OnceCell<Result<Words, Fault>>,
    geometry: OnceCell<Box<Geometry>>,
}

#[derive(PartialEq, Eq, Hash)]
enum FontKey {
    Object(ObjRef),
    /// A dictionary written in place is known by where it is in the file's bytes.
    Address(usize),
}

impl Document {
    pub fn open(input: Input) -> Result<Document, MarkError> {
        let (limits, passwords) = (input.limits(), input.passwords().to_vec());
        let bytes = Arc::new(input.into_bytes());
        streams::check_structure(&bytes, limits.inflated_bytes())
            .map_err(|fault| explain(fault, "the PDF file", limits))?;
        let is_locked = |result: &Result<Pdf, LoadPdfError>| {
            matches!(result, Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)))
        };
        let attempts = std::iter::once("").chain(passwords.iter().map(String::as_str));
        let opened =
            attempts.map(|password| Pdf::new_with_password(bytes.clone(), password)).find(|pdf| !is_locked(pdf));
        let pdf = match opened {
            Some(Ok(pdf)) if !pdf.pages().is_empty() => Ok(pdf),
            None if passwords.is_empty() => Err("the PDF file is encrypted; give its password with --password"),
            None => Err("the PDF file is encrypted, and the password is wrong"),
            Some(Err(LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm))) => {
                Err("the PDF file's kind of encryption is not supported; save a copy with a password or with none")
            }
            Some(_) => Err("the PDF file is damaged: no pages can be found in it; get a fresh copy"),
        }
        .map_err(MarkError::new)?;
        let memory = bytes.capacity() + pdf.pages().len() * PAGE_MEMORY + pdf.len() * OBJECT_MEMORY;
        Ok(Document {
            pages: pdf.pages().iter().map(|_| PageCells::default()).collect(),
            fonts: Mutex::default(),
            hidden_layers: hidden_layers(&pdf).unwrap_or_default(),
            outline: OnceLock::new(),
            labels: OnceLock::new(),
            metadata: OnceLock::new(),
            limits,
            memory: AtomicUsize::new(memory),
            pdf,
        })
    }

    pub fn pdf(&self) -> &Pdf {
        &self.pdf
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The most bytes that all the streams that one page needs may inflate to.
    pub fn limit(&self) -> usize {
        self.limits.inflated_bytes()
    }

    pub fn held_bytes(&self) -> usize {
        self.memory.load(Ordering::Relaxed)
    }

    /// The words of a page, counted from 0.
    pub fn words(&self, page: usize) -> Result<&Words, MarkError> {
        let read = || {
            let words = Words::read(self.draw(page)?);
            self.memory.fetch_add(words.memory(), Ordering::Relaxed);
            Ok(words)
        };
        self.pages[page].words.get_or_init(read).as_ref().map_err(|fault| self.explain(*fault, page))
    }

    /// Where the characters of a page are. Few marks are asked for this, so the page is read again for it.
    pub fn geometry(&self, page: usize) -> Result<&Geometry, MarkError> {
        self.words(page)?;
        let read = || {
            let geometry = Geometry::read(self.draw(page).map_err(|fault| self.explain(fault, page))?);
            self.memory.fetch_add(geometry.memory(), Ordering::Relaxed);
            Ok(Box::new(geometry))
        };
        self.pages[page].geometry.get_or_try_init(read).map(|geometry| &**geometry)
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::read(&self.pdf, &self.catalog()))
    }

    pub fn labels(&self) -> &Labels {
        self.labels.get_or_init(|| Labels::read(&self.catalog()))
    }

    pub fn metadata(&self) -> &Metadata {
        self.metadata.get_or_init(|| Metadata::read(self))
    }

    pub fn catalog(&self) -> Dict<'_> {
        catalog(&self.pdf)
    }

    fn draw(&self, page: usize) -> Result<Drawing, Fault> {
        content::read(self, &self.pdf.pages()[page])
    }

    /// The font that `fonts` has under `name`. Viewers show Helvetica for one that is missing.
    pub fn font(&self, fonts: &Dict<'_>, name: &Name<'_>, allowance: &mut Allowance) -> Result<Arc<Font>, Fault> {
        match fonts.get_ref(name) {
            Some(object) => self.cached_font(FontKey::Object(object), allowance, || fonts.get(name)),
            None => self.font_of(&fonts.get(name).unwrap_or_default(), allowance),
        }
    }

    pub fn font_of(&self, font: &Dict<'_>, allowance: &mut Allowance) -> Result<Arc<Font>, Fault> {
        self.cached_font(FontKey::Address(font.data().as_ptr().addr()), allowance, || Some(font.clone()))
    }

    fn cached_font<'a>(
        &self,
        key: FontKey,
        allowance: &mut Allowance,
        find: impl FnOnce() -> Option<Dict<'a>>,
    ) -> Result<Arc<Font>, Fault> {
        let fonts = || self.fonts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(font) = fonts().get(&key) {
            return Ok(font.clone());
        }
        let font = Font::load(&find().ok_or(Fault::Damaged("one of its fonts is missing from the file"))?, allowance)?;
        allowance.spend(font.memory)?;
        self.memory.fetch_add(font.memory, Ordering::Relaxed);
        Ok(fonts().entry(key).or_insert(Arc::new(font)).clone())
    }

    /// Whether `owner` names under `key` a layer that is off when the file is opened (ISO 32000-2, 8.11).
    pub fn hides(&self, owner: &Dict<'_>, key: impl AsRef<[u8]>) -> bool {
        if self.hidden_layers.is_empty() {
            return false;
        }
        let Some(membership) = owner.get::<Dict<'_>>(&key).filter(|layer| layer.contains_key("OCGs")) else {
            return owner.get_ref(&key).is_some_and(|layer| self.hidden_layers.contains(&layer));
        };
        let layers =
            references(&membership, "OCGs").unwrap_or_else(|| membership.get_ref("OCGs").into_iter().collect());
        let off = layers.iter().filter(|layer| self.hidden_layers.contains(layer)).count();
        !layers.is_empty()
            && match membership.get::<Name<'_>>("P").as_deref() {
                Some(b"AllOn") => off > 0,
                Some(b"AnyOff") => off == 0,
                Some(b"AllOff") => off < layers.len(),
                _ => off == layers.len(),
            }
    }

    fn explain(&self, fault: Fault, page: usize) -> MarkError {
        explain(fault, &format!("page {}", page + 1), self.limits)
    }
}

fn explain(fault: Fault, subject: &str, limits: Limits) -> MarkError {
    MarkError::new(match fault {
        Fault::Damaged(cause) => format!("{subject} is damaged: {cause}; get a fresh copy of the file"),
        Fault::TooLarge => return limits.too_large(format_args!("the inflated content of {subject}")),
        Fault::TooManyGlyphs => format!("{subject} has more than the limit of {MOST_GLYPHS} characters"),
    })
}

fn catalog(pdf: &Pdf) -> Dict<'_> {
    pdf.xref().get(pdf.xref().root_id()).unwrap_or_default()
}

fn references(owner: &Dict<'_>, key: &str) -> Option<Vec<ObjRef>> {
    Some(owner.get::<Array<'_>>(key)?.raw_iter().filter_map(|item| item.as_obj_ref()).collect())
}

fn hidden_layers(pdf: &Pdf) -> Option<FxHashSet<ObjRef>> {
    let layers = pdf.xref().has_optional_content_groups().then(|| catalog(pdf))?.get::<Dict<'_>>("OCProperties")?;
    let initially = layers.get::<Dict<'_>>("D")?;
    let mut hidden = FxHashSet::default();
    if initially.get::<Name<'_>>("BaseState").as_deref() == Some(b"OFF") {
        hidden.extend(references(&layers, "OCGs").unwrap_or_default());
        for layer in references(&initially, "ON").unwrap_or_default() {
            hidden.remove(&layer);
        }
    }
    hidden.extend(references(&initially, "OFF").unwrap_or_default());
    Some(hidden)
}
