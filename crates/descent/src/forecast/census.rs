//! A first guess at whole weights and their density, from the totals of disjoint cells.

use std::collections::BTreeMap;

use evidence::{Estimate, Margin};
use revisions::{Math, powi};

use super::grain;
use super::shape::{Family, REACHES, Shape};
use super::splits::log_area;

/// From `2^BELL_FROM` items on, a cell's total is taken from a bell curve, since it may lie beyond the tables.
const BELL_FROM: i32 = 5;
/// Densities are tried a factor of two apart, so a mean total is uncertain by this share.
const MEAN_ERROR: f64 = 0.25;
/// The chance that a group has a density of its own, and the factor by which that falls with each doubling.
const OWN_DENSITY: (f64, f64) = (0.1, 0.6);
/// The doublings of density from one group to the next that are tried, and the log odds against any but the first.
const SLOPES: [f64; 4] = [0.0, 0.5, 1.0, 1.5];
const SLOPE_PENALTY: f64 = 3.0;
/// The log odds against each doubling of the items. Many light ones can pass for a few heavy ones, and cost more to
/// rule out.
const DOUBLING_PENALTY: f64 = 0.7;
/// The chance of a total that nothing explains.
const OUTLIER: f64 = 1e-7;
/// Larger totals, in units, cannot come from small weights in places few enough to list.
const LARGEST_TOTAL: f64 = 1e6;

/// The likeliest account of some cells' totals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Census {
    /// Every total is a multiple of this. It is negative if all are, so that they count as positive.
    pub unit: f64,
    /// Weights in units, and their chances.
    pub weights: Vec<(i32, f64)>,
    /// For each group, the items in a place.
    pub densities: Vec<f64>,
    /// The items in all cells.
    pub items: f64,
    /// Whether totals of both signs were seen.
    pub signed: bool,
}

/// The number of cells with each logarithm of an area and each total in units.
type Tally = BTreeMap<(i32, i32), f64>;

impl Census {
    /// Takes the area and total of each cell, in groups that may differ in density. `None` unless they share a unit.
    pub fn take(groups: &[Vec<(f64, Estimate)>], margin: &Margin, math: Math) -> Option<Self> {
        let totals: Vec<Estimate> =
            groups.iter().flatten().map(|cell| cell.1).filter(|total| !total.is_zero()).collect();
        let unit = grain::common_unit(&totals, margin)?;
        let unit = if totals.iter().any(|total| total.value > 0.0) { unit } else { -unit };
        let largest = totals.iter().map(|total| (total.value / unit).abs()).fold(0.0, f64::max);
        let largest = (largest <= LARGEST_TOTAL).then_some(largest.round() as i32)?;
        let signed = totals.iter().any(|total| total.value / unit < 0.0);
        let tallies: Vec<Tally> = groups.iter().map(|group| tally(group, unit)).collect();
        let sparsest = -log_area(groups.iter().flatten().map(|cell| cell.0).sum());
        let reach = (2 * largest).clamp(*REACHES.start(), *REACHES.end());
        let fit = |family| {
            let model = TotalsModel::new(family, reach, math);
            let scores = |tally| (sparsest..=0).map(|log_density| model.score(tally, log_density)).collect();
            let (score, steps) = best_densities(&tallies.iter().map(scores).collect::<Vec<Vec<f64>>>(), math);
            (score, model.weights, steps)
        };
        let (_, weights, steps) = Family::ladder(largest, signed).map(fit).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let densities: Vec<f64> = steps.into_iter().map(|step| math.exp2(step + f64::from(sparsest))).collect();
        let items =
            groups.iter().zip(&densities).flat_map(|(cells, density)| cells.iter().map(move |cell| cell.0 * density));
        Some(Self { unit, weights, items: items.sum(), densities, signed })
    }
}

