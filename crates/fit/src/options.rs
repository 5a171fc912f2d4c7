//! What the caller chooses, and the limits of a fit.

use oracle::{Cancel, Set};

use crate::Error;
use crate::design::Sampling;

/// The most items.
pub const MAX_ITEMS: usize = 4096;
/// The most readings, unless they are of all sets of at most 20 items. With over 256 items, see [`max_readings`].
const MAX_READINGS: usize = 1 << 17;
/// The most items times readings, which memory and time follow.
const MAX_CELLS: usize = 1 << 25;

/// The most readings that a fit on `n` items takes: 131,072, and `2²⁵/n` above 256 items. Readings of all the sets of
/// up to 20 items are taken too.
pub fn max_readings(n: usize) -> usize {
    MAX_READINGS.min(MAX_CELLS / n.max(1))
}

/// How a fit spends its queries. See the [crate] example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) max_queries: u64,
    pub(crate) seed: u64,
    pub(crate) risk: f64,
    pub(crate) sampling: Sampling,
    pub(crate) target_r2: Option<f64>,
    pub(crate) known: Vec<(Set, f64)>,
    pub(crate) cancel: Option<Cancel>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_queries: 1024,
            seed: 0,
            risk: 1e-6,
            sampling: Sampling::Fair,
            target_r2: None,
            known: Vec::new(),
            cancel: None,
        }
    }
}

impl Options {
    /// The defaults: 1,024 queries, spent for prediction, with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The budget. A larger one asks the same sets first, so a journal's answers are all used again.
    pub fn max_queries(self, max_queries: u64) -> Self {
        Self { max_queries, ..self }
    }

    /// The source of every random choice.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The largest accepted chance that a wrong model is called verified. The default is 10⁻⁶.
    pub fn risk(self, risk: f64) -> Self {
        Self { risk, ..self }
    }

    /// Spends the queries where Shapley values need them: on sets of every size, not mostly of half the items.
    pub fn shapley(self, shapley: bool) -> Self {
        Self { sampling: if shapley { Sampling::BySize } else { Sampling::Fair }, ..self }
    }

    /// Stops before the budget is spent, once the low end of the interval for R² reaches `target`.
    pub fn target_r2(self, target: f64) -> Self {
        Self { target_r2: Some(target), ..self }
    }

    /// Readings that are already paid for. All are used, none is asked again, and they cost none of the budget.
    pub fn known(self, known: Vec<(Set, f64)>) -> Self {
        Self { known, ..self }
    }

    /// Lets `cancel` stop the fit, in place of the oracle's own switch.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel: Some(cancel), ..self }
    }

    pub(crate) fn validate(&self, n: usize) -> Result<(), Error> {
        let fault = match self.target_r2 {
            _ if n > MAX_ITEMS => format!("a fit takes at most {MAX_ITEMS} items, not {n}"),
            _ if !(self.risk > 0.0 && self.risk < 1.0) => {
                format!("the risk must lie strictly between 0 and 1, not {}", self.risk)
            }
            Some(target) if !(target > 0.0 && target <= 1.0) => {
                format!("the target R² must be above 0 and at most 1, not {target}")
            }
            _ => return Ok(()),
        };
        Err(Error::Invalid(fault))
    }
}
