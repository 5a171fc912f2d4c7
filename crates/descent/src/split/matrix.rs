//! The task for many small totals that hide nothing of the other sign: each share is a digit, and a search
//! matrix reads them all in one round.

use evidence::Estimate;
use rand::RngExt;
use rand_pcg::Pcg64;
use searchmatrix::DigitMatrix;

use super::task::{Row, Step, Task};
use crate::units::Units;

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

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use searchmatrix::Entries;

    use super::*;
    use crate::split::task::{Played, play};
    use crate::testing::UNITS;

    /// Plays a matrix for 200 cells that weigh 1 and −1 in turn.
    fn played(shares: &[f64]) -> Played {
        let (matrix, signs) = (DigitMatrix::pack(&[2; 200], Entries::Signed), [1, -1].repeat(100));
        play(Matrix::new(matrix, signs, true, UNITS, &mut Pcg64::seed_from_u64(1)), shares)
    }

    #[test]
    fn it_reads_three_bits_a_row_in_one_round_and_fails_on_a_share_outside_its_total() {
        let mut shares = [1.0, 0.0, 0.0, -1.0, 1.0, -1.0, 0.0, 0.0, 1.0, -1.0].repeat(20);
        let read = played(&shares);
        assert!(read.rounds == 1 && 3 * read.rows.len() <= 200 + 3 * RISKY_CHECKS, "{}", read.rows.len());
        assert_eq!(read.shares.as_ref(), Some(&shares));
        shares[50] = 2.0;
        assert_eq!(played(&shares).shares, None);
    }
}
