//! What the `html` output method must know of HTML's elements and attributes.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS};

/// What is escaped in a URI, besides all that is not ASCII.
pub(super) const UNFIT_FOR_URI: &AsciiSet = &CONTROLS.add(b' ').add(b'"');

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// No end tag.
    Void,
    /// Not escaped.
    Script,
    /// White space in it shows.
    Preformatted,
    Ordinary,
}

pub(super) fn lowercase(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name.into() }
}

pub(super) fn content_of(element: &str) -> Content {
    match element {
        "area" | "base" | "basefont" | "br" | "col" | "embed" | "frame" | "hr" | "img" | "input" | "isindex"
        | "link" | "meta" | "param" | "source" | "track" | "wbr" => Content::Void,
        "script" | "style" => Content::Script,
        "pre" | "textarea" | "listing" | "xmp" => Content::Preformatted,
        _ => Content::Ordinary,
    }
}

/// Whether a line break beside this element's tags leaves the page as it is.
pub(super) fn is_block(element: &str) -> bool {
    matches!(
        element,
        "address"
            | "article"
            | "aside"
            | "base"
            | "blockquote"
            | "body"
            | "caption"
            | "center"
            | "col"
            | "colgroup"
            | "dd"
            | "details"
            | "div"
            | "dl"
            | "dt"
            | "fieldset"
            | "figcaption"
            | "figure"
            | "footer"
            | "form"
            | "frame"
            | "frameset"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "head"
            | "header"
            | "hr"
            | "html"
            | "li"
            | "link"
            | "main"
            | "meta"
            | "nav"
            | "ol"
            | "p"
            | "pre"
            | "section"
            | "summary"
            | "table"
            | "tbody"
            | "td"
            | "tfoot"
            | "th"
            | "thead"
            | "title"
            | "tr"
            | "ul"
    )
}

pub(super) fn is_boolean(attribute: &str) -> bool {
    matches!(
        attribute,
        "checked"
            | "compact"
            | "declare"
            | "defer"
            | "disabled"
            | "ismap"
            | "multiple"
            | "nohref"
            | "noresize"
            | "noshade"
            | "nowrap"
            | "readonly"
            | "selected"
    )
}

pub(super) fn holds_uri(element: &str, attribute: &str) -> bool {
    matches!(
        attribute,
        "action"
            | "background"
            | "cite"
            | "classid"
            | "codebase"
            | "data"
            | "href"
            | "longdesc"
            | "profile"
            | "src"
            | "usemap"
    ) || (element, attribute) == ("a", "name")
}
