use crate::folder::{File, context, fails, file};

fn addresses(file: &File, phrase: &str) -> Vec<String> {
    file.reader().find(phrase).unwrap().iter().map(|place| place.address().to_string()).collect()
}

#[test]
fn typesetting_does_not_hide_a_phrase() {
    let text = file("a.txt", "Best prac-\n  tices in the ﬁeld’s soft\u{AD}ware");
    assert_eq!(
        text.reader().find("practices in the field's software").unwrap()[0].address().to_string(),
        "startChar=5 endChar=42"
    );
}

#[test]
fn all_places_are_listed_and_whole_words_come_first() {
    let text = file("a.txt", "cat, concatenate, cat\n");
    assert_eq!(addresses(&text, "cat"), ["startChar=0 endChar=3", "startChar=18 endChar=21"]);
    assert_eq!(addresses(&text, "caten"), ["startChar=8 endChar=13"]);
    assert_eq!(addresses(&text, "cat, concatenate, cat"), ["startLine=1 endLine=1"]);
    assert!(addresses(&text, " ").is_empty());
    assert_eq!(addresses(&file("a.txt", "水位。川の水位は"), "水位").len(), 2);
}

#[test]
fn a_phrase_does_not_run_across_cells() {
    let table = file("a.csv", "1,2\n,12\n");
    assert_eq!(addresses(&table, "12"), ["range=B2"]);
}

#[test]
fn an_absent_phrase_has_a_nearest_match() {
    let reader = file("a.txt", "Levels fell in May. The upper weir was rebuilt in 1974, after the flood.");
    let nearest = |phrase| reader.reader().nearest(phrase).unwrap().map(|place| place.excerpt().to_owned());
    assert!(addresses(&reader, "the uper wier was rebuild").is_empty());
    assert_eq!(nearest("the uper wier was rebuild").as_deref(), Some("The upper weir was rebuilt"));
    assert_eq!(nearest("quantum chromodynamics"), None);
}

#[test]
fn a_place_has_a_quote_with_its_neighbours() {
    let text = file("a.txt", "Levels fell all through the month of May.\nThe upper weir\x0Cheld.");
    let place = text.reader().at(&"startChar=46 endChar=51".parse().unwrap()).unwrap();
    let quote = place.quote().unwrap();
    assert_eq!(
        [quote.prefix(), quote.text(), quote.suffix()],
        ["Levels fell all through the month of May. The ", "upper", " weir held."]
    );
    assert_eq!(text.mark_on("weir held").excerpt().unwrap(), "weir\x0Cheld");
    fails(text.reader().at(&"startchar=1".parse().unwrap()), "did you mean");
}

#[test]
fn surroundings_are_about_a_sentence() {
    let text = file(
        "a.txt",
        "The river rose in the night. Work on the weir, as in Fig. 3, stopped for a week at the council's request. It began again \
         in the first days of June. Nobody minded.",
    );
    let around = |phrase| context(&*text.mark_on(phrase), "Surroundings", "Before After");
    assert_eq!(around("stopped"), "Work on the weir, as in Fig. 3,  |  for a week at the council's request.");
    assert_eq!(
        around("The river"),
        "- |  rose in the night. Work on the weir, as in Fig. 3, stopped for a week at the council's request."
    );
    assert_eq!(around("minded."), "It began again in the first days of June. Nobody  | -");
}

#[test]
fn lines_come_with_their_addresses() {
    let (name, bytes) = crate::workbook::SURVEYS[0];
    let survey = file(name, bytes);
    let reader = survey.reader();
    assert_eq!((reader.parts().unwrap(), reader.part_name(1).unwrap().as_deref()), (2, Some("sheet Q1 log")));
    let ranges: Vec<_> =
        reader.lines(1).unwrap().iter().map(|(address, _)| address.get("range").unwrap().to_owned()).collect();
    assert_eq!(ranges, ["A1", "A2:D2", "B5:D5"]);
    fails(reader.text(2), "so there is no sheet 3");
}
