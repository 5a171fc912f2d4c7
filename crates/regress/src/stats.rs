//! Summaries that a few wild readings do not move, and what a bound says about a normal value.

use crate::Bound;

/// One value in this many may be wild, and two in any case.
const WILD: usize = 25;

/// 0 for no values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let middle = values.len() / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

/// Where most values lie.
#[derive(Clone, Copy)]
pub(crate) struct Bulk {
    pub centre: f64,
    /// Only wild values are further from the centre.
    pub reach: f64,
    pub variance: f64,
}

impl Bulk {
    pub fn of(values: &[f64]) -> Self {
        let centre = median(values.iter().copied());
        let mut distances: Vec<f64> = values.iter().map(|value| (value - centre).abs()).collect();
        distances.sort_by(|a, b| b.total_cmp(a));
        let tame = distances.get((values.len() / WILD).max(2)).filter(|&&distance| distance > 0.0);
        let reach = 2.0 * tame.or(distances.first()).unwrap_or(&0.0);
        let squares: f64 = distances.iter().map(|distance| distance.min(reach) * distance.min(reach)).sum();
        Self { centre, reach, variance: squares / values.len().max(1) as f64 }
    }
}

/// For a standard normal value that is `excess` short of a reading: the slope of the reading's log-likelihood by the
/// mean, and its curvature with the sign turned.
pub(crate) fn pull(bound: Bound, excess: f64) -> (f64, f64) {
    let at_least = |excess: f64| {
        let hazard = if excess > 8.0 {
            excess + 1.0 / excess
        } else {
            let tail = libm::erfc(excess / std::f64::consts::SQRT_2);
            (2.0 / std::f64::consts::PI).sqrt() * libm::exp(-0.5 * excess * excess) / tail
        };
        (hazard, if excess > 8.0 { 1.0 } else { hazard * (hazard - excess) })
    };
    match bound {
        Bound::Equal => (excess, 1.0),
        Bound::AtLeast => at_least(excess),
        Bound::AtMost => {
            let (slope, curvature) = at_least(-excess);
            (-slope, curvature)
        }
    }
}

/// The places of the `count` highest positive scores, from the highest down.
pub(crate) fn highest(scores: &[f64], count: usize) -> Vec<usize> {
    let order = |a: &usize, b: &usize| scores[*b].total_cmp(&scores[*a]).then(a.cmp(b));
    let mut places: Vec<usize> = (0..scores.len()).filter(|&at| scores[at] > 0.0).collect();
    if places.len() > count {
        places.select_nth_unstable_by(count, order);
        places.truncate(count);
    }
    places.sort_unstable_by(order);
    places
}
