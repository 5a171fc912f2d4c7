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
    /// The lightest weight that matters. A result is verified only if it vouches for this.
    pub resolution: Option<f64>,
    /// How a reading combines the weights in its set.
    pub reading: Reading,
    /// A reading at or below this says only that the true value is no higher than this.
    pub floor: Option<f64>,
    /// A reading at or above this says only that the true value is no lower than this.
    pub ceiling: Option<f64>,
}

/// How a reading combines the weights in its set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The blank plus their sum.
    #[default]
    Sum,
    /// The blank plus their sum divided by the size of the set, as in a pool of equal volumes. For coins only. The empty
    /// set reads the blank.
    Mean,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            risk: 1e-6,
            tolerance: None,
            max_queries: None,
            resolution: None,
            reading: Reading::Sum,
            floor: None,
            ceiling: None,
        }
    }
}

impl Settings {
    /// Checks the settings, as every search does before its first query.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the setting that is out of range.
    pub fn validate(&self) -> Result<(), Error> {
        let require = |name: &str, value: Option<f64>, rule: &str, holds: fn(f64) -> bool| match value {
            Some(value) if !(value.is_finite() && holds(value)) => {
                Err(Error::Invalid(format!("the {name} must {rule}, not {value}")))
            }
            _ => Ok(()),
        };
        require("risk", Some(self.risk), "lie strictly between 0 and 1", |risk| risk > 0.0 && risk < 1.0)?;
        require("tolerance", self.tolerance, "be finite and not negative", |tolerance| tolerance >= 0.0)?;
        require("resolution", self.resolution, "be finite and positive", |resolution| resolution > 0.0)?;
        require("floor", self.floor, "be finite", |_| true)?;
        require("ceiling", self.ceiling, "be finite", |_| true)?;
        match self.floor.zip(self.ceiling) {
            Some((floor, ceiling)) if floor >= ceiling => {
                Err(Error::Invalid(format!("the floor, {floor}, must lie below the ceiling, {ceiling}")))
            }
            _ => Ok(()),
        }
    }

    /// Whether every reading is the sum of its set, with no limit to its range.
    pub fn reads_plain_sums(&self) -> bool {
        self.reading == Reading::Sum && self.floor.is_none() && self.ceiling.is_none()
    }
}
