//! Greedy decoding: fits conjunctions of ids to the readings of fair random sets, until they explain them exactly.
//!
//! Weights that cancel are no obstacle, and a term takes about three readings. But time grows with the cube of the
//! number of terms, and selection finds its way only where terms extend one another, as those of tree ensembles do.

mod least_squares;
mod neighbours;
mod progress;
mod select;

use std::collections::BTreeSet;

use evidence::{Estimate, Halt};

use crate::ledger::{Ledger, Reading};
use crate::model::{Model, face};
use crate::subset::Subset;
use least_squares::Design;
use progress::Progress;
use select::Selection;

const PHASE: &str = "decode";
/// Up to this many ids, decoding is the first choice for weights of both signs. Past [`MOST_IDS`] it is too slow.
pub(crate) const FEW_IDS: usize = 128;
const MOST_IDS: usize = 1024;
/// The most terms that are fitted together.
const MOST_TERMS: usize = 3000;
/// A term in fewer sets may only be soaking up the readings of one that was not found.
const FEWEST_SETS: f64 = 3.0;
/// So many ids are asked alone before an oracle is taken to have no roots. One root in eight ids shows 99 times in 100.
const ROOTS_TRIED: usize = 32;
const ROOTS_A_ROUND: usize = 4;
/// Each round adds this share of the readings, and at least this many. More saves rounds and time, and overshoots.
const GROWTH: f64 = 0.06;
const SMALLEST_ROUND: f64 = 8.0;
/// At most this share of the readings is spent on terms. Past it, wrong terms explain them as well as right ones.
const MOST_FITTED: f64 = 0.6;
/// Growing and pruning end after this many turns that leave more than `GAIN` of the variance. Past `MANY_TERMS` they
/// end after one, since further readings then cost less than the time.
const PATIENCE: u32 = 3;
const GAIN: f64 = 0.9;
const MANY_TERMS: usize = 300;
/// Terms come in at this share of their price, since several may mask each other, and stay in an exact fit at this multiple.
const TRIAL_DISCOUNT: f64 = 0.6;
const FINAL_MARKUP: f64 = 5.0;

/// Whether decoding is worth a try. Where fair sets share their readings, they hold few terms and say little.
pub(crate) fn suits(ledger: &Ledger, sample: &[Reading]) -> bool {
    let mut values: Vec<f64> = sample.iter().map(|reading| reading.value).collect();
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, kept| *next - *kept <= ledger.margin().floor);
    ledger.n <= MOST_IDS && 2 * values.len() > sample.len()
}

