//! `ask`, `tell` and `status`.

use rstest::rstest;

use crate::bench::{Bench, Ran};

const START: &str = "ask coins -n 24 --risk 0.01 --journal j";
const TELL: &str = "tell sheet --journal j";
const HIDDEN: &str = "3 1.5\n17 -2.25\n";

/// Fills in a sheet as the coins in `HIDDEN` would, on a scale that reads 0.5 when it is empty.
fn filled(sheet: &str) -> Vec<String> {
    let weight = |id| [("3", 1.5), ("17", -2.25)].iter().find(|coin| coin.0 == id).map_or(0.0, |coin| coin.1);
    let mut rows: Vec<String> = sheet.lines().map(str::to_owned).collect();
    for (row, blank) in rows.iter_mut().zip(sheet.lines()).skip(1) {
        let items = blank.split(',').nth(4).unwrap().trim_matches('"');
        *row += &(0.5 + items.split(' ').map(weight).sum::<f64>()).to_string();
    }
    rows
}

fn next_sheet(bench: &Bench) -> Vec<String> {
    filled(&bench.run("ask --journal j").exits(0).stdout)
}

fn tell(bench: &Bench, rows: &[String], flags: &str) -> Ran {
    bench.write("sheet", rows.join("\n"));
    bench.run(&format!("{TELL}{flags}"))
}

fn with_reading(row: &str, reading: &str) -> String {
    format!("{},{reading}", row.rsplit_once(',').unwrap().0)
}

/// A search that has reached a round of several rows, and that round's filled sheet.
fn under_way() -> (Bench, Vec<String>) {
    let bench = Bench::new();
    bench.run(START).exits(0);
    loop {
        let rows = next_sheet(&bench);
        if rows.len() > 2 {
            return (bench, rows);
        }
        tell(&bench, &rows, "").exits(0);
    }
}

/// Answers the remaining rounds with sheets saved by `save`, and checks the result against a simulated run.
fn assert_finishes(bench: &Bench, save: impl Fn(Vec<String>) -> Vec<u8>) {
    loop {
        bench.write("sheet", save(next_sheet(bench)));
        if bench.run(TELL).exits(0).stderr.contains("has ended") {
            break;
        }
    }
    assert_eq!(bench.run("ask --journal j").exits(0).stdout, "");
    bench.write("hidden", format!("# n=24 offset=0.5 version=1\n{HIDDEN}"));
    let simulated = bench.run("coins --hidden hidden --risk 0.01 --json").exits(0);
    let status = bench.run("status --journal j --json").exits(0);
    assert_eq!((status.coins(), status.queries()), (simulated.coins(), simulated.queries()));
    assert_eq!(status.coins(), serde_json::json!([[3, 1.5], [17, -2.25]]));
}

fn plain(rows: Vec<String>) -> Vec<u8> {
    rows.join("\n").into()
}

fn german_excel(rows: Vec<String>) -> Vec<u8> {
    format!(
        "\u{feff}Platte 7;;\r\n;;\r\n{}\r\n;;;\r\n;Summe;;;;7,5\r\n",
        rows.join("\r\n").replace(',', ";").replace('.', ",")
    )
    .into()
}

