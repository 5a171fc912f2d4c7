//! `--exec`: the protocol, and every way for a child to fail.

use rstest::rstest;

use crate::bench::{Bench, box_coins};

#[test]
fn the_child_is_started_once_and_counts_as_we_do() {
    let bench = Bench::new();
    let ran = bench.run("coins BOX -n 200 --json").exits(0);
    assert_eq!(ran.coins(), box_coins());
    assert_eq!((bench.lines_in("started"), bench.lines_in("asked")), (1, ran.queries()));
    assert!(bench.read("asked").lines().any(str::is_empty));
}

#[test]
fn jobs_share_the_queries_and_change_nothing_else() {
    let (alone, shared) = (Bench::new(), Bench::new());
    let expected = alone.run("coins BOX -n 200 --json").exits(0);
    let ran = shared.run_with("coins BOX -n 200 --json --jobs 3", &[("THEN", "echo >>job$SPRINGSCALE_JOB")]).exits(0);
    assert_eq!(ran.stdout, expected.stdout);
    for job in ["job1", "job2", "job3"] {
        assert!(shared.lines_in(job).abs_diff(ran.queries() / 3) <= 1);
    }
    shared.assert_no_child_left();
}

#[rstest]
#[case::exit("exit 7", "exited with status 7")]
#[case::signal("kill -s KILL $$", "was killed")]
#[case::number_cut_short("printf 12; exit", "exited with status 0")]
#[case::exit_that_leaves_the_pipe_open("sleep 600 & echo $! >>started; exit 1", "exited with status 1")]
#[case::closed_output("exec >&-; sleep 600", "closed its output")]
#[case::word("echo 12 grams; sleep 600", "answered \"12 grams\", which is not a number")]
#[case::empty_line("echo; sleep 600", "answered \"\", which is not a number")]
#[case::nan("echo nan; sleep 600", "not a finite number")]
#[case::infinity("echo 1e999; sleep 600", "not a finite number")]
#[case::overload("echo +9.90000E+37; sleep 600", "an overload, but the search has no ceiling; it needs --ceiling")]
#[case::bound("echo '<0.5'; sleep 600", "it needs --floor 0.5")]
#[case::failed_measurement("echo 9.91E37; sleep 600", "mark of a failed measurement")]
#[case::endless_line("while :; do printf 1111111111; done", "without ending the line")]
fn a_failure_names_the_query_and_the_last_stderr(#[case] fault: &str, #[case] message: &str) {
    let bench = Bench::new();
    let then = format!("echo \"$ids\" >fatal; echo out of reagent >&2; {fault}");
    let ran = bench.run_with("coins BOX -n 60 --json", &[("LIFE", "6"), ("THEN", &then)]).exits(4);
    let query: Vec<_> = bench.read("fatal").split_whitespace().take(20).map(str::to_owned).collect();
    let ran = ran.says(message).says("after 6 queries").says("out of reagent").says(&query.join(" "));
    assert_eq!((&ran.json()["status"], ran.queries()), (&"failed".into(), 6));
    bench.assert_no_child_left();
}

#[test]
fn fortrans_exponent_is_a_number() {
    let bench = Bench::new();
    let exec = ". ./black_box.sh | while read -r sum; do echo \"  ${sum}0.0D-01\"; done";
    let ran = crate::bench::Ran::from(bench.command("coins -n 60 --json").args(["--exec", exec]).output().unwrap());
    assert_eq!(ran.exits(0).coins(), box_coins());
}

#[test]
fn silence_gets_a_hint_about_flushing_and_a_stubborn_child_is_killed() {
    let bench = Bench::new();
    let stubborn = "trap '' TERM; sleep 600 & echo $! >>started; wait";
    bench.run_with("coins BOX -n 60 --timeout 1", &[("THEN", stubborn)]).exits(4).says("silent").says("flush");
    bench.assert_no_child_left();
}

#[test]
fn a_child_that_answers_unasked_has_failed() {
    Bench::new().run_with("coins BOX -n 60", &[("THEN", "yes 0")]).exits(4).says("when no query was waiting");
}

#[test]
fn a_number_after_the_last_answer_is_a_failure_but_a_farewell_is_not() {
    let bench = Bench::new();
    let ending_with = |last: &str| {
        let exec = format!(". ./black_box.sh; echo {last}");
        crate::bench::Ran::from(bench.command("coins -n 60").args(["--exec", &exec]).output().unwrap())
    };
    ending_with("goodbye").exits(0);
    assert_eq!(ending_with("0").exits(4).says("unverified").says("out of step").rows().len(), 3);
}

#[test]
fn a_missing_program_shows_the_shells_complaint() {
    Bench::new().run("coins --exec ./absent -n 5").exits(4).says("status 127").says("absent");
}

#[test]
fn queries_and_stderr_that_overflow_their_pipes_do_not_deadlock() {
    let bench = Bench::new();
    bench.write("chatty.sh", "head -c 300000 /dev/zero >&2; tee /dev/stderr | while read -r ids; do echo 0; done");
    let mut command = bench.command("coins -n 30000 --risk 0.01 --json");
    let ran = crate::bench::Ran::from(command.args(["--exec", ". ./chatty.sh"]).output().unwrap()).exits(0);
    assert_eq!(ran.coins(), serde_json::json!([]));
}

#[test]
fn labels_name_the_result_and_never_reach_the_shell() {
    let bench = Bench::new();
    bench.write("labels", (0..50).map(|id| format!("$(touch pwned{id})\n")).collect::<String>());
    let ran = bench.run("coins BOX --labels labels --json").exits(0);
    assert_eq!(ran.coins()[0][0], "$(touch pwned3)");
    assert!(!bench.read("asked").contains("pwned") && !bench.path("pwned3").exists());
}
