//! The order in which lines and words are read.

use crate::builder::{Pdf, at, lines, read, utf16};

const COLUMNS: [[&str; 4]; 3] = [
    ["The tide comes in over", "the flats at a walking", "pace, filling each low", "channel first."],
    ["Birds move up ahead of", "it and feed along that", "edge until the mud has", "gone under."],
    ["An hour later the whole", "bay is one grey sheet,", "and only the posts can", "still be seen."],
];
const TITLE: &str = "A title that runs across the whole width of the page, and on";

fn column(number: usize) -> String {
    lines(72 + 150 * number as i32, 700, &COLUMNS[number])
}

fn prose(columns: usize) -> String {
    COLUMNS[..columns].concat().join(" ")
}

#[test]
fn columns_are_read_in_turn_whichever_was_drawn_first() {
    let parts = [at(72, 730, TITLE), column(0), column(1), column(2), at(280, 40, "7")];
    for order in [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0], [2, 4, 0, 3, 1], [4, 0, 1, 2, 3], [1, 2, 3, 0, 4]] {
        assert_eq!(
            read(&order.map(|part| parts[part].as_str()).concat()),
            format!("{TITLE} {} 7", prose(3)),
            "{order:?}"
        );
    }
}

#[test]
fn columns_drawn_line_by_line_across_the_page_are_read_in_turn() {
    for (columns, stagger) in [(2, 0), (3, 0), (2, 5), (3, 3)] {
        let cells = (0..4).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let body: String = cells
            .map(|(row, column)| {
                at(72 + 150 * column, 700 - 12 * row - stagger * column, COLUMNS[column as usize][row as usize])
            })
            .collect();
        let content =
            [at(72, 760, "Left head"), at(300, 760, "right head"), at(72, 730, TITLE), body, at(72, 630, TITLE)];
        assert_eq!(
            read(&content.concat()),
            format!("Left head right head {TITLE} {} {TITLE}", prose(columns as usize))
        );
    }
}

#[test]
fn lines_drawn_from_the_bottom_up_are_read_from_the_top() {
    let cells = (0..2).flat_map(|column| (0..4).map(move |row| (row, column))).rev();
    let content: String = cells
        .map(|(row, column)| at(72 + 150 * column, 700 - 12 * row, COLUMNS[column as usize][row as usize]))
        .collect();
    assert_eq!(read(&content), prose(2));
}

#[test]
fn a_footnote_is_read_at_the_foot_of_its_column() {
    let content = [at(72, 600, "1 At spring tides."), column(0), column(1), at(200, 40, "7")].concat();
    assert_eq!(read(&content), format!("{} 1 At spring tides. {} 7", COLUMNS[0].join(" "), COLUMNS[1].join(" ")));
}

#[test]
fn a_line_that_runs_into_the_next_column_stays_in_its_own() {
    let left = ["The tide comes in over", "the flats at a slow walking", "pace, filling each low"];
    assert_eq!(
        read(&[lines(72, 700, &left), column(1)].concat()),
        format!("{} {}", left.join(" "), COLUMNS[1].join(" "))
    );
}

#[test]
fn a_word_is_joined_from_one_column_to_the_next() {
    let content = [lines(72, 700, &["one two", "good prac-"]), lines(222, 700, &["tices matter", "most"])].concat();
    assert_eq!(read(&content), "one two good practices matter most");
}

#[test]
fn tables_are_read_by_rows() {
    let rows = [
        ["Site", "Depth", "Remark"],
        ["North", "1.4", "scoured by the flood"],
        ["South", "0.9", "full of green weed"],
        ["East", "2.0", "dredged in the spring"],
    ];
    let cell = |row: i32, column: i32| at(72 + 80 * column, 700 - 12 * row, rows[row as usize][column as usize]);
    let content: String = (0..12).map(|index| cell(index / 3, index % 3)).collect();
    assert_eq!(read(&content), rows.concat().join(" "));

    let cells = [["first cell of the", "top row ends here"], ["second cell of the", "top row ends here"]];
    let content: String =
        (0..6).map(|i| lines(72 + 150 * (i % 2), 700 - 24 * (i / 2), &cells[i as usize % 2])).collect();
    assert_eq!(read(&content), cells.concat().repeat(3).join(" "));
}

#[test]
fn words_drawn_later_take_their_place_in_the_line() {
    let content =
        [at(72, 700, "The"), at(126, 700, "word was"), at(72, 688, "drawn last."), at(96, 700, "bold")].concat();
    assert_eq!(read(&content), "The bold word was drawn last.");
}

#[test]
fn a_tag_at_the_right_stays_with_its_line() {
    let content =
        [at(72, 730, "Head"), at(400, 700, "[tag]"), at(72, 700, "entry"), at(72, 670, "one"), at(72, 640, "two")];
    assert_eq!(read(&content.concat()), "Head entry [tag] one two");
}

