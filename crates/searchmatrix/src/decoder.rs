//! Corollary 2.2: from readings to the values `x_j`, with no dense matrix.

use crate::SearchMatrix;

/// The readings of a [`SearchMatrix`], with `T` applied. For the weights `w_j` of the columns,
///
/// `w_j = x_j − Σ_{k<j} a_jk·w_k − Σ_{k=1..k_j} w_(j+k) / 2^(kγ)`.
///
/// The last sum is small, so once the earlier weights are known, [`estimate`](Self::estimate) is close to `w_j`.
///
/// # Examples
/// ```
/// let weights = [3.0, 0.0, -2.5, 0.0, 0.0, 1.0];
/// let matrix = searchmatrix::SearchMatrix::new(5, weights.len())?;
/// let decoder = matrix.decoder(&matrix.encode(&weights)?)?;
/// assert!((decoder.estimate(&weights[..2]).unwrap() - weights[2]).abs() < 0.1);
/// # Ok::<(), searchmatrix::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder<'a> {
    matrix: &'a SearchMatrix,
    /// `T` times the readings, by row.
    transformed: Vec<f64>,
}

impl<'a> Decoder<'a> {
    pub(crate) fn new(matrix: &'a SearchMatrix, readings: &[f64]) -> Self {
        let signed = (1usize..).zip(readings).map(|(row, &y)| if row.count_ones() % 2 == 1 { y } else { -y });
        let mut transformed: Vec<f64> = std::iter::once(0.0).chain(signed).collect();
        // Sums over subsets, one bit at a time.
        for bit in (0..=readings.len().ilog2()).map(|place| 1 << place) {
            for row in (0..transformed.len()).filter(|row| row & bit != 0) {
                transformed[row] += transformed[row ^ bit];
            }
        }
        Self { matrix, transformed }
    }

    /// `x_j`; `None` unless `j < m`.
    pub fn x(&self, j: usize) -> Option<f64> {
        let (row, _) = self.matrix.pivot(j)?;
        Some(self.transformed[row] / self.matrix.ts(row, j) as f64)
    }

    /// `x_j − Σ_{k<j} a_jk·earlier[k]` for the next column, `j = earlier.len()`; `None` unless `j < m`. It visits only
    /// the columns whose row contains `i_j`, since `a_jk` is 0 for the others.
    pub fn estimate(&self, earlier: &[f64]) -> Option<f64> {
        let (matrix, j) = (self.matrix, earlier.len());
        let (row, _) = matrix.pivot(j)?;
        let supersets = std::iter::successors(Some(row), |superset| Some((superset + 1) | row));
        let columns = supersets.take_while(|&above| above <= matrix.query_count()).flat_map(|a| matrix.columns_of(a));
        let known: f64 = columns.filter(|&k| k < j).map(|k| matrix.ts(row, k) as f64 * earlier[k]).sum();
        Some((self.transformed[row] - known) / matrix.ts(row, j) as f64)
    }

    /// All weights, provided that they are whole numbers in `0..2^γ` and the readings are exact.
    pub fn digits(&self) -> Vec<f64> {
        let mut digits = Vec::with_capacity(self.matrix.m());
        while let Some(estimate) = self.estimate(&digits) {
            digits.push(estimate.floor());
        }
        digits
    }
}
