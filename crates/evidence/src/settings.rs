//! The settings that every method shares.

use crate::Error;

/// How a [`Session`](crate::Session) draws, judges and limits its queries.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The source of every random choice.
    pub seed: u64,
    /// The largest accepted chance that a wrong result is called verified.
    pub risk: f64,
    /// A bound on each reading's error; with `None`, the search measures the oracle's precision.
    pub tolerance: Option<f64>,
    /// The search stops before a round that would take it past this many queries.
    pub max_queries: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, risk: 1e-6, tolerance: None, max_queries: None }
    }
}

impl Settings {
    /// Checks the settings, as every search does before its first query.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the setting that is out of range.
    pub fn validate(&self) -> Result<(), Error> {
        if !(self.risk > 0.0 && self.risk < 1.0) {
            return Err(Error::Invalid(format!("the risk must lie strictly between 0 and 1, not {}", self.risk)));
        }
        match self.tolerance {
            Some(tolerance) if !(tolerance >= 0.0 && tolerance.is_finite()) => {
                Err(Error::Invalid(format!("the tolerance must be finite and not negative, not {tolerance}")))
            }
            _ => Ok(()),
        }
    }
}
