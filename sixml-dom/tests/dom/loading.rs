use sixml_dom::{AnchorState, AssociationKind, Document, ErrorKind, OnLost};
use sixml_xml::NodeKind;

use crate::fixture::{Echo, children, load, say, wrap};

fn texts(document: &Document) -> Vec<String> {
    children(document).iter().map(|node| node.text().unwrap().into()).collect()
}

#[test]
fn all_six_kinds_of_node_take_marks_and_values() {
    let source = |name: &str, node: &str| format!(r#"<s:{name} s:valueSource="1">{node}{}</s:{name}>"#, say(name));
    let content = [
        source("TMark", "t"),
        source("CDataMark", "<![CDATA[d]]>"),
        source("CMark", "<!--c-->"),
        source("PIMark", "<?p i?>"),
    ]
    .concat();
    let trailing = format!(
        r#"<s:AMark target="a" valueSource=" True ">{}</s:AMark><s:EMark>{}</s:EMark>"#,
        say("AMark"),
        say("EMark")
    );
    let document = load(" a='stored'", &(content + &trailing));
    let root = document.root_element().unwrap();
    let kinds: Vec<NodeKind> = children(&document).iter().map(|node| node.kind()).collect();
    assert_eq!(kinds, [NodeKind::Text, NodeKind::CData, NodeKind::Comment, NodeKind::ProcessingInstruction]);
    assert_eq!(texts(&document), ["TMark", "CDataMark", "CMark", "PIMark"]);
    assert_eq!(root.attribute("a").unwrap().unwrap(), "AMark");
    assert_eq!(root.text().unwrap(), "TMarkCDataMark");
    assert_eq!(root.associations().map(|association| association.excerpt().unwrap()).collect::<Vec<_>>(), ["EMark"]);
}

#[test]
fn a_value_is_the_concatenation_of_its_value_sources_in_order() {
    let members = format!(
        r#"<s:TMark s:valueSource="true">{}</s:TMark><s:TMark>{}</s:TMark>
           <s:TMark s:valueSource="true" s:valueExpression="concat(' p.', Placement/Page, '/', .//Left)">{}</s:TMark>"#,
        say("one"),
        say("skipped"),
        say("three")
    );
    assert_eq!(texts(&load("", &format!("<s:TMarks>stored\n{members}</s:TMarks>"))), ["one p.5/7"]);
}

#[test]
fn one_amark_marks_each_of_its_targets() {
    let document = load(
        " a='' t:b='' c='c'",
        &format!(r#"<s:AMark s:target=" a  t:b" s:valueSource="true">{}</s:AMark>"#, say("x")),
    );
    let values: Vec<String> =
        document.root_element().unwrap().attributes().map(|attribute| attribute.text().unwrap().into()).collect();
    assert_eq!(values, ["x", "x", "c"]);
}

#[test]
fn an_association_may_have_any_name() {
    let document = load(
        "",
        &format!(r#"<about s:type="s:EMark" note="n">{0}</about><t:cites xsi:type="s:EMark">{0}</t:cites>"#, say("x")),
    );
    let root = document.root_element().unwrap();
    assert!(children(&document).is_empty());
    let about = root.associations_named("", "about").next().unwrap();
    assert_eq!(
        (about.kind(), about.attribute("", "note"), about.target()),
        (AssociationKind::EMark, Some("n"), Some(root))
    );
    assert_eq!(root.associations_named("urn:test", "cites").count(), 1);
}

#[test]
fn equal_descriptors_are_one_mark_read_once_until_refreshed() {
    let echo = Echo::default();
    let spaced =
        r#"<s:Descriptor xmlns:other="urn:test" xsi:type="other:Echo"> <say text='read count'/> </s:Descriptor>"#;
    let content = format!(
        r#"<s:TMark s:valueSource="true" s:markID="m"/><s:TMark s:valueSource="true" s:markID="m">{}</s:TMark><s:TMark s:valueSource="true">{spaced}</s:TMark>"#,
        say("read count")
    );
    let mut document = Document::parse(&wrap("", &content), &echo.options()).unwrap();
    assert_eq!(echo.reads(), 0);
    assert_eq!((texts(&document), texts(&document).len(), echo.reads()), (vec!["1".to_owned(); 3], 3, 1));
    document.refresh();
    assert_eq!(texts(&document), ["2", "2", "2"]);
}

#[test]
fn econtent_gives_nodes_or_else_the_excerpt() {
    let document = load(
        "",
        &format!(
            "<a>stored<s:EContent>{}</s:EContent><s:EContent>{}</s:EContent></a>",
            say("<p>one <b>two</b></p>"),
            say("!")
        ),
    );
    let a = children(&document)[0];
    let bold = a.elements_by_name("", "b").unwrap()[0];
    assert_eq!((a.text().unwrap().as_ref(), a.children().unwrap().count()), ("one two!", 2));
    assert_eq!(bold.parent().unwrap().parent(), Some(a));
    assert!(document.to_string().contains("<a>stored<s:EContent>"));
}

#[test]
fn layout_is_not_content() {
    let (emark, tmark) =
        (format!("<s:EMark>{}</s:EMark>", say("e")), |text: &str| format!("<s:TMark>{text}{}</s:TMark>", say("t")));
    for (attributes, content, expected) in [
        ("", format!("\n  {}\n  {emark}\n", tmark("words\n    ")), &["words"][..]),
        ("", format!("{} {}", tmark("a "), tmark("\n b")), &["a ", " ", "\n b"]),
        ("", format!("words\n  {emark}\n"), &["words\n  \n"]),
        ("", format!("\n<a/>\n<b/>\n{emark}\n"), &["\n", "", "\n", ""]),
        ("", format!("&#10;{emark}"), &["\n"]),
        ("", format!("&#32;\n  {emark}\n&#9;"), &[" \t"]),
        ("", tmark("a&#10;\n  "), &["a\n"]),
        ("", tmark("\n  "), &[""]),
        (" xml:space='preserve'", format!("\n{}\n", tmark("a\n")), &["\n", "a\n", "\n"]),
    ] {
        assert_eq!(texts(&load(attributes, &content)), expected, "{content}");
    }
}

#[test]
fn a_lost_mark_is_an_error_or_a_warning_only_when_read() {
    let text = wrap("", &format!("\n<s:TMark s:valueSource='true'>{}</s:TMark>", say("lost")));
    let open = |on_lost| Document::parse(&text, &Echo::default().options().on_lost(on_lost)).unwrap();
    let strict = open(OnLost::Error);
    let error = strict.root().text().unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Lost, "<input>:2:1: the source is gone"));
    let association = strict.associations().next().unwrap();
    assert_eq!((association.anchor().state(), association.context().get("State").ok()), (AnchorState::Lost, None));
    assert_eq!(
        association.context().elements("Anchor").unwrap(),
        [("State", "lost"), ("Reason", "the source is gone")]
    );
    for (on_lost, value) in [(OnLost::Empty, ""), (OnLost::Quote, "as it once read")] {
        let lenient = open(on_lost);
        assert!(lenient.warnings().is_empty());
        assert_eq!((lenient.root().text().unwrap().as_ref(), lenient.warnings().len()), (value, 1));
    }
}

#[test]
fn a_loaded_document_is_shared_between_threads() {
    let echo = Echo::default();
    let content: String = (0..500)
        .map(|count| format!("<s:TMark s:valueSource='true'>{}</s:TMark>", say(&format!("{count},"))))
        .collect();
    let document = Document::parse(&wrap("", &content), &echo.options()).unwrap();
    let expected: String = (0..500).map(|count| format!("{count},")).collect();
    std::thread::scope(|scope| {
        (0..3).for_each(|_| drop(scope.spawn(|| assert_eq!(document.root().text().unwrap(), expected))))
    });
    assert_eq!(echo.reads(), 500);
}
