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

impl Default for Settings {
    fn default() -> Self {
        let evidence::Settings { seed, risk, tolerance, .. } = evidence::Settings::default();
        Self {
            method: Method::Auto,
            seed,
            risk,
            tolerance,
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
