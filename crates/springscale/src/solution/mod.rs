//! What a search gives.

mod document;
mod places;
mod report;
mod status;

use evidence::{Outcome, Term};
use formats::Ids;
use oracle::Account;

#[cfg(feature = "cli")]
pub(crate) use document::VERSION;
pub(crate) use places::MOST_LABELS;
pub use status::{Cause, CauseKind, Status};

use crate::{Model, Search, Settings};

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
    /// The non-zero terms, sorted by ids.
    pub terms: Vec<Term>,
    /// The constant term.
    pub offset: f64,
    /// No heavier term is missing, and no weight is off by more. `None` unless verified.
    pub resolution: Option<f64>,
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
            account,
            pending: None,
            matches: None,
            unplaced: false,
            journal: None,
        }
    }

    pub(crate) fn of_outcome(search: &Search, outcome: Outcome<Term>) -> Self {
        let outcome = outcome.tidied();
        let (status, cause) = status::of(&outcome.status);
        Self {
            cause,
            terms: outcome.items,
            offset: outcome.offset,
            resolution: outcome.resolution.filter(|_| status.is_verified()),
            ..Self::empty(search, status, outcome.account)
        }
    }

    pub(crate) fn is_within_its_ids(&self) -> bool {
        self.terms.iter().flat_map(|term| &term.ids).all(|&id| id < self.ids.len())
    }
}
