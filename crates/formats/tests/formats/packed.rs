//! `.gz` files and workbooks.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use formats::text::parse_number;
use formats::{ErrorKind, Kind, ReadOptions, limits};
use rstest::rstest;

use crate::structured::SAMPLES;
use crate::{assert_starts, graph};

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_may_be_gzipped() {
    for (text, expected) in SAMPLES {
        assert_eq!(graph(gzip(text)), *expected);
    }
    assert_eq!(graph([gzip("a b 1\n"), gzip("b c 2\n")].concat()), "n=3: a b 1; b c 2");
}

#[test]
fn what_cannot_be_unpacked_is_named() {
    let whole = gzip("a b 1\nb c 2\n");
    assert_starts(&graph(&whole[..whole.len() - 6]), "the gzip data is damaged or cut short");
    assert_starts(&graph(gzip(whole)), "the file is compressed twice");
    assert_starts(&graph(gzip([&[b'a'; 257][..], b"ustar\0"].concat())), "the file is a tar archive");
}

#[test]
fn the_unpacked_size_is_limited() {
    let bomb = gzip(vec![b'\n'; 1 << 20]).repeat((limits::UNPACKED_BYTES >> 20) + 1);
    assert_eq!(formats::parse(&bomb, Kind::Graph, &ReadOptions::default()).unwrap_err().kind(), ErrorKind::Limit);
}

#[rstest]
#[case("1.5D+00", Some(1.5))]
#[case("-2.5d-1", Some(-0.25))]
#[case("1.5D2", Some(150.0))]
#[case("NP.FLOAT64(4.0)", Some(4.0))]
#[case("1D2", None)]
#[case("np.sqrt(4)", None)]
#[case("1,5", None)]
fn printed_numbers(#[case] text: &str, #[case] expected: Option<f64>) {
    assert_eq!(parse_number(text), expected);
}

#[cfg(feature = "workbooks")]
mod workbooks {
    use formats::text::{Decimal, TextOptions, decode_sheets};
    use rust_xlsxwriter::{Format, Workbook};

    use super::*;
    use crate::{coins, outcome};

    /// Each sheet has lines for rows and bars between cells. Numbers are number cells, and `@` marks a date.
    fn workbook(sheets: &[&str]) -> Vec<u8> {
        let mut book = Workbook::new();
        for text in sheets {
            let sheet = book.add_worksheet();
            for (row, line) in (0..).zip(text.lines()) {
                for (column, cell) in (0..).zip(line.split('|')) {
                    match (cell.parse::<f64>(), cell.strip_prefix('@').map(str::parse::<f64>)) {
                        (Ok(number), _) => sheet.write(row, column, number),
                        (_, Some(Ok(day))) => {
                            sheet.write_with_format(row, column, day, &Format::new().set_num_format("d-mmm"))
                        }
                        _ => sheet.write(row, column, cell.trim_start_matches('\'')),
                    }
                    .unwrap();
                }
            }
        }
        book.save_to_buffer().unwrap()
    }

    #[rstest]
    #[case("Survey\n\nfrom|to|weight\nAnn Lee|Smith, Jo|1.234\n'007|#1|-2", "n=4: Ann Lee Smith, Jo 1.234; 007 #1 -2")]
    #[case("\n||0|1|0.1\n||1|2|1e-9", "n=3: 0 1 0.1; 1 2 0.000000001")]
    #[case("# n=9\n3|1|\n1|2|5", "n=9: 1 2 5; 1 3 1")]
    #[case("u|v|weight\n\na|b|@45537", "line 3: `2024-09-02` is not a number")]
    fn a_sheet_reads_as_its_cells(#[case] sheet: &str, #[case] expected: &str) {
        assert_eq!(graph(workbook(&[sheet, ""])), expected);
    }

    #[test]
    fn one_column_is_not_split() {
        let book = workbook(&["Ann Lee\nSmith, Jo\nBo 2"]);
        assert_eq!(coins(gzip(&book)), "n=3: Ann Lee 1; Smith, Jo 1; Bo 2 1");
        let labels = formats::parse_labels(&book, &ReadOptions::default()).unwrap().value;
        assert_eq!(labels, formats::Ids::from_names(["Ann Lee", "Smith, Jo", "Bo 2"]).unwrap());
    }

    #[test]
    fn a_number_cell_has_no_decimal_mark_to_mistake() {
        let options = ReadOptions::default().with_text(TextOptions::default().with_decimal(Decimal::Comma));
        assert_eq!(outcome(workbook(&["a|1.234\nb|2,5"]), Kind::Coins, &options), "n=2: a 1.234; b 2.5");
    }

    #[test]
    fn one_of_several_sheets_must_be_chosen() {
        let book = workbook(&["a|1", "", "b|2"]);
        assert_eq!(coins(&book), "2 sheets are filled; give --sheet 1 for `Sheet1`, 3 for `Sheet3`");
        let sheet = |number| ReadOptions::default().with_text(TextOptions::default().with_sheet(number));
        assert_eq!(outcome(&book, Kind::Coins, &sheet(3)), "n=1: b 2");
        assert_eq!(outcome(&book, Kind::Coins, &sheet(4)), "there is no sheet 4 among 3 sheets");
        assert_eq!(decode_sheets(&book, &TextOptions::default()).unwrap().value[1].text, "b\t2\n");
    }

    #[test]
    fn far_cells_and_damage_are_refused() {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_column(0, 0, 0..20_000).unwrap().write(0, 16_383, 1).unwrap();
        let bytes = book.save_to_buffer().unwrap();
        assert_starts(&coins(&bytes), "unpacked, the file is past the limit");
        assert_starts(&coins(&bytes[..500]), "the workbook or zip archive is damaged");
    }
}
