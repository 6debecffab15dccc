//! XPath 1.0, tested against its specification.

mod errors;
mod laziness;
mod model;
mod specification;
mod spy;

use sixml_xml::Document;
use sixml_xpath::{Expression, Navigator, Plain, Value};

fn tree(xml: &str) -> Plain<Document> {
    Plain::new(Document::parse(xml).unwrap())
}

/// The string of the result; for nodes, all their values with `|` between.
fn shown<N: Navigator>(navigator: &N, node: N::Node, text: &str) -> String {
    let expression = Expression::with_prefixes(text, [("p", "urn:p")]).unwrap_or_else(|error| panic!("{error}"));
    match expression.evaluate(navigator, node).unwrap_or_else(|error| panic!("{error}")) {
        Value::Nodes(nodes) => {
            nodes.iter().map(|&node| navigator.string_value(node).unwrap()).collect::<Vec<_>>().join("|")
        }
        other => other.string(navigator).unwrap(),
    }
}

#[track_caller]
fn check(xml: &str, cases: &[(&str, &str)]) {
    let tree = tree(xml);
    for (text, expected) in cases {
        assert_eq!(shown(&tree, tree.root(), text), *expected, "{text}");
    }
}
