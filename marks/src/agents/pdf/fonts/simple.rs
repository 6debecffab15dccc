//! Fonts with one byte to a code: Type 1, TrueType and Type 3.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use hayro_font::{CMapResolverFn, FontCache, FontGlyph, FontQuery, FontResolverFn, GlyphId};
use hayro_syntax::object::{Array, Dict, FromBytes, Name, Object, Stream};
use skrifa::raw::ps::cff::CffFontRef;

use super::{Face, Letter, ToUnicode, is_type3, numbers};
use crate::agents::pdf::Fault;
use crate::agents::pdf::characters::UNKNOWN;
use crate::agents::pdf::streams::Allowance;

type Letters = Arc<[Letter; 256]>;
type GlyphNames = BTreeMap<u8, String>;

pub(super) fn load(
    font: &Dict<'_>,
    descriptor: &Dict<'_>,
    face: &Face,
    to_unicode: Option<&ToUnicode>,
    allowance: &mut Allowance,
) -> Result<Letters, Fault> {
    let widths = read_widths(font, descriptor);
    if widths.is_none() && to_unicode.is_none() {
        return read_encoding(font, descriptor, face, true, allowance);
    }
    let is_subset_without_names = descriptor.contains_key("FontFile2") && !font.contains_key("Encoding");
    let mut encoded: Option<Letters> = None;
    let mut letters = std::array::from_fn(|_| Letter::of(0.0, UNKNOWN));
    for (code, letter) in letters.iter_mut().enumerate() {
        let width = widths.as_ref().map(|widths| widths[code]);
        let mapped = to_unicode.and_then(|map| Letter::new(0.0, map.text(code as u32)?));
        *letter = match (width, mapped) {
            (Some(advance), Some(mapped)) => Letter { advance, ..mapped },
            // A code that has no width either is not in the subset.
            (Some(0.0), None) if to_unicode.is_some() => Letter::of(0.0, Letter::SILENT),
            (_, mapped) => {
                let encoded = match &encoded {
                    Some(encoded) => encoded,
                    None => encoded.insert(read_encoding(font, descriptor, face, widths.is_none(), allowance)?),
                };
                let advance = width.unwrap_or(encoded[code].advance);
                match mapped.unwrap_or_else(|| encoded[code].clone()) {
                    Letter { first: UNKNOWN, .. } if advance == 0.0 => Letter::of(0.0, Letter::SILENT),
                    // In a subset the low codes are glyphs like any other.
                    Letter { first: ' ', .. }
                        if (1..32).contains(&code)
                            && is_subset_without_names
                            && to_unicode.is_some_and(|map| map.text(code as u32).is_none()) =>
                    {
                        Letter::of(advance, UNKNOWN)
                    }
                    letter => Letter { advance, ..letter },
                }
            }
        };
    }
    Ok(Arc::new(letters))
}

/// A Type 3 font may be drawn at any scale. Its letters are taken to be about half an em wide.
pub(super) fn estimate_em(letters: &[Letter; 256]) -> f32 {
    let advances = || letters.iter().map(|letter| letter.advance).filter(|advance| *advance > 0.0);
    let mean = advances().sum::<f32>() / advances().count() as f32;
    if mean.is_nan() || (0.15..=1.6).contains(&mean) { 1.0 } else { mean / 0.55 }
}

fn read_widths(font: &Dict<'_>, descriptor: &Dict<'_>) -> Option<[f32; 256]> {
    let listed = font.get::<Array<'_>>("Widths")?;
    let matrix = font.get::<[f32; 6]>("FontMatrix").filter(|_| is_type3(font));
    let scale = matrix.map_or(0.001, |matrix| matrix[0]);
    let mut widths = [descriptor.get::<f32>("MissingWidth").unwrap_or(0.0) * scale; 256];
    for (width, listed) in widths.iter_mut().skip(font.get("FirstChar").unwrap_or(0)).zip(numbers(&listed)) {
        *width = listed * scale;
    }
    widths.iter().any(|width| *width != 0.0).then_some(widths)
}

