//! A compiled stylesheet. Every name in it has been resolved to an index.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sixml_xml::chars::{is_space, split_qname};
use sixml_xml::{Document, Name, NodeId, Position, Symbol, XML_NAMESPACE};
use sixml_xpath::NodeTest;
use sixml_xpath::internal::Expr;

use crate::error::{Error, Result};
use crate::format::decimal::DecimalFormat;
use crate::library::Call;
use crate::output::Settings;
use crate::pattern::Pattern;
use crate::rules::Mode;
use crate::trees::space::SpaceRules;

pub(crate) const XSLT_NAMESPACE: &str = "http://www.w3.org/1999/XSL/Transform";

/// Names that are keys of maps have no prefix.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub modules: Vec<Arc<Document>>,
    pub templates: Vec<Template>,
    /// The default mode is the first.
    pub modes: Vec<Mode>,
    pub globals: Vec<Global>,
    pub keys: Vec<Vec<Key>>,
    pub key_ids: FxHashMap<Name, usize>,
    /// The definitions of each set, least precedence first.
    pub attribute_sets: Vec<Vec<AttributeSet>>,
    /// The templates that `func:function` defines.
    pub function_ids: FxHashMap<Name, usize>,
    /// The default has the empty name.
    pub decimal_formats: FxHashMap<Name, DecimalFormat>,
    pub calls: Vec<Call>,
    pub output: Settings,
    pub space: SpaceRules,
    pub node_tests: Vec<NodeTest>,
    /// Faults that do no harm unless they are reached. xsltproc accepts them, so stylesheets in use have them.
    pub warnings: Vec<(Site, String)>,
    /// Where the stylesheet says that it is XSLT 2.0 or 3.0.
    pub later_version: Option<Site>,
}

impl Program {
    pub(crate) fn position(&self, site: Site) -> Option<Position> {
        self.modules[site.module as usize].position(site.node)
    }
}

/// An element or attribute of the stylesheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub module: u32,
    pub node: NodeId,
}

/// The prefixes in scope at a place in the stylesheet, each once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Namespaces(pub Arc<[(Symbol, Symbol)]>);

impl Namespaces {
    pub(crate) fn uri(&self, prefix: &str) -> Option<Symbol> {
        match self.0.iter().find(|(bound, _)| bound == prefix) {
            Some((_, uri)) => Some(uri.clone()),
            None => (prefix == "xml").then(|| XML_NAMESPACE.into()),
        }
    }

    pub(crate) fn bound_uri(&self, prefix: &str) -> Result<Symbol> {
        self.uri(prefix).ok_or_else(|| Error::invalid(format!("the prefix `{prefix}` is not bound to a namespace")))
    }

    /// The expanded name of a variable, mode, key or the like: the default namespace does not apply.
    pub(crate) fn expand(&self, written: &str) -> Result<Name> {
        Ok(match split_name(written)? {
            ("", local) => Name::unqualified(local),
            (prefix, local) => Name::new(self.bound_uri(prefix)?, Symbol::default(), local),
        })
    }

    /// The expanded name of an element.
    pub(crate) fn expand_element(&self, written: &str) -> Result<Name> {
        match split_name(written)? {
            ("", local) => Ok(Name::new(self.uri("").unwrap_or_default(), Symbol::default(), local)),
            _ => self.expand(written),
        }
    }

    /// The name that `xsl:element` or `xsl:attribute` makes of its `name` and `namespace`.
    pub(crate) fn result_name(&self, written: &str, namespace: Option<&str>, is_element: bool) -> Result<Name> {
        let (prefix, local) = split_name(written)?;
        let namespace = match (namespace, prefix) {
            _ if !is_element && (prefix, local) == ("", "xmlns") => {
                return Err(Error::invalid("an attribute cannot be named `xmlns`; copy a namespace node instead"));
            }
            (Some(namespace), _) => namespace.into(),
            (None, "") if is_element => self.uri("").unwrap_or_default(),
            (None, "") => Symbol::default(),
            (None, _) => self.bound_uri(prefix)?,
        };
        Ok(Name::new(namespace, prefix, local))
    }
}

fn split_name(written: &str) -> Result<(&str, &str)> {
    split_qname(written.trim_matches(is_space))
        .ok_or_else(|| Error::invalid(format!("`{written}` is not a valid name")))
}