fn tally(cells: &[(f64, Estimate)], unit: f64) -> Tally {
    let mut tally = Tally::new();
    for &(area, total) in cells {
        *tally.entry((log_area(area), (total.value / unit).round() as i32)).or_insert(0.0) += 1.0;
    }
    tally
}

/// The totals that one family of weights gives.
struct TotalsModel {
    shape: Shape,
    weights: Vec<(i32, f64)>,
    /// The mean and the mean square of a weight.
    moments: [f64; 2],
    math: Math,
}

impl TotalsModel {
    fn new(family: Family, reach: i32, math: Math) -> Self {
        let shape = Shape::of_family(family, reach, math);
        let weights: Vec<(i32, f64)> =
            (-reach..0).chain(1..=reach).map(|weight| (weight, shape.weight_chance(weight))).collect();
        let moment = |power| weights.iter().map(|&(weight, chance)| powi(weight.into(), power) * chance).sum();
        Self { shape, moments: [1, 2].map(moment), weights, math }
    }

    fn score(&self, tally: &Tally, log_density: i32) -> f64 {
        tally.iter().map(|(&cell, count)| count * self.math.ln(self.chance(cell, log_density) + OUTLIER)).sum()
    }

    fn chance(&self, (log_area, total): (i32, i32), log_density: i32) -> f64 {
        if log_area + log_density < BELL_FROM {
            return self.shape.total(log_area, log_density).at(total);
        }
        let (items, [mean, power]) = (powi(2.0, log_area + log_density), self.moments);
        let variance = items * power + powi(MEAN_ERROR * items * mean, 2);
        crate::stats::bell(f64::from(total) - items * mean, variance, self.math)
    }
}

/// From each group's score at each density: the best joint score, and each group's mean density under it, as an index.
fn best_densities(scores: &[Vec<f64>], math: Math) -> (f64, Vec<f64>) {
    let given = |(first, slope): (usize, f64)| {
        let group = |(number, scores): (usize, &Vec<f64>)| {
            group_density(scores, (first + (slope * number as f64) as usize).min(scores.len() - 1), math)
        };
        let (scores, steps): (Vec<f64>, Vec<f64>) = scores.iter().enumerate().map(group).unzip();
        let penalty = DOUBLING_PENALTY * first as f64 + if slope > 0.0 { SLOPE_PENALTY } else { 0.0 };
        (scores.iter().sum::<f64>() - penalty, steps)
    };
    (0..scores.first().map_or(0, Vec::len))
        .flat_map(|first| SLOPES.map(|slope| (first, slope)))
        .map(given)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
}

/// One group's score and mean density, if the density `expected` of it is most likely its own.
fn group_density(scores: &[f64], expected: usize, math: Math) -> (f64, f64) {
    let top = scores.iter().copied().fold(f64::MIN, f64::max);
    let (own, fall) = OWN_DENSITY;
    let prior =
        |at: usize| if at == expected { 1.0 - own } else { own / 2.0 * powi(fall, at.abs_diff(expected) as i32) };
    let odds: Vec<f64> = scores.iter().enumerate().map(|(at, score)| prior(at) * math.exp(score - top)).collect();
    let sum: f64 = odds.iter().sum();
    (top + math.ln(sum), odds.iter().enumerate().map(|(at, odds)| at as f64 * odds / sum).sum())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{MARGIN, MATH, exact};

    #[test]
    fn it_finds_the_unit_and_about_the_number_of_items() {
        let counts = [0, 1, 2, 1, 0, 0, 3, 1, 0, 2, 1, 1].repeat(5);
        let cells = counts.into_iter().map(|count| (256.0, exact(-0.5 * f64::from(count)))).collect();
        let census = Census::take(&[cells], &MARGIN, MATH).unwrap();
        assert_eq!((census.unit, census.signed), (-0.5, false));
        assert!((50.0..70.0).contains(&census.items), "{}", census.items);
        assert!(census.weights.contains(&(1, 1.0)));
    }
}
