//! Terms of any order and tables of readings, through the public API.

mod generate;
mod hif;
mod readings;
mod round_trip;
mod tables;

use formats::terms::{self, TermList};
use formats::{Ids, ReadOptions};

fn names(ids: &Ids, positions: &[usize]) -> String {
    positions.iter().map(|&at| ids.id(at).to_string()).collect::<Vec<_>>().join("+")
}

/// A list on one line, with its offset first: `n=3: 4.5; a 1; a+b+c 2~0.1`.
fn spelled(list: &TermList) -> String {
    let terms = list.terms().iter().map(|term| {
        let error = term.error().map(|error| format!("~{error}")).unwrap_or_default();
        format!("{} {}{error}", names(list.ids(), term.positions()), term.weight())
    });
    let offset = (list.offset() != 0.0).then(|| list.offset().to_string());
    format!("n={}: {}", list.n(), offset.into_iter().chain(terms).collect::<Vec<_>>().join("; "))
}

/// Options from words such as `columns=ids n=5 labels=a/b`.
fn options(words: &str) -> ReadOptions {
    words.split_whitespace().fold(ReadOptions::default(), |options, word| match word.split_once('=').unwrap() {
        ("columns", list) => options.with_columns(list.parse::<formats::Columns>().unwrap()),
        ("duplicates", rule) => options.with_duplicates(rule.parse().unwrap()),
        ("header", answer) => options.with_header(answer == "yes"),
        ("comments", answer) => options.with_comments(answer == "yes"),
        ("n", n) => options.with_n(n.parse::<usize>().unwrap()),
        ("first", first) => options.with_first(first.parse::<i64>().unwrap()),
        ("labels", list) => options.with_labels(Ids::from_names(list.split('/')).unwrap()),
        _ => panic!("{word} is no option"),
    })
}

/// The list as [`spelled`], or the error.
fn outcome(text: &str, words: &str) -> String {
    terms::parse(text.as_bytes(), &options(words)).map_or_else(|error| error.to_string(), |read| spelled(&read.value))
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{text:?} lacks {part:?}");
    }
}

fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}