/// The letters that the font's encoding gives.
///
/// Hayro knows the encodings, the glyph names and the standard fonts' metrics, but offers them only
/// through a font. So it is handed a small dictionary that has the encoding and no font program.
fn read_encoding(
    font: &Dict<'_>,
    descriptor: &Dict<'_>,
    face: &Face,
    with_metrics: bool,
    allowance: &mut Allowance,
) -> Result<Letters, Fault> {
    let (base, differences) = match font.get::<Object<'_>>("Encoding") {
        Some(Object::Dict(encoding)) => (encoding.get("BaseEncoding"), encoding.get::<Array<'_>>("Differences")),
        other => (other.and_then(Object::into_name), None),
    };
    let base = base.as_ref().map(Name::as_str);
    let base = base.filter(|base| matches!(*base, "WinAnsiEncoding" | "MacRomanEncoding" | "MacExpertEncoding"));
    let mut names = if base.is_none() { built_in_names(descriptor, allowance)? } else { GlyphNames::new() };
    let mut code = 0;
    for entry in differences.iter().flat_map(|differences| differences.iter::<Object<'_>>()) {
        match entry {
            Object::Number(number) => code = number.as_i64(),
            Object::Name(name) => {
                names.extend(u8::try_from(code).map(|code| (code, name.as_str().to_owned())));
                code = code.saturating_add(1);
            }
            _ => {}
        }
    }

    let name = face.name.as_deref().unwrap_or("Helvetica");
    let mut stand_in = match name {
        "Symbol" | "SymbolMT" => "<</Subtype/Type1/BaseFont/Symbol".to_owned(),
        _ if name.contains("Dingbats") => "<</Subtype/Type1/BaseFont/ZapfDingbats".to_owned(),
        _ if with_metrics => format!("<</Subtype/Type1/BaseFont/{}", plain_name(name)),
        _ => "<</Subtype/Type3".to_owned(),
    };
    let is_truetype = font.get::<Name<'_>>("Subtype").as_deref() == Some(b"TrueType");
    let base = base.unwrap_or(if is_truetype { "WinAnsiEncoding" } else { "StandardEncoding" });
    // Writing to a string cannot fail.
    let _ = write!(stand_in, "/Encoding<</BaseEncoding/{base}/Differences[");
    for (code, name) in &names {
        let _ = write!(stand_in, "{code}/{} ", plain_name(name));
    }
    stand_in.push_str("]>>>>");

    // The same few encodings come up in document after document.
    static KNOWN: LazyLock<Mutex<HashMap<String, Letters>>> = LazyLock::new(Mutex::default);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(letters) = known().get(&stand_in) {
        return Ok(letters.clone());
    }
    let letters = ask_hayro(&stand_in, &names).ok_or(Fault::Damaged("a font's encoding cannot be read"))?;
    let mut known = known();
    if known.len() >= 256 {
        known.clear();
    }
    known.insert(stand_in, letters.clone());
    Ok(letters)
}

/// `name` without the characters that would need escaping, none of which a meaningful name has.
fn plain_name(name: &str) -> String {
    name.chars().take(127).map(|c| if c.is_ascii_alphanumeric() || "._-".contains(c) { c } else { '-' }).collect()
}

fn ask_hayro(font: &str, names: &GlyphNames) -> Option<Letters> {
    let programs: FontResolverFn = Arc::new(|query| match query {
        FontQuery::Standard(font) => Some(font.get_font_data()),
        FontQuery::Fallback(query) => Some(query.pick_standard_font().get_font_data()),
    });
    let cmaps: CMapResolverFn = Arc::new(|_| None);
    let font = FontCache::new().font(&Dict::from_bytes(font.as_bytes())?, &programs, &cmaps)?;
    Some(Arc::new(std::array::from_fn(|code| {
        let advance = font.code_advance(code as u32).x as f32 * 0.001;
        let text = match font.glyph(GlyphId::NOTDEF, code as u32) {
            FontGlyph::Outline(glyph) => glyph.as_unicode(),
            FontGlyph::Type3(glyph) => glyph.as_unicode(),
        };
        let name = names.get(&(code as u8));
        let letter = text.and_then(|text| Letter::from_hayro(advance, text));
        letter.unwrap_or_else(|| guess(code as u8, name.map_or(".notdef", String::as_str), advance))
    })))
}

