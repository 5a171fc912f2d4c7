//! Weighted least squares on sparse equations, through the normal equations.
//!
//! nalgebra's products of two matrices choose their instructions by processor, and so differ in the last bit. Only its
//! Cholesky factor and its products with a vector are used here, which are plain loops.

use nalgebra::{DMatrix, DVector};

/// One reading, as a linear combination of some unknowns.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    terms: Vec<(usize, f64)>,
    value: f64,
    trust: f64,
}

impl Equation {
    /// The `(unknown, coefficient)` terms add up to `value`, with an error of variance 1.
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, value: f64) -> Self {
        Self { terms: terms.into_iter().collect(), value, trust: 1.0 }
    }

    /// The `unknowns` add up to `value`, with an error of variance 1.
    pub fn sum(unknowns: impl IntoIterator<Item = usize>, value: f64) -> Self {
        Self::new(unknowns.into_iter().map(|unknown| (unknown, 1.0)), value)
    }

    /// The same equation, with an error of this variance.
    #[must_use]
    pub fn with_variance(self, variance: f64) -> Self {
        Self { trust: 1.0 / variance, ..self }
    }
}

/// A way to solve [`Equation`]s. See the [crate] example.
#[derive(Clone, Copy, Debug)]
pub struct LeastSquares {
    unknowns: usize,
    ridge: f64,
    passes: usize,
}

impl LeastSquares {
    /// Plain least squares for the unknowns `0..unknowns`.
    pub fn new(unknowns: usize) -> Self {
        Self { unknowns, ridge: 0.0, passes: 1 }
    }

    /// Adds `ridge` to the diagonal, so that unknowns which the equations cannot tell apart get a huge variance and do
    /// not spoil the solution. Two passes of refinement take the bias out again.
    #[must_use]
    pub fn with_ridge(self, ridge: f64) -> Self {
        Self { ridge, passes: 3, ..self }
    }

    /// The best values, or `None` if the equations do not determine them.
    ///
    /// # Cost
    /// For `k` unknowns, `O(k³)` time and `24·k²` bytes, plus the square of each equation's length.
    ///
    /// # Panics
    /// If an equation names an unknown that is out of range.
    pub fn solve(self, equations: &[Equation]) -> Option<Solution> {
        let size = self.unknowns;
        let mut normal = DMatrix::from_diagonal_element(size, size, self.ridge);
        for Equation { terms, trust, .. } in equations {
            for &(column, a) in terms {
                let column = &mut normal.as_mut_slice()[column * size..][..size];
                terms.iter().for_each(|&(row, b)| column[row] += trust * a * b);
            }
        }
        let covariance = normal.cholesky()?.inverse();
        let mut values = DVector::zeros(size);
        let mut residuals: Vec<f64> = equations.iter().map(|equation| equation.value).collect();
        for _ in 0..self.passes {
            let mut moments = DVector::zeros(size);
            for (Equation { terms, trust, .. }, residual) in equations.iter().zip(&residuals) {
                terms.iter().for_each(|&(at, coefficient)| moments[at] += trust * residual * coefficient);
            }
            values += &covariance * moments;
            for (Equation { terms, value, .. }, residual) in equations.iter().zip(&mut residuals) {
                *residual = value - terms.iter().map(|&(at, coefficient)| values[at] * coefficient).sum::<f64>();
            }
        }
        Some(Solution { values, covariance, residuals })
    }
}

/// The values that fit some [`Equation`]s best.
#[derive(Clone, Debug)]
pub struct Solution {
    values: DVector<f64>,
    covariance: DMatrix<f64>,
    residuals: Vec<f64>,
}

impl Solution {
    /// The value of each unknown.
    pub fn values(&self) -> &[f64] {
        self.values.as_slice()
    }

    /// Each equation's value, less what the solution gives for it.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The variance of one unknown's error, if the equations' errors are independent.
    pub fn variance(&self, unknown: usize) -> f64 {
        self.covariance[(unknown, unknown)]
    }

    /// For each unknown, the most that errors within `bounds`, one for each of the `equations` solved, could move it.
    pub fn worst_errors(&self, equations: &[Equation], bounds: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let size = self.values.len();
        let (mut worst, mut influence) = (vec![0.0; size], vec![0.0; size]);
        for (Equation { terms, trust, .. }, bound) in equations.iter().zip(bounds) {
            influence.fill(0.0);
            for &(at, coefficient) in terms {
                influence.iter_mut().zip(self.column(at)).for_each(|(sum, entry)| *sum += entry * coefficient);
            }
            worst.iter_mut().zip(&influence).for_each(|(worst, influence)| *worst += influence.abs() * (trust * bound));
        }
        worst
    }

    fn column(&self, unknown: usize) -> &[f64] {
        let size = self.values.len();
        &self.covariance.as_slice()[unknown * size..][..size]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(found: &[f64], expected: &[f64]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?} for {expected:?}");
    }

    #[test]
    fn a_precise_reading_counts_for_more() {
        let readings = [Equation::sum([0], 1.0).with_variance(1.0), Equation::sum([0], 6.0).with_variance(4.0)];
        let fit = LeastSquares::new(1).solve(&readings).unwrap();
        assert_near(&[fit.values()[0], fit.variance(0)], &[2.0, 0.8]);
        assert_near(fit.residuals(), &[-1.0, 4.0]);
    }

    #[test]
    fn the_worst_error_of_a_difference_is_both_bounds() {
        let readings = [Equation::sum([0], 1.0), Equation::new([(0, 1.0), (1, 2.0)], 7.0)];
        let fit = LeastSquares::new(2).solve(&readings).unwrap();
        assert_near(fit.values(), &[1.0, 3.0]);
        assert_near(&fit.worst_errors(&readings, [0.1, 0.3]), &[0.1, 0.2]);
    }

    #[test]
    fn unknowns_that_always_meet_need_a_ridge() {
        let readings = [Equation::sum([0, 1], 4.0), Equation::sum([2], 5.0)];
        assert!(LeastSquares::new(3).solve(&readings).is_none());
        let fit = LeastSquares::new(3).with_ridge(1e-9).solve(&readings).unwrap();
        assert!(fit.variance(0) > 1e8 && (fit.values()[2] - 5.0).abs() < 1e-14);
    }
}
