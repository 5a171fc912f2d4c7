//! Shapley values of the three simple functions that a model is made of.

use crate::mask::{Mask, sets_by_size};
use crate::rules::Rule;

/// The most quadrature nodes. They are exact up to twice as many items, and beyond that the integrand is smooth.
const MOST_NODES: usize = 24;

/// Adds the Shapley values of a sum of rules to `values`.
pub(crate) fn add_rules(rules: &[(Rule, f64)], values: &mut [f64]) {
    for (rule, weight) in rules {
        let inside = rule.ids(true).len();
        // The chance that, in a random order, all that must be in come before all that must not.
        let chance = 1.0 / sets_by_size(rule.0.len())[inside];
        for &(id, must_be_in) in &rule.0 {
            let sharers = if must_be_in { inside as f64 } else { inside as f64 - rule.0.len() as f64 };
            values[id] += weight * chance / sharers;
        }
    }
}

/// The weight of one set's reading in each Shapley value.
pub(crate) struct SetWeights {
    /// The weight of a change from a set of each size to one item more.
    steps: Vec<f64>,
}

impl SetWeights {
    pub fn new(n: usize) -> Self {
        Self { steps: sets_by_size(n.saturating_sub(1)).iter().take(n).map(|sets| 1.0 / (n as f64 * sets)).collect() }
    }

    /// The weight in the value of a member of a set of `size` items, and in that of any other item.
    pub fn of_size(&self, size: usize) -> (f64, f64) {
        (size.checked_sub(1).map_or(0.0, |less| self.steps[less]), self.steps.get(size).map_or(0.0, |step| -step))
    }

    /// Adds the Shapley values of the function that is `reading` at `set` and 0 elsewhere.
    pub fn add(&self, set: &Mask, reading: f64, values: &mut [f64]) {
        let (member, other) = self.of_size(set.size());
        for (id, value) in values.iter_mut().enumerate() {
            *value += reading * if set.contains(id) { member } else { other };
        }
    }

    /// The sum over all sets of the squared weight in one value.
    pub fn sum_of_squares(&self) -> f64 {
        2.0 * self.steps.iter().sum::<f64>() / self.steps.len() as f64
    }
}

/// An item's factor and that factor's log slope, for the item outside the set and inside.
type Factors = [(f64, f64); 2];

/// Shapley values of the kernel about one set, as the integral of its gradient along the cube's diagonal (Owen's
/// formula). The kernel is a product over items, and so is its mean when each item is in with one chance.
pub(crate) struct KernelShapley {
    /// For each node, its weight and each item's factors.
    nodes: Vec<(f64, Vec<Factors>)>,
}

impl KernelShapley {
    pub fn new(keeps: &[f64], growths: &[f64]) -> Self {
        let factors = |chance: f64| {
            let item = |(&keep, &growth): (&f64, &f64)| {
                let (out, within) = (libm::exp(-growth), libm::exp(growth));
                [(out, keep * within), (keep * out, within)].map(|(out, within)| {
                    let factor = out + chance * (within - out);
                    (factor, (within - out) / factor)
                })
            };
            keeps.iter().zip(growths).map(item).collect()
        };
        Self {
            nodes: gauss_legendre(keeps.len()).into_iter().map(|(chance, weight)| (weight, factors(chance))).collect(),
        }
    }

    pub fn of_column(&self, set: &Mask) -> Vec<f64> {
        let sides: Vec<usize> = (0..self.nodes[0].1.len()).map(|id| usize::from(set.contains(id))).collect();
        let mut values = vec![0.0; sides.len()];
        for (weight, items) in &self.nodes {
            let product = items.iter().zip(&sides).fold(*weight, |product, (item, &side)| product * item[side].0);
            values
                .iter_mut()
                .zip(items.iter().zip(&sides))
                .for_each(|(value, (item, &side))| *value += product * item[side].1);
        }
        values
    }

    /// The variance of each Shapley value of a process with these correlations and variance 1.
    pub fn prior_variances(keeps: &[f64]) -> Vec<f64> {
        let (nodes, mut variances) = (gauss_legendre(keeps.len()), vec![0.0; keeps.len()]);
        for (first, second) in nodes.iter().flat_map(|first| nodes.iter().map(move |second| (first, second))) {
            let differ = first.0 + second.0 - 2.0 * first.0 * second.0;
            let factor = |keep: &f64| 1.0 - (1.0 - keep) * differ;
            let product = first.1 * second.1 * keeps.iter().map(factor).product::<f64>();
            variances.iter_mut().zip(keeps).for_each(|(sum, keep)| *sum += 2.0 * (1.0 - keep) * product / factor(keep));
        }
        variances
    }
}

/// Nodes and weights on `[0, 1]` for a product of `n` linear factors.
fn gauss_legendre(n: usize) -> Vec<(f64, f64)> {
    let count = (n / 2 + 1).min(MOST_NODES);
    let node = |at: usize| {
        let (mut root, mut slope) = (libm::cos(std::f64::consts::PI * (at as f64 + 0.75) / (count as f64 + 0.5)), 1.0);
        for _newton_step in 0..8 {
            let (value, lower) = (1..count).map(|degree| degree as f64).fold((root, 1.0), |(value, lower), degree| {
                (((2.0 * degree + 1.0) * root * value - degree * lower) / (degree + 1.0), value)
            });
            slope = count as f64 * (root * value - lower) / (root * root - 1.0);
            root -= value / slope;
        }
        ((1.0 + root) / 2.0, 1.0 / ((1.0 - root * root) * slope * slope))
    };
    (0..count).map(node).collect()
}
