//! Which weights are likely not zero: generalised approximate message passing under a spike-and-slab prior.
//!
//! It needs entries that are independent with mean zero, so it works with `x − p` for an item that a row holds (`x = 1`)
//! with the chance `p`, and with products of those for pairs. In that basis an item's coefficient is its own weight plus
//! `p` times those of its pairs. That *tie* is one more equation for each item.

mod channel;
mod slab;

use self::channel::Channel;
use self::slab::Slab;
use crate::Design;
use crate::design::{Both, Coding};
use crate::stats::{highest, median};
use crate::tuning::propagate::{LIKELY, MOST_SWEEPS, PATIENCE, PROGRESS, ROWS_PER_WEIGHT, STEP};

/// What message passing makes of a [`Design`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Beliefs {
    /// The unknowns that may well not be zero, with their weights, the likeliest first.
    pub likely: Vec<(usize, f64)>,
    /// The share of the readings' variance that is left unexplained. It falls sharply once the readings suffice.
    pub unexplained: f64,
}

impl Design {
    /// Guesses the weights from the rows that were drawn at random, and learns their share, their sizes and the noise
    /// on the way. It promises nothing: its guess is a start for [`select`](Self::select). It ends early once
    /// `should_stop` says so.
    ///
    /// # Cost
    /// At most 150 sweeps, each linear in the unknowns and in the number of times that a row holds one.
    pub fn propagate(&self, should_stop: &dyn Fn() -> bool) -> Beliefs {
        let drawn = || self.rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.density?)));
        let density = median(drawn().map(|(_, density)| density));
        // The ties hold for one density only.
        let rows: Vec<(usize, f64)> = drawn().filter(|row| self.pairs.is_empty() || row.1 == density).collect();
        let mut channel = Channel::new(self, &rows);
        let mut best = Beliefs { likely: Vec::new(), unexplained: 1.0 };
        if !channel.spread.is_normal() || self.items == 0 {
            return best;
        }
        let codings: Vec<Coding> = self.rows.iter().map(|row| Coding::centred(row.density.unwrap_or(0.0))).collect();
        let mut weights = Weights::new(self, density, rows.len(), channel.spread);
        let (mut record, mut idle) = (f64::INFINITY, 0);
        for sweep in 0..MOST_SWEEPS {
            channel.listen(&self.forward(&codings, &weights.coefficients), sweep == 0);
            let unexplained = channel.unexplained / channel.spread;
            if unexplained < best.unexplained {
                let likely = highest(&weights.chances, rows.len()).into_iter();
                best = Beliefs { likely: likely.map(|at| (at, weights.means[at])).collect(), unexplained };
            }
            (record, idle) = if unexplained < PROGRESS * record { (unexplained, 0) } else { (record, idle + 1) };
            if idle == PATIENCE || !unexplained.is_finite() || should_stop() {
                break;
            }
            weights.update(self, &self.backward(&codings, &channel.messages));
        }
        best
    }
}

/// The unknowns' side of message passing.
struct Weights {
    density: f64,
    /// The priors of items and of pairs.
    slabs: [Slab; 2],
    /// The mean and the variance of each coefficient in the centred basis.
    coefficients: Vec<Both>,
    /// Those means as the damped messages have heard them.
    lagging: Vec<f64>,
    /// The slope and the curvature of each item's tie.
    ties: Vec<Both>,
    means: Vec<f64>,
    /// Less `LIKELY`.
    chances: Vec<f64>,
}

impl Weights {
    fn new(design: &Design, density: f64, rows: usize, spread: f64) -> Self {
        let (items, pairs, unknowns) = (design.items, design.pairs.len(), design.unknowns());
        let expected = (rows as f64 / ROWS_PER_WEIGHT).clamp(0.5, unknowns as f64 / 2.0);
        let held = if pairs == 0 { density } else { density * density };
        let slabs = [(); 2].map(|()| Slab::new(expected / unknowns as f64, spread / (expected * held * (1.0 - held))));
        let mut coefficients = vec![[0.0, slabs[0].variance()]; unknowns];
        for (item, [_, tied]) in design.degrees(&coefficients[items..]).into_iter().enumerate() {
            coefficients[item][1] += density * density * tied;
        }
        let zeros = vec![0.0; unknowns];
        let ties = vec![[0.0; 2]; items];
        Self { density, slabs, coefficients, lagging: zeros.clone(), ties, means: zeros.clone(), chances: zeros }
    }

    /// `heard` is the slope and the curvature that the rows give each coefficient.
    fn update(&mut self, design: &Design, heard: &[Both]) {
        let (items, density) = (design.items, self.density);
        let least_curvature = 1e-6 / self.slabs[0].variance();
        for (lagging, [mean, _]) in self.lagging.iter_mut().zip(&self.coefficients) {
            *lagging += STEP * (mean - *lagging);
        }
        for (item, [sum, doubt]) in design.degrees(&self.coefficients[items..]).into_iter().enumerate() {
            let (error, doubt) = (1.0 / heard[item][1].max(least_curvature), density * density * doubt);
            let seen = self.lagging[item] + heard[item][0] * error;
            let own = seen - (density * sum - doubt * self.ties[item][0]);
            let variance = error + doubt;
            let belief = self.slabs[0].believe(own, variance);
            let (slope, curvature) = ((own - belief.mean) / variance, (1.0 - belief.variance / variance) / variance);
            self.coefficients[item] = [seen - slope * error, (error - curvature * error * error).max(0.0)];
            let tie = &mut self.ties[item];
            *tie = [tie[0] + STEP * (slope - tie[0]), tie[1] + STEP * (curvature.max(0.0) - tie[1])];
            (self.means[item], self.chances[item]) = (belief.mean, belief.chance - LIKELY);
        }
        for (&[u, v], at) in design.pairs.iter().zip(items..) {
            let slope = heard[at][0] + density * (self.ties[u][0] + self.ties[v][0]);
            let curvature = heard[at][1] + density * density * (self.ties[u][1] + self.ties[v][1]);
            let error = 1.0 / curvature.max(least_curvature);
            let belief = self.slabs[1].believe(self.lagging[at] + slope * error, error);
            self.coefficients[at] = [belief.mean, belief.variance];
            (self.means[at], self.chances[at]) = (belief.mean, belief.chance - LIKELY);
        }
        self.slabs.iter_mut().for_each(Slab::learn);
    }
}
