use sixml_xml::{Document, EditError, Name, NodeId};

fn sample() -> (Document, [NodeId; 4]) {
    let document = Document::parse("<a><b/>héllo<c/></a>").unwrap();
    let a = document.root_element().unwrap();
    let children: Vec<NodeId> = document.children(a).collect();
    (document, [a, children[0], children[1], children[2]])
}

#[test]
fn nodes_are_inserted_moved_replaced_and_removed() {
    let (mut document, [a, b, text, c]) = sample();
    document.insert_before(a, c, Some(b)).unwrap();
    document.insert_before(a, c, Some(c)).unwrap();
    assert_eq!(document.to_string(), "<a><c/><b/>héllo</a>");
    let fragment = document.create_fragment();
    document.append_child(fragment, text).unwrap();
    document.append_child(fragment, c).unwrap();
    document.replace_child(a, fragment, b).unwrap();
    assert_eq!(document.to_string(), "<a>héllo<c/></a>");
    assert_eq!(
        (document.last_child(a), document.previous_sibling(c), document.previous_sibling(text)),
        (Some(c), Some(text), None)
    );
    document.remove_child(a, c).unwrap();
    assert_eq!((document.last_child(a), document.parent(c), document.first_child(fragment)), (Some(text), None, None));
}

#[test]
fn text_is_split_by_characters_and_joined_again() {
    let (mut document, [a, _, text, _]) = sample();
    let tail = document.split_text(text, 2).unwrap();
    assert_eq!((document.value(text), document.value(tail), document.next_sibling(text)), ("hé", "llo", Some(tail)));
    document.split_text(tail, 3).unwrap();
    document.normalize(a, |_| false).unwrap();
    assert_eq!((document.children(a).count(), document.value(text)), (3, "héllo"));
}

#[test]
fn refused_edits_name_their_condition_and_change_nothing() {
    let (mut document, [a, b, text, c]) = sample();
    let root = document.root();
    assert!(matches!(document.append_child(b, a), Err(EditError::Hierarchy(_))));
    assert!(matches!(document.append_child(text, b), Err(EditError::Hierarchy(_))));
    assert!(matches!(document.append_child(root, b), Err(EditError::Hierarchy(_))));
    assert!(matches!(document.append_child(root, text), Err(EditError::Hierarchy(_))));
    assert!(matches!(document.remove_child(b, c), Err(EditError::NotFound(_))));
    assert!(matches!(document.insert_before(b, c, Some(text)), Err(EditError::NotFound(_))));
    assert!(matches!(document.split_text(text, 6), Err(EditError::IndexSize(_))));
    assert!(matches!(document.create_element("a b"), Err(EditError::InvalidCharacter(_))));
    assert!(matches!(document.create_comment("a--b"), Err(EditError::InvalidCharacter(_))));
    assert!(matches!(document.set_value(text, "\u{0}"), Err(EditError::InvalidCharacter(_))));
    assert!(matches!(document.create_element(Name::new("", "p", "a")), Err(EditError::Namespace(_))));
    assert!(matches!(document.set_attribute(a, "xmlns", "u"), Err(EditError::Namespace(_))));
    assert!(matches!(document.set_value(a, "x"), Err(EditError::NoModification(_))));
    assert_eq!(document.to_string(), "<a><b/>héllo<c/></a>");
}

#[test]
fn a_removed_attribute_gives_way_to_its_default() {
    let mut document = Document::parse("<!DOCTYPE a [<!ATTLIST a b CDATA 'default'>]><a b='given'/>").unwrap();
    let a = document.root_element().unwrap();
    document.remove_attribute(a, "", "b");
    assert_eq!(document.attribute(a, "", "b"), Some("default"));
}

#[test]
fn an_imported_element_brings_the_prefixes_that_its_values_may_use() {
    let from = Document::parse("<x xmlns:p='u'><y type='p:t'/></x>").unwrap();
    let (mut document, [_, b, ..]) = sample();
    let y = document.import_node(&from, from.first_child(from.root_element().unwrap()).unwrap(), true).unwrap();
    document.append_child(b, y).unwrap();
    assert_eq!(document.to_string(), "<a><b><y xmlns:p=\"u\" type=\"p:t\"/></b>héllo<c/></a>");
}
