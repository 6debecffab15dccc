//! Sources in memory that record being opened, and shorthands for documents that mark them.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use sixml_dom::{ContextBuilder, ContextKind, Descriptor, Document, Mark, MarkError, MarkFactory, Options, Scope};
use sixml_navigator::View;
use sixml_schema::{SIXML_NAMESPACE, XSI_NAMESPACE};
use sixml_xpath::{Expression, Navigator, Value};

pub const SCOPES: [Scope; 4] = [Scope::Si, Scope::Associations, Scope::Descriptors, Scope::Context];
pub const PREFIXES: [(&str, &str); 4] =
    [("sixml", SIXML_NAMESPACE), ("xsi", XSI_NAMESPACE), ("m", "urn:m"), ("d", "urn:d")];

/// Sources with this number or a higher one are gone.
pub const LOST: usize = 9000;

pub fn excerpt(source: usize) -> String {
    let special = ["alpha", "", "7", "b<&\"\n ", "xy", "z"];
    special.get(source).map_or_else(|| format!("passage {source}"), |&text| text.into())
}

/// The XML that a mark into this source selects, if it is not just text.
pub fn selection(source: usize) -> Option<&'static str> {
    match source {
        4 => Some(r#"<a k="7">x<b/>y</a>"#),
        5 => Some(r#"<!--c--><n:b xmlns:n="urn:m"><a>z</a></n:b>"#),
        _ => None,
    }
}

/// Source `n` has one passage, on page `n`.
#[derive(Clone, Default)]
pub struct Sources {
    reads: Arc<Mutex<Vec<usize>>>,
    declares_no_names: bool,
}

impl Sources {
    pub fn without_declared_names() -> Self {
        Sources { declares_no_names: true, ..Sources::default() }
    }

    pub fn options(&self) -> Options {
        Options::new().factory("urn:m", "Source", self.clone())
    }

    /// Loads `<Review>` around `content`.
    pub fn review(&self, content: &str) -> Document {
        Document::parse(&format!("<Review{}>{content}</Review>", declarations()), &self.options()).unwrap()
    }

    pub fn reads(&self) -> usize {
        self.reads.lock().unwrap().len()
    }

    pub fn opened(&self) -> Vec<usize> {
        self.reads.lock().unwrap().iter().copied().collect::<BTreeSet<_>>().into_iter().collect()
    }
}

fn number_of(descriptor: Descriptor<'_>) -> usize {
    descriptor.part("at").unwrap().text().parse().unwrap()
}

impl MarkFactory for Sources {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        let number = number_of(descriptor);
        Ok(Box::new(Passage { number, key: number.to_string(), sources: self.clone() }))
    }

    fn context_kinds(&self, _: Descriptor<'_>) -> &[ContextKind] {
        if self.declares_no_names { ContextKind::standard_undeclared() } else { ContextKind::standard() }
    }

    fn may_select_nodes(&self, descriptor: Descriptor<'_>) -> bool {
        selection(number_of(descriptor)).is_some()
    }
}

struct Passage {
    number: usize,
    key: String,
    sources: Sources,
}

impl Passage {
    fn open(&self) -> Result<(), MarkError> {
        self.sources.reads.lock().unwrap().push(self.number);
        if self.number < LOST { Ok(()) } else { Err(MarkError::new(format!("source {} is gone", self.number))) }
    }
}

impl Mark for Passage {
    fn excerpt(&self) -> Result<String, MarkError> {
        self.open().map(|()| excerpt(self.number))
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        self.open()?;
        let is_odd = self.number % 2 == 1;
        match kind {
            "Content" => context.add("Text", excerpt(self.number)),
            "Placement" if is_odd => {
                context.group("Table", |table| {
                    table.add("Row", 2);
                    table.add("Column", 3);
                });
                context.add("Page", self.number);
            }
            "Placement" => context.add("Page", self.number),
            _ => {}
        }
        Ok(())
    }

    fn content(&self) -> Result<Option<sixml_xml::Document>, MarkError> {
        self.open().map(|()| selection(self.number).map(|text| sixml_xml::Document::parse(text).unwrap()))
    }

    fn bulk_key(&self) -> Option<&str> {
        Some(&self.key)
    }
}

pub fn declarations() -> String {
    PREFIXES[..3].iter().map(|(prefix, namespace)| format!(r#" xmlns:{prefix}="{namespace}""#)).collect()
}

pub fn descriptor(source: usize) -> String {
    format!(r#"<sixml:Descriptor xsi:type="m:Source"><m:at unit="n">{source}</m:at></sixml:Descriptor>"#)
}

/// `<sixml:KIND SETTINGS>WRAPPED descriptor</sixml:KIND>`.
pub fn association(kind: &str, settings: &str, wrapped: &str, source: usize) -> String {
    format!("<sixml:{kind} {settings}>{wrapped}{}</sixml:{kind}>", descriptor(source))
}

/// A comment shaped like the paper's Figure 5, with all its marks into one source.
pub fn comment(source: usize) -> String {
    let text = association("TMark", "", &format!("Remark {source}\n    "), source);
    let excerpt = association("AMark", r#"sixml:target="excerpt" sixml:valueSource="true""#, "", source);
    let whole = association("EMark", "", "", source);
    format!("<Comment id=\"c{source}\" excerpt=\"\">\n  {text}\n  {excerpt}\n  {whole}\n</Comment>")
}

pub fn compile(query: &str) -> Expression {
    Expression::with_prefixes(query, PREFIXES).unwrap_or_else(|error| panic!("{query}: {error}"))
}

/// The result as a string, with `|` between the values of nodes.
pub fn try_ask(document: &Document, scope: Scope, query: &str) -> Result<String, String> {
    let view = View::new(document, scope);
    let answer = match compile(query).evaluate(&view, view.root()).map_err(|error| error.to_string())? {
        Value::Nodes(nodes) => nodes
            .into_iter()
            .map(|node| view.string_value(node))
            .collect::<Result<Vec<_>, _>>()
            .map(|all| all.join("|")),
        other => other.string(&view),
    };
    answer.map_err(|error| error.to_string())
}

#[track_caller]
pub fn ask(document: &Document, scope: Scope, query: &str) -> String {
    try_ask(document, scope, query).unwrap_or_else(|error| panic!("{query} at {scope}: {error}"))
}