/// Whether some id has a weight of its own, as the ids at the roots of trees do. It asks few of them.
pub(crate) fn has_roots(ledger: &mut Ledger) -> Result<bool, Halt> {
    let ids = rand::seq::index::sample(&mut ledger.rng, ledger.n, ledger.n.min(ROOTS_TRIED)).into_vec();
    for ids in ids.chunks(ROOTS_A_ROUND) {
        let alone = ledger.readings(PHASE, ids.iter().map(|&id| Subset::from_ids([id])).collect())?;
        if alone.iter().any(|reading| !ledger.rest(&Model::default(), reading).is_zero()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Asks more and more fair sets, and leaves in `model` the terms that explain them, or returns false.
pub(crate) fn search(ledger: &mut Ledger, model: &mut Model, sample: &[Reading]) -> Result<bool, Halt> {
    let n = ledger.n;
    // A term in many ids would make outliers of the largest sets.
    let mut readings: Vec<Reading> =
        ledger.log.iter().filter(|reading| 4 * reading.set.span() <= 3 * n + 4).cloned().collect();
    let mut asked: BTreeSet<u128> = readings.iter().map(|reading| reading.set.fingerprint()).collect();
    let mut terms = Vec::new();
    let (mut progress, mut predicts, offset) = (Progress::new(n, sample), false, ledger.offset);
    loop {
        let mut selection = Selection::new(ledger, Design::new(&readings, 0..n), terms)?;
        let explained = improve(ledger, &mut selection)?;
        *model = weights(ledger, &selection);
        ledger.meter.note_found(model.len());
        // Sets that are not fair depend on one another, so that wrong terms can explain many of them.
        if explained && (predicts || progress.fair_sets() >= model.len()) {
            confirm(ledger, model, &selection)?;
            return Ok(true);
        }
        terms = selection.ids();
        let batch = (readings.len() as f64 * GROWTH).max(SMALLEST_ROUND) as usize;
        let mut sets: Vec<Subset> = (0..batch).map(|_| ledger.fair_set()).collect();
        sets.retain(|set| asked.insert(set.fingerprint()));
        if progress.has_stalled() || terms.len() + 1 >= MOST_TERMS || 4 * sets.len() < batch {
            (*model, ledger.offset) = (Model::default(), offset);
            return Ok(false);
        }
        let fresh = ledger.readings(PHASE, sets)?;
        let constant = selection.fit.terms[0].weight;
        fresh.iter().for_each(|Reading { set, value }| progress.note(*value, value - constant - model.sum(set).value));
        predicts = explained && fresh.iter().all(|reading| ledger.rest(model, reading).is_zero());
        readings.extend(fresh);
    }
}

/// Grows and prunes while that helps. Returns whether the terms explain the readings, with readings to spare.
fn improve(ledger: &mut Ledger, selection: &mut Selection) -> Result<bool, Halt> {
    let most = MOST_TERMS.min((selection.design.values.len() as f64 * MOST_FITTED) as usize);
    let (mut least, mut idle) = (f64::INFINITY, 0);
    let patience = if selection.fit.terms.len() < MANY_TERMS { PATIENCE } else { 1 };
    while idle < patience {
        selection.grow(ledger, TRIAL_DISCOUNT, most)?;
        selection.prune(ledger, 1.0)?;
        let (variance, precision) = (selection.variance(), &mut ledger.precision);
        let rounding = precision.unproven_rounding();
        let is_rounding = !precision.is_noisy()
            && variance <= 4.0 * rounding * rounding
            && variance <= 1e-6 * precision.scale() * precision.scale();
        let is_within_error = variance <= precision.variance(precision.scale());
        if is_within_error || (is_rounding && variance > GAIN * least) {
            if !is_within_error {
                precision.raise_to(rounding.max(3.0 * variance.sqrt()));
            }
            selection.floor = precision.variance(precision.scale());
            selection.prune(ledger, FINAL_MARKUP)?;
            let precision = &ledger.precision;
            return Ok(selection.variance() <= precision.variance(precision.scale()));
        }
        idle = if variance < GAIN * least { 0 } else { idle + 1 };
        least = least.min(variance);
    }
    Ok(false)
}

fn weights(ledger: &mut Ledger, selection: &Selection) -> Model {
    let variance = ledger.precision.variance(ledger.precision.scale());
    let estimate = |term: &least_squares::Fitted| Estimate { value: term.weight, variance: variance * term.inflation };
    if ledger.precision.is_noisy() {
        ledger.offset = estimate(&selection.fit.terms[0]);
    }
    let terms = selection.fit.terms[1..].iter().map(|term| (term.ids.clone(), ledger.margin().cleared(estimate(term))));
    terms.filter(|(_, weight)| !weight.is_zero()).collect()
}

/// Asks the sets that tell each term from those with one id more or less, where no reading does yet. Whatever they show
/// is left to the repair.
fn confirm(ledger: &mut Ledger, model: &mut Model, selection: &Selection) -> Result<(), Halt> {
    let (design, mut round) = (&selection.design, Vec::new());
    for term in &selection.fit.terms[1..] {
        let count = term.column.count();
        if count < FEWEST_SETS {
            model.terms.remove(&term.ids);
            continue;
        }
        if design.holding.iter().any(|(id, column)| !term.ids.contains(id) && column.overlap(&term.column) == count) {
            round.push(Subset::from_ids(term.ids.clone()));
        }
        let faces = (0..term.ids.len()).map(|place| face(&term.ids, place));
        round.extend(faces.filter(|ids| design.column(ids).count() == count).map(Subset::from_ids));
    }
    ledger.ask("confirm", &round).map(drop)
}
