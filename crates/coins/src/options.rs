//! What the caller may choose about a search.

use evidence::{Error, Reading, Settings};

/// How to search.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The tuned engine. It needs to know nothing about the hidden items.
    #[default]
    Auto,
    /// The baseline: the same search as [`Auto`](Self::Auto), with one query for each cell that it halves.
    Halving,
    /// Random pools in at most three rounds. For coins only.
    Pooled(crate::Pooled),
    /// Kim's algorithm as published: optimal as `m` grows, but dearer than the others at practical sizes.
    Kim(crate::Hypotheses),
    /// The paper's randomized binary search, which finds one item at a time.
    BinarySearch(crate::Hypotheses),
}

/// The settings of a search. The queries depend only on these (the budget aside), on `n` and on earlier answers.
///
/// # Examples
/// ```
/// let options = coins::Options::new().seed(7).tolerance(0.01).max_queries(10_000);
/// assert_eq!(options.risk, 1e-6);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How to search.
    pub method: Method,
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
    /// The low end of the instrument's range.
    pub floor: Option<f64>,
    /// The high end of the instrument's range.
    pub ceiling: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        let Settings { seed, risk, tolerance, max_queries, resolution, reading, floor, ceiling, .. } =
            Settings::default();
        Self { method: Method::Auto, seed, risk, tolerance, max_queries, resolution, reading, floor, ceiling }
    }
}

impl Options {
    /// The tuned engine with seed 0, a risk of 10⁻⁶, measured precision and no budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the risk, which must lie strictly between 0 and 1.
    #[must_use]
    pub fn risk(self, risk: f64) -> Self {
        Self { risk, ..self }
    }

    /// Sets the bound on each reading's error, which must be finite and not negative.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the budget.
    #[must_use]
    pub fn max_queries(self, max_queries: u64) -> Self {
        Self { max_queries: Some(max_queries), ..self }
    }

    /// Sets the lightest weight that matters, which must be finite and positive. Under noise, the search repeats
    /// readings until it can vouch for that weight, or says what that would cost.
    #[must_use]
    pub fn resolution(self, resolution: f64) -> Self {
        Self { resolution: Some(resolution), ..self }
    }

    /// Sets how a reading combines the weights in its set.
    #[must_use]
    pub fn reading(self, reading: Reading) -> Self {
        Self { reading, ..self }
    }

    /// Takes a reading at or below `floor` to say only that the true value is no higher than `floor`.
    #[must_use]
    pub fn floor(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }

    /// Takes a reading at or above `ceiling` to say only that the true value is no lower than `ceiling`.
    #[must_use]
    pub fn ceiling(self, ceiling: f64) -> Self {
        Self { ceiling: Some(ceiling), ..self }
    }

    /// Checks the settings, as every search does before its first query.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the setting that is out of range.
    pub fn validate(&self) -> Result<(), Error> {
        self.settings().validate()
    }

    /// The settings that every method shares.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.seed, settings.risk) = (self.seed, self.risk);
        (settings.tolerance, settings.max_queries) = (self.tolerance, self.max_queries);
        (settings.resolution, settings.reading) = (self.resolution, self.reading);
        (settings.floor, settings.ceiling) = (self.floor, self.ceiling);
        settings
    }
}
