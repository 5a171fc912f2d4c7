//! The task for weights of high precision: add rows to a small block of cells until one explanation stands out.

use evidence::{Estimate, Margin};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::batch::Teams;
use super::sparse::{Explanation, Search, System, ZERO};
use super::subset_sum::{MOST_VALUES, SubsetSums};
use super::{Row, Step, Task};

/// The accepted chance of a false match in one search; a false match costs some tens of queries to undo.
const FALSE_MATCH: f64 = 2e-3;
/// The chance that a row fails to tell two explanations apart, when they differ only in cells that tie.
const TIE_SURVIVAL: f64 = 0.35;
/// Weights that tie tend to come in clusters, where cells split more often than forecast.
const LEAST_SPLIT: f64 = 0.1;
/// One search may take this many times the work that is planned for its block.
const WORK_OVERRUN: f64 = 24.0;
/// The share of the expected true splits whose rows are asked in the first round.
const ASKED_AHEAD: f64 = 0.9;

/// What decides the size of blocks and the rows that they need.
#[derive(Clone, Copy, Debug)]
pub struct Odds {
    /// The chance that a cell truly splits.
    pub split: f64,
    /// The chance that a wrong subset matches one row by accident.
    pub accident: f64,
    /// The chance that two totals are equal in size.
    pub tie: f64,
    /// The subset sums that may be listed for each cell.
    pub work: f64,
}

impl Odds {
    /// The block size that takes the fewest queries a cell, within the work allowed; 1 if blocks do not pay.
    pub fn best_size(&self) -> usize {
        let affordable = (2..=MOST_VALUES).take_while(|&size| self.expected_work(size) <= self.work * size as f64);
        // Ties bring rival explanations and false matches, which the count of rows leaves out.
        let direct = if self.tie > 0.0 { 0.7 } else { 0.95 };
        let cost = |&size: &usize| if size == 1 { direct } else { self.expected_rows(size) / size as f64 };
        std::iter::once(1).chain(affordable).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(1)
    }

    fn expected_rows(&self, size: usize) -> f64 {
        let splits = self.split * size as f64;
        // Telling the cells that split from their neighbours takes about one row more.
        splits + self.spare_rows(size, splits.round() as usize) as f64 - (-splits).exp_m1() * (size as f64).log(12.0)
    }

    fn expected_work(&self, size: usize) -> f64 {
        let (mut at_least, mut work) = (1.0, 0.0);
        for splits in 0..size {
            work += at_least * search_work(size, splits).min(WORK_OVERRUN * self.work * size as f64);
            at_least -=
                choose(size, splits) * self.split.powi(splits as i32) * (1.0 - self.split).powi((size - splits) as i32);
        }
        work
    }

    /// The rows beyond `splits` that make a match trustworthy.
    fn spare_rows(&self, size: usize, splits: usize) -> usize {
        let guesses = choose(size, splits) * 2f64.powi((size - splits) as i32);
        let against_accidents = (FALSE_MATCH / guesses).ln() / self.accident.min(0.5).ln();
        // A true split passes for none if one of its parts ties with another cell's total.
        let mimicry = (2.0 * self.split.max(LEAST_SPLIT) * (size * size) as f64 * self.tie).clamp(FALSE_MATCH, 1.0);
        let against_ties = 1.0 + (FALSE_MATCH / mimicry).ln() / TIE_SURVIVAL.ln();
        against_accidents.max(against_ties).max(1.0).ceil() as usize
    }
}

fn choose(size: usize, count: usize) -> f64 {
    (0..count).map(|taken| (size - taken) as f64 / (taken + 1) as f64).product()
}

/// In sums listed, with the fixed cost of a guess counted as 16.
fn search_work(size: usize, splits: usize) -> f64 {
    choose(size, splits) * (16.0 + 2f64.powf((size - splits) as f64 / 2.0))
}

