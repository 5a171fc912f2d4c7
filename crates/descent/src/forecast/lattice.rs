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
/// With larger weights than this, two true splits in one row have too many outcomes to list.
const LARGEST_TYPICAL: i32 = 20;
const BEST_EXPERTS: usize = 4;
/// The weight that far-off experts may get even where items lie at random.
const FAR_OFF_BY_CHANCE: f64 = 0.06;
/// The least raggedness of items that are known to cluster.
const CLUSTERED: f64 = 0.15;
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

    /// The chance that the share does not lie between zero and `total`.
    pub fn chance_outside(&self, total: i32) -> f64 {
        let inside = total.min(0)..=total.max(0);
        self.options.iter().filter(|(share, _)| !inside.contains(&i32::from(*share))).map(|(_, chance)| chance).sum()
    }

    /// The information in a share, in bits.
    pub fn surprise(&self, share: i16) -> f64 {
        -self.options.iter().find(|&&(option, _)| option == share).map_or(NEGLIGIBLE, |&(_, chance)| chance).log2()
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
        left.sum_at(right, case.total)
    }

    fn conditional(&self, case: &Case, share: i32) -> f64 {
        (self.joint(case, share) / self.marginal(case).max(1e-300)).min(1.0)
    }

    /// The chance of the case's total among cells that are not zero.
    fn size_chance(&self, case: &Case) -> f64 {
        if case.total == 0 {
            return 1.0;
        }
        let [left, right] = case.log_areas.map(|log_area| self.shape.total(log_area, self.log_density).at(0));
        self.marginal(case) / (1.0 - left * right).max(1e-12)
    }

    /// How a cell split counts in full. The size of its total counts less, since hubs make it fit poorly.
    fn log_score(&self, case: &Case, share: i32) -> f64 {
        ((self.conditional(case, share) + 1e-5) * (self.size_chance(case) + 1e-5).sqrt()).ln()
    }
}

/// How well each expert explains the case's total, against the average. A large total thus hands its cell to the
/// experts of high density.
fn relevances(experts: &[Expert], weights: &[f64], case: &Case) -> Vec<f64> {
    let sizes: Vec<f64> = experts.iter().map(|expert| expert.size_chance(case) + 1e-30).collect();
    let mean = sizes.iter().zip(weights).map(|(size, weight)| size * weight).sum::<f64>()
        / weights[..sizes.len()].iter().sum::<f64>();
    sizes.iter().map(|size| size / mean).collect()
}

/// The chance of a share if the items lie together, as they often do in the user's order.
fn clumped(case: &Case, share: i32) -> f64 {
    (f64::from(share == 0) + f64::from(share == case.total)) / 2.0
}

/// The chance of a share if nothing is known but the total, which keeps every share possible.
fn vague(case: &Case, share: i32, signed: bool) -> f64 {
    let size = f64::from(case.total.abs());
    let outside = f64::from((case.total.min(0) - share).max(share - case.total.max(0)).max(0));
    let decay = if signed && case.total != 0 { (size + 1.0) / (size + 4.0) } else { 0.0 };
    decay.powf(outside) / (size + 1.0 + 2.0 * decay / (1.0 - decay))
}

/// The fitted forecast.
pub struct Lattice {
    /// Negative if all the weights are, so that they count as positive.
    pub unit: f64,
    /// Whether weights of both signs have been seen.
    pub signed: bool,
    /// The weight that has gone to far-off experts: 0 if items seem to lie at random, more if they cluster.
    pub raggedness: f64,
    reach: i32,
    experts: Vec<Expert>,
    /// For each context, the weight of each expert and then those of [`clumped`] and [`vague`].
    mixtures: [Vec<f64>; Case::CONTEXTS],
    priors: HashMap<Case, Arc<SharePrior>>,
}

/// What a lattice is fitted to.
pub struct Evidence<'a> {
    pub totals: &'a [f64],
    pub weights: &'a [f64],
    pub splits: &'a [Split],
    pub density: &'a DensityPrior,
    pub clustered: bool,
}

