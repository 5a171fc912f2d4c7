//! Checks a worksheet's rows against a journal.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use formats::Ids;
use formats::sheets::{Entry, Place, Range};
use oracle::journal::{History, Query, Reader};

use super::codes::Codes;
use crate::Search;
use crate::cli::console::decimal;
use crate::cli::journals;

/// Every query that a sheet may speak of, by its code, with its reading if it has one.
pub struct Ledger {
    pub codes: Codes,
    ids: Ids,
    range: Range,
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
    /// Whether one of those has a number in some other column.
    pub may_hide_readings: bool,
}

pub struct Correction<'a> {
    pub place: &'a Place,
    pub query: &'a Query,
    pub recorded: f64,
    pub reading: f64,
}

impl Ledger {
    pub fn read(path: &Path, history: &History, search: &Search, pending: &[Query]) -> Result<Self> {
        let codes = Codes::of_journal(history.id());
        let mut queries = HashMap::new();
        for record in Reader::open(path).map_err(journals::about(path))? {
            let record = record.map_err(journals::about(path))?;
            queries.insert(codes.code(&record.query), (record.query, Some(record.reading)));
        }
        queries.extend(pending.iter().map(|query| (codes.code(query), (query.clone(), None))));
        let range = Range::new(search.settings.floor, search.settings.ceiling);
        Ok(Self { codes, ids: search.ids.clone(), range, queries })
    }

    pub fn changes<'a>(&'a self, entries: &'a [Entry]) -> Result<Changes<'a>> {
        let mut changes = Changes::default();
        let mut seen = HashMap::new();
        for entry @ Entry { place, query: number, code, .. } in entries {
            let Some((query, recorded, reading)) = self.resolve(entry).with_context(|| place.to_string())? else {
                let is_open = matches!(self.queries.get(code), Some((_, None)));
                changes.open += usize::from(is_open);
                changes.may_hide_readings |= is_open && entry.has_other_numbers;
                continue;
            };
            match (seen.insert(code, (place, reading)), recorded) {
                (Some((_, twin)), _) if twin == reading => {}
                (Some((first, _)), _) => bail!("{place}: query {number} has another reading on {first}"),
                (None, None) => changes.new.push((query, reading)),
                (None, Some(recorded)) if same_in_a_spreadsheet(recorded, reading) => changes.known += 1,
                (None, Some(recorded)) => changes.corrections.push(Correction { place, query, recorded, reading }),
            }
        }
        Ok(changes)
    }

    /// The query that has this number and this reading. After a correction, several may have the number.
    pub fn recorded(&self, number: u64, reading: f64) -> Option<&Query> {
        let recorded =
            self.queries.values().filter(|(query, recorded)| query.number == number && *recorded == Some(reading));
        recorded.map(|(query, _)| query).min_by_key(|query| self.codes.code(query))
    }

    /// Whether the journal has this very reading.
    pub fn has(&self, entry: &Entry) -> bool {
        matches!(self.resolve(entry), Ok(Some((_, Some(recorded), reading))) if same_in_a_spreadsheet(recorded, reading))
    }

    /// The query of an entry that has a reading, what the journal has for it, and the number to record.
    fn resolve(&self, entry: &Entry) -> Result<Option<(&Query, Option<f64>, f64)>> {
        let number = entry.query;
        ensure!(self.codes.is_ours(&entry.code), "this sheet is foreign: its codes are another journal's");
        let Some(reading) = entry.reading else { return Ok(None) };
        let Some((query, recorded)) = self.queries.get(&entry.code) else {
            bail!(
                "this sheet is stale: the search no longer asks its query {number}, since a reading was corrected or \
                 the settings changed (or the code was edited); `ask` writes the current round"
            );
        };
        ensure!(
            query.number == number,
            "the code is that of query {}, not {number}; was one column sorted without the others?",
            query.number
        );
        entry.check_items(&query.set.to_vec(), &self.ids)?;
        let reading = self.range.record(reading).map_err(|cause| {
            anyhow!("query {number}: {cause}. Repeat the first `ask` with that and --carry-over, or measure again")
        })?;
        Ok(Some((query, *recorded, reading)))
    }
}

impl Changes<'_> {
    pub fn are_none(&self) -> bool {
        self.new.is_empty() && self.corrections.is_empty() && !self.may_hide_readings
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
