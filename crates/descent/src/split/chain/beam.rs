//! Sequential decoding of whole-number shares: a list of the likeliest assignments that fit every row so far.
//!
//! Each row brings in a few new cells. The list is extended by their likely shares, cut down to what gives the row's
//! sum, and pruned. The chance that the truth was pruned is tracked too, so a lone survivor is not trusted blindly.

use std::sync::Arc;

use revisions::{Math, Rules};

use super::equation::Equation;
use super::extensions::Extensions;
use super::meeting;
use super::select::keep_best;
use super::width::Width;
use crate::forecast::SharePrior;
use crate::stats::{bell, moments};

/// A pruned assignment may differ from the survivor in two cells only, and then passes a row this often.
const NEAR_MISS: f64 = 0.28;
/// The share of a code's equations that have none of the cells in which it differs.
const UNSEEN_BY_CODE: f64 = 0.7;
/// The sums of pruned assignments follow a mixture of bell curves with these weights and multiples of the variance. The
/// heavy tail lets a sum far from the list's count as a sign that the truth is lost.
const STRAY_BELLS: [(f64, f64); 2] = [(0.9, 1.0), (0.1, 16.0)];
/// Candidates are cut back to the width when they reach this many times it, which trades memory against cuts.
const MOST_CANDIDATES: usize = 4;

/// The chance of an assignment together with an extension, and the numbers of both.
type Candidate = (f64, u32, u32);

pub struct Beam {
    width: Width,
    rules: Rules,
    /// The chance, for each row, of something that no forecast allows for.
    surprise: f64,
    /// The shares that all assignments agree on, for each cell brought in; 0 for the undecided.
    settled: Vec<i16>,
    /// The cells that the assignments differ in.
    undecided: Vec<usize>,
    /// For each assignment, its share of each undecided cell.
    shares: Vec<i16>,
    /// For each assignment, its chance. They add up to 1.
    chances: Vec<f64>,
    /// The odds that the truth is not in the list.
    lost: f64,
    /// The variance that a pruned assignment is taken to add to a row's sum.
    stray_variance: f64,
}

impl Beam {
    pub fn new(width: Width, surprise: f64, rules: Rules) -> Self {
        let (settled, undecided, shares) = (Vec::new(), Vec::new(), Vec::new());
        Self { width, rules, surprise, settled, undecided, shares, chances: vec![1.0], lost: 0.0, stray_variance: 1.0 }
    }

    /// The number of cells brought in.
    pub fn cells(&self) -> usize {
        self.settled.len()
    }

    pub fn chances(&self) -> &[f64] {
        &self.chances
    }

    pub fn lost(&self) -> f64 {
        self.lost
    }

    /// The likeliest assignments, `most` at most.
    pub fn leaders(&self, most: usize) -> Vec<usize> {
        let mut leaders: Vec<usize> = (0..self.chances.len()).collect();
        if leaders.len() > most {
            let order = |&a: &usize, &b: &usize| self.chances[b].total_cmp(&self.chances[a]).then(a.cmp(&b));
            keep_best(&mut leaders, most, order, &self.rules);
        }
        leaders
    }

    fn assignment(&self, at: usize) -> &[i16] {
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
        self.chances.iter().map(|&chance| -chance * self.rules.math.log2(chance)).sum()
    }

    /// What each of the given assignments makes of the undecided cells of `row`.
    pub fn partial_sums(&self, row: &[impl Into<i16> + Copy], assignments: impl Iterator<Item = usize>) -> Vec<i32> {
        let signs: Vec<i16> = self.undecided.iter().map(|&cell| row[cell].into()).collect();
        let dot =
            |at| self.assignment(at).iter().zip(&signs).map(|(&share, &sign)| i32::from(share) * i32::from(sign)).sum();
        assignments.map(dot).collect()
    }

    /// The beam that brings in the cells which an equation adds, and keeps what fits it; and the chance that it has
    /// pruned. `None` if nothing fits.
    pub fn after(&self, priors: &[Arc<SharePrior>], equation: &Equation) -> Option<(Self, f64)> {
        let (known, row) = (self.cells(), &equation.coefficients[..]);
        let settled: i32 = self.settled.iter().zip(row).map(|(&share, &own)| i32::from(share) * i32::from(own)).sum();
        let mut needs = self.partial_sums(row, 0..self.chances.len());
        needs.iter_mut().for_each(|partial| *partial = equation.sum.saturating_sub(settled + *partial));
        let (priors, coefficients) = (&priors[known..row.len()], &row[known..]);
        let fresh = if equation.is_coded {
            meeting::extensions(
                priors,
                coefficients,
                needs.iter().copied().zip(self.chances.iter().copied()),
                self.width,
            )
        } else {
            Extensions::new(priors, coefficients, self.width)
        };
        let fit: f64 = needs.iter().zip(&self.chances).map(|(&need, chance)| chance * fresh.giving(need).1).sum();
        let survivors = Some(fit).filter(|&fit| fit > 0.0).map(|fit| self.likeliest(&fresh, &needs, fit))?;
        let kept = survivors.iter().map(|&(chance, ..)| chance).reduce(|sum, chance| sum + chance)?;
        let mut shares = Vec::with_capacity(survivors.len() * (self.undecided.len() + priors.len()));
        for &(_, at, extension) in &survivors {
            shares.extend_from_slice(self.assignment(at as usize));
            fresh.write(extension, &mut shares);
        }
        let ((lost, stray_variance), pruned) =
            (self.revised(&fresh, &needs, fit, equation), (1.0 - kept / fit).max(0.0));
        let mut next = Self {
            settled: [&self.settled[..], &vec![0; priors.len()]].concat(),
            undecided: self.undecided.iter().copied().chain(known..row.len()).collect(),
            shares,
            chances: survivors.iter().map(|&(chance, ..)| chance / kept).collect(),
            lost: (lost + pruned) * fit / kept,
            stray_variance,
            ..*self
        };
        next.settle();
        Some((next, pruned))
    }

