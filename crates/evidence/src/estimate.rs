//! A number together with the variance of its error.

use std::ops::{Add, Sub};

/// A measured or computed value. Errors are taken as independent, so variances add.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// The best guess.
    pub value: f64,
    /// The variance of its error.
    pub variance: f64,
}

impl Estimate {
    /// Exactly nothing.
    pub const ZERO: Self = Self { value: 0.0, variance: 0.0 };

    /// Whether the value is exactly 0, as it is once [`Margin::cleared`] has found it insignificant.
    pub fn is_zero(&self) -> bool {
        self.value == 0.0
    }

    /// The term with these ids and this weight.
    pub fn term(self, ids: impl IntoIterator<Item = usize>) -> oracle::Monomial {
        oracle::Monomial::new(ids, self.value).with_variance(self.variance)
    }
}

impl From<oracle::Sum> for Estimate {
    fn from(sum: oracle::Sum) -> Self {
        Self { value: sum.value(), variance: sum.variance() }
    }
}

impl From<&oracle::Monomial> for Estimate {
    fn from(term: &oracle::Monomial) -> Self {
        Self { value: term.weight, variance: term.variance }
    }
}

impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, variance: self.variance + other.variance }
    }
}

impl Sub for Estimate {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self { value: -other.value, ..other }
    }
}

/// Tells a real difference from rounding and noise.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    /// Standard deviations that an error may reach.
    pub deviations: f64,
    /// Differences below this are rounding, whatever their variance says.
    pub floor: f64,
    /// Past this variance, a value is measured afresh instead of being computed from others.
    pub loose_variance: f64,
}

impl Margin {
    /// The largest error that a value with this variance is taken to have.
    pub fn of(&self, variance: f64) -> f64 {
        self.deviations * variance.sqrt() + self.floor
    }

    /// The estimate, or exactly zero if it is within its own error of zero.
    pub fn cleared(&self, estimate: Estimate) -> Estimate {
        if estimate.value.abs() <= self.of(estimate.variance) { Estimate::ZERO } else { estimate }
    }
}
