//! Why there is no solution.

use oracle::{Account, OracleError, journal};

use crate::Misfit;

/// Why a search gave no [`Solution`](crate::Solution). One that gives up, or runs out of budget, still gives one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The settings do not fit each other or the model. Nothing was asked.
    #[error(transparent)]
    Misfit(#[from] Misfit),
    /// A value is out of range. Nothing was asked.
    #[error("{0}")]
    Invalid(String),
    /// The journal cannot be opened, or serves another search. It is left as it was.
    #[error(transparent)]
    Journal(#[from] journal::Error),
    /// A result cannot be written to a file, or not in that format. An older file is left as it was.
    #[error(transparent)]
    File(formats::Error),
    /// The journal failed in mid-search, as when the disk is full.
    #[error("the journal failed after {} queries", account.queries)]
    #[non_exhaustive]
    Unrecorded {
        /// The journal's error.
        source: journal::Error,
        /// What had been spent.
        account: Account,
    },
    /// The oracle failed. A journal keeps the answers that it gave.
    #[error("the oracle failed after {} queries", account.queries)]
    #[non_exhaustive]
    Oracle {
        /// The oracle's own error.
        source: OracleError,
        /// What had been spent.
        account: Account,
    },
}

impl From<evidence::Error> for Error {
    fn from(error: evidence::Error) -> Self {
        match error {
            evidence::Error::Oracle { source, account, .. } => match source.downcast() {
                Ok(source) => Self::Unrecorded { source: *source, account },
                Err(source) => Self::Oracle { source, account },
            },
            refusal => Self::Invalid(refusal.to_string()),
        }
    }
}

impl From<formats::Error> for Error {
    fn from(error: formats::Error) -> Self {
        Self::Invalid(error.to_string())
    }
}
