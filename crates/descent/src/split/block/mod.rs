//! The task for weights of high precision: add rows to a small block of cells until one explanation stands out.

mod explain;
mod odds;
mod solve;
mod subset_sum;

use evidence::{Estimate, Margin};
use nalgebra::DMatrix;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use explain::{Explainer, Explanation, System, ZERO};
pub use odds::{Haste, Odds, Scrutiny};
pub use subset_sum::SubsetSums;

use super::batch::SpanGroups;
use super::task::{Row, Step, Task};

/// The random rows that are tried for one that is independent, before a single cell is taken.
const ROW_TRIES: usize = 4;

pub struct Block {
    totals: Vec<Estimate>,
    groups: SpanGroups,
    odds: Odds,
    margin: Margin,
    rng: Pcg64,
    shares: Vec<Estimate>,
    /// The cells whose shares are still unknown.
    open: Vec<usize>,
    /// Linearly independent on the open cells. `sums` lacks the rows that are being asked.
    rows: Vec<Row>,
    sums: Vec<Estimate>,
    /// Rows that follow from those, with their sums.
    spare: Vec<(Row, Estimate)>,
    /// Explanations with fewer true splits than this have been ruled out.
    splits: usize,
}

impl Block {
    pub fn new(totals: Vec<Estimate>, groups: SpanGroups, odds: Odds, margin: Margin, rng: Pcg64) -> Self {
        let (shares, open) = (vec![Estimate::ZERO; totals.len()], (0..totals.len()).collect());
        let (rows, sums, spare) = Default::default();
        Self { totals, groups, odds, margin, rng, shares, open, rows, sums, spare, splits: 0 }
    }

