//! Checks a worksheet's rows against a journal.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use oracle::journal::{History, Query, Reader};

use super::sheet::{Codes, Entry};
use crate::cli::console::decimal;
use crate::cli::journals;

/// Every query that a sheet may speak of, by its code, with its reading if it has one.
pub struct Ledger {
    pub codes: Codes,
    queries: HashMap<String, (Query, Option<f64>)>,
}

/// What a sheet would change.
#[derive(Default)]
pub struct Changes<'a> {
    pub new: Vec<(&'a Query, f64)>,
    pub corrections: Vec<Correction<'a>>,
    /// Rows whose readings the journal already has.
    pub known: usize,
    /// Empty rows that still want a reading.
    pub open: usize,
}

pub struct Correction<'a> {
    pub line: usize,
    pub query: &'a Query,
    pub recorded: f64,
    pub reading: f64,
}

impl Ledger {
    pub fn read(path: &Path, history: &History, pending: &[Query]) -> Result<Self> {
        let codes = Codes::of_journal(history.id());
        let mut queries = HashMap::new();
        for record in Reader::open(path).map_err(journals::about(path))? {
            let record = record.map_err(journals::about(path))?;
            queries.insert(codes.code(&record.query), (record.query, Some(record.reading)));
        }
        queries.extend(pending.iter().map(|query| (codes.code(query), (query.clone(), None))));
        Ok(Self { codes, queries })
    }

    pub fn changes(&self, entries: &[Entry]) -> Result<Changes<'_>> {
        let mut changes = Changes::default();
        let mut seen = HashMap::new();
        for &Entry { line, number, ref code, reading } in entries {
            ensure!(self.codes.is_ours(code), "line {line}: this sheet is foreign: its codes are another journal's");
            let (query, recorded, reading) = match (self.queries.get(code), reading) {
                (Some((query, recorded)), Some(reading)) => (query, *recorded, reading),
                (None, Some(_)) => bail!(
                    "line {line}: this sheet is stale: the search no longer asks its query {number}, since a reading \
                     was corrected or the settings changed (or the code was edited); `ask` writes the current round"
                ),
                (asked, None) => {
                    changes.open += usize::from(matches!(asked, Some((_, None))));
                    continue;
                }
            };
            ensure!(
                query.number == number,
                "line {line}: the code is that of query {}, not {number}; was one column sorted without the others?",
                query.number
            );
            match (seen.insert(code, (line, reading)), recorded) {
                (Some((_, twin)), _) if twin == reading => {}
                (Some((first, _)), _) => bail!("line {line}: query {number} has another reading on line {first}"),
                (None, None) => changes.new.push((query, reading)),
                (None, Some(recorded)) if same_in_a_spreadsheet(recorded, reading) => changes.known += 1,
                (None, Some(recorded)) => changes.corrections.push(Correction { line, query, recorded, reading }),
            }
        }
        Ok(changes)
    }
}

impl Correction<'_> {
    pub fn describe(&self) -> String {
        format!("query {} from {} to {}", self.query.number, decimal(self.recorded), decimal(self.reading))
    }
}

/// Spreadsheets keep 15 significant digits.
fn same_in_a_spreadsheet(recorded: f64, reading: f64) -> bool {
    (recorded - reading).abs() <= 1e-14 * recorded.abs()
}
