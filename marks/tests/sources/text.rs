use crate::folder::{context, file};

#[test]
fn lines_and_characters_are_addresses() {
    let text = file("a.txt", "one\ntwo 😀\n\nfour\n");
    assert_eq!(text.excerpt("startLine=2 endLine=4"), "two 😀\n\nfour");
    assert_eq!(text.excerpt("startLine=2"), "two 😀");
    assert_eq!(text.excerpt("startChar=8 endChar=9"), "😀");
    assert_eq!(context(&*text.mark("startChar=11"), "Placement", "Line Paragraph Order"), "4 | 2 | 11");
    text.refuses("startLine=5", "has 4 lines");
    text.refuses("startLine=0", "counted from 1");
    text.refuses("startLine=3 endLine=2", "comes before");
    text.refuses("startLine=1 endChar=2", "one or the other");
}

#[test]
fn however_it_was_saved_a_text_has_the_same_addresses() {
    let clean = "Le café où l’on déjeune\nest fermé cet été.\n";
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let (before, after) = clean.split_once("où").unwrap();
    for bytes in [
        format!("\u{FEFF}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('é', "e\u{301}").into_bytes(),
        wide(&format!("\u{FEFF}{clean}"), u16::to_le_bytes),
        wide(&format!("\u{FEFF}{clean}"), u16::to_be_bytes),
        wide(clean, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(clean).0.into_owned(),
        [before.as_bytes(), b"o\xF9", after.as_bytes()].concat(),
    ] {
        assert_eq!(
            file("a.txt", &bytes).excerpt("startChar=3 endChar=33"),
            "café où l’on déjeune\nest fermé",
            "{bytes:?}"
        );
    }
}

#[test]
fn undeclared_legacy_encodings_of_other_scripts_are_detected() {
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1251, "Уровень воды в реке поднялся на два метра."),
        (encoding_rs::SHIFT_JIS, "川の水位は二メートル上がりました。"),
    ] {
        assert_eq!(file("a.txt", encoding.encode(text).0).excerpt(""), text);
    }
}

#[test]
fn markdown_headings_make_sections() {
    let source = "intro\n\n## Set `up`\n\n```\n# no heading\n```\nafter\n\nUsage\n=====\nlast\n";
    let notes = file("a.md", source);
    let section = |phrase| context(&*notes.mark_on(phrase), "Placement", "Section");
    assert_eq!(["intro", "after", "last"].map(section), ["-", "Set up", "Usage"]);
    assert_eq!(context(&*file("a.sh", source).mark_on("last"), "Placement", "Section"), "-");
}

#[test]
fn binary_files_are_not_text() {
    assert_eq!(file("a.txt", "one stray \0 is no harm").excerpt("startChar=12"), "is no harm");
    file("a.txt", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x01\0").refuses("", "no agent reads this kind of file");
}
