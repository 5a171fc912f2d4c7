//! What the first few readings say about an oracle: its order, and the error of its readings.

use evidence::{Cause, Estimate, Halt};
use rand::{Rng, RngExt};

use crate::ledger::Ledger;
use crate::model::Model;
use crate::subset::Subset;

const PHASE: &str = "calibrate";
/// A lone term of three ids fails a probe in three parts with the chance 2/9, and a lone edge one in two parts with
/// 1/2. More probes would send fewer oracles to the wrong search, and make every graph pay for them.
const PROBES_IN_THREE: usize = 2;
const PROBES_IN_TWO: usize = 4;
/// Noise is measured on all subsets of this many ids, which gives 16 contrasts of order 3 or more.
const CUBE_IDS: usize = 5;
/// Measured noise is taken to stay within this many standard deviations. Margins are several times wider.
const NOISE_BOUND: f64 = 3.0;
/// Fewer terms that look like rounding, or a smaller share of all, may well be real.
const MANY_ARTEFACTS: usize = 3;
const MANY_FAINT_TERMS: usize = 8;
const SUSPECT_SHARE: f64 = 0.1;

/// Reads the empty set, and the whole one to learn the scale of the readings.
pub(crate) fn read_offset(ledger: &mut Ledger) -> Result<(), Halt> {
    let value = ledger.ask(PHASE, &[Subset::default(), Subset::full(ledger.n)])?[0];
    ledger.offset = Estimate { value, variance: ledger.precision.variance(value) };
    Ok(())
}

/// The order of the oracle, if it seems to be 1 or 2.
pub(crate) fn low_order(ledger: &mut Ledger) -> Result<Option<u32>, Halt> {
    let mut additive = true;
    for _ in 0..PROBES_IN_THREE {
        let orders = probe(ledger, 3)?;
        if orders == 3 {
            return Ok(None);
        }
        additive &= orders < 2;
    }
    for _ in 0..PROBES_IN_TWO {
        additive = additive && probe(ledger, 2)? < 2;
    }
    Ok(Some(if additive { 1 } else { 2 }))
}

/// Deals the ids into parts and weighs every union. Returns the most parts that some term spans.
fn probe(ledger: &mut Ledger, parts: usize) -> Result<u32, Halt> {
    let (n, seed) = (ledger.n, ledger.rng.next_u64());
    let union = |chosen: usize| match (0..64).filter(|ticket| chosen >> (ticket % parts) & 1 == 1).map(|t| 1 << t).sum()
    {
        0 => Subset::default(),
        u64::MAX => Subset::full(n),
        tickets => Subset::dealt(n, seed, tickets),
    };
    let readings = ledger.ask(PHASE, &(0..1 << parts).map(union).collect::<Vec<_>>())?;
    let error = ledger.precision.bound(ledger.precision.scale()) + ledger.precision.unproven_rounding();
    let orders = differences(readings).filter(|&(order, size)| size > error * f64::from(1 << order));
    Ok(orders.map(|(order, _)| order).max().unwrap_or(0))
}

/// The order and the size of each difference of the readings on a cube: their Möbius transform, less the constant.
fn differences(mut cube: Vec<f64>) -> impl Iterator<Item = (u32, f64)> {
    for bit in (0..cube.len().ilog2()).map(|id| 1 << id) {
        (0..cube.len()).filter(|corner| corner & bit != 0).for_each(|corner| cube[corner] -= cube[corner ^ bit]);
    }
    cube.into_iter().enumerate().skip(1).map(|(corner, value)| (corner.count_ones(), value.abs()))
}

/// Looks for noise without asking any set twice, and widens the precision to cover it. Returns whether there is any.
///
/// A few random ids are moved in and out of a large set. In a sparse function most of them do not interact, so some
/// differences vanish. If none does, the oracle is noisy or dense, and the two cannot be told apart.
pub(crate) fn measure_noise(ledger: &mut Ledger) -> Result<bool, Halt> {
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
        // Noise that is printed to few digits vanishes now and then by chance.
        let by_chance = precision.unproven_rounding() > 1e-6 * precision.scale()
            || precision.may_be_artefact(0.0, 1e300) && precision.unproven_rounding() == 0.0;
        if vanishing >= if by_chance { (cube.len() / 3).max(3) } else { 1 } {
            return Ok(false);
        }
    }
    ledger.precision.raise_to(NOISE_BOUND * deviation(&cube));
    Ok(true)
}

/// The standard deviation of noise, from the Walsh contrasts of order 3 and more.
fn deviation(cube: &[f64]) -> f64 {
    let contrast = |ids: usize| {
        let signed =
            |(corner, value): (usize, &f64)| if (corner & ids).count_ones() % 2 == 0 { *value } else { -value };
        cube.iter().enumerate().map(signed).sum::<f64>()
    };
    let contrasts: Vec<f64> = (0..cube.len()).filter(|ids| ids.count_ones() >= 3).map(contrast).collect();
    (contrasts.iter().map(|contrast| contrast * contrast).sum::<f64>() / (contrasts.len() * cube.len()) as f64).sqrt()
}

/// Stops a search that is collecting the errors of its readings as terms.
///
/// # Errors
/// [`Halt::Restart`], with a wider precision, if the digits of the readings suggest rounding; [`Cause::Drowned`] if many
/// terms hardly stand out from an error that is known.
pub(crate) fn watch_for_artefacts(ledger: &mut Ledger, model: &Model) -> Result<(), Halt> {
    let sizes = || model.terms.values().map(|weight| weight.value.abs());
    let are_many = |count: usize, least: usize| count >= least && count as f64 >= SUSPECT_SHARE * model.len() as f64;
    let (margin, precision) = (ledger.margin(), &mut ledger.precision);
    if precision.is_noisy() {
        let faint = model.terms.values().filter(|weight| weight.value.abs() <= 2.0 * margin.of(weight.variance));
        let drowned = Halt::GiveUp(Cause::drowned(precision.noise(precision.scale())));
        return if are_many(faint.count() / 2, MANY_FAINT_TERMS) { Err(drowned) } else { Ok(()) };
    }
    let heaviest = sizes().fold(0.0, f64::max);
    let artefacts: Vec<f64> = sizes().filter(|&size| precision.may_be_artefact(size, heaviest)).collect();
    if are_many(artefacts.len(), MANY_ARTEFACTS) {
        let largest = artefacts.into_iter().fold(0.0, f64::max);
        precision.raise_to(precision.unproven_rounding().max(largest / 2.0));
        return Err(Halt::Restart);
    }
    Ok(())
}
