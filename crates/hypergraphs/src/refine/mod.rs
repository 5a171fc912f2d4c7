//! Refinement: finds all terms together, by halving the blocks that hold their ids.
//!
//! With the ids merged into blocks, the function is again a sum of terms, and of no more. Each of those is a *cell*. A
//! level halves every block, in *waves*: each wave takes the first whole block of every cell, and learns how much of the
//! cell keeps to the left half, to the right half, or has ids in both. Many cells share each query.

mod cluster;
mod counts;
mod level;
mod pool;
mod prior;
mod stragglers;
mod sums;

use evidence::{Estimate, Halt};
use rand::RngExt;

use crate::grain::Grain;
use crate::ledger::{Ledger, Reading};
use crate::model::{Ids, Model};
use crate::peel::Peeler;
use crate::subset::Subset;
use crate::{Method, noise};
use level::Level;
use prior::Prior;
use sums::Rates;

const PHASE: &str = "refine";
/// Where a reading decides fewer shares than this, and they are not counts, peeling is cheaper.
const FEWEST_CHOICES: f64 = 3.0;
/// Random sets that test a level whose cells may have cancelled, before the next one relies on it.
const AUDIT_SETS: usize = 6;
const AUDIT_DENSITY: f64 = 0.625;
/// With more blocks than this, an audit's sets are long, and cells seldom hold two terms that could cancel.
const MOST_BLOCKS_AUDITED: usize = 4096;
/// Refinement gives up once repairs have changed this many cells, or one in so many if that is more.
const MOST_REPAIRS: usize = 8;
const CELLS_A_REPAIR: usize = 16;
/// A level with this many cells is hurried while there have been fewer queries to a round than this.
const FEWEST_CELLS_HURRIED: usize = 50;
const QUERIES_A_ROUND: u64 = 6;
/// Counts are not audited, so their sums are decoded as if their unit were this much coarser, and fit by chance less.
const UNAUDITED_CAUTION: f64 = 256.0;

/// Which weights a refinement puts up with, before it leaves the oracle to another search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    OfOneSign,
    /// Of both signs, as long as no cell is lost because its terms cancel.
    NotCancelling,
    /// Such losses are repaired, as long as they are few.
    SeldomCancelling,
}

