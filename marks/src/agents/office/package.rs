//! Zip packages: their parts, the relationships between parts, and the document's properties.

use std::io::{Cursor, Read};
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use sixml_dom::{ContextBuilder, MarkError};
use zip::ZipArchive;

use super::{Compound, Part};
use crate::Limits;
use crate::agents::add_known;

pub(super) fn has_folder(bytes: &[u8], folder: &str) -> bool {
    let is_in_folder =
        |name: &[u8]| name.get(..folder.len()).is_some_and(|own| own.eq_ignore_ascii_case(folder.as_bytes()));
    bytes.starts_with(b"PK")
        && ZipArchive::new(Cursor::new(bytes)).is_ok_and(|zip| zip.file_names_raw().any(is_in_folder))
}

/// An open package, held in memory.
pub(crate) struct Package {
    zip: ZipArchive<Cursor<Arc<[u8]>>>,
    size: usize,
    limits: Limits,
}

/// A link from one part to another.
pub(crate) struct Relationship {
    pub(crate) id: String,
    /// The last step of the type's URI, which Strict and Transitional files share.
    pub(crate) kind: String,
    pub(crate) target: String,
}

impl Package {
    pub(crate) fn open(bytes: Arc<[u8]>, limits: Limits) -> Result<Self, MarkError> {
        if Compound::open(&bytes).is_some_and(|compound| compound.is_encrypted_package()) {
            return Err(MarkError::new("Office files with a password are not supported; save a copy without one"));
        }
        let size = bytes.len();
        match ZipArchive::new(Cursor::new(bytes)) {
            Ok(zip) => Ok(Package { zip, size, limits }),
            Err(_) if size == 0 => Err(MarkError::new("the file is empty")),
            Err(error) => Err(MarkError::new(format_args!("it is damaged or is not an Office file ({error})"))),
        }
    }

    pub(crate) fn memory(&self) -> usize {
        self.size
    }

    /// Part names are compared without regard to letter case, and some producers write back slashes.
    fn index(&self, name: &str) -> Option<usize> {
        self.zip.index_for_name(name).or_else(|| {
            self.zip.file_names().position(|own| {
                own.is_ok_and(|own| own.replace('\\', "/").trim_start_matches('/').eq_ignore_ascii_case(name))
            })
        })
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    /// The zip reader refuses a part that outgrows the size it declares, so that size can be trusted.
    fn check_size(&self, name: &str, size: u64) -> Result<(), MarkError> {
        let limit = self.limits.inflated_bytes();
        if size <= limit as u64 {
            return Ok(());
        }
        Err(self.limits.too_large(format_args!("its part {name}, of {size} bytes once inflated,")))
    }

    /// Checks every part, for a library that will read the package itself.
    pub(crate) fn check_sizes(&self) -> Result<(), MarkError> {
        let mut zip = self.zip.clone();
        for index in 0..zip.len() {
            let size = zip.by_index_raw(index).map_or(0, |file| file.size());
            self.check_size(&zip.name_for_index(index).and_then(Result::ok).unwrap_or_default(), size)?;
        }
        Ok(())
    }

    pub(crate) fn bytes(&self, name: &str) -> Result<Vec<u8>, MarkError> {
        let index = self.index(name).ok_or_else(|| MarkError::new(format_args!("it lacks its part {name}")))?;
        let mut zip = self.zip.clone();
        let mut file = zip.by_index(index).map_err(|error| damaged(name, error))?;
        self.check_size(name, file.size())?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|error| damaged(name, error))?;
        Ok(bytes)
    }

    pub(crate) fn part(&self, name: &str) -> Result<Part, MarkError> {
        Part::parse(self.bytes(name)?).map_err(|error| damaged(name, error))
    }

    /// The relationships of a part to other parts; those of the package itself if `part` is empty.
    pub(crate) fn relationships(&self, part: &str) -> Result<Vec<Relationship>, MarkError> {
        let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let name = format!("{folder}_rels/{file}.rels");
        if !self.has(&name) {
            return Ok(Vec::new());
        }
        let list = self.part(&name)?;
        let inner = list.root().children().filter(|link| link.attribute("TargetMode") != Some("External"));
        let relationships = inner.filter_map(|link| {
            let target = join(folder, link.attribute("Target")?);
            let decoded = percent_decode_str(&target).decode_utf8_lossy().into_owned();
            Some(Relationship {
                id: link.attribute("Id")?.to_owned(),
                kind: link.attribute("Type")?.rsplit('/').next()?.to_owned(),
                target: if self.has(&target) { target } else { decoded },
            })
        });
        Ok(relationships.collect())
    }

    /// The name of the part that holds the document.
    pub(crate) fn main_part(&self, usual: &str) -> Result<String, MarkError> {
        let main = self.relationships("")?.into_iter().find(|link| link.kind == "officeDocument");
        Ok(main.map_or_else(|| usual.to_owned(), |link| link.target))
    }

    /// The part of this kind among `relationships`, if there is one.
    pub(crate) fn related(&self, relationships: &[Relationship], kind: &str) -> Result<Option<Part>, MarkError> {
        let link = relationships.iter().find(|link| link.kind == kind && self.has(&link.target));
        link.map(|link| self.part(&link.target)).transpose()
    }

    /// Damage to the properties does not keep the text from being read.
    pub(crate) fn properties(&self) -> Properties {
        let links = self.relationships("").unwrap_or_default();
        let part = |kinds: [&str; 2]| kinds.iter().find_map(|kind| self.related(&links, kind).ok().flatten());
        let value = |part: &Option<Part>, name| Some(part.as_ref()?.root().child(name)?.text().trim().to_owned());
        let core = part(["core-properties", "coreProperties"]);
        let extended = part(["extended-properties", "extendedProperties"]);
        Properties {
            title: value(&core, "title"),
            author: value(&core, "creator"),
            pages: value(&extended, "Pages").and_then(|pages| pages.parse().ok()).filter(|pages| *pages > 0),
        }
    }
}

fn damaged(part: &str, error: impl std::fmt::Display) -> MarkError {
    MarkError::new(format_args!("its part {part} is damaged ({error})"))
}

fn join(folder: &str, target: &str) -> String {
    let target = target.replace('\\', "/");
    let folder = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

/// What an Office file says of itself.
#[derive(Clone, Default)]
pub(crate) struct Properties {
    pub(crate) title: Option<String>,
    pub(crate) author: Option<String>,
    pub(crate) pages: Option<usize>,
}

impl Properties {
    pub(crate) fn describe(&self, media_type: &str, context: &mut ContextBuilder) {
        add_known(
            context,
            [
                ("Type", Some(media_type.to_owned())),
                ("Title", self.title.clone()),
                ("Author", self.author.clone()),
                ("Pages", self.pages.map(|pages| pages.to_string())),
            ],
        );
    }
}
