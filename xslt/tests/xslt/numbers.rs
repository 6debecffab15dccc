//! `xsl:number` and `format-number()` (XSLT 1.0, sections 7.7 and 12.3).

use crate::{at_root, check_values, transform};

#[test]
fn each_level_counts_its_own_nodes() {
    let xml = "<r><c><s><n/></s><s><n/><n/></s></c><c><n/><s><n/></s></c></r>";
    for (attributes, expected) in [
        ("", "1,1,2,1,1,"),
        ("count='s'", "1,2,2,,1,"),
        ("level='multiple' count='c | s | n' format='A.1-i'", "A.1-i,A.2-i,A.2-ii,B.1,B.2-i,"),
        ("level='multiple' count='*' from='c'", "1.1,2.1,2.2,1,2.1,"),
        ("level='any'", "1,2,3,4,5,"),
        ("level='any' from='c'", "1,2,3,1,2,"),
        ("level='any' count='*[name() = $name]'", "1,2,2,2,3,"),
    ] {
        let body = format!(
            "<xsl:for-each select='//n'><xsl:variable name='name' select='name(..)'/><xsl:number {attributes}/>,</xsl:for-each>"
        );
        assert_eq!(transform(&at_root(&body), xml), expected, "{attributes}");
    }
}

#[test]
fn a_format_token_picks_the_sequence() {
    for (attributes, expected) in [
        ("value='7' format='(001) '", "(007) "),
        ("value='28' format='a'", "ab"),
        ("value='702' format='A'", "ZZ"),
        ("value='1994' format='I'", "MCMXCIV"),
        ("value='3' format='α'", "γ"),
        ("value='12' format='१'", "१२"),
        ("value='2.5' format='x'", "3"),
        ("value='1234567' grouping-separator=',' grouping-size='3'", "1,234,567"),
        ("value='1234' grouping-separator=','", "1234"),
        ("value='0 div 0'", "NaN"),
    ] {
        assert_eq!(transform(&at_root(&format!("<xsl:number {attributes}/>")), "<r/>"), expected, "{attributes}");
    }
}

#[test]
fn numbers_are_formatted_as_by_javas_decimal_format() {
    let format =
        "<xsl:decimal-format name='de' decimal-separator=',' grouping-separator='.' NaN='none' minus-sign='~'/>";
    check_values(
        format,
        "<r/>",
        &[
            (r##"format-number(1234567.891, "#,##0.00")"##, "1,234,567.89"),
            (r##"format-number(0.5, "#.00")"##, ".50"),
            (r##"format-number(0.5, "#.#")"##, "0.5"),
            (r##"format-number(0, "#")"##, "0"),
            (r##"format-number(9.996, "000.0#")"##, "010.0"),
            (r##"format-number(0.256, "0%")"##, "26%"),
            (r##"format-number(0.256, "0‰")"##, "256‰"),
            (r##"format-number(-5, "$0;(0)")"##, "(5)"),
            (r##"format-number(-5, "$0")"##, "-$5"),
            (r##"format-number(5, "&apos;#&apos;0")"##, "#5"),
            (r##"format-number(-1 div 0, "0")"##, "-Infinity"),
            (r##"format-number(100000000000000000000, "0.0")"##, "100000000000000000000.0"),
            (r##"format-number(-1234.5, "#.##0,00", "de")"##, "~1.234,50"),
            (r##"format-number("x", "0", "de")"##, "none"),
        ],
    );
}
