//! Learns which way terms go when a block is halved. A poor prior costs queries, never correctness.
//!
//! Real terms cluster: a half that many cells chose is chosen again, above all by cells with the same other parts. An
//! online softmax regression weighs that evidence for the three outcomes: left, right, and ids in both halves.

use std::collections::HashMap;

use super::level::{Level, Part, Share, WHOLE};

const ORDERS: usize = 8;
/// What speaks for one half: its size, how often it was chosen, and how often beside the cell's other parts.
const CLUES: usize = 7;
/// The weights that are shared by both halves, then those for ids in both.
const FEATURES: usize = 4 * CLUES + 1 + ORDERS;
/// How closely the terms of one cell may keep together: the concentrations of a beta-binomial law that compete.
const CONCENTRATIONS: [f64; 5] = [0.1, 0.5, 2.0, 8.0, 100.0];
/// Half or twice this step costs about 1% more queries on real hypergraphs.
const LEARNING_RATE: f64 = 0.1;

type Tally = [f64; 3];

pub(super) struct Prior {
    weights: [f64; FEATURES],
    squared_gradients: [f64; FEATURES],
    /// The log-likelihood of each concentration on the latest cells of several units.
    fits: [f64; CONCENTRATIONS.len()],
    by_order: [Tally; ORDERS],
    by_pivot: Vec<Tally>,
    by_neighbour: HashMap<(usize, Part), Tally>,
}

impl Prior {
    pub fn new() -> Self {
        let mut weights = [0.0; FEATURES];
        weights[..4].copy_from_slice(&[1.0, 0.3, 0.3, 0.3]);
        weights[4 * CLUES] = 1.0;
        Self {
            weights,
            squared_gradients: [1.0; FEATURES],
            fits: [0.0; CONCENTRATIONS.len()],
            by_order: [[0.0; 3]; ORDERS],
            by_pivot: Vec::new(),
            by_neighbour: HashMap::new(),
        }
    }

    pub fn start_level(&mut self, level: &Level) {
        self.by_pivot = vec![[0.0; 3]; level.halves.len()];
        self.by_neighbour.clear();
        // A term is about half as likely to have two ids in a block half the size.
        self.by_order.iter_mut().for_each(|tally| *tally = [0.2 * tally[0], 0.2 * tally[1], 0.1 * tally[2]]);
    }

    /// The chance of each number of units for an open share.
    pub fn chances(&self, level: &Level, share: Share, unit: f64) -> Vec<f64> {
        let [left, right, both] = self.outcomes(&self.features(level, share.cell));
        let chance = if share.side == 0 { left } else { right / (right + both) };
        let best = (0..self.fits.len()).rev().max_by(|&a, &b| self.fits[a].total_cmp(&self.fits[b])).unwrap_or(0);
        beta_binomial((level.most(share).value / unit).round() as usize, chance, CONCENTRATIONS[best])
    }

    /// Learns from a cell whose shares are both known.
    pub fn learn(&mut self, level: &Level, at: usize, unit: f64) {
        let cell = &level.cells[at];
        let (Some(pivot), [Some(left), Some(right)]) = (cell.pivot, cell.shares) else { return };
        let [units, left, right] = [cell.total, left, right].map(|weight| (weight.value / unit).round());
        if units < 1.0 || left < 0.0 || right < 0.0 || left + right > units {
            return;
        }
        let features = self.features(level, at);
        let outcomes = self.outcomes(&features);
        // The units of one cell are not independent, so they count for less than their number.
        let weight = units.sqrt().min(3.0);
        let seen = [left, right, units - left - right].map(|part| part / units * weight);
        for (feature, (learnt, squares)) in self.weights.iter_mut().zip(&mut self.squared_gradients).enumerate() {
            let gradient: f64 = (0..3).map(|way| (seen[way] - weight * outcomes[way]) * features[way][feature]).sum();
            *squares += gradient * gradient;
            *learnt += LEARNING_RATE * gradient / squares.sqrt();
        }
        if (2.0..=super::counts::MOST_UNITS).contains(&units) {
            for (fit, concentration) in self.fits.iter_mut().zip(CONCENTRATIONS) {
                *fit =
                    0.99 * *fit + libm::log(beta_binomial(units as usize, outcomes[0], concentration)[left as usize]);
            }
        }
        let add = |tally: &mut Tally| tally.iter_mut().zip(seen).for_each(|(count, seen)| *count += seen);
        add(&mut self.by_order[cell.parts.len().min(ORDERS) - 1]);
        add(&mut self.by_pivot[pivot]);
        for &part in cell.parts.iter().filter(|part| part.block != pivot) {
            add(self.by_neighbour.entry((pivot, Part { halves: WHOLE, ..part })).or_default());
            if part.halves != WHOLE {
                add(self.by_neighbour.entry((pivot, part)).or_default());
            }
        }
    }

