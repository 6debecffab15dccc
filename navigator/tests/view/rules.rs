//! The language's rules for the view, each by example.

use sixml_dom::{AssociationKind, Document, NewAssociation, OwnedDescriptor, Scope};
use sixml_navigator::{View, narrowest_scope};
use sixml_xpath::{Navigator, Value};

use crate::sources::{SCOPES, Sources, ask, association, comment, compile, declarations, descriptor};

fn review(content: &str) -> Document {
    Sources::default().review(content)
}

fn in_each_scope(document: &Document, query: &str) -> [String; 4] {
    SCOPES.map(|scope| ask(document, scope, query))
}

fn names(document: &Document, scope: Scope, query: &str) -> String {
    let view = View::new(document, scope);
    let Ok(Value::Nodes(nodes)) = compile(query).evaluate(&view, view.root()) else { panic!("{query}") };
    let name = |node| view.name(node).map_or("#", |name| name.local().as_str());
    nodes.into_iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_scope_adds_to_the_last() {
    let document = review(&comment(6));
    assert_eq!(in_each_scope(&document, "count(//Comment/*)"), ["0", "1", "1", "1"]);
    assert_eq!(in_each_scope(&document, "//@excerpt/*/@sixml:target"), ["", "excerpt", "excerpt", "excerpt"]);
    let parts = SCOPES.map(|scope| names(&document, scope, "//sixml:EMark/node()"));
    assert_eq!(parts, ["", "", "Descriptor", "Descriptor Context"]);
}

#[test]
fn string_values_hold_no_descriptor_context_or_layout() {
    let document = review(&comment(6));
    for query in ["/", "//Comment", "//Comment/text()", "//Comment/node()[1]"] {
        assert_eq!(in_each_scope(&document, query), ["Remark 6"; 4], "{query}");
    }
    assert_eq!(ask(&document, Scope::Context, "//sixml:TMark | //sixml:EMark"), "passage 6|passage 6");
}

#[test]
fn the_associations_of_attributes_are_not_descendants() {
    let document = review(&comment(6));
    assert_eq!(names(&document, Scope::Associations, "//sixml:*"), "TMark EMark");
    assert_eq!(names(&document, Scope::Associations, "//@*/sixml:AMark/ancestor::node()"), "# Review Comment excerpt");
}

#[test]
fn a_node_comes_before_its_associations_and_those_of_an_element_after_its_children() {
    let marks = association("EMark", "", "", 6) + &association("AMark", r#"target="k""#, "", 6);
    let document = review(&format!("<p k='' l=''>{marks}{}<q/></p>", association("TMark", "", "text", 6)));
    let all = "//p/descendant-or-self::node() | //p/@* | //p/@*/*";
    assert_eq!(names(&document, Scope::Associations, all), "p k AMark l # TMark q EMark");
}

#[test]
fn marked_text_is_a_node_of_its_own_except_at_scope_si() {
    let document = review(&format!("a{}c<![CDATA[d]]>", association("TMark", "", "b", 6)));
    assert_eq!(in_each_scope(&document, "/Review/text()"), ["abcd", "a|b|cd", "a|b|cd", "a|b|cd"]);
    let document = review(&association("TMark", r#"valueSource="1""#, "stored", 1));
    assert_eq!(in_each_scope(&document, "count(/Review/text())"), ["0", "1", "1", "1"]);
}

#[test]
fn white_space_is_content_when_escaped_or_preserved() {
    let mark = association("EMark", "", "", 6);
    let document = review(&format!("<a>\n{mark}\n</a><b>&#10;{mark}</b><c xml:space='preserve'>\n{mark}\n</c>"));
    assert_eq!(in_each_scope(&document, "/Review/*"), ["|\n|\n\n"; 4]);
}

#[test]
fn a_shared_descriptor_is_a_child_of_each_association() {
    let defining = association("EMark", r#"sixml:markID="m""#, "", 6);
    let document = review(&format!(r#"<a><sixml:EMark sixml:markID="m"/></a><b>{defining}</b>"#));
    assert_eq!(names(&document, Scope::Descriptors, "//m:at/../../.."), "a b");
}

#[test]
fn content_replaces_the_stored_children() {
    let content = association("EContent", "", "", 4);
    let document = review(&format!("<p><old xml:id='old'/>{content}</p><q xml:id='q'/>"));
    assert_eq!(names(&document, Scope::Associations, "//p//node()"), "a # b # EContent");
    assert_eq!(names(&document, Scope::Si, "id('old q')"), "q");
}

#[test]
fn the_view_follows_edits() {
    let mut document = review("<a/><b/>");
    let children: Vec<_> = document.root_element().unwrap().children().unwrap().map(|child| child.id()).collect();
    let written = descriptor(6).replacen(' ', &format!("{} ", declarations()), 1);
    let new = NewAssociation::new(AssociationKind::EMark, OwnedDescriptor::parse(&written).unwrap());
    document.add_association(children[0], new).unwrap();
    assert_eq!(names(&document, Scope::Context, "//b | //Page | //sixml:EMark | //a"), "a EMark Page b");
}

#[test]
fn the_narrowest_scope_follows_from_the_names_in_a_query() {
    let document = review(&format!("{}<Cite sixml:type='sixml:EMark'>{}</Cite>", comment(6), descriptor(6)));
    for (query, scope) in [
        ("//text() | //* | //@* | //node()", Scope::Si),
        ("//Comment[@excerpt = 'sixml:Context']/Page", Scope::Si),
        ("//@Cite | //m:Cite | //Context", Scope::Si),
        ("//Cite", Scope::Associations),
        ("//Comment[sixml:EMark]", Scope::Associations),
        ("//sixml:*", Scope::Associations),
        ("//*/@sixml:markID", Scope::Associations),
        ("count(//sixml:Descriptor) + count(//sixml:EMark | //Cite)", Scope::Descriptors),
        ("//sixml:Context/../sixml:Descriptor", Scope::Context),
        ("//Comment[not(*[sixml:Descriptor]/sixml:Context)]", Scope::Context),
    ] {
        assert_eq!(narrowest_scope(&document, compile(query).node_tests()), scope, "{query}");
    }
    assert_eq!(narrowest_scope(&review("<Cite/>"), compile("//Cite").node_tests()), Scope::Si);
}
