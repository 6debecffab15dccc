//! The `xml`, `html` and `text` output methods (XSLT 1.0, section 16).

use std::borrow::Cow;
use std::io::Write;

use percent_encoding::utf8_percent_encode;
use sixml_xml::chars::is_space;
use sixml_xml::{Name, Symbol};

use super::encoding::Charset;
use super::html::{self, Content};
use super::{Leaf, Method, Settings, StartTag, Target};
use crate::error::{Error, ErrorKind, Result};

const BUFFER: usize = 64 << 10;
/// Deeper levels share this one's margin, or the margins of a deep tree would outgrow its content.
const DEEPEST_INDENT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Escape {
    Text,
    Attribute,
    HtmlAttribute,
    /// Only what the encoding lacks.
    Raw,
}

struct Open {
    name: Name,
    /// Set if it is written as HTML.
    html: Option<Content>,
    is_block: bool,
    is_head: bool,
    is_cdata: bool,
    has_elements: bool,
    /// No white space may be added inside it.
    keeps_space: bool,
    /// How many of `breaks` come before its content.
    earlier_breaks: usize,
}

/// What was written last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    /// A start tag, still without its `>`.
    OpenTag,
    Text,
    /// A CDATA section, still without its `]]>`.
    OpenCdata,
    BlockTag,
    Markup,
}

/// What came before the first element, which decides the method if the stylesheet does not.
enum Held {
    Space(String),
    Comment(String),
    ProcessingInstruction(Symbol, String),
}

pub(crate) struct Serializer<'w> {
    settings: &'w Settings,
    writer: &'w mut dyn Write,
    charset: Charset,
    encoding: &'w str,
    method: Option<Method>,
    held: Vec<Held>,
    indents: bool,
    is_xhtml: bool,
    /// A character that the encoding lacks, and that stood where a reference is not read as one.
    substituted: Option<char>,
    text: String,
    bytes: Vec<u8>,
    open: Vec<Open>,
    last: Last,
    has_element: bool,
    /// Where indented XML gets a line break, and at what depth. Text later in an element cancels those in it.
    breaks: Vec<(usize, usize)>,
    /// The depth inside an element that is left out.
    skipping: usize,
}

impl<'w> Serializer<'w> {
    pub(crate) fn new(settings: &'w Settings, writer: &'w mut dyn Write) -> Self {
        let known = settings.encoding.as_deref().and_then(|label| Some((Charset::named(label)?, label)));
        let (charset, encoding) = known.unwrap_or((Charset::Utf8, "UTF-8"));
        Serializer {
            settings,
            writer,
            charset,
            encoding,
            method: None,
            held: Vec::new(),
            indents: false,
            is_xhtml: settings.doctype_public.as_ref().is_some_and(|id| id.starts_with("-//W3C//DTD XHTML 1.")),
            substituted: None,
            text: String::new(),
            bytes: Vec::new(),
            open: Vec::new(),
            last: Last::Nothing,
            has_element: false,
            breaks: Vec::new(),
            skipping: 0,
        }
    }

    /// How the encoding has fallen short of what the stylesheet asks.
    fn warning(&self) -> Option<Error> {
        let message = match (self.settings.encoding.as_deref()?, self.substituted) {
            (label, _) if label != self.encoding => {
                format!("the encoding `{label}` is not supported, so the result is in UTF-8")
            }
            (label, Some(c)) => format!(
                "the encoding {label} has no {c:?}, so it is written as &#{}; where that is not read as a character; \
                 use encoding=\"UTF-8\" in xsl:output",
                c as u32
            ),
            _ => return None,
        };
        Some(Error::new(ErrorKind::Output, message))
    }

    /// Writes what is left. With `ends_line`, a line break follows a closing tag. Gives a warning if one is due.
    pub(crate) fn finish(mut self, ends_line: bool) -> Result<Option<Error>> {
        if !self.held.is_empty() {
            self.begin(Method::Xml)?;
        }
        if ends_line && matches!(self.last, Last::BlockTag | Last::Markup) {
            self.text.push('\n');
        }
        self.flush(true)?;
        self.writer.flush().map_err(Error::of_writer)?;
        Ok(self.warning())
    }

    /// Writes an attribute that has no element.
    pub(super) fn lone_attribute(&mut self, name: &str, value: &str) {
        self.push(&[name, "=\""]);
        self.push_escaped(value, Escape::Attribute);
        self.text.push('"');
    }

