//! `text` and `mark`.

use crate::folder::Folder;

#[test]
fn an_address_that_text_shows_is_one_that_mark_takes() {
    let folder = Folder::of_sample("review");
    assert!(folder.ok(&["text", "draft.pdf", "--page", "2"]).starts_with("2 Method\nThe pilot ran"));
    folder.fails(&["text", "draft.pdf", "--page", "5"], &["4 pages"]);
    let listing = folder.ok(&["text", "draft.pdf", "--page", "3", "--addresses"]);
    let (address, line) = listing.lines().nth(1).unwrap().split_once('\t').unwrap();
    folder.write("doc.xml", format!("<a>{}</a>", folder.ok(&["mark", "draft.pdf", "--at", address, "--value"]).trim()));
    assert_eq!(folder.ok(&["query", "/a", "doc.xml"]).trim(), line);
}

#[test]
fn a_phrase_in_several_places_or_in_none_is_shown_not_guessed() {
    let folder = Folder::of_sample("review");
    folder.fails(&["mark", "draft.pdf", "--find", "cost per parcel"], &["2 places", "--nth", "1. page=1", "2. page=3"]);
    assert!(folder.ok(&["mark", "draft.pdf", "--find", "cost per parcel", "--nth", "2"]).contains(r#"page="3""#));
    folder
        .fails(&["mark", "draft.pdf", "--find", "a disused train shed at the edge"], &["nearest", "disused tram shed"]);
}

#[test]
fn a_mark_is_attached_to_the_selected_node_and_found_from_the_documents_folder() {
    let folder = Folder::of_sample("review");
    folder.write("notes/doc.xml", "<notes>\n  <note title=''>words</note>\n  <body/>\n</notes>\n");
    let mark = |on, value: &[&str]| {
        folder
            .ok(&[&["mark", "draft.pdf", "--find", "tram shed", "--into", "notes/doc.xml", "--on", on], value].concat())
    };
    mark("//@title", &["--value"]);
    mark("//note/text()", &[]);
    mark("//body", &["--value"]);
    mark("/notes", &[]);
    let all = "concat(//@title, '|', //note, '|', //sixml:TMark, '|', //body, '|', /notes/sixml:EMark)";
    assert_eq!(folder.ok(&["query", all, "notes/doc.xml"]), "tram shed|words|tram shed|tram shed|tram shed\n");
    let saved = folder.read("notes/doc.xml");
    assert!(saved.contains(r#"location="../draft.pdf""#) && !saved.contains("&#"), "{saved}");
    folder.fails(
        &["mark", "draft.pdf", "--find", "tram shed", "--into", "notes/doc.xml", "--on", "/notes/*"],
        &["2 nodes"],
    );
    assert_eq!(folder.read("notes/doc.xml"), saved);
}

#[test]
fn comments_added_at_the_same_time_all_land() {
    let folder = Folder::of_sample("review");
    let texts = ["<b>one</b> & more", "two", "three", "four"];
    let start = |text| {
        folder
            .command(&["mark", "summary.docx", "--find", "tram shed", "--into", "new.xml", "--comment", text])
            .output()
            .unwrap()
    };
    std::thread::scope(|scope| {
        texts.into_iter().for_each(|text| drop(scope.spawn(move || assert!(start(text).status.success()))))
    });
    let listed = folder.ok(&["query", "//Comment[@excerpt = 'tram shed']", "new.xml"]);
    assert!(listed.lines().count() == 4 && texts.iter().all(|text| listed.contains(text)), "{listed}");
    assert_eq!(folder.ok(&["query", "//@id", "new.xml"]), "c1\nc2\nc3\nc4\n");
}
