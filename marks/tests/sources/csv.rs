use crate::folder::{context, file};

#[test]
fn separators_are_found() {
    for text in [
        "town,rate\n\"Ely, Cambs\",\"1,5\"\n",
        "town;rate\r\nEly, Cambs;1,5\r\n",
        "town , rate\n \"Ely, Cambs\" , \"1,5\"\n  ",
        "town\trate\rEly, Cambs\t1,5",
        "\u{FEFF}sep=|\ntown|rate\nEly, Cambs|1,5\n",
        "\"town\";\"rate\"\n\"Ely, Cambs\";\"1,5\"\n",
    ] {
        assert_eq!(file("a.CSV", text).excerpt("range=A1:B2"), "town\trate\nEly, Cambs\t1,5", "{text:?}");
    }
    assert_eq!(file("a.csv", "name,tags\nAnn,a;b;c\nBo,d;e\n").excerpt("range=B2"), "a;b;c");
    assert_eq!(file("a.csv", "name\nAnn\nBo; or Bob\n").excerpt("range=A3"), "Bo; or Bob");
    assert_eq!(file("a.csv", "Rates, 2024\n\ntown;rate\nEly;1\n").excerpt("range=B4"), "1");
}

#[test]
fn rows_are_numbered_as_in_a_spreadsheet() {
    let table = file("a.csv", "a,b,c\n\n\"two\n\nlines\",\"say \"\"hi\"\"\"\n,,\nlast\n\n");
    assert_eq!(table.excerpt("range=a3"), "two\n\nlines");
    assert_eq!(table.excerpt("range=$B$3"), "say \"hi\"");
    assert_eq!(table.excerpt("range=C3"), "");
    assert_eq!(table.excerpt("range=4:5"), "\t\t\nlast\t\t");
    table.refuses("range=A6", "the cells in use are A1:C5");
    table.refuses("range=Log!A1", "has no sheet");
    assert_eq!(context(&*table.mark("range=B3"), "Placement", "Row Column"), "3 | 2");
    assert!(context(&*table.mark("range=B3:C4"), "Source", "Link").ends_with("a.csv#cell=3,2-4,3"));
}

#[test]
fn an_open_quote_is_an_error_and_not_one_long_cell() {
    file("a.csv", "a,b\nc,\"d\ne,f\n").refuses("range=A1", "field 2 of row 2 is never closed");
}

#[test]
fn a_named_agent_reads_any_ending() {
    let table = file("a.txt", "a;b\n");
    let mark = table.described("<Agent>TextAgents.CSV</Agent><Subdoc range='B1'/>").unwrap();
    assert_eq!(mark.excerpt().unwrap(), "b");
}
