//! What a search returns.

use oracle::{Account, OracleError};

use crate::Status;

/// The items that a search found, how far they can be trusted, and what they cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<Item> {
    /// The non-zero items, sorted by id.
    pub items: Vec<Item>,
    /// The reading of the empty set.
    pub offset: f64,
    /// Whether the items passed the closing check.
    pub status: Status,
    /// The smallest weight that the result vouches for: no item heavier than this is missing, and no weight is off by
    /// more. `None` unless the closing check was completed.
    pub resolution: Option<f64>,
    /// The queries and rounds, by phase.
    pub account: Account,
    /// The noise that the search measured. `None` if it met none, or was given a tolerance.
    pub noise: Option<Noise>,
    /// The readings that were set aside as bad, in the order of asking.
    pub outliers: Vec<Outlier>,
}

/// The random error of one reading. Its standard deviation is `√(sd² + (relative·x)²)` at `x` above the blank.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// The standard deviation of the part that every reading has.
    pub sd: f64,
    /// The standard deviation of the part that grows with the reading, as a share of it.
    pub relative: f64,
    /// How far the blank moved between the first query and the last; 0 unless that stands out from the noise.
    pub drift: f64,
}

impl Noise {
    /// Noise with these two parts, and no drift.
    pub fn new(sd: f64, relative: f64) -> Self {
        Self { sd, relative, drift: 0.0 }
    }
}

/// A reading that is too far from the others' verdict to be noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outlier {
    /// Its place among the search's queries, counted from 1.
    pub query: u64,
    /// What the oracle answered.
    pub reading: f64,
    /// What the result predicts for that set.
    pub expected: f64,
}

impl Outlier {
    /// Query number `query` read `reading` in place of `expected`.
    pub fn new(query: u64, reading: f64, expected: f64) -> Self {
        Self { query, reading, expected }
    }
}

impl<Item> Outcome<Item> {
    /// An outcome with no resolution.
    pub fn new(items: Vec<Item>, offset: f64, status: Status, account: Account) -> Self {
        Self { items, offset, status, resolution: None, account, noise: None, outliers: Vec::new() }
    }

    /// The same outcome, with each item converted.
    pub fn map<New>(self, convert: impl FnMut(Item) -> New) -> Outcome<New> {
        let Self { items, offset, status, resolution, account, noise, outliers } = self;
        Outcome {
            items: items.into_iter().map(convert).collect(),
            offset,
            status,
            resolution,
            account,
            noise,
            outliers,
        }
    }
}

/// A weight that counts when all of its ids are in a set. With one id it is a coin, and with two an edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// Its ids, ascending.
    pub ids: Vec<usize>,
    /// Its weight.
    pub weight: f64,
    /// A bound on the error of `weight`. It holds for a verified result, unless terms lighter than the
    /// [resolution](Outcome::resolution) are missing; then only the resolution does.
    pub error: f64,
}

impl Term {
    /// The term with these ascending ids.
    pub fn new(ids: impl Into<Vec<usize>>, weight: f64, error: f64) -> Self {
        Self { ids: ids.into(), weight, error }
    }
}

/// Why a search returned no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or the method does not fit the problem. Nothing was asked.
    #[error("{0}")]
    Invalid(String),
    /// The oracle failed. Wrap it in a journal to keep the answers that it gave.
    #[error("the oracle failed after {} queries", account.queries)]
    #[non_exhaustive]
    Oracle {
        /// The oracle's own error.
        source: OracleError,
        /// What had been spent.
        account: Account,
    },
}

impl Error {
    /// The oracle failed with `source` after `account` was spent.
    pub fn oracle(source: OracleError, account: Account) -> Self {
        Self::Oracle { source, account }
    }
}
