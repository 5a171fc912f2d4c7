//! The settings that decide which queries are asked.

mod method;
mod misfit;
mod stored;

use serde::{Deserialize, Serialize};

pub use method::Method;
pub use misfit::Misfit;

/// Everything but the model and `n` that decides the queries. A journal stores it, and resumes only under the same.
/// A setting that the model or the method does not use is refused.
///
/// # Examples
/// ```
/// use springscale::{Method, Model, Search, Settings};
///
/// let mut settings = Settings::default();
/// (settings.method, settings.max_items) = (Method::Pooled, Some(8));
/// assert!(Search::new(Model::Coins, 384).settings(settings).check().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// How to search.
    pub method: Method,
    /// The source of every random choice.
    pub seed: u64,
    /// The largest accepted chance that a wrong result is called verified.
    pub risk: f64,
    /// A bound on each reading's error; with `None`, the search measures it.
    pub tolerance: Option<f64>,
    /// The lightest weight that matters. A result is verified only if it vouches for this.
    pub resolution: Option<f64>,
    /// How a reading combines the weights in its set; with `None`, it is their sum. For coins.
    pub reading: Option<Reading>,
    /// A reading at or below this says only that the true value is no higher.
    pub floor: Option<f64>,
    /// A reading at or above this says only that the true value is no lower.
    pub ceiling: Option<f64>,
    /// The order up to which the closing check finds any error; with `None`, at least 3. For terms.
    pub check_order: Option<u32>,
    /// Whether a fit spends its queries where Shapley values need them.
    pub shapley: bool,
    /// A fit stops once the low end of its interval for R² reaches this.
    pub target_r2: Option<f64>,
    /// At most this many items are non-zero. Pools and the paper's methods need it.
    pub max_items: Option<usize>,
    /// No non-zero weight is smaller in size. For the paper's methods.
    pub min_weight: Option<f64>,
    /// No weight is larger in size. For the paper's methods.
    pub max_weight: Option<f64>,
    /// The share of the items that may be lighter than `min_weight`. For Kim's method.
    pub epsilon: Option<f64>,
    /// How often each coin search runs, with direct checks. For Kim's method.
    pub repeats: Option<u32>,
    /// The exponent that parts high degrees from low ones. For Kim's method on graphs.
    pub delta: Option<f64>,
    /// No query holds more items. For pools.
    pub max_pool_size: Option<usize>,
}

/// How a reading combines the weights in its set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reading {
    /// The blank plus their sum
    Sum,
    /// The blank plus their mean, as in a pool of equal volumes
    Mean,
}

impl Settings {
    pub(crate) fn describes_instrument(&self) -> bool {
        self.reading == Some(Reading::Mean) || self.resolution.or(self.floor).or(self.ceiling).is_some()
    }
}

impl Default for Settings {
    fn default() -> Self {
        let evidence::Settings { seed, risk, tolerance, .. } = evidence::Settings::default();
        Self {
            method: Method::Auto,
            seed,
            risk,
            tolerance,
            resolution: None,
            reading: None,
            floor: None,
            ceiling: None,
            check_order: None,
            shapley: false,
            target_r2: None,
            max_items: None,
            min_weight: None,
            max_weight: None,
            epsilon: None,
            repeats: None,
            delta: None,
            max_pool_size: None,
        }
    }
}
