//! What a search gives.

mod derived;
mod document;
mod entries;
mod export;
mod fitted;
mod phrases;
mod places;
mod report;
mod status;

use evidence::{Noise, Outcome, Outlier, Term};
use formats::Ids;
use oracle::Account;

pub use derived::{Basis, ShapleyValue};
#[cfg(feature = "cli")]
pub(crate) use document::VERSION;
pub use fitted::{Effect, Fit};
pub(crate) use places::MOST_LABELS;
pub use status::{Cause, CauseKind, Status};

use crate::{Error, Model, Search, Settings};

/// The terms that a search found, how far they can be trusted, and what they cost.
///
/// With serde it is the versioned object that `--json` prints, and it reads that of every earlier release.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// What was searched for.
    pub model: Model,
    /// What the ids `0..n` in the terms are called.
    pub ids: Ids,
    /// What decided the queries.
    pub settings: Settings,
    /// How the search ended.
    pub status: Status,
    /// Why it is unverified, or failed.
    pub cause: Option<Cause>,
    /// The non-zero terms. A fit has them only if it is verified.
    pub terms: Vec<Term>,
    /// The constant term.
    pub offset: f64,
    /// No heavier term is missing, and no weight is off by more. `None` unless verified.
    pub resolution: Option<f64>,
    /// What the weights multiply.
    pub basis: Basis,
    /// For verified terms, the order up to which the resolution holds at the risk.
    pub checked_order: Option<u32>,
    /// For verified terms, the most that they can be wrong on at that risk, whatever the order, as a share of all sets.
    pub unchecked_share: Option<f64>,
    /// Each id's Shapley value, for a fit or [on request](Self::with_shapley).
    pub shapley: Option<Vec<ShapleyValue>>,
    /// The noise that the search measured. `None` if it met none, or was given a tolerance.
    pub noise: Option<Noise>,
    /// The readings that were set aside as bad.
    pub outliers: Vec<Outlier>,
    /// The model and its quality, for a fit that has ended.
    pub fit: Option<Fit>,
    /// The queries and rounds, by phase.
    pub account: Account,
    /// While [waiting](Status::Waiting), the readings that the round lacks.
    pub pending: Option<u64>,
    /// Where the oracle was simulated from a file, whether the terms are exactly the file's.
    pub matches: Option<bool>,
    /// Whether it was read from a result of the first release that has labels. Those do not say which id is where, so
    /// [`ids`](Self::ids) is not in the oracle's order.
    pub unplaced: bool,
    /// What this run did with its journal. It is not saved.
    pub journal: Option<JournalUse>,
}

/// What one run did with a journal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JournalUse {
    /// The answers that it took from the journal.
    pub reused: usize,
    /// The answers that it added.
    pub new: usize,
    /// The answers that are kept, but that it did not ask for.
    pub unused: usize,
    /// What could not be written at the end.
    pub warning: Option<String>,
}

impl Solution {
    /// For a search that was stopped from outside, and has no terms to give.
    pub fn failed(search: &Search, account: Account, cause: Cause) -> Self {
        Self { cause: Some(cause), ..Self::empty(search, Status::Failed, account) }
    }

    pub(crate) fn empty(search: &Search, status: Status, account: Account) -> Self {
        Self {
            model: search.model,
            ids: search.ids.clone(),
            settings: search.settings.clone(),
            status,
            cause: None,
            terms: Vec::new(),
            offset: 0.0,
            resolution: None,
            basis: Basis::Binary,
            checked_order: None,
            unchecked_share: None,
            shapley: None,
            fit: None,
            noise: None,
            outliers: Vec::new(),
            account,
            pending: None,
            matches: None,
            unplaced: false,
            journal: None,
        }
    }

    pub(crate) fn of_outcome(search: &Search, outcome: Outcome<impl Into<Term>>) -> Self {
        let outcome = outcome.map(Into::into).tidied();
        let (status, cause) = status::of(&outcome.status);
        Self {
            cause,
            terms: outcome.items,
            offset: outcome.offset,
            noise: outcome.noise,
            outliers: outcome.outliers,
            resolution: outcome.resolution.filter(|_| status.is_verified()),
            ..Self::empty(search, status, outcome.account)
        }
    }

    /// The same terms among `ids`, matched by name. This puts an [unplaced](Self::unplaced) result in its order.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there are `n` ids, with every name of the terms among them.
    pub fn placed_among(mut self, ids: Ids) -> Result<Self, Error> {
        if ids.len() != self.ids.len() {
            return Err(Error::Invalid(format!("{} labels cannot name {} ids", ids.len(), self.ids.len())));
        }
        if !self.unplaced && self.ids == Ids::range(ids.len()) || self.ids == ids {
            return Ok(Self { ids, unplaced: false, ..self });
        }
        if self.shapley.is_some() {
            return Err(Error::Invalid("the result has other labels, or has them in another order".to_owned()));
        }
        let name = |place: usize| places::owned(self.ids.id(place));
        let names: Vec<_> = self.terms.iter().flat_map(|term| &term.ids).map(|&place| name(place)).collect();
        let places = places::places(&ids, names.iter()).map_err(Error::Invalid)?;
        for term in &mut self.terms {
            term.ids.iter_mut().for_each(|place| *place = places[&name(*place)]);
            term.ids.sort_unstable();
        }
        Ok(Self { ids, unplaced: false, ..self })
    }

    pub(crate) fn is_within_its_ids(&self) -> bool {
        let affected = self.fit.iter().flat_map(|fit| &fit.effects).flat_map(|effect| &effect.ids);
        let valued = self.shapley.iter().flatten().map(|of| &of.id);
        self.terms.iter().flat_map(|term| &term.ids).chain(valued).chain(affected).all(|&id| id < self.ids.len())
    }
}
