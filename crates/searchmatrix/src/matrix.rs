//! Lemma 2.1: the matrices `S` and `T`, entry by entry.
//!
//! Read each row number as a set of bits. Row `b` of `T` is the alternating sum over the non-empty subsets of `b`. A
//! column belongs to a row `a` and keeps the lowest few bits of `a` as its core. It has a 1 in the rows of `S` that meet
//! `a` in an odd subset of the core. So row `b` of `TS` is 0 there unless `b ⊆ a`, and otherwise counts the odd subsets
//! of the core inside `b`. Rows are dealt to the columns in falling order, and within a row each core is `γ` bits
//! shorter than the one before, which gives the lemma's pattern.

use std::ops::Range;

use crate::Decoder;
use crate::error::{Error, expect_at_most, expect_length};

const MOST_COLUMNS: u128 = 1 << 26;

/// The `2^t × m` 0/1 matrix `S` and the `2^t × 2^t` matrix `T` of Lemma 2.1, stored in `O(m)` memory.
///
/// For each column `j`, row `i_j` of `TS` falls by a factor of `2^γ` at each of the `k_j` columns after `j`, and is 0
/// from there on. Rows and columns count from 0. Only the rows `1..=query_count()` are used; the others are zero.
///
/// # Examples
/// ```
/// let matrix = searchmatrix::SearchMatrix::new(2, 6)?;
/// assert_eq!((matrix.t(), matrix.query_count()), (3, 6));
/// let (row, tail) = matrix.pivot(0).unwrap();
/// assert!((tail + 1..6).all(|k| matrix.ts(row, k) == 0));
/// # Ok::<(), searchmatrix::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SearchMatrix {
    gamma: u32,
    t: u32,
    columns: Vec<Column>,
    /// At `a`, how many columns belong to the rows up to `a`.
    filled: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Column {
    row: usize,
    core: usize,
}

impl SearchMatrix {
    /// The matrices for `m` columns and the ratio `2^gamma`, in `O(m log m)` time.
    ///
    /// # Errors
    /// [`Error::Empty`] if `gamma` or `m` is 0; [`Error::TooLarge`] above 2²⁶ columns.
    pub fn new(gamma: u32, m: usize) -> Result<Self, Error> {
        if gamma == 0 || m == 0 {
            return Err(Error::Empty);
        }
        expect_at_most("columns", m as u128, MOST_COLUMNS)?;
        let mut t = 1;
        while u128::from(t) << (t - 1) < u128::from(gamma) * m as u128 {
            t += 1;
        }
        let (mut columns, mut filled) = (Vec::with_capacity(m), vec![0]);
        while columns.len() < m {
            let row = filled.len();
            let count = (row.count_ones().div_ceil(gamma) as usize).min(m - columns.len());
            let cores = (0..count as u32).rev().map(|place| lowest_bits(row, row.count_ones() - place * gamma));
            columns.extend(cores.map(|core| Column { row, core }));
            filled.push(columns.len());
        }
        columns.reverse();
        Ok(Self { gamma, t, columns, filled })
    }

    /// `γ`.
    pub fn gamma(&self) -> u32 {
        self.gamma
    }

    /// `m`, the number of columns.
    pub fn m(&self) -> usize {
        self.columns.len()
    }

    /// The smallest `t` with `t·2^(t−1) ≥ γm`.
    pub fn t(&self) -> u32 {
        self.t
    }

    /// The number of sums to measure: below `2^t`, and `(2 + o(1))·γm / log(γm)` as `m` grows.
    pub fn query_count(&self) -> usize {
        self.filled.len() - 1
    }

    /// The sums to measure, each as its columns in ascending order: the rows `1..=query_count()` of `S`. Each takes
    /// `O(m)` time.
    pub fn queries(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = usize>> {
        (1..self.filled.len()).map(move |row| (0..self.m()).filter(move |&j| self.s(row, j)))
    }

    /// Whether `S` has a 1 at `(row, j)`; false outside the matrix.
    pub fn s(&self, row: usize, j: usize) -> bool {
        self.columns.get(j).is_some_and(|column| {
            let met = row & column.row;
            (row < self.filled.len()) & (met & !column.core == 0) & (met.count_ones() % 2 == 1)
        })
    }

    /// The entry of `TS` at `(row, j)`: 0 or a power of two, and 0 outside the matrix.
    pub fn ts(&self, row: usize, j: usize) -> u64 {
        match self.columns.get(j) {
            Some(column) if row & !column.row == 0 => (1 << (row & column.core).count_ones()) / 2,
            _ => 0,
        }
    }

    /// `(i_j, k_j)`: the row of `TS` that reads column `j`, and how many later columns that row holds. `None` unless
    /// `j < m`.
    pub fn pivot(&self, j: usize) -> Option<(usize, usize)> {
        let row = self.columns.get(j)?.row;
        Some((row, self.columns_of(row).end - 1 - j))
    }

    /// `a_jk` of Corollary 2.2: the entry of `TS` at `(i_j, k)` over the one at `(i_j, j)`. `None` unless `j, k < m`.
    pub fn a(&self, j: usize, k: usize) -> Option<f64> {
        let row = self.columns.get(j)?.row;
        (k < self.m()).then(|| self.ts(row, k) as f64 / self.ts(row, j) as f64)
    }

    /// What the [`queries`](Self::queries) read if the columns have these weights, in `O(m · query_count())` time.
    ///
    /// # Errors
    /// [`Error::Length`] unless there are `m` weights.
    pub fn encode(&self, weights: &[f64]) -> Result<Vec<f64>, Error> {
        expect_length(weights, self.m())?;
        Ok(self.queries().map(|query| query.fold(0.0, |sum, j| sum + weights[j])).collect())
    }

    /// Applies `T` to the readings of the [`queries`](Self::queries), in `O(t · query_count())` time.
    ///
    /// # Errors
    /// [`Error::Length`] unless there is one reading for each query.
    pub fn decoder(&self, readings: &[f64]) -> Result<Decoder<'_>, Error> {
        expect_length(readings, self.query_count())?;
        Ok(Decoder::new(self, readings))
    }

    /// The columns `j` with `i_j = row`, for a row in `1..=query_count()`.
    pub(crate) fn columns_of(&self, row: usize) -> Range<usize> {
        self.m() - self.filled[row]..self.m() - self.filled[row - 1]
    }
}

fn lowest_bits(set: usize, count: u32) -> usize {
    set ^ (0..count).fold(set, |rest, _| rest & (rest - 1))
}
