use sixml_dom::{Document, Scope};

use crate::fixture::{Echo, NAMESPACES, load, say, wrap};

fn tidy() -> String {
    format!(
        r#"<?xml version="1.0"?>
<!DOCTYPE r [<!ENTITY co "ACME">]>
<?style sheet?>
<r {NAMESPACES}
   a='' b="&co;">
  <p>&co; said <s:TMark s:markID='m'>this
    {first}
  </s:TMark>.</p>
  <s:CDataMarks note="n">
    <![CDATA[<raw>]]>
    <!-- first -->
    <s:CDataMark s:markID="m"/>
    <s:CDataMark><s:Descriptor xsi:type="t:Unknown"><any thing="1">at &lt;all</any></s:Descriptor></s:CDataMark>
  </s:CDataMarks>
  <s:AMark s:target="b a" s:valueSource="true">
    <!-- why -->
    {second}
  </s:AMark>
  <about s:type="s:EMark" s:markID="m"/>
</r>
"#,
        first = say("first"),
        second = say("second")
    )
}

#[test]
fn a_tidy_file_is_saved_byte_for_byte_even_after_its_values_were_read() {
    let document = Document::parse(&tidy(), &Echo::default().options()).unwrap();
    assert_eq!(document.root_element().unwrap().attribute("a").unwrap().unwrap(), "second");
    assert_eq!(document.to_string(), tidy());
}

#[test]
fn changing_one_mark_changes_its_line_only() {
    let mut document = Document::parse(&tidy(), &Echo::default().options()).unwrap();
    let about = document.root_element().unwrap().associations().next().unwrap().id();
    assert_eq!(document.association(about).excerpt().unwrap(), "first");
    document.edit_descriptor(about).set_attribute("say", "text", "other").unwrap();
    assert_eq!(document.to_string(), tidy().replace("\"first\"", "\"other\""));
    assert_eq!(document.association(about).excerpt().unwrap(), "other");
}

#[test]
fn children_come_first_then_the_attributes_marks_then_the_elements_own() {
    let (emark, tmark) = (format!("<s:EMark>{}</s:EMark>", say("e")), format!("<s:TMark>t{}</s:TMark>", say("t")));
    let amark = |target: &str| format!("<s:AMark {target}=\"a\">{}</s:AMark>", say("a"));
    let document = load(" a=''", &format!("{emark}{}x{tmark}", amark("target")));
    assert_eq!(document.to_string(), wrap(" a=''", &format!("x{tmark}{}{emark}", amark("s:target"))));
}

#[test]
fn expanding_fills_in_values_and_condensing_drops_them_with_the_contexts() {
    let content = |value: &str, context: &str| {
        format!("<s:TMark s:valueSource=\"true\">{value}{}{context}</s:TMark>", say("a&b"))
    };
    let document = load("", &content("", ""));
    assert_eq!(document.expand(Scope::Si).unwrap(), wrap("", "a&amp;b"));
    assert_eq!(document.expand(Scope::Descriptors).unwrap(), wrap("", &content("a&amp;b", "")));
    let context = "<s:Context><Placement><Page>3</Page><Box><Left>7</Left></Box></Placement><Anchor><State>ok</State></Anchor></s:Context>";
    let expanded = document.expand(Scope::Context).unwrap();
    assert_eq!(expanded, wrap("", &content("a&amp;b", context)));
    assert_eq!(Document::parse(&expanded, &Echo::default().options()).unwrap().to_string(), document.to_string());
}

#[cfg(feature = "xmltree")]
#[test]
fn xmltree_elements_convert_both_ways() {
    let text = wrap(
        " a=''",
        &format!(
            "<p>x<s:TMark s:markID='m'>y{}</s:TMark></p><s:AMark s:target='a' s:valueSource='true' s:markID='m'/>",
            say("z")
        ),
    );
    let options = Echo::default().options();
    let document = Document::parse(&text, &options).unwrap();
    let expected = crate::fixture::reconstituted(&document);
    for element in [document.to_xmltree().unwrap(), xmltree::Element::parse(text.as_bytes()).unwrap()] {
        assert_eq!(crate::fixture::reconstituted(&Document::from_xmltree(&element, &options).unwrap()), expected);
    }
    let mut written = Vec::new();
    document.to_xmltree().unwrap().write(&mut written).unwrap();
    assert_eq!(
        crate::fixture::reconstituted(&Document::parse(std::str::from_utf8(&written).unwrap(), &options).unwrap()),
        expected
    );
}