    fn outcomes(&self, features: &[[f64; FEATURES]; 3]) -> [f64; 3] {
        let score =
            |features: &[f64; FEATURES]| features.iter().zip(self.weights).map(|(x, weight)| x * weight).sum::<f64>();
        let odds = features.each_ref().map(|features| libm::exp(score(features).clamp(-7.0, 7.0)));
        odds.map(|one| one / odds.iter().sum::<f64>())
    }

    fn features(&self, level: &Level, at: usize) -> [[f64; FEATURES]; 3] {
        let cell = &level.cells[at];
        let pivot = cell.pivot.unwrap_or(0);
        let others = || cell.parts.iter().filter(|part| part.block != pivot);
        let tally = |part: Part| self.by_neighbour.get(&(pivot, part)).copied().unwrap_or_default();
        let beside: Vec<[Tally; 2]> =
            others().map(|&part| [tally(part), tally(Part { halves: WHOLE, ..part })]).collect();
        let sizes = level.halves[pivot].each_ref().map(|ids| ids.len() as f64);
        let share_of =
            |tally: &Tally, way: usize| libm::log((tally[way] + 0.4) / (tally.iter().sum::<f64>() / 2.0 + 0.4));
        let [left, right, both] = [0, 1, 2].map(|way| {
            let count = beside.len().max(1) as f64;
            let near = || beside.iter().map(|[near, _]| share_of(near, way));
            let unseen =
                beside.iter().filter(|[near, _]| near[way] == 0.0 && near.iter().sum::<f64>() > 0.0).count() as f64;
            [
                sizes
                    .get(way)
                    .map_or(libm::log(sizes[0]).min(2.0) / 2.0, |size| libm::log(2.0 * size / (sizes[0] + sizes[1]))),
                share_of(&self.by_pivot[pivot], way),
                near().sum::<f64>() / count.sqrt(),
                beside.iter().map(|[_, far]| share_of(far, way)).sum::<f64>() / count.sqrt(),
                near().fold(0.0, f64::min),
                unseen / count,
                f64::from(unseen > 0.0),
            ]
        });
        let mut features = [[0.0; FEATURES]; 3];
        for clue in 0..CLUES {
            features[0][clue] = (left[clue] - right[clue]) / 2.0;
            features[1][clue] = -features[0][clue];
            features[2][CLUES + clue] = both[clue] / 2.0;
            features[2][2 * CLUES + clue] = left[clue].min(right[clue]);
            features[2][3 * CLUES + clue] = left[clue].max(right[clue]);
        }
        let order = cell.parts.len().min(ORDERS) - 1;
        let [left, right, both] = self.by_order[order];
        features[2][4 * CLUES] = libm::log((both + 0.3) / (f64::midpoint(left, right) + 1.0));
        features[2][4 * CLUES + 1 + order] = 1.0;
        features
    }
}

/// The chances that 0 to `count` units go one way, if each does with about this `chance`.
fn beta_binomial(count: usize, chance: f64, concentration: f64) -> Vec<f64> {
    let (alpha, beta) = (chance * concentration, (1.0 - chance) * concentration);
    let mut odds = vec![1.0];
    for k in 0..count {
        let left = (count - k) as f64;
        odds.push(odds[k] * left / (k + 1) as f64 * (k as f64 + alpha) / (left - 1.0 + beta));
    }
    let mass: f64 = odds.iter().sum();
    odds.into_iter().map(|odds| (odds / mass).max(1e-9)).collect()
}
