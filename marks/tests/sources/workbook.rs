use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use sixml_xml::Limit;

use crate::folder::{File, context, file, file_under};
use crate::packages::{relationships, zip};

pub const SURVEYS: [(&str, &[u8]); 3] = [
    ("survey.xlsx", include_bytes!("files/survey.xlsx")),
    ("survey.xls", include_bytes!("files/survey.xls")),
    ("survey.ods", include_bytes!("files/survey.ods")),
];

fn surveys() -> impl Iterator<Item = File> {
    SURVEYS.iter().map(|(name, bytes)| file(name, bytes))
}

pub fn xlsx(fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet());
    workbook.save_to_buffer().unwrap()
}

#[test]
fn every_format_shows_what_the_user_sees() {
    for survey in surveys() {
        assert_eq!(
            survey.excerpt("sheet='Q1 log' range=A2:D2"),
            "2024-03-01\t3\t25.6%\t1,234.50",
            "{}",
            survey.location
        );
        assert_eq!(survey.excerpt("sheet='Q1 log' range=A4:Z99"), "\t\t\t\n\t6\tZürich\tZürich");
        assert_eq!(survey.excerpt("sheet='Q1 log' range=B:B"), "\n3\n\n\n6");
        assert_eq!(survey.excerpt("range=A1"), "Survey");
        assert!(survey.excerpt("").starts_with("Survey\nUpper weir\t\t\t\n2024"));
    }
}

#[test]
fn every_format_takes_addresses_as_people_write_them() {
    for survey in surveys() {
        for address in ["sheet='q1 LOG' range=b2", "range='Q1 log'!$B$2", "sheet='Q1 log' range=' B2 '"] {
            assert_eq!(survey.excerpt(address), "3", "{address} in {}", survey.location);
        }
        assert_eq!(survey.excerpt("name=readings"), "3\t25.6%", "{}", survey.location);
        assert_eq!(survey.excerpt("sheet='Q1 log' range=C1"), "Upper weir", "merged in {}", survey.location);
        assert_eq!(survey.excerpt("sheet='Q1 log' range=D1"), "");
    }
}

#[test]
fn every_format_gives_context() {
    for (survey, formula) in surveys().zip(["=B2*2", "=B2*2", "=[.B2]*2"]) {
        let cell = |range| survey.mark(&format!("sheet='Q1 log' range={range}"));
        assert_eq!(context(&*cell("C2"), "Content", "Text Value Formula"), "25.6% | 0.256 | -");
        assert_eq!(context(&*cell("B5"), "Content", "Text Value Formula"), format!("6 | 6 | {formula}"));
        assert_eq!(context(&*cell("C2:D5"), "Placement", "Sheet Row Column"), "Q1 log | 2 | 3");
        assert_eq!(context(&*cell("C2"), "Source", "Title"), "River survey");
        let order = |address| context(&*survey.mark(address), "Placement", "Order").parse::<f64>().unwrap();
        assert!(
            ["range=A1", "range='Q1 log'!A1", "range='Q1 log'!D2", "range='Q1 log'!B5"]
                .map(order)
                .is_sorted_by(|a, b| a < b)
        );
    }
}

#[test]
fn every_format_refuses_what_is_not_there() {
    for survey in surveys() {
        survey.refuses("sheet='Q1 lgo'", "did you mean `Q1 log`?");
        survey.refuses("sheet=Other", "there are: Cover, Q1 log");
        survey.refuses("sheet='Q1 log' range=A6", "A6 is out of range: the cells in use are A1:D5");
        survey.refuses("range=total", "is not a cell or a range");
        survey.refuses("name=Reading", "did you mean `Readings`?");
        survey.refuses("name=Readings range=A1", "one or the other");
        survey.refuses("sheet=Cover range='Q1 log'!A1", "different sheets");
        survey.refuses("rnage=A1", "did you mean `range`?");
    }
}

#[test]
fn numbers_follow_their_format() {
    let cases = [
        (45352.0, Format::new().set_num_format_index(14), "2024-03-01"),
        (45352.75, Format::new().set_num_format_index(22), "2024-03-01 18:00"),
        (45352.0, Format::new().set_num_format("d mmm yyyy"), "1 Mar 2024"),
        (1.5, Format::new().set_num_format("[h]:mm"), "36:00"),
        (0.07, Format::new().set_num_format_index(9), "7%"),
        (-1234.5, Format::new().set_num_format("_($* #,##0.00_);_($* (#,##0.00)"), "$(1,234.50)"),
        (501.0, Format::new().set_num_format("00000"), "00501"),
        (0.1 + 0.2, Format::new(), "0.3"),
        (-3.0, Format::new(), "-3"),
        (123_456_789_012.0, Format::new(), "123456789012"),
    ];
    let book = file(
        "a.xlsx",
        xlsx(|sheet| {
            for (row, (number, format, _)) in (0..).zip(&cases) {
                sheet.write_number_with_format(row, 0, *number, format).unwrap();
            }
        }),
    );
    assert_eq!(book.excerpt("range=A:A").lines().collect::<Vec<_>>(), cases.map(|(_, _, shown)| shown));
}

