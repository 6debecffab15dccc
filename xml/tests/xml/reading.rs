use sixml_xml::dtd::{AttributeType, ContentModel, Dtd, Repetition, Term};
use sixml_xml::{Document, ErrorKind, Limit, Policy};

fn text_of(xml: &str) -> String {
    let document = Document::parse(xml).unwrap();
    document.string_value(document.root()).into_owned()
}

fn attribute_of(xml: &str) -> String {
    let document = Document::parse(xml).unwrap();
    document.attribute(document.root_element().unwrap(), "", "a").unwrap().into()
}

#[test]
fn malformed_documents_are_refused_with_place_and_cause() {
    for (xml, line, column, cause) in [
        ("", 1, 1, "no root element"),
        ("plain words", 1, 1, "is this file XML"),
        ("<a>\n<b></a>", 2, 4, "<b> of line 2 is still open"),
        ("<a>\n  <b>", 2, 6, "still open"),
        ("<a/><b/>", 1, 5, "may follow the root"),
        ("<a>é & b</a>", 1, 6, "&amp;"),
        ("<a>1 < 2</a>", 1, 6, "&lt;"),
        ("<a>&nbsp;</a>", 1, 4, "&#160;"),
        ("<a>&#0;</a>", 1, 4, "not a character"),
        ("<a>&#xD800;</a>", 1, 4, "not a character"),
        ("<a>&#+65;</a>", 1, 4, "does not start a reference"),
        ("<a>\u{1}</a>", 1, 4, "U+0001"),
        ("<a>\u{FFFF}</a>", 1, 4, "U+FFFF"),
        ("<a>]]></a>", 1, 4, "]]&gt;"),
        ("<a><!-- a -- b --></a>", 1, 4, "`--`"),
        ("<a><!--></a>", 1, 4, "comment"),
        ("<a><?></a>", 1, 4, "instruction"),
        ("<a b='1' b='2'/>", 1, 10, "given twice"),
        ("<a b='1'c='2'/>", 1, 9, "white space"),
        ("<a b=1/>", 1, 4, "in quotes"),
        ("<a b='<'/>", 1, 4, "&lt;"),
        ("<1a/>", 1, 1, "not a valid name"),
        ("<a:b:c/>", 1, 1, "not a valid name"),
        ("<p:a/>", 1, 1, "xmlns:p"),
        ("<a><b xmlns:p='u'/><p:c/></a>", 1, 20, "`p` is not declared"),
        ("<a xmlns:p=''/>", 1, 1, "needs a namespace"),
        ("<a xmlns:xml='u'/>", 1, 1, "only with each other"),
        ("<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>", 1, 1, "two prefixes"),
        ("\n<?xml version='1.0'?><a/>", 2, 1, "blank lines"),
        ("<?xml encoding='UTF-8'?><a/>", 1, 1, "declaration is not valid"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", 1, 36, "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", 1, 36, "still open"),
        ("<!DOCTYPE a [<!ENTITY e '</a>'>]><a>&e;", 1, 37, "closes no element"),
        ("<!DOCTYPE a [\n<!ELEMENT a (b,c|d)>]><a/>", 2, 17, "expected `,`"),
        ("<!DOCTYPE a [<!ENTITY % p 'b'><!ELEMENT a (%p;)>]><a/>", 1, 44, "between declarations"),
    ] {
        let error = Document::parse(xml).expect_err(xml);
        let position = error.position().expect(xml);
        assert!(error.cause().contains(cause), "{xml}: {error}");
        assert_eq!((position.line(), position.column()), (line, column), "{xml}: {error}");
    }
}

#[test]
fn entities_expand_as_in_appendix_d() {
    let twice_escaped = "<!DOCTYPE a [<!ENTITY e '<p>&#38;#38; &#38;#38;#38; &amp;amp;</p>'>]><a>&e;</a>";
    assert_eq!(text_of(twice_escaped), "& &#38; &amp;");
    let by_parameter = "<!DOCTYPE a [<!ENTITY % x '&#37;y;'><!ENTITY % y '&#60;!ENTITY t \"made\" >'>%x;]><a>&t;</a>";
    assert_eq!(text_of(by_parameter), "made");
    assert_eq!(text_of("<!DOCTYPE a [<!ENTITY e '1'><!ENTITY e '2'>]><a>&e;&#xFEFF;</a>"), "1\u{FEFF}");
}

#[test]
fn attribute_values_are_normalized_as_in_section_3_3_3() {
    let declared = |kind: &str, value: &str| {
        attribute_of(&format!("<!DOCTYPE e [<!ENTITY d '&#xD;'><!ATTLIST e a {kind} #IMPLIED>]><e a='{value}'/>"))
    };
    assert_eq!(declared("CDATA", "\n\nxyz"), "  xyz");
    assert_eq!(declared("NMTOKENS", "\n\nxyz"), "xyz");
    assert_eq!(declared("CDATA", "&d;&d;A&#x20;B"), "  A B");
    assert_eq!(declared("NMTOKENS", "&#xd;A &#x20; B&#xa;"), "\rA B\n");
    assert_eq!(attribute_of("<!DOCTYPE e [<!ATTLIST e a CDATA 'one' a CDATA 'two'>]><e/>"), "one");
}

#[test]
fn line_ends_become_line_feeds() {
    assert_eq!(text_of("<a>1\r\n2\r3\r\r\n4&#13;</a>"), "1\n2\n3\n\n4\r");
}

#[test]
fn encodings_are_told_by_mark_or_declaration() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for (bytes, text) in [
        (b"\xEF\xBB\xBF<a>\xC3\xA9</a>".to_vec(), "é"),
        (utf16("\u{FEFF}<a>é𝄞</a>", u16::to_le_bytes), "é𝄞"),
        (utf16("\u{FEFF}<?xml version='1.0' encoding='UTF-8'?><a>é</a>", u16::to_be_bytes), "é"),
        (utf16("<?xml version='1.0' encoding='UTF-16BE'?><a>é</a>", u16::to_be_bytes), "é"),
        (b"<?xml version='1.0' encoding='iso-8859-1'?><a>\xE9\x80</a>".to_vec(), "é\u{80}"),
        (b"<?xml version='1.0' encoding='windows-1252'?><a>\xE9\x80</a>".to_vec(), "é€"),
        (b"<?xml version='1.0' encoding='Shift_JIS'?><a>\x93\xFA</a>".to_vec(), "日"),
    ] {
        let document = Document::from_bytes(bytes.clone(), None, &Policy::closed()).unwrap();
        assert_eq!(document.string_value(document.root()), text);
        assert_eq!(document.to_bytes(), bytes);
    }
    let undeclared = Document::from_bytes(b"<a>\n caf\xE9</a>".to_vec(), None, &Policy::closed()).unwrap_err();
    assert!(undeclared.to_string().starts_with("<input>:2:5: the bytes here are not valid UTF-8"), "{undeclared}");
}