    fn begin(&mut self, likely: Method) -> Result<Method> {
        let settings = self.settings;
        let method = *self.method.insert(settings.method.unwrap_or(likely));
        self.indents = settings.indent.unwrap_or(method == Method::Html);
        if method == Method::Xml && !settings.omit_declaration {
            let version = settings.version.as_deref().filter(|&version| version == "1.1").unwrap_or("1.0");
            self.push(&["<?xml version=\"", version, "\""]);
            if settings.encoding.is_some() {
                self.push(&[" encoding=\"", self.encoding, "\""]);
            }
            if let Some(standalone) = settings.standalone {
                self.push(&[" standalone=\"", if standalone { "yes" } else { "no" }, "\""]);
            }
            self.text.push_str("?>\n");
        }
        for held in std::mem::take(&mut self.held) {
            self.leaf(match &held {
                Held::Space(text) => Leaf::Text(text),
                Held::Comment(text) => Leaf::Comment(text),
                Held::ProcessingInstruction(target, data) => Leaf::ProcessingInstruction(target, data),
            })?;
        }
        Ok(method)
    }

    #[inline]
    fn push(&mut self, parts: &[&str]) {
        parts.iter().for_each(|part| self.text.push_str(part));
    }

    fn push_name(&mut self, name: &Name) {
        if !name.prefix().is_empty() {
            self.push(&[name.prefix(), ":"]);
        }
        self.text.push_str(name.local());
    }

    fn push_escaped(&mut self, text: &str, how: Escape) {
        let last_plain = if self.charset.is_unicode() { u8::MAX } else { 0x7F };
        let is_special =
            |byte: u8| byte > last_plain || (byte <= b'>' && matches!(byte, b'&' | b'<' | b'>' | b'"' | ..b' '));
        let mut rest = text;
        while let Some(at) = rest.bytes().position(is_special) {
            self.text.push_str(&rest[..at]);
            let c = rest[at..].chars().next().unwrap_or_default();
            rest = &rest[at + c.len_utf8()..];
            match (c, how) {
                (_, Escape::Raw) if c.is_ascii() => self.text.push(c),
                ('&', Escape::HtmlAttribute) if rest.starts_with('{') => self.text.push(c),
                ('\n' | '\t', Escape::HtmlAttribute) | ('"' | '\n' | '\t', Escape::Text) => self.text.push(c),
                ('&', _) => self.text.push_str("&amp;"),
                ('<', _) => self.text.push_str("&lt;"),
                ('>', _) => self.text.push_str("&gt;"),
                ('"', _) => self.text.push_str("&quot;"),
                ('\n' | '\t' | '\r', _) => self.push_reference(c),
                // No XML document can hold these, but text from a navigator might.
                (..' ', _) => self.push_escaped("\u{FFFD}", how),
                _ if self.charset.has(c) => self.text.push(c),
                _ => self.push_reference(c),
            }
        }
        self.text.push_str(rest);
    }

    /// Writes text in which a reader resolves no references.
    #[inline]
    fn push_literal(&mut self, text: &str) {
        if self.charset.is_unicode() {
            return self.text.push_str(text);
        }
        for c in text.chars() {
            if self.charset.has(c) {
                self.text.push(c);
            } else {
                self.substituted.get_or_insert(c);
                self.push_reference(c);
            }
        }
    }

    fn push_reference(&mut self, c: char) {
        self.push(&["&#", &(c as u32).to_string(), ";"]);
    }

    fn push_cdata(&mut self, text: &str) {
        for c in text.chars() {
            let fits = self.charset.has(c) && (c >= ' ' || matches!(c, '\n' | '\t'));
            if self.last != Last::OpenCdata || !fits || (c == '>' && self.text.ends_with("]]")) {
                self.close_pending();
                self.last = if fits { Last::OpenCdata } else { Last::Text };
                self.text.push_str(if fits { "<![CDATA[" } else { "" });
            }
            if fits { self.text.push(c) } else { self.push_escaped(c.encode_utf8(&mut [0; 4]), Escape::Text) }
        }
    }

    #[inline]
    fn close_pending(&mut self) {
        match self.last {
            Last::OpenTag => self.text.push('>'),
            Last::OpenCdata => self.text.push_str("]]>"),
            _ => {}
        }
    }

    /// Starts a new line before a tag, comment or instruction where that changes nothing for a reader.
    fn separate(&mut self, is_block: bool, depth: usize) {
        self.close_pending();
        if !self.indents || matches!(self.last, Last::Nothing | Last::Text | Last::OpenCdata) {
            return;
        }
        if !self.open.last().is_some_and(|parent| parent.keeps_space) {
            if self.method == Some(Method::Xml) {
                self.breaks.push((self.text.len(), depth));
            } else if is_block && self.last == Last::BlockTag {
                self.text.push('\n');
            }
        }
    }

