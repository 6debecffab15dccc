//! For every agent: a mark made for a passage resolves to that passage.

use std::fmt::Debug;
use std::io::Cursor;

use docx_rs::{Docx, Paragraph, Run, Table, TableCell, TableRow};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use sixml_dom::{AnchorState, MarkFactory};

use crate::folder::{File, context, file};
use crate::packages::{pptx, text_shape};

fn check<T: Debug>(strategy: impl Strategy<Value = T>, property: impl Fn(T)) {
    let config = Config { cases: 40, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |case| {
        property(case);
        Ok(())
    });
    outcome.unwrap();
}

/// Paragraphs of words. Each word has its own number in it, so that it stands in one place only.
fn paragraphs() -> impl Strategy<Value = Vec<Vec<String>>> {
    vec(vec("[a-zé水😀&<\",;]{1,6}", 1..12), 1..8).prop_map(|paragraphs| {
        let mut numbers = 0..;
        let mut numbered = |word| format!("w{}{word}.", numbers.next().unwrap_or(0));
        paragraphs.into_iter().map(|words| words.into_iter().map(&mut numbered).collect()).collect()
    })
}

fn escaped(words: &[String]) -> String {
    words.join(" ").replace('&', "&amp;").replace('<', "&lt;")
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// Finds a run of words, saves its descriptor, and reads it through sources that have seen nothing yet.
fn prose_round_trips(name: &str, write: impl Fn(&[Vec<String>]) -> Vec<u8>) {
    check((paragraphs(), any::<Index>(), any::<Index>()), |(paragraphs, first, count)| {
        let all = paragraphs.concat();
        let rest = &all[first.index(all.len())..];
        let phrase = rest[..=count.index(rest.len())].join(" ");
        let source = file(name, write(&paragraphs));
        let places = source.reader().find(&phrase).unwrap();
        assert_eq!(places.len(), 1);
        let saved = places[0].descriptor(source.location.as_str()).unwrap().as_descriptor().to_string();
        source.sources.forget_all();
        let descriptor = sixml_dom::OwnedDescriptor::parse(&saved).unwrap();
        let mark = source.sources.sparce_factory().create(descriptor.as_descriptor()).unwrap();
        assert_eq!(words(&mark.excerpt().unwrap()), words(&phrase));
        assert_eq!((mark.anchor().state(), mark.quote().map(words)), (AnchorState::Ok, Some(words(&phrase))));
        lines_round_trip(&source);
    });
}

fn lines_round_trip(source: &File) {
    let reader = source.reader();
    for (address, line) in (0..reader.parts().unwrap()).flat_map(|part| reader.lines(part).unwrap()) {
        assert_eq!(source.excerpt(&address.to_string()), line);
    }
}

#[test]
fn word() {
    prose_round_trips("a.docx", |paragraphs| {
        let paragraph = |words: &[String]| {
            words
                .iter()
                .fold(Paragraph::new(), |paragraph, word| paragraph.add_run(Run::new().add_text(format!("{word} "))))
        };
        let document = paragraphs.iter().enumerate().fold(Docx::new(), |document, (index, words)| match index % 3 {
            1 => document
                .add_table(Table::new(vec![TableRow::new(vec![TableCell::new().add_paragraph(paragraph(words))])])),
            _ => document.add_paragraph(paragraph(words)),
        });
        let mut bytes = Cursor::new(Vec::new());
        document.build().pack(&mut bytes).unwrap();
        bytes.into_inner()
    });
}

#[test]
fn powerpoint() {
    prose_round_trips("a.pptx", |paragraphs| {
        let shape = |paragraphs: &[Vec<String>]| {
            text_shape("", &paragraphs.iter().map(|words| escaped(words)).collect::<Vec<_>>())
        };
        pptx(&[text_shape("", &["Cover"]), paragraphs.chunks(2).map(shape).collect()])
    });
}

#[test]
fn html() {
    prose_round_trips("a.html", |paragraphs| {
        let paragraph =
            |words: &Vec<String>| format!("<p>\n <b>{} </b> {}", escaped(&words[..1]), escaped(&words[1..]));
        paragraphs.iter().map(paragraph).collect::<String>().into_bytes()
    });
}

#[test]
fn text() {
    prose_round_trips("a.txt", |paragraphs| {
        paragraphs.iter().flat_map(|words| (words.join(" ") + "\r\n").into_bytes()).collect()
    });
}

fn cells_round_trip(name: &str, write: impl Fn(&[Vec<String>]) -> Vec<u8>) {
    check((paragraphs(), any::<Index>(), any::<Index>()), |(rows, row, column)| {
        let row = row.index(rows.len());
        let column = column.index(rows[row].len());
        let source = file(name, write(&rows));
        let mark = source.mark_on(&rows[row][column]);
        assert_eq!(mark.excerpt().unwrap(), rows[row][column]);
        assert_eq!(context(&*mark, "Placement", "Row Column"), format!("{} | {}", row + 1, column + 1));
        lines_round_trip(&source);
    });
}

#[test]
fn spreadsheet() {
    cells_round_trip("a.xlsx", |rows| {
        crate::workbook::xlsx(|sheet| {
            sheet.write_row_matrix(0, 0, rows).unwrap();
        })
    });
}

#[test]
fn csv() {
    cells_round_trip("a.csv", |rows| {
        let quoted = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        rows.iter().flat_map(|row| (row.iter().map(quoted).collect::<Vec<_>>().join(",") + "\n").into_bytes()).collect()
    });
}

#[test]
fn xpointer() {
    check((paragraphs(), any::<Index>(), any::<Index>()), |(rows, row, column)| {
        let element = |words: &Vec<String>| {
            format!("<p>{}</p>", words.chunks(1).map(|word| format!(" <w>{}</w>", escaped(word))).collect::<String>())
        };
        let source = file("a.xml", format!("<d>{}</d>", rows.iter().map(element).collect::<String>()));
        let row = row.index(rows.len());
        let column = column.index(rows[row].len());
        let (p, w) = (row + 1, column + 1);
        for pointer in [format!("element(/1/{p}/{w})"), format!("xpath1(/d/p[{p}]/w[{w}])")] {
            assert_eq!(source.pointer(&pointer).unwrap().excerpt().unwrap(), rows[row][column]);
        }
    });
}

#[test]
fn media() {
    let source = file("a.wav", crate::media::wav(20));
    check((0..10_000_u32, 0..10_000_u32), |(start, length)| {
        let seconds = |thousandths: u32| f64::from(thousandths) / 1000.0;
        let address = format!("start={} end={}", seconds(start), seconds(start + length)).parse().unwrap();
        let descriptor = source.reader().at(&address).unwrap().descriptor(source.location.as_str()).unwrap();
        let mark = source.sources.sparce_factory().create(descriptor.as_descriptor()).unwrap();
        assert_eq!(context(&*mark, "Placement", "Start Duration"), format!("{} | {}", seconds(start), seconds(length)));
    });
}
