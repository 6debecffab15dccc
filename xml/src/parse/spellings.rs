//! The qualified names of a document as they are written. Each is checked and split once.

use foldhash::HashMap;

use crate::chars::split_qname;
use crate::{Error, Symbol};

pub(super) struct Spelling {
    pub text: Box<str>,
    /// Its first 16 bytes and a mask of them, for a comparison in one step.
    head: u128,
    mask: u128,
    pub prefix: Symbol,
    pub local: Symbol,
    /// For `xmlns` and `xmlns:p`: the prefix declared.
    pub declares: Option<Symbol>,
    /// As an element's and as an attribute's name: the epoch it was resolved in, and the result.
    pub resolved: [(usize, u32); 2],
    /// The last tag in which it named an attribute.
    pub last_tag: usize,
    /// By [`After`]: the spelling that came next the last time.
    successors: [u32; 4],
}

/// Where a name is expected, as seen from an earlier one.
#[derive(Clone, Copy)]
pub(super) enum After {
    StartTag,
    EndTag,
    ElementName,
    AttributeName,
}

impl Spelling {
    /// Whether `bytes` starts with this name, and no more of a name follows.
    #[inline(always)]
    pub fn starts(&self, bytes: &[u8]) -> bool {
        let is_equal = match bytes.first_chunk() {
            Some(head) if self.text.len() <= 16 => u128::from_le_bytes(*head) & self.mask == self.head,
            _ => bytes.starts_with(self.text.as_bytes()),
        };
        is_equal && bytes.get(self.text.len()).is_some_and(|&next| ends_name(next))
    }
}

#[inline(always)]
fn ends_name(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'>' | b'/' | b'=')
}

/// The name, valid or not, that starts `text`.
pub(super) fn leading_name(text: &str) -> &str {
    &text[..text.bytes().position(ends_name).unwrap_or(text.len())]
}

#[derive(Default)]
pub(super) struct Spellings {
    all: Vec<Spelling>,
    indices: HashMap<Box<str>, u32>,
}

impl std::ops::Index<u32> for Spellings {
    type Output = Spelling;

    #[inline(always)]
    fn index(&self, index: u32) -> &Spelling {
        &self.all[index as usize]
    }
}

impl std::ops::IndexMut<u32> for Spellings {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut Spelling {
        &mut self.all[index as usize]
    }
}

impl Spellings {
    /// The name at `text[at..]`. Documents repeat themselves, so it is most often the one that followed
    /// `earlier` before, which saves finding its end and hashing it.
    #[inline(always)]
    pub fn read(&mut self, text: &str, at: usize, (earlier, after): (u32, After)) -> Result<u32, Error> {
        let guess = self.all.get(earlier as usize).map_or(0, |earlier| earlier.successors[after as usize]);
        if self.all.get(guess as usize).is_some_and(|guess| guess.starts(&text.as_bytes()[at..])) {
            return Ok(guess);
        }
        let found = self.find(leading_name(&text[at..]))?;
        self[earlier].successors[after as usize] = found;
        Ok(found)
    }

    pub fn find(&mut self, name: &str) -> Result<u32, Error> {
        self.indices.get(name).copied().map_or_else(|| self.add(name), Ok)
    }

    #[cold]
    fn add(&mut self, text: &str) -> Result<u32, Error> {
        let (prefix, local) = split_qname(text).ok_or_else(|| match text {
            "" => Error::malformed("a name is missing here; write a `<` in text as &lt;"),
            _ => Error::malformed(format!("`{}` is not a valid name", &text[..text.floor_char_boundary(60)])),
        })?;
        let declares = match (prefix, local) {
            ("xmlns", declared) => Some(declared.into()),
            ("", "xmlns") => Some(Symbol::default()),
            _ => None,
        };
        let gather = |byte_of: fn(u8) -> u8| {
            text.bytes().take(16).rev().fold(0, |so_far, byte| so_far << 8 | u128::from(byte_of(byte)))
        };
        let index = self.all.len() as u32;
        self.all.push(Spelling {
            text: text.into(),
            head: gather(|byte| byte),
            mask: gather(|_| 0xFF),
            prefix: prefix.into(),
            local: local.into(),
            declares,
            resolved: [(0, 0); 2],
            last_tag: 0,
            successors: [0; 4],
        });
        self.indices.insert(text.into(), index);
        Ok(index)
    }
}
