//! Making nodes, variables, sorting and fallback (XSLT 1.0, sections 2.5 and 7 to 11).

use sixml_xslt::Stylesheet;

use crate::{at_root, check_values, output_of, transform};

fn run(body: &str) -> String {
    transform(&at_root(body), "<r xmlns:q='urn:q' k='v'><a q:n='1'>x<!--c--><?p d?></a></r>")
}

#[test]
fn value_templates_read_braces_and_quotes() {
    assert_eq!(run("<o a='{{{r/@k}}}' b=\"{'}'}{1 + 1}\"/>"), r#"<o a="{v}" b="}2"/>"#);
}

#[test]
fn later_attributes_replace_earlier_ones() {
    let sets = "<xsl:attribute-set name='base'><xsl:attribute name='a'>base</xsl:attribute><xsl:attribute name='b'>base</xsl:attribute></xsl:attribute-set>
        <xsl:attribute-set name='s' use-attribute-sets='base'><xsl:attribute name='b'>set</xsl:attribute><xsl:attribute name='c'>set</xsl:attribute></xsl:attribute-set>";
    let body =
        at_root("<o xsl:use-attribute-sets='s' c='own' d='own'><xsl:attribute name='d'>last</xsl:attribute></o>");
    assert_eq!(transform(&(body + sets), "<r/>"), r#"<o a="base" b="set" c="own" d="last"/>"#);
}

#[test]
fn names_get_the_declarations_they_need() {
    assert_eq!(
        run("<o xmlns='urn:d'><xsl:element name='i' namespace=''/><xsl:element name='j'/></o>"),
        r#"<o xmlns="urn:d"><i xmlns=""/><j/></o>"#
    );
    assert_eq!(
        run("<p:o><xsl:attribute name='p:a' namespace='urn:other'/><xsl:attribute name='b' namespace='urn:p'/></p:o>"),
        r#"<p:o xmlns:p="urn:p" xmlns:ns_1="urn:other" ns_1:a="" p:b=""/>"#
    );
    assert_eq!(run("<o><xsl:copy-of select='r/namespace::q'/></o>"), r#"<o xmlns:q="urn:q"/>"#);
}

#[test]
fn an_alias_changes_the_namespace_of_literal_names() {
    let alias = "<xsl:namespace-alias stylesheet-prefix='p' result-prefix='xsl'/>";
    assert_eq!(
        transform(&(at_root("<p:text/>") + alias), "<r/>"),
        r#"<p:text xmlns:p="http://www.w3.org/1999/XSL/Transform"/>"#
    );
}

#[test]
fn copies_keep_namespaces_also_through_a_variable() {
    let copy = r#"<a xmlns:q="urn:q" q:n="1">x<!--c--><?p d?></a>"#;
    let variable = "<xsl:variable name='v'>t<xsl:copy-of select='//a'/></xsl:variable>";
    assert_eq!(run("<xsl:copy-of select='//a'/>"), copy);
    assert_eq!(run(&format!("{variable}<xsl:copy-of select='$v'/>")), format!("t{copy}"));
    assert_eq!(run(&format!("{variable}<xsl:copy-of select='exsl:node-set($v)/a'/>")), copy);
    assert_eq!(run("<xsl:for-each select='//a'><xsl:copy/></xsl:for-each>"), r#"<a xmlns:q="urn:q"/>"#);
}

#[test]
fn a_copy_has_its_inherited_namespaces_wherever_it_goes() {
    let body = "<xsl:for-each select='r'><xsl:copy><xsl:variable name='v'><xsl:for-each select='a'><xsl:copy/></xsl:for-each></xsl:variable>\
        <xsl:value-of select='exsl:node-set($v)/a/namespace::q'/><o xmlns:q='urn:other'><xsl:for-each select='a'><xsl:copy/></xsl:for-each></o>\
        </xsl:copy></xsl:for-each>";
    assert_eq!(run(body), r#"<r xmlns:q="urn:q">urn:q<o xmlns:q="urn:other"><a xmlns:q="urn:q"/></o></r>"#);
}

#[test]
fn an_absolute_path_follows_the_tree_and_the_variables_it_is_used_with() {
    let body = "<xsl:variable name='v'><r><a/><a/></r></xsl:variable><xsl:for-each select='//* | exsl:node-set($v)//*'>\
        <xsl:variable name='n' select='position()'/><xsl:value-of select='concat(count(//a), count((//*)[$n]), count(//*[name() = name(current())]))'/>,\
        </xsl:for-each>";
    assert_eq!(run(body), "111,111,211,202,202,");
}

#[test]
fn text_cannot_end_a_comment_or_an_instruction() {
    assert_eq!(run("<xsl:comment>a--b-</xsl:comment>"), "<!--a- -b- -->");
    assert_eq!(run("<xsl:processing-instruction name='p'>a?>b</xsl:processing-instruction>"), "<?p a? >b?>");
}

#[test]
fn a_variable_keeps_the_context_of_its_declaration() {
    let body = "<xsl:for-each select='r'><xsl:variable name='v'><xsl:variable name='inner' select='name(current())'/>\
        <xsl:value-of select='$inner'/>!</xsl:variable><xsl:variable name='w' select='2'/>\
        <xsl:for-each select='a'><xsl:value-of select='concat($w, $v, name(current()), $w)'/></xsl:for-each></xsl:for-each>";
    assert_eq!(run(body), "2r!a2");
}

#[test]
fn a_fragment_is_true_even_when_empty() {
    let variables = "<xsl:variable name='fragment'><xsl:text/></xsl:variable><xsl:variable name='string'/>
        <xsl:variable name='early' select='$late + 1'/><xsl:variable name='late'><n>4</n></xsl:variable>";
    check_values(variables, "<r/>", &[("boolean($fragment)", "true"), ("boolean($string)", "false"), ("$early", "5")]);
}

#[test]
fn a_default_may_use_an_earlier_parameter() {
    let template = "<xsl:template name='t'><xsl:param name='a' select='1'/><xsl:param name='b' select='$a * 2'/><xsl:value-of select='$b'/></xsl:template>";
    let calls = "<xsl:call-template name='t'/><xsl:call-template name='t'><xsl:with-param name='a' select='4'/><xsl:with-param name='other'/></xsl:call-template>";
    assert_eq!(transform(&(at_root(calls) + template), "<r/>"), "28");
}

fn sorted(keys: &str, words: &str) -> String {
    let body =
        format!("<xsl:for-each select='str:split(r)'>{keys}<xsl:value-of select='concat(., \" \")'/></xsl:for-each>");
    transform(&at_root(&body), &format!("<r>{words}</r>")).trim_end().to_owned()
}

#[test]
fn text_sorts_as_in_a_dictionary_of_its_language() {
    assert_eq!(sorted("<xsl:sort/>", "zebra Ära Bad bad apple"), "apple Ära bad Bad zebra");
    assert_eq!(sorted("<xsl:sort lang='sv'/>", "zebra ära apple"), "apple zebra ära");
    assert_eq!(sorted("<xsl:sort case-order='upper-first'/>", "b a B A"), "A a B b");
    assert_eq!(sorted("<xsl:sort order='descending'/>", "interchange interchanges in"), "interchanges interchange in");
}

#[test]
fn sorting_is_stable_and_puts_nan_first() {
    assert_eq!(sorted("<xsl:sort data-type='number'/>", "10 y 0 9 -0 x -1.5"), "y x -1.5 0 -0 9 10");
    assert_eq!(sorted("<xsl:sort data-type='number' order='descending'/>", "1.0 x 1 2"), "2 1.0 1 x");
    assert_eq!(
        sorted("<xsl:sort select='string-length()' data-type='number'/><xsl:sort order='descending'/>", "aa b ab c"),
        "c b ab aa"
    );
}

#[test]
fn an_unknown_version_falls_back_and_fails_only_when_reached() {
    let text = "<o xsl:version='1.7' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>\
        <xsl:new><xsl:fallback>old</xsl:fallback></xsl:new><xsl:if test='false()' novel='1'><xsl:new/><xsl:value-of select='a ?? b'/></xsl:if></o>";
    assert_eq!(output_of(&Stylesheet::parse(text).unwrap(), "<r/>").unwrap(), "<o>old</o>");
}

#[test]
fn a_stylesheet_can_ask_what_is_available() {
    check_values(
        "",
        "<r/>",
        &[
            ("system-property(\"xsl:version\") = 1", "true"),
            (
                "function-available(\"key\") and function-available(\"concat\") and function-available(\"exsl:node-set\")",
                "true",
            ),
            ("function-available(\"p:f\") and p:f() or function-available(\"text\")", "false"),
            ("element-available(\"xsl:number\")", "true"),
            ("element-available(\"xsl:template\") or element-available(\"exsl:document\")", "false"),
            ("generate-id(r) = generate-id(*) and generate-id(r) != generate-id() and not(generate-id(x))", "true"),
        ],
    );
}