    /// The rows needed before it is worth decoding again.
    fn decode(&mut self) -> usize {
        while self.rows.len() < self.open.len() {
            let size = self.open.len();
            let needed = self.splits + self.odds.spare_rows(size, self.splits);
            if !self.odds.affords(self.totals.len(), size, self.splits) {
                return size;
            } else if self.rows.len() < needed {
                return needed.min(size);
            }
            match self.explanations()[..] {
                [] => self.splits += 1,
                [only] if self.odds.trusts(size, self.splits, self.rows.len(), only.miss) => self.accept(only),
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
        let wanted = if self.odds.error_chance() > 0.0 { 2 } else { 1 };
        Explainer::new(&totals, self.margin.of(self.row_variance()), wanted).run(&system, self.splits)
    }

    /// Takes the explained cells out of the rows, and sets aside the rows that then say nothing new.
    fn accept(&mut self, explanation: Explanation) {
        let mut equations: Vec<(Row, Estimate)> = self.rows.drain(..).zip(self.sums.drain(..)).collect();
        for (bit, cell) in std::mem::take(&mut self.open).into_iter().enumerate() {
            if explanation.open >> bit & 1 == 1 {
                self.open.push(cell);
                continue;
            }
            let whole = explanation.whole >> bit & 1 == 1;
            self.shares[cell] = if whole { self.totals[cell] } else { Estimate::ZERO };
            for (row, sum) in equations.iter_mut().chain(&mut self.spare).filter(|_| whole) {
                // A right half's total was taken off the sum already, and putting it back undoes that error.
                sum.value -= f64::from(row[cell]) * self.totals[cell].value;
                sum.variance += f64::from(row[cell]) * self.totals[cell].variance;
            }
        }
        equations.sort_by(|a, b| a.1.variance.total_cmp(&b.1.variance));
        for (row, sum) in equations {
            if self.is_new(&row) {
                self.rows.push(row);
                self.sums.push(sum);
            } else if self.odds.solves_with_spare_rows {
                self.spare.push((row, sum));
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

    /// A row that parts the cells which all earlier rows treat alike, as evenly as their groups allow.
    fn parting_row(&mut self) -> Row {
        let mut row = vec![0; self.totals.len()];
        let mut sides = vec![0i8; self.groups.sizes.len()];
        let mut order = self.open.clone();
        order.shuffle(&mut self.rng);
        for (done, &cell) in order.iter().enumerate() {
            let alike = |&&other: &&usize| self.rows.iter().all(|earlier| earlier[other] == earlier[cell]);
            let mut counts = [0; 3];
            order[..done].iter().filter(alike).for_each(|&other| counts[(row[other] + 1) as usize] += 1);
            let side = &mut sides[self.groups.of[cell]];
            let allowed = [-1, 0, 1].into_iter().filter(|&sign| sign * *side >= 0);
            let count_of = |&sign: &i8| (counts[(sign + 1) as usize], self.rng.random::<u8>());
            row[cell] = allowed.min_by_key(count_of).unwrap_or(0);
            *side = if row[cell] == 0 { *side } else { row[cell] };
        }
        row
    }

    /// A new row. Once a block is bound to take a row a cell, single cells are the most precise rows.
    fn next_row(&mut self, singles: bool) -> Option<Row> {
        if self.rows.is_empty() && !singles {
            return Some(vec![1; self.totals.len()]);
        }
        for _ in 0..if singles { 0 } else { ROW_TRIES } {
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
            let spare = self.spare.iter().map(|(row, sum)| (row, *sum));
            let (rows, sums): (Vec<&Row>, Vec<Estimate>) = self.rows.iter().zip(self.sums.clone()).chain(spare).unzip();
            let matrix = DMatrix::from_fn(rows.len(), size, |row, at| f64::from(rows[row][self.open[at]]));
            let Some(shares) = solve::shares(&matrix, &sums) else { return Step::Failed };
            self.open.iter().zip(shares).for_each(|(&cell, share)| self.shares[cell] = share);
        }
        let needs_no_audit = self.odds.haste.is_some() && size == self.totals.len();
        Step::Solved(std::mem::take(&mut self.shares), if needs_no_audit { 0.0 } else { self.odds.error_chance() })
    }
}

impl Task for Block {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        self.sums.extend(sums);
        let mut needed = self.decode();
        if sums.is_empty() {
            // Rows that will almost surely be needed are asked at once, to save rounds.
            needed = (needed + (self.odds.asked_ahead * self.odds.split * self.open.len() as f64) as usize)
                .min(self.open.len());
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

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::split::task::{Played, play};
    use crate::testing::{MARGIN, exact};

    /// Plays a block of 16 cells in groups of `group`, of which the given ones truly split.
    fn played(true_splits: &[usize], group: usize) -> Played {
        let mut rng = Pcg64::seed_from_u64(1);
        let totals: Vec<f64> = (0..16).map(|_| rng.random_range(1.0..4.0)).collect();
        let part = |cell| if true_splits.contains(&cell) { rng.random() } else { f64::from(rng.random_bool(0.5)) };
        let shares: Vec<f64> = (0..16).map(part).zip(&totals).map(|(part, total)| part * total).collect();
        let odds = Odds { split: 0.01, ..odds::PRECISE };
        let groups = SpanGroups::of_sizes(vec![group; 16 / group]);
        let played = play(Block::new(totals.into_iter().map(exact).collect(), groups, odds, MARGIN, rng), &shares);
        let found = played.shares.as_ref().unwrap();
        assert!(found.iter().zip(&shares).all(|(found, share)| (found - share).abs() < 1e-9), "{found:?}");
        played
    }

    #[test]
    fn one_row_tells_sixteen_cells_and_each_true_split_costs_about_one_more() {
        assert_eq!(played(&[], 1).rows.len(), 1);
        assert!((3..=6).contains(&played(&[3, 11], 1).rows.len()));
        assert_eq!(played(&Vec::from_iter(0..16), 1).rows.len(), 16);
    }

    #[test]
    fn under_scrutiny_a_true_split_does_not_pass_for_a_loose_match() {
        // The first cell splits, and its share comes within the margin of the second's total.
        let totals = [3.0, 2.0, 7.0, 13.0].map(|total: f64| Estimate { value: total.sqrt(), variance: 1e-12 });
        let shares = [totals[1].value + 5e-6, 0.0, totals[2].value, 0.0];
        let [trusting, wary] = [None, Some(Scrutiny { false_match: 1e-7, spread: 10.0, unit: 0.0 })].map(|scrutiny| {
            let (odds, groups) = (Odds { scrutiny, ..odds::PRECISE }, SpanGroups::of_sizes(vec![1; 4]));
            play(Block::new(totals.to_vec(), groups, odds, MARGIN, Pcg64::seed_from_u64(1)), &shares).shares.unwrap()
        });
        assert_eq!(trusting[0], 0.0);
        assert!(wary.iter().zip(shares).all(|(found, share)| (found - share).abs() < 1e-12), "{wary:?}");
    }

    #[test]
    fn cells_of_one_span_never_take_opposite_halves() {
        let rows = played(&[1, 2, 9], 4).rows;
        assert!(rows.iter().flat_map(|row| row.chunks(4)).all(|group| !(group.contains(&1) && group.contains(&-1))));
    }
}
