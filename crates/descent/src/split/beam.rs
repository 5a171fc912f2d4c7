//! Sequential decoding of whole-number shares: a list of the likeliest assignments that fit every row so far.
//!
//! Each row brings in a few new cells. The list is extended by their likely shares, cut down to what gives the row's
//! sum, and pruned. The chance that the truth was pruned is tracked too, so a lone survivor is not trusted blindly.

use std::sync::Arc;

use super::extensions::Extensions;
use crate::forecast::SharePrior;

/// A pruned assignment may differ from the survivor in two cells only, and then passes a row this often.
const NEAR_MISS: f64 = 0.28;

/// How hard the decoder works.
#[derive(Clone, Copy, Debug)]
pub struct Width {
    /// The most assignments kept.
    pub most: usize,
    /// The chance that one pruning may discard.
    pub loss: f64,
}

impl Width {
    /// For a second try. What the first lost is mostly one very unlikely share, so hardly anything is discarded.
    pub fn widened(self) -> Self {
        Self { most: 8 * self.most, loss: self.loss / 1000.0 }
    }
}

pub struct Beam {
    width: Width,
    /// The chance, for each row, of something that no forecast allows for.
    surprise: f64,
    /// The shares that all assignments agree on, for each cell brought in; 0 for the undecided.
    settled: Vec<i16>,
    /// The cells that the assignments differ in.
    pub undecided: Vec<usize>,
    /// For each assignment, its share of each undecided cell.
    shares: Vec<i16>,
    /// For each assignment, its chance. They add up to 1.
    pub chances: Vec<f64>,
    /// The odds that the truth is not in the list.
    pub lost: f64,
    /// The variance that a pruned assignment is taken to add to a row's sum.
    stray_variance: f64,
}

impl Beam {
    pub fn new(width: Width, surprise: f64) -> Self {
        let (settled, undecided, shares) = (Vec::new(), Vec::new(), Vec::new());
        Self { width, surprise, settled, undecided, shares, chances: vec![1.0], lost: 0.0, stray_variance: 1.0 }
    }

    /// The number of cells brought in.
    pub fn cells(&self) -> usize {
        self.settled.len()
    }

    pub fn assignment(&self, at: usize) -> &[i16] {
        &self.shares[at * self.undecided.len()..][..self.undecided.len()]
    }

    /// The likeliest assignment of all the cells brought in, and the chance that it is wrong.
    pub fn best(&self) -> (Vec<i16>, f64) {
        let best = (0..self.chances.len()).max_by(|&a, &b| self.chances[a].total_cmp(&self.chances[b])).unwrap_or(0);
        let mut shares = self.settled.clone();
        self.undecided.iter().zip(self.assignment(best)).for_each(|(&cell, &share)| shares[cell] = share);
        (shares, 1.0 - self.chances[best] / (1.0 + self.lost))
    }

    pub fn entropy(&self) -> f64 {
        self.chances.iter().map(|chance| -chance * chance.log2()).sum()
    }

    /// What each of the given assignments makes of the undecided cells of `row`.
    pub fn partial_sums(&self, row: &[i8], assignments: impl Iterator<Item = usize>) -> Vec<i32> {
        let signs: Vec<i16> = self.undecided.iter().map(|&cell| row[cell].into()).collect();
        let dot =
            |at| self.assignment(at).iter().zip(&signs).map(|(&share, &sign)| i32::from(share) * i32::from(sign)).sum();
        assignments.map(dot).collect()
    }

