//! Import from PDF.

use lopdf::{dictionary, text_string};

use super::files::{Pdf, numbers, quad};
use super::imported;
use crate::folder::Folder;

const LINES: [&str; 4] = [
    "The ferry leaves at seven and is",
    "back by noon. Old working prac-",
    "tices survive on the quay, where",
    "nets are still mended by hand.",
];

fn page() -> Pdf {
    let mut pdf = Pdf::new();
    pdf.column(72, &LINES);
    pdf
}

fn excerpts(pdf: &Pdf) -> Vec<String> {
    imported("a.pdf", pdf.bytes(), &["@excerpt"])
}

#[test]
fn each_kind_comes_with_its_author_date_and_colour() {
    let mut pdf = page();
    let first = pdf.mark("Highlight", "Größer?\r\nYes", &[quad(72, 0, 0..3)]);
    let (author, date) = (text_string("Zoë"), text_string("D:20260301093000+01'00'"));
    pdf.set(first, dictionary! { "T" => author, "M" => date, "C" => numbers(&[1.0, 0.6, 0.0]) });
    pdf.mark("Underline", "u", &[quad(72, 0, 4..9)]);
    pdf.mark("Squiggly", "s", &[quad(72, 0, 10..16)]);
    pdf.mark("StrikeOut", "", &[quad(72, 0, 17..19)]);
    pdf.annotate("Caret", "sharp", dictionary! { "Rect" => numbers(&[218.0, 696.0, 226.0, 703.0]) });
    pdf.annotate("Text", "n", dictionary! { "Rect" => numbers(&[20.0, 657.0, 40.0, 677.0]) });
    let rich = text_string("<?xml version='1.0'?><body><p>far <b>below</b></p></body>");
    pdf.annotate("FreeText", "", dictionary! { "Rect" => numbers(&[72.0, 300.0, 200.0, 320.0]), "RC" => rich });
    pdf.annotate("Square", "r", dictionary! { "Rect" => numbers(&[400.0, 200.0, 300.0, 100.0]) });
    pdf.annotate("Link", "no comment", dictionary! { "Rect" => numbers(&[72.0, 697.0, 90.0, 709.0]) });
    let fields =
        ["@kind", "@excerpt", ".", "concat(@author, @date, @color, sixml:EMark/sixml:Descriptor/Subdoc/@rect)"];
    assert_eq!(
        imported("a.pdf", pdf.bytes(), &fields),
        [
            "highlight|The|Größer?\nYes|Zoë2026-03-01T09:30:00+01:00#ff9900",
            "underline|ferry|u|",
            "squiggly|leaves|s|",
            "strikeout|at||",
            "insert|seven|sharp|",
            "note|nets are still mended by hand.|n|",
            "note||far below|72 300 200 320",
            "region||r|300 100 400 200",
        ]
    );
}

#[test]
fn quads_and_their_corners_may_come_in_any_order() {
    let mut pdf = page();
    let reordered = |quad: [f32; 8], order: [usize; 4]| std::array::from_fn(|at| quad[2 * order[at / 2] + at % 2]);
    for order in [[0, 1, 2, 3], [2, 3, 1, 0], [3, 0, 2, 1]] {
        pdf.mark("Highlight", "", &[reordered(quad(72, 1, 0..4), order), reordered(quad(72, 0, 26..32), order)]);
    }
    assert_eq!(excerpts(&pdf), ["and is back"; 3]);
}

#[test]
fn part_of_a_word_is_exactly_that_part() {
    let mut pdf = page();
    pdf.mark("StrikeOut", "", &[quad(72, 0, 15..16)]);
    pdf.mark("Highlight", "", &[quad(72, 3, 17..24)]);
    assert_eq!(excerpts(&pdf), ["s", "nded by"]);
}

