//! Generated XPath expressions over the names that the generated documents use.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn words(text: &'static str) -> impl Strategy<Value = &'static str> {
    select(text.split_whitespace().collect::<Vec<_>>())
}

fn test() -> impl Strategy<Value = &'static str> {
    prop_oneof![
        3 => words("node() * text()"),
        2 => words("a b m:a m:* d:d d:* comment() processing-instruction() processing-instruction('p')"),
        2 => words("sixml:* sixml:EMark sixml:AMark sixml:TMark sixml:EContent Cite m:Cite sixml:Descriptor m:at"),
        1 => words("sixml:Context Placement Page Row Text State"),
    ]
}

fn bare_step() -> impl Strategy<Value = String> {
    let axis = words(
        "child child descendant descendant-or-self self parent ancestor ancestor-or-self \
         following-sibling preceding-sibling following preceding",
    );
    prop_oneof![
        5 => (axis, test()).prop_map(|(axis, test)| format!("{axis}::{test}")),
        1 => words("@* @* @k @id @m:k @sixml:* @sixml:target attribute::node() ..").prop_map(String::from),
    ]
}

fn step() -> impl Strategy<Value = String> {
    let predicate = prop_oneof![
        5 => Just(String::new()),
        3 => words("[1] [2] [last()] [position()>1] [.=7] [.='alpha'] [.!=''] [@k=7] [*] [not(node())]").prop_map(String::from),
        1 => bare_step().prop_map(|step| format!("[{step}]")),
        1 => bare_step().prop_map(|step| format!("[count({step})=1]")),
    ];
    (bare_step(), predicate).prop_map(|(step, predicate)| if step == ".." { step } else { step + &predicate })
}

fn path() -> impl Strategy<Value = String> {
    let start = words("/ // // /*/*/ //@*/ //@*// //@*/*/ //text()/ /descendant::*[4]/ /*/*/namespace::xml/");
    let end = prop_oneof![9 => Just(""), 1 => words("/namespace::* /namespace::m")];
    (start, vec(step(), 1..3), end).prop_map(|(start, steps, end)| format!("{start}{}{end}", steps.join("/")))
}

/// The order of an element's namespace nodes is left open by XPath, so no expression depends on it.
pub fn query() -> impl Strategy<Value = String> {
    let ordered = || path().prop_map(|path| path.replace("namespace::*", "namespace::m"));
    prop_oneof![
        6 => path(),
        1 => (path(), path()).prop_map(|(first, second)| format!("{first} | {second}")),
        1 => (ordered(), words("1 3 last()")).prop_map(|(path, place)| format!("({path})[{place}]")),
        1 => (words("count string local-name namespace-uri boolean"), ordered())
            .prop_map(|(function, path)| format!("{function}({path})")),
        1 => (path(), words("= != <"), path()).prop_map(|(left, operator, right)| format!("({left}) {operator} ({right})")),
    ]
}
