//! What the splits so far say about the next ones. A poor forecast costs queries, never correctness.

mod census;
mod grain;
mod lattice;
mod shape;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use oracle::Monomial;

pub use census::Census;
pub use lattice::{Lattice, SharePrior};

use evidence::{Estimate, Margin};

/// A level's splits lose a factor e of their weight with every so many true splits seen since.
const MEMORY_IN_SPLITS: f64 = 32.0;
const SPLITS_KEPT_A_LEVEL: usize = 4096;
const WEIGHTS_KEPT: usize = 1024;

/// One cell that was halved.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    log_areas: [i32; 2],
    totals: [f64; 2],
    crowded: bool,
    weight: f64,
}

impl Split {
    /// A cell whose halves have room for so many items, and these totals.
    pub fn new(areas: [f64; 2], totals: [Estimate; 2]) -> Self {
        Self { log_areas: areas.map(log_area), totals: totals.map(|total| total.value), crowded: true, weight: 1.0 }
    }

    pub(crate) fn with_sibling(self, crowded: bool) -> Self {
        Self { crowded, ..self }
    }

    fn is_true(&self) -> bool {
        self.totals.iter().all(|&total| total != 0.0)
    }
}

/// What is believed about the number of items a place, before any split.
#[derive(Clone, Copy, Debug, Default)]
pub struct DensityPrior {
    log_area: i32,
    log_expected: Option<f64>,
}

impl DensityPrior {
    fn range(&self) -> RangeInclusive<i32> {
        -self.log_area - 1..=0
    }

    fn log_chance(&self, log_density: i32) -> f64 {
        let log_count = f64::from(log_density + self.log_area);
        // With no hint, lean a little to few items: a search that has found few needs to guess least.
        self.log_expected.map_or(-0.25 * log_count, |expected| -(log_count - expected).abs())
    }
}

/// What an [`Engine`](crate::Engine) knew of a search that another has interrupted.
#[derive(Debug)]
pub struct Suspended(Vec<Split>, DensityPrior);

/// The evidence that forecasts are fitted to.
#[derive(Default)]
pub struct Memory {
    /// Whether the items are known not to lie at random, so that forecasts deserve less trust.
    pub clustered: bool,
    splits: Vec<Split>,
    weights: Vec<Estimate>,
    found: usize,
    density: DensityPrior,
    shapes: lattice::Shapes,
}

impl Memory {
    /// Starts on a new search of `area` places, with about `expected` items if that is known. Returns the old search's
    /// evidence, for [`resume`](Self::resume).
    pub fn begin(&mut self, area: f64, expected: Option<f64>) -> Suspended {
        let density = DensityPrior { log_area: log_area(area), log_expected: expected.map(f64::log2) };
        Suspended(std::mem::take(&mut self.splits), std::mem::replace(&mut self.density, density))
    }

    /// Goes back to a search that [`begin`](Self::begin) interrupted.
    pub fn resume(&mut self, earlier: Suspended) {
        Suspended(self.splits, self.density) = earlier;
    }

    /// Takes a sample of the items found as a guide to the weights still hidden.
    pub fn learn_weights(&mut self, found: &[Monomial]) {
        self.found = found.len();
        let sample = found.iter().step_by(found.len() / WEIGHTS_KEPT + 1);
        self.weights = sample.map(|term| Estimate { value: term.weight, variance: term.variance }).collect();
    }

    /// Notes a level's splits: the areas and totals of both halves, and whether the cell was crowded.
    pub fn record(&mut self, level: &[Split]) {
        let stride = level.len() / SPLITS_KEPT_A_LEVEL + 1;
        let level: Vec<Split> = level.iter().step_by(stride).copied().collect();
        let true_splits = level.iter().filter(|split| split.is_true()).count() as f64;
        let kept = 0.9 * (-true_splits / MEMORY_IN_SPLITS).exp();
        self.splits.retain_mut(|split| {
            split.weight *= kept;
            split.weight > 0.05
        });
        self.splits.extend(level);
    }

