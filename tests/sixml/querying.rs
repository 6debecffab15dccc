//! `query`, `transform` and `expand`.

use std::process::Stdio;

use crate::folder::{Folder, NAMESPACES, sparce, stylesheet};

#[test]
fn results_print_as_text_xml_or_json() {
    let folder = Folder::new();
    folder.write("doc.xml", r#"<a xmlns:p="urn:p"><p:b n="1">x &lt; "y"</p:b><p:b n="2"/></a>"#);
    let print = |query, format| folder.ok(&["query", query, "doc.xml", "--format", format]);
    assert_eq!(print("//p:b", "text"), "x < \"y\"\n\n");
    assert_eq!(print("//p:b[1]", "xml"), "<p:b xmlns:p=\"urn:p\" n=\"1\">x &lt; \"y\"</p:b>\n");
    assert_eq!(print("//p:b", "json"), "[\n  \"x < \\\"y\\\"\",\n  \"\"\n]\n");
    assert_eq!(
        [print("sum(//@n)", "json"), print("1 div 0", "json"), print("-1 < 0", "json")],
        ["3\n", "\"Infinity\"\n", "true\n"]
    );
    assert_eq!(folder.ok(&["query", "count(//q:b[@n = $n])", "doc.xml", "--ns", "q=urn:p", "--var", "n=2"]), "1\n");
    assert_eq!(folder.run_with_input(&["query", "/a", "-"], "<a>piped</a>").out, "piped\n");
}

#[test]
fn an_empty_result_with_a_likely_cause_gets_a_hint() {
    let folder = Folder::of_sample("review");
    for (arguments, hint) in [
        (&["//p", "guidelines.xhtml"][..], "--ns d=http://www.w3.org/1999/xhtml"),
        (&["//sixml:AMark", "review.xml"], "//@*/sixml:AMark"),
        (&["//sixml:EMark", "review.xml", "--scope", "si"], "--scope associations"),
        (&["count(//Page)", "review.xml"], "sixml:Context"),
        (&["//EMark", "review.xml"], "sixml:EMark"),
    ] {
        let run = folder.run(&[&["query"], arguments].concat());
        assert!(run.status == 0 && run.err.starts_with("hint: ") && run.err.contains(hint), "{arguments:?}: {run:?}");
    }
    assert_eq!(folder.run(&["query", "//Comment[@id='none']", "review.xml"]).err, "");
}

#[test]
fn plain_reads_associations_as_ordinary_elements() {
    let folder = Folder::of_sample("review");
    assert_eq!(
        folder.ok(&["query", "concat(count(//sixml:AMark), '/', //@excerpt, '/')", "review.xml", "--plain"]),
        "8//\n"
    );
}

#[test]
fn a_sixml_file_loaded_by_a_stylesheet_is_bi_level_too() {
    let folder = Folder::of_sample("review");
    let select = "document('../review.xml')//Comment[@id = $id]/sixml:EMark/sixml:Context/Placement/Section";
    let templates = format!(
        r#"<xsl:output method="text"/><xsl:param name="id"/><xsl:template match="/"><xsl:value-of select="{select}"/></xsl:template>"#
    );
    folder.write("style/other.xsl", stylesheet(&templates)).write("empty.xml", "<empty/>");
    assert_eq!(folder.ok(&["transform", "style/other.xsl", "empty.xml", "--param", "id=c4"]), "3 Results");
}

#[test]
fn an_expanded_file_condenses_to_the_original() {
    let folder = Folder::of_sample("review");
    folder.ok(&["expand", "review.xml", "--scope", "context", "-o", "expanded.xml"]);
    assert_eq!(
        folder.ok(&["query", "//Comment[@id='c7']/@excerpt", "expanded.xml", "--plain"]),
        "Nine parcels in ten went by bike\n"
    );
    let shape = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(shape(folder.ok(&["condense", "expanded.xml"])), shape(folder.read("review.xml")));
}

#[test]
fn econtent_takes_nodes_from_a_page_and_text_from_a_pdf() {
    let folder = Folder::of_sample("review");
    let pointer =
        r#"<sixml:Descriptor xsi:type="sixml:XPointer"><pointer>guidelines.xhtml#archive</pointer></sixml:Descriptor>"#;
    let title = sparce("draft.pdf", r#"page="1" startWord="0" endWord="1""#);
    folder.write("doc.xml", format!("<a {NAMESPACES}><b><sixml:EContent>{pointer}</sixml:EContent></b><c><sixml:EContent>{title}</sixml:EContent></c></a>"));
    assert_eq!(
        folder.ok(&["query", "concat(name(//b/*), ' ', //b/*/@id, ' ', //c)", "doc.xml"]),
        "p archive Cargo bikes\n"
    );
}

#[test]
fn a_closed_pipe_is_silent() {
    let folder = Folder::new();
    folder.write("doc.xml", format!("<a>{}</a>", "<b>some words</b>".repeat(20_000)));
    let mut child =
        folder.command(&["query", "//b", "doc.xml"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn every_help_has_an_example() {
    let folder = Folder::new();
    let overview = folder.ok(&["--help"]);
    let listed = overview
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap()
        .lines()
        .filter(|line| !line.starts_with("   "));
    let commands: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(commands.contains(&"query"));
    for command in commands {
        assert!(
            folder
                .ok(&[command, "--help"])
                .split("Example")
                .nth(1)
                .is_some_and(|example| example.contains(&format!("sixml {command}"))),
            "{command}"
        );
    }
}
