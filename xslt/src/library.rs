//! The names and signatures of the functions and instructions beyond XPath's own.

use std::ops::RangeInclusive;

use sixml_xml::Name;
use sixml_xpath::internal::{Type, Uses};

use crate::exslt;
use crate::program::{Namespaces, Site, XSLT_NAMESPACE};

/// What a function call in an expression was resolved to.
#[derive(Clone, Debug)]
pub(crate) enum Call {
    Current,
    Document(Site),
    ElementAvailable(Namespaces),
    FormatNumber(Namespaces),
    FunctionAvailable(Namespaces),
    GenerateId,
    /// With the key's index, if its name is written out.
    Key(Option<usize>, Namespaces, Site),
    SystemProperty(Namespaces),
    UnparsedEntityUri,
    Exslt(exslt::Function),
    /// The template of a `func:function`.
    Defined(usize),
    /// A function that the program may register.
    Extension(Name),
    /// An error that XSLT allows only once the expression is evaluated.
    Fail(sixml_xpath::ErrorKind, String),
}

pub(crate) struct Signature {
    pub call: Call,
    pub arity: RangeInclusive<usize>,
    pub returns: Type,
    pub uses: Uses,
}

/// The function of XSLT or EXSLT with this name, as called at `site`.
pub(crate) fn built_in(namespace: &str, local: &str, site: Site, namespaces: &Namespaces) -> Option<Signature> {
    if !namespace.is_empty() {
        let (function, arity, returns) = exslt::Function::named(namespace, local)?;
        let uses = if function.is_random() { Uses::EFFECTS } else { Uses::NOTHING };
        return Some(Signature { call: Call::Exslt(function), arity, returns, uses });
    }
    let (call, arity, returns, uses) = match local {
        "current" => (Call::Current, 0..=0, Type::Nodes, Uses::LOCALS),
        "document" => (Call::Document(site), 1..=2, Type::Nodes, Uses::NOTHING),
        "element-available" => (Call::ElementAvailable(namespaces.clone()), 1..=1, Type::Boolean, Uses::NOTHING),
        "format-number" => (Call::FormatNumber(namespaces.clone()), 2..=3, Type::String, Uses::NOTHING),
        "function-available" => (Call::FunctionAvailable(namespaces.clone()), 1..=1, Type::Boolean, Uses::NOTHING),
        "generate-id" => (Call::GenerateId, 0..=1, Type::String, Uses::NODE),
        "key" => (Call::Key(None, namespaces.clone(), site), 2..=2, Type::Nodes, Uses::ROOT),
        "system-property" => (Call::SystemProperty(namespaces.clone()), 1..=1, Type::Unknown, Uses::NOTHING),
        "unparsed-entity-uri" => (Call::UnparsedEntityUri, 1..=1, Type::String, Uses::ROOT),
        _ => return None,
    };
    Some(Signature { call, arity, returns, uses })
}

fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

pub(crate) fn is_instruction(name: &Name) -> bool {
    const INSTRUCTIONS: &str = "apply-imports apply-templates attribute call-template choose comment copy copy-of \
        element fallback for-each if message number processing-instruction text value-of variable";
    (name.namespace() == XSLT_NAMESPACE && is_among(INSTRUCTIONS, name.local())) || name.is(exslt::FUNCTIONS, "result")
}

/// Whether XSLT 2.0 or 3.0 added the element with this local name.
pub(crate) fn is_later_element(local: &str) -> bool {
    const ELEMENTS: &str = "accumulator analyze-string assert break catch character-map context-item document \
        evaluate for-each-group fork function global-context-item import-schema iterate map map-entry merge mode \
        namespace next-iteration next-match on-empty on-non-empty package perform-sort result-document sequence \
        source-document try use-package where-populated";
    is_among(ELEMENTS, local)
}

/// Whether XSLT 2.0 or 3.0 added this attribute to this element, and ignoring it would change the result.
pub(crate) fn is_later_attribute(element: &str, attribute: &str) -> bool {
    match attribute {
        "expand-text"
        | "tunnel"
        | "use-when"
        | "xpath-default-namespace"
        | "separator"
        | "use-character-maps"
        | "start-at" => true,
        "select" => is_among("attribute comment copy message number processing-instruction", element),
        _ => false,
    }
}
