//! Peeling: finds terms one at a time, and subtracts each from every later reading.
//!
//! It takes about a query for each bit of a term's ids, and assumes nothing about the weights. So it is the baseline,
//! the search for what the others decline, and the repair of what they get wrong.

mod hunt;

use std::collections::BTreeMap;

use evidence::{Estimate, Halt};

use crate::grain::Grain;
use crate::ledger::{Ledger, Reading};
use crate::model::{Ids, Model, face};
use crate::subset::Subset;
use crate::{Method, noise};
use hunt::Hunt;

/// Hunts run side by side to save rounds, one for every so many terms that seem to be left, as two may meet.
const TERMS_A_HUNT: f64 = 4.0;
const MOST_HUNTS: f64 = 32.0;
/// Light terms and those in many ids hardly show in that estimate. So there is also a hunt for every so many queries
/// spent, up to a number that wastes little on the last term.
const QUERIES_A_HUNT: f64 = 50.0;
const MOST_BLIND_HUNTS: f64 = 8.0;
/// Even where no weights have cancelled yet, the first terms are confirmed to be minimal.
const ALWAYS_CONFIRMED: usize = 32;
const ORDERS_COUNTED: usize = 48;
/// The model is first looked over for artefacts after this many changes, and again at each half as many more.
const FIRST_REVIEW: usize = 6;
/// Under noise it is also refitted then, to this many of the latest readings, and after no more changes than this.
const READINGS_REFITTED: usize = 768;
const MOST_CHANGES_UNFITTED: usize = 32;
/// Under noise, a hunt is dropped if it holds this many blocks and its rest is within this many margins. It is probably
/// after an error of the weights, which would take all the blocks of its set.
const LONG_HUNT: usize = 4;
const FAINT_REST: f64 = 1.5;
/// Each time that this many were dropped, the weights are fitted to all readings.
const DROPPED_A_REFIT: usize = 8;
/// Noise has drowned the search once it has dropped this many hunts, and this many more for each term.
const MOST_DROPPED: usize = 16;
const MOST_DROPPED_A_TERM: f64 = 0.5;

pub(crate) struct Peeler {
    grain: Grain,
    method: Method,
    phase: &'static str,
    /// How many terms of each order were found, on top of a prior that favours low orders.
    orders: Vec<f64>,
    changes: usize,
    queries: usize,
    next_review: usize,
    dropped: usize,
    /// The variance that the terms found add to the reading of a fair set.
    variance_found: f64,
    /// Unexplained readings, smallest set first.
    witnesses: BTreeMap<(usize, u128), Reading>,
}

/// A hunt, and those that it branched from.
struct Trail {
    hunt: Hunt,
    later: Vec<Hunt>,
}

impl Trail {
    /// Goes back to the latest hunt whose set is still unexplained. Returns false if there is none.
    fn back_up(&mut self, is_explained: impl Fn(&Hunt) -> bool) -> bool {
        while is_explained(&self.hunt) {
            let Some(hunt) = self.later.pop() else { return false };
            self.hunt = hunt;
        }
        true
    }
}

/// What one hunt asks in a round.
enum Step {
    Prefix(usize),
    /// The held set less each of its blocks, which must all be explained for it to be a term.
    Faces(Ids),
}

/// Whether a reading shows a term that `model` lacks. The empty set holds none.
fn is_witness(ledger: &Ledger, model: &Model, reading: &Reading) -> bool {
    !reading.set.ranges().is_empty() && !ledger.rest(model, reading).is_zero()
}

impl Peeler {
    /// A peeler for terms over the blocks of `grain`, whose queries are charged to `phase`.
    pub fn new(grain: Grain, method: Method, phase: &'static str) -> Self {
        let prior = (0..ORDERS_COUNTED).map(|order| if order == 0 { 0.0 } else { 1.0 / (order * (order + 3)) as f64 });
        Self {
            grain,
            method,
            phase,
            orders: prior.collect(),
            changes: 0,
            queries: 0,
            next_review: FIRST_REVIEW,
            dropped: 0,
            variance_found: 0.0,
            witnesses: BTreeMap::new(),
        }
    }