/// A glyph whose name only repeats its code, such as `a65` or `G41`, is taken to follow ASCII and Latin-1.
/// Most are in TeX's bitmap fonts, whose ligatures and dashes have the low codes.
fn guess(code: u8, name: &str, advance: f32) -> Letter {
    let prefix = |number: String| name.strip_suffix(&number).map(|prefix| prefix.trim_end_matches('0'));
    let mut prefixes = [format!("{code}"), format!("{code:02X}"), format!("{code:02x}")].into_iter().filter_map(prefix);
    let text = match code {
        0 | b'\t' | b'\n' | b'\r' | b' ' if name == ".notdef" => return Letter::of(advance, ' '),
        _ if !prefixes.any(|prefix| prefix.len() <= 2 || prefix == "char") => return Letter::of(advance, UNKNOWN),
        b' '..=b'~' | 0xC0.. => return Letter::of(advance, char::from(code)),
        11 | 27 => "ff",
        12 | 28 => "fi",
        13 | 29 => "fl",
        14 | 30 => "ffi",
        15 | 31 => "ffl",
        16 => "“",
        17 => "”",
        21 => "–",
        22 => "—",
        _ => "",
    };
    let mut text = text.chars();
    Letter { advance, first: text.next().unwrap_or(UNKNOWN), rest: text.as_str().into() }
}

/// The encoding inside an embedded Type 1 or CFF program.
fn built_in_names(descriptor: &Dict<'_>, allowance: &mut Allowance) -> Result<GlyphNames, Fault> {
    if let Some(program) = descriptor.get::<Stream<'_>>("FontFile") {
        // The encoding is in the part that is not encrypted.
        let length = program.dict().get::<usize>("Length1").filter(|length| (256..1 << 16).contains(length));
        return Ok(type1_names(&allowance.decode_start(&program, length.unwrap_or(1 << 16))?));
    }
    let Some(program) = descriptor.get::<Stream<'_>>("FontFile3") else { return Ok(GlyphNames::new()) };
    Ok(cff_names(&allowance.decode(&program)?).unwrap_or_default())
}

/// Reads the entries `dup 65 /A put`.
fn type1_names(program: &[u8]) -> GlyphNames {
    let entry = |at: usize| {
        let line = &program[at + "dup".len()..program.len().min(at + 80)];
        let (code, rest) = line.split_at(memchr::memchr(b'/', line)?);
        let name = rest[1..].split(u8::is_ascii_whitespace).next()?;
        let code = str::from_utf8(code).ok()?.trim();
        let code = code.strip_prefix("8#").map_or_else(|| code.parse(), |octal| u8::from_str_radix(octal, 8));
        Some((code.ok()?, str::from_utf8(name).ok()?.to_owned()))
    };
    memchr::memmem::find_iter(program, "dup").filter_map(entry).collect()
}

fn cff_names(program: &[u8]) -> Option<GlyphNames> {
    let font = CffFontRef::new(program, 0, None).ok()?;
    let (encoding, charset) = (font.encoding()?, font.charset()?);
    let entry = |code| {
        let glyph = encoding.map(code).filter(|glyph| glyph.to_u32() != 0)?;
        Some((code, str::from_utf8(font.string(charset.string_id(glyph)?)?).ok()?.to_owned()))
    };
    Some((0..=u8::MAX).filter_map(entry).collect())
}