    /// Brings in the cells that `row` adds, and keeps what gives `sum`. Returns false if nothing does.
    pub fn absorb(&mut self, priors: &[Arc<SharePrior>], row: &[i8], sum: i32) -> bool {
        let known = self.cells();
        let fresh = Extensions::new(&priors[known..row.len()], &row[known..], self.width);
        let settled: i32 = self.settled.iter().zip(row).map(|(&share, &sign)| i32::from(share) * i32::from(sign)).sum();
        let mut needs = self.partial_sums(row, 0..self.chances.len());
        needs.iter_mut().for_each(|partial| *partial = sum - settled - *partial);
        let fit: f64 = needs.iter().zip(&self.chances).map(|(&need, chance)| chance * fresh.giving(need).1).sum();
        if fit <= 0.0 {
            return false;
        }
        let (mean, variance) = moments(needs.iter().map(|&need| f64::from(need)).zip(self.chances.iter().copied()));
        let variance = variance + fresh.variance;
        self.stray_variance = self.stray_variance.max(variance);
        let stray_fit = stray_density(mean - fresh.mean, variance + self.stray_variance);
        self.lost = if row.len() > known {
            (self.lost + fresh.omitted + self.surprise) * stray_fit / fit
        } else {
            self.lost * (stray_fit / fit).max(NEAR_MISS)
        };

        let survivors = self.likeliest(&fresh, &needs, fit);
        let kept: f64 = survivors.iter().map(|&(chance, ..)| chance).sum();
        self.lost = (self.lost + (1.0 - kept / fit).max(0.0)) * fit / kept;
        let mut shares = Vec::with_capacity(survivors.len() * (self.undecided.len() + row.len() - known));
        for &(_, at, extension) in &survivors {
            shares.extend_from_slice(self.assignment(at as usize));
            fresh.write(extension, &mut shares);
        }
        self.shares = shares;
        self.chances = survivors.iter().map(|&(chance, ..)| chance / kept).collect();
        self.undecided.extend(known..row.len());
        self.settled.resize(row.len(), 0);
        self.settle();
        true
    }

    /// The likeliest pairs of an assignment and an extension that meets its need, with their chances.
    fn likeliest(&self, fresh: &Extensions, needs: &[i32], fit: f64) -> Vec<(f64, u32, u32)> {
        let Width { most, loss } = self.width;
        let mut least = fit * loss / most as f64;
        let mut pairs: Vec<(f64, u32, u32)> = Vec::new();
        let keep_best = |pairs: &mut Vec<(f64, u32, u32)>| {
            let cut =
                pairs.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)))).1.0;
            pairs.truncate(most);
            cut
        };
        for (at, (&need, &chance)) in needs.iter().zip(&self.chances).enumerate() {
            let joint = fresh.giving(need).0.iter().map(|&(own, extension)| (chance * own, at as u32, extension));
            pairs.extend(joint.take_while(|&(joint, ..)| joint > least));
            if pairs.len() > 4 * most {
                least = keep_best(&mut pairs);
            }
        }
        if pairs.len() > most {
            keep_best(&mut pairs);
        }
        // Drop whole octaves of chance from the bottom, while their mass is within the loss allowed.
        let octave = |chance: f64| ((fit / chance).to_bits() >> 52).saturating_sub(1023).min(63) as usize;
        let mut masses = [0.0; 64];
        pairs.iter().for_each(|&(chance, ..)| masses[octave(chance)] += chance);
        let (mut octaves, mut dropped) = (masses.len(), 0.0);
        while octaves > 1 && dropped + masses[octaves - 1] <= loss * fit {
            octaves -= 1;
            dropped += masses[octaves];
        }
        pairs.retain(|&(chance, ..)| octave(chance) < octaves);
        pairs
    }

    /// Moves the cells that every assignment agrees on out of the list.
    fn settle(&mut self) {
        let count = self.undecided.len();
        let first = self.assignment(0).to_vec();
        let mut differs = vec![0i16; count];
        for assignment in self.shares.chunks_exact(count.max(1)) {
            differs.iter_mut().zip(assignment).zip(&first).for_each(|((differs, a), b)| *differs |= a ^ b);
        }
        let kept: Vec<usize> = (0..count).filter(|&place| differs[place] != 0).collect();
        // Repacking the list costs more than carrying a few settled cells.
        if kept.len() * 5 > count * 4 {
            return;
        }
        (0..count)
            .filter(|&place| differs[place] == 0)
            .for_each(|place| self.settled[self.undecided[place]] = first[place]);
        let mut shares = Vec::with_capacity(kept.len() * self.chances.len());
        for assignment in self.shares.chunks_exact(count.max(1)) {
            shares.extend(kept.iter().map(|&place| assignment[place]));
        }
        self.shares = shares;
        self.undecided = kept.iter().map(|&place| self.undecided[place]).collect();
    }
}

/// The mean and variance of weighted values.
pub fn moments(weighted: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (mass, first, second) =
        weighted.fold((0.0, 0.0, 0.0), |(mass, first, second), (x, w)| (mass + w, first + w * x, second + w * x * x));
    let mean = first / mass;
    (mean, (second / mass - mean * mean).max(0.0))
}

/// A bell curve with heavy tails.
fn stray_density(distance: f64, variance: f64) -> f64 {
    let bell =
        |variance: f64| (-distance * distance / (2.0 * variance)).exp() / (std::f64::consts::TAU * variance).sqrt();
    0.9 * bell(variance) + 0.1 * bell(16.0 * variance)
}
