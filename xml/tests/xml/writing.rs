use sixml_xml::{Document, Name, Policy};

#[test]
fn an_unedited_document_is_written_as_it_was_read() {
    for xml in [
        "<?xml version='1.0'  standalone='no' ?>\n\n<!-- c -->\n<?p d?>\n<a\n   b = 'x>\"'  c=\"&#10;\" ><e></e><f /></a>\n\n",
        "<!DOCTYPE a [<!ENTITY co 'ACME'><!ATTLIST a v CDATA '1'>]><a t='&co;'>&co; &#x41;&gt; > <![CDATA[<&]]>&co;</a>",
        "<p:a xmlns:p='u' xmlns='d' xmlns:unused='n'><b xmlns='' p:c='1'/></p:a>",
        "<a>\r\n  <b/>\r\n</a>\r\n",
    ] {
        assert_eq!(Document::parse(xml).unwrap().to_bytes(), xml.as_bytes());
    }
}

#[test]
fn entities_that_hold_markup_are_written_expanded() {
    let doctype = "<!DOCTYPE a [<!ENTITY e 'x<b/>y'><!ENTITY none ''>]>";
    let document = Document::parse(&format!("{doctype}<a>1&e;2<c/>&none;3</a>")).unwrap();
    assert_eq!(document.to_string(), format!("{doctype}<a>1x<b/>y2<c/>3</a>"));
}

#[test]
fn edited_values_are_escaped() {
    let mut document = Document::parse("<a>x</a>").unwrap();
    let a = document.root_element().unwrap();
    let value = "<&>\"'\t\n\r]]>";
    document.set_attribute(a, "b", value).unwrap();
    document.set_value(document.first_child(a).unwrap(), value).unwrap();
    let again = Document::parse(&document.to_string()).unwrap();
    assert_eq!(again.attribute(again.root_element().unwrap(), "", "b"), Some(value));
    assert_eq!(again.string_value(again.root()), value);
}

#[test]
fn moved_and_new_names_keep_their_namespaces() {
    let mut document =
        Document::parse("<a xmlns:p='one'><p:b p:c='1'/><d xmlns='default' xmlns:p='two'/></a>").unwrap();
    let a = document.root_element().unwrap();
    let (b, d) = (document.first_child(a).unwrap(), document.last_child(a).unwrap());
    document.append_child(d, b).unwrap();
    let plain = document.create_element("plain").unwrap();
    document.append_child(d, plain).unwrap();
    document.set_attribute(d, Name::new("three", "p", "e"), "2").unwrap();
    let expected = "<a xmlns:p='one'><d xmlns=\"default\" xmlns:p=\"two\" xmlns:ns1=\"three\" ns1:e=\"2\">\
                    <p:b xmlns:p=\"one\" p:c=\"1\"/><plain xmlns=\"\"/></d></a>";
    assert_eq!(document.to_string(), expected);
}

#[test]
fn text_that_the_old_encoding_lacks_makes_the_file_utf_8() {
    let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>";
    let mut document = Document::from_bytes(bytes.to_vec(), None, &Policy::closed()).unwrap();
    document.set_attribute(document.root_element().unwrap(), "b", "日").unwrap();
    assert_eq!(document.to_bytes(), "<?xml version='1.0' encoding='UTF-8'?><a b=\"日\">é</a>".as_bytes());
}

#[test]
fn without_its_doctype_a_document_spells_out_entities_and_defaults() {
    let mut document = Document::parse("<!DOCTYPE a [<!ENTITY e 'x'><!ATTLIST a b CDATA 'y'>]><a>&e;</a>").unwrap();
    document.detach(document.first_child(document.root()).unwrap());
    assert_eq!(document.to_string(), "<a b=\"y\">x</a>");
}