    /// The forecast for cells with these totals.
    pub fn forecast(&mut self, totals: &[Estimate], margin: &Margin) -> Forecast {
        let mut values: Vec<Estimate> = totals.iter().copied().filter(|total| !total.is_zero()).collect();
        // Fitting a lattice takes time, and two non-zero cells or fewer have no use for one.
        let (cells, live) = (totals.len(), values.len());
        values.extend(&self.weights);
        let unit = grain::common_unit(&values, margin);
        let (tie_chance, cancel_chance) = grain::tie_chances(&values, margin);
        // Whole numbers may cancel even if the first few had one sign.
        let unseen = if unit.is_some() { 0.25 * 0.5f64.powf(values.len() as f64 / 2.0) } else { 0.0 };
        let cancel_chance = if unseen > 1e-6 { cancel_chance.max(unseen) } else { cancel_chance };
        let plain: Vec<f64> = values.iter().map(|value| value.value).collect();
        let (totals, weights) = plain.split_at(live);
        let evidence = lattice::Evidence {
            totals,
            weights,
            splits: &self.splits,
            density: &self.density,
            clustered: self.clustered,
        };
        // Any single value is a multiple of itself, which says nothing unless it is a round number.
        let telling = |unit: &f64| values.len() >= 3 || (unit * 1000.0).fract() == 0.0;
        let lattice = unit
            .filter(|_| live > 2 || live < cells)
            .filter(telling)
            .and_then(|unit| Lattice::fit(unit, &evidence, &mut self.shapes));
        Forecast {
            unit,
            lattice,
            tie_chance,
            items: self.found + live,
            clustered: self.clustered,
            cancel_chance,
            densities: self.densities(),
        }
    }

    /// Likely densities and their chances, judged only by how often cells truly split.
    fn densities(&self) -> Vec<(f64, f64)> {
        let mut counts = BTreeMap::new();
        for split in self.splits.iter().filter(|split| split.totals[0] + split.totals[1] != 0.0) {
            *counts.entry((split.log_areas, split.is_true())).or_insert(0.0) += split.weight;
        }
        let score = |log_density: i32| {
            let fits = counts.iter().map(|(&(log_areas, is_true), count)| {
                let chance = split_chance(log_areas.map(|log_area| 2f64.powi(log_area + log_density)));
                count * (if is_true { chance } else { 1.0 - chance } + 1e-3 * chance.min(1.0) + 1e-12).ln()
            });
            (2f64.powi(log_density), fits.sum::<f64>() + self.density.log_chance(log_density))
        };
        let scores: Vec<(f64, f64)> = self.density.range().map(score).collect();
        let top = scores.iter().map(|&(_, score)| score).fold(f64::MIN, f64::max);
        let likely =
            scores.iter().map(|&(density, score)| (density, (score - top).exp())).filter(|&(_, odds)| odds > 1e-3);
        let sum: f64 = likely.clone().map(|(_, odds)| odds).sum();
        likely.map(|(density, odds)| (density, odds / sum)).collect()
    }
}

/// What to expect of one level.
pub struct Forecast {
    /// A unit of which every value is a multiple, however fine.
    pub(crate) unit: Option<f64>,
    /// Present when the values are few units large.
    pub(crate) lattice: Option<Lattice>,
    /// The chance that two nearby totals are equal in size.
    pub(crate) tie_chance: f64,
    /// The items known of so far: those found, and one for each non-zero cell.
    pub(crate) items: usize,
    /// Whether the items are known not to lie at random.
    pub(crate) clustered: bool,
    cancel_chance: f64,
    densities: Vec<(f64, f64)>,
}

impl Forecast {
    /// The chance that both halves of a non-zero cell hold items.
    pub fn split_chance(&self, areas: [f64; 2]) -> f64 {
        self.densities.iter().map(|(density, chance)| chance * split_chance(areas.map(|area| area * density))).sum()
    }

    /// Whether anything suggests that weights can cancel.
    pub fn may_cancel(&self) -> bool {
        self.cancel_chance > 0.0 || self.lattice.as_ref().is_some_and(|lattice| lattice.signed)
    }

    /// The chance that a cell which weighs zero hides items that cancel.
    pub fn hidden_chance(&self, area: f64) -> f64 {
        if area < 2.0 {
            return 0.0;
        }
        let given = |mean: f64| {
            let odds = self.cancel_chance * (mean.exp_m1() - mean) / (1.0 + mean / 2.0).sqrt();
            odds / (1.0 + odds)
        };
        let by_splits: f64 =
            self.densities.iter().map(|(density, chance)| chance * given((area * density).min(30.0))).sum();
        // Early on a lattice can fit well and be wrong, so the cruder estimate is kept as a floor.
        self.lattice.as_ref().map_or(by_splits, |lattice| lattice.hidden_chance(area).max(by_splits / 2.0))
    }
}

/// The chance that two halves with Poisson counts of these means both hold items, given that one does.
fn split_chance([left, right]: [f64; 2]) -> f64 {
    (-left).exp_m1() * (-right).exp_m1() / -(-left - right).exp_m1()
}

fn log_area(area: f64) -> i32 {
    area.max(1.0).log2().round() as i32
}
