//! `terms`, `predict`, and what follows from a result's terms.

use rstest::rstest;
use serde_json::{Value, json};

use crate::bench::Bench;

/// 1 + 2·x₁ + 6·x₁x₄x₇·(1 − x₉)
const HIDDEN: &str = "# offset=1\n1\t2\n1\t4\t7\t6\n1\t4\t7\t9\t-6\n";
/// The same function as a program, which logs what it is asked.
const CUBIC: &str = r#"#!/bin/sh
while read -r ids; do
    echo "$ids" >>asked
    for id in 1 4 7 9; do case " $ids " in *" $id "*) eval "x$id=1" ;; *) eval "x$id=0" ;; esac; done
    echo $((1 + 2 * x1 + 6 * x1 * x4 * x7 * (1 - x9)))
done"#;
const SETS: &str = "\n1\n1 4 7\n0 1 4 7 9\n";

fn bench() -> Bench {
    let bench = Bench::new();
    bench.write("hidden.tsv", HIDDEN);
    bench.write_program("cubic", CUBIC);
    bench.write("labels", (0..20).map(|id| format!("item{}\n", 19 - id)).collect::<String>());
    bench
}

fn terms(result: &Value) -> Value {
    result["terms"].as_array().unwrap().iter().map(|term| json!([term["ids"], term["weight"]])).collect()
}

fn expected() -> Value {
    json!([[[1], 2.0], [[1, 4, 7], 6.0], [[1, 4, 7, 9], -6.0]])
}

#[rstest]
fn terms_that_cancel_are_found_and_the_promise_is_stated(#[values("auto", "halving")] method: &str) {
    let ran = bench().run(&format!("terms --hidden hidden.tsv -n 20 --method {method} --check-order 4 --json"));
    let result = ran.exits(0).says("3 terms of order up to 4").says("holds up to order 4").json();
    assert_eq!((terms(&result), &result["checked_order"], &result["matches"]), (expected(), &json!(4), &json!(true)));
}

#[test]
fn shapley_values_share_each_term_among_its_ids() {
    let result = bench().run("terms --hidden hidden.tsv -n 20 --shapley --json").exits(0).json();
    let values: Vec<f64> =
        result["shapley"].as_array().unwrap().iter().map(|of| of["value"].as_f64().unwrap()).collect();
    assert_eq!((values.len(), [0, 1, 4, 7, 9].map(|id| values[id])), (20, [0.0, 2.5, 0.5, 0.5, -1.5]));
}

#[test]
fn a_graph_in_spins_has_its_ising_coefficients() {
    let bench = Bench::new();
    bench.write("edge.tsv", "2 5 8\n");
    let result = bench.run("graph --hidden edge.tsv -n 9 --basis spin --json").exits(0).json();
    assert_eq!((terms(&result), &result["offset"]), (json!([[[2], 2.0], [[5], 2.0], [[2, 5], 2.0]]), &json!(2.0)));
    bench.run("graph --hidden edge.tsv -n 9 --basis spin --output ising.qubo").exits(2);
}

#[test]
fn a_term_too_large_for_spins_is_refused_and_the_result_is_kept() {
    let bench = Bench::new();
    bench.write("large.tsv", (0..24).map(|id| format!("{id}\t")).collect::<String>() + "1.5\n");
    let ran = bench.run("terms --hidden large.tsv -n 30 --basis spin --json").exits(2).says("2^24");
    assert_eq!((&ran.json()["basis"], &ran.json()["terms"][0]["weight"]), (&json!("binary"), &json!(1.5)));
}

#[rstest]
#[case("--json", "")]
#[case("--json --basis spin", "")]
#[case("--json --labels labels", "")]
#[case("--shapley", "")]
#[case("--basis spin --bounds", "")]
#[case("--output saved.hif", "saved.hif")]
#[case("--output saved.csv --labels labels", "saved.csv --labels labels")]
fn any_saved_result_predicts_the_black_box(#[case] flags: &str, #[case] saved: &str) {
    let bench = bench();
    bench.write("printed", bench.run(&format!("terms --hidden hidden.tsv -n 20 {flags}")).exits(0).stdout);
    let predicted = bench.feed(&format!("predict {}", if saved.is_empty() { "printed" } else { saved }), SETS);
    assert_eq!(predicted.exits(0).stdout, "1\n3\n9\n3\n");
}

#[test]
fn a_labelled_result_of_the_first_release_predicts_once_its_labels_are_given() {
    let bench = bench();
    let settings = r#""n":20,"method":"auto","seed":0,"risk":1e-6,"tolerance":null,"queries":9,"rounds":3,"phases":[]"#;
    let items = r#""offset":0.5,"resolution":0.0,"coins":[{"coin":"item15","weight":2.0,"error":0.0}]"#;
    bench.write("old.json", format!(r#"{{"version":1,"status":"verified","cause":null,{settings},{items}}}"#));
    bench.feed("predict old.json", SETS).exits(2).says("--labels");
    assert_eq!(bench.feed("predict old.json --labels labels", SETS).exits(0).stdout, "0.5\n0.5\n2.5\n2.5\n");
    bench.feed("predict old.json --labels labels", "3\n20\n").exits(2).says("line 2").says("below 20");
}

#[rstest]
fn a_search_that_meets_a_higher_order_gives_the_command_that_goes_on(#[values("coins", "graph")] model: &str) {
    let bench = bench();
    let first = bench.run(&format!("{model} --exec ./cubic -n 20 --seed 3 --journal j --json")).exits(3);
    let command = first.stderr.lines().find_map(|line| line.split_once("order: springscale ")).unwrap().1;
    assert_eq!(command, "terms --exec ./cubic -n 20 --seed 3 --journal j --carry-over");
    bench.run(command.trim_end_matches(" --carry-over")).exits(2).says("--carry-over");
    let paid = bench.read("asked");
    let second = bench.run(&format!("{command} --json")).exits(0).says(&format!("{} answers reused", first.queries()));
    assert_eq!(terms(&second.json()), expected());
    assert!(bench.read("asked")[paid.len()..].lines().all(|set| paid.lines().all(|earlier| earlier != set)));
    assert_eq!(terms(&bench.run("status --journal j --json").exits(0).json()), expected());
}

#[test]
fn generated_terms_are_found_by_every_method() {
    let bench = Bench::new();
    bench.run("generate terms -n 24 -m 6 --order 3 --output terms.hif").exits(0);
    let rows = bench.run("compare terms --hidden terms.hif --json").exits(0).json()["methods"].clone();
    assert_eq!(rows.as_array().unwrap().iter().map(|row| row["matches"] == true).collect::<Vec<_>>(), [true, true]);
    bench.run("terms --hidden terms.hif --report terms.html").exits(0);
    assert!(bench.read("terms.html").contains("6 terms"));
}

#[rstest]
#[case("terms BOX -n 9 --method kim", "it takes auto or halving")]
#[case("terms BOX -n 9 --floor 0", "--floor is for coins or graph")]
#[case("graph BOX -n 9 --check-order 4", "--check-order is for terms")]
#[case("coins BOX -n 9 --reading mean --shapley", "need sums")]
#[case("fit BOX -n 9", "needs --max-queries")]
#[case("fit BOX -n 9 --max-queries 50 --output fit.csv", ".json")]
#[case("generate terms -n 9 -m 2", "--order")]
fn what_does_not_fit_is_refused_before_any_query(#[case] line: &str, #[case] cause: &str) {
    let bench = Bench::new();
    bench.run(line).exits(2).says(cause);
    assert_eq!(bench.lines_in("started"), 0);
}