/// An expression, with what an error in it must show.
#[derive(Debug)]
pub(crate) struct Select {
    pub expr: Expr,
    pub text: Box<str>,
    pub site: Site,
}

/// An attribute value template.
#[derive(Debug)]
pub(crate) enum Avt {
    Fixed(Box<str>),
    Parts(Box<[Avt]>),
    Select(Box<Select>),
}

pub(crate) type Body = Box<[Instruction]>;

/// What gives a variable or a parameter its value.
#[derive(Debug)]
pub(crate) enum Definition {
    Empty,
    Select(Select),
    Body(Body),
}

#[derive(Debug)]
pub(crate) struct Local {
    pub slot: usize,
    pub definition: Definition,
    /// It has no effects, so it is evaluated when it is first read, if ever.
    pub is_lazy: bool,
}

#[derive(Debug)]
pub(crate) struct Global {
    pub name: Name,
    pub is_parameter: bool,
    pub definition: Definition,
    pub slots: usize,
    pub site: Site,
    /// It holds an `xsl:message` of its own, so it is evaluated even if nothing reads it.
    pub has_message: bool,
}

/// Parameters and arguments are matched by the number that their name was given.
pub(crate) type ParameterId = u32;

#[derive(Debug)]
pub(crate) struct Template {
    pub parameters: Box<[(ParameterId, Local)]>,
    pub body: Body,
    pub slots: usize,
    /// The precedences of the modules that this template's module imports.
    pub imports: std::ops::Range<u32>,
    pub mode: usize,
    pub site: Site,
}

#[derive(Debug)]
pub(crate) struct Key {
    pub pattern: Pattern,
    pub value: Select,
}

#[derive(Debug)]
pub(crate) struct AttributeSet {
    pub uses: Box<[usize]>,
    pub body: Body,
    pub slots: usize,
    pub site: Site,
}

#[derive(Debug)]
pub(crate) struct SortKey {
    pub select: Select,
    pub data_type: Option<Avt>,
    pub order: Option<Avt>,
    pub case_order: Option<Avt>,
    pub lang: Option<Avt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Single,
    Multiple,
    Any,
}

#[derive(Debug)]
pub(crate) struct Numbering {
    pub level: Level,
    pub count: Option<Pattern>,
    pub from: Option<Pattern>,
    pub value: Option<Select>,
    pub format: Option<Avt>,
    pub grouping: Option<(Avt, Avt)>,
}

#[derive(Debug)]
pub(crate) enum ResultName {
    Fixed(Name),
    Computed { name: Avt, namespace: Option<Avt>, namespaces: Namespaces },
}

/// A literal result element, or `xsl:element`.
#[derive(Debug)]
pub(crate) struct ResultElement {
    pub name: ResultName,
    pub namespaces: Namespaces,
    pub sets: Box<[usize]>,
    pub attributes: Box<[(Name, Avt)]>,
    pub body: Body,
}

pub(crate) type Arguments = Box<[(ParameterId, Definition)]>;

#[derive(Debug)]
pub(crate) enum Action {
    Text {
        text: Box<str>,
        is_raw: bool,
    },
    ValueOf {
        select: Select,
        is_raw: bool,
    },
    Element(Box<ResultElement>),
    Attribute(Box<ResultName>, Body),
    Comment(Body),
    ProcessingInstruction(Avt, Body),
    Copy {
        sets: Box<[usize]>,
        body: Body,
    },
    CopyOf(Select),
    Number(Box<Numbering>),
    If(Select, Body),
    Choose {
        branches: Box<[(Select, Body)]>,
        otherwise: Body,
    },
    ForEach {
        select: Select,
        sort: Box<[SortKey]>,
        body: Body,
    },
    /// Without `select`, the children.
    ApplyTemplates {
        select: Option<Box<Select>>,
        sort: Box<[SortKey]>,
        mode: usize,
        arguments: Arguments,
    },
    ApplyImports,
    CallTemplate(usize, Arguments),
    Variable(Local),
    Message {
        body: Body,
        terminates: bool,
    },
    /// The `xsl:fallback` children of an instruction that is not available.
    Fallback(Body),
    /// `func:result`.
    Return(Definition),
    /// An error that XSLT allows only once the instruction is reached.
    Fail(crate::ErrorKind, String),
}

#[derive(Debug)]
pub(crate) struct Instruction {
    pub action: Action,
    pub site: Site,
}