#[test]
fn other_values_and_fonts() {
    let book = file(
        "a.xlsx",
        xlsx(|sheet| {
            let format = Format::new().set_bold().set_font_name("Arial").set_font_size(9);
            sheet.write_with_format(0, 0, true, &format).unwrap();
            sheet.write(0, 1, Formula::new("1/0").set_result("#DIV/0!")).unwrap();
            sheet.write(0, 2, "two\nlines").unwrap();
        }),
    );
    assert_eq!(book.excerpt("range=1:1"), "TRUE\t#DIV/0!\ttwo lines");
    assert_eq!(book.excerpt("range=C1"), "two\nlines");
    assert_eq!(
        context(&*book.mark("range=A1"), "Presentation", "FontName FontSize Bold Italic"),
        "Arial | 9 | true | false"
    );
}

#[test]
fn a_quote_does_not_hold_a_cell_to_an_old_value() {
    let survey = surveys().next().unwrap();
    assert_eq!(survey.described("<Subdoc range='A1'/><Quote>Older</Quote>").unwrap().excerpt().unwrap(), "Survey");
    assert_eq!(survey.reader().find("25.6%").unwrap()[0].quote(), None);
}

#[test]
fn far_corners_cost_nothing_and_limits_hold() {
    let bytes = xlsx(|sheet| {
        sheet.write(0, 0, "near").unwrap().write(1_048_575, 16_383, "far").unwrap();
    });
    let book = file("a.xlsx", &bytes);
    assert_eq!(book.excerpt("range=XFD1048576"), "far");
    assert!(book.sources.memory() < 100_000);
    book.refuses("range=A1:XFD1048576", "--limit range-cells");
    file_under(|policy| policy.with_limit(Limit::InflatedBytes, 500), "a.xlsx", bytes)
        .refuses("range=A1", "--limit inflated-bytes");

    let flood = "<c><body><spreadsheet><table name='S'><table-row number-rows-repeated='999999999'>\
        <table-cell number-columns-repeated='999999999'><p>x</p></table-cell></table-row></table></spreadsheet></body></c>";
    file_under(|policy| policy.with_limit(Limit::InflatedBytes, 100_000), "a.ods", zip(&[("content.xml", flood)]))
        .refuses("range=A1", "inflated-bytes=100000");
}

/// The records are those of [MS-XLSB], section 2.4.
#[test]
fn xlsb_cells_follow_their_format() {
    fn records(records: &[(u16, &[&[u8]])]) -> Vec<u8> {
        let record = |(kind, fields): &(u16, &[&[u8]])| {
            let kind = if *kind < 128 { vec![*kind as u8] } else { vec![*kind as u8 | 0x80, (kind >> 7) as u8] };
            [kind, vec![fields.concat().len() as u8], fields.concat()].concat()
        };
        records.iter().flat_map(record).collect()
    }
    let int = u32::to_le_bytes;
    let text = |text: &str| {
        [int(text.len() as u32).to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()].concat()
    };
    let format = |id: u16| [&[0, 0][..], &id.to_le_bytes(), &[0; 12]].concat();
    let workbook = records(&[
        (131, &[]),
        (143, &[]),
        (156, &[&int(0), &int(1), &text("r0"), &text("Log")]),
        (144, &[]),
        (157, &[&[0; 26]]),
        (132, &[]),
    ]);
    let styles = records(&[
        (615, &[&int(1)]),
        (44, &[&164_u16.to_le_bytes(), &text("0.0%")]),
        (616, &[]),
        (617, &[&int(3)]),
        (47, &[&format(0)]),
        (47, &[&format(164)]),
        (47, &[&format(14)]),
        (618, &[]),
    ]);
    let sheet = records(&[
        (129, &[]),
        (148, &[&int(1), &int(1), &int(0), &int(2)]),
        (145, &[]),
        (0, &[&int(1), &[0; 13]]),
        (6, &[&int(0), &int(0), &text("weir")]),
        (5, &[&int(1), &int(1), &0.256_f64.to_le_bytes()]),
        (2, &[&int(2), &int(2), &int(45352 << 2 | 2)]),
        (146, &[]),
        (130, &[]),
    ]);
    let bytes = zip(&[
        ("_rels/.rels", relationships(&[("officeDocument", "xl/workbook.bin")]).into_bytes()),
        (
            "xl/_rels/workbook.bin.rels",
            relationships(&[("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")]).into_bytes(),
        ),
        ("xl/workbook.bin", workbook),
        ("xl/styles.bin", styles),
        ("xl/worksheets/sheet1.bin", sheet),
    ]);
    assert_eq!(file("a.xlsb", bytes).excerpt("sheet=Log range=A2:C2"), "weir\t25.6%\t2024-03-01");
}
