//! The forecast for weights that are small whole multiples of one unit: experts are scored on the splits seen lately,
//! and the best few are mixed.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use revisions::{Math, powi};

use super::expert::{Case, Expert, OUTLIER};
use super::panel::{BEST_EXPERTS, Outcomes, Panel};
use super::shape::{Family, REACHES, Shape, Shapes};
use super::share_prior::SharePrior;
use super::splits::{DensityPrior, Split, log_area};

/// Found weights make an expert of their own from this many on; fewer would leave out common values.
const SAMPLE_NEEDED: usize = 12;
/// They count as this many splits at most, or the latest splits could never outvote them.
const MOST_SAMPLE_WEIGHT: f64 = 64.0;
/// With larger weights than this, two true splits in one row have too many outcomes to list, and blocks do better.
const LARGEST_TYPICAL: i32 = 20;
/// A split that misses whole units by more than this is no evidence.
const WHOLE_WITHIN: f64 = 1e-3;
/// The weight that far-off experts may get even where items lie at random.
const FAR_OFF_BY_CHANCE: f64 = 0.06;
/// The least overdispersion of items that are known to cluster. More makes chains safer and longer.
const CLUSTERED_OVERDISPERSION: f64 = 0.15;
/// The share of it that goes to the vague forecast: in a cluster many cells split at once, which no expert foresees.
const VAGUENESS: f64 = 0.125;

/// What a lattice is fitted to.
pub struct Observed<'a> {
    /// Of the cells that are not zero.
    pub totals: &'a [f64],
    /// Of items found.
    pub weights: &'a [f64],
    pub splits: &'a [Split],
    pub density: &'a DensityPrior,
    pub clustered: bool,
}

pub struct Lattice {
    /// Negative if all the weights are, so that they count as positive.
    pub unit: f64,
    /// Whether weights of both signs have been seen.
    pub signed: bool,
    /// The weight that has gone to far-off experts: 0 if items seem to lie at random, more if they cluster.
    pub overdispersion: f64,
    reach: i32,
    panel: Panel,
    priors: HashMap<Case, Arc<SharePrior>>,
    math: Math,
}

impl Lattice {
    /// `None` if most totals or weights are too many units large.
    pub fn fit(unit: f64, observed: &Observed, shapes: &mut Shapes, math: Math) -> Option<Self> {
        let any = |sign: f64| observed.totals.iter().chain(observed.weights).any(|value| sign * value > 0.0);
        let signed = observed.density.is_for_leftovers() || (any(1.0) && any(-1.0));
        let unit = if signed || any(1.0) { unit } else { -unit };
        let largest = observed.largest_size(unit)?;
        let reach = ((3 * largest as u32).next_power_of_two() as i32).clamp(*REACHES.start(), *REACHES.end());

        let families = Family::ladder(largest, true).chain(Family::ladder(largest, false).filter(|_| !signed));
        let candidates = families.map(|family| shapes.of(family, reach, math)).collect();
        let candidates = with_head_starts(candidates, &observed.sample(unit, reach), reach, math);
        let outcomes = observed.outcomes(unit, reach);
        let mut panel = Panel::fit(&ranked(candidates, &outcomes, observed.density, math), &outcomes, signed, math);

        let least = if observed.clustered { CLUSTERED_OVERDISPERSION } else { 0.0 };
        // Few signed totals look overdispersed by chance, and heavier tails would overflow their beam.
        let overdispersion = if signed { 0.0 } else { (panel.far_off_weight() - FAR_OFF_BY_CHANCE).max(least) };
        panel.add_vagueness(VAGUENESS * overdispersion);
        Some(Self { unit, signed, overdispersion, reach, panel, priors: HashMap::new(), math })
    }

    /// A value in units, if it is small enough to be forecast.
    pub fn units(&self, value: f64) -> Option<i32> {
        let units = (value / self.unit).round();
        (units.abs() <= f64::from(largest_total(self.reach))).then_some(units as i32)
    }

    pub fn share_prior(&mut self, areas: [f64; 2], total: i32, has_live_sibling: bool) -> Arc<SharePrior> {
        let case = Case { log_areas: areas.map(log_area), total, has_live_sibling };
        let build = || {
            let odds = self.panel.share_odds(case);
            let options = (-self.reach..=self.reach).map(|share| (share as i16, odds(share)));
            Arc::new(SharePrior::new(options.collect(), self.math))
        };
        self.priors.entry(case).or_insert_with(build).clone()
    }

    /// Each weight that an item may have, in ascending order, and its chance.
    pub fn weight_chances(&self) -> Vec<(i32, f64)> {
        let chance = |weight| (weight, self.panel.mean_of(|expert| expert.shape.weight_chance(weight)));
        (-self.reach..0).chain(1..=self.reach).map(chance).collect()
    }

    /// The chances that a cell of this area holds no item, one, two and so on up to fifteen.
    pub fn item_counts(&self, area: f64) -> [f64; 16] {
        let chance = |count: usize, expert: &Expert| {
            let mean = area * powi(2.0, expert.log_density);
            (1..=count).fold(self.math.exp(-mean), |chance, item| chance * mean / item as f64)
        };
        std::array::from_fn(|count| self.panel.mean_of(|expert| chance(count, expert)))
    }

    pub fn hidden_chance(&self, area: f64) -> f64 {
        self.panel.hidden_chance(log_area(area))
    }
}

