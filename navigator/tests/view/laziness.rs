//! A query opens only the sources that its answer needs.

use sixml_dom::{Document, Scope};

use crate::sources::{LOST, SCOPES, Sources, ask, association, comment, try_ask};

/// Three comments, and between them text and content that exist only if their sources are not empty.
fn review(sources: &Sources) -> Document {
    let quote = association("TMark", r#"sixml:valueSource="true""#, "", 20);
    let content = association("EContent", "", "", 21) + &association("EMark", "", "", 22);
    let (first, second, third) = (comment(6), comment(7), comment(8));
    sources.review(&format!("{first}{quote}<!--note-->{second}<Frame kind='b'>{content}</Frame>{third}"))
}

#[track_caller]
fn assert_opens(scope: Scope, query: &str, answer: &str, opened: &[usize]) {
    let sources = Sources::default();
    assert_eq!(ask(&review(&sources), scope, query), answer, "{query} at {scope}");
    assert_eq!(sources.opened(), opened, "{query} at {scope}");
}

#[test]
fn loading_and_saving_open_nothing() {
    let sources = Sources::default();
    assert!(!review(&sources).condense().is_empty());
    assert_eq!(sources.reads(), 0);
}

#[test]
fn queries_of_the_users_own_nodes_open_nothing_in_any_scope() {
    for (query, answer) in [
        ("count(//Comment)", "3"),
        ("//Comment[1]", "Remark 6"),
        ("//Comment[last()]/text()", "Remark 8"),
        ("//@id", "c6|c7|c8"),
        ("count(//@excerpt)", "3"),
        ("//comment()", "note"),
        ("//Comment[1]/following::Comment/@id", "c7|c8"),
        ("//Comment[1]/following-sibling::Comment/@id", "c7|c8"),
        ("//Comment[3]/preceding::Comment/@id", "c6|c7"),
        ("//Comment[1]/following::comment()", "note"),
        ("//Comment[3]/preceding::comment()", "note"),
        ("//Frame/@kind/following::Comment/@id", "c8"),
    ] {
        SCOPES.into_iter().for_each(|scope| assert_opens(scope, query, answer, &[]));
    }
}

#[test]
fn associations_descriptors_and_the_context_element_open_nothing() {
    for (query, answer) in [
        ("count(//sixml:EMark)", "4"),
        ("count(//@*/sixml:AMark)", "3"),
        ("//Comment/sixml:EMark/sixml:Descriptor", "6|7|8"),
        ("count(//sixml:Context)", "9"),
        ("//Frame/sixml:EMark/preceding::Comment/@id", "c6|c7"),
        ("//Comment[2]/sixml:EMark/sixml:Context/namespace::xml/following::Comment/@id", "c8"),
    ] {
        assert_opens(Scope::Context, query, answer, &[]);
    }
}

#[test]
fn one_value_opens_one_source() {
    assert_opens(Scope::Context, "//Comment[@id='c7']/sixml:EMark/sixml:Context/Placement/Page", "7", &[7]);
    assert_opens(Scope::Context, "//Comment[@id='c7']//Page", "7|7", &[7]);
    assert_opens(Scope::Context, "(//Page)[1]", "6", &[6]);
    assert_opens(Scope::Context, "boolean(//Page)", "true", &[6]);
    for scope in SCOPES {
        assert_opens(scope, "//Comment[2]/@excerpt", "passage 7", &[7]);
        assert_opens(scope, "//Frame", "passage 21", &[21]);
    }
}

#[test]
fn a_second_read_opens_nothing_more() {
    let sources = Sources::default();
    let document = review(&sources);
    let ask_all = || SCOPES.map(|scope| ask(&document, scope, "//node() | //@* | //@*//node()"));
    let (first, reads) = (ask_all(), sources.reads());
    assert_eq!(sources.opened(), [6, 7, 8, 20, 21, 22]);
    assert_eq!((ask_all(), sources.reads()), (first, reads));
}

#[test]
fn a_context_without_declared_names_is_always_entered() {
    let sources = Sources::without_declared_names();
    assert_eq!(ask(&sources.review(&comment(6)), Scope::Context, "count(//Comment)"), "1");
    assert_eq!(sources.opened(), [6]);
}

#[test]
fn a_lost_mark_fails_only_the_queries_that_read_it() {
    let document = Sources::default().review(&[6, LOST, 8].map(comment).concat());
    let ask = |query| ask(&document, Scope::Context, query);
    assert_eq!(ask("//State"), "ok|ok|lost|lost|ok|ok");
    assert_eq!(ask("//Comment[.//State = 'lost']/@id"), "c9000");
    assert_eq!(ask("//Comment/sixml:EMark//Reason"), "source 9000 is gone");
    assert_eq!(ask("//Comment[sixml:EMark//State = 'ok']/@excerpt"), "passage 6|passage 8");
    assert_eq!(ask("//Comment[2]/sixml:EMark//State/preceding::State"), "ok|ok|lost");
    assert_eq!(ask("//Comment[2]/sixml:EMark//State/following::Page"), "8|8");
    for query in ["//@excerpt", "//Page", "//Comment[2]/sixml:EMark", "count(//*)"] {
        let error = try_ask(&document, Scope::Context, query).unwrap_err();
        assert!(error.contains("source 9000 is gone"), "{query}: {error}");
    }
}

#[test]
fn reading_ahead_changes_no_result_and_raises_no_error() {
    let numbers = || (10..610).map(|number| if number % 50 == 0 { LOST + number } else { number });
    let sources = Sources::default();
    let document = sources.review(&numbers().map(comment).collect::<String>());
    let expected: Vec<_> =
        numbers().filter(|&number| number < LOST).map(|number| format!("passage {number}")).collect();
    assert_eq!(ask(&document, Scope::Si, "//Comment[string-length(@id) < 5]/@excerpt"), expected.join("|"));
    assert!(document.warnings().is_empty());
    let read_ahead = sources.opened().into_iter().find(|&number| number >= LOST).expect("nothing was read ahead");
    let error = try_ask(&document, Scope::Si, &format!("//Comment[@id='c{read_ahead}']/@excerpt")).unwrap_err();
    assert!(error.contains("is gone"), "{error}");
}