    fn push_doctype(&mut self, root: &Name, method: Method) {
        let (public, system) = (self.settings.doctype_public.as_deref(), self.settings.doctype_system.as_deref());
        let is_html5 = method == Method::Html && matches!(self.settings.version.as_deref(), Some("5" | "5.0"));
        if system.is_none() && (method == Method::Xml || public.is_none()) && !is_html5 {
            return;
        }
        self.text.push_str("<!DOCTYPE ");
        if method == Method::Html {
            self.text.push_str("html")
        } else {
            self.push_name(root)
        }
        self.text.push_str(if public.is_some() { " PUBLIC" } else { system.map_or("", |_| " SYSTEM") });
        for id in public.into_iter().chain(system) {
            let quote = if id.contains('"') { "'" } else { "\"" };
            self.push(&[" ", quote, id, quote]);
        }
        self.text.push_str(">\n");
        self.last = Last::Nothing;
    }

    fn push_attributes(&mut self, tag: &StartTag, html_name: Option<&str>) {
        for (prefix, uri) in &tag.namespaces {
            self.push(&[" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix, "=\""]);
            self.push_escaped(uri, Escape::Attribute);
            self.text.push('"');
        }
        for (name, value) in tag.attributes() {
            self.text.push(' ');
            self.push_name(name);
            let html = html_name
                .filter(|_| name.namespace().is_empty())
                .map(|element| (element, html::lowercase(name.local())));
            if html.as_ref().is_some_and(|(_, name)| html::is_boolean(name) && value.eq_ignore_ascii_case(name)) {
                continue;
            }
            self.text.push_str("=\"");
            match html {
                Some((element, name)) if html::holds_uri(element, &name) => {
                    let uri = Cow::from(utf8_percent_encode(value.trim_matches(is_space), html::UNFIT_FOR_URI));
                    self.push_escaped(&uri, Escape::HtmlAttribute);
                }
                Some(_) => self.push_escaped(value, Escape::HtmlAttribute),
                None => self.push_escaped(value, Escape::Attribute),
            }
            self.text.push('"');
        }
    }

    fn push_content_type(&mut self) {
        self.separate(true, 0);
        self.text.push_str("<meta http-equiv=\"Content-Type\" content=\"");
        self.push_escaped(self.settings.media_type.as_deref().unwrap_or("text/html"), Escape::HtmlAttribute);
        self.push(&["; charset=", self.encoding, "\">"]);
    }

    fn push_text(&mut self, text: &str, how: Escape) {
        let (mut is_cdata, mut is_script) = (false, false);
        if let Some(parent) = self.open.last_mut() {
            (is_cdata, is_script) = (parent.is_cdata, parent.html == Some(Content::Script));
            parent.keeps_space |= self.method == Some(Method::Xml);
            self.breaks.truncate(parent.earlier_breaks);
        }
        if is_cdata && how == Escape::Text {
            return self.push_cdata(text);
        }
        self.close_pending();
        if is_script {
            self.push_literal(text)
        } else {
            self.push_escaped(text, how)
        }
        self.last = Last::Text;
    }

    #[inline]
    fn flush_if_full(&mut self) -> Result<()> {
        let is_settled = !(self.indents && self.method == Some(Method::Xml)) && self.last != Last::OpenCdata;
        if self.text.len() >= BUFFER && is_settled { self.flush(false) } else { Ok(()) }
    }

    fn flush(&mut self, is_last: bool) -> Result<()> {
        if !self.breaks.is_empty() {
            let (flat, mut from) = (std::mem::take(&mut self.text), 0);
            for (at, depth) in self.breaks.drain(..) {
                self.text.extend([&flat[from..at], "\n"]);
                self.text.extend(std::iter::repeat_n("  ", depth.min(DEEPEST_INDENT)));
                from = at;
            }
            self.text.push_str(&flat[from..]);
        }
        let bytes = self.charset.encode(&self.text, is_last, &mut self.bytes).map_err(|c| {
            let message = format!(
                "the encoding {} has no {c:?}, which is part of a name; use encoding=\"UTF-8\" in xsl:output",
                self.encoding
            );
            Error::new(ErrorKind::Output, message)
        })?;
        self.writer.write_all(bytes).map_err(Error::of_writer)?;
        self.text.clear();
        Ok(())
    }
}

/// Whether this is the stylesheet's own statement of the encoding, which ours replaces.
fn states_encoding(element: &str, tag: &StartTag) -> bool {
    element == "meta"
        && tag.attributes().any(|(name, value)| {
            name.local().eq_ignore_ascii_case("charset")
                || (name.local().eq_ignore_ascii_case("http-equiv") && value.eq_ignore_ascii_case("content-type"))
        })
}

