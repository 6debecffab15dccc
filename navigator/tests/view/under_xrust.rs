//! The view under `xrust`.

use sixml_dom::{Document, Scope};
use sixml_navigator::xrust::{Error, transform};

use crate::sources::{LOST, SCOPES, Sources, ask, association, comment, declarations};

const FIGURE_11: &str = include_str!("../../examples/review/report.xsl");

fn stylesheet(rules: &str) -> String {
    let xsl = r#"version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform""#;
    format!("<xsl:stylesheet {xsl}{}>{rules}</xsl:stylesheet>", declarations())
}

fn run(document: &Document, scope: Scope, body: &str) -> Result<String, Error> {
    transform(document, scope, &stylesheet(&format!("<xsl:template match='/'>{body}</xsl:template>")))
}

fn value_of(document: &Document, scope: Scope, query: &str) -> String {
    run(document, scope, &format!(r#"<xsl:value-of select="{query}"/>"#)).unwrap()
}

#[test]
fn figure_11_runs() {
    let document = Sources::default().review(&[8, 6, 7].map(comment).concat());
    let entry = |page| format!("<P>Page: {page}</P><P>Excerpt: passage {page}</P><P>Comment: Remark {page}</P>");
    assert_eq!(transform(&document, Scope::Context, FIGURE_11).unwrap(), [6, 7, 8].map(entry).concat());
}

#[test]
fn it_sees_what_the_scope_shows() {
    let document = Sources::default().review(&[6, 8].map(comment).concat());
    for (query, answers) in [
        ("count(//Comment/@excerpt/sixml:AMark)", ["0", "2", "2", "2"]),
        ("count(//text()/sixml:TMark/*)", ["0", "0", "2", "4"]),
        ("count(//sixml:EMark/preceding-sibling::text())", ["0", "2", "2", "2"]),
        ("count(//Page/ancestor::Comment/following::Comment)", ["0", "0", "0", "1"]),
        ("/Review", ["Remark 6Remark 8"; 4]),
    ] {
        assert_eq!(SCOPES.map(|scope| value_of(&document, scope, query)), answers, "{query}");
    }
    assert_eq!(value_of(&document, Scope::Context, "name(/Review/Comment[1]/*)"), "sixml:EMark");
}

#[test]
fn it_opens_the_sources_that_it_reaches() {
    for (scope, query, answer, opened) in [
        (Scope::Descriptors, "count(//Comment)", "3", &[][..]),
        (Scope::Context, "/Review/Comment[@id='c7']/sixml:EMark/sixml:Context/Placement/Page", "7", &[7]),
        (Scope::Context, "count(//Comment)", "3", &[6, 7, 8]),
    ] {
        let sources = Sources::default();
        assert_eq!(value_of(&sources.review(&[6, 7, 8].map(comment).concat()), scope, query), answer);
        assert_eq!(sources.opened(), opened, "{query}");
    }
}

#[test]
fn copies_hold_the_values_and_only_the_associations_of_elements() {
    let document = Sources::default().review(&(comment(6) + "<!--c--><?p d?>" + &association("TMark", "", "t", 6)));
    let identity = "<xsl:template match='@*|node()'>\
        <xsl:copy><xsl:apply-templates select='@*|node()'/></xsl:copy></xsl:template>";
    for copy in [
        run(&document, Scope::Associations, "<xsl:copy-of select='/'/>"),
        run(&document, Scope::Associations, "<xsl:copy-of select='/Review'/>"),
        transform(&document, Scope::Associations, &stylesheet(identity)),
    ] {
        let copy = Document::plain(sixml_xml::Document::parse(&copy.unwrap()).unwrap(), &sixml_dom::Options::new());
        let query = "concat(//@excerpt, '/', /Review, '/', count(//sixml:*), local-name(//sixml:*))";
        assert_eq!(ask(&copy, Scope::Si, query), "passage 6/Remark 6t/1EMark");
    }
}

#[test]
fn a_lost_mark_is_an_error() {
    let document = Sources::default().review(&[6, LOST].map(comment).concat());
    for scope in SCOPES {
        let result = transform(&document, scope, FIGURE_11);
        assert!(matches!(&result, Err(Error::Source(error)) if error.cause() == "source 9000 is gone"), "{result:?}");
    }
}

#[test]
fn what_the_processor_cannot_do_is_an_error() {
    let document = Sources::default().review(&comment(6));
    let sort = "<xsl:apply-templates select='//*'><xsl:sort select='$unbound'/></xsl:apply-templates>";
    for result in [
        transform(&document, Scope::Si, "<unclosed>"),
        transform(&document, Scope::Si, &stylesheet("<xsl:strip-space elements='*'/>")),
        run(&document, Scope::Si, r#"<xsl:copy-of select="document('file:///other.xml')"/>"#),
        run(&document, Scope::Si, sort),
    ] {
        assert!(matches!(result, Err(Error::Processor(_))), "{result:?}");
    }
}

#[test]
fn the_text_of_a_source_stays_text() {
    let document = Sources::default().review(&comment(3));
    for body in ["<xsl:value-of select='//@excerpt'/>", "<xsl:sequence select='string(//@excerpt)'/>"] {
        assert_eq!(run(&document, Scope::Si, body).unwrap(), "b&lt;&amp;&quot;\n ", "{body}");
    }
}

#[test]
fn keys_and_patterns_reach_marks() {
    let document = Sources::default().review(&[6, 7].map(comment).concat());
    let rules = r#"<xsl:key name="page" match="Comment" use="sixml:EMark/sixml:Context/Placement/Page"/>
        <xsl:template match="/"><xsl:apply-templates select="key('page', '7')/@excerpt/*"/></xsl:template>
        <xsl:template match="@excerpt/sixml:AMark"><xsl:value-of select="."/></xsl:template>"#;
    assert_eq!(transform(&document, Scope::Context, &stylesheet(rules)).unwrap(), "passage 7");
}

#[test]
fn its_wrong_answers_are_those_that_the_manual_lists() {
    let document = Sources::default().review(&[6, 10].map(comment).concat());
    for (query, ours, theirs) in [
        ("count(//sixml:TMark)", "2", "0"),
        ("count(//Comment/*[1])", "2", "1"),
        ("count(//Comment | //Comment)", "2", "4"),
        ("count(//Comment/parent::other)", "0", "1"),
        ("count(//@excerpt/following::sixml:EMark)", "2", "1"),
        ("sum(//sixml:EMark//Page)", "16", "NaN"),
    ] {
        assert_eq!([ask(&document, Scope::Context, query), value_of(&document, Scope::Context, query)], [ours, theirs]);
    }
    assert!(transform(&document, Scope::Context, FIGURE_11).unwrap().starts_with("<P>Page: 10</P>"));
}