    /// Bayes' rule between the list, which gives an equation's sum the chance `fit`, and what was pruned. Returns the
    /// odds that the truth is lost, and the variance of a pruned assignment.
    fn revised(&self, fresh: &Extensions, needs: &[i32], fit: f64, equation: &Equation) -> (f64, f64) {
        let (mean, variance) = moments(needs.iter().map(|&need| f64::from(need)).zip(self.chances.iter().copied()));
        let variance = variance + fresh.variance;
        let stray_variance = if equation.is_coded { self.stray_variance } else { self.stray_variance.max(variance) };
        let stray_fit = stray_density(mean - fresh.mean, variance + stray_variance, self.rules.math);
        let lost = if equation.is_coded {
            (self.lost + self.surprise) * (UNSEEN_BY_CODE + (1.0 - UNSEEN_BY_CODE) * stray_fit / fit)
        } else if equation.cells() > self.cells() {
            (self.lost + fresh.omitted + self.surprise) * stray_fit / fit
        } else {
            self.lost * (stray_fit / fit).max(NEAR_MISS)
        };
        (lost, stray_variance)
    }

    /// The likeliest pairs of an assignment and an extension that meets its need, with their chances.
    fn likeliest(&self, fresh: &Extensions, needs: &[i32], fit: f64) -> Vec<Candidate> {
        let Width { most, loss } = self.width;
        let mut least = fit * loss / most as f64;
        let mut pairs: Vec<Candidate> = Vec::new();
        let order = |a: &Candidate, b: &Candidate| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)));
        for (at, (&need, &chance)) in needs.iter().zip(&self.chances).enumerate() {
            let joint = fresh.giving(need).0.iter().map(|&(own, extension)| (chance * own, at as u32, extension));
            pairs.extend(joint.take_while(|&(joint, ..)| joint > least));
            if pairs.len() > MOST_CANDIDATES * most {
                least = keep_best(&mut pairs, most, order, &self.rules).0;
            }
        }
        if pairs.len() > most {
            keep_best(&mut pairs, most, order, &self.rules);
        }
        drop_unlikely(&mut pairs, fit, loss);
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
        // Repacking the list costs more than carrying settled cells, up to a fifth of them.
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

/// The density that a pruned assignment gives a row's sum.
fn stray_density(distance: f64, variance: f64, math: Math) -> f64 {
    STRAY_BELLS.iter().map(|(weight, widening)| weight * bell(distance, widening * variance, math)).sum()
}

/// Drops whole octaves of chance from the bottom, while their mass is within `loss` of `all`. This needs no sorting.
fn drop_unlikely(pairs: &mut Vec<Candidate>, all: f64, loss: f64) {
    const OCTAVES: usize = 64;
    let exponent = |ratio: f64| (ratio.to_bits() >> (f64::MANTISSA_DIGITS - 1)).saturating_sub(f64::MAX_EXP as u64 - 1);
    let octave = |chance: f64| (exponent(all / chance) as usize).min(OCTAVES - 1);
    let mut masses = [0.0; OCTAVES];
    pairs.iter().for_each(|&(chance, ..)| masses[octave(chance)] += chance);
    let (mut octaves, mut dropped) = (OCTAVES, 0.0);
    while octaves > 1 && dropped + masses[octaves - 1] <= loss * all {
        octaves -= 1;
        dropped += masses[octaves];
    }
    pairs.retain(|&(chance, ..)| octave(chance) < octaves);
}

#[cfg(test)]
mod tests {
    use revisions::Revision;

    use super::*;
    use crate::testing::prior;

    /// After hearing that three of six bits are set, where the first is likelier to be.
    fn beam(most: usize) -> (Beam, Vec<Arc<SharePrior>>) {
        let mut priors = vec![prior(&[(0, 1.0), (1, 1.0)]); 6];
        priors[0] = prior(&[(0, 1.0), (1, 3.0)]);
        let beam = Beam::new(Width { most, loss: 1e-9 }, 0.0, Revision::LATEST.rules());
        let after = |beam: Beam, equation| beam.after(&priors, &equation).unwrap().0;
        ([Equation::new(&[1; 3], 2), Equation::new(&[1; 6], 3)].into_iter().fold(beam, after), priors)
    }

    #[test]
    fn a_wide_beam_holds_the_exact_posterior() {
        let (beam, priors) = beam(64);
        let mut odds: Vec<f64> = beam.chances().iter().map(|chance| (21.0 * chance).round()).collect();
        odds.sort_by(f64::total_cmp);
        assert_eq!(odds, [1.0, 1.0, 1.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0]);
        assert!(beam.lost() < 1e-9 && beam.after(&priors, &Equation::new(&[1; 6], 4)).is_none());
        let (beam, _) = beam.after(&priors, &Equation::new(&[-1, 0, 0, 0, 0, 1], 1)).unwrap();
        assert!(matches!(beam.best(), (shares, error) if shares == [0, 1, 1, 0, 0, 1] && error < 1e-9));
    }

    #[test]
    fn a_narrow_beam_knows_that_it_may_have_lost_the_truth() {
        let (beam, _) = beam(4);
        assert!(beam.chances().len() <= 4 && beam.lost() > 0.3, "{}", beam.lost());
    }
}
