//! Readings with errors: noticing them, and keeping them out of the terms.

mod refit;

use evidence::{Cause, Halt};
use rand::RngExt;

use crate::calibrate::{PHASE, differences};
use crate::ledger::Ledger;
use crate::model::Model;
use crate::subset::Subset;
pub(crate) use refit::refit;

/// Noise is measured on all subsets of this many ids, which gives 16 contrasts of order 3 or more.
const CUBE_IDS: usize = 5;
/// Measured noise counts as uniform within this many standard deviations, which makes a margin about seven of them.
const NOISE_BOUND: f64 = 2.4;
/// Readings whose last digit is coarser than this share of their size are often equal by chance.
const COARSE_DIGITS: f64 = 1e-6;
/// Fewer terms that look like rounding, or a smaller share of all, may well be real.
const MANY_ARTEFACTS: usize = 3;
const MANY_FAINT_TERMS: usize = 8;
const SUSPECT_SHARE: f64 = 0.1;

/// Looks for noise without asking any set twice, and widens the precision to cover it. Returns whether there is any.
///
/// A few random ids are moved in and out of a large set. In a sparse function most of them do not interact, so some
/// differences vanish. If none does, the oracle is noisy or dense, and the two cannot be told apart.
pub(crate) fn measure(ledger: &mut Ledger) -> Result<bool, Halt> {
    let n = ledger.n;
    if n < CUBE_IDS {
        return Ok(false);
    }
    let moved = rand::seq::index::sample(&mut ledger.rng, n, CUBE_IDS).into_vec();
    let start = ledger.rng.random_range(0..n / 2);
    let mut sorted = moved.clone();
    sorted.sort_unstable();
    let gaps = std::iter::once(0).chain(sorted.iter().map(|id| id + 1)).zip(sorted.iter().copied().chain([n]));
    let base: Vec<_> = gaps.map(|(from, to)| from.max(start)..to.min(start + n / 2)).collect();
    let corner = |chosen: usize| {
        let ids = (0..CUBE_IDS).filter(|at| chosen >> at & 1 == 1).map(|at| moved[at]..moved[at] + 1);
        Subset::from_ranges(base.iter().cloned().chain(ids))
    };
    let mut cube = Vec::new();
    for ids in 1..=CUBE_IDS {
        cube = ledger.ask(PHASE, &(0..1 << ids).map(corner).collect::<Vec<_>>())?;
        let precision = &ledger.precision;
        let error = precision.bound(precision.scale()) + precision.unproven_rounding();
        let vanishing = differences(cube.clone()).filter(|&(order, size)| size <= error * f64::from(order)).count();
        let is_coarse = precision.shown_rounding() > COARSE_DIGITS * precision.scale();
        if vanishing >= if is_coarse { (cube.len() / 3).max(3) } else { 1 } {
            return Ok(false);
        }
    }
    ledger.precision.raise_to(NOISE_BOUND * deviation(&cube));
    Ok(true)
}

/// The standard deviation of noise, from the Walsh contrasts of order 3 and more.
fn deviation(cube: &[f64]) -> f64 {
    let contrast = |ids: usize| {
        let sign = |corner: usize| if (corner & ids).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
        cube.iter().enumerate().map(|(corner, value)| sign(corner) * value).sum::<f64>()
    };
    let contrasts: Vec<f64> = (0..cube.len()).filter(|ids| ids.count_ones() >= 3).map(contrast).collect();
    (contrasts.iter().map(|contrast| contrast * contrast).sum::<f64>() / (contrasts.len() * cube.len()) as f64).sqrt()
}

/// The end of a search whose terms are lost in the errors of its readings.
pub(crate) fn drowned(ledger: &Ledger) -> Halt {
    Halt::GiveUp(Cause::drowned(ledger.precision.noise(ledger.precision.scale())))
}

/// Stops a search that is collecting the errors of its readings as terms.
///
/// # Errors
/// [`Halt::Restart`], with a wider precision, if the digits of the readings suggest rounding; [`drowned`] if many terms
/// hardly stand out from an error that is known.
pub(crate) fn watch_for_artefacts(ledger: &mut Ledger, model: &Model) -> Result<(), Halt> {
    let sizes = || model.terms.values().map(|weight| weight.value.abs());
    let are_many = |count: usize, least: usize| count >= least && count as f64 >= SUSPECT_SHARE * model.len() as f64;
    if ledger.precision.is_noisy() {
        let faint = model.terms.values().filter(|&&weight| weight.value.abs() <= 2.0 * ledger.margin_of_rest(weight));
        return if are_many(faint.count() / 2, MANY_FAINT_TERMS) { Err(drowned(ledger)) } else { Ok(()) };
    }
    let (precision, heaviest) = (&mut ledger.precision, sizes().fold(0.0, f64::max));
    let artefacts: Vec<f64> = sizes().filter(|&size| precision.may_be_artefact(size, heaviest)).collect();
    if are_many(artefacts.len(), MANY_ARTEFACTS) {
        let largest = artefacts.into_iter().fold(0.0, f64::max);
        precision.raise_to(precision.unproven_rounding().max(largest / 2.0));
        return Err(Halt::Restart);
    }
    Ok(())
}
