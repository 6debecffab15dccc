//! Compound files, which hold .doc, .xls and .ppt, and any Office file that has a password.

use std::io::{Cursor, Read};

pub(super) fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")
}

pub(crate) struct Compound<'a>(cfb::CompoundFile<Cursor<&'a [u8]>>);

impl<'a> Compound<'a> {
    pub(crate) fn open(bytes: &'a [u8]) -> Option<Self> {
        has_signature(bytes).then(|| cfb::CompoundFile::open(Cursor::new(bytes)).ok().map(Compound)).flatten()
    }

    pub(crate) fn has(&self, stream: &str) -> bool {
        self.0.is_stream(stream)
    }

    pub(crate) fn is_encrypted_package(&self) -> bool {
        self.has("EncryptedPackage")
    }

    /// At most `limit` bytes of a stream.
    pub(crate) fn read(&mut self, stream: &str, limit: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.open_stream(stream).ok()?.take(limit as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}
