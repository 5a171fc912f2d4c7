//! The coefficients of a chain's rows: random, but chosen to tell the likeliest assignments apart.

use std::collections::HashMap;
use std::ops::Range;

use rand::RngExt;
use rand_pcg::Pcg64;
use revisions::Math;

use super::beam::Beam;
use crate::split::batch::SpanGroups;
use crate::split::task::Row;
use crate::stats::moments;

/// A row is the best of this many random ones. More save a row now and then, for time in proportion.
const CANDIDATES: usize = 6;
/// The random rows on which a list's variance is measured.
const VARIANCE_SAMPLES: usize = 3;
/// A cell is in a row with a chance of a half, plus this over the size of its group. A lone cell varies by its side, so
/// it should nearly always be in; a group on one side varies only by who is in.
const LONE_CELL_BONUS: f64 = 0.38;

pub struct RowMaker {
    groups: SpanGroups,
    /// For each cell, a hash of its group and of the rows that it has been in.
    histories: Vec<u64>,
    pub rng: Pcg64,
}

fn hashed(hash: u64, value: u64) -> u64 {
    hash.wrapping_mul(1_000_003).wrapping_add(value)
}

impl RowMaker {
    pub fn new(groups: SpanGroups, rng: Pcg64) -> Self {
        Self { histories: groups.of.iter().map(|&group| group as u64).collect(), groups, rng }
    }

    /// A random row that ends with all the `fresh` cells. Settled cells are in it too, at no cost, so that an early
    /// mistake shows.
    pub fn random(&mut self, fresh: &Range<usize>) -> Row {
        // Only sides relative to each other tell anything, and a left half does not rely on its cell's total.
        let side = |group: usize| if group == 0 || self.rng.random() { 1 } else { -1 };
        let sides: Vec<i8> = (0..self.groups.sizes.len()).map(side).collect();
        // Cells that have been in the same rows so far take turns, so that no two can trade shares unnoticed.
        let mut turns: HashMap<u64, bool> = HashMap::new();
        let sign = |cell: usize| {
            let group = self.groups.of[cell];
            if cell >= fresh.start {
                return sides[group];
            }
            let chance_in = 0.5 + LONE_CELL_BONUS / self.groups.sizes[group] as f64;
            let is_in = match turns.remove(&self.histories[cell]) {
                Some(twin_is_in) => !twin_is_in,
                None => *turns.entry(self.histories[cell]).or_insert(self.rng.random_bool(chance_in)),
            };
            sides[group] * i8::from(is_in)
        };
        (0..fresh.end).map(sign).collect()
    }

    /// The variance that the `leaders` of the list give the sum of a random row.
    pub fn variance(&mut self, beam: &Beam, leaders: &[usize]) -> f64 {
        let variance = |_| {
            let row = self.random(&(beam.cells()..beam.cells()));
            let sums = beam.partial_sums(&row, leaders.iter().copied()).into_iter().map(f64::from);
            moments(sums.zip(leaders.iter().map(|&at| beam.chances()[at]))).1
        };
        (0..VARIANCE_SAMPLES).map(variance).sum::<f64>() / VARIANCE_SAMPLES as f64
    }

    /// One row for each range of fresh cells. Each best parts the `leaders` that the earlier ones leave together.
    pub fn round(&mut self, fresh: &[Range<usize>], beam: &Beam, leaders: &[usize], math: Math) -> Vec<Row> {
        let mut classes = vec![0; leaders.len()];
        let mut rows = Vec::new();
        for fresh in fresh {
            let mut best = (f64::MIN, Row::new(), Vec::new());
            for _ in 0..if leaders.len() > 1 { CANDIDATES } else { 1 } {
                let row = self.random(fresh);
                let sums = beam.partial_sums(&row, leaders.iter().copied());
                let parted: Vec<u64> =
                    classes.iter().zip(sums).map(|(&class, sum)| hashed(class, sum as u64)).collect();
                let entropy = class_entropy(&parted, leaders, beam.chances(), math);
                if entropy > best.0 {
                    best = (entropy, row, parted);
                }
            }
            classes = best.2;
            self.remember(&best.1);
            rows.push(best.1);
        }
        rows
    }

    fn remember(&mut self, row: &Row) {
        for (cell, history) in self.histories.iter_mut().enumerate() {
            *history = hashed(*history, row.get(cell).map_or(0, |sign| u64::from(sign.unsigned_abs()) << 16));
        }
    }
}

/// How evenly the chances of the `leaders` are spread over their classes.
fn class_entropy(classes: &[u64], leaders: &[usize], chances: &[f64], math: Math) -> f64 {
    let mut by_class: Vec<(u64, usize)> = classes.iter().copied().zip(leaders.iter().copied()).collect();
    by_class.sort_unstable();
    let masses =
        by_class.chunk_by(|a, b| a.0 == b.0).map(|class| class.iter().map(|&(_, at)| chances[at]).sum::<f64>());
    masses.map(|mass| -mass * math.ln(mass)).sum()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_group_keeps_to_one_side_twins_take_turns_and_fresh_cells_are_in() {
        let mut maker = RowMaker::new(SpanGroups::of_sizes(vec![2, 4, 3]), Pcg64::seed_from_u64(1));
        for _ in 0..50 {
            let row = maker.random(&(6..9));
            assert_eq!([&row[..2], &row[2..6], &row[6..]].map(|group| group.iter().sum::<i8>().abs()), [1, 2, 3]);
        }
    }
}
