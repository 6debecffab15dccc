//! What an agent is handed to open: the bytes of a source, and the terms on which to read them.

/// The bytes of a source, with its name, the passwords to try and the limits to keep.
#[derive(Clone)]
pub struct Input {
    name: String,
    bytes: Vec<u8>,
    passwords: Vec<String>,
    limits: Limits,
}

impl Input {
    /// A source with the file name `name`, no passwords and the default limits.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Input { name: name.into(), bytes, passwords: Vec::new(), limits: Limits::default() }
    }

    /// Adds a password to try if the source is encrypted.
    pub fn with_password(mut self, password: impl Into<String>) -> Self {
        self.passwords.push(password.into());
        self
    }

    /// Sets the limits.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The file name, without its folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the name ends in one of `endings` (given without the dot), in any letter case.
    /// That is a hint only, as files are often misnamed.
    pub fn has_ending(&self, endings: &[&str]) -> bool {
        self.name.rsplit_once('.').is_some_and(|(_, own)| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The content, to keep.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The passwords to try, in order, if the source is encrypted.
    pub fn passwords(&self) -> &[String] {
        &self.passwords
    }

    /// The limits to keep while reading.
    pub fn limits(&self) -> Limits {
        self.limits
    }
}

/// How large the things inside a source may be. The size of the source itself is the policy's to limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    inflated_bytes: usize,
    cells: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { inflated_bytes: 512 << 20, cells: 5_000_000 }
    }
}

impl Limits {
    /// The most bytes that one compressed part or stream may inflate to. The default is 512 MiB.
    pub fn inflated_bytes(self) -> usize {
        self.inflated_bytes
    }

    /// Sets [`inflated_bytes`](Self::inflated_bytes).
    pub fn with_inflated_bytes(self, inflated_bytes: usize) -> Self {
        Limits { inflated_bytes, ..self }
    }

    /// The most cells that one range may hold. The default is five million.
    pub fn cells(self) -> usize {
        self.cells
    }

    /// Sets [`cells`](Self::cells).
    pub fn with_cells(self, cells: usize) -> Self {
        Limits { cells, ..self }
    }
}