#[test]
fn highlights_in_two_columns_are_in_reading_order_and_not_by_height() {
    let mut pdf = page();
    let right = [
        "Gulls follow each boat that comes",
        "in, and the market opens as soon",
        "as the first crates are landed on",
        "the steps below the customs house.",
    ];
    pdf.column(330, &right);
    pdf.mark("Highlight", "", &[quad(330, 0, 0..5)]);
    pdf.mark("Highlight", "", &[quad(72, 3, 0..4)]);
    assert_eq!(excerpts(&pdf), ["nets", "Gulls"]);
}

#[test]
fn an_excerpt_has_spaces_though_the_file_draws_none() {
    let mut pdf = Pdf::new();
    pdf.draw("BT /F 10 Tf 72 700 Td [(Tide) -600 (tables) -600 (hang) -600 (here)] TJ ET");
    pdf.mark("Highlight", "", &[quad(72, 0, 0..16)]);
    assert_eq!(excerpts(&pdf), ["Tide tables hang"]);
}

#[test]
fn a_word_broken_at_the_end_of_a_line_is_whole() {
    let mut pdf = page();
    pdf.mark("Highlight", "", &[quad(72, 1, 18..31), quad(72, 2, 0..13)]);
    assert_eq!(excerpts(&pdf), ["working practices survive"]);
}

#[test]
fn a_tall_or_thin_quad_takes_in_its_own_line_alone() {
    let mut pdf = page();
    // It reaches past the middle of the lines above and below.
    pdf.mark("Highlight", "", &[[72.0, 704.0, 150.0, 704.0, 72.0, 678.0, 150.0, 678.0]]);
    pdf.mark("Underline", "", &[[72.0, 665.0, 96.0, 665.0, 72.0, 662.0, 96.0, 662.0]]);
    assert_eq!(excerpts(&pdf), ["back by noon.", "nets"]);
}

#[test]
fn a_highlight_on_turned_text_follows_the_text() {
    let mut pdf = page();
    pdf.draw("BT /F 10 Tf 0 1 -1 0 400 300 Tm (Depth in metres) Tj ET");
    pdf.mark("Highlight", "", &[[391.0, 300.0, 391.0, 348.0, 403.0, 300.0, 403.0, 348.0]]);
    assert_eq!(excerpts(&pdf), ["Depth in"]);
}

#[test]
fn text_that_a_highlight_skips_is_not_in_its_excerpt() {
    let mut pdf = page();
    pdf.mark("Highlight", "", &[quad(72, 0, 4..9), quad(72, 3, 0..4)]);
    assert_eq!(excerpts(&pdf), ["ferry … nets"]);
}

#[test]
fn a_passage_across_two_pages_is_one_comment_that_anchors() {
    for (running_head, expected) in
        [(&[][..], "by hand. Boats are|ok"), (&["Harbour notes"], "by hand. … Boats are|ok")]
    {
        let mut pdf = page();
        let made = dictionary! { "CreationDate" => text_string("D:20260301093000Z") };
        let first = pdf.mark("Highlight", "Both", &[quad(72, 3, 22..30)]);
        pdf.next_page().column(72, &[running_head, &["Boats are painted in spring."]].concat());
        let second = pdf.mark("Highlight", "", &[quad(72, running_head.len() as i32, 0..9)]);
        pdf.set(first, made.clone());
        pdf.set(second, made);
        assert_eq!(imported("a.pdf", pdf.bytes(), &["@excerpt", "sixml:EMark/sixml:Context/Anchor/State"]), [expected]);
    }
}

#[test]
fn a_strike_out_with_its_caret_is_one_replacement_whichever_leads() {
    for caret_leads in [true, false] {
        let mut pdf = page();
        let strike = pdf.mark("StrikeOut", "", &[quad(72, 0, 20..25)]);
        let caret = pdf.annotate("Caret", "eight", dictionary! { "Rect" => numbers(&[218.0, 696.0, 226.0, 703.0]) });
        let (leader, member) = if caret_leads { (caret, strike) } else { (strike, caret) };
        pdf.set(member, dictionary! { "IRT" => leader, "RT" => "Group" });
        assert_eq!(
            imported("a.pdf", pdf.bytes(), &["@kind", "@replace", "@excerpt", "."]),
            ["strikeout|true|seven|eight"]
        );
    }
}

