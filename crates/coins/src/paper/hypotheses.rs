//! What the paper's methods are told about the hidden items.

use revisions::Math;

use crate::Error;

/// Above 2, and small enough that `⌈log(6β/α)⌉` stays at its least value.
const WIDENED_RATIO: f64 = 2.5;

/// The hypotheses of Theorems 1.1 and 1.2, and the paper's free parameters.
///
/// A search that finds the hypotheses broken ends as unverified, with [`Cause::Hypothesis`](crate::Cause::Hypothesis).
///
/// # Examples
/// ```
/// use coins::{Hypotheses, Method};
///
/// let method = Method::Kim(Hypotheses::new(64).weights(1.0, 4.0).repeats(2));
/// let baseline = Method::BinarySearch(Hypotheses::new(64));
/// assert!(Hypotheses::new(64).weights(4.0, 1.0).validate().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hypotheses {
    /// `m`: there are at most this many non-zero coins, or edges and vertex weights.
    pub m: usize,
    /// `(α, β)`: every absolute weight lies in `α..=β`. Kim's method needs them; the binary search does not.
    pub weights: Option<(f64, f64)>,
    /// `ε`: up to `εm` coins may be lighter than `α`. The theorem on graphs allows no such edge.
    pub epsilon: f64,
    /// `μ` of Corollary 1.3: how often each coin search runs, with direct checks. With `None`, coins run once and
    /// unchecked, as in Theorem 1.2, and graphs take the values that Algorithms A and B prescribe.
    pub repeats: Option<u32>,
    /// `δ` of section 4: a vertex of degree `m^(2δ)` or more is left to Algorithm B. Coins ignore it.
    pub delta: f64,
}

impl Hypotheses {
    /// At most `m` items, with no weight range, `ε = 0` and `δ = 0.05`.
    pub fn new(m: usize) -> Self {
        Self { m, weights: None, epsilon: 0.0, repeats: None, delta: 0.05 }
    }

    /// Sets `α` and `β`, with `0 < min ≤ max`. The paper needs `2α < β`, so a narrower range is searched as a wider one.
    #[must_use]
    pub fn weights(self, min: f64, max: f64) -> Self {
        Self { weights: Some((min, max)), ..self }
    }

    /// Sets `ε`, with `0 ≤ ε < 1/2`.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets `μ`, which must be at least 1.
    #[must_use]
    pub fn repeats(self, repeats: u32) -> Self {
        Self { repeats: Some(repeats), ..self }
    }

    /// Sets `δ`, with `0 < δ < 1/4`.
    #[must_use]
    pub fn delta(self, delta: f64) -> Self {
        Self { delta, ..self }
    }

    /// Checks the values, as a search does before its first query.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the value that is out of range.
    pub fn validate(&self) -> Result<(), Error> {
        let fault = match self.weights {
            Some((min, _)) if !(min > 0.0 && min.is_finite()) => {
                format!("the minimum weight bounds absolute values, so it must be positive and finite, not {min}")
            }
            Some((min, max)) if !(max >= min && max.is_finite()) => {
                format!("the maximum weight must be finite and at least the minimum weight {min}, not {max}")
            }
            _ if !(0.0..0.5).contains(&self.epsilon) => {
                format!("epsilon must be at least 0 and below 0.5, not {}", self.epsilon)
            }
            _ if self.repeats == Some(0) => "the number of repeats must be at least 1".to_owned(),
            _ if !(self.delta > 0.0 && self.delta < 0.25) => {
                format!("delta must lie strictly between 0 and 0.25, not {}", self.delta)
            }
            _ => return Ok(()),
        };
        Err(Error::Invalid(fault))
    }

    /// `η·m·log(β/α)·log n / log m`, at which Theorems 1.1 and 1.2 stop the search. Pass it to
    /// [`Options::max_queries`](crate::Options::max_queries); the paper names no value for `η`. `None` without weights.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(coins::Hypotheses::new(16).weights(1.0, 4.0).budget(1 << 20, 100.0), Some(16_000));
    /// ```
    pub fn budget(&self, n: usize, eta: f64) -> Option<u64> {
        let (m, n) = (self.m.max(2) as f64, n.max(2) as f64);
        let math = Math::Portable;
        Some((eta * m * self.log_ratio(math)? * math.log2(n) / math.log2(m)).ceil() as u64)
    }

    /// `log(β/α)`, with `β` widened where the paper's `2α < β` fails.
    pub(super) fn log_ratio(&self, math: Math) -> Option<f64> {
        let (min, max) = self.weights?;
        Some(if max > 2.0 * min { math.log2(max) - math.log2(min) } else { math.log2(WIDENED_RATIO) })
    }
}
