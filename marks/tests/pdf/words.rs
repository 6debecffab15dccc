//! Which glyphs are read, and where words begin and end.

use lopdf::{Object, dictionary};

use crate::builder::{Pdf, at, dict, lines, read, utf16};

#[test]
fn gaps_part_words_and_kerning_does_not() {
    assert_eq!(
        read("BT /H 10 Tf 72 700 Td [(W) 80 (a) -60 (ter) -200 (le) 25 (vel) -900 (rose)] TJ ET"),
        "Water level rose"
    );
    assert_eq!(read(&[at(72, 700, "bro"), at(90, 700, "ken"), at(111, 700, "string")].concat()), "broken string");
    assert_eq!(read(&at(72, 700, "  many    spaces ")), "many spaces");
}

#[test]
fn strings_and_numbers_in_all_their_spellings() {
    let content = "BT/#43 10.Tf +72 0700 Td% (not this) Tj\r[(a\\(b\\\\(c)\\51\\1010)-.5<64 6\n5 7>(\\\r\nf)]TJ ET";
    assert_eq!(read(content), "a(b\\(c))A0depf");
}

#[test]
fn a_space_counts_unless_it_is_taken_back() {
    assert_eq!(read("BT /C 10 Tf -5 Tw 72 700 Td (tight line) Tj ET"), "tight line");
    assert_eq!(read("BT /C 10 Tf 72 700 Td [(un ) 680 (broken)] TJ ET"), "unbroken");
}

#[test]
fn the_text_state_places_glyphs() {
    // At half width, "half" ends at 84.
    assert_eq!(read(&format!("q BT /C 10 Tf 50 Tz 72 700 Td (half) Tj ET Q {}", at(84, 700, "way"))), "halfway");
    assert_eq!(
        read("BT /C 10 Tf 72 700 Td (one) Tj 0 -12 TD (two) Tj (three) ' 1 0 (four five) \" ET"),
        "one two three four five"
    );
    assert_eq!(
        read("1 0 0 -1 0 792 cm BT /C 1 Tf 10 0 0 -10 72 92 Tm (flipped) Tj 0 -1.2 Td (twice) Tj ET"),
        "flipped twice"
    );
}

#[test]
fn spaced_out_words_stay_whole() {
    assert_eq!(
        read("BT /H 10 Tf 2.5 Tc 72 700 Td [(SPRING A) 120 (VERAGE) ( OF TIDES)] TJ ET"),
        "SPRING AVERAGE OF TIDES"
    );
    let single_letters = "BT /H 10 Tf 72 700 Td [(rows) -333 (a) -333 (b) -333 (c) -333 (d) -333 (only)] TJ ET";
    assert_eq!(read(single_letters), "rows a b c d only");
}

#[test]
fn scripts_stay_with_their_word() {
    let content = "BT /C 10 Tf 72 700 Td (H) Tj /C 7 Tf -2 Ts (2) Tj /C 10 Tf 0 Ts (O per m) Tj /C 7 Tf 4 Ts (3) Tj
                   /C 10 Tf 0 Ts ( here) Tj ET";
    assert_eq!(read(content), "H2O per m3 here");
    assert_eq!(read("BT /C 7 Tf 72 90 Td 4 Ts (12) Tj /C 10 Tf 0 Ts (See above.) Tj ET"), "12 See above.");
}

#[test]
fn a_drop_capital_begins_its_word() {
    let capital = "BT /C 40 Tf 72 676 Td (O) Tj ET";
    assert_eq!(
        read(&format!("{capital} {}", lines(97, 700, &["nce a year", "the river", "floods."]))),
        "Once a year the river floods."
    );
}

#[test]
fn ligatures_are_spelled_out() {
    assert_eq!(read("BT /H 10 Tf 72 700 Td (\\256nd the \\257oor) Tj ET"), "find the floor");
}

#[test]
fn accents_join_the_letters_they_stand_over() {
    // As TeX draws them: the accent, a step back, and the letter, which for an i has no dot.
    let content = "BT /H 10 Tf 72 700 Td [(caf) -111 (\\302) 444 (e na) 27 (\\310) 305 (\\365ve \\302 alone)] TJ ET";
    assert_eq!(read(content), "café naïve ´ alone");
    assert_eq!(read(&[at(72, 700, "facade"), at(84, 700, "\\270")].concat()), "façade");
}

#[test]
fn text_drawn_twice_is_read_once() {
    let page = ["all well filled", "line two"];
    let shadow: String = (0..).zip(page).map(|(row, line)| at(72.8, 699.2 - 12.0 * f64::from(row), line)).collect();
    assert_eq!(read(&format!("{shadow}{}", lines(72, 700, &page))), "all well filled line two");
    assert_eq!(read("BT /C 10 Tf 72 700 Td [(o) 580 (o) 20 (f) 580 (f) 20 (f) 580 (f)] TJ ET"), "off");
}

#[test]
fn broken_words_are_joined_and_compounds_keep_their_hyphen() {
    for (first, second, expected) in [
        ("good prac-", "tices matter", "good practices matter"),
        ("good prac\\255", "tices", "good practices"),
        ("BEST PRAC-", "TICES", "BEST PRACTICES"),
        ("it is well-", "known here", "it is well-known here"),
        ("a self-", "ish act", "a selfish act"),
        ("the Navier-", "Stokes law", "the Navier-Stokes law"),
        ("in COVID-", "19 times", "in COVID-19 times"),
        ("state-of-", "the-art work", "state-of-the-art work"),
        ("send an e-", "mail", "send an e-mail"),
        ("a sea-wall, a sea-", "wall", "a sea-wall, a sea-wall"),
        ("a highwater high-", "water", "a highwater highwater"),
        ("both pre-", "and post-war", "both pre- and post-war"),
        ("a pause -", "then more", "a pause - then more"),
    ] {
        assert_eq!(read(&lines(72, 700, &[first, second])), expected);
    }
}

