//! Worksheets as they are written.

use formats::Ids;
use formats::sheets::{Medium, Options, Pool, Worksheet};
use formats::text::{Table, TextOptions, decode};
use rstest::rstest;

use crate::{assert_says, pool, rows, shown};

fn written(sheet: &Worksheet, medium: Medium, pools: &[Pool]) -> Vec<u8> {
    let mut bytes = Vec::new();
    sheet.write(&mut bytes, medium, pools.iter().cloned().map(Ok)).unwrap();
    bytes
}

fn cells(bytes: &[u8]) -> Vec<Vec<String>> {
    let options = TextOptions::default();
    let table = Table::parse(&decode(bytes, &options).unwrap().value, &options).unwrap();
    table.rows().map(|row| row.cells().map(str::to_owned).collect()).collect()
}

fn items_cell(labels: &str, medium: Medium) -> String {
    let ids = Ids::from_names(labels.split(' ')).unwrap();
    cells(&written(&Worksheet::new(&ids), medium, &[pool(1, 0..ids.len())]))[1][4].clone()
}

#[rstest]
fn a_label_that_a_spreadsheet_would_change_stands_in_quotes(
    #[values(
        "007",
        "1E2",
        "2310009E13",
        "SEPT2",
        "MARCH1",
        "dec-1",
        "3-4",
        "1/2",
        "12:30",
        "1.10",
        "5%",
        "TRUE",
        "123456789012"
    )]
    label: &str,
) {
    assert_eq!(items_cell(label, Medium::Csv), format!("\"{label}\""));
}

#[rstest]
#[case("SEPT2 3", "\"SEPT2\" 3")]
#[case("1 E2", "1 \"E2\"")]
#[case("007 008", "\"007\" \"008\"")]
fn so_do_labels_that_change_together(#[case] labels: &str, #[case] cell: &str) {
    assert_eq!(items_cell(labels, Medium::Csv), cell);
}

#[rstest]
fn a_cell_that_is_safe_has_no_quotes(
    #[values("7", "0", "3 141", "E2", "A1", "P1", "TP53", "May", "s-01", "007 1E2 SEPT2", "SEPT2 MARCH1")] labels: &str,
) {
    assert_eq!(items_cell(labels, Medium::Csv), labels);
}

#[rstest]
#[case(Medium::Csv)]
#[cfg_attr(feature = "workbooks", case(Medium::Workbook))]
fn a_long_list_is_spread_over_columns_and_loses_nothing(#[case] medium: Medium) {
    let (ids, mut pools) = (Ids::range(20_000), [pool(1, 0..20_000), pool(2, [5]), pool(3, [])]);
    pools[1].readings = vec![9.0, 2.5];
    let mut sheet = Worksheet::new(&ids).with_replaced();
    pools.iter().for_each(|pool| sheet.make_room_for(&pool.items));
    let bytes = written(&sheet, medium, &pools);
    let cells = cells(&bytes);
    assert_eq!(cells[0].join(","), "round,query,code,size,items 1,items 2,items 3,items 4,reading,replaced");
    assert!(cells[1].iter().all(|cell| cell.len() <= 32_767));
    let listed: Vec<usize> = cells[1][4..].join(" ").split(' ').map(|id| id.parse().unwrap()).collect();
    assert_eq!(listed, pools[0].items);
    assert_eq!(cells[2][4..], ["5", "", "", "", "2.5", "was 9"]);
    let (entries, notes) = rows(&bytes, &Options::default()).unwrap();
    assert_eq!((shown(&entries), notes), ("_ 2.5 _".to_owned(), vec![]));
}

#[test]
fn a_list_that_just_fits_keeps_its_one_column() {
    let columns = |length: usize| {
        let ids = Ids::from_names(["𝛼".repeat(8000), "b".repeat(length - 16_001)]).unwrap();
        let mut sheet = Worksheet::new(&ids);
        sheet.make_room_for(&[0, 1]);
        sheet.item_columns()
    };
    assert_eq!((columns(32_766), columns(32_768)), (1, 2));
}

#[test]
fn a_name_that_promises_another_workbook_is_refused() {
    assert_eq!(
        ["a.XLSX", "a.csv", "a"].map(|name| Medium::from_path(name).unwrap()),
        [Medium::Workbook, Medium::Csv, Medium::Csv]
    );
    assert_says(&Medium::from_path("a.ods").unwrap_err().to_string(), "name it .xlsx or .csv");
}

#[cfg(feature = "workbooks")]
mod workbooks {
    use std::io::{Cursor, Read};

    use calamine::{Data, Reader, Xlsx};

    use super::*;
    use crate::code;

    #[test]
    fn labels_are_text_cells_under_a_frozen_header() {
        let ids = Ids::from_names(["007", "1E2", "=1+1"]).unwrap();
        let write = || written(&Worksheet::new(&ids), Medium::Workbook, &[pool(1, [0]), pool(2, [1]), pool(3, [2])]);
        let bytes = write();
        let sheet = Xlsx::new(Cursor::new(&bytes)).unwrap().worksheet_range("worksheet").unwrap();
        let items: Vec<_> = sheet.rows().skip(1).map(|row| row[4].clone()).collect();
        assert_eq!(items, ["007", "1E2", "=1+1"].map(|label| Data::String(label.to_owned())));
        let (mut archive, mut xml) = (zip::ZipArchive::new(Cursor::new(&bytes)).unwrap(), String::new());
        archive.by_name("xl/worksheets/sheet1.xml").unwrap().read_to_string(&mut xml).unwrap();
        assert_says(&xml, r#"<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>"#);
        assert_eq!(bytes, write());
    }

    #[test]
    fn every_sheet_is_read_or_told_of() {
        let mut book = rust_xlsxwriter::Workbook::new();
        book.add_worksheet().set_name("sums").unwrap().write(0, 0, 7).unwrap();
        for (query, name) in [(1, "Monday"), (2, "Tuesday")] {
            let sheet = book.add_worksheet().set_name(name).unwrap();
            sheet.write_row(0, 0, ["query", "code", "reading"]).unwrap();
            sheet.write_row(1, 0, [query.to_string(), code(query)]).unwrap().write(1, 2, query as f64 + 0.125).unwrap();
        }
        let (entries, notes) = rows(&book.save_to_buffer().unwrap(), &Options::default()).unwrap();
        assert_eq!(
            (shown(&entries).as_str(), entries[1].place.to_string().as_str()),
            ("1.125 2.125", "sheet `Tuesday`, line 2")
        );
        assert_eq!(notes, ["skipped sheet `sums`; --sheet 1 reads it alone"]);
    }
}
