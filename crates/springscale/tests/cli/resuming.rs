//! `--journal`: however a run ends, the same command goes on and asks nothing twice.

use std::fs;
use std::process::Command;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

use crate::bench::{Bench, Ran, signal};

const COINS: &str = "coins BOX -n 60 --json --journal j";
const GRAPH: &str = "graph BOX -n 42 --json --journal j --jobs 2";

fn unbroken(line: &str) -> Ran {
    Bench::new().run(line).exits(0)
}

/// Resumes, and checks the result and that only what the journal lacked was asked.
fn assert_resumes(bench: &Bench, line: &str, expected: &Ran) {
    let is_an_answer = |line: &&str| line.starts_with("{\"query\"") && line.ends_with('}');
    let kept = bench.read("j").lines().filter(is_an_answer).count() as u64;
    let asked_before = bench.lines_in("asked");
    assert_eq!(bench.run(line).exits(0).stdout, expected.stdout);
    assert_eq!(bench.lines_in("asked") - asked_before, expected.queries() - kept);
    assert_eq!(bench.lines_in("j"), expected.queries() + 2, "a header, the answers and the result");
}

#[rstest]
#[case(COINS, 1)]
#[case(GRAPH, 2)]
fn a_run_killed_at_seeded_points_resumes(#[case] line: &str, #[case] jobs: u64) {
    let expected = unbroken(line);
    let mut rng = Pcg64::seed_from_u64(jobs);
    for _ in 0..20 {
        let bench = Bench::new();
        let life = rng.random_range(0..expected.queries() / jobs).to_string();
        let killed = bench.run_with(line, &[("LIFE", &life), ("THEN", "kill -s KILL $PPID; sleep 600")]);
        assert_eq!(killed.status, None, "{}", killed.stderr);
        bench.assert_no_child_left();
        assert_resumes(&bench, line, &expected);
    }
}

#[rstest]
#[case("INT", Some(130))]
#[case("TERM", Some(143))]
#[case("KILL", None)]
fn a_signal_loses_no_answer_and_leaves_no_child(#[case] name: &str, #[case] status: Option<i32>) {
    let (bench, expected) = (Bench::new(), unbroken(COINS));
    let run = bench.hang_after(COINS, expected.queries() - 3);
    assert!(signal(name, &run.id().to_string()));
    assert_eq!(run.wait_with_output().unwrap().status.code(), status);
    bench.assert_no_child_left();
    assert_resumes(&bench, COINS, &expected);
    assert_eq!(bench.lines_in("asked"), expected.queries());
}

#[rstest]
#[case(COINS)]
#[case(GRAPH)]
fn a_black_box_that_keeps_crashing_is_paid_once_for_each_query(#[case] line: &str) {
    let (bench, expected) = (Bench::new(), unbroken(line));
    let crashy = [("LIFE", "7"), ("THEN", "exit 1")];
    let mut runs = (0..expected.queries()).map(|_| bench.run_with(line, &crashy));
    assert_eq!(runs.find(|ran| ran.status != Some(4)).unwrap().exits(0).stdout, expected.stdout);
    assert_eq!(bench.lines_in("asked"), expected.queries());
}

#[test]
fn a_spent_budget_resumes_and_a_finished_journal_starts_no_child() {
    let (bench, expected) = (Bench::new(), unbroken(COINS));
    let short = bench.run(&format!("{COINS} --max-queries {}", expected.queries() - 1)).exits(3);
    assert_eq!(short.json()["status"], "out_of_budget");
    assert_resumes(&bench, COINS, &expected);
    assert_resumes(&bench, COINS, &expected);
    assert_eq!((bench.lines_in("asked"), bench.lines_in("started")), (expected.queries(), 2));
}

#[test]
fn a_full_disk_stops_the_run_before_an_answer_is_wasted() {
    let (bench, expected) = (Bench::new(), unbroken(COINS));
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 2; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_springscale")]);
    Ran::from(bench.through(limited, COINS).output().unwrap()).exits(2).says("journal j: File too large");
    assert!(bench.lines_in("asked") > 0);
    assert_resumes(&bench, COINS, &expected);
    assert_eq!(bench.lines_in("asked"), expected.queries());
}

#[test]
fn a_journal_in_use_is_refused_but_shows_its_status() {
    let bench = Bench::new();
    let mut run = bench.hang_after(COINS, 5);
    let before = bench.read("j");
    let (second, status) = (bench.run(COINS), bench.run("status --journal j"));
    let after = bench.read("j");
    run.kill().unwrap();
    run.wait().unwrap();
    second.exits(2).says("in use");
    status.exits(3).says("5 answers");
    assert_eq!(after, before);
}

#[rstest]
#[case("graph BOX -n 60 --journal j --carry-over", "its model is coins")]
#[case("coins BOX -n 61 --journal j --carry-over", "it has n = 60")]
#[case("coins BOX -n 60 --journal j --seed 1", "its seed is 0, not 1")]
#[case("coins --exec ./other -n 60 --journal j", "--carry-over")]
fn another_problems_journal_is_refused_untouched(#[case] line: &str, #[case] reason: &str) {
    let bench = Bench::new();
    bench.run(COINS).exits(0);
    let before = bench.read("j");
    bench.run(line).exits(2).says("another problem").says(reason);
    assert_eq!(bench.read("j"), before);
}

#[test]
fn a_hidden_file_may_move_but_not_change() {
    let bench = Bench::new();
    bench.write("a", "3 1.5\n");
    bench.run("coins --hidden a -n 9 --journal j").exits(0);
    fs::rename(bench.path("a"), bench.path("b")).unwrap();
    bench.run("coins --hidden b -n 9 --journal j").exits(0).says(" 0 new");
    bench.write("b", "3 2.5\n");
    bench.run("coins --hidden b -n 9 --journal j --carry-over").exits(2).says("other hidden items");
}

#[test]
fn answers_carry_over_to_another_command_and_other_settings() {
    let bench = Bench::new();
    let paid = bench.run(COINS).exits(0).queries();
    bench.run("coins --exec false -n 60 --journal j --carry-over").exits(0).says(" 0 new");
    let again = bench.run(&format!("{COINS} --seed 5 --carry-over")).exits(0).says("kept but were not asked for");
    assert!(bench.lines_in("asked") < paid + again.queries());
    assert_eq!(bench.run(&format!("{COINS} --seed 5")).exits(0).says(" 0 new").stdout, again.stdout);
}

#[test]
fn an_export_lists_what_the_black_box_was_asked() {
    let bench = Bench::new();
    bench.run("coins BOX -n 300 --journal j").exits(0);
    let as_asked = |line: &str| {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        record["ids"].as_array().unwrap().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n"
    };
    let export = bench.run("export --journal j --json").exits(0);
    assert_eq!(export.stdout.lines().skip(1).map(as_asked).collect::<String>(), bench.read("asked"));
}