    /// Changes `model` until it has explained each of the `witnesses`, and returns the number of changes. The readings
    /// of the fair sets in `sample` tell how many terms are left.
    pub fn run(
        &mut self,
        ledger: &mut Ledger,
        model: &mut Model,
        witnesses: Vec<Reading>,
        sample: &[Reading],
    ) -> Result<usize, Halt> {
        self.witnesses
            .extend(witnesses.into_iter().map(|witness| ((witness.set.span(), witness.set.fingerprint()), witness)));
        let mut rests: Vec<f64> = sample.iter().map(|reading| ledger.rest(model, reading).value).collect();
        let (before, mut signed) = (self.changes, model.has_both_signs());
        let mut trails: Vec<Trail> = Vec::new();
        loop {
            let wanted = self.hunts_wanted(&rests);
            self.start_hunts(ledger, model, &mut trails, wanted)?;
            if trails.is_empty() {
                return Ok(self.changes - before);
            }
            let confirm = signed || model.len() < ALWAYS_CONFIRMED;
            let steps = trails.iter().take(wanted).map(|trail| self.step(&trail.hunt, confirm));
            let (steps, sets): (Vec<Step>, Vec<Vec<Subset>>) = steps.unzip();
            let counts: Vec<usize> = sets.iter().map(Vec::len).collect();
            self.queries += counts.iter().sum::<usize>();
            let mut readings = ledger.readings(self.phase, sets.into_iter().flatten().collect())?.into_iter();
            let mut found = Vec::new();
            for ((Trail { hunt, later }, step), count) in trails.iter_mut().zip(steps).zip(counts) {
                let answers: Vec<Reading> = readings.by_ref().take(count).collect();
                let unexplained = answers.into_iter().find(|reading| is_witness(ledger, model, reading));
                match (step, unexplained) {
                    (Step::Prefix(length), None) => hunt.lengthen(length),
                    (Step::Prefix(length), Some(smaller)) => later.push(hunt.shorten(length, smaller)),
                    (Step::Faces(_), Some(smaller)) => {
                        later.push(std::mem::replace(hunt, Hunt::new(smaller, self.grain, None)))
                    }
                    (Step::Faces(ids), None) => found.push((self.weigh(ledger, model, &ids, &hunt.witness), ids)),
                }
            }
            for (change, ids) in &found {
                signed |= model.terms.values().next().is_some_and(|weight| weight.value * change < 0.0);
                sample
                    .iter()
                    .zip(&mut rests)
                    .filter(|(fair, _)| fair.set.holds(ids))
                    .for_each(|(_, rest)| *rest -= change);
                let is_explained =
                    |hunt: &Hunt| hunt.term().as_ref() == Some(ids) || ledger.rest(model, &hunt.witness).is_zero();
                trails.retain_mut(|trail| {
                    !(trail.hunt.witness.set.holds(ids) || trail.hunt.term().as_ref() == Some(ids))
                        || trail.back_up(is_explained)
                });
            }
            if ledger.precision.is_noisy() {
                self.drop_faint_hunts(ledger, model, &mut trails)?;
            }
            if self.changes >= self.next_review {
                signed |= model.has_both_signs();
                self.review(ledger, model, &mut trails)?;
            }
        }
    }

    fn review(&mut self, ledger: &mut Ledger, model: &mut Model, trails: &mut Vec<Trail>) -> Result<(), Halt> {
        let mut spacing = self.changes / 2;
        if ledger.precision.is_noisy() && self.grain.count == ledger.n {
            spacing = spacing.min(MOST_CHANGES_UNFITTED);
            noise::refit(ledger, model, READINGS_REFITTED)?;
            trails.retain_mut(|trail| trail.back_up(|hunt| ledger.rest(model, &hunt.witness).is_zero()));
        }
        self.next_review = self.changes + spacing;
        noise::watch_for_artefacts(ledger, model)
    }