#[test]
fn ids_come_from_the_dtd_and_from_xml_id() {
    let document =
        Document::parse("<!DOCTYPE a [<!ATTLIST b k ID #IMPLIED>]><a k='no'><b k=' one '/><c xml:id='two'/></a>")
            .unwrap();
    let name = |id| document.element_by_id(id).map(|element| document.name(element).unwrap().to_string());
    assert_eq!([name("one"), name("two"), name("no")], [Some("b".into()), Some("c".into()), None]);
}

#[test]
fn a_dtd_keeps_its_content_models() {
    let text = "<!ENTITY % draft 'IGNORE'><!ENTITY % inline 'b|c'>
        <![%draft;[ <![INCLUDE[ <!ELEMENT a EMPTY> ]]> ]]>
        <![INCLUDE[ <!ELEMENT a (h, (%inline;)+)?> ]]>
        <!ELEMENT b (#PCDATA|%inline;)*><!ATTLIST b size (s|l) #FIXED 's' id ID #REQUIRED>";
    let dtd = Dtd::from_bytes(text.into(), None, &Policy::closed()).unwrap();
    let Some(ContentModel::Elements(whole)) = dtd.content_model("a") else { panic!("{dtd:?}") };
    let Term::Sequence(members) = whole.term() else { panic!("{whole:?}") };
    assert_eq!((whole.repetition(), members[1].repetition()), (Repetition::Optional, Repetition::OneOrMore));
    assert!(matches!(members[1].term(), Term::Choice(names) if *names[1].term() == Term::Name("c".into())));
    assert_eq!(dtd.content_model("b"), Some(&ContentModel::Mixed(vec!["b".into(), "c".into()])));
    let [size, id] = dtd.attributes("b") else { panic!("{dtd:?}") };
    assert_eq!(
        (size.is_fixed(), size.default_value(), id.is_required(), id.kind()),
        (true, Some("s"), true, &AttributeType::Id)
    );
}

#[test]
fn multiplying_entities_are_refused() {
    let levels: String =
        (1..12).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10))).collect();
    let policy = Policy::closed().with_limit(Limit::EntityBytes, 100_000);
    for (innermost, body) in
        [("ha", "<a>&e11;</a>"), ("", "<a>&e11;</a>"), ("<b/>", "<a>&e11;</a>"), ("ha", "<a b='&e11;'/>")]
    {
        let xml = format!("<!DOCTYPE a [<!ENTITY e0 '{innermost}'>{levels}]>{body}");
        let error = Document::from_bytes(xml.into(), None, &policy).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.cause().contains("--limit entity-bytes"), "{error}");
    }
}

#[test]
fn depth_costs_no_stack_and_has_a_limit() {
    let xml = format!("{}x{}", "<a>".repeat(100_000), "</a>".repeat(100_000));
    let mut document = Document::parse(&xml).unwrap();
    let copy = document.clone_node(document.root_element().unwrap(), true).unwrap();
    assert_eq!(document.string_value(copy), "x");
    assert!(document.to_string() == xml);
    let error = Document::from_bytes(xml.into(), None, &Policy::closed().with_limit(Limit::Nesting, 50)).unwrap_err();
    assert_eq!((error.kind(), error.position().unwrap().column()), (ErrorKind::Limit, 151));
}
