//! What a program gives a transformation, and gets from it.

use std::error::Error as _;

use sixml_xpath::Value;
use sixml_xslt::{ErrorKind, Stylesheet};

use crate::{at_root, output_of, sheet, tree};

#[test]
fn parameters_functions_and_messages() {
    let body = "<xsl:variable name='unread'><xsl:message>n is <xsl:value-of select='$p:n'/></xsl:message></xsl:variable>
        <xsl:variable name='fragment'><b>y</b></xsl:variable>
        <o><xsl:value-of select='concat($p:n + 1, $fixed, p:upper(r), p:upper($fragment), function-available(\"p:upper\"))'/></o>";
    let stylesheet =
        Stylesheet::parse(&sheet(&(at_root(body) + "<xsl:param name='p:n'/><xsl:variable name='fixed' select='0'/>")))
            .unwrap();
    let (tree, mut messages) = (tree("<r>x</r>"), Vec::new());
    let result = stylesheet
        .transform(&tree, tree.root())
        .parameter("{urn:p}n", 2.0)
        .parameter("fixed", "changed")
        .function("urn:p", "upper", |trees, arguments| Ok(Value::from(arguments[0].string(trees)?.to_uppercase())))
        .on_message(|text| messages.push(text.to_owned()))
        .into_document()
        .unwrap();
    assert_eq!(result.to_string(), "<o>30XYtrue</o>");
    assert_eq!(messages, ["n is 2"]);
}

#[test]
fn the_writers_error_is_the_source() {
    let (stylesheet, tree) = (Stylesheet::parse(&sheet("")).unwrap(), tree("<r>more than fits</r>"));
    let error = stylesheet.transform(&tree, tree.root()).write_to(&mut [0; 4][..]).unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!((error.kind(), cause.kind()), (ErrorKind::Output, std::io::ErrorKind::WriteZero));
}

#[test]
fn one_stylesheet_serves_many_threads() {
    let stylesheet = &Stylesheet::parse(&sheet(&at_root("<xsl:value-of select='r * 2'/>"))).unwrap();
    let results = std::thread::scope(|scope| {
        [1, 2]
            .map(|n| scope.spawn(move || output_of(stylesheet, &format!("<r>{n}</r>")).unwrap()))
            .map(|thread| thread.join().unwrap())
    });
    assert_eq!(results, ["2", "4"]);
}

#[test]
fn a_stylesheet_lists_the_names_it_uses() {
    let text = sheet(
        "<xsl:key name='k' match='a' use='b'/><xsl:template match='c[d]' mode='m'><o x='{e}'><xsl:number count='f'/></o></xsl:template>",
    );
    let stylesheet = Stylesheet::parse(&text).unwrap();
    let mut names: Vec<_> = stylesheet.node_tests().filter_map(|test| test.local()).map(|name| name.as_str()).collect();
    names.sort_unstable();
    assert_eq!(names, ["a", "b", "c", "d", "e", "f"]);
}