#[test]
fn a_caret_marks_the_word_before_it_or_at_a_lines_start_the_word_after() {
    let mut pdf = page();
    pdf.annotate("Caret", "a", dictionary! { "Rect" => numbers(&[110.0, 696.0, 118.0, 703.0]) });
    pdf.annotate("Caret", "b", dictionary! { "Rect" => numbers(&[68.0, 660.0, 76.0, 667.0]) });
    assert_eq!(imported("a.pdf", pdf.bytes(), &["@excerpt", "@side"]), ["fer|", "nets|before"]);
}

#[test]
fn replies_join_their_thread_and_a_state_resolves_it() {
    let mut pdf = page();
    let comment = pdf.mark("Highlight", "Why?", &[quad(72, 0, 4..9)]);
    let reply = pdf.annotate("Text", "Tides.", dictionary! { "IRT" => comment, "T" => text_string("Bo") });
    pdf.annotate("Text", "Thanks.", dictionary! { "IRT" => reply });
    pdf.annotate("Text", "Completed set by Bo", dictionary! { "IRT" => comment, "State" => text_string("Completed") });
    let fields = ["text()", "@resolved", "Reply[1]/@author", "Reply[1]", "Reply[2]", "count(Reply)"];
    assert_eq!(imported("a.pdf", pdf.bytes(), &fields), ["Why?|true|Bo|Tides.|Thanks.|2"]);
}

#[test]
fn no_comment_is_dropped_for_a_circle_of_replies_a_scan_or_a_missing_rectangle() {
    let mut pdf = Pdf::new();
    let one = pdf.mark("Highlight", "on a scan", &[quad(72, 0, 0..10)]);
    let other = pdf.annotate("Text", "round", dictionary! { "IRT" => one });
    pdf.set(one, dictionary! { "IRT" => other });
    pdf.annotate("Text", "nowhere", dictionary! {});
    let mut texts = imported("a.pdf", pdf.bytes(), &["."]).concat().chars().collect::<Vec<_>>();
    let mut expected: Vec<char> = "on a scanroundnowhere".chars().collect();
    texts.sort_unstable();
    expected.sort_unstable();
    assert_eq!(texts, expected);
}

#[test]
fn an_imported_mark_outlives_a_change_in_how_words_are_counted() {
    let (folder, mut pdf) = (Folder::new(), page());
    pdf.mark("Highlight", "", &[quad(72, 0, 20..25)]);
    let review = folder.write("a.pdf", pdf.bytes()).ok(&["import", "a.pdf"]);
    assert!(review.contains(r#"startWord="4" endWord="4""#), "{review}");
    folder.write("review.xml", review.replace(r#"Word="4""#, r#"Word="6""#));
    assert_eq!(folder.ok(&["query", "//@excerpt", "review.xml"]), "seven\n");
}

#[test]
fn a_file_that_cannot_be_imported_stops_the_import_and_nothing_is_written() {
    let folder = Folder::new();
    folder.write("good.pdf", page().bytes()).write("bad.pdf", "%PDF-1.7 and no more").write("notes.txt", "words");
    folder.fails(&["import", "good.pdf", "bad.pdf", "-o", "review.xml"], &["bad.pdf", "damaged"]);
    folder.fails(&["import", "notes.txt", "-o", "review.xml"], &["notes.txt", "PDF, Word"]);
    folder.fails(&["import", "good.pdf", "-o", "good.pdf"], &["is an input"]);
    assert!(!folder.path("review.xml").exists());
    assert!(folder.run(&["import", "good.pdf"]).err.contains("good.pdf: 0 comments"));
}
