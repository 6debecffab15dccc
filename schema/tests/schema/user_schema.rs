use sixml_schema::{Schema, validate};
use sixml_xml::Policy;

use crate::{case, open};

fn schema() -> Schema {
    Schema::open(case("notes.xsd"), &Policy::closed()).unwrap()
}

#[test]
fn a_schema_types_elements_by_where_they_stand() {
    let tree = open("valid/derived-types.xml");
    assert_eq!(validate(&tree, Some(&schema())), []);
    let found = sixml_schema::scan::scan(&tree, Some(&schema())).associations;
    let typed: Vec<String> = found
        .iter()
        .map(|written| format!("{} {}", tree.name(written.element).unwrap(), written.kind.name()))
        .collect();
    assert_eq!(typed, ["quoted TMark", "about EMark", "sixml:EMark EMark"]);
    assert!(validate(&tree, None).iter().any(|problem| problem.cause().contains("--schema")));
}

/// Each invalid case has a comment that reads `here` on the line of its fault.
#[cfg(feature = "xsd")]
#[test]
fn the_cases_are_judged_as_their_folder_says() {
    let schema = schema();
    let mut judged = 0;
    for folder in ["valid", "invalid"] {
        for entry in std::fs::read_dir(case(folder)).unwrap() {
            let path = entry.unwrap().path();
            let tree = sixml_xml::Document::open(&path, &Policy::closed()).unwrap();
            let problems = [validate(&tree, Some(&schema)), schema.check(&tree).unwrap()].concat();
            let fault = std::fs::read_to_string(&path).unwrap().lines().position(|line| line.contains("<!-- here -->"));
            assert_eq!(fault.is_some(), folder == "invalid");
            let is_at_fault =
                |problem: &sixml_schema::Problem| Some(problem.position().unwrap().line() as usize - 1) == fault;
            assert!(
                if fault.is_some() { problems.iter().any(is_at_fault) } else { problems.is_empty() },
                "{path:?}: {problems:#?}"
            );
            judged += 1;
        }
    }
    assert!(judged > 15);
}