fn unicode_text(rows: Vec<String>) -> Vec<u8> {
    let text = format!("\u{feff}{}", rows.join("\r\n").replace(',', "\t").to_uppercase());
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn reversed_both_ways(rows: Vec<String>) -> Vec<u8> {
    plain(rows.iter().rev().map(|row| row.rsplit(',').collect::<Vec<_>>().join(",") + ",note").collect())
}

#[rstest]
#[case(plain)]
#[case(german_excel)]
#[case(unicode_text)]
#[case(reversed_both_ways)]
fn sheets_as_people_save_them_give_the_simulated_result(#[case] save: fn(Vec<String>) -> Vec<u8>) {
    let bench = Bench::new();
    bench.run(START).exits(0);
    assert_finishes(&bench, save);
}

#[test]
fn a_sheet_can_be_told_as_it_fills() {
    let (bench, rows) = under_way();
    let mut partly = rows.clone();
    partly[1] = with_reading(&rows[1], "");
    tell(&bench, &partly, "").exits(0).says("awaits 1 reading");
    let status = bench.run("status --journal j --json").exits(3).json();
    assert_eq!((&status["status"], &status["pending"]), (&"waiting".into(), &1.into()));
    assert_eq!(next_sheet(&bench), rows[..2]);
    tell(&bench, &rows, "").exits(0).says("Recorded 1 new reading");
    tell(&bench, &rows, "").exits(2).says("stale");
}

#[test]
fn a_typo_can_be_corrected_rounds_later() {
    let (bench, rows) = under_way();
    let mut mistyped = rows.clone();
    mistyped[1] = with_reading(&rows[1], "75");
    tell(&bench, &mistyped, "").exits(0);
    tell(&bench, &next_sheet(&bench), "").exits(0);
    tell(&bench, &rows, "").exits(2).says("from 75 to").says("--correct");
    tell(&bench, &rows, " --correct").exits(0).says("Corrected query");
    assert_finishes(&bench, plain);

    bench.run("export --journal j --output sheet").exits(0);
    assert_eq!(bench.read("sheet").matches("was 75").count(), 1);
    bench.run(TELL).exits(2).says("already has all its readings");
}

#[test]
fn a_sheet_from_before_a_change_of_course_is_stale() {
    let (bench, _) = under_way();
    let check = loop {
        let rows = next_sheet(&bench);
        let before = bench.read("j");
        if tell(&bench, &rows, "").exits(0).stderr.contains("has ended") {
            bench.write("j", before);
            break rows;
        }
    };
    bench.run(&format!("{START} --seed 9 --carry-over")).exits(0);
    tell(&bench, &check, "").exits(2).says("stale: the search no longer asks");
}

#[test]
fn a_bad_sheet_is_refused_whole_with_the_reason() {
    let (bench, rows) = under_way();
    let before = bench.read("j");
    let refused = |second_row: String, reason| {
        tell(&bench, &[rows[0].clone(), rows[1].clone(), second_row], "").exits(2).says("line 3").says(reason);
    };
    refused(with_reading(&rows[2], "about 3"), "not a number");
    refused(with_reading(&rows[2], "NaN"), "number");
    refused(with_reading(&rows[2], "1,5"), "if the reading is 1,5");
    refused(with_reading(&rows[1], "99"), "another reading on line 2");
    refused(rows[2].replacen(',', ",9", 1), "one column sorted");
    refused(under_way().1.remove(2), "foreign");
    tell(&bench, &[rows[0].clone(), with_reading(&rows[1], "")], "").exits(2).says("reading column is empty");
    tell(&bench, &[HIDDEN.to_owned()], "").exits(2).says("not a worksheet");
    assert_eq!(bench.read("j"), before);
}

#[test]
fn ask_overwrites_only_what_the_journal_has() {
    let (bench, rows) = under_way();
    bench.write("sheet", rows.join("\n"));
    bench.run("ask --journal j --output sheet").exits(2).says("the journal lacks");
    bench.run("ask --journal j --output j").exits(2).says("also uses it");
    bench.run(TELL).exits(0);
    bench.run("ask --journal j --output sheet").exits(0);
    assert_eq!(filled(&bench.read("sheet")), next_sheet(&bench));
}

#[test]
fn settings_need_a_model_and_must_match_the_journal() {
    let bench = Bench::new();
    bench.run("ask --journal j").exits(2).says("there is no journal");
    bench.run(START).exits(0);
    bench.run("ask --journal j --seed 3").exits(2).says("MODEL");
    bench.run("ask --journal j -n 3").exits(2).says("MODEL");
    bench.run(&format!("{START} --seed 3")).exits(2).says("its seed is 0");
}

#[test]
fn labels_stay_text_in_a_worksheet() {
    let bench = Bench::new();
    bench.write("labels", "=1+1\nwell Ä2\n");
    bench.run("ask coins --labels labels --journal j").exits(0);
    let mut sheets = String::new();
    while let sheet = bench.run("ask --journal j").stdout
        && !sheet.is_empty()
    {
        bench.write("sheet", sheet.replace(",\n", ",0\n"));
        bench.run(TELL).exits(0);
        sheets += &sheet;
    }
    assert!(sheets.starts_with('\u{feff}') && !sheets.contains(",=") && !sheets.contains(",\"="), "{sheets}");
    assert!(sheets.contains("'=1+1") && sheets.contains("\"\"well Ä2\"\""), "{sheets}");
}
