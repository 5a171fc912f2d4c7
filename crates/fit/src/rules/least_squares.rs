//! Least squares on columns of zeros and ones, which come and go one at a time.

use crate::dense::{LANES, Lanes, add_scaled, combine, dot, lanes, vectorised};
use crate::mask::Mask;

#[derive(Default)]
pub(super) struct LeastSquares {
    /// The rows at which each column is 1.
    pub columns: Vec<Mask>,
    pub weights: Vec<f64>,
    /// The inverse of the columns' Gram matrix.
    inverse: Vec<Vec<f64>>,
}

/// Up to [`LANES`] columns on trial, kept up to date as others are added.
pub(super) struct Trials {
    pub columns: Vec<Mask>,
    /// The overlap of each held column with these.
    overlaps: Vec<Lanes>,
    /// The squared length of the part of each that the held columns do not span.
    pub novelties: Lanes,
    /// The sum of the residuals over each.
    pub pulls: Lanes,
}

impl LeastSquares {
    pub fn trials(&self, columns: Vec<Mask>, residuals: &[f64]) -> Trials {
        let overlaps: Vec<Lanes> = self.columns.iter().map(|held| overlaps(held, &columns)).collect();
        let mut novelties = lanes(columns.iter().map(|column| column.size() as f64));
        for (at, (inverse, own)) in self.inverse.iter().zip(&overlaps).enumerate() {
            let earlier = combine(&inverse[..at], &overlaps);
            (0..LANES).for_each(|lane| novelties[lane] -= own[lane] * (2.0 * earlier[lane] + inverse[at] * own[lane]));
        }
        let pulls = lanes(columns.iter().map(|column| sum_over(column, residuals)));
        Trials { columns, overlaps, novelties, pulls }
    }

    /// Adds the column in `lane` of `trials[group]`.
    pub fn add(&mut self, trials: &mut [Trials], group: usize, lane: usize) {
        let chosen = &trials[group];
        let (column, pull) = (chosen.columns[lane].clone(), chosen.pulls[lane]);
        let shared: Vec<f64> = chosen.overlaps.iter().map(|overlaps| overlaps[lane]).collect();
        let mut spanned = self.solve(&shared);
        let novelty = column.size() as f64 - dot(&shared, &spanned);
        spanned.push(-1.0);
        self.weights.push(0.0);
        add_scaled(&mut self.weights, -pull / novelty, &spanned);
        self.inverse.iter_mut().for_each(|row| row.push(0.0));
        self.inverse.push(vec![0.0; spanned.len()]);
        self.inverse.iter_mut().zip(&spanned).for_each(|(row, part)| add_scaled(row, part / novelty, &spanned));
        for trials in trials {
            trials.overlaps.push(overlaps(&column, &trials.columns));
            for (lane, along) in combine(&spanned, &trials.overlaps).into_iter().enumerate() {
                trials.novelties[lane] -= along * along / novelty;
                trials.pulls[lane] += along * pull / novelty;
            }
        }
        self.columns.push(column);
    }

    /// The squared error that removing column `at` would add.
    pub fn worth(&self, at: usize) -> f64 {
        self.weights[at] * self.weights[at] / self.inverse[at][at]
    }

    /// Removes column `at`, whose place the last one takes.
    pub fn swap_remove(&mut self, at: usize) {
        let (gone, weight) = (self.inverse.swap_remove(at), self.weights[at]);
        add_scaled(&mut self.weights, -weight / gone[at], &gone);
        for row in &mut self.inverse {
            let share = row[at] / gone[at];
            add_scaled(row, -share, &gone);
            row.swap_remove(at);
        }
        self.weights.swap_remove(at);
        self.columns.swap_remove(at);
    }

    /// The targets less the fit.
    pub fn residuals(&self, targets: &[f64]) -> Vec<f64> {
        let mut residuals = targets.to_vec();
        for (column, weight) in self.columns.iter().zip(&self.weights) {
            column.ids().for_each(|row| residuals[row] -= weight);
        }
        residuals
    }

    /// Takes out the rounding that the updates have gathered in the weights.
    pub fn refine(&mut self, residuals: &[f64]) {
        let pulls: Vec<f64> = self.columns.iter().map(|column| sum_over(column, residuals)).collect();
        let correction = self.solve(&pulls);
        add_scaled(&mut self.weights, 1.0, &correction);
    }

    /// The share of the fit at `row` that comes from its own target.
    pub fn leverage(&self, row: usize) -> f64 {
        let met: Vec<usize> = (0..self.columns.len()).filter(|&at| self.columns[at].contains(row)).collect();
        met.iter().map(|&at| met.iter().map(|&other| self.inverse[at][other]).sum::<f64>()).sum()
    }

    fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut solution = vec![0.0; right.len()];
        for (row, &factor) in self.inverse.iter().zip(right).filter(|&(_, &factor)| factor != 0.0) {
            add_scaled(&mut solution, factor, row);
        }
        solution
    }
}

fn sum_over(rows: &Mask, values: &[f64]) -> f64 {
    rows.ids().map(|row| values[row]).sum()
}

fn overlaps(column: &Mask, others: &[Mask]) -> Lanes {
    vectorised(
        #[inline(always)]
        || {
            let mut overlaps = [0.0; LANES];
            for (overlap, other) in overlaps.iter_mut().zip(others) {
                *overlap = f64::from(column.overlap(other));
            }
            overlaps
        },
    )
}
