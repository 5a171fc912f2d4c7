//! How a search ended, and why.

use std::fmt;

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
    /// Many readings stop at one value, as at the end of an instrument's range, and no such limit was declared.
    #[non_exhaustive]
    PileUp {
        /// The setting that would declare it.
        limit: Limit,
        /// The value that the readings show.
        reading: f64,
        /// The value to give that setting. It differs from `reading` where small readings show as the blank.
        at: f64,
    },
    /// So many readings lie at a declared limit that the weights cannot be measured.
    #[non_exhaustive]
    OutOfRange {
        /// The limit that they reach.
        limit: Limit,
    },
    /// The resolution that was asked for costs more than the search may spend, or is finer than the readings allow.
    #[non_exhaustive]
    OutOfReach {
        /// The resolution that was asked for.
        wanted: f64,
        /// About how many queries it would take in all; a budget that large lets the search go on. `None` if no number
        /// would do, as for rounding or noise within a tolerance, which repeats do not average out.
        queries: Option<u64>,
    },
}

/// One end of an instrument's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The low end.
    Floor,
    /// The high end.
    Ceiling,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Floor => "floor",
            Self::Ceiling => "ceiling",
        })
    }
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

    /// Readings pile up at `reading`, which a `limit` of `at` would explain.
    pub fn pile_up(limit: Limit, reading: f64, at: f64) -> Self {
        Self::PileUp { limit, reading, at }
    }

    /// Too many readings lie at the declared `limit`.
    pub fn out_of_range(limit: Limit) -> Self {
        Self::OutOfRange { limit }
    }

    /// The resolution `wanted` would take about `queries` in all, or cannot be had.
    pub fn out_of_reach(wanted: f64, queries: Option<u64>) -> Self {
        Self::OutOfReach { wanted, queries }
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
            Self::PileUp { limit, reading, at } => {
                write!(
                    out,
                    "readings pile up at {reading}; if the instrument's range ends there, give a {limit} of {at}"
                )
            }
            Self::OutOfRange { limit } => write!(out, "too many readings lie at the {limit} to measure the weights"),
            Self::OutOfReach { wanted, queries: Some(queries) } => write!(
                out,
                "a resolution of {wanted} would take about {queries} queries in all; give a budget that large to go on"
            ),
            Self::OutOfReach { wanted, queries: None } => {
                write!(
                    out,
                    "a resolution of {wanted} is finer than the readings allow, however often they are repeated"
                )
            }
        }
    }
}
