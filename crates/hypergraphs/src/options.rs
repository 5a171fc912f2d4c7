//! What the caller may choose about a search.

use evidence::{Error, Settings};
use oracle::Set;

/// Each order doubles the check, which takes about a million queries at this one.
const HIGHEST_CHECK_ORDER: u32 = 16;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Chooses among all the searches by what the first readings show.
    #[default]
    Auto,
    /// The baseline: finds one term at a time, and each of its ids by a binary search.
    Halving,
}

/// The settings of a search. The queries depend only on these (the budget aside), on `n` and on earlier answers.
///
/// # Examples
/// ```
/// let options = hypergraphs::Options::new().seed(7).check_order(5).max_queries(10_000);
/// assert_eq!(options.risk, 1e-6);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How to search.
    pub method: Method,
    /// The source of every random choice.
    pub seed: u64,
    /// The largest accepted chance that a verified result breaks its [promises](crate::Found).
    pub risk: f64,
    /// A bound on each reading's error; with `None`, the search measures it. Zero declares the readings exact.
    pub tolerance: Option<f64>,
    /// The search stops before a round that would take it past this many queries; with `None`, at [`default_limit`].
    pub max_queries: Option<u64>,
    /// The order up to which the closing check finds any error. It takes about `14·2^order` queries.
    pub check_order: u32,
    /// Readings that are paid for already. These sets are not asked again, and not counted.
    pub known: Vec<(Set, f64)>,
}

impl Default for Options {
    fn default() -> Self {
        let Settings { seed, risk, tolerance, max_queries, .. } = Settings::default();
        Self { method: Method::Auto, seed, risk, tolerance, max_queries, check_order: 3, known: Vec::new() }
    }
}

impl Options {
    /// [`Method::Auto`] with seed 0, a risk of 10⁻⁶ up to order 3, measured precision and no budget.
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

    /// Sets the budget, in place of the default limit.
    #[must_use]
    pub fn max_queries(self, max_queries: u64) -> Self {
        Self { max_queries: Some(max_queries), ..self }
    }

    /// Sets the order that is checked, from 1 to 16.
    #[must_use]
    pub fn check_order(self, check_order: u32) -> Self {
        Self { check_order, ..self }
    }

    /// Hands in earlier readings of the same oracle. To resume a search, hand in the same ones again.
    #[must_use]
    pub fn known(self, known: Vec<(Set, f64)>) -> Self {
        Self { known, ..self }
    }

    /// Checks the settings for `n` ids, as every search does before its first query.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the setting that is out of range.
    pub fn validate(&self, n: usize) -> Result<(), Error> {
        self.for_low_orders().validate()?;
        if !(1..=HIGHEST_CHECK_ORDER).contains(&self.check_order) {
            let order = self.check_order;
            return Err(Error::Invalid(format!("the order to check must be 1 to {HIGHEST_CHECK_ORDER}, not {order}")));
        }
        match self.known.iter().find(|(set, reading)| set.universe() != n || !reading.is_finite()) {
            Some((set, reading)) => Err(Error::Invalid(format!(
                "a known reading must be finite and of a set from {n} ids, not {reading} of a set from {}",
                set.universe()
            ))),
            None => Ok(()),
        }
    }

    /// The options under which `coins` and `graphs` ask the sets that they would ask alone.
    pub(crate) fn for_low_orders(&self) -> coins::Options {
        let mut options = coins::Options::new().seed(self.seed).risk(self.risk);
        options.tolerance = self.tolerance;
        options
    }
}

/// The queries after which a search with no budget gives up, as [`NotSparse`](crate::Cause::NotSparse).
///
/// It is `20,000 + 500·n` and at most two million; past 11 ids, also at most half of all sets. The closing check does not
/// count towards it, and neither does a search for coins or a graph.
///
/// # Examples
/// ```
/// assert_eq!([10, 14, 100].map(hypergraphs::default_limit), [1024, 8192, 70_000]);
/// ```
pub fn default_limit(n: usize) -> u64 {
    let sets = if n <= 11 { 1 << n } else { 1 << (n - 1).min(32) };
    (20_000 + 500 * n.min(4000) as u64).min(2_000_000).min(sets)
}
