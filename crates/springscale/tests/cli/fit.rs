//! `fit`, on a black box and on a file of readings.

use serde_json::{Value, json};

use crate::bench::Bench;

/// No few terms spell this out: it saturates in a weighted count of the ids.
const SATURATING: &str = r#"#!/bin/sh
while read -r ids; do
    echo "$ids" >>asked
    dose=0
    for id in $ids; do dose=$((dose + 1000 / (id + 1))); done
    echo $((1000000 * dose / (dose + 1000)))
done"#;
const FIT: &str = "fit --exec ./box -n 14 --journal j --json --max-queries";

fn bench() -> Bench {
    let bench = Bench::new();
    bench.write_program("box", SATURATING);
    bench
}

fn reading(ids: impl Iterator<Item = u64>) -> f64 {
    let dose: u64 = ids.map(|id| 1000 / (id + 1)).sum();
    (1_000_000 * dose / (dose + 1000)) as f64
}

fn shapley(result: &Value) -> Vec<f64> {
    result["shapley"].as_array().unwrap().iter().map(|of| of["value"].as_f64().unwrap()).collect()
}

#[test]
fn a_fit_spends_its_budget_and_predicts_fresh_sets() {
    let bench = bench();
    let ran = bench.run(&format!("{FIT} 96 --output fit.json --report fit.html")).exits(0).says("90% interval");
    let result = ran.json();
    assert_eq!((&result["status"], ran.queries(), bench.lines_in("asked")), (&json!("fitted"), 96, 96));
    assert!((shapley(&result).iter().sum::<f64>() / reading(0..14) - 1.0).abs() < 1e-9);
    assert_eq!(result["effects"][0]["ids"], json!([0]));
    let predicted: f64 = bench.feed("predict fit.json", "0 2 4 6 8 10 12\n").exits(0).stdout.trim().parse().unwrap();
    assert!((predicted / reading((0..14).step_by(2)) - 1.0).abs() < 0.03, "{predicted}");
    assert!(bench.read("fit.html").contains("Shapley"));
    assert_eq!(bench.run("status --journal j --json").exits(0).json(), result);
}

#[test]
fn a_larger_budget_on_the_same_journal_reuses_every_answer() {
    let bench = bench();
    bench.run(&format!("{FIT} 50")).exits(0);
    bench.run(&format!("{FIT} 90")).exits(0).says("50 answers reused, 40 new\n");
    bench.run(&format!("{FIT} 90 --seed 1")).exits(2).says("--carry-over");
}

#[test]
fn a_search_that_gave_up_hands_every_answer_to_a_fit() {
    let bench = bench();
    let paid = bench.run("coins --exec ./box -n 14 --journal j --json").exits(3).queries();
    let result = bench.run(&format!("{FIT} 40 --carry-over")).exits(0).json();
    assert_eq!((&result["readings"], bench.lines_in("asked")), (&json!(paid + 40), paid + 40));
}

#[test]
fn a_fit_by_hand_remembers_its_budget() {
    let bench = bench();
    bench.run("ask fit -n 14 --max-queries 40 --journal j --output round.csv").exits(0);
    assert_eq!(bench.run("status --journal j --json").exits(3).json()["status"], "waiting");
    let fill = |row: &str| match row.split(',').nth(4).filter(|_| row.ends_with(',')) {
        Some(ids) => {
            format!("{row}{}\n", reading(ids.trim_matches('"').split_whitespace().map(|id| id.parse().unwrap())))
        }
        None => format!("{row}\n"),
    };
    loop {
        bench.write("round.csv", bench.read("round.csv").lines().map(fill).collect::<String>());
        if bench.run("tell round.csv --journal j").exits(0).stderr.contains("ended") {
            break;
        }
        bench.run("ask --journal j --output round.csv").exits(0);
    }
    assert_eq!(bench.run("status --journal j --json").exits(0).queries(), 40);
}

#[test]
fn a_table_of_every_set_gives_exact_values_under_its_own_names() {
    let bench = Bench::new();
    bench.write("data.csv", "salt,heat,yield\n0,0,1\n1,0,3\n0,1,1\n1,1,5\n1,1,5\n");
    let result = bench.run("fit --data data.csv --json").exits(0).json();
    assert_eq!((&result["status"], &result["shapley"][0]["id"]), (&json!("verified"), &json!("salt")));
    assert_eq!(shapley(&result), [3.0, 1.0]);
    bench.run("fit --data data.csv --journal j").exits(2);
}