impl Target for Serializer<'_> {
    fn start(&mut self, tag: &StartTag) -> Result<()> {
        let name = &tag.name;
        let method = match self.method {
            Some(method) => method,
            None if name.namespace().is_empty() && name.local().eq_ignore_ascii_case("html") => {
                self.begin(Method::Html)?
            }
            None => self.begin(Method::Xml)?,
        };
        let html_name = (method == Method::Html && name.namespace().is_empty()).then(|| html::lowercase(name.local()));
        let html_name = html_name.as_deref();
        let in_head = self.open.last().is_some_and(|parent| parent.is_head);
        if method == Method::Text {
            return Ok(());
        } else if self.skipping > 0 || (in_head && html_name.is_some_and(|element| states_encoding(element, tag))) {
            self.skipping += 1;
            return Ok(());
        }
        let (html, is_block) = (html_name.map(html::content_of), in_head || html_name.is_some_and(html::is_block));
        self.separate(is_block, self.open.len());
        if !std::mem::replace(&mut self.has_element, true) {
            self.push_doctype(name, method);
        }
        if let Some(parent) = self.open.last_mut() {
            parent.has_elements = true;
        }
        self.text.push('<');
        self.push_name(name);
        self.push_attributes(tag, html_name);
        self.last = Last::OpenTag;
        let is_named = |other: &Name| other.local() == name.local() && other.namespace() == name.namespace();
        let preserves = |(name, value): (&Name, &str)| value == "preserve" && &**name.prefix() == "xml";
        self.open.push(Open {
            name: name.clone(),
            html,
            is_block,
            is_head: html_name == Some("head"),
            has_elements: html_name == Some("head"),
            is_cdata: method == Method::Xml && self.settings.cdata_elements.iter().any(is_named),
            keeps_space: !self.indents
                || self.open.last().is_some_and(|parent| parent.keeps_space)
                || matches!(html, Some(Content::Preformatted | Content::Script))
                || tag.attributes().any(preserves),
            earlier_breaks: self.breaks.len(),
        });
        if html.is_some() {
            self.text.push('>');
            self.last = if is_block { Last::BlockTag } else { Last::Markup };
        }
        if html_name == Some("head") {
            self.push_content_type();
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        if self.skipping > 0 {
            self.skipping -= 1;
            return Ok(());
        }
        let Some(element) = self.open.last() else { return Ok(()) };
        let (name, is_block) = (element.name.clone(), element.is_block);
        if self.last == Last::OpenTag && !self.is_xhtml {
            self.text.push_str("/>");
        } else if self.last == Last::OpenTag {
            // Browsers read XHTML 1 as HTML, to which `<script/>` is only a start tag.
            if html::content_of(name.local()) == Content::Void {
                self.text.push_str(" />");
            } else {
                self.text.push_str("></");
                self.push_name(&name);
                self.text.push('>');
            }
        } else if element.html != Some(Content::Void) {
            self.separate(is_block && element.has_elements, self.open.len() - 1);
            self.text.push_str("</");
            self.push_name(&name);
            self.text.push('>');
        }
        self.open.pop();
        self.last = if is_block { Last::BlockTag } else { Last::Markup };
        self.flush_if_full()
    }

    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        let method = match (self.method, leaf) {
            (Some(method), _) => method,
            (None, Leaf::Text(text) | Leaf::Raw(text)) if !text.chars().all(is_space) => self.begin(Method::Xml)?,
            (None, _) => {
                self.held.push(match leaf {
                    Leaf::Text(text) | Leaf::Raw(text) => Held::Space(text.to_owned()),
                    Leaf::Comment(text) => Held::Comment(text.to_owned()),
                    Leaf::ProcessingInstruction(target, data) => {
                        Held::ProcessingInstruction(target.clone(), data.to_owned())
                    }
                });
                return Ok(());
            }
        };
        match leaf {
            Leaf::Text(text) | Leaf::Raw(text) if method == Method::Text => self.push_literal(text),
            _ if method == Method::Text || self.skipping > 0 => {}
            Leaf::Text(text) => self.push_text(text, Escape::Text),
            Leaf::Raw(text) => self.push_text(text, Escape::Raw),
            Leaf::Comment(text) => {
                self.separate(false, self.open.len());
                ["<!--", text, "-->"].into_iter().for_each(|part| self.push_literal(part));
                self.last = Last::Markup;
            }
            Leaf::ProcessingInstruction(target, data) => {
                self.separate(false, self.open.len());
                let end = if method == Method::Html { ">" } else { "?>" };
                self.push(&["<?", target, if data.is_empty() { "" } else { " " }]);
                self.push_literal(data);
                self.text.push_str(end);
                self.last = Last::Markup;
            }
        }
        self.flush_if_full()
    }
}
