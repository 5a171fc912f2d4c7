//! Greedy decoding: fits conjunctions of ids to the readings of fair random sets, until they explain them exactly.
//!
//! Weights that cancel are no obstacle, and a term takes about three readings. But time grows with the cube of the
//! number of terms, and selection finds its way only where terms extend one another, as those of tree ensembles do.

mod least_squares;
mod select;

use std::collections::BTreeSet;

use evidence::{Estimate, Halt};

use crate::knob;
use crate::ledger::{Ledger, Reading};
use crate::model::{Model, face};
use crate::subset::Subset;
use least_squares::Design;
use select::Selection;

const PHASE: &str = "decode";
/// Up to this many ids, decoding is the first choice for weights of both signs. Past [`MOST_IDS`] it is too slow.
pub(crate) const FEW_IDS: usize = 128;
const MOST_IDS: usize = 1024;
/// The most terms that are fitted together.
const MOST_TERMS: usize = 3000;
/// A term in fewer sets may only be soaking up the readings of one that was not found.
const FEWEST_SETS: f64 = 3.0;

/// Whether decoding is worth a try. Where fair sets share their readings, they hold few terms and say little.
pub(crate) fn suits(ledger: &Ledger, sample: &[Reading]) -> bool {
    let mut values: Vec<f64> = sample.iter().map(|reading| reading.value).collect();
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, kept| *next - *kept <= ledger.margin().floor);
    ledger.n <= MOST_IDS && 2 * values.len() > sample.len()
}

/// Asks more and more fair sets, and leaves in `model` the terms that explain them, or none if it gives up.
pub(crate) fn search(ledger: &mut Ledger, model: &mut Model) -> Result<(), Halt> {
    let n = ledger.n;
    // A term in many ids would make outliers of the largest sets.
    let mut readings: Vec<Reading> =
        ledger.log.iter().filter(|reading| 4 * reading.set.span() <= 3 * n + 4).cloned().collect();
    let mut asked: BTreeSet<u128> = readings.iter().map(|reading| reading.set.fingerprint()).collect();
    let mut terms = Vec::new();
    loop {
        let mut selection = Selection::new(ledger, Design::new(&readings, 0..n), terms)?;
        let explained = improve(ledger, &mut selection)?;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "rows {} terms {} sd {:e}",
                readings.len(),
                selection.fit.terms.len(),
                selection.variance().sqrt()
            );
        }
        *model = weights(ledger, &selection);
        ledger.meter.note_found(model.len());
        if explained {
            return confirm(ledger, model, &selection);
        }
        terms = selection.ids();
        let stalled = readings.len() > knob("STALL", 12.0) as usize * (terms.len() + 32);
        let batch = (readings.len() as f64 * knob("GROW", 0.06)).max(8.0) as usize;
        let mut sets: Vec<Subset> = (0..batch).map(|_| ledger.fair_set()).collect();
        sets.retain(|set| asked.insert(set.fingerprint()));
        if stalled || terms.len() + 1 >= MOST_TERMS || 4 * sets.len() < batch {
            *model = Model::default();
            return Ok(());
        }
        readings.extend(ledger.readings(PHASE, sets)?);
    }
}

/// Grows and prunes while that helps. Returns whether the terms explain the readings, with readings to spare.
fn improve(ledger: &mut Ledger, selection: &mut Selection) -> Result<bool, Halt> {
    let most = MOST_TERMS.min((selection.design.values.len() as f64 * knob("MOST", 0.6)) as usize);
    let (mut least, mut idle) = (f64::INFINITY, 0);
    let patience = if selection.fit.terms.len() < knob("SMALL", 300.0) as usize { knob("PAT", 3.0) } else { 1.0 };
    while f64::from(idle) < patience {
        selection.grow(ledger, knob("DISC", 0.6), most)?;
        selection.prune(ledger, 1.0)?;
        let (variance, precision) = (selection.variance(), &mut ledger.precision);
        let rounding = precision.unproven_rounding();
        let is_rounding = !precision.is_noisy()
            && variance <= 4.0 * rounding * rounding
            && variance <= 1e-6 * precision.scale() * precision.scale();
        let is_within_error = variance <= precision.variance(precision.scale());
        if is_within_error || (is_rounding && variance > 0.9 * least) {
            if !is_within_error {
                precision.raise_to(rounding.max(3.0 * variance.sqrt()));
            }
            selection.floor = precision.variance(precision.scale());
            selection.prune(ledger, knob("STRICT", 5.0))?;
            let precision = &ledger.precision;
            return Ok(selection.variance() <= precision.variance(precision.scale()));
        }
        idle = if variance < knob("GAIN", 0.9) * least { 0 } else { idle + 1 };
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

/// Fits the weights of `model` to all readings, which averages their noise. Too large a model stays as it is.
pub(crate) fn refit(ledger: &mut Ledger, model: &mut Model) -> Result<(), Halt> {
    if model.len() < MOST_TERMS {
        let ids: BTreeSet<usize> = model.terms.keys().flatten().copied().collect();
        // A reading that holds a term which is still missing would pull the others off.
        let explained = ledger.log.iter().filter(|reading| ledger.rest(model, reading).is_zero());
        let readings: Vec<Reading> = explained.cloned().collect();
        if readings.len() > model.len() {
            let selection = Selection::new(ledger, Design::new(&readings, ids), model.terms.keys().cloned().collect())?;
            *model = weights(ledger, &selection);
        }
    }
    Ok(())
}
