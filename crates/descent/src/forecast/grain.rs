//! Regularities in a list of weights: a common unit, and ties.

use evidence::{Estimate, Margin};

/// The smallest weight is tried as this many units at most, for units such as 1/3 or π.
const MOST_UNITS_IN_SMALLEST: u32 = 16;
/// Ties are counted among this many neighbours, since neighbours are what shares a query.
const NEIGHBOURS: usize = 24;

/// The largest unit of which all the non-zero `values` are whole multiples, if it is well above their errors.
pub fn common_unit(values: &[Estimate], margin: &Margin) -> Option<f64> {
    let smallest = values.iter().min_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?;
    let exact = (0..=9).map(|places| 10f64.powi(-places)).chain((4..=30).step_by(2).map(|bits| 0.5f64.powi(bits)));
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
        if (value.value - units * unit.value).abs() > error || error > unit.value / 256.0 {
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
    for at in (0..values.len()).step_by(values.len() / 2048 + 1) {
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
