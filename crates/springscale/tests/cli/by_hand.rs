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

#[test]
fn a_bound_with_no_limit_names_its_row_and_the_flag() {
    let (bench, rows) = under_way();
    for (reading, flag) in
        [("9.9E37", "--ceiling"), ("OVER", "--ceiling"), (">8", "--ceiling 8"), ("<0.5", "--floor 0.5")]
    {
        tell(&bench, &[rows[0].clone(), with_reading(&rows[1], reading)], "").exits(2).says("line 2: query").says(flag);
    }
}

#[test]
fn a_bound_is_recorded_as_the_limit_that_the_search_has() {
    let bench = Bench::new();
    let start = "ask coins -n 24 --method pooled -m 2 --floor 0.5 --ceiling 8 --journal j";
    let mut rows: Vec<String> = bench.run(start).exits(0).stdout.lines().take(4).map(str::to_owned).collect();
    tell(&bench, &[rows[0].clone(), with_reading(&rows[1], "<2")], "").exits(2).says("needs --floor 2");
    for (row, reading) in rows[1..].iter_mut().zip(["<0.5", "OVER", "9.9E37"]) {
        *row += reading;
    }
    tell(&bench, &rows, "").exits(0).says("Recorded 3 new");
    let exported = bench.run("export --journal j").exits(0).stdout;
    let readings: Vec<_> = exported.lines().skip(1).map(|row| row.split(',').nth(5).unwrap()).collect();
    assert_eq!(readings, ["0.5", "8", "8"]);
}

#[test]
fn readings_in_another_column_are_neither_guessed_nor_overwritten() {
    let (bench, rows) = under_way();
    let moved = |row: &String| row.rsplit_once(',').map(|(start, reading)| format!("{start},,{reading}")).unwrap();
    let rows: Vec<String> = [format!("{},OD600", rows[0])].into_iter().chain(rows[1..].iter().map(moved)).collect();
    tell(&bench, &rows, "").exits(2).says("--reading-column");
    bench.run("ask --journal j --output sheet").exits(2).says("the journal lacks");
    tell(&bench, &rows, " --reading-column OD600").exits(0);
    assert_finishes(&bench, plain);
}

#[test]
fn a_workbook_is_written_and_told() {
    let (bench, rows) = under_way();
    bench.run("ask --journal j --output round.xlsx").exits(0);
    assert!(std::fs::read(bench.path("round.xlsx")).unwrap().starts_with(b"PK"));
    bench.run("tell round.xlsx --journal j").exits(2).says("reading column is empty");
    tell(&bench, &rows, "").exits(0);
    bench.run("export --journal j --output round.xlsx").exits(0);
    bench.run("tell round.xlsx --journal j").exits(2).says("already has all its readings");
    bench.run("ask --journal j --output round.xlsx").exits(0);
    bench.run("ask --journal j --output round.ods").exits(2).says(".xlsx or .csv");
}

#[test]
fn a_file_keeps_its_cells_short_and_stdout_keeps_them_whole() {
    let bench = Bench::new();
    let longest = |sheet: &str| sheet.split([',', '"', '\n']).map(str::len).max().unwrap();
    let whole =
        bench.run("ask coins -n 40000 --method pooled -m 1 --journal j").exits(0).says("cut an `items` cell short");
    assert!(longest(&whole.stdout) > 32_767 && whole.stdout.starts_with("round,query,code,size,items,reading\n"));
    bench.run("ask --journal j --output sheet").exits(0).says("`items 1` to");
    assert!(longest(&bench.read("sheet")) <= 32_767);
    bench.write("sheet", bench.read("sheet").replace(",\n", ",0\n"));
    bench.run(TELL).exits(0);
}

mod plates {
    use std::collections::BTreeMap;

    use super::*;

    const START: &str = "ask coins -n 200 --method pooled -m 2 --journal j --pick-list picks";
    const NEXT: &str = "ask --journal j --pick-list picks";

