//! Interned strings and qualified names.

use std::fmt;
use std::ops::Deref;

use string_cache::DefaultAtom;

/// The namespace of the prefix `xml`.
pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// An interned string. Comparing two compares integers, whichever documents they came from.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(DefaultAtom);

impl Symbol {
    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Symbol(text.into())
    }
}

impl From<&Symbol> for Symbol {
    fn from(symbol: &Symbol) -> Self {
        symbol.clone()
    }
}

impl Deref for Symbol {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<str> for Symbol {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        // Names are short, and a call of `memcmp` would cost more than comparing them here.
        let own = self.as_bytes();
        own.len() == other.len()
            && if own.len() <= 8 {
                own.iter().zip(other.as_bytes()).all(|(a, b)| a == b)
            } else {
                own == other.as_bytes()
            }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// A namespace, a prefix and a local name. An empty namespace or prefix is none.
///
/// `==` takes the prefix into account and [`same_as`](Self::same_as) does not. It displays as written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Name {
    local: Symbol,
    namespace: Symbol,
    prefix: Symbol,
}

impl Name {
    /// A name from its three parts.
    pub fn new(namespace: impl Into<Symbol>, prefix: impl Into<Symbol>, local: impl Into<Symbol>) -> Self {
        Name { local: local.into(), namespace: namespace.into(), prefix: prefix.into() }
    }

    /// A name in no namespace.
    pub fn unqualified(local: impl Into<Symbol>) -> Self {
        Name { local: local.into(), ..Name::default() }
    }

    /// The namespace URI.
    #[inline]
    pub fn namespace(&self) -> &Symbol {
        &self.namespace
    }

    /// The prefix.
    #[inline]
    pub fn prefix(&self) -> &Symbol {
        &self.prefix
    }

    /// The local part.
    #[inline]
    pub fn local(&self) -> &Symbol {
        &self.local
    }

    /// Whether namespace and local part are the same.
    #[inline]
    pub fn same_as(&self, other: &Name) -> bool {
        self.local == other.local && self.namespace == other.namespace
    }

    /// Whether this is `local` in `namespace`.
    #[inline]
    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.local == *local && self.namespace == *namespace
    }
}

/// A name in no namespace.
impl From<&str> for Name {
    fn from(local: &str) -> Self {
        Name::unqualified(local)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.prefix.is_empty() {
            write!(f, "{}:", self.prefix)?;
        }
        f.write_str(&self.local)
    }
}
