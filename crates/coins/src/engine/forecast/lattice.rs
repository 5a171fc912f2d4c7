//! Forecasts for weights that are small whole multiples of one unit.
//!
//! An *expert* is a distribution of weights and a density of items. Experts are scored on the splits seen lately, and
//! the best few are mixed, so that data which fits none of them still gets a forecast that is not overconfident.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::shape::{Family, Shape};
use super::{DensityPrior, Split, log_area};

/// The widest distribution that is tabulated; totals past three quarters of it are weighed directly.
const WIDEST_REACH: i32 = 256;
/// Found weights make an expert of their own from this many on.
const SAMPLE_NEEDED: usize = 12;
const BEST_EXPERTS: usize = 4;
const MIXING_STEPS: usize = 10;
/// Shares less likely than this are left to the decoder's allowance for surprises.
const NEGLIGIBLE: f64 = 1e-7;

/// Tabulated shapes by family and reach, kept from level to level.
pub type Shapes = HashMap<(Family, i32), Rc<Shape>>;

/// What a cell's left share may be, in units.
#[derive(Debug)]
pub struct SharePrior {
    /// Values and their chances, likeliest first.
    pub options: Vec<(i16, f64)>,
    pub entropy: f64,
    pub variance: f64,
}

impl SharePrior {
    pub fn new(mut options: Vec<(i16, f64)>) -> Self {
        let sum: f64 = options.iter().map(|&(_, chance)| chance).sum();
        options.iter_mut().for_each(|(_, chance)| *chance /= sum);
        options.retain(|&(_, chance)| chance > NEGLIGIBLE);
        options.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mean: f64 = options.iter().map(|&(share, chance)| chance * f64::from(share)).sum();
        let entropy = options.iter().map(|&(_, chance)| -chance * chance.log2()).sum();
        let variance = options.iter().map(|&(share, chance)| chance * (f64::from(share) - mean).powi(2)).sum();
        Self { options, entropy, variance }
    }
}

/// What a forecast may depend on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Case {
    log_areas: [i32; 2],
    total: i32,
    crowded: bool,
}

impl Case {
    const CONTEXTS: usize = 3;

    fn context(&self) -> usize {
        if self.total == 0 { 2 } else { usize::from(self.crowded) }
    }
}

#[derive(Clone)]
struct Expert {
    shape: Rc<Shape>,
    log_density: i32,
}

impl Expert {
    fn joint(&self, case: &Case, share: i32) -> f64 {
        let [left, right] = case.log_areas.map(|log_area| self.shape.total(log_area, self.log_density));
        left.at(share) * right.at(case.total - share)
    }

    /// The chance of the case's total.
    fn marginal(&self, case: &Case) -> f64 {
        let [left, right] = case.log_areas.map(|log_area| self.shape.total(log_area, self.log_density));
        if case.log_areas[0] == case.log_areas[1] && case.log_areas[0] > 0 {
            return self.shape.total(case.log_areas[0] + 1, self.log_density).at(case.total);
        }
        (-left.reach()..=left.reach()).map(|share| left.at(share) * right.at(case.total - share)).sum()
    }

    fn conditional(&self, case: &Case, share: i32) -> f64 {
        (self.joint(case, share) / self.marginal(case).max(1e-300)).min(1.0)
    }

    /// How a cell split counts in full. The size of its total counts less, since hubs make it fit poorly.
    fn log_score(&self, case: &Case, share: i32) -> f64 {
        let marginal = self.marginal(case);
        let conditional = (self.joint(case, share) / marginal.max(1e-300)).min(1.0);
        let non_zero = 1.0 - self.marginal(&Case { total: 0, ..*case });
        let size = if case.total == 0 { 1.0 } else { marginal / non_zero.max(1e-12) };
        (conditional + 1e-5).ln() + 0.5 * (size + 1e-5).ln()
    }
}

/// The chance of a share if the items lie together, as they often do in the user's order.
fn clumped(case: &Case, share: i32) -> f64 {
    (f64::from(share == 0) + f64::from(share == case.total)) / 2.0
}

/// The fitted forecast.
pub struct Lattice {
    /// Negative if all the weights are, so that they count as positive.
    pub unit: f64,
    /// Whether weights of both signs have been seen.
    pub signed: bool,
    reach: i32,
    experts: Vec<Expert>,
    /// For each context, the weight of each expert and last that of [`clumped`].
    mixtures: [Vec<f64>; Case::CONTEXTS],
    priors: HashMap<Case, Arc<SharePrior>>,
}

/// What a lattice is fitted to.
pub struct Evidence<'a> {
    pub totals: &'a [f64],
    pub weights: &'a [f64],
    pub splits: &'a [Split],
    pub density: &'a DensityPrior,
}

