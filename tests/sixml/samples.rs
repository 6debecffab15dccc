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