#[test]
fn line_numbers_come_after_the_text_but_list_numbers_do_not() {
    let numbered = |lines: &[&str]| -> String {
        (0..)
            .zip(lines)
            .map(|(row, line)| at(50, 700 - 12 * row, &(row + 1).to_string()) + &at(72, 700 - 12 * row, line))
            .collect()
    };
    assert_eq!(read(&numbered(&COLUMNS[..2].concat())), format!("{} 1 2 3 4 5 6 7 8", prose(2)));
    let list = ["Read the gauge twice"; 5];
    assert!(read(&numbered(&list)).starts_with("1 Read the gauge twice 2 Read"));
}

#[test]
fn turning_the_page_or_the_text_changes_nothing() {
    let content = [column(1), column(0)].concat();
    for degrees in [0, 90, 180, 270] {
        assert_eq!(Pdf::new().page(&format!("/Rotate {degrees}"), &content).text(), prose(2));
    }
    for degrees in [1.5_f64, 30.0, 90.0, 180.0, 270.0, 322.4] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let turned = format!("{cos:.6} {sin:.6} {:.6} {cos:.6} 306 396 cm 1 0 0 1 -200 -680 cm {content}", -sin);
        assert_eq!(read(&turned), prose(2), "{degrees} degrees");
    }
}

#[test]
fn a_stamp_in_the_margin_comes_after_the_text() {
    let stamp = "BT /C 20 Tf 0 1 -1 0 40 640 Tm (DRAFT 3) Tj ET";
    assert_eq!(read(&format!("{stamp} {}", column(0))), format!("{} DRAFT 3", prose(1)));
}

#[test]
fn a_watermark_does_not_cut_the_columns_under_it() {
    let paragraphs = |x: i32| [700, 630, 560].map(|top| lines(x, top, &COLUMNS[0])).concat();
    let content =
        format!("BT /C 40 Tf 150 600 Td (DRAFT) Tj ET {} {}", paragraphs(72), paragraphs(222).replace("tide", "wind"));
    let column = vec![prose(1); 3].join(" ");
    assert_eq!(read(&content), format!("{column} {} DRAFT", column.replace("tide", "wind")));
}

#[test]
fn a_wide_caption_drawn_first_waits_for_both_columns() {
    let paragraphs =
        |number: usize| [700, 630].map(|top| lines(72 + 150 * number as i32, top, &COLUMNS[number])).concat();
    let content = [lines(72, 550, &[TITLE, TITLE]), paragraphs(0), paragraphs(1)].concat();
    let expected = [COLUMNS[0], COLUMNS[0], COLUMNS[1], COLUMNS[1]].concat().join(" ");
    assert_eq!(read(&content), format!("{expected} {TITLE} {TITLE}"));
}

#[test]
fn right_to_left_text_is_read_from_the_right() {
    let seen = |text: &str| text.chars().rev().collect::<String>();
    let draw = |x: i32, y: i32, text: &str| format!("BT /U 10 Tf {x} {y} Td {} Tj ET ", utf16(text));
    let read = |content: String| Pdf::of(&[&content]).with_unicode_font("Identity-H", 500).text();

    assert_eq!(
        read(draw(72, 700, &format!("{} 2024 {}", seen("עד הגשר."), seen("המים עלו")))),
        "המים עלו 2024 עד הגשר."
    );
    // Positional forms, the first of them the ligature of lam and alef.
    assert_eq!(read(draw(72, 700, "\u{FEE1}\u{FEFC}\u{FEB3}")), "سلام");
    let one_by_one = (0..).zip("שלום עולם".chars()).map(|(index, c)| draw(200 - 5 * index, 700, &c.to_string()));
    assert_eq!(read(one_by_one.collect()), "שלום עולם");
    let columns = [(72, 700, "שלוש"), (72, 688, "ארבע"), (300, 700, "אחת"), (300, 688, "שתיים")];
    assert_eq!(read(columns.map(|(x, y, word)| draw(x, y, &seen(word))).concat()), "אחת שתיים שלוש ארבע");
}

#[test]
fn vertical_columns_are_read_downwards_from_the_right() {
    let [first, second] = ["春になると川の水が増えて、", "橋まで届きます。"].map(utf16);
    let content = format!("BT /U 10 Tf 485 700 Td {second} Tj 15 0 Td {first} Tj ET");
    let source = Pdf::of(&[&content]).with_unicode_font("Identity-V", 1000).open();
    assert_eq!(source.excerpt("").unwrap(), "春になると川の水が増えて、橋まで届きます。");
    assert_eq!(source.context("page=1 startWord=0 endWord=0", "Placement", "Box").unwrap(), "495 570 505 700");
}