impl Lattice {
    /// `None` if most totals are too many units large.
    pub fn fit(unit: f64, evidence: &Evidence, shapes: &mut Shapes) -> Option<Self> {
        let values = || evidence.totals.iter().chain(evidence.weights);
        let signed = values().any(|&value| value > 0.0) && values().any(|&value| value < 0.0);
        let unit = if signed || values().any(|&value| value > 0.0) { unit } else { -unit };
        let units = |value: f64| (value / unit).round() as i32;
        let sizes: Vec<i32> = values().map(|&value| units(value).saturating_abs()).collect();
        let tabulated = || sizes.iter().copied().filter(|&size| size <= WIDEST_REACH * 3 / 4);
        if 2 * tabulated().count() <= sizes.len() {
            return None;
        }
        let largest = tabulated().max()?;
        let reach = ((3 * largest as u32).next_power_of_two() as i32).clamp(16, WIDEST_REACH);

        let mut cases = BTreeMap::new();
        for split in evidence.splits {
            let [left, right] = split.totals.map(units);
            let whole = split.totals.iter().all(|&total| (total / unit - f64::from(units(total))).abs() < 1e-3);
            if whole && left.saturating_abs().max(right.saturating_abs()) <= reach / 2 {
                let case = Case { log_areas: split.log_areas, total: left + right, crowded: split.crowded };
                *cases.entry((case, left)).or_insert(0.0) += split.weight;
            }
        }
        let families = Family::ladder(largest, true).chain(Family::ladder(largest, false).filter(|_| !signed));
        let tabulate =
            |family| shapes.entry((family, reach)).or_insert_with(|| Shape::of_family(family, reach).into()).clone();
        let mut candidates: Vec<Rc<Shape>> = families.map(tabulate).collect();
        let sample: Vec<i32> =
            evidence.weights.iter().map(|&weight| units(weight).clamp(-2 * reach, 2 * reach)).collect();
        let has_sample = sample.len() >= SAMPLE_NEEDED;
        if has_sample {
            candidates.push(Shape::of_sample(&sample, reach).into());
        }
        // Found weights are the best guide to the shape, whatever the latest splits say.
        let head_start = |shape: &Shape| {
            let one = shape.total(0, 0);
            let log_chance = |&weight: &i32| (one.at(weight) / (1.0 - one.at(0)) + 1e-5).ln();
            sample.iter().map(log_chance).sum::<f64>() * f64::min(1.0, 64.0 / sample.len().max(1) as f64)
        };
        let mut scored = Vec::new();
        for shape in candidates {
            let head_start = head_start(&shape);
            for log_density in evidence.density.range() {
                let expert = Expert { shape: shape.clone(), log_density };
                let fit: f64 = cases.iter().map(|((case, share), count)| count * expert.log_score(case, *share)).sum();
                scored.push((head_start + fit + evidence.density.log_chance(log_density), expert));
            }
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (experts, start) = panel(&scored);
        let mixtures = std::array::from_fn(|context| {
            let in_context = cases.iter().filter(|((case, _), _)| case.context() == context);
            mixed(
                &start,
                in_context
                    .map(|((case, share), &count)| {
                        let chances = experts.iter().map(|expert| expert.conditional(case, *share));
                        (count, chances.chain([clumped(case, *share)]).collect())
                    })
                    .collect(),
            )
        });
        Some(Self { unit, signed, reach, experts, mixtures, priors: HashMap::new() })
    }

    /// A value in units, if it is small enough to be forecast.
    pub fn units(&self, value: f64) -> Option<i32> {
        let units = (value / self.unit).round();
        (units.abs() <= f64::from(self.reach * 3 / 4)).then_some(units as i32)
    }

    pub fn share_prior(&mut self, areas: [f64; 2], total: i32, crowded: bool) -> Arc<SharePrior> {
        let case = Case { log_areas: areas.map(log_area), total, crowded };
        let (experts, mixture, reach) = (&self.experts, &self.mixtures[case.context()], self.reach);
        let build = || {
            let scaled: Vec<f64> = experts
                .iter()
                .zip(mixture)
                .map(|(expert, weight)| weight / expert.marginal(&case).max(1e-300))
                .collect();
            let chance = |share| {
                let spread = experts.iter().zip(&scaled).map(|(expert, scale)| scale * expert.joint(&case, share));
                spread.sum::<f64>() + mixture[experts.len()] * clumped(&case, share)
            };
            Arc::new(SharePrior::new((-reach..=reach).map(|share| (share as i16, chance(share))).collect()))
        };
        self.priors.entry(case).or_insert_with(build).clone()
    }

    pub fn hidden_chance(&self, area: f64) -> f64 {
        let chances = self.experts.iter().map(|expert| expert.shape.hidden_chance(log_area(area), expert.log_density));
        chances.zip(&self.mixtures[2]).map(|(chance, weight)| chance * weight).sum()
    }
}

/// The best experts, the very best at other densities, and the weights that mixing starts from.
fn panel(scored: &[(f64, Expert)]) -> (Vec<Expert>, Vec<f64>) {
    let (top_score, best) = &scored[0];
    let best_few = || scored.iter().take(BEST_EXPERTS);
    let belief = |score: f64| (0.7 * (score - top_score)).exp();
    let sum: f64 = best_few().map(|(score, _)| belief(*score)).sum();
    let mut panel: Vec<(Expert, f64)> =
        best_few().map(|(score, expert)| (expert.clone(), 0.85 * belief(*score) / sum)).collect();
    for (shift, weight) in [(-2, 0.04), (-1, 0.04), (1, 0.04), (2, 0.008), (4, 0.002)] {
        panel.push((Expert { log_density: best.log_density + shift, ..best.clone() }, weight));
    }
    let (experts, mut weights): (Vec<Expert>, Vec<f64>) = panel.into_iter().unzip();
    weights.push(0.02);
    (experts, weights)
}

/// Expectation maximisation over the weights, with `start` counting as a few observations.
fn mixed(start: &[f64], observations: Vec<(f64, Vec<f64>)>) -> Vec<f64> {
    const START_COUNT: f64 = 16.0;
    let mut weights = start.to_vec();
    for _ in 0..MIXING_STEPS {
        let mut credit: Vec<f64> = start.iter().map(|weight| START_COUNT * weight).collect();
        for (count, chances) in &observations {
            let total: f64 = chances.iter().zip(&weights).map(|(chance, weight)| chance * weight).sum();
            let parts =
                chances.iter().zip(&weights).map(|(chance, weight)| count * chance * weight / total.max(1e-300));
            credit.iter_mut().zip(parts).for_each(|(credit, part)| *credit += part);
        }
        let sum: f64 = credit.iter().sum();
        weights = credit.iter().map(|credit| credit / sum).collect();
    }
    weights
}
