//! The report in its three forms.

use lopdf::dictionary;

use super::files::{Pdf, numbers};
use super::first_round;
use crate::folder::{Folder, NAMESPACES, sparce};

fn assert_in_order(report: &str, parts: &[&str]) {
    let mut rest = report;
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part} is missing or out of order in\n{report}")).1;
    }
}

#[test]
fn copies_read_as_one_document_with_their_comments_interleaved() {
    let report = first_round().ok(&["report", "round.xml"]);
    assert_in_order(
        &report,
        &[
            "16 comments from 4 reviewers on 2 documents · 2 resolved",
            "## Cargo bikes on the last mile",
            "### 1 Introduction",
            "[Page 1](draft-b.pdf#page=1) · **Reviewer B**",
            "the ~~carriageway~~ for most",
            "*Replace with:* road",
            "[Page 1](draft-a.pdf#page=1) · **Reviewer A**",
            "  - **Reviewer C**, 2026-03-04: I know of two",
            "[Page 1](draft-c.pdf#page=1)",
            "### 2 Method",
            "**Days with heavy rain were left out of the comparison**, since the loggers",
            "## Summary for the transport committee",
        ],
    );
}

#[test]
fn a_regions_picture_shows_that_part_of_the_page() {
    let page = |square: &str| {
        let (folder, mut pdf) = (Folder::new(), Pdf::new());
        let region = dictionary! { "Rect" => numbers(&[100.0, 600.0, 200.0, 700.0]) };
        pdf.draw(square).annotate("Square", "", region);
        folder.write("a.pdf", pdf.bytes()).ok(&["import", "a.pdf", "-o", "review.xml"]);
        let page = folder.ok(&["report", "review.xml", "--format", "html"]);
        page.split_once("data:image/png").unwrap().1.split('"').next().unwrap().to_owned()
    };
    let blank = page("");
    assert_ne!(page("140 640 20 20 re f"), blank);
    assert_eq!(page("140 130 20 20 re 300 640 20 20 re f"), blank);
}

#[test]
fn two_drafts_with_one_title_stay_two_documents() {
    let folder = Folder::of_sample("review");
    for draft in ["draft.pdf", "draft2.pdf"] {
        folder.ok(&["mark", draft, "--find", "tram shed", "--into", "both.xml", "--comment", "x"]);
    }
    assert!(folder.ok(&["report", "both.xml"]).contains("2 comments on 2 documents"));
}

