//! From the bytes of a web page to its tree, as a browser builds it.

use std::borrow::Cow;

use encoding_rs::Encoding;
use html5ever::tendril::TendrilSink;
use scraper::{Html, HtmlTreeSink};
use sixml_dom::MarkError;

use crate::Input;
use crate::agents::decode;

/// The parser's time for each tag grows with the depth. Browsers stop nesting at 512 levels.
const DEEPEST: usize = 5000;
/// How much is parsed between two looks at the depth.
const CHUNK: usize = 8192;
/// How far into a page its encoding may be declared.
const PRESCAN: usize = 4096;

const VOID_ELEMENTS: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

pub(super) fn parse(input: &Input) -> Result<Html, MarkError> {
    let text = decode::decode(input.bytes(), declared_encoding(input.bytes()))?;
    let text = if is_xhtml(input, &text) { with_end_tags(&text) } else { Cow::from(&text) };
    let mut parser = html5ever::parse_document(HtmlTreeSink::new(Html::new_document()), Default::default());
    let mut rest: &str = &text;
    while !rest.is_empty() {
        let chunk;
        (chunk, rest) = rest.split_at(rest.floor_char_boundary(CHUNK));
        parser.process(chunk.into());
        let so_far = parser.tokenizer.sink.sink.0.borrow();
        if so_far.tree.nodes().next_back().is_some_and(|last| last.ancestors().nth(DEEPEST).is_some()) {
            return Err(MarkError::new(format_args!(
                "its elements nest more than {DEEPEST} deep, which is not supported"
            )));
        }
    }
    Ok(parser.finish())
}

pub(super) fn is_xhtml(input: &Input, text: &str) -> bool {
    input.has_ending(&["xhtml", "xht"]) || text.trim_start().starts_with("<?xml")
}

/// The encoding that a `meta` element or an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(PRESCAN)]).to_ascii_lowercase();
    head.split('<').find_map(|tag| {
        let key = if tag.starts_with("meta") { "charset" } else { tag.starts_with("?xml").then_some("encoding")? };
        let value = tag.split('>').next()?.split_once(key)?.1.trim_start().strip_prefix('=')?;
        let label = value.trim_start_matches([' ', '"', '\'']).split([' ', '"', '\'', ';', '/']).next()?;
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
    })
}

/// XHTML may write `<script/>` or `<a id="x"/>`, which an HTML parser leaves open to swallow what follows.
fn with_end_tags(text: &str) -> Cow<'_, str> {
    let mut mended = String::with_capacity(text.len());
    for (index, piece) in text.split('<').enumerate() {
        if index > 0 {
            mended.push('<');
        }
        let name = piece.split(|c: char| c.is_whitespace() || matches!(c, '/' | '>')).next().unwrap_or_default();
        let needs_end = index > 0 && name.starts_with(char::is_alphabetic) && !VOID_ELEMENTS.contains(&name);
        match piece.split_once('>').and_then(|(tag, after)| Some((tag.strip_suffix('/')?, after))) {
            Some((tag, after)) if needs_end => mended.extend([tag, "></", name, ">", after]),
            _ => mended.push_str(piece),
        }
    }
    mended.into()
}