    fn drop_faint_hunts(
        &mut self,
        ledger: &mut Ledger,
        model: &mut Model,
        trails: &mut Vec<Trail>,
    ) -> Result<(), Halt> {
        let earlier = self.dropped;
        let is_faint = |hunt: &Hunt| {
            let rest = ledger.rest(model, &hunt.witness);
            rest.value.abs() <= FAINT_REST * ledger.margin_of_rest(rest)
        };
        trails.retain_mut(|trail| {
            let is_dropped = trail.hunt.held() >= LONG_HUNT && trail.hunt.term().is_none() && is_faint(&trail.hunt);
            self.dropped += usize::from(is_dropped);
            !is_dropped || trail.back_up(is_faint)
        });
        if self.dropped / DROPPED_A_REFIT > earlier / DROPPED_A_REFIT {
            noise::refit(ledger, model, usize::MAX)?;
            trails.retain_mut(|trail| trail.back_up(|hunt| ledger.rest(model, &hunt.witness).is_zero()));
        }
        let most = MOST_DROPPED + (MOST_DROPPED_A_TERM * model.len() as f64) as usize;
        if self.dropped > most { Err(noise::drowned(ledger)) } else { Ok(()) }
    }

    fn hunts_wanted(&self, rests: &[f64]) -> usize {
        if self.method == Method::Halving || self.variance_found == 0.0 {
            return 1;
        }
        let count = rests.len().max(1) as f64;
        let mean = rests.iter().sum::<f64>() / count;
        let variance = rests.iter().map(|rest| (rest - mean) * (rest - mean)).sum::<f64>() / count;
        let left = variance / self.variance_found * self.changes as f64;
        let fewest = (self.queries as f64 / QUERIES_A_HUNT).clamp(1.0, MOST_BLIND_HUNTS);
        (left / TERMS_A_HUNT).min(2.0 * self.changes as f64).max(fewest).min(MOST_HUNTS) as usize
    }

    fn start_hunts(
        &mut self,
        ledger: &mut Ledger,
        model: &Model,
        trails: &mut Vec<Trail>,
        wanted: usize,
    ) -> Result<(), Halt> {
        while trails.len() < wanted {
            ledger.poll()?;
            let Some((_, witness)) = self.witnesses.pop_first() else { break };
            if is_witness(ledger, model, &witness) {
                let shuffle = (self.method == Method::Auto).then_some(&mut ledger.rng);
                trails.push(Trail { hunt: Hunt::new(witness, self.grain, shuffle), later: Vec::new() });
            }
        }
        Ok(())
    }

    fn step(&self, hunt: &Hunt, confirm: bool) -> (Step, Vec<Subset>) {
        let Some(ids) = hunt.term() else {
            let length = hunt.cut((self.method == Method::Auto).then_some(&self.orders[..]));
            return (Step::Prefix(length), vec![hunt.set(length)]);
        };
        let block = |start: usize| self.grain.ids(self.grain.block_at(start)..self.grain.block_at(start) + 1);
        let places = 0..if confirm { ids.len() } else { 0 };
        let faces = places.map(|place| Subset::from_ranges(face(&ids, place).into_iter().map(block))).collect();
        (Step::Faces(ids), faces)
    }

    /// Gives the term `ids` the weight that explains the reading of just its blocks, and returns the change.
    fn weigh(&mut self, ledger: &mut Ledger, model: &mut Model, ids: &Ids, alone: &Reading) -> f64 {
        if ledger.rest(model, alone).is_zero() {
            return 0.0;
        }
        let old = model.terms.remove(ids).unwrap_or(Estimate::ZERO);
        let weight = ledger.rest(model, alone);
        if !weight.is_zero() {
            model.terms.insert(ids.clone(), weight);
        }
        if self.grain.count == ledger.n {
            ledger.meter.note_found(model.len());
        }
        let change = weight.value - old.value;
        self.changes += 1;
        self.orders[ids.len().min(ORDERS_COUNTED - 1)] += 1.0;
        self.variance_found += change * change * libm::exp2(-(ids.len().min(6) as f64));
        change
    }
}
