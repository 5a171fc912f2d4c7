//! How fast a chain brings in cells: so that the beam stays full but never overflows.
//!
//! A row tells more the more cells are still undecided, so new cells come in as fast as rows can settle them. The *load*
//! is the entropy of the beam's list, in bits.

use std::f64::consts::{E, TAU};
use std::ops::Range;
use std::sync::Arc;

use revisions::Math;

use crate::forecast::SharePrior;

/// Bits by which a row tells less than a bell curve of its variance would, and the most that it tells of the load.
const SHORT_OF_BELL: f64 = 0.15;
const MOST_OF_LOAD: f64 = 0.9;
/// Bits by which the load stays below the logarithm of the width, to leave room for unlikely assignments. Less makes
/// rows tell more, and loses the truth more often.
const HEADROOM: f64 = 5.0;
/// The headroom for the cells that one row brings in.
const FRESH_HEADROOM: f64 = 5.2;
/// Cells that may take more shares than the first figure get the second as more headroom for each doubling, up to the
/// third in doublings.
const WIDE_HEADROOM: (f64, f64, f64) = (12.0, 1.6, 2.2);
/// More headroom for each unit of chance that the forecast is far off, and the most of it.
const CAUTION: (f64, f64) = (500.0, 2.5);
/// A list may be this many bits short of the width in length, plus its load, before the load is lowered.
const LENGTH_HEADROOM: f64 = 3.5;
/// With a lower load, a row tells little more than a direct query.
const LEAST_LOAD: f64 = 2.5;
/// More rows in a round save rounds, but the forecast of the list drifts.
const ROWS_A_ROUND: usize = 6;
/// A closing row is asked ahead only if this many bits should be left for it. Less saves rounds and wastes rows.
const SURELY_NEEDED: f64 = 1.5;
/// The list's variance falls as this power of its load.
const VARIANCE_LAG: f64 = 0.6;
/// For estimates: a typical load, the largest share of a chain that is undecided at once, and the rows that closing it
/// wastes.
const TYPICAL_LOAD: f64 = 10.0;
const MOST_UNDECIDED: f64 = 0.6;
const CLOSING_ROWS: f64 = 1.2;

/// The bits that a row tells if its sum has this variance and the cells in it have this entropy.
fn row_bits(variance: f64, entropy: f64, math: Math) -> f64 {
    let bell = 0.5 * math.log2(1.0 + TAU * E * variance);
    (bell - SHORT_OF_BELL).min(MOST_OF_LOAD * entropy).max(0.0)
}

/// About the rows that a chain over these cells takes.
pub fn expected_rows(priors: &[Arc<SharePrior>], math: Math) -> f64 {
    let entropy: f64 = priors.iter().map(|prior| prior.entropy).sum();
    let variance: f64 = priors.iter().map(|prior| prior.variance).sum();
    let undecided = variance * f64::min(MOST_UNDECIDED, TYPICAL_LOAD / entropy.max(1.0));
    CLOSING_ROWS + entropy / row_bits(undecided, entropy, math).max(1.0)
}

/// The state of a beam, which is forecast from row to row within a round.
pub struct Pace<'a> {
    pub priors: &'a [Arc<SharePrior>],
    /// The cells brought in.
    pub cells: usize,
    pub load: f64,
    /// The variance that the list gives the sum of a random row.
    pub variance: f64,
    /// The logarithm of the beam's width.
    pub room: f64,
    pub math: Math,
}

impl Pace<'_> {
    /// The cells that each row of the next round brings in, after a list of this length.
    pub fn round(mut self, length: usize, misforecast: f64) -> Vec<Range<usize>> {
        let target = self.target_load(length, misforecast);
        let mut rows = Vec::new();
        while rows.len() < ROWS_A_ROUND {
            let fresh = self.bring_in(target);
            // A row that may turn out needless waits for the next round.
            if !rows.is_empty() && fresh.is_empty() && self.load < SURELY_NEEDED {
                break;
            }
            rows.push(fresh);
            let left = self.load - row_bits(self.variance, self.load, self.math);
            self.variance *= self.math.powf((left / self.load.max(1e-9)).max(0.0), VARIANCE_LAG);
            self.load = left;
        }
        rows
    }

    /// The load that each row should leave.
    fn target_load(&self, length: usize, misforecast: f64) -> f64 {
        let caution = (CAUTION.0 * misforecast).min(CAUTION.1);
        let options =
            self.priors.iter().map(|prior| prior.options.len()).sum::<usize>() as f64 / self.priors.len() as f64;
        let (plain_options, each, most_doublings) = WIDE_HEADROOM;
        let for_options = each * self.math.log2(options / plain_options).clamp(0.0, most_doublings);
        let overflow = self.math.log2(length as f64) - (self.room - LENGTH_HEADROOM);
        f64::max(self.room - HEADROOM - caution - for_options, LEAST_LOAD) - (overflow - self.load).max(0.0)
    }

    /// Adds cells while the next row can bring the load back to `target`. A list with under a bit always gets one.
    fn bring_in(&mut self, target: f64) -> Range<usize> {
        let (first, mut fresh_entropy) = (self.cells, 0.0);
        while let Some(prior) = self.priors.get(self.cells) {
            let (load, variance) = (self.load + prior.entropy, self.variance + prior.variance);
            let overloads = load - row_bits(variance, load, self.math) > target + prior.entropy / 2.0;
            let overflows = fresh_entropy + prior.entropy / 2.0 > self.room - FRESH_HEADROOM;
            if (self.cells > first || self.load > 1.0) && (overloads || overflows) {
                break;
            }
            (self.load, self.variance, self.cells) = (load, variance, self.cells + 1);
            fresh_entropy += prior.entropy;
        }
        first..self.cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{MATH, prior};

    fn round(cells: usize, room: f64, misforecast: f64) -> Vec<Range<usize>> {
        let priors = &vec![prior(&[(0, 1.0), (1, 1.0)]); cells];
        Pace { priors, cells: 0, load: 0.0, variance: 0.0, room, math: MATH }.round(1, misforecast)
    }

    #[test]
    fn rows_bring_in_consecutive_cells_and_fewer_with_less_room_or_trust() {
        let rows = round(100, 12.0, 0.0);
        assert!(rows[0].start == 0 && rows.windows(2).all(|pair| pair[0].end == pair[1].start), "{rows:?}");
        let end = |rows: Vec<Range<usize>>| rows[ROWS_A_ROUND - 1].end;
        assert!(end(rows) > end(round(100, 8.0, 0.0)).max(end(round(100, 12.0, 0.01))));
    }

    #[test]
    fn a_row_that_may_be_needless_is_not_asked_ahead() {
        assert_eq!(round(2, 12.0, 0.0), vec![0..2; 1]);
    }
}
