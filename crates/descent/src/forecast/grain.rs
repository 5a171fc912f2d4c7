//! Regularities in a list of weights: a common unit, and ties.

use evidence::{Estimate, Margin};
use revisions::powi;

/// The smallest weight is tried as this many units at most, for units such as 1/3 or π.
const MOST_UNITS_IN_SMALLEST: u32 = 16;
/// Ties are counted among this many neighbours, since neighbours are what shares a query.
const NEIGHBOURS: usize = 24;
/// A sample of this many values shows the chance of a tie well enough, and bounds the time.
const VALUES_SAMPLED: usize = 2048;
/// A unit must be this many times the error of a value, or values would be multiples of it by accident.
const CLEAR_OF_ERROR: f64 = 256.0;

/// The largest unit of which all the non-zero `values` are whole multiples, if it is well above their errors.
pub fn common_unit(values: &[Estimate], margin: &Margin) -> Option<f64> {
    let smallest = values.iter().min_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?;
    // Decimal and binary fractions down to about a billionth.
    let exact = (0..=9).map(|places| powi(10.0, -places)).chain((4..=30).step_by(2).map(|bits| powi(0.5, bits)));
    let measured = (1..=MOST_UNITS_IN_SMALLEST)
        .map(f64::from)
        .map(|units| Estimate { value: smallest.value.abs() / units, variance: smallest.variance / (units * units) });
    let candidates = exact.map(|value| Estimate { value, variance: 0.0 }).chain(measured);
    candidates.filter_map(|unit| coarsened(unit, values, margin)).next()
}

/// `unit` times the greatest common divisor of the values in that unit, if all are whole.
fn coarsened(unit: Estimate, values: &[Estimate], margin: &Margin) -> Option<f64> {
    let mut divisor = 0;
    for value in values {
        let units = (value.value / unit.value).round();
        let error = margin.of(value.variance + units * units * unit.variance);
        if (value.value - units * unit.value).abs() > error || error > unit.value / CLEAR_OF_ERROR {
            return None;
        }
        let mut other = units.abs() as u64;
        while other != 0 {
            (divisor, other) = (other, divisor % other);
        }
    }
    Some(unit.value * divisor as f64)
}

/// The chances that two nearby values are equal in size, and that they cancel.
pub fn tie_chances(values: &[Estimate], margin: &Margin) -> (f64, f64) {
    let (mut pairs, mut ties, mut cancels) = (0.0, 0.0, 0.0);
    for at in (0..values.len()).step_by(values.len() / VALUES_SAMPLED + 1) {
        let (one, error) = (values[at].value, margin.of(2.0 * values[at].variance));
        for other in values[at + 1..].iter().take(NEIGHBOURS) {
            pairs += 1.0;
            if (one.abs() - other.value.abs()).abs() <= error {
                ties += 1.0;
                cancels += f64::from(one * other.value < 0.0);
            }
        }
    }
    (ties / f64::max(pairs, 1.0), cancels / f64::max(pairs, 1.0))
}

/// About the chance that two of the non-zero `totals` are equal in size, judged by those that are and by any unit that
/// they share. It is 1 for fewer than two.
///
/// # Examples
/// ```
/// use descent::{Estimate, Margin, coincidence_chance};
///
/// let margin = Margin { deviations: 8.0, floor: 1e-14, loose_variance: 1e-20 };
/// let chance = |totals: [f64; 3]| coincidence_chance(&totals.map(|value| Estimate { value, variance: 0.0 }), &margin);
/// assert_eq!(chance([7.0, 100.0, -333.0]), 0.01);
/// assert_eq!(chance([2.0, 3.0, 5.0].map(f64::sqrt)), 0.0);
/// ```
pub fn coincidence_chance(totals: &[Estimate], margin: &Margin) -> f64 {
    let mut values: Vec<Estimate> = totals.iter().copied().filter(|total| !total.is_zero()).collect();
    let (ties, _) = tie_chances(&values, margin);
    let unit = common_unit(&values, margin).unwrap_or(0.0);
    values.sort_by(|a, b| a.value.abs().total_cmp(&b.value.abs()));
    if values.len() < 2 { 1.0 } else { ties.max(unit / values[(values.len() - 1) / 2].value.abs()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{MARGIN, exact};

    #[test]
    fn the_unit_is_the_greatest_common_one() {
        let unit = |values: [f64; 3]| common_unit(&values.map(exact), &MARGIN);
        let pi = std::f64::consts::PI;
        assert_eq!(unit([6.0, -9.0, 15.0]), Some(3.0));
        assert!((unit([2.0 * pi, 3.0 * pi, -7.0 * pi]).unwrap() - pi).abs() < 1e-12);
        assert_eq!(unit([1.0, pi, 2.0]), None);
    }

    #[test]
    fn values_of_one_size_tie_and_those_of_opposite_signs_cancel() {
        assert_eq!(tie_chances(&[1.0, -1.0, 1.0, 5.0].map(exact), &MARGIN), (3.0 / 6.0, 2.0 / 6.0));
    }
}