impl Lattice {
    /// `None` if most totals or weights are too many units large.
    pub fn fit(unit: f64, evidence: &Evidence, shapes: &mut Shapes) -> Option<Self> {
        let values = || evidence.totals.iter().chain(evidence.weights);
        // What an earlier search left may be its mistakes, which have either sign.
        let leftovers = evidence.density.log_expected.is_some();
        let signed = leftovers || (values().any(|&value| value > 0.0) && values().any(|&value| value < 0.0));
        let unit = if signed || values().any(|&value| value > 0.0) { unit } else { -unit };
        let units = |value: f64| (value / unit).round() as i32;
        let sizes: Vec<i32> = values().map(|&value| units(value).saturating_abs()).collect();
        let tabulated = || sizes.iter().copied().filter(|&size| size <= WIDEST_REACH * 3 / 4);
        if 2 * tabulated().count() <= sizes.len() {
            return None;
        }
        let found = &sizes[evidence.totals.len()..];
        if found.len() >= SAMPLE_NEEDED
            && 2 * found.iter().filter(|&&size| size > LARGEST_TYPICAL).count() > found.len()
        {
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
        let mut sample: Vec<i32> =
            evidence.weights.iter().map(|&weight| units(weight).clamp(-2 * reach, 2 * reach)).collect();
        if leftovers {
            sample = sample.iter().flat_map(|&weight| [weight, -weight]).collect();
        }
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
        let mut candidates: Vec<(f64, Rc<Shape>)> =
            candidates.into_iter().map(|shape| (head_start(&shape), shape)).collect();
        if has_sample {
            candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
            candidates.truncate(BEST_EXPERTS);
        }
        for (head_start, shape) in candidates {
            for log_density in evidence.density.range() {
                let expert = Expert { shape: shape.clone(), log_density };
                let fit: f64 = cases.iter().map(|((case, share), count)| count * expert.log_score(case, *share)).sum();
                scored.push((head_start + fit + evidence.density.log_chance(log_density), expert));
            }
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (experts, start) = panel(&scored);
        let mut mixtures: [Vec<f64>; Case::CONTEXTS] = std::array::from_fn(|context| {
            let in_context = cases.iter().filter(|((case, _), _)| case.context() == context);
            mixed(
                &start,
                in_context
                    .map(|((case, share), &count)| {
                        let relevant = experts.iter().zip(relevances(&experts, &start, case));
                        let chances = relevant.map(|(expert, relevance)| relevance * expert.conditional(case, *share));
                        (count, chances.chain([clumped(case, *share), vague(case, *share, signed)]).collect())
                    })
                    .collect(),
            )
        });
        let far_off = |mixture: &Vec<f64>| mixture[experts.len() - 2..].iter().sum::<f64>();
        // Few signed totals look ragged by chance, and heavier tails would spill their beam.
        let measured = mixtures[..2].iter().map(far_off).fold(0.0, f64::max) - FAR_OFF_BY_CHANCE;
        let least = if evidence.clustered { CLUSTERED } else { 0.0 };
        let raggedness = if signed { 0.0 } else { measured.max(least) };
        // In a cluster many cells split at once, which no expert foresees.
        mixtures.iter_mut().for_each(|mixture| mixture[experts.len() + 1] += raggedness / 8.0);
        Some(Self { unit, signed, raggedness, reach, experts, mixtures, priors: HashMap::new() })
    }

    /// A value in units, if it is small enough to be forecast.
    pub fn units(&self, value: f64) -> Option<i32> {
        let units = (value / self.unit).round();
        (units.abs() <= f64::from(self.reach * 3 / 4)).then_some(units as i32)
    }

    pub fn share_prior(&mut self, areas: [f64; 2], total: i32, crowded: bool) -> Arc<SharePrior> {
        let case = Case { log_areas: areas.map(log_area), total, crowded };
        let (experts, mixture, reach) = (&self.experts, &self.mixtures[case.context()], self.reach);
        let signed = self.signed;
        let build = || {
            let relevant = experts.iter().zip(mixture).zip(relevances(experts, mixture, &case));
            let scaled: Vec<f64> = relevant
                .map(|((expert, weight), relevance)| weight * relevance / expert.marginal(&case).max(1e-300))
                .collect();
            let chance = |share| {
                let spread = experts.iter().zip(&scaled).map(|(expert, scale)| scale * expert.joint(&case, share));
                spread.sum::<f64>()
                    + mixture[experts.len()] * clumped(&case, share)
                    + mixture[experts.len() + 1] * vague(&case, share, signed)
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
    for (shift, weight) in [(-2, 0.04), (-1, 0.04), (1, 0.04), (2, 0.015), (4, 0.005)] {
        panel.push((Expert { log_density: best.log_density + shift, ..best.clone() }, weight));
    }
    let (experts, mut weights): (Vec<Expert>, Vec<f64>) = panel.into_iter().unzip();
    weights.extend([0.02, 0.002]);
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