impl Observed<'_> {
    /// The largest size in units that can be tabulated; `None` if most cannot, or most weights are large.
    fn largest_size(&self, unit: f64) -> Option<i32> {
        let sizes: Vec<i32> =
            self.totals.iter().chain(self.weights).map(|&value| in_units(value, unit).saturating_abs()).collect();
        let tabulated = || sizes.iter().copied().filter(|&size| size <= largest_total(*REACHES.end()));
        let found = &sizes[self.totals.len()..];
        let large_found = found.iter().filter(|&&size| size > LARGEST_TYPICAL).count();
        let weights_are_large = found.len() >= SAMPLE_NEEDED && 2 * large_found > found.len();
        tabulated().max().filter(|_| 2 * tabulated().count() > sizes.len() && !weights_are_large)
    }

    /// The weights found, in units.
    fn sample(&self, unit: f64, reach: i32) -> Vec<i32> {
        let signs: &[i32] = if self.density.is_for_leftovers() { &[1, -1] } else { &[1] };
        let weights = self.weights.iter().map(|&weight| in_units(weight, unit).clamp(-2 * reach, 2 * reach));
        weights.flat_map(|weight| signs.iter().map(move |sign| sign * weight)).collect()
    }

    fn outcomes(&self, unit: f64, reach: i32) -> Outcomes {
        let mut outcomes = Outcomes::new();
        for &Split { log_areas, totals, has_live_sibling, weight } in self.splits {
            let [left, right] = totals.map(|total| in_units(total, unit));
            let is_whole = |&total: &f64| (total / unit - f64::from(in_units(total, unit))).abs() < WHOLE_WITHIN;
            if totals.iter().all(is_whole) && left.saturating_abs().max(right.saturating_abs()) <= reach / 2 {
                let case = Case { log_areas, total: left + right, has_live_sibling };
                *outcomes.entry((case, left)).or_insert(0.0) += weight;
            }
        }
        outcomes
    }
}

fn in_units(value: f64, unit: f64) -> i32 {
    (value / unit).round() as i32
}

/// A share may exceed its total, so totals near the end of a table are weighed directly.
fn largest_total(reach: i32) -> i32 {
    reach * 3 / 4
}

/// Scores shapes on the weights found, which are the best guide whatever the latest splits say. With enough of them,
/// their own shape competes too, and only the best go on.
fn with_head_starts(mut shapes: Vec<Rc<Shape>>, sample: &[i32], reach: i32, math: Math) -> Vec<(f64, Rc<Shape>)> {
    let has_sample = sample.len() >= SAMPLE_NEEDED;
    shapes.extend(has_sample.then(|| Shape::of_sample(sample, reach, math).into()));
    let head_start = |shape: &Shape| {
        let score: f64 = sample.iter().map(|&weight| math.ln(shape.weight_chance(weight) + OUTLIER)).sum();
        score * f64::min(1.0, MOST_SAMPLE_WEIGHT / sample.len().max(1) as f64)
    };
    let mut scored: Vec<(f64, Rc<Shape>)> = shapes.into_iter().map(|shape| (head_start(&shape), shape)).collect();
    if has_sample {
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.truncate(BEST_EXPERTS);
    }
    scored
}

/// Every shape at every density, with its score, best first.
fn ranked(shapes: Vec<(f64, Rc<Shape>)>, outcomes: &Outcomes, prior: &DensityPrior, math: Math) -> Vec<(f64, Expert)> {
    let mut scored = Vec::new();
    for (head_start, shape) in shapes {
        for log_density in prior.range() {
            let expert = Expert { shape: shape.clone(), log_density };
            let fit = outcomes.iter().map(|((case, share), count)| count * expert.log_score(case, *share, math));
            scored.push((head_start + fit.sum::<f64>() + prior.log_chance(log_density), expert));
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{MATH, exact};

    fn fitted(totals: &[f64], splits: &[[f64; 2]]) -> Option<Lattice> {
        let splits: Vec<Split> = splits.iter().map(|totals| Split::new([16.0; 2], totals.map(exact))).collect();
        let density = &DensityPrior::new(65536.0, None, MATH);
        let observed = Observed { totals, weights: &[], splits: &splits, density, clustered: false };
        Lattice::fit(1.0, &observed, &mut Shapes::default(), MATH)
    }

    #[test]
    fn a_lone_item_is_one_bit_and_two_are_a_bit_and_a_half() {
        let mut lattice = fitted(&[-1.0; 8], &[[-1.0, 0.0], [0.0, -1.0]].repeat(50)).unwrap();
        assert_eq!((lattice.unit, lattice.signed, lattice.units(-2.0)), (-1.0, false, Some(2)));
        let [one, two] = [1, 2].map(|total| lattice.share_prior([8.0; 2], total, true).entropy);
        assert!((one - 1.0).abs() < 0.02 && (two - 1.5).abs() < 0.1, "{one} and {two}");
    }

    #[test]
    fn zero_cells_hide_items_once_cancelling_has_been_seen() {
        let lattice = fitted(&[1.0, -1.0, 2.0], &[[1.0, -1.0], [1.0, 0.0], [-1.0, 2.0], [0.0, -1.0]].repeat(25));
        assert!(lattice.unwrap().hidden_chance(32.0) > 0.2);
    }

    #[test]
    fn mostly_large_totals_have_no_lattice() {
        assert!(fitted(&[1.0, 500.0, 700.0], &[]).is_none());
        assert_eq!(fitted(&[1.0, 2.0, 700.0], &[]).unwrap().units(700.0), None);
    }
}
