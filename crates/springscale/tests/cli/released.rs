//! What users stored with earlier releases still opens whole. `fixtures/released/make.sh` made the files.
// Revision 1 uses the platform's logarithms, so its journals replay only where they were made.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::fs;
use std::path::Path;

use rstest::rstest;
use serde_json::Value;

use crate::bench::Bench;

/// A scratch folder with the stored files whose names start with `case`.
fn stored(case: &str) -> Bench {
    let bench = Bench::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/released/65fe024");
    for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        if let Some(ending) = file.file_name().to_str().unwrap().strip_prefix(&format!("{case}.")) {
            bench.write(&format!("{case}.{ending}"), fs::read(file.path()).unwrap());
        }
    }
    bench
}

/// Later releases may add fields.
fn assert_holds(result: &Value, released: &Value, except: &[&str]) {
    for (field, value) in released.as_object().unwrap().iter().filter(|(field, _)| !except.contains(&field.as_str())) {
        assert_eq!(&result[field], value, "{field}");
    }
}

fn resumes(case: &str) {
    let bench = stored(case);
    let released: Value = serde_json::from_str(&bench.read(&format!("{case}.json"))).unwrap();
    let (flags, queries) = (bench.read(&format!("{case}.flags")), released["queries"].as_u64().unwrap());
    let shown = bench.run(&format!("status --journal {case}.finished.jsonl --json")).exits(0);
    assert_holds(&shown.json(), &released, &["matches"]);
    for journal in ["finished", "half"].map(|state| format!("{case}.{state}.jsonl")) {
        let paid = bench.lines_in(&journal) - 1;
        let resumed = bench.run(&format!("{} --journal {journal} --json", flags.trim())).exits(0);
        assert_holds(&resumed.says(&format!("{paid} answers reused, {} new\n", queries - paid)).json(), &released, &[]);
    }
}

#[rstest]
fn journals_end_with_the_same_items_and_no_answer_unused(
    #[values("coins", "graph")] model: &str,
    #[values("auto", "halving", "binary-search", "kim")] method: &str,
    #[values("real", "unit", "pm1", "int10")] weights: &str,
) {
    resumes(&format!("{model}-{method}-{weights}"));
}

#[rstest]
fn so_do_those_of_pools(#[values("real", "unit", "pm1", "int10", "tolerance")] weights: &str) {
    resumes(&format!("coins-pooled-{weights}"));
}

#[rstest]
fn so_do_those_with_a_tolerance(#[values("coins", "graph")] model: &str) {
    resumes(&format!("{model}-auto-tolerance"));
}

#[test]
fn a_half_filled_worksheet_is_taken_and_finished() {
    let bench = stored("by-hand");
    bench.run("tell by-hand.csv --journal by-hand.jsonl").exits(0).says("Recorded 10 new readings. Round 2 awaits 11");
    let fill = |row: &str| {
        let holds = |label| f64::from(row.split([' ', ',']).any(|word| word == label));
        if row.ends_with(',') {
            format!("{row}{}\n", 5.0 * holds("s3") - 2.0 * holds("s17"))
        } else {
            format!("{row}\n")
        }
    };
    bench.write("by-hand.csv", bench.read("by-hand.csv").lines().map(fill).collect::<String>());
    bench.run("tell by-hand.csv --journal by-hand.jsonl").exits(0).says("Recorded 11 new readings");
    let result = bench.run("status --journal by-hand.jsonl --json").exits(0);
    assert_eq!((result.coins(), result.queries()), (serde_json::json!([["s3", 5.0], ["s17", -2.0]]), 62));
}

#[rstest]
#[case("--risk 0.001", false)]
#[case("--ceiling 1000", true)]
fn a_journal_leaves_its_revision_only_for_flags_that_the_revision_lacks(#[case] flag: &str, #[case] leaves: bool) {
    let bench = stored("coins-auto-real");
    let (flags, journal) = (bench.read("coins-auto-real.flags"), "coins-auto-real.half.jsonl");
    bench.run(&format!("{} {flag} --journal {journal} --carry-over", flags.trim())).exits(0).says("result matches");
    assert_eq!(bench.read(journal).contains(r#""revision":2"#), leaves);
}
