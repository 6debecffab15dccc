//! Choosing a scope from the names that a query uses.

use sixml_dom::{Document, Scope};
use sixml_schema::SIXML_NAMESPACE;
use sixml_xpath::{NodeKind, NodeTest};

/// The narrowest scope that shows everything that `tests` name.
///
/// That is [`Scope::Context`] for `sixml:Context`, [`Scope::Descriptors`] for `sixml:Descriptor`,
/// [`Scope::Associations`] for any other name of Sixml's or of an association in `document`, and
/// otherwise [`Scope::Si`].
pub fn narrowest_scope<'t>(document: &Document, tests: impl IntoIterator<Item = &'t NodeTest>) -> Scope {
    let mut scope = Scope::Si;
    let mut element_names = Vec::new();
    for test in tests {
        match (test.namespace().map(|namespace| namespace.as_str()), test.local().map(|local| local.as_str())) {
            (Some(SIXML_NAMESPACE), Some("Context")) => return Scope::Context,
            (Some(SIXML_NAMESPACE), Some("Descriptor")) => scope = Scope::Descriptors,
            (Some(SIXML_NAMESPACE), _) => scope = scope.max(Scope::Associations),
            (Some(_), Some(_)) if test.kind() == Some(NodeKind::Element) => element_names.push(test),
            _ => {}
        }
    }
    let names_association =
        || document.has_association_named(|name| element_names.iter().any(|test| test.admits_name(name)));
    if scope == Scope::Si && document.association_limit() > 0 && names_association() {
        Scope::Associations
    } else {
        scope
    }
}