pub struct Block {
    totals: Vec<Estimate>,
    teams: Teams,
    odds: Odds,
    margin: Margin,
    rng: Pcg64,
    shares: Vec<Estimate>,
    /// The cells whose shares are still unknown.
    open: Vec<usize>,
    /// Linearly independent on the open cells. `sums` lacks the rows that are being asked.
    rows: Vec<Row>,
    sums: Vec<Estimate>,
    /// Explanations with fewer true splits than this have been ruled out.
    splits: usize,
}

impl Block {
    pub fn new(totals: Vec<Estimate>, teams: Teams, odds: Odds, margin: Margin, rng: Pcg64) -> Self {
        let (shares, open) = (vec![Estimate::ZERO; totals.len()], (0..totals.len()).collect());
        Self { totals, teams, odds, margin, rng, shares, open, rows: Vec::new(), sums: Vec::new(), splits: 0 }
    }

    /// The rows needed before it is worth decoding again.
    fn decode(&mut self) -> usize {
        while self.rows.len() < self.open.len() {
            let size = self.open.len();
            let needed = self.splits + self.odds.spare_rows(size, self.splits);
            if search_work(size, self.splits) > WORK_OVERRUN * self.odds.work * self.totals.len() as f64 {
                return size;
            } else if self.rows.len() < needed {
                return needed.min(size);
            }
            match self.explanations()[..] {
                [] => self.splits += 1,
                [only] => self.accept(only),
                _ => return self.rows.len() + 1,
            }
        }
        self.open.len()
    }

    /// The variance of a row's sum about what the true shares would give with the totals as estimated.
    fn row_variance(&self) -> f64 {
        let readings = self.sums.iter().map(|sum| sum.variance).fold(0.0, f64::max);
        readings + self.open.iter().map(|&cell| self.totals[cell].variance).sum::<f64>()
    }

    fn explanations(&self) -> Vec<Explanation> {
        let mut system = System { width: self.open.len(), entries: Vec::new() };
        for (row, sum) in self.rows.iter().zip(&self.sums) {
            system.push(self.open.iter().map(|&cell| f64::from(row[cell])), sum.value);
        }
        let totals: Vec<f64> = self.open.iter().map(|&cell| self.totals[cell].value).collect();
        let thorough = self.odds.tie > 0.0 || self.odds.accident > 1e-9;
        let (variance, margin, sums) = (self.row_variance(), self.margin, SubsetSums::default());
        Search { totals: &totals, variance, margin, thorough, sums, found: Vec::new() }.run(&system, self.splits)
    }

    /// Takes the explained cells out of the rows, and drops the rows that then say nothing new.
    fn accept(&mut self, explanation: Explanation) {
        for (bit, cell) in std::mem::take(&mut self.open).into_iter().enumerate() {
            if explanation.open >> bit & 1 == 1 {
                self.open.push(cell);
                continue;
            }
            let whole = explanation.whole >> bit & 1 == 1;
            self.shares[cell] = if whole { self.totals[cell] } else { Estimate::ZERO };
            for (row, sum) in self.rows.iter().zip(&mut self.sums).filter(|_| whole) {
                // A right half's total was taken off the sum already, and putting it back undoes that error.
                sum.value -= f64::from(row[cell]) * self.totals[cell].value;
                sum.variance += f64::from(row[cell]) * self.totals[cell].variance;
            }
        }
        let mut equations: Vec<(Row, Estimate)> = self.rows.drain(..).zip(self.sums.drain(..)).collect();
        equations.sort_by(|a, b| a.1.variance.total_cmp(&b.1.variance));
        for (row, sum) in equations {
            if self.is_new(&row) {
                self.rows.push(row);
                self.sums.push(sum);
            }
        }
    }

