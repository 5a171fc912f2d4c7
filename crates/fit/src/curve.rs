//! The learning curve: the whole fit again on fewer readings, judged on the others.

use oracle::{Cancel, Cancelled};

use crate::design::Sampling;
use crate::mask::all_sets;
use crate::readings::Row;
use crate::sample::Sample;
use crate::{CurvePoint, blend};

/// The fewest and the most readings of a refit.
const REFIT_ROWS: (usize, usize) = (16, 4096);
/// A refit on half of the readings is made only up to this many, since it takes a good part of the time of the fit.
const HALF_ROWS: usize = 256;
/// The most readings that judge a refit.
const JUDGES: usize = 2048;
/// Doubling the budget is not forecast to leave less than this share of the error.
const LEAST_ERROR_KEPT: f64 = 0.1;

/// The points before the last, which is the fit itself. `sample` holds all of `rows`.
pub(crate) fn refits(
    rows: &[Row],
    sample: &Sample,
    sampling: Sampling,
    seed: u64,
    cancel: &Cancel,
) -> Result<Vec<CurvePoint>, Cancelled> {
    let largest = (rows.len() / 4).clamp(HALF_ROWS, REFIT_ROWS.1);
    let spread = sample.variance();
    let mut curve = Vec::new();
    for size in (1..usize::BITS).rev().map(|halvings| rows.len() >> halvings) {
        let judges: Vec<usize> =
            (size..rows.len()).rev().filter(|&row| sample.weights[row] > 0.0).take(JUDGES).collect();
        if !(REFIT_ROWS.0..=largest).contains(&size) || judges.is_empty() || spread == 0.0 {
            continue;
        }
        let part = Sample::new(sample.n, &rows[..size], sampling);
        let model = blend::learn(&part, seed, cancel)?.model;
        let (mut loss, mut weight) = (0.0, 0.0);
        for row in judges {
            cancel.check()?;
            let set = &sample.sets[row];
            let miss = (model.at(set) - sample.readings[row]) / sample.scale;
            loss += sample.weights[row] * part.unseen_by_size[set.size()] * miss * miss;
            weight += sample.weights[row];
        }
        let queries = rows[..size].iter().map(|row| row.readings.len() as u64).sum();
        curve.push(CurvePoint { queries, r2: 1.0 - loss / weight / spread });
    }
    Ok(curve)
}

/// R² at twice the last point's queries, if the error on unread sets goes on falling as the power of the queries that
/// it followed over the last two doublings. `floor` is the share of the variance that is noise.
pub(crate) fn forecast(n: usize, curve: &[CurvePoint], floor: f64) -> Option<f64> {
    let (last, earlier) = curve.split_last()?;
    let unread = |queries: u64| (1.0 - queries as f64 / all_sets(n)).max(0.0);
    let floor = floor.min(1.0 - last.r2);
    if unread(2 * last.queries) == 0.0 || last.r2 >= 1.0 - floor {
        return Some(1.0 - floor);
    }
    let base = earlier.iter().rfind(|point| 3 * point.queries <= last.queries).or(earlier.first())?;
    let error = |point: &CurvePoint| (1.0 - point.r2 - floor).max(f64::MIN_POSITIVE) / unread(point.queries);
    let doublings = libm::log2(last.queries as f64 / base.queries as f64);
    let kept = libm::pow(error(last) / error(base), 1.0 / doublings).clamp(LEAST_ERROR_KEPT, 1.0);
    Some(1.0 - floor - error(last) * kept * unread(2 * last.queries))
}
