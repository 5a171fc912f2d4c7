//! What a fit returns.

use std::fmt;

use oracle::{Account, Cancelled, OracleError};
use serde::{Deserialize, Serialize};

use crate::Model;

/// A model of a black box, how good it is, and what it says about the items.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// Whether the model is an estimate or is known to be exact.
    pub status: Status,
    /// The queries and rounds that this fit asked.
    pub account: Account,
    /// The readings that it used: those asked, and those given.
    pub readings: u64,
    /// The share of the variance of fresh readings that the model is estimated to explain.
    pub r2: f64,
    /// A 90% interval for that share.
    pub r2_interval: [f64; 2],
    /// Whether the fresh sets are fair: each item is in with probability 1/2. If the readings that were given are not
    /// of such sets, `r2` holds only for sets like theirs.
    pub r2_is_for_fair_sets: bool,
    /// About what `r2` would be with twice the readings. `None` if there are too few to see a trend.
    pub r2_at_twice_the_budget: Option<f64>,
    /// The standard deviation between readings of one set. `None` if no set was read twice.
    pub noise: Option<f64>,
    /// One for each item, by id. They sum to the full set's reading less the empty set's.
    pub shapley: Vec<ShapleyValue>,
    /// Up to 100 effects of any order, the strongest first.
    pub effects: Vec<Effect>,
    /// Up to 2,000 readings, each beside its prediction by a model that had not seen it.
    pub held_out: Vec<HeldOut>,
    /// R² with fewer readings, ascending. The last point is this fit.
    pub learning_curve: Vec<CurvePoint>,
    /// The terms of a verified fit.
    pub exact: Option<Exact>,
    /// The predictor.
    pub model: Model,
}

/// How far a fit can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The model is an estimate, as good as [`Fit::r2_interval`] says.
    Fitted,
    /// The model is exact: it passed the closing check, or every set was read. [`Fit::exact`] has its terms.
    Verified,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Verified { "verified" } else { "fitted" })
    }
}

/// An item's change to the reading as it joins, averaged over all orders in which the items can join.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShapleyValue {
    /// The item.
    pub id: usize,
    /// Its Shapley value.
    pub value: f64,
    /// The standard error of `value`.
    pub error: f64,
}

/// An effect as in a factorial experiment, which is twice a Fourier coefficient.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Effect {
    /// Its items, ascending.
    pub ids: Vec<usize>,
    /// The mean reading of the sets that lack an even number of `ids`, less that of the other sets. For one item, that
    /// is the mean change as it joins a fair set. The effect accounts for a variance of `(effect / 2)²`.
    pub effect: f64,
}

/// A reading and its prediction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeldOut {
    /// What a model that had not seen the reading predicted.
    pub predicted: f64,
    /// The reading, or the mean of those of one set.
    pub reading: f64,
}

/// A point of the learning curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The readings used.
    pub queries: u64,
    /// The R² that they gave.
    pub r2: f64,
}

/// A black box spelled out: a reading is `offset` plus the weights of the terms inside the set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exact {
    /// The reading of the empty set.
    pub offset: f64,
    /// The terms, sorted by their ids.
    pub terms: Vec<Term>,
    /// An error in the weights that is smaller than this may have gone unseen.
    pub resolution: f64,
    /// An error in terms of up to this order is ruled out, at the stated risk.
    pub checked_order: u32,
    /// Whatever the order, the terms are right on all but this share of the sets, at the same risk.
    pub unchecked_share: f64,
}

/// A weight that counts when all of its ids are in a set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// Its ids, ascending.
    pub ids: Vec<usize>,
    /// Its weight.
    pub weight: f64,
}

/// Why there is no fit, or no prediction.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option, a size, a set or a reading is out of range. Options and sizes are checked before the first query.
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
    /// The [`Cancel`](oracle::Cancel) of the oracle or of the options was used.
    #[error("the fit was cancelled after {} queries", account.queries)]
    #[non_exhaustive]
    Cancelled {
        /// What had been spent.
        account: Account,
    },
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled { account: Account::default() }
    }
}
