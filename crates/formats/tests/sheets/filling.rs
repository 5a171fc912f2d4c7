//! Worksheets as people fill them in.

use formats::Ids;
use formats::sheets::{Options, Range, Reading};
use formats::text::{Delimiter, TextOptions};
use rstest::rstest;

use crate::{assert_says, coded, rows, shown};

fn told(sheet: &str, options: &Options) -> Result<(String, String), String> {
    rows(coded(sheet).as_bytes(), options).map(|(entries, notes)| (shown(&entries), notes.join("\n")))
}

#[rstest]
#[case::unit("query,code,Reading (ng/ul)\n1,@1,2.5\n", "2.5")]
#[case::unit_in_square_brackets("query;code;READING [mg]\n1;@1;2,5\n", "2.5")]
#[case::unit_after_an_underscore("query,code,reading_ng_ul,reading time\n1,@1,2.5,12\n", "2.5")]
#[case::the_filled_one_of_two("query,code,reading,Reading (g)\n1,@1,,2.5\n", "2.5")]
#[case::date_beside_it("query,code,reading date,reading\n1,@1,45000,2.5\n", "2.5")]
#[case::notes("query,code,reading,notes\n1,@1,3,2nd try\n2,@2,1.5,250 ul\n3,@3,,7\n", "3 1.5 _")]
#[case::temperatures("query,code,reading,temperature\n1,@1,3,21\n2,@2,4,22.5\n", "3 4")]
#[case::row_numbers(",query,code,reading\n0,1,@1,3\n", "3")]
#[case::hash_in_the_first_column("notes,query,code,reading\n#3 is cloudy,1,@1,3\n,2,@2,4\n", "3 4")]
#[case::commented_header("# query,code,reading\n1,@1,3\n", "3")]
#[case::joined_sheets("query,code,reading,size\n1,@1,3,9\nquery,code,size,reading\n2,@2,9,4\n", "3 4")]
#[case::semicolons_in_notes("query,code,reading,notes\n1,@1,3,a; b\n2,@2,4,c; d\n", "3 4")]
#[case::fortran("query,code,reading\n1,@1,1.5D+00\n", "1.5")]
#[case::bounds("query;code;reading\n1;@1;< 0,5\n2;@2;>=8\n3;@3;≤-1\n", "<0.5 >8 <-1")]
#[case::words("query,code,reading\n1,@1,OVER\n2,@2,OVRFLW\n3,@3,<LOD\n", "an overload an overload under the range")]
#[case::overloads(
    "query,code,reading\n1,@1,9.9E37\n2,@2,-9.90000E+37\n3,@3,9.8e37\n",
    "an overload under the range 9.8e37"
)]
fn what_is_plain_is_read_in_silence(#[case] sheet: &str, #[case] readings: &str) {
    assert_eq!(told(sheet, &Options::default()), Ok((readings.to_owned(), String::new())));
}

#[rstest]
#[case::other_numbers("query,code,raw reading,reading\n1,@1,9,3\n", "column 3 (`raw reading`) are not used")]
#[case::numbers_with_no_name("query\tcode\treading\n1\t@1\t3\t9\n", "column 4 are not used")]
#[case::total("query,code,reading\n1,@1,3\nsum,,9\n", "line 3: skipped `9`, since its row has no code")]
#[case::commented_row(
    "round,query,code,reading\n2,1,@1,3\n#2,2,@2,9\n",
    "line 3: skipped `9`, since its row is a comment"
)]
fn a_number_that_is_left_out_is_told(#[case] sheet: &str, #[case] note: &str) {
    let (readings, notes) = told(sheet, &Options::default()).unwrap();
    assert_eq!(readings, "3");
    assert_says(&notes, note);
}

