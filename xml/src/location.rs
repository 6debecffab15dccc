//! Where a file is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use url::Url;

use crate::{Error, ErrorKind};

/// What has a meaning in a URL but not in a file name.
const URL_SYNTAX: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?');

/// An absolute URL. A file displays as its path, from the working folder if it lies under it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Location(Arc<Url>);

impl Location {
    /// The location of a file or folder. A relative path starts at the working folder.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let url = std::path::absolute(path).ok().and_then(|path| Url::from_file_path(path).ok());
        // Parsing removes `..` segments, which `from_file_path` keeps.
        let url = url.and_then(|url| Url::parse(url.as_str()).ok());
        url.map(Location::from_url)
            .ok_or_else(|| Error::new(ErrorKind::Unreadable, format!("`{}` is not a valid path", path.display())))
    }

    /// A URL, or a reference from the working folder, read as by [`join`](Self::join).
    pub fn parse(reference: &str) -> Result<Self, Error> {
        Location::working_folder()?.join(reference)
    }

    pub(crate) fn working_folder() -> Result<Self, Error> {
        std::env::current_dir()
            .ok()
            .and_then(|folder| Url::from_directory_path(folder).ok())
            .map(Location::from_url)
            .ok_or_else(|| Error::new(ErrorKind::Unreadable, "the working folder does not exist"))
    }

    fn from_url(url: Url) -> Self {
        Location(Arc::new(url))
    }

    /// Resolves a URL reference or a Windows path against this location. A fragment is dropped.
    pub fn join(&self, reference: &str) -> Result<Self, Error> {
        let reference = reference.trim();
        let joined = match reference.as_bytes() {
            [drive, b':', b'\\' | b'/', ..] if drive.is_ascii_alphabetic() => {
                Url::parse(&format!("file:///{}{}", drive.to_ascii_lowercase() as char, &reference[1..]))
            }
            _ => self.0.join(reference),
        };
        let mut url = joined.map_err(|cause| {
            Error::new(ErrorKind::Unreadable, format!("`{reference}` is not a valid location: {cause}"))
        })?;
        url.set_fragment(None);
        Ok(Location::from_url(url))
    }

    /// Like [`join`](Self::join), but `#`, `?` and `%` are part of the file's name.
    pub(crate) fn join_literally(&self, name: &str) -> Result<Self, Error> {
        self.join(&utf8_percent_encode(name.trim(), URL_SYNTAX).to_string())
    }

    /// The URL.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// The path, if this is a local file.
    pub fn to_path(&self) -> Option<PathBuf> {
        // A host would make Windows reach out to a network share.
        (self.0.scheme() == "file" && self.0.host().is_none()).then(|| self.0.to_file_path().ok()).flatten()
    }

    /// Whether this is an `http:` or `https:` location.
    pub fn is_remote(&self) -> bool {
        matches!(self.0.scheme(), "http" | "https")
    }

    /// The last part of the path, with percent escapes read.
    pub fn file_name(&self) -> String {
        percent_decode_str(self.0.path().rsplit('/').next().unwrap_or_default()).decode_utf8_lossy().into_owned()
    }

    /// A reference that leads from `base` to here. It is relative where that is possible, and spells a
    /// file's name without percent escapes where that reads back the same.
    pub fn relative_to(&self, base: &Location) -> String {
        let Ok(folder) = base.join(".") else { return self.as_str().into() };
        let escaped = self.relative_from_folder(&folder);
        let plain = percent_decode_str(&escaped).decode_utf8_lossy();
        let is_safe = !self.is_remote() && !plain.contains('%') && folder.join(&plain).is_ok_and(|back| back == *self);
        if is_safe { plain.into_owned() } else { escaped }
    }

    fn relative_from_folder(&self, folder: &Location) -> String {
        let relative = folder.0.make_relative(&self.0).map(|relative| match relative.split('/').next() {
            // Without the dot it would read as a scheme, or as the base itself.
            Some(first) if first.contains(':') || relative.is_empty() => {
                format!("./{relative}")
            }
            _ => relative,
        });
        relative
            .filter(|relative| folder.join(relative).is_ok_and(|back| back == *self))
            .unwrap_or_else(|| self.as_str().into())
    }

    /// Whether the path starts with a drive letter that this system does not have.
    pub(crate) fn is_foreign_path(&self) -> bool {
        let has_drive =
            matches!(self.0.path().as_bytes(), [b'/', drive, b':', b'/', ..] if drive.is_ascii_alphabetic());
        self.0.scheme() == "file" && (self.0.host().is_some() || has_drive && !cfg!(windows))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(path) = self.to_path().filter(|_| !self.is_foreign_path()) else {
            return f.write_str(self.as_str());
        };
        let working = std::env::current_dir().ok().filter(|folder| folder.parent().is_some());
        let short = working.and_then(|folder| path.strip_prefix(folder).ok()).filter(|short| *short != Path::new(""));
        short.unwrap_or(&path).display().fmt(f)
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
