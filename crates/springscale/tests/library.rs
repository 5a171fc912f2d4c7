//! The library, as a program that embeds it uses it.

use std::path::Path;
use std::sync::mpsc;
use std::{fs, thread};

use rstest::rstest;
use springscale::oracle::journal::History;
use springscale::oracle::{self, Oracle, Revision, Simulated};
use springscale::{Cancel, Error, Ids, Method, Model, Resume, Search, Solution, Status};

fn coins() -> Simulated {
    Simulated::coins([(3, 5.0), (17, -2.0), (41, 0.25)])
}

fn run(search: &Search, oracle: impl Oracle, path: &Path) -> Result<Solution, Error> {
    search.run(oracle, Some(search.open_journal(path, "scale", Resume::Same)?))
}

fn unplugged() -> impl Oracle {
    oracle::try_from_fn(|_| Err::<f64, _>("unplugged"))
}

fn stored(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/released/65fe024").join(name))
        .unwrap()
}

#[test]
fn a_search_on_another_thread_is_cancelled_and_resumed_with_no_answer_lost() {
    let folder = tempfile::tempdir().unwrap();
    let (path, cancel) = (folder.path().join("j"), Cancel::new());
    let search = Search::new(Model::Coins, 60);
    let journal = search.open_journal(&path, "scale", Resume::Same).unwrap();
    let ((asked, hear), (go_on, wait)) = (mpsc::channel(), mpsc::channel::<()>());
    let mut scale = coins();
    let slow = oracle::from_fn(move |ids| {
        asked.send(()).unwrap();
        let _open_once_dropped = wait.recv();
        scale.answer(&[oracle::Set::from_ids(60, ids.to_vec())]).unwrap()[0]
    });
    let cancellable = search.clone().cancel(cancel.clone());
    let running = thread::spawn(move || cancellable.run(slow, Some(journal)));
    hear.recv().unwrap();
    cancel.cancel();
    drop(go_on);
    let begun = running.join().unwrap().unwrap();
    assert_eq!((begun.status, begun.account.queries), (Status::Cancelled, hear.try_iter().count() as u64 + 1));
    let ended = run(&search, coins(), &path).unwrap();
    assert_eq!((ended.status, ended.journal.unwrap().reused as u64), (Status::Verified, begun.account.queries));
}

#[test]
fn a_finished_journal_is_read_without_a_replay_until_an_answer_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, search) = (folder.path().join("j"), Search::new(Model::Coins, 60));
    let first = run(&search, coins(), &path).unwrap();
    // No release can replay this revision, so only the stored result can serve.
    let text = fs::read_to_string(&path).unwrap().replace("\"revision\":2", "\"revision\":99");
    fs::write(&path, &text).unwrap();
    assert_eq!(run(&search, unplugged(), &path).unwrap().terms, first.terms);
    fs::write(&path, text.replacen("\"reading\":3.25", "\"reading\":3.5", 1)).unwrap();
    assert!(run(&search, unplugged(), &path).unwrap_err().to_string().contains("revision 99"));
}

#[test]
fn a_journal_keeps_the_revision_that_began_it() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
    fs::write(&old, stored("coins-auto-real.half.jsonl")).unwrap();
    for (path, revision) in [(old, Revision::V1), (new, Revision::LATEST)] {
        let mut journal = Search::new(Model::Coins, 512).open_journal(&path, "other", Resume::CarryOver).unwrap();
        assert_eq!(journal.wrap(coins()).control().revision, Some(revision));
        assert_eq!(History::read(&path).unwrap().revision().unwrap(), revision);
    }
}

#[test]
fn a_journal_serves_only_the_search_that_opened_it() {
    let folder = tempfile::tempdir().unwrap();
    let search = Search::new(Model::Coins, 60);
    let journal = search.open_journal(folder.path().join("j"), "scale", Resume::Same).unwrap();
    assert!(matches!(search.seed(1).run(coins(), Some(journal)), Err(Error::Journal(_))));
}

#[rstest]
fn serde_reads_what_it_wrote(#[values(Model::Coins, Model::Graph)] model: Model, #[values(true, false)] named: bool) {
    let ids = if named { Ids::from_names((0..60).rev().map(|id| id.to_string())).unwrap() } else { Ids::range(60) };
    let mut search = Search::among(model, ids).method(Method::BinarySearch);
    search.settings.max_items = Some(3);
    let solution = search.run(coins().with_offset(0.1), None).unwrap();
    assert_eq!(solution.terms.len(), 3);
    assert_eq!(serde_json::from_str::<Solution>(&serde_json::to_string(&solution).unwrap()).unwrap(), solution);
}

#[rstest]
#[case("coins-auto-real.json", "coins")]
#[case("graph-auto-int10.json", "edges")]
fn results_of_the_first_release_open_whole(#[case] name: &str, #[case] items: &str) {
    let mut released: serde_json::Value = serde_json::from_str(&stored(name)).unwrap();
    for label in [None, Some("Ada")] {
        if let Some(label) = label {
            released[items][0][if items == "coins" { "coin" } else { "u" }] = label.into();
        }
        let solution: Solution = serde_json::from_value(released.clone()).unwrap();
        assert_eq!((solution.terms.len(), solution.unplaced), (60, label.is_some()));
        let again = serde_json::to_value(&solution).unwrap();
        let same = |(field, value): (&String, _)| &again[field] == value || (label.is_some() && field == "edges");
        assert!(released.as_object().unwrap().iter().all(same), "{again}");
    }
}

#[rstest]
#[case("\"version\":1", "\"version\":2", "needs a newer springscale")]
#[case("\"ids\":[3]", "\"ids\":[60]", "\"60\" is not among the 60 ids")]
fn a_damaged_result_is_an_error(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    let saved = serde_json::to_string(&Search::new(Model::Coins, 60).run(coins(), None).unwrap()).unwrap();
    let error = serde_json::from_str::<Solution>(&saved.replace(from, to)).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}
