//! Any text is refused or evaluated, and a value's string is the same whether or not the evaluator stops early.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sixml_xml::Document;
use sixml_xpath::{Expression, Plain};

static PAGE: LazyLock<Document> = LazyLock::new(|| Document::parse(include_str!("../sources/page.xml")).unwrap());

fuzz_target!(|text: &str| {
    let expression = match Expression::with_prefixes(text, [("p", "urn:p")]) {
        Ok(expression) => expression,
        Err(error) => return drop(error.to_string()),
    };
    let tree = Plain::new(&*PAGE);
    let node = PAGE.root_element().and_then(|root| tree.node(root)).unwrap();
    match expression.evaluate(&tree, node) {
        Ok(value) => assert_eq!(value.string(&tree).ok(), expression.evaluate_string(&tree, node).ok()),
        Err(error) => drop(error.to_string()),
    }
});
