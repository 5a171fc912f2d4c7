use std::fs;
use std::path::Path;

use oracle::journal::{History, Journal, Problem, Reader};
use oracle::{Oracle, Set};

use crate::{N, QUERIES, expected, problem, scratch, search, weigh};

/// Runs the search on a scale that breaks after `life` answers, and gives its result and the sets paid for.
fn run(path: &Path, life: usize) -> (Option<Vec<f64>>, Vec<Vec<usize>>) {
    let mut paid = Vec::new();
    let scale = oracle::try_from_fn(|ids| {
        if paid.len() == life {
            return Err("broken");
        }
        paid.push(ids.to_vec());
        Ok(weigh(ids))
    });
    let result = search(&mut Journal::open(path, &problem()).unwrap().wrap(scale)).ok();
    (result, paid)
}

#[test]
fn a_crash_after_any_answer_costs_nothing() {
    for life in 0..QUERIES {
        let (_folder, path) = scratch();
        assert_eq!(run(&path, life).0, None);
        let (result, paid) = run(&path, usize::MAX);
        assert_eq!((result, paid.len()), (Some(expected()), QUERIES - life));
    }
}

#[test]
fn a_file_cut_anywhere_resumes_from_its_whole_records() {
    let (_folder, path) = scratch();
    run(&path, usize::MAX);
    let whole = fs::read(&path).unwrap();
    let line_ends: Vec<usize> = (0..whole.len()).filter(|&at| whole[at] == b'\n').collect();
    for cut in (0..whole.len()).step_by(37).chain(line_ends.iter().copied()) {
        let room = if cut > line_ends[0] { cut % 2 * 300 } else { 0 };
        fs::write(&path, [&whole[..cut], &vec![b' '; room]].concat()).unwrap();
        let kept = line_ends[1..].iter().filter(|&&end| end <= cut).count();
        let (result, paid) = run(&path, usize::MAX);
        assert_eq!((result, paid.len()), (Some(expected()), QUERIES - kept), "cut at {cut}");
        assert_eq!(fs::read(&path).unwrap()[line_ends[0]..], whole[line_ends[0]..], "cut at {cut}");
    }
}

#[test]
fn records_spell_out_the_sets_that_were_asked() {
    let (_folder, path) = scratch();
    let (_, paid) = run(&path, usize::MAX);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains(r#""ids":"0-599""#) && text.contains(r#""bits":"#));
    let read: Vec<_> = Reader::open(&path).unwrap().map(|record| record.unwrap().query.set.to_vec()).collect();
    assert_eq!(read, paid);
}

#[test]
fn a_version_1_file_serves_a_search_that_asks_in_another_order() {
    let (_folder, path) = scratch();
    let lines = [
        "\u{feff}{\"format\":\"springscale-journal\",\"version\":1,\"id\":\"x\",\"problem\":\
         {\"model\":\"coins\",\"n\":600,\"oracle\":\"scale\",\"settings\":{\"seed\":\"1\"}}}",
        r#"{"query":1,"round":1,"reading":1.5,"ids":"0-2 7","later":"field"}"#,
        "",
        r#"{"query":2,"round":1,"reading":25,"bits":"gQE="}"#,
        r#"{"query":2,"round":1,"reading":2.5,"corrects":true,"ids":"0 7-8"}"#,
    ];
    fs::write(&path, lines.join("\r\n")).unwrap();
    let mut journal = Journal::open(&path, &problem()).unwrap();
    let mut scale = journal.wrap(oracle::from_fn(|_| -1.0));
    let round = [Set::from_ids(N, [5]), Set::from_ids(N, [0, 1, 2, 7]), Set::from_ids(N, [0, 7, 8])];
    assert_eq!(scale.answer(&round).unwrap(), [-1.0, 1.5, 2.5]);
    assert_eq!(scale.reused(), 2);
    assert_eq!(History::read(&path).unwrap().answers(), 3);
}

#[test]
fn a_set_asked_twice_keeps_each_reading_in_its_place() {
    let (_folder, path) = scratch();
    let mut journal = Journal::open(&path, &problem()).unwrap();
    let twice = |scale: &mut dyn Oracle| scale.answer(&[Set::full(N), Set::full(N)]).ok();
    let second = journal.history().replay(twice).pending.remove(1);
    journal.record(&second, 2.0).unwrap();
    let pending = journal.history().replay(twice).pending;
    assert_eq!(pending.iter().map(|query| query.number).collect::<Vec<_>>(), [1]);
    journal.record(&pending[0], 1.0).unwrap();
    journal.correct(&second, 3.0).unwrap();
    assert_eq!(History::read(&path).unwrap().replay(twice).result, Some(vec![1.0, 3.0]));
}

#[test]
fn a_reading_that_is_not_finite_is_not_kept() {
    let (_folder, path) = scratch();
    let failure = search(&mut Journal::open(&path, &problem()).unwrap().wrap(oracle::from_fn(|_| f64::NAN)));
    assert!(failure.unwrap_err().to_string().contains("NaN"));
    assert_eq!(run(&path, usize::MAX).0, Some(expected()));
}

#[test]
fn a_memo_outlasts_other_lines_and_keeps_the_result() {
    let (_folder, path) = scratch();
    let mut journal = Journal::open(&path, &problem()).unwrap();
    journal.remember("wells", &1).unwrap();
    journal.conclude(&"done").unwrap();
    journal.remember("wells", &2).unwrap();
    drop(journal);
    assert_eq!(Journal::reopen(&path).unwrap().history().result(), Some("done".to_owned()));
    let journal = Journal::carry_over(&path, &problem().setting("seed", 2)).unwrap();
    assert_eq!(journal.history().recall("wells").unwrap(), Some(2));
    assert_eq!(journal.history().recall::<u8>("plates").unwrap(), None);
    assert!(journal.history().recall::<String>("wells").is_err());
}

#[test]
fn an_upgrade_is_stored() {
    let (_folder, path) = scratch();
    drop(Journal::open(&path, &problem()).unwrap());
    let latest = format!("\"revision\":{},", oracle::Revision::LATEST.number());
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace(&latest, "")).unwrap();
    let revision = || Journal::reopen(&path).unwrap().history().revision().unwrap();
    assert_eq!(revision(), oracle::Revision::V1);
    Journal::reopen(&path).unwrap().upgrade().unwrap();
    assert_eq!(revision(), oracle::Revision::LATEST);
}

#[test]
fn another_model_inherits_the_answers_before_it_and_none_of_its_own() {
    let (_folder, path) = scratch();
    let (_, paid) = run(&path, 5);
    let terms = Problem::new("terms", N).oracle("scale");
    assert!(Journal::carry_over(&path, &terms).is_err());
    assert!(Journal::hand_over(&path, &Problem::new("terms", N + 1)).is_err());
    search(&mut Journal::hand_over(&path, &terms).unwrap().wrap(oracle::from_fn(weigh))).unwrap();
    let inherited = History::read(&path).unwrap().inherited().unwrap();
    let inherited: Vec<_> = inherited.iter().map(|(set, reading)| (set.to_vec(), *reading)).collect();
    assert_eq!(inherited, paid.iter().map(|ids| (ids.clone(), weigh(ids))).collect::<Vec<_>>());
}