    /// Pipettes by the pick list's wells alone, and reads every well of a destination plate. The item in S1 A4 weighs
    /// 1.5, and that in S2 B2 weighs 4.
    fn read_plate(bench: &Bench, plate: &str, (rows, columns): (usize, usize)) -> String {
        let (picks, mut sums) = (bench.read("picks"), BTreeMap::new());
        for row in picks.lines().map(|row| row.split(',').collect::<Vec<_>>()).filter(|row| row[2].ends_with(plate)) {
            let weight = [(["S1", "A4"], 1.5), (["S2", "B2"], 4.0)].into_iter().find(|(source, _)| source == &row[..2]);
            *sums.entry(row[3]).or_insert(0.0) += weight.map_or(0.0, |(_, weight)| weight);
        }
        let line = |start: String, cell: &dyn Fn(usize) -> f64| {
            (1..=columns).fold(start, |line, column| format!("{line}\t{}", cell(column))) + "\n"
        };
        let row = |letter: char| {
            line(letter.into(), &|column| 0.25 + sums.get(&*format!("{letter}{column}")).unwrap_or(&0.0))
        };
        line("<>".to_owned(), &|column| column as f64) + &('A'..).take(rows).map(row).collect::<String>()
    }

    #[rstest]
    #[case("", (8, 12), 109)]
    #[case(" --plate 384 --source-plate 96 --fill columns", (16, 24), 105)]
    fn the_pick_list_and_a_readers_grid_find_the_items(
        #[case] flags: &str,
        #[case] size: (usize, usize),
        #[case] heavy: u64,
    ) {
        let bench = Bench::new();
        bench.run(&format!("{START}{flags}")).exits(0).says("in their own order");
        loop {
            bench.write("sheet", read_plate(&bench, "P1", size));
            if bench.run(TELL).exits(0).stderr.contains("has ended") {
                break;
            }
            bench.run(NEXT).exits(0);
        }
        let light = if flags.is_empty() { 3 } else { 24 };
        assert_eq!(
            bench.run("status --journal j --json").exits(0).coins(),
            serde_json::json!([[light, 1.5], [heavy, 4.0]])
        );
    }

    #[test]
    fn a_grid_is_not_taken_for_the_wrong_round() {
        let bench = Bench::new();
        bench.run(START).exits(0);
        let first = read_plate(&bench, "P1", (8, 12));
        bench.write("sheet", &first);
        bench.run(TELL).exits(0);
        bench.run(TELL).exits(2).says("round 2 is not on plates");
        bench.run(NEXT).exits(0);
        let before = bench.read("j");
        bench.run(TELL).exits(2).says("recorded for R1-P1").says("--round 2");
        bench.write("sheet", first.replacen("\nA\t", "\nA\t1", 1));
        bench.run(TELL).exits(2).says("recorded for R1-P1");
        bench.run(&format!("{TELL} --correct")).exits(2).says("--round");
        bench.run(&format!("{TELL} --round 1")).exits(2).says("line 2, well A1: this would change query 1");
        assert_eq!(bench.read("j"), before);
        bench.run(&format!("{TELL} --round 1 --correct")).exits(0).says("Corrected query 1");
    }

    #[test]
    fn each_of_several_plates_must_be_named_and_keeps_its_wells() {
        let bench = Bench::new();
        bench.run(&START.replace("-m 2", "-m 30")).exits(0).says("into 2 plates");
        let [first, second] = ["P1", "P2"].map(|plate| read_plate(&bench, plate, (8, 12)));
        let picks = bench.read("picks");
        bench.write("sheet", format!("{first}\n{second}"));
        bench.run(TELL).exits(2).says("--destination 1,2");
        bench.run(&format!("{TELL} --grid 1")).exits(2).says("--destination P");
        bench.run(&format!("{TELL} --grid 1 --destination 1")).exits(0).says("Recorded 96 new");
        let rest = bench.run(NEXT).exits(0).stdout;
        assert!(rest.lines().nth(1).unwrap().ends_with(",R1-P2,A1,"), "{rest}");
        assert!(picks.ends_with(bench.read("picks").split_once('\n').unwrap().1));
        bench.write("sheet", format!("Plate R1-P2\n{second}"));
        bench.run(TELL).exits(0).says("Round 2 awaits");
    }

    #[test]
    fn sources_are_remembered_and_only_our_own_files_are_replaced() {
        let bench = Bench::new();
        bench.write("labels", "Ada\nBo\n");
        bench.write("tray", "well,sample\nH12,Ada\nC3,Bo\n");
        bench.run("ask coins --labels labels --method pooled -m 1 --journal j --sources tray").exits(0);
        bench.run("ask --journal j --pick-list tray").exits(2).says("is no pick list");
        for _ in 0..2 {
            bench.run("ask --journal j --pick-list picks --volume 5 --plate-map map.html").exits(0);
        }
        assert!(bench.read("picks").lines().any(|row| row.starts_with("S1,H12,R1-P1,") && row.contains(",Ada,")));
        assert!(bench.read("map.html").contains(">Ada<"));
    }
}
