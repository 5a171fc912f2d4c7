//! What can go wrong with a search matrix.

/// Why a matrix was not built, or values were not taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `γ` or `m` was 0.
    #[error("a search matrix needs gamma and m of at least 1")]
    Empty,
    /// The result would not fit in memory.
    #[error("{size} {what} are more than the {limit} that are supported")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many were asked for.
        size: u128,
        /// How many are supported.
        limit: u128,
    },
    /// A slice does not fit the matrix.
    #[error("expected {expected} values, but got {got}")]
    #[non_exhaustive]
    Length {
        /// The length that fits.
        expected: usize,
        /// The length given.
        got: usize,
    },
}

pub(crate) fn expect_length(values: &[f64], expected: usize) -> Result<(), Error> {
    if values.len() == expected { Ok(()) } else { Err(Error::Length { expected, got: values.len() }) }
}

pub(crate) fn expect_at_most(what: &'static str, size: u128, limit: u128) -> Result<(), Error> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge { what, size, limit }) }
}
