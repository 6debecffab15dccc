//! Counts the memory that a running stylesheet holds, so that runaway growth ends in an error.

use std::cell::Cell;

use crate::error::{Error, ErrorKind, Result};

pub(crate) struct Meter {
    held: Cell<usize>,
    limit: usize,
}

impl Meter {
    pub(crate) fn new(limit: usize) -> Self {
        Meter { held: Cell::new(0), limit }
    }

    /// Fails if this many more bytes would pass the limit.
    #[inline]
    pub(crate) fn check(&self, bytes: usize) -> Result<()> {
        if bytes <= self.limit - self.held.get() { Ok(()) } else { Err(self.exhausted()) }
    }

    #[cold]
    fn exhausted(&self) -> Error {
        let message = format!(
            "the stylesheet's variables and open templates pass the limit xslt-bytes={}; look for recursion that \
             never ends, or raise it with --limit xslt-bytes=N",
            self.limit
        );
        Error::new(ErrorKind::Limit, message)
    }

    #[inline]
    pub(crate) fn charge(&self, bytes: usize) -> Result<Charge<'_>> {
        let mut charge = self.nothing();
        charge.add(bytes).map(|()| charge)
    }

    #[inline]
    pub(crate) fn nothing(&self) -> Charge<'_> {
        Charge { meter: self, bytes: 0 }
    }
}

/// Bytes that count as held until this is dropped.
pub(crate) struct Charge<'m> {
    meter: &'m Meter,
    bytes: usize,
}

impl Charge<'_> {
    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) -> Result<()> {
        self.meter.check(bytes)?;
        self.meter.held.set(self.meter.held.get() + bytes);
        self.bytes += bytes;
        Ok(())
    }
}

impl Drop for Charge<'_> {
    #[inline]
    fn drop(&mut self) {
        self.meter.held.set(self.meter.held.get() - self.bytes);
    }
}
