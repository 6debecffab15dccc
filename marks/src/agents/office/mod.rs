//! The containers of Office files: zip packages of XML parts, and the older compound files.

mod compound;
mod markup;
mod package;

pub(crate) use self::compound::Compound;
pub(crate) use self::markup::{Content, Element, Part};
pub(crate) use self::package::{Package, Properties};
use crate::{Input, Recognition};

/// How to tell one Office application's files.
pub(crate) struct Family {
    /// The folder in which its packages keep their parts.
    pub(crate) folder: &'static str,
    /// The streams that mark its compound files.
    pub(crate) streams: &'static [&'static str],
    pub(crate) endings: &'static [&'static str],
}

impl Family {
    /// An agent also claims the damaged, encrypted and outdated files of its family, to say what is wrong with them.
    pub(crate) fn recognize(&self, input: &Input) -> Recognition {
        let by_name = if input.has_ending(self.endings) { Recognition::Likely } else { Recognition::No };
        if let Some(compound) = Compound::open(input.bytes()) {
            return match self.streams.iter().any(|stream| compound.has(stream)) {
                true => Recognition::Certain,
                false if compound.is_encrypted_package() => by_name.max(Recognition::Possible),
                false => by_name,
            };
        }
        match package::has_folder(input.bytes(), self.folder) {
            true => Recognition::Certain,
            false
                if input.bytes().is_empty()
                    || input.bytes().starts_with(b"PK")
                    || compound::has_signature(input.bytes()) =>
            {
                by_name
            }
            false => Recognition::No,
        }
    }
}