#[rstest]
#[case::into_notes("query,code,reading,notes\n1,@1,1,250\n", "line 2: the reading may go on in column `notes`")]
#[case::into_notes_and_past("query,code,reading,notes\n1,@1,1,250,\n", "line 2: there are more cells than columns")]
#[case::into_any_column("query,code,reading,Bemerkung\n1,@1,1,250\n", "if the reading is 1,250,")]
#[case::a_fraction_among_blanks("query,code,reading,extra\n1,@1,7,\n2,@2,1,5\n", "line 3: the reading may go on")]
#[case::a_fraction_with_a_zero("query,code,reading,extra\n1,@1,7,05\n2,@2,1,5\n", "--delimiter comma")]
#[case::a_bound("query,code,reading,notes\n1,@1,<0,5\n", "if the reading is <0,5,")]
#[case::grouped_in_quotes("query,code,reading\n1,@1,\"1,250\"\n", "--decimal")]
#[case::twins("query,code,reading,reading\n1,@1,3,4\n", "column 3 (`reading`) or 4 (`reading`); give --reading-column")]
#[case::twins_from_pandas("query,code,reading,reading.1\n1,@1,3,\n2,@2,,4\n", "--reading-column")]
#[case::two_units("query,code,reading,Reading (ng/ul)\n1,@1,3,4\n", "--reading-column")]
#[case::renamed("query,code,OD600\n1,@1,3\n", "no column is called `reading`")]
#[case::mixed_units("query,code,reading,unit\n1,@1,3,mg\n2,@2,4,g\n", "line 3: the unit is `g`, but `mg` on line 2")]
#[case::pasted_too_low("query,code,reading\n1,@1,\n2,@2,3\n,,4\n", "line 4: `4` belongs to no query")]
#[case::failed_measurement("query,code,reading\n1,@1,9.91E37\n", "line 2: `9.91E37` is an instrument's mark")]
#[case::not_detected_or_not_done("query,code,reading\n1,@1,ND\n", "line 2: `ND` is not a number")]
#[case::formula_error_first("reading,query,code\n#N/A,1,@1\n", "line 2: `#N/A` is not a number")]
#[case::half_a_bound("query,code,reading\n1,@1,<\n", "line 2: `<` is not a number")]
#[case::lost_code("query,code,reading\n1,,3\n", "line 2: `` is not a row's code")]
fn what_is_in_doubt_is_refused(#[case] sheet: &str, #[case] cause: &str) {
    assert_says(&told(sheet, &Options::default()).unwrap_err(), cause);
}

#[test]
fn flags_settle_the_doubts() {
    let column = |name: &str| Options::default().with_reading_column(name.to_owned());
    let twins = "query,code,reading,reading,OD600\n1,@1,3.5,4.5,5.5\n";
    assert_eq!(told(twins, &column("4")).unwrap().0, "4.5");
    assert_eq!(told(twins, &column("od 600")).unwrap().0, "5.5");
    assert_says(&told(twins, &column("reading")).unwrap_err(), "column 3 (`reading`) or 4");
    assert_says(&told(twins, &column("9")).unwrap_err(), "there is no column `9`");
    assert_says(&told(twins, &column("1")).unwrap_err(), "holds no readings");
    let commas = Options::default().with_text(TextOptions::default().with_delimiter(Delimiter::Comma));
    assert_eq!(told("query,code,reading,notes\n1,@1,1,250\n", &commas).unwrap().0, "1");
}

#[rstest]
#[case(Reading::Value(99.0), Ok(99.0))]
#[case(Reading::Below(Some(0.5)), Ok(0.5))]
#[case(Reading::Below(Some(0.1)), Ok(0.5))]
#[case(Reading::Below(None), Ok(0.5))]
#[case(Reading::Above(Some(10.0)), Ok(8.0))]
#[case(Reading::Below(Some(0.6)), Err("the search's floor is 0.5; it needs --floor 0.6"))]
#[case(Reading::Above(Some(7.0)), Err("the search's ceiling is 8; it needs --ceiling 7"))]
fn a_bound_is_recorded_as_the_limit_that_it_passes(#[case] reading: Reading, #[case] recorded: Result<f64, &str>) {
    match (Range::new(Some(0.5), Some(8.0)).record(reading), recorded) {
        (Err(error), Err(cause)) => assert_says(&error.to_string(), cause),
        (value, recorded) => assert_eq!(value.ok(), recorded.ok()),
    }
}

#[rstest]
#[case::as_asked("Ada \"Bo B\"", None)]
#[case::reordered_in_capitals("\"BO B\"  ADA", None)]
#[case::emptied("", None)]
#[case::garbled("??? ??", None)]
#[case::one_left_out("Ada", Some("lacks `Bo B`"))]
#[case::one_added("Ada \"Bo B\" Cy", Some("adds `cy`"))]
fn the_items_cell_must_not_list_another_pool(#[case] cell: &str, #[case] cause: Option<&str>) {
    let sheet = coded(&format!("query,code,items,reading\n1,@1,\"{}\",3\n", cell.replace('"', "\"\"")));
    let ids = Ids::from_names(["Ada", "Bo B", "Cy"]).unwrap();
    let checked = rows(sheet.as_bytes(), &Options::default()).unwrap().0[0].check_items(&[0, 1], &ids);
    assert_eq!(checked.is_err(), cause.is_some());
    checked.err().zip(cause).inspect(|(error, cause)| assert_says(&error.to_string(), cause));
}