#[test]
fn the_page_needs_no_other_file_and_its_links_start_where_it_is_saved() {
    let folder = first_round();
    std::fs::create_dir(folder.path("sent")).unwrap();
    folder.ok(&["report", "round.xml", "-o", "sent/report.html"]);
    let page = folder.read("sent/report.html");
    assert!(page.contains(r#"href="../draft-c.pdf#page=3""#) && page.contains(r#"src="data:image/png;base64,iVBOR"#));
    assert!(!page.contains("://") && !page.contains(folder.path("").to_str().unwrap()), "{page}");
}

#[test]
fn changed_marks_show_both_texts_and_lost_ones_are_flagged_in_place() {
    let folder = Folder::of_sample("review");
    let run = folder.run(&["report", "review.xml", "--map-location", "draft.pdf=draft2.pdf"]);
    assert!(run.status == 0 && run.err.contains("1 lost mark"), "{run:?}");
    assert_in_order(
        &run.out,
        &[
            "**Few earlier studies have measured their cost",
            "*It read:* No earlier study has measured their cost",
            "### 2 Method",
            "Volunteers are likely",
            "**lost**",
            "*It read:* Days with heavy rain",
            "Those are the days",
            "### 3 Results",
        ],
    );
}

#[test]
fn a_missing_source_is_named_without_its_path() {
    let (folder, elsewhere) = (Folder::of_sample("review"), Folder::new());
    std::fs::remove_file(folder.path("summary.docx")).unwrap();
    let (review, page) = (folder.path("review.xml"), folder.path("report.html"));
    elsewhere.ok(&["report", review.to_str().unwrap(), "-o", page.to_str().unwrap()]);
    let page = folder.read("report.html");
    assert!(page.contains("cannot read summary.docx") && page.contains("<b>Nine parcels in ten went by bike</b>"));
    assert!(!page.contains(folder.path("").to_str().unwrap()), "{page}");
}

#[test]
fn a_review_written_by_hand_needs_no_ids_kinds_or_quotes() {
    let folder = Folder::new();
    let (first, second) = (sparce("my notes.txt", "startLine='1'"), sparce("my notes.txt", "startLine='2'"));
    folder.write("my notes.txt", "One line.\nAnother line.\n").write(
        "review.xml",
        format!(
            "<Review xmlns='urn:mine' {NAMESPACES}>
              <Comment>On the second,
                at length.<sixml:EMark>{second}</sixml:EMark></Comment>
              <Part><Comment excerpt=''>On the first<sixml:AMark sixml:target='excerpt' sixml:valueSource='true'>{first}</sixml:AMark></Comment></Part>
              <Comment>In general</Comment>
            </Review>"
        ),
    );
    assert_in_order(
        &folder.ok(&["report", "review.xml"]),
        &[
            "3 comments",
            "In general",
            "[Line 1](my%20notes.txt#",
            "**One line.**",
            "On the first",
            "On the second, at length.",
        ],
    );
    folder.write("other.xml", "<notes/>").fails(&["report", "other.xml"], &["not a review"]);
}

#[test]
fn peoples_words_stay_words_in_every_form() {
    let folder = Folder::new();
    let (good, bad) = (sparce("a.txt", "startLine='1'"), sparce("javascript:alert(1)", ""));
    folder.write("a.txt", "=SUM(A1) <img src=x>").write(
        "review.xml",
        format!(
            r#"<Review {NAMESPACES} title="&lt;/title>&lt;script>">
              <Comment author="@x&quot; onclick=&quot;y" color="red;x:url(y)">&lt;script>alert(1)&lt;/script> *a* [b](c)
# d
- e
1. f<sixml:EMark>{good}</sixml:EMark></Comment>
              <Comment>=1+1<sixml:EMark>{bad}</sixml:EMark></Comment>
            </Review>"#
        ),
    );
    folder.ok(&["report", "--print-stylesheet", "-o", "mine.xsl"]);
    for page in
        [folder.ok(&["report", "review.xml", "--format", "html"]), folder.ok(&["transform", "mine.xsl", "review.xml"])]
    {
        assert!(page.contains("&lt;script&gt;alert(1)") && page.matches("<script>").count() == 1, "{page}");
        assert!(
            ["<img", "href=\"javascript", "\" onclick=\"y\"", "url(y)"].iter().all(|live| !page.contains(live)),
            "{page}"
        );
    }
    let markdown = folder.ok(&["report", "review.xml"]);
    assert_in_order(
        &markdown,
        &[r"&lt;script&gt;alert(1)&lt;/script&gt; \*a\* \[b\](c)", r"\# d", r"\- e", r"1\. f", r"\=1+1"],
    );
    assert!(!markdown.contains('<') && !markdown.contains("](javascript"), "{markdown}");
    let table = folder.ok(&["report", "review.xml", "--format", "csv"]);
    assert_in_order(&table, &[r#","'@x"" onclick=""y","#, ",'=SUM(A1) ", ",'=1+1,"]);
    assert!(!folder.ok(&["export", "review.xml", "--format", "web-annotation"]).contains("javascript"));
}

#[test]
fn the_printed_stylesheets_run_under_report_and_under_transform() {
    let folder = first_round();
    for format in ["html", "md", "csv"] {
        folder.ok(&["report", "--print-stylesheet", "--format", format, "-o", "mine.xsl"]);
        let usual = folder.ok(&["report", "round.xml", "--format", format]);
        assert_eq!(folder.ok(&["report", "round.xml", "--stylesheet", "mine.xsl"]), usual);
        let plain = folder.ok(&["transform", "mine.xsl", "review.xml", "--map-location", "summary.docx=gone.docx"]);
        assert_in_order(&plain, &["Days with heavy rain", "draft.pdf#page=4", "lost"]);
    }
}
