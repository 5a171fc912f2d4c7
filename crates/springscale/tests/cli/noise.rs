//! A flawed instrument behind `--exec`.

use serde_json::{Value, json};

use crate::bench::Bench;

/// Errors of 0.01 to 0.02 on a blank of 1000, and the 31st answer is 50 too high.
const JITTER: &str =
    "total=$((total + 1000 + 50 * (answered == 30))).0$((answered * answered * 7919 % 9973 / 10 + 1000))";

fn ids(result: &Value) -> Vec<&Value> {
    result["coins"].as_array().unwrap().iter().map(|coin| &coin["coin"]).collect()
}

#[test]
fn noise_and_a_bad_reading_need_no_flag() {
    let bench = Bench::new();
    let run = || bench.run_with("coins BOX -n 200 --json --journal run.jsonl", &[("EXTRA", JITTER)]).exits(0);
    let result = run().says("standard deviation").json();
    assert_eq!(ids(&result), [&json!(3), &json!(17), &json!(41)]);
    assert!((0.001..0.01).contains(&result["noise"]["sd"].as_f64().unwrap()), "{}", result["noise"]);
    assert_eq!(
        result["outliers"].as_array().unwrap().iter().map(|bad| &bad["query"]).collect::<Vec<_>>(),
        [&json!(31)]
    );
    assert_eq!(run().json(), result);
    assert_eq!(json!(bench.lines_in("asked")), result["queries"]);
}

#[test]
fn a_ceiling_is_named_or_declared() {
    let run = |flags: &str, ceiling: u32| {
        let clip = format!("[ $total -gt {ceiling} ] && total={ceiling}");
        Bench::new().run_with(&format!("coins BOX -n 200 --json{flags}"), &[("EXTRA", &clip)])
    };
    assert_eq!(run("", 4).exits(3).says("--ceiling").json()["cause"]["kind"], "ceiling");
    let declared = run(" --ceiling 12", 12).exits(0).json();
    assert_eq!(ids(&declared), [&json!(3), &json!(17), &json!(41)]);
}
