use sixml_dom::{MarkFactory, OwnedDescriptor};

use crate::folder::{File, context, fails, file};

const SPEC: &str = "<?xml version='1.0'?>
<!DOCTYPE html [<!ATTLIST li key ID #IMPLIED>]>
<html xmlns='http://www.w3.org/1999/xhtml'><head><title>Gauges</title></head>
<body><h1>Scope</h1> <!-- c --><p id='lead'>Read <em>daily</em> (at six.</p>
<ul xml:id='list'><li key='k1'>Ely</li><li>Caf<![CDATA[é]]></li></ul></body></html>";

fn spec() -> File {
    file("spec.xhtml", SPEC)
}

#[test]
fn every_scheme_selects() {
    let spec = spec();
    for (pointer, excerpt) in [
        ("lead", "Read daily (at six."),
        ("k1", "Ely"),
        ("list", "ElyCafé"),
        ("element(/1/2/2/1)", "daily"),
        ("element(list/2)", "Café"),
        ("element(k1)", "Ely"),
        ("xmlns(h=http://www.w3.org/1999/xhtml) xpath1(//h:li[2]/text())", "Café"),
        ("xmlns(h=urn:a#b)xmlns(h = http://www.w3.org/1999/xhtml)xpointer(//h:li)", "ElyCafé"),
        ("xpointer(id('k1')/@key)", "k1"),
        ("xpath1(//text()[contains(., '^(at')])", " (at six."),
        ("xpath1(//*[.=%22Caf%C3%A9%22])", "Café"),
    ] {
        assert_eq!(spec.pointer(pointer).unwrap().excerpt().unwrap(), excerpt, "{pointer}");
    }
    assert!(spec.pointer("").unwrap().excerpt().unwrap().starts_with("Gauges\nScope"));
    assert_eq!(spec.sources.opened(), 1);
}

#[test]
fn a_part_that_fails_hands_on_to_the_next() {
    let pointer =
        "other(a(b)) element(/1/9) element(0) xpath1(//[) xpath1(1 + 1) xpointer(//none) element(k1) element(lead)";
    assert_eq!(spec().pointer(pointer).unwrap().excerpt().unwrap(), "Ely");
}

#[test]
fn failures_say_why() {
    let spec = spec();
    for (pointer, cause) in [
        ("gone", "no element has the ID `gone`"),
        ("element(/1/3)", "step 3 is out of range: <html> has 2 child elements"),
        ("xpath1(//li)", "xmlns(p=http://www.w3.org/1999/xhtml)"),
        ("xpointer(string-range(/, 'a'))", "ranges are not supported"),
        ("xmlns(a=b)", "only binds prefixes"),
        ("element(/1", "is not closed"),
        ("/1/2", "is not an XPointer"),
    ] {
        fails(spec.pointer(pointer).and_then(|mark| mark.excerpt()), cause);
    }
    fails(file("bad.xml", "<a>\n<b></a>").pointer("element(/1)").unwrap().excerpt(), "bad.xml: line 2");
}

#[test]
fn context_and_content() {
    let spec = spec();
    let mark = spec.pointer("element(lead/1)").unwrap();
    assert_eq!(context(&*mark, "Placement", "Section Line"), "Scope | 4");
    assert_eq!(context(&*mark, "Surroundings", "Before After"), "Read  |  (at six.");
    assert_eq!(context(&*mark, "Source", "Type Title"), "application/xhtml+xml | Gauges");
    assert!(context(&*mark, "Source", "Link").ends_with("spec.xhtml#lead"));
    let content = |pointer| spec.pointer(pointer).unwrap().content().unwrap().unwrap().to_string();
    assert_eq!(content("element(lead/1)"), "<em xmlns=\"http://www.w3.org/1999/xhtml\">daily</em>");
    assert_eq!(content("xpath1(//@key | //comment())"), "<!-- c -->k1");
}

#[test]
fn a_web_page_that_is_not_xml_is_read_as_a_browser_reads_it() {
    let page = file("page.html", crate::html::PAGE);
    assert_eq!(page.pointer("element(/1/2/1)").unwrap().excerpt().unwrap(), "Spring tides");
    assert_eq!(page.pointer("xpath1(//li[1])").unwrap().excerpt().unwrap(), "Dover");
}

#[test]
fn a_file_name_may_hold_a_number_sign() {
    let file = file("part #1.xml", "<a><b>bee</b></a>");
    let path = file.location.to_path().unwrap();
    let descriptor = OwnedDescriptor::xpointer(&format!("{}#element(/1/1)", path.display())).unwrap();
    assert_eq!(file.sources.xpointer_factory().create(descriptor.as_descriptor()).unwrap().excerpt().unwrap(), "bee");
}
