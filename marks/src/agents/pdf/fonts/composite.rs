//! Type 0 fonts, whose codes have several bytes and select glyphs by CID.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use hayro_cmap::{BfString, CMap, CMapName, CidFamily, WritingMode, load_embedded};
use hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};
use skrifa::MetadataProvider;

use super::{Letter, ToUnicode, numbers};
use crate::agents::pdf::Fault;
use crate::agents::pdf::characters::UNKNOWN;
use crate::agents::pdf::streams::Allowance;

pub(in crate::agents::pdf) struct Composite {
    /// From codes to CIDs. Without one, a code is two bytes and is the CID.
    encoding: Option<Arc<CMap>>,
    vertical: bool,
    /// In order of their first CID.
    advances: Vec<Advances>,
    default_advance: f32,
    to_unicode: Option<ToUnicode>,
    fallback: Fallback,
}

struct Advances {
    first: u32,
    last: u32,
    advance: f32,
}

/// Where text comes from for a code that `ToUnicode` lacks.
enum Fallback {
    None,
    /// The font says that its codes are Unicode.
    Code,
    /// One of Adobe's character collections.
    Collection(CMapName<'static>),
    /// The character of each CID, from the font program's own table.
    Program(Vec<char>),
}

impl Composite {
    pub(super) fn load(
        font: &Dict<'_>,
        descendant: &Dict<'_>,
        descriptor: &Dict<'_>,
        to_unicode: Option<ToUnicode>,
        allowance: &mut Allowance,
    ) -> Result<Self, Fault> {
        let encoding = match font.get::<Object<'_>>("Encoding") {
            Some(Object::Stream(map)) => CMap::parse(&allowance.decode(&map)?, load_embedded).map(Arc::new),
            Some(Object::Name(name)) => predefined(CMapName::from_bytes(&name)),
            _ => None,
        };
        let vertical = match font.get::<Object<'_>>("Encoding") {
            Some(Object::Name(name)) => name.ends_with(b"-V") || &*name == b"V",
            Some(Object::Stream(stream)) if stream.dict().get::<u8>("WMode") == Some(1) => true,
            _ => encoding.as_ref().is_some_and(|map| map.metadata().writing_mode == Some(WritingMode::Vertical)),
        };
        let (advances, default_advance) = if vertical {
            let default = descendant.get::<[f32; 2]>("DW2").map_or(-1000.0, |[_, advance]| advance);
            (read_advances(descendant.get("W2"), 3, -0.001), default * -0.001)
        } else {
            (read_advances(descendant.get("W"), 1, 0.001), descendant.get::<f32>("DW").unwrap_or(1000.0) * 0.001)
        };
        let fallback = if let Some(collection) = collection(descendant) {
            Fallback::Collection(collection)
        } else if font.get::<Name<'_>>("ToUnicode").is_some_and(|name| name.starts_with(b"Identity")) {
            Fallback::Code
        } else if let (None, Some(program)) = (&to_unicode, descriptor.get::<Stream<'_>>("FontFile2")) {
            let glyphs = descendant.get::<Stream<'_>>("CIDToGIDMap").map(|map| allowance.decode(&map));
            Fallback::Program(characters(&allowance.decode(&program)?, glyphs.transpose()?.as_deref()))
        } else {
            Fallback::None
        };
        Ok(Composite { encoding, vertical, advances, default_advance, to_unicode, fallback })
    }

    pub(super) fn is_vertical(&self) -> bool {
        self.vertical
    }

    pub(super) fn memory(&self) -> usize {
        let characters = if let Fallback::Program(characters) = &self.fallback { &characters[..] } else { &[] };
        size_of_val(&self.advances[..])
            + size_of_val(characters)
            + self.to_unicode.as_ref().map_or(0, ToUnicode::memory)
    }

    /// The code that `bytes` begins with, its CID and its length.
    pub fn read_code(&self, bytes: &[u8]) -> (u32, u32, usize) {
        let code = |length: usize| bytes[..length].iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        let mapped = self.encoding.as_ref().and_then(|encoding| {
            (1..=bytes.len().min(4))
                .find_map(|length| Some((code(length), encoding.lookup_cid_code(code(length), length as u8)?, length)))
        });
        let length = bytes.len().min(2);
        mapped.unwrap_or_else(|| (code(length), if self.encoding.is_some() { 0 } else { code(length) }, length))
    }

    pub fn letter(&self, code: u32, cid: u32) -> Letter {
        let listed = self.advances[..self.advances.partition_point(|range| range.first <= cid)].last();
        let advance = listed.filter(|range| cid <= range.last).map_or(self.default_advance, |range| range.advance);

        let fallback = || match &self.fallback {
            Fallback::None => None,
            Fallback::Code => char::from_u32(code).map(BfString::Char),
            Fallback::Collection(name) => predefined(*name)?.lookup_bf_string(cid),
            Fallback::Program(characters) => characters.get(cid as usize).copied().map(BfString::Char),
        };
        let mapped = self.to_unicode.as_ref().and_then(|map| Letter::new(advance, map.text(code)?));
        let unknown = || Letter::of(advance, if advance == 0.0 { Letter::SILENT } else { UNKNOWN });
        mapped.or_else(|| Letter::from_hayro(advance, fallback()?)).unwrap_or_else(unknown)
    }
}

