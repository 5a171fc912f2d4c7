//! How a search ended, and why.

use serde::{Deserialize, Serialize};

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The terms predicted fresh random readings; a wrong result gets this far with at most the stated risk.
    Verified,
    /// The model is an estimate, as good as its [interval](super::Fit::r2_interval) says.
    Fitted,
    /// The search gave up, and the terms are what it had.
    Unverified,
    /// The next round did not fit the budget.
    OutOfBudget,
    /// The search was cancelled.
    Cancelled,
    /// The journal is unfinished.
    Waiting,
    /// The search was stopped from outside, and gave no terms.
    Failed,
}

/// Why a result is not verified.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    /// For programs.
    pub kind: CauseKind,
    /// For people.
    pub message: String,
}

/// The kinds of [`Cause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CauseKind {
    /// A set does not weigh the sum of its parts.
    NotAdditive,
    /// Readings hold terms in three or more ids.
    NotPairwise,
    /// There are too many terms to find one by one.
    NotSparse,
    /// One set gave different readings.
    Unrepeatable,
    /// The noise is too large beside the weights.
    Drowned,
    /// The black box breaks what the method was told to assume.
    Hypothesis,
    /// Readings pile up at a lowest value that was not declared.
    Floor,
    /// Readings pile up at a highest value that was not declared.
    Ceiling,
    /// Too many readings lie at a declared limit.
    OutOfRange,
    /// The resolution that was asked for costs too much, or is finer than the readings allow.
    OutOfReach,
    /// The oracle failed.
    Oracle,
    /// The journal could not be written.
    Journal,
    /// A signal stopped the run.
    Interrupted,
    /// Fresh readings disagree with the terms. A kind from a later release reads as this one.
    #[serde(other)]
    CheckFailed,
}

impl Status {
    /// Whether this is [`Verified`](Self::Verified).
    pub fn is_verified(self) -> bool {
        self == Self::Verified
    }

    /// Whether the search did what it was for.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Verified | Self::Fitted)
    }

    /// Whether the search has nothing more to ask.
    pub fn has_ended(self) -> bool {
        self.is_success() || self == Self::Unverified
    }

    /// What results call it.
    pub fn name(self) -> String {
        serde_json::to_value(self).ok().and_then(|name| name.as_str().map(str::to_owned)).unwrap_or_default()
    }
}

impl Cause {
    /// A cause of this kind.
    pub fn new(kind: CauseKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

pub(super) fn of(status: &evidence::Status) -> (Status, Option<Cause>) {
    match status {
        evidence::Status::Verified => (Status::Verified, None),
        evidence::Status::Unverified(cause) => (Status::Unverified, Some(Cause::new(kind(cause), cause.to_string()))),
        evidence::Status::Cancelled => (Status::Cancelled, None),
        _ => (Status::OutOfBudget, None),
    }
}

fn kind(cause: &evidence::Cause) -> CauseKind {
    match cause {
        evidence::Cause::NotAdditive => CauseKind::NotAdditive,
        evidence::Cause::NotPairwise => CauseKind::NotPairwise,
        evidence::Cause::NotSparse => CauseKind::NotSparse,
        evidence::Cause::Unrepeatable { .. } => CauseKind::Unrepeatable,
        evidence::Cause::Drowned { .. } => CauseKind::Drowned,
        evidence::Cause::Hypothesis(_) => CauseKind::Hypothesis,
        evidence::Cause::PileUp { limit: evidence::Limit::Floor, .. } => CauseKind::Floor,
        evidence::Cause::PileUp { .. } => CauseKind::Ceiling,
        evidence::Cause::OutOfRange { .. } => CauseKind::OutOfRange,
        evidence::Cause::OutOfReach { .. } => CauseKind::OutOfReach,
        _ => CauseKind::CheckFailed,
    }
}
