//! Values that are whole multiples of one unit.

use evidence::{Estimate, Margin};

/// A sum may miss a whole number by this share of a unit, since the unit itself may have been measured.
const UNIT_ERROR: f64 = 1e-6;
/// More units than this would overflow the sums that decoders keep.
const MOST_UNITS: f64 = 1e9;
/// The relative error of a unit times a whole number.
const PRODUCT_ERROR: f64 = 8.0 * f64::EPSILON;

/// Converts between values and whole units.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// The value of one unit.
    pub unit: f64,
    /// How far from whole a value may be.
    pub margin: Margin,
}

impl Units {
    /// The sum in units, if it is a whole number of them.
    pub fn whole(&self, sum: &Estimate) -> Option<i32> {
        let units = (sum.value / self.unit).round();
        let slack = self.margin.of(sum.variance).max(UNIT_ERROR * self.unit.abs());
        ((sum.value - units * self.unit).abs() <= slack && units.abs() < MOST_UNITS).then_some(units as i32)
    }

    /// The value of so many units.
    pub fn value(&self, units: i32) -> Estimate {
        let value = f64::from(units) * self.unit;
        Estimate { value, variance: revisions::powi(PRODUCT_ERROR * value, 2) }
    }
}