#[test]
fn both_parts_of_a_broken_word_are_counted() {
    let source = Pdf::of(&[&lines(72, 700, &["good prac-", "tices matter", "most"])]).open();
    assert_eq!(source.excerpt("page=1 startWord=1 endWord=2").unwrap(), "practices");
    assert_eq!(source.excerpt("page=1 startWord=3 endWord=4").unwrap(), "matter most");
    assert_eq!(source.0.text(0).unwrap(), "good practices\nmatter\nmost");
}

#[test]
fn a_page_number_does_not_finish_a_word() {
    assert_eq!(read(&[at(72, 100, "good prac-"), at(100, 40, "12")].concat()), "good prac- 12");
}

#[test]
fn actual_text_replaces_what_is_drawn() {
    let content = "BT /C 10 Tf 72 700 Td (an o) Tj /Span <</ActualText (ffi)>> BDC (#) Tj EMC (ce) Tj
                   /Span <</ActualText ()>> BDC (*) Tj EMC ( ) Tj /Span /Named BDC (NYC) Tj EMC ET";
    let mut pdf = Pdf::of(&[content]);
    pdf.resource("Properties", "Named", dict("/ActualText <FEFF004E0065007700200059006F0072006B>"));
    assert_eq!(pdf.text(), "an office New York");
}

#[test]
fn forms_are_drawn_in_place_and_clipped() {
    let mut pdf = Pdf::of(&[&format!("{} q 1 0 0 1 0 600 cm /Outer Do Q {}", at(72, 700, "one"), at(72, 664, "four"))]);
    let mut form = |name: &str, entries: &str, content: String| {
        let form = pdf.stream(&format!("/Subtype /Form /BBox [0 0 200 200] {entries}"), content);
        pdf.resource("XObject", name, form);
    };
    form("Outer", "/Matrix [1 0 0 1 72 0]", format!("{} /Inner Do {}", at(0, 88, "two"), at(300, 88, "clipped")));
    let fonts =
        "/Resources << /Font << /C << /Subtype /Type1 /BaseFont /Courier /Encoding << /Differences [35 /e] >> >> >> >>";
    form("Inner", fonts, at(0, 76, "thr##"));
    assert_eq!(pdf.text(), "one two three four");
}

#[test]
fn only_what_is_inside_the_crop_box_is_read() {
    let content = [at(72, 760, "proof"), at(72, 700, "kept"), at(-200, 600, "off")].concat();
    assert_eq!(Pdf::new().page("/CropBox [36 36 576 740]", &content).text(), "kept");
}

#[test]
fn invisible_text_is_read_but_hidden_layers_are_not() {
    let mut pdf =
        Pdf::of(&[&format!("3 Tr {} /OC /Answers BDC {} EMC", at(72, 700, "scanned"), at(72, 688, "hidden"))]);
    let layer = pdf.document.add_object(dict("/Type /OCG /Name (Answers)"));
    pdf.resource("Properties", "Answers", layer);
    let layers = || vec![Object::from(layer)];
    pdf.catalog.set("OCProperties", dictionary! { "OCGs" => layers(), "D" => dictionary! { "OFF" => layers() } });
    assert_eq!(pdf.text(), "scanned");
}

#[test]
fn field_values_are_read_and_notes_are_not() {
    let mut pdf = Pdf::of(&[&[at(72, 700, "Name"), at(200, 700, "Town"), at(400, 700, "Code")].concat()]);
    let appearance = pdf.stream("/BBox [0 0 80 14]", at(2, 4, "Ada"));
    let shown = |entries: &str| {
        let mut annotation = dict(entries);
        annotation.set("AP", dictionary! { "N" => appearance });
        annotation
    };
    let annotations = [
        shown("/Subtype /Widget /Rect [110 696 190 710]"),
        shown("/Subtype /FreeText /Rect [110 596 190 610]"),
        dict("/Subtype /Widget /FT /Tx /V (Port Ellen) /Rect [240 696 380 710]"),
        dict("/Subtype /Widget /FT /Tx /Ff 8192 /V (secret) /Rect [440 696 520 710]"),
    ];
    pdf.set_on_page(0, "Annots", annotations.map(Object::from).to_vec());
    assert_eq!(pdf.text(), "Name Ada Town Port Ellen Code");
}

#[test]
fn lines_of_chinese_run_on_without_a_space() {
    let [heading, first, second] = ["河水", "春天的时候河水上涨，一直", "淹到老桥的下面。"].map(utf16);
    let content = format!("BT /U 10 Tf 14 TL 72 700 Td {heading} Tj 2 Tc {first} ' {second} ' ET");
    let source = Pdf::of(&[&content]).with_unicode_font("Identity-H", 1000).open();
    assert_eq!(source.excerpt("page=1").unwrap(), "河水 春天的时候河水上涨，一直淹到老桥的下面。");
    assert_eq!(source.excerpt("page=1 startWord=1 startOffset=10 endWord=2 endOffset=2").unwrap(), "一直淹到");
}
