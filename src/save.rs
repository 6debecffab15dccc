//! Writing a file so that a failure leaves the old one whole.

use std::io::{self, Write};
use std::path::Path;

use crate::{Error, ErrorKind};

/// Writes `bytes` under a temporary name, and renames that to `path`.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(|cause| {
        // The temporary file's name, which the error may hold, would mean nothing to the user.
        let cause = if cause.get_ref().is_some() { cause.kind().to_string() } else { cause.to_string() };
        Error::new(ErrorKind::Write, format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    match &existing {
        // A device or a pipe cannot be replaced, only written to.
        Some(metadata) if !metadata.is_file() => return std::fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    // A link stays a link: it is the file behind it that is replaced.
    let path = if existing.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if existing.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut file = builder.prefix(".sixml-").tempfile_in(path.parent().unwrap_or(&path))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only the superuser may keep another's ownership; others can still keep a group they share.
            let _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()))
                .or_else(|_| fchown(file.as_file(), None, Some(metadata.gid())));
        }
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failed| failed.error)
}
