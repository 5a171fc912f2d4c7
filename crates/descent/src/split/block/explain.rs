//! Decodes rows in which most shares are all or nothing of a known total, and a few are anything.
//!
//! For each guess at the cells that truly split, elimination removes their shares from the rows, and what is left is a
//! subset sum. So `k` true splits need only `k + 1` rows, if the totals are precise enough to make a match telling.

use super::subset_sum::SubsetSums;

/// Coefficients are ratios of small whole numbers, so anything below this is a rounded zero.
pub const ZERO: f64 = 1e-9;

/// Equations in the shares of some cells.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub width: usize,
    /// Each row is `width` coefficients, its sum, and the factor by which its variance has grown.
    pub entries: Vec<f64>,
}

impl System {
    pub fn push(&mut self, coefficients: impl Iterator<Item = f64>, sum: f64) {
        self.entries.extend(coefficients.chain([sum, 1.0]));
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.entries.chunks_exact(self.width + 2)
    }

    /// The cells that have a coefficient in some row, as a bit mask.
    fn present(&self) -> u32 {
        let in_row = |row: &[f64]| (0..self.width).map(|cell| u32::from(row[cell].abs() > ZERO) << cell).sum::<u32>();
        self.rows().map(in_row).fold(0, |all, mask| all | mask)
    }

    /// Writes to `rest` the equations that remain when the share of `cell`, which is present, is unknown.
    fn eliminate(&self, cell: usize, rest: &mut Self) {
        let width = self.width;
        rest.width = width;
        rest.entries.clear();
        let by_size = |a: &(usize, &[f64]), b: &(usize, &[f64])| a.1[cell].abs().total_cmp(&b.1[cell].abs());
        let Some((used, pivot)) = self.rows().enumerate().max_by(by_size) else { return };
        for (_, row) in self.rows().enumerate().filter(|&(at, _)| at != used) {
            let factor = row[cell] / pivot[cell];
            rest.entries.extend(row[..=width].iter().zip(pivot).map(|(entry, pivot)| entry - factor * pivot));
            rest.entries.push(row[width + 1] + factor * factor * pivot[width + 1]);
        }
    }
}

/// An explanation of the rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Explanation {
    /// The cells whose shares the match says nothing about: the true splits, and any that the rows confuse with them.
    pub open: u32,
    /// The other cells whose share is the whole total.
    pub whole: u32,
    /// The most by which it misses a row.
    pub miss: f64,
}

/// A search for the explanations of one system.
pub struct Explainer<'a> {
    totals: &'a [f64],
    /// How far one row's sum may be off, the errors of the totals included.
    slack: f64,
    /// With 2, the search looks on for a rival after one guess has matched.
    wanted: usize,
    sums: SubsetSums,
    found: Vec<Explanation>,
}

impl<'a> Explainer<'a> {
    pub fn new(totals: &'a [f64], slack: f64, wanted: usize) -> Self {
        Self { totals, slack, wanted, sums: SubsetSums::default(), found: Vec::new() }
    }

    /// Up to two explanations with `splits` unknown shares.
    pub fn run(mut self, system: &System, splits: usize) -> Vec<Explanation> {
        self.guess(system, 0, &mut vec![System::default(); splits]);
        self.found
    }

    fn is_done(&self) -> bool {
        self.found.len() >= self.wanted
    }

    fn guess(&mut self, system: &System, first: usize, scratch: &mut [System]) {
        let present = system.present();
        let Some((rest, scratch)) = scratch.split_first_mut() else { return self.match_rest(system, present) };
        for cell in (first..system.width - scratch.len()).filter(|cell| present >> cell & 1 == 1) {
            system.eliminate(cell, rest);
            // If an earlier cell vanished too, this guess was already made through that cell.
            let earlier = (1 << cell) - 1;
            if rest.present() & earlier == present & earlier {
                self.guess(rest, cell + 1, scratch);
            }
            if self.is_done() {
                return;
            }
        }
    }

    fn match_rest(&mut self, system: &System, present: u32) {
        let width = system.width;
        let slack_of = |row: &[f64]| row[width + 1].sqrt() * self.slack;
        // Irrational factors blend the rows into one that matches only where all of them do.
        let mut blend = [0.0; u32::BITS as usize + 1];
        let (mut factor, mut slack) = (1.0, 0.0);
        for row in system.rows() {
            blend.iter_mut().zip(&row[..=width]).for_each(|(blended, entry)| *blended += factor * entry);
            slack += factor * slack_of(row);
            factor *= std::f64::consts::FRAC_PI_4;
        }
        let (mut cells, mut values, mut count) = ([0; u32::BITS as usize], [0.0; u32::BITS as usize], 0);
        for cell in (0..width).filter(|cell| present >> cell & 1 == 1) {
            (cells[count], values[count]) = (cell, blend[cell] * self.totals[cell]);
            count += 1;
        }
        let (totals, found) = (self.totals, &mut self.found);
        self.sums.matches(&values[..count], blend[width], slack, |mask| {
            let chosen = || (0..count).filter(move |bit| mask >> bit & 1 == 1).map(|bit| cells[bit]);
            let miss = |row: &[f64]| (chosen().map(|cell| row[cell] * totals[cell]).sum::<f64>() - row[width]).abs();
            if system.rows().all(|row| miss(row) <= slack_of(row)) {
                found.push(Explanation {
                    open: !present & ((1 << width) - 1),
                    whole: chosen().map(|cell| 1 << cell).sum(),
                    miss: system.rows().map(miss).fold(0.0, f64::max),
                });
            }
            found.len() < 2
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn explanations(totals: [f64; 3], rows: &[([f64; 3], f64)], splits: usize) -> Vec<Explanation> {
        let mut system = System { width: 3, entries: Vec::new() };
        rows.iter().for_each(|&(row, sum)| system.push(row.into_iter(), sum));
        Explainer::new(&totals, 1e-9, 2).run(&system, splits)
    }

    #[test]
    fn a_true_split_is_eliminated_and_the_rest_matched() {
        // The shares are 1.1, 0.9 and 0.
        let (totals, rows) = ([1.1, 2.37, 4.9], [([1.0, 1.0, 1.0], 2.0), ([1.0, -1.0, 0.0], 0.2)]);
        assert_eq!(explanations(totals, &rows, 0), []);
        assert!(matches!(
            explanations(totals, &rows, 1)[..],
            [Explanation { open: 0b010, whole: 0b001, miss: ..1e-15 }]
        ));
    }

    #[test]
    fn equal_totals_are_rivals() {
        assert_eq!(explanations([1.5, 1.5, 4.9], &[([1.0; 3], 1.5)], 0).len(), 2);
    }
}
