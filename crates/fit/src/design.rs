//! The sets to ask: one endless sequence for each seed, of which a budget takes the start.
//!
//! Journals replay this sequence, so any change to it needs a new revision.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::dense::vectorised;
use crate::mask::{Mask, sets_by_size};

/// Each set is the one of this many draws that lies farthest from the earlier sets (kernel herding).
const DRAWS: usize = 24;
/// Two sets that differ in every item repel each other `exp(−REACH)` times as much as two equal sets.
const REACH: f64 = 7.0;
/// The words of earlier sets that a draw is compared with. More spreads large budgets better, and takes longer.
const WINDOW_WORDS: usize = 2048;
/// The golden ratio's steps visit all sizes evenly, wherever the budget ends.
const SIZE_STEP: f64 = 0.618_033_988_749_894_9;
/// The places in the sequence that repeat an earlier set, which tells noise from detail.
pub(crate) const REPEATS: [usize; 2] = [30, 31];

/// How sets are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sampling {
    /// Every set is equally likely, which suits prediction.
    Fair,
    /// Every size is equally likely, as in the Shapley value, and each set is followed by its complement.
    BySize,
}

pub(crate) struct Design {
    n: usize,
    sampling: Sampling,
    rng: Pcg64,
    check_rng: Pcg64,
    size_phase: f64,
    taken: BTreeSet<Mask>,
    left_by_size: Vec<f64>,
    window: Vec<Mask>,
    repulsion: Vec<f64>,
    /// The start of the sequence, for the repeats.
    opening: Vec<Mask>,
}

impl Design {
    pub fn new(n: usize, sampling: Sampling, seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(seed);
        Self {
            n,
            sampling,
            check_rng: Pcg64::from_rng(&mut rng),
            size_phase: rng.random(),
            rng,
            taken: BTreeSet::new(),
            left_by_size: sets_by_size(n),
            window: Vec::new(),
            repulsion: (0..=n).map(|distance| libm::exp(-REACH * distance as f64 / n as f64)).collect(),
            opening: Vec::new(),
        }
    }

    /// Keeps `set` out of the rest of the sequence. Returns whether it is new.
    pub fn reserve(&mut self, set: &Mask) -> bool {
        let is_new = self.taken.insert(set.clone());
        self.left_by_size[set.size()] -= f64::from(u8::from(is_new));
        is_new
    }

    /// Independent sets for a closing check: `fair` fair ones, then `by_size` with every size equally likely.
    pub fn check_sets(&mut self, fair: usize, by_size: usize) -> Vec<Mask> {
        let (n, rng) = (self.n, &mut self.check_rng);
        let mut sets: Vec<Mask> = (0..fair).map(|_| Mask::fair(n, rng)).collect();
        sets.extend((0..by_size).map(|_| Mask::of_size(n, rng.random_range(0..=n as u32) as usize, rng)));
        sets
    }

    fn next_new(&mut self) -> Option<Mask> {
        let n = self.n;
        if let Some(end) = [0, n].into_iter().find(|&size| self.left_by_size[size] > 0.5) {
            return Some(Mask::from_ids(n, 0..end));
        }
        self.left_by_size.iter().find(|&&left| left > 0.5)?;
        let partner = self.window.last().filter(|_| self.sampling == Sampling::BySize).map(|last| last.complement(n));
        if let Some(partner) = partner.filter(|partner| !self.taken.contains(partner)) {
            return Some(partner);
        }
        let size = (self.sampling == Sampling::BySize).then(|| self.next_size());
        let (mut best, mut draws) = (None::<(f64, Mask)>, 0);
        while draws < DRAWS || best.is_none() {
            draws += 1;
            let set = match size {
                Some(size) => Mask::of_size(n, size, &mut self.rng),
                None => Mask::fair(n, &mut self.rng),
            };
            if !self.taken.contains(&set) {
                let crowding = self.crowding(&set);
                best = best.filter(|best| best.0 <= crowding).or(Some((crowding, set)));
            }
        }
        best.map(|(_, set)| set)
    }

    /// The size of the smaller set of a pair, or of the larger if no smaller one is left.
    fn next_size(&mut self) -> usize {
        loop {
            self.size_phase = (self.size_phase + SIZE_STEP).fract();
            let size = 1 + (self.size_phase * (self.n - 1) as f64 / 2.0) as usize;
            if let Some(size) = [size, self.n - size].into_iter().find(|&size| self.left_by_size[size] > 0.5) {
                return size;
            }
        }
    }

    fn crowding(&self, set: &Mask) -> f64 {
        vectorised(
            #[inline(always)]
            || {
                let mut crowding = 0.0;
                for earlier in &self.window {
                    let mut distance = 0;
                    for (own, other) in set.words().iter().zip(earlier.words()) {
                        distance += (own ^ other).count_ones() as usize;
                    }
                    crowding += self.repulsion[distance];
                }
                crowding
            },
        )
    }
}

/// Ends when every set is taken.
impl Iterator for Design {
    type Item = Mask;

    fn next(&mut self) -> Option<Mask> {
        let place = self.opening.len();
        let set =
            if REPEATS.contains(&place) { self.opening[place - REPEATS[0] + 1].clone() } else { self.next_new()? };
        if place <= REPEATS[1] {
            self.opening.push(set.clone());
        }
        if self.reserve(&set) {
            if self.window.len() * set.words().len() >= WINDOW_WORDS {
                self.window.clear();
            }
            self.window.push(set.clone());
        }
        Some(set)
    }
}
