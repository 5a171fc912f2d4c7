//! The readers, writers, generator and report, through the public API.

mod files;
mod generate;
mod ids;
mod labels;
mod lists;
mod meant;
mod packed;
mod properties;
mod report;
mod structured;
mod writers;

use formats::{Instance, Kind, ReadOptions};

/// An instance on one line: `n=3: a b 1.5; b c 2`.
fn spelled(instance: &Instance) -> String {
    let entry = |&(u, v, weight): &(usize, usize, f64)| match instance.kind() {
        Kind::Coins => format!("{} {weight}", instance.ids().id(u)),
        Kind::Graph => format!("{} {} {weight}", instance.ids().id(u), instance.ids().id(v)),
    };
    format!("n={}: {}", instance.n(), instance.entries().iter().map(entry).collect::<Vec<_>>().join("; "))
}

/// The instance as [`spelled`], or the error.
fn outcome(bytes: impl AsRef<[u8]>, kind: Kind, options: &ReadOptions) -> String {
    formats::parse(bytes.as_ref(), kind, options).map_or_else(|error| error.to_string(), |read| spelled(&read.value))
}

fn graph(bytes: impl AsRef<[u8]>) -> String {
    outcome(bytes, Kind::Graph, &ReadOptions::default())
}

fn coins(bytes: impl AsRef<[u8]>) -> String {
    outcome(bytes, Kind::Coins, &ReadOptions::default())
}

fn notes(bytes: impl AsRef<[u8]>) -> String {
    formats::parse(bytes.as_ref(), Kind::Graph, &ReadOptions::default()).unwrap().notes.join("\n")
}

#[track_caller]
fn assert_starts(text: &str, start: &str) {
    assert!(text.starts_with(start), "{text:?} does not start with {start:?}");
}
