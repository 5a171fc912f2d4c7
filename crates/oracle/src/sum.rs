//! Compensated addition.

/// A total of terms, added with compensation so that it is rounded only once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    high: f64,
    low: f64,
    variance: f64,
}

impl Sum {
    /// Adds a value whose error has the given variance.
    pub fn add(&mut self, value: f64, variance: f64) {
        let sum = self.high + value;
        let absorbed = sum - self.high;
        self.low += (self.high - (sum - absorbed)) + (value - absorbed);
        self.high = sum;
        self.variance += variance;
    }

    /// The total.
    pub fn value(&self) -> f64 {
        self.high + self.low
    }

    /// The variance of the total, taking the errors as independent.
    pub fn variance(&self) -> f64 {
        self.variance
    }
}
