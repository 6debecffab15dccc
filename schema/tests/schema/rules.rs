use sixml_schema::validate;
use sixml_xml::Document;

const D: &str = "<s:Descriptor xsi:type='s:XPointer'><pointer>a.xml#b</pointer></s:Descriptor>";

fn problems(content: &str) -> Vec<(u32, String)> {
    let text = format!(
        "<r xmlns:s='http://schema.sixml.org' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' title=''>\n{content}</r>"
    );
    let found = validate(&Document::parse(&text.replace("{D}", D)).unwrap(), None);
    found.iter().map(|problem| (problem.position().unwrap().line(), problem.cause().into())).collect()
}

#[test]
fn each_rule_is_reported_with_its_line() {
    let sparce = |parts: &str| format!("<s:EMark><s:Descriptor xsi:type='s:SPARCE'>{parts}</s:Descriptor></s:EMark>");
    for (content, cause) in [
        ("<s:EMark/>", "needs a sixml:Descriptor or a sixml:markID"),
        ("<s:EMark>{D}{D}</s:EMark>", "more than one"),
        ("<s:Emark/>", "did you mean `EMark`"),
        ("{D}", "must stand directly in an association"),
        ("<a s:type='s:Mark'/>", "not an association type"),
        ("<a s:valueSource='true'/>", "not an association"),
        ("<s:EMark s:type='s:TMark'>{D}</s:EMark>", "another association's type"),
        ("<s:EMark>words{D}</s:EMark>", "is not marked by it"),
        ("<s:TMark>{D}late</s:TMark>", "text goes first"),
        ("<s:TMark><s:TMark>{D}</s:TMark>{D}</s:TMark>", "several marks go in TMarks"),
        ("<s:TMarks>text</s:TMarks>", "at least one TMark"),
        ("<s:TMarks s:valueSource='1'><s:TMark>{D}</s:TMark></s:TMarks>", "belongs on each TMark"),
        ("<s:CMark>{D}</s:CMark>", "must start with the comment"),
        ("<s:AMark>{D}</s:AMark>", "needs a sixml:target"),
        ("<s:AMark s:target='titel'>{D}</s:AMark>", "did you mean `title`"),
        ("<s:AMark s:target='p:title'>{D}</s:AMark>", "is not declared"),
        ("<s:AMark s:target='title title'>{D}</s:AMark>", "same mark"),
        ("<s:AMark s:target='title' target='title'>{D}</s:AMark>", "both with and without"),
        ("<s:EMark s:target='title'>{D}</s:EMark>", "only an AMark"),
        ("<s:TMark s:valueSource='yes'>{D}</s:TMark>", "not `yes`"),
        ("<s:TMark s:valuesource='true'>{D}</s:TMark>", "did you mean `valueSource`"),
        ("<s:EMark s:valueSource='true'>{D}</s:EMark>", "no value"),
        ("<s:TMark s:valueExpression='Page['>{D}</s:TMark>", "valueExpression"),
        ("<s:EMark s:markID='m'/>", "no association defines"),
        ("<s:EMark s:markID='m'>{D}</s:EMark><s:EMark s:markID='m'/>", "same mark"),
        (
            "<s:EMark s:markID='m'>{D}</s:EMark><s:TMark s:markID='m'><s:Descriptor xsi:type='xsi:Other'/></s:TMark>",
            "already defined",
        ),
        ("<s:EMark><s:Descriptor/></s:EMark>", "no xsi:type"),
        ("<s:EMark><s:Descriptor xsi:type='SPARCE'/></s:EMark>", "sixml:SPARCE"),
        (&sparce(""), "needs a <Doc"),
        (&sparce("<Doc location='a'/><SubDoc/>"), "did you mean `Subdoc`"),
        (&sparce("<Doc location='a'/><Subdoc startword='1'/>"), "did you mean `startWord`"),
        (&sparce("<Doc location='a'/><Subdoc page='0'/>"), "from 1"),
    ] {
        let found = problems(content);
        assert!(matches!(&found[..], [(2, only)] if only.contains(cause)), "{content}: {found:?}");
    }
}

#[test]
fn every_problem_is_listed_in_the_order_of_the_file() {
    let found = problems("<s:EMark s:markID='absent'/>\n<s:EMark><s:Descriptor/></s:EMark>\n<s:AMark>{D}</s:AMark>");
    assert_eq!(found.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [2, 3, 4]);
}

#[test]
fn other_programs_protocols_and_agents_are_no_problem() {
    let foreign = "<s:EMark><s:Descriptor xmlns:g='urn:git' xsi:type='g:Blame'><commit/></s:Descriptor></s:EMark>\
        <s:EMark><s:Descriptor xsi:type='s:SPARCE'><Agent>Mine.Subtitles</Agent><Doc location='a.srt'/><Subdoc cue='3'/></s:Descriptor></s:EMark>";
    assert_eq!(problems(foreign), []);
}
