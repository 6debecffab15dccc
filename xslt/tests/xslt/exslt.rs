//! The EXSLT modules. Expected values are from their definitions at exslt.org, and agree with xsltproc's where it has the function.

use crate::check_values;

const NUMBERS: &str = "<r><n>3</n><n>1</n><n>3</n><x>z</x></r>";

#[test]
fn a_fragment_becomes_one_tree() {
    check_values(
        "<xsl:variable name='v'><a k='1'>x</a><b/>y</xsl:variable>",
        NUMBERS,
        &[
            ("count(exsl:node-set($v)/node() | exsl:node-set($v)/b)", "3"),
            ("exsl:node-set($v)/b/preceding::*/@k", "1"),
            ("count(exsl:node-set(2)/self::text())", "1"),
            ("concat(exsl:object-type($v), exsl:object-type(r), exsl:object-type(1))", "RTFnode-setnumber"),
        ],
    );
}

#[test]
fn strings() {
    check_values(
        "",
        NUMBERS,
        &[
            (r#"str:tokenize("2001-06-03T11:40", "-T:")[4]"#, "11"),
            (r#"count(str:tokenize("é1", ""))"#, "2"),
            (r#"str:split("a, b, c", ", ")[last()]"#, "c"),
            (r#"str:padding(5, "ab")"#, "ababa"),
            (r#"str:align("ab", "-----", "center")"#, "-ab--"),
            (r#"str:align("abcdef", "---", "right")"#, "abc"),
            (r#"str:replace("a.b.c", ".", "::")"#, "a::b::c"),
            (r#"str:replace("aab", str:split("a aa b"), str:split("1 2"))"#, "2"),
            (r#"str:encode-uri("a/é b", true())"#, "a%2F%C3%A9%20b"),
            (r#"str:encode-uri("a/é b", false())"#, "a/%C3%A9%20b"),
            (r#"str:decode-uri("%C3%A9%20")"#, "é "),
        ],
    );
}

#[test]
fn math_and_sets() {
    check_values(
        "",
        NUMBERS,
        &[
            ("concat(math:min(//n), math:max(//n), math:max(r/*), math:min(none))", "13NaNNaN"),
            ("count(math:highest(//n))", "2"),
            ("math:power(2, 10) + math:abs(-1) + math:sqrt(9) + math:cos(0)", "1029"),
            ("math:constant(\"PI\", 5)", "3.141"),
            ("1 > math:random()", "true"),
            ("str:concat(set:distinct(r/*))", "31z"),
            ("str:concat(set:difference(r/*, //n))", "z"),
            ("str:concat(set:intersection(r/*, //n[. = 3]))", "33"),
            ("concat(str:concat(set:leading(r/*, //n[2])), str:concat(set:trailing(r/*, //n[2])))", "33z"),
            ("set:has-same-node(//n, //x)", "false"),
        ],
    );
}

#[test]
fn dates() {
    check_values(
        "<xsl:variable name='d'>2024-02-29T13:05:09+01:00</xsl:variable>",
        NUMBERS,
        &[
            ("concat(date:date($d), \" \", date:time($d))", "2024-02-29+01:00 13:05:09+01:00"),
            (
                "concat(date:day-name($d), date:day-in-week($d), date:month-abbreviation($d), date:day-in-year($d))",
                "Thursday5Feb60",
            ),
            (r#"date:week-in-year("2021-01-03")"#, "53"),
            (
                r#"concat(date:leap-year("1900"), date:year("2023-02-29"), date:hour-in-day("2024-01-01"))"#,
                "falseNaNNaN",
            ),
            (
                r#"date:format-date($d, "EEE, d MMMM yy &apos;at&apos; h:mm a Z")"#,
                "Thu, 29 February 24 at 1:05 PM +0100",
            ),
            (r#"date:format-date("2024-05", "yyyy/MM/dd HH")"#, "2024/05/01 00"),
            (r#"date:format-date("soon", "yyyy")"#, ""),
            ("date:year(date:date-time()) = date:year()", "true"),
        ],
    );
}

#[test]
fn a_stylesheet_defines_functions() {
    let factorial = "<func:function name='p:factorial'><xsl:param name='n' select='3'/><xsl:choose>
        <xsl:when test='$n = 0'><func:result select='1'/></xsl:when>
        <xsl:otherwise><func:result select='$n * p:factorial($n - 1)'/></xsl:otherwise></xsl:choose></func:function>";
    check_values(
        factorial,
        NUMBERS,
        &[("p:factorial(5) + p:factorial()", "126"), ("count(//n[p:factorial(.) = 6])", "2")],
    );
}
