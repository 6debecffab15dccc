//! Each sample gives what its sources say.

use crate::folder::Folder;

#[test]
fn the_review_report_has_excerpts_pages_and_sections_from_all_three_sources() {
    let report = Folder::of_sample("review").ok(&["transform", "report.xsl", "review.xml"]);
    for expected in [
        "8 comments on 2 documents",
        "draft.pdf#page=2\">Page 2 · 2 Method</a>",
        "<mark>Days with heavy rain were left out of the comparison</mark>, since the loggers",
        "<mark>Nine parcels in ten went by bike</mark>",
        "“Give an interval with every estimate on which a decision may rest.”",
    ] {
        assert!(report.contains(expected), "{expected}\n{report}");
    }
}

#[test]
fn the_brief_reads_its_figures_as_the_workbook_shows_them() {
    let folder = Folder::of_sample("figures");
    assert_eq!(folder.ok(&["query", "//figure", "brief.xml"]), "2026-06-26\n50,830\n83%\n67,800\n43,700\n");
    let page = folder.ok(&["transform", "brief.xsl", "brief.xml"]);
    for expected in
        ["title=\"budget.xlsx, sheet Pilot, row 4\">83%<", "Cargo bikes on the last mile, page 4", "<td>18,500</td>"]
    {
        assert!(page.contains(expected), "{expected}\n{page}");
    }
}

#[test]
fn the_map_follows_a_change_in_its_source() {
    let folder = Folder::of_sample("map");
    let placemarks = || {
        folder.ok(&["transform", "kml.xsl", "places.xml", "-o", "map.kml"]);
        folder.ok(&[
            "query",
            "//k:Placemark/k:name | //k:coordinates",
            "map.kml",
            "--ns",
            "k=http://www.opengis.net/kml/2.2",
        ])
    };
    let expected = "Tram shed\n3.7296,51.0571\nRailway arches\n3.7411,51.0462\nWeavers' Lane\n3.7232,51.0539\nBridge Street, north side\n3.7214,51.0556\n";
    assert_eq!(placemarks(), expected);
    folder.write("stops.csv", folder.read("stops.csv").replace("51.0539", "51.0600"));
    assert_eq!(placemarks(), expected.replace("51.0539", "51.0600"));
}

#[test]
fn all_copies_of_a_draft_are_carried_to_the_next_with_one_mapping() {
    let folder = Folder::of_sample("review");
    let copies = ["returned/draft-a.pdf", "returned/draft-b.pdf"];
    for copy in copies {
        folder.write(copy, std::fs::read(format!("samples/review/{copy}")).unwrap());
    }
    folder.ok(&[&["import", "-o", "round.xml"][..], &copies].concat());
    folder.run(&["reanchor", "round.xml", "--map-location", "returned/draft-*=draft2.pdf", "--in-place"]);
    let counts = "concat(count(//sixml:Descriptor/Doc[@location = 'draft2.pdf']), ' of ', count(//Comment))";
    assert_eq!(folder.ok(&["query", counts, "round.xml"]), "9 of 9\n");
}
