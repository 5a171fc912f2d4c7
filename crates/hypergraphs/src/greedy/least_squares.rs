//! Least squares over conjunctions of ids, with terms that come and go cheaply.

use std::collections::BTreeMap;

use rand::Rng;

use crate::ledger::Reading;
use crate::model::Ids;

/// A column whose part outside the span of the others has a smaller squared length adds nothing.
pub(super) const DEPENDENT: f64 = 1e-5;

/// The random vectors in a sketch. With this many it gives squared lengths to within about a quarter.
pub(super) const SKETCH: usize = 32;

/// One bit for each reading.
#[derive(Clone, Debug, Default)]
pub(super) struct Column(Vec<u64>);

impl Column {
    pub fn of(rows: impl Iterator<Item = bool>) -> Self {
        let rows: Vec<bool> = rows.collect();
        Self(rows.chunks(64).map(|word| word.iter().rev().fold(0, |bits, &row| bits << 1 | u64::from(row))).collect())
    }

    pub fn and(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
        self
    }

    /// The number of rows in both columns.
    pub fn overlap(&self, other: &Self) -> f64 {
        f64::from(self.0.iter().zip(&other.0).map(|(word, other)| (word & other).count_ones()).sum::<u32>())
    }

    pub fn count(&self) -> f64 {
        self.overlap(self)
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * at + rest.trailing_zeros() as usize)
        })
    }

    pub fn sum(&self, values: &[f64]) -> f64 {
        self.rows().map(|row| values[row]).sum()
    }
}

/// The readings, and for each id of interest the sets that hold it.
pub(super) struct Design {
    pub values: Vec<f64>,
    pub holding: BTreeMap<usize, Column>,
    all: Column,
}

impl Design {
    pub fn new(readings: &[Reading], ids: impl IntoIterator<Item = usize>) -> Self {
        let column = |id| Column::of(readings.iter().map(|reading| reading.set.holds(&[id])));
        Self {
            values: readings.iter().map(|reading| reading.value).collect(),
            holding: ids.into_iter().map(|id| (id, column(id))).collect(),
            all: Column::of(readings.iter().map(|_| true)),
        }
    }

    /// The sets that hold all of `ids`.
    pub fn column(&self, ids: &[usize]) -> Column {
        ids.iter().fold(self.all.clone(), |column, id| column.and(&self.holding[id]))
    }
}

pub(super) struct Fitted {
    pub ids: Ids,
    pub column: Column,
    pub weight: f64,
    /// The variance of the weight, in variances of a reading.
    pub inflation: f64,
}

/// The fit of some terms to a design. With `k` terms, adding or removing one takes `O(k²)`.
pub(super) struct LeastSquares {
    pub terms: Vec<Fitted>,
    pub residuals: Vec<f64>,
    /// The rows of the inverse `M` of the Cholesky factor of the Gram matrix, whose inverse is then `MᵀM`.
    factor: Vec<Vec<f64>>,
}

impl LeastSquares {
    pub fn new(design: &Design) -> Self {
        Self { terms: Vec::new(), residuals: design.values.clone(), factor: Vec::new() }
    }

    /// The coordinates of each column in an orthonormal basis of the terms' span.
    pub fn coordinates(&self, columns: &[Column]) -> Vec<Vec<f64>> {
        /// So many columns share one pass over the factor, which does not fit the cache.
        const AT_ONCE: usize = 16;
        let mut coordinates = vec![Vec::with_capacity(self.terms.len()); columns.len()];
        for (columns, coordinates) in columns.chunks(AT_ONCE).zip(coordinates.chunks_mut(AT_ONCE)) {
            let overlaps = |column: &Column| self.terms.iter().map(|term| term.column.overlap(column)).collect();
            let overlaps: Vec<Vec<f64>> = columns.iter().map(overlaps).collect();
            for row in &self.factor {
                coordinates.iter_mut().zip(&overlaps).for_each(|(along, overlaps)| along.push(dot(row, overlaps)));
            }
        }
        coordinates
    }

    /// Adds a term with these [`coordinates`](Self::coordinates), unless the others span it. [`solve`](Self::solve)
    /// gives it a weight.
    pub fn push(&mut self, ids: Ids, column: Column, coordinates: &[f64]) {
        let outside = column.count() - dot(coordinates, coordinates);
        if outside < DEPENDENT {
            return;
        }
        let mut row = self.combine(coordinates);
        row.push(-1.0);
        let scale = -1.0 / outside.sqrt();
        row.iter_mut().for_each(|entry| *entry *= scale);
        self.terms.push(Fitted { ids, column, weight: 0.0, inflation: 0.0 });
        self.terms.iter_mut().zip(&row).for_each(|(term, entry)| term.inflation += entry * entry);
        self.factor.push(row);
    }

