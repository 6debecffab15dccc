//! A transformation asks a navigator for no more than its result needs.

use std::error::Error as _;

use sixml_xslt::{Error, ErrorKind, Stylesheet};

use crate::spy::{Lost, Spy};
use crate::{at_root, sheet};

const NOTES: &str = "<r><n id='a'><page>1</page></n><n id='b'><page>lost</page></n></r>";

fn run(declarations: &str, spy: &Spy) -> Result<String, Error> {
    let stylesheet = Stylesheet::parse(&sheet(&format!("<xsl:output method='text'/>{declarations}")))?;
    Ok(String::from_utf8(stylesheet.transform(spy, spy.tree.root()).into_bytes()?).unwrap())
}

#[test]
fn a_variable_that_is_not_read_is_not_evaluated() {
    let spy = Spy::new(NOTES);
    let body = "<xsl:for-each select='//n'><xsl:variable name='page' select='string(page)'/>
        <xsl:if test='@id = \"a\"'><xsl:value-of select='concat($page, $page)'/></xsl:if></xsl:for-each>";
    assert_eq!(run(&(at_root(body) + "<xsl:variable name='unread' select='sum(//page)'/>"), &spy).unwrap(), "11");
    assert_eq!(*spy.values.borrow(), ["a", "1", "b"]);
}

#[test]
fn keys_and_numbers_search_for_their_names_alone() {
    let spy = Spy::new(NOTES);
    let body = "<xsl:for-each select='key(\"k\", \"b\")'><xsl:number/><xsl:number level='any' count='n | page' from='r'/></xsl:for-each>";
    assert_eq!(run(&(at_root(body) + "<xsl:key name='k' match='n' use='@id'/>"), &spy).unwrap(), "23");
    assert!(spy.tests.borrow().iter().all(|test| test.local().is_some()));
}

#[test]
fn a_long_list_is_numbered_and_matched_in_a_few_passes() {
    let spy = Spy::new(&format!("<r>{}</r>", "<i/>".repeat(1000)));
    let rules = "<xsl:template match='r'><xsl:apply-templates><xsl:sort select='-position()' data-type='number'/></xsl:apply-templates></xsl:template>
        <xsl:template match='i[position() mod 2 = 0]'><xsl:number/>,</xsl:template>
        <xsl:template match='i[last() - 1]'><xsl:number level='any'/>!</xsl:template>";
    assert!(run(rules, &spy).unwrap().starts_with("1000,999!998,996,"));
    assert!(spy.tests.borrow().len() < 6 * 1000);
}

#[test]
fn a_navigators_error_reaches_the_caller() {
    for declarations in [
        String::new(),
        "<xsl:strip-space elements='*'/>".to_owned() + &at_root("<xsl:value-of select='count(//text())'/>"),
        "<xsl:template match='n[page = 2]' priority='1'/><xsl:template match='n'/>".to_owned(),
        "<xsl:variable name='v' select='sum(//page)'/>".to_owned() + &at_root("<o a='{$v}'/>"),
        "<xsl:key name='k' match='n' use='page'/>".to_owned() + &at_root("<xsl:if test='key(\"k\", 1)'/>"),
        "<xsl:key name='k' match='n[page = 1]' use='1'/>".to_owned() + &at_root("<xsl:if test='key(\"k\", 1)'/>"),
        at_root("<xsl:for-each select='//n'><xsl:sort select='page'/></xsl:for-each>"),
        at_root("<xsl:copy-of select='.'/>"),
    ] {
        let error = run(&declarations, &Spy::new(NOTES)).expect_err(&declarations);
        assert_eq!(
            (error.kind(), error.source().unwrap().downcast_ref()),
            (ErrorKind::Navigator, Some(&Lost)),
            "{declarations}"
        );
    }
}
