//! Step (ii): guessing how the sets of one level split, from the search matrix.

use std::ops::Range;

use evidence::{Estimate, Halt, Margin};
use oracle::Set;
use revisions::Math;
use searchmatrix::{Decoder, SearchMatrix};

use super::pool::{Pool, Ranges};
use super::search::{CoinSearch, in_range};

/// A set `A_{i,j}`, as ranks in the pool, with its weight `w_{i,j}`.
pub(super) type Weighed = (Range<usize>, Estimate);

/// The halves `A_{i,1}, …, A_{i,2|J|}` of the sets in `J`, and the guesses `u_j` at their weights. As in the paper, the
/// sets are relabelled and `j` counts from 1.
#[derive(Debug)]
pub struct Level<'a> {
    split: &'a Split<'a>,
    decoder: Decoder<'a>,
    /// `u_1, u_2, …` as far as they have been needed since the last correction.
    u: Vec<Estimate>,
    /// `u_2, u_4, …`, as the decoder takes them.
    even: Vec<f64>,
}

/// What is fixed about a level before any query.
#[derive(Debug)]
pub(super) struct Split<'a> {
    pub q: usize,
    pub i: u32,
    pub alpha: f64,
    pub math: Math,
    pub pool: &'a Pool,
    pub matrix: SearchMatrix,
    /// `w_{i−1,r}`.
    pub totals: Vec<Estimate>,
    /// `A_{i,j}` as ranks, and as positions.
    pub halves: Vec<(Range<usize>, Ranges)>,
}

/// `γ_i = max(⌈log(6β/α)⌉, ⌈log(3β(i + 2 log q)/(iα))⌉)`.
pub(super) fn gamma(log_ratio: f64, q: usize, i: u32, math: Math) -> u32 {
    let most_coins = 1.0 + 2.0 * math.log2(q as f64) / f64::from(i);
    (log_ratio + math.log2((3.0 * most_coins).max(6.0))).ceil() as u32
}

impl<'a> Level<'a> {
    /// Applies Corollary 2.2 to `A_{i,2}, …, A_{i,2|J|}`, which gives the `x_r` of equation (1), and guesses every `u_j`.
    pub(super) fn guess(search: &mut CoinSearch<'_>, split: &'a Split<'a>) -> Result<Self, Halt> {
        let union = |r: usize| split.halves[2 * r + 1].1.iter().cloned();
        let queries = split.matrix.queries().map(|columns| columns.flat_map(union).collect());
        let readings = search.weigh("matrix", &split.pool.order, queries)?;
        let readings: Vec<f64> = readings.iter().map(|reading| reading.value).collect();
        let decoder = in_range(split.matrix.decoder(&readings))?;
        let mut level = Self { split, decoder, u: Vec::new(), even: Vec::new() };
        level.guess_through(level.set_count());
        Ok(level)
    }

    /// Equation (2), for the `u_j` with `j ≤ last` that are not yet set.
    pub(super) fn guess_through(&mut self, last: usize) {
        while self.u.len() < last
            && let Some(estimate) = self.decoder.estimate(&self.even)
        {
            let total = self.split.totals[self.even.len()];
            if estimate.abs() >= self.split.alpha / 2.0 {
                self.push(Estimate::ZERO, total);
            } else {
                self.push(total, Estimate::ZERO);
            }
        }
    }

    /// Sets `u_s` to a weighed value, for an even `s`. The later guesses are dropped, and made again when needed.
    pub(super) fn correct(&mut self, s: usize, weight: Estimate, margin: &Margin) {
        self.u.truncate(s - 2);
        self.even.truncate(s / 2 - 1);
        self.push(margin.cleared(self.split.totals[s / 2 - 1] - weight), weight);
    }

    fn push(&mut self, odd: Estimate, even: Estimate) {
        self.u.extend([odd, even]);
        self.even.push(even.value);
    }

    pub(super) fn math(&self) -> Math {
        self.split.math
    }

    pub(super) fn pool(&self) -> &'a Pool {
        self.split.pool
    }

    pub(super) fn positions(&self, j: usize) -> &'a Ranges {
        &self.split.halves[j - 1].1
    }

    pub(super) fn weighed(&self) -> impl Iterator<Item = Weighed> {
        self.split.halves.iter().zip(&self.u).map(|((ranks, _), &weight)| (ranks.clone(), weight))
    }

    /// The bound `q` of this round.
    pub fn q(&self) -> usize {
        self.split.q
    }

    /// The level `i`, from 1.
    pub fn i(&self) -> u32 {
        self.split.i
    }

    /// The search matrix, with `γ_i` and one column for each set in `J`.
    pub fn matrix(&self) -> &SearchMatrix {
        &self.split.matrix
    }

    /// `2|J|`.
    pub fn set_count(&self) -> usize {
        self.split.halves.len()
    }

    /// `A_{i,j}`; `None` unless `1 ≤ j ≤ 2|J|`.
    pub fn set(&self, j: usize) -> Option<Set> {
        let (_, positions) = self.split.halves.get(j.checked_sub(1)?)?;
        Some(Set::from_positions(&self.split.pool.order, positions.iter().cloned()))
    }

    /// `u_j`; `None` unless `1 ≤ j ≤ 2|J|`. During the walk, a guess past its position may be `None` too.
    pub fn u(&self, j: usize) -> Option<f64> {
        Some(self.u.get(j.checked_sub(1)?)?.value)
    }
}
