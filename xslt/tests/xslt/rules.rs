//! Template rules and patterns (XSLT 1.0, sections 3.4 and 5).

use crate::{at_root, check_values, transform};

#[test]
fn the_most_specific_rule_wins_and_then_the_last() {
    let rules = "<xsl:template match='r/b'>path </xsl:template><xsl:template match='b | c'>name </xsl:template>
        <xsl:template match='p:*'>namespace </xsl:template><xsl:template match='node()'>first </xsl:template>
        <xsl:template match='*'>last </xsl:template><xsl:template match='d' priority='-1'>low </xsl:template>";
    let start = at_root("<xsl:apply-templates select='r/node()'/>");
    assert_eq!(
        transform(&(start + rules), "<r><b/><c/><q:e xmlns:q='urn:p'/><d/>t</r>"),
        "path name namespace last first "
    );
}

#[test]
fn built_in_rules_keep_the_mode_and_the_position() {
    let rules = "<xsl:template match='b' mode='m'>[<xsl:value-of select='concat(position(), last())'/>]</xsl:template>
        <xsl:template match='b'>wrong</xsl:template>";
    let start = at_root("<xsl:apply-templates select='. | //@*' mode='m'/>");
    assert_eq!(transform(&(start + rules), "<r k='v'>x<a>y<b/><!--c--></a><?p q?><b/></r>"), "xy[23][44]v");
}

/// Section 5.2: a node matches if some context has the pattern, as an expression, select it.
#[test]
fn a_pattern_matches_what_it_would_select() {
    let xml = "<a n='1'><b>x<a><b n='2' m='3'/>y<b/></a></b><b n='4'><b><a n='5'>z</a></b></b><a/></a>";
    let mut random = fastrand::Rng::with_seed(1);
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let predicates = ["", "", "", "[1]", "[last()]", "[@n]", "[position() > 1][1]", "[@n][2]", "[1][@n]"];
    let mut matching = 0;
    for steps in (0..3).cycle().take(400) {
        let mut pattern = pick(&["", "", "/", "//"]).to_owned();
        for _ in 0..steps {
            pattern.extend([pick(&["a", "b", "*", "node()"]), pick(&predicates), pick(&["/", "//"])]);
        }
        pattern.extend([pick(&["a", "b", "*", "node()", "text()", "@n", "@*"]), pick(&predicates)]);
        let selection = if pattern.starts_with('/') { pattern.clone() } else { format!("//{pattern}") };
        let id = "<xsl:value-of select='generate-id()'/>,";
        let body = format!(
            "<xsl:for-each select='{selection}'>{id}</xsl:for-each>|<xsl:apply-templates select='//node() | //@*'/>|\
             <xsl:for-each select='key(\"k\", 1)'>{id}</xsl:for-each>"
        );
        let rules = format!(
            "<xsl:key name='k' match='{pattern}' use='1'/><xsl:template match='node() | @*' priority='-9'/>\
             <xsl:template match='{pattern}'>{id}</xsl:template>"
        );
        let output = transform(&(at_root(&body) + &rules), xml);
        let [selected, matched, keyed] = output.split('|').collect::<Vec<_>>()[..] else { panic!("{output}") };
        assert_eq!((matched, keyed), (selected, selected), "{pattern}");
        matching += usize::from(!selected.is_empty());
    }
    assert!(matching > 100);
}

#[test]
fn a_pattern_may_start_from_a_key_or_an_id() {
    let rules = "<xsl:key name='k' match='a' use='@k'/><xsl:template match='text()'/>
        <xsl:template match='key(\"k\", \"1\")//b'>K</xsl:template><xsl:template match='id(\"x\")'>I</xsl:template>";
    assert_eq!(transform(rules, "<r><a k='1'><c><b/></c></a><a k='2'><b/></a><c xml:id='x'/></r>"), "KI");
}

#[test]
fn stripped_space_is_in_no_axis_and_no_value() {
    let rules = "<xsl:strip-space elements='*'/><xsl:preserve-space elements='b'/>";
    check_values(
        rules,
        "<r> <a> </a> <b> </b>x <c xml:space='preserve'><a> </a></c> </r>",
        &[
            ("count(r/node())", "4"),
            ("count(//text())", "3"),
            ("count(//b/preceding::node())", "1"),
            ("name(//b/preceding-sibling::node()[1])", "a"),
            ("translate(/, \" \", \"_\")", "_x__"),
        ],
    );
}

#[test]
fn keys_join_their_definitions_and_values() {
    let keys = "<xsl:key name='k' match='b' use='@x | @y'/><xsl:key name='k' match='a' use='@x'/>";
    check_values(
        keys,
        "<r><a x='1'>A</a><b x='1' y='1'>B</b><b y='2'>C</b></r>",
        &[
            ("str:concat(key(\"k\", 1))", "AB"),
            ("str:concat(key(concat(\"k\", \"\"), //@y))", "ABC"),
            ("count(key(\"k\", 3))", "0"),
        ],
    );
}
