//! What a search returns.

use std::fmt;

use oracle::{Account, OracleError};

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
}

impl<Item> Outcome<Item> {
    /// An outcome with no resolution.
    pub fn new(items: Vec<Item>, offset: f64, status: Status, account: Account) -> Self {
        Self { items, offset, status, resolution: None, account }
    }

    /// The same outcome, with each item converted.
    pub fn map<New>(self, convert: impl FnMut(Item) -> New) -> Outcome<New> {
        let Self { items, offset, status, resolution, account } = self;
        Outcome { items: items.into_iter().map(convert).collect(), offset, status, resolution, account }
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

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// The items predicted fresh random readings; a wrong result gets this far with at most the stated risk.
    Verified,
    /// The search gave up, and the items are what it had.
    Unverified(Cause),
    /// The next round did not fit the budget, and the items are what the search had.
    OutOfBudget,
    /// The search's [`Cancel`](oracle::Cancel) was used, and the items are what it had.
    Cancelled,
}

/// Why a result is not verified.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// Readings do not add up as coin weights would.
    NotAdditive,
    /// Readings hold terms in three or more vertices.
    NotPairwise,
    /// The same set gave different readings, by more than the tolerance allows.
    #[non_exhaustive]
    Unrepeatable {
        /// The largest difference seen between two readings of one set.
        spread: f64,
    },
    /// The readings' error is too large beside the weights.
    #[non_exhaustive]
    Drowned {
        /// The bound on one reading's error.
        noise: f64,
    },
    /// Fresh readings still disagree with the items found.
    CheckFailed,
    /// The hidden items break what the method was told to assume; the text says how.
    Hypothesis(String),
    /// The oracle has too many terms for an exact search.
    NotSparse,
}

impl Cause {
    /// Two readings of one set differ by `spread`.
    pub fn unrepeatable(spread: f64) -> Self {
        Self::Unrepeatable { spread }
    }

    /// Errors of up to `noise` in each reading hide the weights.
    pub fn drowned(noise: f64) -> Self {
        Self::Drowned { noise }
    }
}

impl Status {
    /// Whether this is [`Verified`](Self::Verified).
    pub fn is_verified(&self) -> bool {
        *self == Self::Verified
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Verified => write!(out, "verified"),
            Self::Unverified(cause) => write!(out, "unverified: {cause}"),
            Self::OutOfBudget => write!(out, "unverified: the query budget is spent"),
            Self::Cancelled => write!(out, "unverified: the search was cancelled"),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAdditive => {
                write!(out, "the oracle is not additive: a set does not weigh the sum of its parts")
            }
            Self::NotPairwise => {
                write!(out, "the oracle is not pairwise: its readings have three-way or higher terms")
            }
            Self::Unrepeatable { spread } => write!(
                out,
                "the oracle is noisy: readings of one set differ by {spread:.2e}; give a tolerance that bounds the noise"
            ),
            Self::Drowned { noise } => {
                write!(out, "noise of up to {noise:.2e} in each reading drowns the weights")
            }
            Self::CheckFailed => write!(out, "fresh readings disagree with the items found"),
            Self::Hypothesis(broken) => write!(out, "{broken}"),
            Self::NotSparse => write!(out, "the oracle is not sparse: it has too many terms to find them one by one"),
        }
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
