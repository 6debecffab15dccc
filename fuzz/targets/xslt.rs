//! Any declarations are refused, or compiled and run.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sixml_xml::Document;
use sixml_xpath::Plain;
use sixml_xslt::{Error, Stylesheet};

static PAGE: LazyLock<Document> = LazyLock::new(|| Document::parse(include_str!("../sources/page.xml")).unwrap());

const START: &str = "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' xmlns:p='urn:p' \
    xmlns:exsl='http://exslt.org/common' xmlns:str='http://exslt.org/strings' xmlns:math='http://exslt.org/math' \
    xmlns:set='http://exslt.org/sets' xmlns:date='http://exslt.org/dates-and-times' \
    xmlns:func='http://exslt.org/functions' extension-element-prefixes='exsl func'>";

fn run(text: &str) -> Result<(), Error> {
    let stylesheet = Stylesheet::parse(text)?;
    let tree = Plain::new(&*PAGE);
    // XSLT can compute for as long as it likes, so depth and memory are kept small.
    let transformation = || {
        stylesheet.transform(&tree, tree.root()).max_depth(6).max_memory(1 << 20).on_message(|_| {}).on_warning(|_| {})
    };
    transformation().write_to(std::io::sink())?;
    transformation().into_document().map(|result| drop(result.to_string()))
}

fuzz_target!(|text: &str| {
    // The first character says how much of the frame is left to the input.
    let whole = match text.split_at_checked(1) {
        Some(("S", stylesheet)) => stylesheet.to_owned(),
        Some(("D", declarations)) => format!("{START}{declarations}</xsl:stylesheet>"),
        Some(("T", body)) => format!("{START}<xsl:template match='/'>{body}</xsl:template></xsl:stylesheet>"),
        Some(("E", expression)) => {
            let select = expression.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
            format!("{START}<xsl:template match='r'><xsl:copy-of select=\"{select}\"/></xsl:template></xsl:stylesheet>")
        }
        _ => return,
    };
    drop(run(&whole).map_err(|error| error.to_string()));
});
