//! The task for many small totals that hide nothing of the other sign: each share is a digit, and a search matrix reads them all in one round.

use evidence::Estimate;
use rand::RngExt;
use rand_pcg::Pcg64;
use searchmatrix::DigitMatrix;

use super::{Row, Step, Task};
use crate::Units;

/// A weight of the other sign would spoil the whole decode, so a matrix of this many rows is worth one more as a check.
const WORTH_A_CHECK: usize = 48;
/// The checks where such weights are known to exist.
const RISKY_CHECKS: usize = 3;

pub struct Matrix {
    matrix: DigitMatrix,
    checks: Vec<Row>,
    units: Units,
    /// The sign of each cell's total. A digit is the size of a share, and a negative cell's entries are negated.
    signs: Row,
}

impl Matrix {
    pub fn new(matrix: DigitMatrix, signs: Row, risky: bool, units: Units, rng: &mut Pcg64) -> Self {
        let count = if risky { RISKY_CHECKS } else { usize::from(matrix.queries() >= WORTH_A_CHECK) };
        let checks = (0..count).map(|_| signs.iter().map(|_| rng.random_range(0..2)).collect()).collect();
        Self { matrix, checks, units, signs }
    }

    fn decode(&self, sums: &[Estimate]) -> Option<Vec<Estimate>> {
        let sums: Vec<i64> = sums.iter().map(|sum| self.units.whole(sum).map(i64::from)).collect::<Option<_>>()?;
        let (readings, checked) = sums.split_at(self.matrix.queries());
        let digits = self.matrix.decode(readings)?;
        let predicted =
            |row: &Row| row.iter().zip(&digits).map(|(&sign, &digit)| i64::from(sign) * i64::from(digit)).sum::<i64>();
        self.checks.iter().map(predicted).eq(checked.iter().copied()).then(|| {
            digits
                .iter()
                .zip(&self.signs)
                .map(|(&digit, &sign)| self.units.value(digit as i32 * i32::from(sign)))
                .collect()
        })
    }
}

impl Task for Matrix {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        if sums.is_empty() {
            let rows = (0..self.matrix.queries()).map(|query| self.matrix.row(query).collect());
            let signed = |row: Row| row.iter().zip(&self.signs).map(|(entry, sign)| entry * sign).collect();
            return Step::Ask(rows.chain(self.checks.clone()).map(signed).collect());
        }
        self.decode(sums).map_or(Step::Failed, |shares| Step::Solved(shares, 0.0))
    }

    fn bytes(&self) -> usize {
        16 * self.signs.len() * self.matrix.queries()
    }
}