    /// Removes a term and adjusts the other weights. [`solve`](Self::solve) brings the residuals up to date.
    pub fn remove(&mut self, place: usize) {
        // Rotations gather the term's column of the factor into one row, which then leaves with it.
        let mut leaving = self.factor.remove(place);
        for row in &mut self.factor[place..] {
            leaving.resize(row.len(), 0.0);
            let length = (leaving[place] * leaving[place] + row[place] * row[place]).sqrt();
            let (cosine, sine) = (leaving[place] / length, row[place] / length);
            for (gathered, entry) in leaving.iter_mut().zip(row.iter_mut()) {
                (*gathered, *entry) = (cosine * *gathered + sine * *entry, cosine * *entry - sine * *gathered);
            }
            row.remove(place);
        }
        let shift = self.terms[place].weight / leaving[place];
        for (term, entry) in self.terms.iter_mut().zip(leaving) {
            term.weight -= shift * entry;
            term.inflation -= entry * entry;
        }
        self.terms.remove(place);
    }

    /// Fits the weights. Each step fits what the one before left, which takes out its rounding errors.
    pub fn solve(&mut self, design: &Design) {
        self.update_residuals(design);
        for _ in 0..2 {
            let pulls: Vec<f64> = self.terms.iter().map(|term| term.column.sum(&self.residuals)).collect();
            let steps = self.combine(&self.factor.iter().map(|row| dot(row, &pulls)).collect::<Vec<_>>());
            self.terms.iter_mut().zip(steps).for_each(|(term, step)| term.weight += step);
            self.update_residuals(design);
        }
    }

    /// Random vectors of signs, less their parts in the span of the terms, as a row for each reading. The mean square of
    /// their products with a column is the squared length of the column's part outside that span.
    pub fn sketch(&self, design: &Design, rng: &mut impl Rng) -> Vec<[f32; SKETCH]> {
        type Lanes = [f64; SKETCH];
        let add = |sum: &mut Lanes, times: f64, lanes: &Lanes| {
            sum.iter_mut().zip(lanes).for_each(|(sum, lane)| *sum += times * lane);
        };
        let signs = |bits: u32| std::array::from_fn(|lane| f64::from(bits >> lane & 1) * 2.0 - 1.0);
        let mut rows: Vec<Lanes> = design.values.iter().map(|_| signs(rng.next_u32())).collect();
        let (mut pulls, mut weights) = (vec![[0.0; SKETCH]; self.terms.len()], vec![[0.0; SKETCH]; self.terms.len()]);
        for (term, pull) in self.terms.iter().zip(&mut pulls) {
            term.column.rows().for_each(|row| add(pull, 1.0, &rows[row]));
        }
        for entries in &self.factor {
            let mut along = [0.0; SKETCH];
            entries.iter().zip(&pulls).for_each(|(&entry, pull)| add(&mut along, entry, pull));
            entries.iter().zip(&mut weights).for_each(|(&entry, weight)| add(weight, entry, &along));
        }
        for (term, weight) in self.terms.iter().zip(&weights) {
            term.column.rows().for_each(|row| add(&mut rows[row], -1.0, weight));
        }
        rows.into_iter().map(|lanes| lanes.map(|lane| lane as f32)).collect()
    }

    pub fn squared_error(&self) -> f64 {
        dot(&self.residuals, &self.residuals)
    }

    fn update_residuals(&mut self, design: &Design) {
        self.residuals.clone_from(&design.values);
        for term in &self.terms {
            term.column.rows().for_each(|row| self.residuals[row] -= term.weight);
        }
    }

    /// The rows of the factor, weighted and added up.
    fn combine(&self, weights: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.factor.len()];
        for (row, weight) in self.factor.iter().zip(weights) {
            sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += weight * entry);
        }
        sum
    }
}

/// Over the length of `left`. The lanes are fixed, so that it is fast and yet the same on every platform.
pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right[..left.len()].as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..8 {
            lanes[lane] += left[lane] * right[lane];
        }
    }
    lanes.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(left, right)| left * right).sum::<f64>()
}
