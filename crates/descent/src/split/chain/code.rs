//! A round of rows that stand for equations with large coefficients, each of which tells more than a row could.
//!
//! Rows are numbered from 0, and their numbers are read as sets of bits. Equation `a` is the alternating sum of the rows
//! that are subsets of `a`. A cell that *belongs* to `a` has entries which depend on the bits of `a` alone. So it drops
//! out of every equation but those of the subsets of `a`, and its coefficient in `a` can be as large as `2^|a|`. From
//! the last equation to the first, each thus brings in a few cells, as a chain's row does. This is the idea of a search
//! matrix, with coefficients that suit the forecast instead of digits.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use revisions::Math;
use searchmatrix::Entries;

use super::equation::Equation;
use super::sum::SumPmf;
use crate::forecast::SharePrior;
use crate::split::task::Row;

/// The bits that an equation may leave open, for later ones and for plain rows to settle. More makes codes shorter,
/// and takes more rounds of plain rows.
const LEFT_OPEN: f64 = 0.55;
/// What one equation leaves open too little or too much is passed on to the next, within these bounds.
const CARRIED: (f64, f64) = (-2.0, 1.0);
/// The coefficients that are tried for a cell, and the likeliest shares that they are judged on.
const TRIED: (i16, usize) = (12, 12);
/// The share of its clashes that the largest coefficient is forgiven, since it leaves most room for later cells.
const FOR_SIZE: f64 = 0.02;

pub struct Code {
    rows: Vec<Row>,
    /// For each equation, the cells that it and the later ones own. They are the first cells of the chain.
    ends: Vec<usize>,
}

