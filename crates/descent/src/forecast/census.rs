//! A first guess at whole weights and their density, from the totals of disjoint cells.

use std::collections::BTreeMap;

use evidence::{Estimate, Margin};

use super::shape::{Family, Shape};
use super::{grain, log_area};

/// Totals are tabulated this far from zero at most.
const WIDEST_REACH: i32 = 256;
/// From `2^CROWD` items on, a cell's total follows a bell curve.
const CROWD: i32 = 5;
/// The chance that a group has a density of its own.
const APART: f64 = 0.1;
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

impl Census {
    /// Takes the area and total of each cell, in groups that may differ in density. `None` unless they share a unit.
    pub fn take(groups: &[Vec<(f64, Estimate)>], margin: &Margin) -> Option<Self> {
        let totals: Vec<Estimate> =
            groups.iter().flatten().map(|cell| cell.1).filter(|total| !total.is_zero()).collect();
        let unit = grain::common_unit(&totals, margin)?;
        let unit = if totals.iter().any(|total| total.value > 0.0) { unit } else { -unit };
        let largest = totals.iter().map(|total| (total.value / unit).abs()).fold(0.0, f64::max);
        let largest = (largest <= LARGEST_TOTAL).then_some(largest.round() as i32)?;
        let tally = |group: &Vec<(f64, Estimate)>| {
            let mut tally = BTreeMap::new();
            let cases = group.iter().map(|&(area, total)| (log_area(area), (total.value / unit).round() as i32));
            cases.for_each(|case| *tally.entry(case).or_insert(0.0) += 1.0);
            tally
        };
        let tallies: Vec<BTreeMap<(i32, i32), f64>> = groups.iter().map(tally).collect();
        let sparsest = -log_area(groups.iter().flatten().map(|cell| cell.0).sum());
        let reach = (2 * largest).clamp(16, WIDEST_REACH);
        let signed = totals.iter().any(|total| total.value / unit < 0.0);
        let fit = |family| {
            let shape = Shape::of_family(family, reach);
            let one = shape.total(0, 0);
            let weights: Vec<(i32, f64)> =
                (-reach..0).chain(1..=reach).map(|weight| (weight, one.at(weight) / (1.0 - one.at(0)))).collect();
            let moments =
                [1, 2].map(|power| weights.iter().map(|&(at, chance)| f64::from(at).powi(power) * chance).sum());
            let scores = |tally: &BTreeMap<(i32, i32), f64>| {
                let score = |density| {
                    tally.iter().map(|(&case, count)| count * log_chance(&shape, moments, case, density)).sum()
                };
                (sparsest..=0).map(score).collect()
            };
            let (score, steps) = best_densities(&tallies.iter().map(scores).collect::<Vec<Vec<f64>>>());
            let densities: Vec<f64> = steps.into_iter().map(|step| (step + f64::from(sparsest)).exp2()).collect();
            let items = groups
                .iter()
                .zip(&densities)
                .flat_map(|(cells, density)| cells.iter().map(move |cell| cell.0 * density))
                .sum();
            (score, Self { unit, weights, densities, items, signed })
        };
        Family::ladder(largest, signed).map(fit).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, census)| census)
    }
}

fn log_chance(shape: &Shape, [mean, power]: [f64; 2], (log_area, total): (i32, i32), log_density: i32) -> f64 {
    if log_area + log_density < CROWD {
        return (shape.total(log_area, log_density).at(total) + OUTLIER).ln();
    }
    let items = 2f64.powi(log_area + log_density);
    // Densities are tried a factor of two apart, so the mean is that uncertain.
    let variance = items * power + (0.25 * items * mean).powi(2);
    let bell = (-(f64::from(total) - items * mean).powi(2) / (2.0 * variance)).exp();
    (bell / (std::f64::consts::TAU * variance).sqrt() + OUTLIER).ln()
}

/// From each group's score at each density: the best joint score, and each group's mean density under it, as an index.
fn best_densities(scores: &[Vec<f64>]) -> (f64, Vec<f64>) {
    let given = |(first, slope): (usize, f64)| {
        let group = |(number, scores): (usize, &Vec<f64>)| {
            let common = (first + (slope * number as f64) as usize).min(scores.len() - 1);
            let top = scores.iter().copied().fold(f64::MIN, f64::max);
            let prior = |at: usize| {
                if at == common { 1.0 - APART } else { APART / 2.0 * 0.6f64.powi(at.abs_diff(common) as i32) }
            };
            let odds = || scores.iter().enumerate().map(|(at, score)| (at as f64, prior(at) * (score - top).exp()));
            let sum: f64 = odds().map(|(_, odds)| odds).sum();
            (top + sum.ln(), odds().map(|(at, odds)| at * odds / sum).sum::<f64>())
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