/// Refines from one block down to single ids.
///
/// It gives `None` if the readings are too coarse or noisy to say much each, or if it meets other `weights`.
pub(crate) fn search(ledger: &mut Ledger, sample: &[Reading], weights: Weights) -> Result<Option<Model>, Halt> {
    let whole = ledger.ask(PHASE, &[Subset::full(ledger.n)])?[0];
    let net = |value| ledger.margin().cleared(ledger.net(value));
    let total = net(whole);
    let sample: Vec<Estimate> = sample.iter().map(|reading| net(reading.value)).filter(|net| !net.is_zero()).collect();
    let mut model: Model = (!total.is_zero()).then(|| (Ids::from_slice(&[0]), total)).into_iter().collect();
    let (mut grain, mut prior, mut rates, mut repairs) = (Grain::coarsest(ledger.n), Prior::new(), Rates::default(), 0);
    let mut both_signs = false;
    while let Some(finer) = grain.finer() {
        let mut level = Level::new(&model, grain, finer);
        prior.start_level(&level);
        loop {
            let totals = || level.cells.iter().map(|cell| cell.total).chain(sample.iter().copied());
            both_signs |= totals().any(|other| other.value * total.value <= 0.0);
            if both_signs && weights == Weights::OfOneSign {
                return Ok(None);
            }
            let unit = common_unit(ledger, totals().map(|total| total.value.abs()).collect());
            let counting = unit.filter(|_| !both_signs).map(|unit| unit.copysign(total.value));
            let margin = ledger.margin();
            let step = unit.unwrap_or(0.0).max(2.0 * margin.of(margin.loose_variance));
            let coarse = totals().filter(|total| sums::choices(total.value, step) < FEWEST_CHOICES).count();
            if counting.is_none() && 2 * coarse > totals().count() {
                return Ok(None);
            }
            let account = ledger.meter.account();
            level.is_hurried =
                level.cells.len() >= FEWEST_CELLS_HURRIED && account.queries < QUERIES_A_ROUND * account.rounds;
            if level.is_hurried && !both_signs {
                stragglers::finish(ledger, &mut level)?;
            }
            if !level.start_wave() {
                break;
            }
            let step = counting.map_or(unit.unwrap_or(0.0), |unit| UNAUDITED_CAUTION * unit.abs());
            if let Some(unit) = counting {
                let is_heavy =
                    level.cells.iter().map(|cell| cell.total.value / unit > counts::MOST_UNITS + 0.5).collect();
                sums::solve(ledger, &mut level, is_heavy, step, &mut rates)?;
                (0..level.cells.len()).for_each(|cell| prior.learn(&level, cell, unit));
                counts::solve(ledger, &mut level, unit, &mut prior)?;
            }
            let all = vec![true; level.cells.len()];
            sums::solve(ledger, &mut level, all, step, &mut rates)?;
            level.finish_wave(&ledger.margin());
        }
        (model, grain) = (level.into_model(), finer);
        noise::watch_for_artefacts(ledger, &model)?;
        if both_signs && grain.count < ledger.n.min(MOST_BLOCKS_AUDITED) {
            let most =
                if weights == Weights::SeldomCancelling { MOST_REPAIRS.max(model.len() / CELLS_A_REPAIR) } else { 0 };
            let Some(made) = audit(ledger, &mut model, grain, most.saturating_sub(repairs))? else { return Ok(None) };
            repairs += made;
        }
    }
    Ok(Some(model))
}

/// Tests the cells on random unions of blocks until they pass, and peels off what they miss. Returns the changes, or
/// `None` if the `most` are not enough.
fn audit(ledger: &mut Ledger, model: &mut Model, grain: Grain, most: usize) -> Result<Option<usize>, Halt> {
    let (mut peeler, mut repairs) = (Peeler::new(grain, Method::Auto, "audit"), 0);
    loop {
        let mut union = || {
            let blocks = (0..grain.count).filter(|_| ledger.rng.random_bool(AUDIT_DENSITY));
            Subset::from_ranges(blocks.map(|block| grain.ids(block..block + 1)))
        };
        let sets = (0..AUDIT_SETS).map(|_| union()).collect();
        let readings = ledger.readings("audit", sets)?;
        if readings.iter().all(|reading| ledger.rest(model, reading).is_zero()) {
            return Ok(Some(repairs));
        }
        if repairs >= most {
            return Ok(None);
        }
        repairs += peeler.run(ledger, model, readings.clone(), &readings)?.max(1);
    }
}

/// The largest number of which all `sizes` are whole multiples, by Euclid's algorithm, if it is well above their error.
fn common_unit(ledger: &Ledger, mut sizes: Vec<f64>) -> Option<f64> {
    let margin = ledger.margin();
    let error = margin.of(margin.loose_variance);
    let finest = 16.0 * error;
    sizes.sort_unstable_by(f64::total_cmp);
    let remainder = |size: f64, unit: f64| (size - unit * (size / unit).round()).abs();
    let mut unit = *sizes.first()?;
    for &size in &sizes {
        let mut rest = remainder(size, unit);
        while rest > finest.max(1e-6 * unit) {
            (unit, rest) = (rest, remainder(unit, rest));
        }
        // The larger multiple gives the unit to more digits.
        unit = size / (size / unit).round();
    }
    // Whole numbers and short decimals come out as they were written.
    let written = (unit * 1e6).round() / 1e6;
    [written, unit]
        .into_iter()
        .find(|&unit| unit > 64.0 * finest && sizes.iter().all(|&size| remainder(size, unit) <= error))
}
