//! A bad stylesheet gets an error with its line and cause.

use sixml_xslt::{ErrorKind, Stylesheet};

use crate::{at_root, output_of, sheet, tree, try_transform};

#[test]
fn an_error_names_the_line_and_the_cause() {
    let in_template = [
        ("<xsl:value-of/>", ErrorKind::Stylesheet, "needs the attribute `select`"),
        ("<xsl:value-of select='a['/>", ErrorKind::Stylesheet, "a[\n      ^"),
        ("<xsl:value-of select='$v'/>", ErrorKind::Stylesheet, "$v is not declared"),
        ("<xsl:value-of select='format-number(1, \"0.0.0\")'/>", ErrorKind::Stylesheet, "two decimal separators"),
        (
            "<xsl:variable name='v'><a/></xsl:variable><xsl:copy-of select='$v/a'/>",
            ErrorKind::Stylesheet,
            "exsl:node-set()",
        ),
        ("<o a='{1'/>", ErrorKind::Stylesheet, "no partner"),
        ("<xsl:element name='{1}'/>", ErrorKind::Stylesheet, "`1` is not a valid name"),
        ("<xsl:call-template name='t'/>", ErrorKind::Stylesheet, "no template named `t`"),
        ("<xsl:choose><o/></xsl:choose>", ErrorKind::Stylesheet, "cannot hold <o>"),
        (
            "<xsl:for-each select='.'><xsl:apply-imports/></xsl:for-each>",
            ErrorKind::Stylesheet,
            "current template rule",
        ),
        ("<exsl:document href='other.xml'/>", ErrorKind::Stylesheet, "cannot write files"),
        ("<xsl:copy-of select='document(\"other.xml\")'/>", ErrorKind::Load, "--allow"),
        ("<xsl:message terminate='yes'>enough</xsl:message>", ErrorKind::Terminated, "enough"),
        ("<xsl:for-each-group select='*'/>", ErrorKind::LaterVersion, "sixml expand"),
        ("<xsl:value-of select='*' separator=','/>", ErrorKind::LaterVersion, "`separator`"),
        ("<xsl:value-of select='upper-case(.)'/>", ErrorKind::LaterVersion, "upper-case()"),
    ];
    let at_top = [
        ("<xsl:template match='../a'/>", ErrorKind::Stylesheet, "only child and attribute steps"),
        ("<xsl:template match='q:a'/>", ErrorKind::Stylesheet, "prefix `q`"),
        ("<xsl:template name='t'/><xsl:template name='t'/>", ErrorKind::Stylesheet, "a second time"),
        (
            "<xsl:variable name='v' select='$v'/><xsl:template match='r[$v]'/>",
            ErrorKind::Stylesheet,
            "depends on itself",
        ),
        (
            "<xsl:key name='k' match='r' use='key(\"k\", 1)'/><xsl:template match='key(\"k\", 1)'/>",
            ErrorKind::Stylesheet,
            "its own definition",
        ),
        ("<xsl:attribute-set name='s' use-attribute-sets='s'/>", ErrorKind::Stylesheet, "uses itself"),
        ("<xsl:output indent='true'/>", ErrorKind::Stylesheet, "one of yes, no"),
        ("<xsl:function name='p:f'/>", ErrorKind::LaterVersion, "sixml expand"),
    ];
    let in_template = in_template.map(|(body, kind, cause)| (at_root(&format!("\n{body}")), kind, cause));
    for (declarations, kind, cause) in
        at_top.map(|(top, kind, cause)| (format!("\n{top}"), kind, cause)).into_iter().chain(in_template)
    {
        let error = try_transform(&declarations, "<r/>").expect_err(&declarations);
        assert_eq!((error.kind(), error.position().map(|position| position.line())), (kind, Some(3)), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_later_stylesheet_is_told_what_it_needs() {
    for body in
        ["<xsl:sequence select='1'/>", "<xsl:value-of select='1 to 3'/>", "<xsl:value-of select='p:declared()'/>"]
    {
        let text = sheet(&format!("<xsl:function name='p:declared'/>{}", at_root(body))).replace("'1.0'", "'2.0'");
        let error = output_of(&Stylesheet::parse(&text).unwrap(), "<r/>").unwrap_err();
        assert!(error.kind() == ErrorKind::LaterVersion && error.to_string().contains("sixml expand"), "{error}");
    }
}

#[test]
fn a_document_that_is_no_stylesheet_is_told_so() {
    assert!(Stylesheet::parse("<html/>").unwrap_err().to_string().contains("<html> is not a stylesheet"));
}

#[test]
fn a_fault_that_does_no_harm_is_one_warning() {
    for (body, cause) in [
        ("<xsl:for-each select='//*'><o>t<xsl:attribute name='a'/></o></xsl:for-each>", "attribute is left out"),
        ("<xsl:if test='false()'><xsl:value-of select='$v'/></xsl:if>", "$v is not declared"),
        ("<xsl:copy-of select='key(\"k\", 1)'/>", "no key named `k`"),
        ("<o xsl:use-attribute-sets='s'/>", "no attribute set named `s`"),
    ] {
        let (stylesheet, tree) = (Stylesheet::parse(&sheet(&at_root(body))).unwrap(), tree("<r><a/></r>"));
        let mut warnings = Vec::new();
        stylesheet
            .transform(&tree, tree.root())
            .on_warning(|warning| warnings.push(warning.to_string()))
            .into_bytes()
            .unwrap();
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
    }
}