impl Code {
    /// Gives each equation, from the first on, as many of the last cells as it can tell apart.
    pub fn new(priors: &[Arc<SharePrior>], entries: Entries, rng: &mut Pcg64, math: Math) -> Self {
        // The entries of each cell, from the last on, for the subsets of its equation.
        let (mut columns, mut ends, mut spare) = (Vec::<Vec<i8>>::new(), Vec::new(), 0.0);
        while columns.len() < priors.len() {
            let (number, end) = (ends.len(), priors.len() - columns.len());
            let largest = largest_coefficient(number, entries);
            let (coefficients, left_open) = coefficients(&priors[..end], largest, spare + LEFT_OPEN, math);
            spare = (spare + LEFT_OPEN - left_open).clamp(CARRIED.0, CARRIED.1);
            columns.extend(coefficients.into_iter().map(|own| column(number, largest - own, entries, rng)));
            ends.push(end);
        }
        let row = |row: usize| columns.iter().rev().map(|column| column[row & (column.len() - 1)]).collect();
        Self { rows: (0..ends.len()).map(row).collect(), ends }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The cells that have been brought in after each equation, in the order of decoding.
    pub fn ends(&self) -> impl Iterator<Item = usize> {
        self.ends.iter().rev().copied()
    }

    /// The equations that the rows' `sums` give, in the order of decoding.
    pub fn equations(&self, sums: &[i32]) -> Vec<Equation> {
        let coded = |(row, &sum): (&Row, &i32)| Equation { is_coded: true, ..Equation::new(row, sum) };
        let mut equations: Vec<Equation> = self.rows.iter().zip(sums).map(coded).collect();
        for bit in (0..).map(|place| 1 << place).take_while(|&bit| bit < self.rows.len()) {
            for number in (0..self.rows.len()).filter(|number| number & bit != 0) {
                let (earlier, later) = equations.split_at_mut(number);
                later[0].subtract(&earlier[number ^ bit]);
            }
        }
        equations.iter_mut().zip(&self.ends).for_each(|(equation, &end)| equation.coefficients.truncate(end));
        equations.reverse();
        equations
    }
}

/// Half of the rows in an equation are added and half are taken off, so entries of 0 and 1 reach half as far.
fn largest_coefficient(number: usize, entries: Entries) -> i16 {
    1 << number.count_ones().saturating_sub(u32::from(entries == Entries::Binary))
}

/// Coefficients for the last cell and as many before it as leave about `allowed` bits open; and the bits that they do.
fn coefficients(priors: &[Arc<SharePrior>], largest: i16, allowed: f64, math: Math) -> (Vec<i16>, f64) {
    let (mut coefficients, mut sum, mut entropy, mut left_open) = (Vec::new(), SumPmf::zero(), 0.0, 0.0);
    for prior in priors.iter().rev() {
        let coefficient = least_clashing(&sum, prior, largest, coefficients.len());
        (sum, entropy) = (sum.plus(&prior.options, coefficient), entropy + prior.entropy);
        let with_it = entropy - sum.entropy(math);
        if f64::midpoint(left_open, with_it) > allowed && !coefficients.is_empty() {
            break;
        }
        left_open = with_it;
        coefficients.push(coefficient);
    }
    (coefficients, left_open)
}

/// The coefficient with which a cell's share is least often confused with the others in the `sum`. Where only some are
/// tried, each `turn` tries others.
fn least_clashing(sum: &SumPmf, prior: &SharePrior, largest: i16, turn: usize) -> i16 {
    let count = TRIED.0.min(largest);
    let step = (largest / (2 * count)).max(1);
    let offset = |at: i16| if at > 0 { ((turn % step as usize) as i16 + at * at) % step } else { 0 };
    let cost = |coefficient: i16| {
        let clashes = sum.plus(&prior.options[..prior.options.len().min(TRIED.1)], coefficient).clash_chance();
        let forgiven = FOR_SIZE * prior.entropy.min(1.0) * f64::from(coefficient) / f64::from(largest);
        (clashes * (1.0 - forgiven), coefficient)
    };
    let costs = (0..count).map(|at| cost(largest - at * step - offset(at)));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(largest, |(_, coefficient)| coefficient)
}

/// The entries of a cell whose coefficient in the equation `number` falls short of the largest by so much. They are
/// lowered in random rows, so that cells differ in the equations of its subsets too.
fn column(number: usize, mut shortfall: i16, entries: Entries, rng: &mut Pcg64) -> Vec<i8> {
    let lowest = if entries == Entries::Signed { -1 } else { 0 };
    let mut subsets: Vec<usize> = (0..=number).filter(|subset| subset & number == *subset).collect();
    subsets.shuffle(rng);
    let mut column = vec![0; number + 1];
    for subset in subsets {
        let given_up = shortfall.min(1 - lowest);
        shortfall -= given_up;
        let is_added = (number ^ subset).count_ones().is_multiple_of(2);
        column[subset] = if is_added { 1 - given_up } else { lowest + given_up } as i8;
    }
    column
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rstest::rstest;

    use super::*;
    use crate::testing::{MATH, prior};

    #[rstest]
    fn equations_hold_and_bring_in_several_cells_each(#[values(Entries::Binary, Entries::Signed)] entries: Entries) {
        let mut rng = Pcg64::seed_from_u64(1);
        let code = Code::new(&vec![prior(&[(0, 1.0), (1, 1.0)]); 400], entries, &mut rng, MATH);
        let is_signed = code.rows().iter().flatten().any(|&entry| entry < 0);
        assert!(is_signed == (entries == Entries::Signed) && code.rows().len() <= 100, "{}", code.rows().len());
        let shares: Vec<i32> = (0..400).map(|_| rng.random_range(-3..=3)).collect();
        let sum = |row: &Row| row.iter().zip(&shares).map(|(&entry, share)| i32::from(entry) * share).sum();
        let equations = code.equations(&Vec::from_iter(code.rows().iter().map(sum)));
        assert!(equations.iter().map(Equation::cells).eq(code.ends()) && code.ends().is_sorted());
        for Equation { coefficients, sum, .. } in equations {
            assert_eq!(coefficients.iter().zip(&shares).map(|(&own, share)| i32::from(own) * share).sum::<i32>(), sum);
        }
    }

    #[test]
    fn four_bits_get_coefficients_whose_subsets_all_differ() {
        let (coefficients, left_open) = coefficients(&vec![prior(&[(0, 1.0), (1, 1.0)]); 9], 8, 0.1, MATH);
        assert_eq!((coefficients, left_open), (vec![8, 7, 6, 4], 0.0));
    }
}
