//! The task for many small positive totals: each share is a digit, and a search matrix reads them all in one round.

use rand::RngExt;
use rand_pcg::Pcg64;
use searchmatrix::DigitMatrix;

use super::{Row, Step, Task};
use crate::engine::{Estimate, Margin};

/// A negative weight would spoil the whole decode, so a matrix of this many rows is worth one more as a check.
const WORTH_A_CHECK: usize = 48;

/// Converts between values and whole units.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    pub unit: f64,
    pub margin: Margin,
}

impl Units {
    /// The sum in units, if it is a whole number of them.
    pub fn whole(&self, sum: &Estimate) -> Option<i32> {
        let units = (sum.value / self.unit).round();
        let slack = self.margin.of(sum.variance).max(1e-6 * self.unit.abs());
        ((sum.value - units * self.unit).abs() <= slack && units.abs() < 1e9).then_some(units as i32)
    }

    pub fn value(&self, units: i32) -> Estimate {
        let value = f64::from(units) * self.unit;
        Estimate { value, variance: (8.0 * f64::EPSILON * value).powi(2) }
    }
}

pub struct Matrix {
    matrix: DigitMatrix,
    check: Option<Row>,
    units: Units,
    cells: usize,
}

impl Matrix {
    pub fn new(matrix: DigitMatrix, cells: usize, units: Units, rng: &mut Pcg64) -> Self {
        let check = (matrix.queries() >= WORTH_A_CHECK).then(|| (0..cells).map(|_| rng.random_range(0..2)).collect());
        Self { matrix, check, units, cells }
    }

    fn decode(&self, sums: &[Estimate]) -> Option<Vec<Estimate>> {
        let sums: Vec<i64> = sums.iter().map(|sum| self.units.whole(sum).map(i64::from)).collect::<Option<_>>()?;
        let (readings, checked) = sums.split_at(self.matrix.queries());
        let digits = self.matrix.decode(readings)?;
        let predicted =
            |row: &Row| row.iter().zip(&digits).map(|(&sign, &digit)| i64::from(sign) * i64::from(digit)).sum();
        (self.check.as_ref().map(predicted) == checked.first().copied())
            .then(|| digits.iter().map(|&digit| self.units.value(digit as i32)).collect())
    }
}

impl Task for Matrix {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        if sums.is_empty() {
            let rows = (0..self.matrix.queries()).map(|query| self.matrix.row(query).collect());
            return Step::Ask(rows.chain(self.check.clone()).collect());
        }
        self.decode(sums).map_or(Step::Failed, |shares| Step::Solved(shares, 0.0))
    }

    fn bytes(&self) -> usize {
        16 * self.cells * self.matrix.queries()
    }
}
