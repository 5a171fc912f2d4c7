//! Worksheets, pick lists and plates.

mod filling;
mod plates;
mod robustness;
mod writing;

use formats::Noted;
use formats::sheets::{self, Entry, Options, Pool, Returned};

/// A code for each query up to 675.
fn code(query: u64) -> String {
    let letter = |place: u64| char::from(b'a' + (place % 26) as u8);
    format!("bcdfgh-jkmn{}{}", letter(query / 26), letter(query))
}

fn pool(query: u64, items: impl IntoIterator<Item = usize>) -> Pool {
    Pool::new(2, query, code(query), items.into_iter().collect())
}

/// `@1` to `@9` stand for the codes of those queries.
fn coded(sheet: &str) -> String {
    (1..10).fold(sheet.to_owned(), |sheet, query| sheet.replace(&format!("@{query}"), &code(query)))
}

fn rows(bytes: &[u8], options: &Options) -> Result<(Vec<Entry>, Vec<String>), String> {
    match sheets::parse(bytes, options).map_err(|error| error.to_string())? {
        Noted { value: Returned::Worksheet(entries), notes, .. } => Ok((entries, notes)),
        _ => Err("these are plates".to_owned()),
    }
}

/// The readings between spaces, with `_` for none.
fn shown(entries: &[Entry]) -> String {
    let reading = |entry: &Entry| entry.reading.map_or("_".to_owned(), |reading| reading.to_string());
    entries.iter().map(reading).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in: {text}");
}
