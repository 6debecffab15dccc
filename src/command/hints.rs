//! Likely causes of an empty result.

use sixml::navigator::narrowest_scope;
use sixml::schema::{ANCHOR_KIND, CONTEXT_VOCABULARY};
use sixml::xpath::{NodeKind, NodeTest};
use sixml::{Document, SIXML_NAMESPACE, Scope};

/// Why a query or a stylesheet with these node tests may have found nothing.
pub fn for_empty_result(document: &Document, tests: &[&NodeTest], scope: Scope) -> Option<String> {
    let needed = narrowest_scope(document, tests.iter().copied());
    if scope < needed {
        return Some(format!("scope `{scope}` hides some of the names used; try --scope {needed}"));
    }
    let names = document.tree().names();
    let is_marked = document.association_limit() > 0;
    tests.iter().filter(|test| test.kind() == Some(NodeKind::Element)).find_map(|test| {
        let (namespace, local) = (test.namespace()?.as_str(), test.local()?.as_str());
        let is_in_document = names.iter().any(|name| name.is(namespace, local));
        let in_default =
            names.iter().find(|name| name.local() == local && name.prefix().is_empty() && !name.namespace().is_empty());
        let is_of_context = || {
            CONTEXT_VOCABULARY
                .iter()
                .chain([&ANCHOR_KIND])
                .any(|(kind, elements)| *kind == local || elements.contains(&local))
        };
        match (namespace, in_default) {
            ("", Some(name)) if !is_in_document => Some(format!(
                "<{local}> is in the default namespace {0}, and a name without a prefix is in none; \
                 bind a prefix to it (for a query: --ns d={0}) and write d:{local}",
                name.namespace()
            )),
            ("", _) if is_marked && scope < Scope::Context && !is_in_document && is_of_context() => Some(format!(
                "`{local}` is part of a mark's context; reach it through sixml:Context, or add --scope context"
            )),
            ("", _)
                if is_marked
                    && scope < Scope::Descriptors
                    && matches!(local, "Agent" | "Doc" | "Subdoc" | "Quote" | "pointer") =>
            {
                Some(format!(
                    "`{local}` is part of a descriptor; reach it through sixml:Descriptor, or add --scope descriptors"
                ))
            }
            ("", _) if !is_in_document && names.iter().any(|name| name.is(SIXML_NAMESPACE, local)) => {
                Some(format!("write sixml:{local}, with the prefix"))
            }
            (SIXML_NAMESPACE, _)
                if is_marked
                    && local == "AMark"
                    && !tests.iter().any(|test| test.kind() == Some(NodeKind::Attribute)) =>
            {
                Some(
                    "an AMark is a child of its attribute, and attributes are not descendants; write //@*/sixml:AMark"
                        .into(),
                )
            }
            _ => None,
        }
    })
}
