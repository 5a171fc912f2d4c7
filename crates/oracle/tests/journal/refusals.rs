use std::fs;

use oracle::journal::{Error, History, Journal, Problem};
use rstest::rstest;

use crate::{N, QUERIES, problem, scratch, search, weigh};

fn names(prefix: &str) -> Vec<String> {
    (0..N).map(|id| format!("{prefix}{id}")).collect()
}

#[rstest]
#[case(Problem::new("graph", N), "its model is coins, not graph", false)]
#[case(Problem::new("coins", 7), "it has n = 600, not 7", false)]
#[case(problem().labels(names("b")), r#"it calls id 0 "a0", not "b0""#, false)]
#[case(problem().oracle("other"), r#"its oracle is "scale", not "other""#, true)]
#[case(problem().setting("seed", 2), "its seed is 1, not 2", true)]
#[case(problem().setting("tolerance", 0.5), "its tolerance is unset, not 0.5", true)]
fn another_problem_is_refused_untouched(#[case] other: Problem, #[case] reason: &str, #[case] carries: bool) {
    let (_folder, path) = scratch();
    search(&mut Journal::open(&path, &problem().labels(names("a"))).unwrap().wrap(oracle::from_fn(weigh))).unwrap();
    let torn = fs::read_to_string(&path).unwrap() + r#"{"query":16,"#;
    fs::write(&path, &torn).unwrap();
    let error = Journal::open(&path, &other).unwrap_err();
    assert_eq!(error.to_string(), format!("it belongs to another problem: {reason}"));
    assert_eq!(fs::read_to_string(&path).unwrap(), torn);

    assert_eq!(Journal::carry_over(&path, &other).is_ok(), carries);
    let answers = Journal::open(&path, &other).ok().map(|journal| journal.history().answers());
    assert_eq!(answers, carries.then_some(QUERIES));
}

#[test]
fn a_journal_in_use_can_be_read_but_not_written() {
    let (_folder, path) = scratch();
    let first = Journal::open(&path, &problem()).unwrap();
    assert!(matches!(Journal::open(&path, &problem()), Err(Error::InUse)));
    assert!(matches!(Journal::reopen(&path), Err(Error::InUse)));
    assert_eq!(History::read(&path).unwrap().id(), first.history().id());
    drop(first);
    Journal::reopen(&path).unwrap();
}

#[rstest]
#[case("my only copy of the data", "not a springscale journal")]
#[case("\n\nnotes\n", "not a springscale journal")]
#[case(r#"{"nodes":[]}"#, "not a springscale journal")]
#[case(r#"{"format":"springscale-journal","version":2}"#, "format version 2")]
#[case("HEADER{\"query\":1,\n{}\n", "line 2 is damaged")]
#[case("HEADER{\"query\":1,\"round\":1,\"reading\":0,\"ids\":\"3-600\"}\n", "id 600 is not below n = 600")]
#[case("HEADER{\"query\":1,\"round\":1,\"reading\":0,\"ids\":\"5-3\"}\n", "neither an id nor a run")]
#[case("HEADER{\"query\":1,\"round\":1,\"reading\":0,\"bits\":\"!\"}\n", "not base64")]
#[case("HEADER{\"query\":1,\"round\":1,\"ids\":\"\"}\n", "an answer needs")]
fn other_files_are_refused_untouched(#[case] content: &str, #[case] reason: &str) {
    let (_folder, path) = scratch();
    Journal::open(&path, &problem()).unwrap();
    let content = content.replace("HEADER", &fs::read_to_string(&path).unwrap());
    fs::write(&path, &content).unwrap();
    let error = Journal::open(&path, &problem()).unwrap_err().to_string();
    assert!(error.contains(reason), "{error}");
    assert_eq!(fs::read_to_string(&path).unwrap(), content);
}
