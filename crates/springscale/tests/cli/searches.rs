//! Results, statuses and the flags that choose a search.

use rstest::rstest;
use serde_json::json;

use crate::bench::{Bench, box_coins};

#[test]
fn json_has_the_fields_that_scripts_rely_on() {
    let bench = Bench::new();
    bench.write("graph", "# n=9 offset=7 version=1\n5 2 1.5\n4 4 -3\n");
    let result = bench.run("graph --hidden graph --seed 4 --json").exits(0).json();
    for (field, value) in [("version", json!(1)), ("status", json!("verified")), ("seed", json!(4))] {
        assert_eq!(result[field], value);
    }
    assert_eq!((&result["offset"], &result["matches"]), (&json!(7.0), &json!(true)));
    let edges = result["edges"].as_array().unwrap();
    let plain: Vec<_> = edges.iter().map(|edge| json!([edge["u"], edge["v"], edge["weight"]])).collect();
    assert_eq!(plain, [json!([2, 5, 1.5]), json!([4, 4, -3.0])]);
    assert!(edges.iter().all(|edge| edge["error"].is_number()) && result["resolution"].is_number());
    for total in ["queries", "rounds"] {
        let phases = result["phases"].as_array().unwrap().iter();
        assert_eq!(result[total], phases.map(|phase| phase[total].as_u64().unwrap()).sum::<u64>());
    }
}

#[rstest]
#[case("coins --method halving", "")]
#[case("coins --method pooled", "-m 12, from the file")]
#[case("coins --method binary-search", "-m 12 --min-weight 1 --max-weight 1, from the file")]
#[case("coins --method kim -m 20 --epsilon 0.1 --repeats 2", "assumed   --min-weight 1 --max-weight 1, from")]
#[case("graph --method binary-search", "-m 12")]
#[case("graph --method kim --max-weight 3 --delta 0.1", "-m 12 --min-weight 1, from the file")]
fn every_method_runs_and_says_what_it_took_from_the_file(#[case] search: &str, #[case] taken: &str) {
    let bench = Bench::new();
    bench.run(&format!("generate {} -n 64 -m 12 --weights pm1 --output hidden.tsv", &search[..5])).exits(0);
    bench.run(&format!("{search} --hidden hidden.tsv")).exits(0).says("the result matches the file").says(taken);
}

#[test]
fn a_spent_budget_prints_the_partial_result() {
    let bench = Bench::new();
    let needed = bench.run("coins BOX -n 60 --json").exits(0).queries();
    let short = bench.run(&format!("coins BOX -n 60 --max-queries {}", needed - 1)).exits(3).says("budget");
    assert_eq!(short.rows(), ["3\t5", "17\t-2", "41\t11"]);
    assert_eq!(bench.run("coins BOX -n 60 --max-queries 0 --json").exits(3).queries(), 0);
}

#[rstest]
#[case("coins", "total=$((total + members * members))", "not_additive", "not additive")]
#[case("graph", "total=$((total + members / 3 * 7))", "not_pairwise", "three-way")]
#[case(
    "coins --tolerance 0.001",
    "total=$((total + 1000)).$((answered * answered * 7919 % 9973))",
    "unrepeatable",
    "tolerance"
)]
fn a_wrong_model_is_named(#[case] model: &str, #[case] extra: &str, #[case] kind: &str, #[case] message: &str) {
    let ran = Bench::new().run_with(&format!("{model} BOX -n 42 --json"), &[("EXTRA", extra)]).exits(3).says(message);
    assert_eq!((&ran.json()["status"], &ran.json()["cause"]["kind"]), (&json!("unverified"), &json!(kind)));
}

#[test]
fn with_a_tolerance_each_weight_is_within_its_bound() {
    let noise = [("EXTRA", "total=$((total + 100)).00$((answered * answered * 7919 % 9973))")];
    let ran = Bench::new().run_with("coins BOX -n 60 --tolerance 0.01 --bounds", &noise).exits(0);
    assert_eq!(ran.rows().len(), 3);
    for (row, truth) in ran.rows().iter().zip(box_coins().as_array().unwrap()) {
        let cells: Vec<f64> = row.split('\t').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(Some(cells[0]), truth[0].as_f64());
        assert!((cells[1] - truth[1].as_f64().unwrap()).abs() <= cells[2] && cells[2] < 0.5, "{row}");
    }
}

#[rstest]
#[case("coins -n 5", "--hidden")]
#[case("coins BOX --hidden x", "cannot be used with")]
#[case("coins BOX", "-n N")]
#[case("coins --hidden absent", "absent")]
#[case("coins BOX -n 5 --risk 1", "risk must lie")]
#[case("coins BOX -n 5 --tolerance -1", "tolerance must be")]
#[case("coins BOX -n 5 --timeout 0", "positive number of seconds")]
#[case("coins BOX -n 5 --jobs 0", "--jobs")]
#[case("coins BOX -n 5 -m 2", "-m is for --method pooled")]
#[case("coins BOX -n 5 --method pooled", "needs -m")]
#[case("graph BOX -n 5 --method pooled -m 2", "coins")]
#[case("coins BOX -n 5 --method kim -m 2", "needs both --min-weight and --max-weight")]
#[case("coins BOX -n 5 --output found.xyz", "extension")]
#[case("coins BOX -n 5 --report absent/found.html", "folder does not exist")]
#[case("coins BOX -n 5 --output j.json", "also uses it")]
fn bad_usage_is_refused_before_anything_starts(#[case] line: &str, #[case] message: &str) {
    let bench = Bench::new();
    bench.run(&format!("{line} --journal j.json")).exits(2).says(message);
    assert!(!bench.path("started").exists() && !bench.path("j.json").exists());
}

#[test]
fn compare_reports_what_each_method_costs_alone() {
    let bench = Bench::new();
    bench.run("generate coins -n 300 -m 8 --output hidden.tsv").exits(0);
    let compared = bench.run("compare coins --hidden hidden.tsv --seed 2 --json").exits(0).json();
    let rows = compared["methods"].as_array().unwrap();
    assert_eq!(rows.len(), 5);
    for row in rows {
        let method = row["method"].as_str().unwrap();
        let alone = bench.run(&format!("coins --hidden hidden.tsv --seed 2 --json --method {method}")).json();
        assert_eq!((&row["queries"], &row["rounds"]), (&alone["queries"], &alone["rounds"]));
    }
    let table = bench.run("compare coins --hidden hidden.tsv --methods auto,halving --max-queries 3").exits(3);
    assert_eq!(table.stdout.matches("out_of_budget, differs").count(), 2);
}
