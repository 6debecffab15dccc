use sixml_dom::AnchorState;
use sixml_marks::{Address, Sources};
use sixml_xml::Policy;

use crate::folder::{File, Folder, context, fails, file};

fn notes() -> File {
    file("notes.txt", "The ﬁrst prac-\ntice is safe. The second practice is not.")
}

fn excerpt(file: &File, parts: &str) -> Result<String, sixml_dom::MarkError> {
    file.described(parts)?.excerpt()
}

#[test]
fn a_slip_never_means_the_whole_source() {
    let notes = notes();
    for (parts, cause) in [
        ("<Subdoc startchar='4'/>", "no address attribute `startchar`; did you mean `startChar`?"),
        ("<Subdoc page='1'/>", "it takes startLine, endLine, startChar, endChar"),
        ("<SubDoc startChar='4'/>", "did you mean `Subdoc`?"),
        ("<Subdoc><startChar>4</startChar></Subdoc>", "write the address as attributes"),
        ("<Subdoc startChar=''/>", "not a whole number"),
        ("<Subdoc/><Subdoc startChar='4'/>", "more than one Subdoc"),
        ("<Agent>TextAgent.Text</Agent>", "did you mean `TextAgents.Text`?"),
        ("<Agent>OfficeAgents.MSWord</Agent>", "looks like a source for TextAgents.Text"),
        ("<Quote> </Quote>", "the Quote is empty"),
    ] {
        fails(excerpt(&notes, parts), cause);
    }
}

#[test]
fn namespaces_layout_and_a_programs_own_parts_do_no_harm() {
    let parts =
        "<Agent xmlns='urn:x'>\n TextAgents.Text\n</Agent><Subdoc xmlns='urn:x' endChar=' 3 '/><Reviewed by='me'/>";
    assert_eq!(excerpt(&notes(), parts).unwrap(), "The");
}

#[test]
fn an_address_that_holds_its_quote_is_ok() {
    let mark = notes()
        .described("<Subdoc startChar='4' endChar='19'/><Quote>first practice</Quote>")
        .map(|mark| mark.quote().map(str::to_owned));
    assert_eq!(mark.unwrap().as_deref(), Some("first practice"));
    let notes = notes();
    let mark = notes.described("<Subdoc startChar='4' endChar='19'/><Quote>first practice</Quote>").unwrap();
    assert_eq!(mark.anchor().state(), AnchorState::Ok);
    assert_eq!(mark.excerpt().unwrap(), "ﬁrst prac-\ntice");
}

#[test]
fn an_address_that_holds_other_text_is_lost() {
    let notes = notes();
    let anchor = notes.described("<Subdoc startChar='0' endChar='3'/><Quote>Our</Quote>").unwrap().anchor();
    assert_eq!(anchor.state(), AnchorState::Lost);
    assert!(anchor.reason().unwrap().contains("\"Our\" is not in the source; its address now holds \"The\""));
}

#[test]
fn a_quote_alone_is_an_address() {
    let notes = notes();
    assert_eq!(excerpt(&notes, "<Quote>is safe</Quote>").unwrap(), "is safe");
    let second = notes.described("<Quote prefix='second '>practice</Quote>").unwrap();
    assert_eq!(context(&*second, "Placement", "Order"), "40");
    fails(excerpt(&notes, "<Quote>practice</Quote>"), "fits 2 places equally well");
    fails(excerpt(&notes, "<Quote prefix='third '>practice</Quote>"), "does not stand between");
    fails(excerpt(&notes, "<Quote>theory</Quote>"), "is not in the source");
}

#[test]
fn the_policy_holds() {
    fails(Folder::new(Sources::new).file("gone.txt").mark("").excerpt(), "gone.txt: no such file");
    fails(Folder::new(|_| Sources::new(Policy::closed())).add("a.txt", "a").mark("").excerpt(), "--allow");
}

#[test]
fn addresses_are_written_as_they_are_read() {
    let address = Address::new().with("sheet", "Jo's \"Q1\" = x").with("range", "'A b'!B2").with("name", "");
    assert_eq!(address.to_string().parse(), Ok(address));
    assert_eq!("page = 3  range='A b'!B2".parse(), Ok(Address::new().with("page", 3).with("range", "'A b'!B2")));
    for (text, cause) in [("sheet=Q1 sales range=B2", "in quotes"), ("a='b", "closing quote"), ("a=1 a=2", "twice")] {
        fails(text.parse::<Address>(), cause);
    }
}