/// One of Adobe's CMaps, other than the identity. Each is parsed once.
fn predefined(name: CMapName<'_>) -> Option<Arc<CMap>> {
    static PARSED: LazyLock<Mutex<HashMap<Vec<u8>, Arc<CMap>>>> = LazyLock::new(Mutex::default);
    if matches!(name, CMapName::IdentityH | CMapName::IdentityV) {
        return None;
    }
    let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
    if !parsed.contains_key(name.to_bytes()) {
        parsed.insert(name.to_bytes().to_vec(), Arc::new(CMap::parse(load_embedded(name)?, load_embedded)?));
    }
    parsed.get(name.to_bytes()).cloned()
}

fn collection(descendant: &Dict<'_>) -> Option<CMapName<'static>> {
    let system = descendant.get::<Dict<'_>>("CIDSystemInfo")?;
    let [registry, ordering] = ["Registry", "Ordering"].map(|key| system.get::<object::String<'_>>(key));
    CidFamily::from_registry_ordering(&registry?, &ordering?).ucs2_cmap()
}

/// Reads `W` or `W2`, which has `stride` numbers to a glyph, of which the first is the advance.
fn read_advances(array: Option<Array<'_>>, stride: usize, scale: f32) -> Vec<Advances> {
    let mut advances = Vec::new();
    let mut pending: Vec<f32> = Vec::new();
    for entry in array.iter().flat_map(|array| array.iter::<Object<'_>>()) {
        if let (Object::Array(listed), Some(&first)) = (&entry, pending.first()) {
            let listed = (first as u32..=u16::MAX.into()).zip(numbers(listed).step_by(stride));
            advances.extend(listed.map(|(cid, advance)| Advances { first: cid, last: cid, advance: advance * scale }));
            pending.clear();
        }
        pending.extend(entry.into_f32());
        if pending.len() == 2 + stride {
            advances.push(Advances { first: pending[0] as u32, last: pending[1] as u32, advance: pending[2] * scale });
            pending.clear();
        }
        // There are no more CIDs than this, however often a list is referred to.
        if advances.len() > 1 << 17 {
            break;
        }
    }
    advances.sort_by_key(|range| range.first);
    advances
}

/// Turns a TrueType program's table from characters to glyphs around.
fn characters(program: &[u8], glyph_of_cid: Option<&[u8]>) -> Vec<char> {
    let Ok(font) = skrifa::FontRef::new(program) else { return Vec::new() };
    let mut of_glyph = Vec::new();
    for (code_point, glyph) in font.charmap().mappings().take(1 << 18) {
        let (Some(character), Ok(glyph)) = (char::from_u32(code_point), u16::try_from(glyph.to_u32())) else {
            continue;
        };
        let glyph = usize::from(glyph);
        of_glyph.resize(of_glyph.len().max(glyph + 1), UNKNOWN);
        if glyph != 0 && !character.is_control() && of_glyph[glyph] == UNKNOWN {
            of_glyph[glyph] = character;
        }
    }
    let Some(glyph_of_cid) = glyph_of_cid else { return of_glyph };
    let glyphs = glyph_of_cid.as_chunks().0.iter().take(1 << 16).map(|glyph| usize::from(u16::from_be_bytes(*glyph)));
    glyphs.map(|glyph| of_glyph.get(glyph).copied().unwrap_or(UNKNOWN)).collect()
}
