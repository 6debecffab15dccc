//! XSLT 1.0 and EXSLT, tested against their specifications.

mod errors;
mod exslt;
mod instructions;
mod laziness;
mod limits;
mod modules;
mod numbers;
mod output;
mod program;
mod rules;
#[path = "../../../xpath/tests/xpath/spy.rs"]
mod spy;

use sixml_xml::Document;
use sixml_xpath::Plain;
use sixml_xslt::{Error, Stylesheet};

/// A stylesheet of these declarations, with the prefixes of EXSLT and `p` bound and excluded.
fn sheet(declarations: &str) -> String {
    format!(
        "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' xmlns:p='urn:p' \
         xmlns:exsl='http://exslt.org/common' xmlns:str='http://exslt.org/strings' xmlns:math='http://exslt.org/math' \
         xmlns:set='http://exslt.org/sets' xmlns:date='http://exslt.org/dates-and-times' xmlns:func='http://exslt.org/functions' \
         extension-element-prefixes='exsl func' exclude-result-prefixes='p str math set date'>\n{declarations}</xsl:stylesheet>"
    )
}

fn at_root(body: &str) -> String {
    format!("<xsl:template match='/'>{body}</xsl:template>")
}

fn tree(xml: &str) -> Plain<Document> {
    Plain::new(Document::parse(xml).unwrap())
}

/// The output without its XML declaration and its last line break.
fn output_of(stylesheet: &Stylesheet, xml: &str) -> Result<String, Error> {
    let tree = tree(xml);
    let text = String::from_utf8(stylesheet.transform(&tree, tree.root()).on_warning(|_| {}).into_bytes()?).unwrap();
    Ok(text.trim_start_matches("<?xml version=\"1.0\"?>\n").trim_end_matches('\n').to_owned())
}

fn try_transform(declarations: &str, xml: &str) -> Result<String, Error> {
    output_of(&Stylesheet::parse(&sheet(declarations))?, xml)
}

#[track_caller]
fn transform(declarations: &str, xml: &str) -> String {
    try_transform(declarations, xml).unwrap_or_else(|error| panic!("{error}"))
}

/// Checks the string value of each expression, which may use double quotes only.
#[track_caller]
fn check_values(declarations: &str, xml: &str, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let template = at_root(&format!("<xsl:value-of select='{expression}'/>"));
        assert_eq!(
            transform(&format!("<xsl:output method='text'/>{declarations}{template}"), xml),
            *expected,
            "{expression}"
        );
    }
}
