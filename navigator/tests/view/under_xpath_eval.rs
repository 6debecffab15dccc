//! The view under `xpath-eval`.

use sixml_dom::{Document, Error, ErrorKind, Scope};
use sixml_navigator::ViewNode;
use sixml_navigator::xpath_eval::{Node, read};
use sixml_xpath::Value;
use xpath_eval::EvaluationContext;

use crate::sources::{LOST, PREFIXES, Sources, ask, comment};

pub fn evaluate(document: &Document, scope: Scope, query: &str) -> Result<Value<ViewNode>, Error> {
    let prefixes = |wanted: &str| PREFIXES.iter().find(|(prefix, _)| *prefix == wanted).map(|&(_, uri)| uri.to_owned());
    let query = xpath_eval::parse(query).unwrap();
    read(document, scope, |root| {
        let mut context = EvaluationContext::new(root);
        context.namespaces = Some(&prefixes);
        match xpath_eval::evaluate(&query, &context).unwrap() {
            xpath_eval::Value::NodeSet(nodes) => Value::Nodes(nodes.into_iter().map(Node::view_node).collect()),
            xpath_eval::Value::Boolean(truth) => Value::Boolean(truth),
            xpath_eval::Value::Number(number) => Value::Number(number),
            xpath_eval::Value::String(text) => Value::String(text),
        }
    })
}

#[test]
fn it_opens_the_sources_that_it_reaches() {
    for (scope, query, answer, opened) in [
        (Scope::Descriptors, "count(//Comment)", "3", &[][..]),
        (Scope::Si, "//Comment[2]/@excerpt", "passage 7", &[7]),
        (Scope::Context, "count(/Review/Comment/sixml:EMark/sixml:Context)", "3", &[]),
        (Scope::Context, "/Review/Comment[@id='c7']/sixml:EMark/sixml:Context/Placement/Page", "7", &[7]),
        (Scope::Context, "count(//Comment)", "3", &[6, 7, 8]),
    ] {
        let sources = Sources::default();
        let document = sources.review(&[6, 7, 8].map(comment).concat());
        assert_eq!(evaluate(&document, scope, &format!("string({query})")).unwrap(), Value::String(answer.into()));
        assert_eq!(sources.opened(), opened, "{query}");
    }
}

#[test]
fn a_lost_mark_is_an_error_and_ends_the_reading() {
    for query in ["count(//Comment[@excerpt = ''])", "count(//Page)"] {
        let sources = Sources::default();
        let error = evaluate(&sources.review(&[6, LOST, 8].map(comment).concat()), Scope::Context, query).unwrap_err();
        assert_eq!((error.kind(), error.cause()), (ErrorKind::Lost, "source 9000 is gone"));
        assert_eq!(sources.opened(), [6, LOST]);
    }
}

#[test]
fn it_finds_ids() {
    let document = Sources::default().review("<a id='x'/><b xml:id='x'/>");
    assert_eq!(evaluate(&document, Scope::Si, "local-name(id('x'))").unwrap(), Value::String("b".into()));
}

/// `xpath-eval` looks for an attribute among its element's children, and so misplaces what lies below one.
pub fn avoiding_its_fault(query: &str) -> String {
    let outside_attributes = "self::node()[not(ancestor::node()[count(. | ../@*) = count(../@*)])]";
    let axes =
        ["following::", "preceding::"].into_iter().filter(|_| query.contains('@') || query.contains("attribute"));
    axes.fold(query.into(), |query, axis| query.replace(axis, &format!("{outside_attributes}/{axis}")))
}

#[test]
fn it_misplaces_the_associations_of_attributes_as_the_manual_says() {
    let document = Sources::default().review(&comment(6));
    for (axis, ours, theirs) in [("following", "1", 0.0), ("preceding", "0", 1.0)] {
        let query = format!("count(//@*/sixml:AMark/{axis}::sixml:EMark)");
        assert_eq!(ask(&document, Scope::Associations, &query), ours);
        assert_eq!(evaluate(&document, Scope::Associations, &query).unwrap(), Value::Number(theirs));
    }
}
