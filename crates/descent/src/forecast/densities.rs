//! The forecast for any weights: how dense the items are, judged only by how often cells truly split.

use std::collections::BTreeMap;

use revisions::{Math, powi};

use super::splits::{DensityPrior, Split};

/// Added to the chance of each outcome, as a share of the chance of a true split and outright. Without them, one
/// surprise would rule a density out.
const SURPRISE: (f64, f64) = (1e-3, 1e-12);
/// Densities less likely than this, against the likeliest, are dropped to save time.
const LEAST_ODDS: f64 = 1e-3;
/// From this many items on, a cell that weighs zero surely hides some; more would only overflow.
const MOST_ITEMS: f64 = 30.0;

/// Likely numbers of items a place, and their chances.
pub struct Densities {
    likely: Vec<(f64, f64)>,
    math: Math,
}

impl Densities {
    pub fn fit(splits: &[Split], prior: &DensityPrior, math: Math) -> Self {
        let mut counts = BTreeMap::new();
        for split in splits.iter().filter(|split| split.totals[0] + split.totals[1] != 0.0) {
            *counts.entry((split.log_areas, split.is_true())).or_insert(0.0) += split.weight;
        }
        let score = |log_density: i32| {
            let fits = counts.iter().map(|(&(log_areas, is_true), count)| {
                let chance = both_hold_items(log_areas.map(|log_area| powi(2.0, log_area + log_density)), math);
                let of_outcome = if is_true { chance } else { 1.0 - chance };
                count * math.ln(of_outcome + SURPRISE.0 * chance.min(1.0) + SURPRISE.1)
            });
            (powi(2.0, log_density), fits.sum::<f64>() + prior.log_chance(log_density))
        };
        let scores: Vec<(f64, f64)> = prior.range().map(score).collect();
        let top = scores.iter().map(|&(_, score)| score).fold(f64::MIN, f64::max);
        let odds = scores.iter().map(|&(density, score)| (density, math.exp(score - top)));
        let likely = odds.filter(|&(_, odds)| odds > LEAST_ODDS);
        let sum: f64 = likely.clone().map(|(_, odds)| odds).sum();
        Self { likely: likely.map(|(density, odds)| (density, odds / sum)).collect(), math }
    }

    /// The chance that both halves of a non-zero cell hold items.
    pub fn split_chance(&self, areas: [f64; 2]) -> f64 {
        self.mean_of(|density| both_hold_items(areas.map(|area| area * density), self.math))
    }

    /// The chance that a cell which weighs zero hides items, if two of them cancel with the given chance.
    pub fn hidden_chance(&self, area: f64, cancel_chance: f64) -> f64 {
        self.mean_of(|density| {
            let items = (area * density).min(MOST_ITEMS);
            // The odds of two items or more against none; the more there are, the wider their sum spreads.
            let odds = cancel_chance * (self.math.exp_m1(items) - items) / (1.0 + items / 2.0).sqrt();
            odds / (1.0 + odds)
        })
    }

    fn mean_of(&self, given: impl Fn(f64) -> f64) -> f64 {
        self.likely.iter().map(|&(density, chance)| chance * given(density)).sum()
    }
}

/// The chance that two halves with Poisson counts of these means both hold items, given that one does.
fn both_hold_items([left, right]: [f64; 2], math: Math) -> f64 {
    math.exp_m1(-left) * math.exp_m1(-right) / -math.exp_m1(-left - right)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{MATH, exact};

    #[test]
    fn the_next_level_splits_half_as_often_as_the_last() {
        let split = |at: usize| Split::new([64.0; 2], [exact(1.0), exact(f64::from(at.is_multiple_of(8)))]);
        let splits: Vec<Split> = (0..400).map(split).collect();
        let densities = Densities::fit(&splits, &DensityPrior::new(1e6, None, MATH), MATH);
        assert!((densities.split_chance([64.0; 2]) - 0.125).abs() < 0.01);
        assert!((densities.split_chance([32.0; 2]) - 0.0625).abs() < 0.01);
        assert_eq!(densities.hidden_chance(128.0, 0.0), 0.0);
        assert!(densities.hidden_chance(128.0, 0.5) > 3.0 * densities.hidden_chance(64.0, 0.5));
    }
}