    /// Whether `row` is independent of the rows held, on the open cells.
    fn is_new(&self, row: &Row) -> bool {
        let mut basis: Vec<(usize, Vec<f64>)> = Vec::new();
        for row in self.rows.iter().chain([row]) {
            let mut rest: Vec<f64> = self.open.iter().map(|&cell| f64::from(row[cell])).collect();
            for (lead, earlier) in &basis {
                let factor = rest[*lead] / earlier[*lead];
                rest.iter_mut().zip(earlier).for_each(|(entry, earlier)| *entry -= factor * earlier);
            }
            let largest = (0..rest.len()).max_by(|&a, &b| rest[a].abs().total_cmp(&rest[b].abs()));
            let Some(lead) = largest.filter(|&lead| rest[lead].abs() > ZERO) else { return false };
            basis.push((lead, rest));
        }
        true
    }

    /// A row that parts the cells which all earlier rows treat alike, as evenly as their teams allow.
    fn parting_row(&mut self) -> Row {
        let mut row = vec![0; self.totals.len()];
        let mut sides = vec![0i8; self.teams.sizes.len()];
        let mut order = self.open.clone();
        order.shuffle(&mut self.rng);
        for (done, &cell) in order.iter().enumerate() {
            let alike = |&&other: &&usize| self.rows.iter().all(|earlier| earlier[other] == earlier[cell]);
            let mut crowds = [0; 3];
            order[..done].iter().filter(alike).for_each(|&other| crowds[(row[other] + 1) as usize] += 1);
            let side = &mut sides[self.teams.of[cell]];
            let allowed = [-1, 0, 1].into_iter().filter(|&sign| sign * *side >= 0);
            let crowding = |&sign: &i8| (crowds[(sign + 1) as usize], self.rng.random::<u8>());
            row[cell] = allowed.min_by_key(crowding).unwrap_or(0);
            *side = if row[cell] == 0 { *side } else { row[cell] };
        }
        row
    }

    /// A new row. Once a block is bound to take a row a cell, single cells are the most precise rows.
    fn next_row(&mut self, singles: bool) -> Option<Row> {
        if self.rows.is_empty() && !singles {
            return Some(vec![1; self.totals.len()]);
        }
        for _ in 0..if singles { 0 } else { 4 } {
            let row = self.parting_row();
            if self.is_new(&row) {
                return Some(row);
            }
        }
        let single = |&cell: &usize| (0..self.totals.len()).map(|other| i8::from(other == cell)).collect();
        self.open.iter().map(single).find(|row| self.is_new(row))
    }

    /// Solves for the open cells, which have a row each.
    fn solved(&mut self) -> Step {
        let size = self.open.len();
        if size > 0 {
            let matrix = DMatrix::from_fn(size, size, |row, at| f64::from(self.rows[row][self.open[at]]));
            let Some(inverse) = matrix.try_inverse() else { return Step::Failed };
            let values = &inverse * DVector::from_fn(size, |row, _| self.sums[row].value);
            let variances =
                inverse.map(|entry| entry * entry) * DVector::from_fn(size, |row, _| self.sums[row].variance.abs());
            for (at, &cell) in self.open.iter().enumerate() {
                self.shares[cell] = Estimate { value: values[at], variance: variances[at] };
            }
        }
        let doubt = if self.odds.tie > 0.0 || self.odds.accident > 1e-9 { FALSE_MATCH } else { 0.0 };
        Step::Solved(std::mem::take(&mut self.shares), doubt)
    }
}

impl Task for Block {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        self.sums.extend(sums);
        let mut needed = self.decode();
        if sums.is_empty() {
            // Rows that will almost surely be needed are asked at once, to save rounds.
            needed = (needed + (ASKED_AHEAD * self.odds.split * self.open.len() as f64) as usize).min(self.open.len());
        }
        let held = self.rows.len();
        if held == self.open.len() {
            return self.solved();
        }
        while self.rows.len() < needed {
            let Some(row) = self.next_row(needed == self.open.len()) else { return Step::Failed };
            self.rows.push(row);
        }
        Step::Ask(self.rows[held..].to_vec())
    }

    fn bytes(&self) -> usize {
        512 * self.totals.len()
    }
}
