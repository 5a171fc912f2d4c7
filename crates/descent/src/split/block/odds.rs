//! How large blocks should be, and how many rows make a match trustworthy.

use revisions::{Math, powi};

use super::subset_sum::MOST_VALUES;

/// The accepted chance of a false match in one search; a false match costs some tens of queries to undo.
const FALSE_MATCH: f64 = 2e-3;
/// The chance that a row fails to tell two explanations apart, when they differ only in cells that tie.
const TIE_SURVIVAL: f64 = 0.35;
/// Weights that tie tend to come in clusters, where cells split at least this often whatever the forecast.
const LEAST_SPLIT: f64 = 0.1;
/// One search may take this many times the work that is planned for its block, before the block takes a row a cell.
const WORK_OVERRUN: f64 = 24.0;
/// The fixed cost of a guess, in sums listed.
const GUESS_WORK: f64 = 16.0;
/// A block must be expected to take fewer rows a cell than this: without ties, and with. Ties bring rival explanations
/// and false matches, which the count of rows leaves out.
const WORTH_A_BLOCK: (f64, f64) = (0.95, 0.7);
/// Whatever the forecast, a block is taken to have at least this chance of one more true split.
const LEAST_SURPRISE: f64 = 0.01;
/// In a block of this size, telling the cells that split from their neighbours takes one row more.
const CELLS_AN_EXTRA_ROW: f64 = 12.0;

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
    /// The share of the expected true splits whose rows are asked in the first round.
    pub asked_ahead: f64,
    /// The standard deviations by which the true splits may exceed the forecast, before no search may overrun its work.
    pub patience: f64,
    pub math: Math,
    /// Present if an audit follows.
    pub haste: Option<Haste>,
    /// Present if a false match would be dear.
    pub scrutiny: Option<Scrutiny>,
    /// Whether the true splits are solved for with all rows, and not just one for each.
    pub solves_with_spare_rows: bool,
}

/// The terms on which a match must be too close to be an accident. Errors are mostly far below their bounds, so a true
/// match mostly is, while a false one lies anywhere within them.
#[derive(Clone, Copy, Debug)]
pub struct Scrutiny {
    /// The accepted chance of a false match.
    pub false_match: f64,
    /// The range over which the sums of wrong subsets spread.
    pub spread: f64,
    /// The step between sums, or 0. Any match at all is as close as that.
    pub unit: f64,
}

/// The terms on which a block leaves most of its spare rows to an audit.
#[derive(Clone, Copy, Debug)]
pub struct Haste {
    /// The accepted chance of a false match.
    pub false_match: f64,
    /// What the audit costs each block.
    pub audit_rows: f64,
}

impl Odds {
    /// A chance that no block needs to allow for.
    pub const NEGLIGIBLE: f64 = 1e-9;

    /// The block size that takes the fewest queries a cell, within the work allowed; 1 if blocks do not pay.
    pub fn best_size(&self) -> usize {
        let affordable = (2..=MOST_VALUES).take_while(|&size| self.expected_work(size) <= self.work * size as f64);
        let cost = |&size: &usize| if size == 1 { self.break_even() } else { self.expected_rows(size) / size as f64 };
        std::iter::once(1).chain(affordable).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(1)
    }

    /// Whether a block of this size beats direct queries.
    pub fn pays(&self, size: usize) -> bool {
        self.expected_rows(size) < self.break_even() * size as f64
    }

    fn break_even(&self) -> f64 {
        if self.tie > 0.0 && self.haste.is_none() { WORTH_A_BLOCK.1 } else { WORTH_A_BLOCK.0 }
    }

    /// Whether a wrong explanation can fit the rows.
    pub fn may_mismatch(&self) -> bool {
        self.tie > 0.0 || self.accident > Self::NEGLIGIBLE
    }

    fn false_match(&self) -> f64 {
        self.haste.map_or(FALSE_MATCH, |haste| haste.false_match)
    }

    /// The chance that an accepted match is false. Unless it is zero, a match must be shown to have no rival.
    pub(super) fn error_chance(&self) -> f64 {
        if self.may_mismatch() { self.false_match() } else { 0.0 }
    }

    /// Whether a block of `size` cells may try every guess at `splits` true splits among `open` of them.
    pub(super) fn affords(&self, size: usize, open: usize, splits: usize) -> bool {
        let expected = self.split * size as f64;
        let is_surprised = splits as f64 > expected + self.patience * expected.sqrt() + 1.0;
        self.search_work(open, splits) <= if is_surprised { self.work * size as f64 } else { self.most_work(size) }
    }

    /// The rows beyond `splits` that make a match trustworthy.
    pub fn spare_rows(&self, size: usize, splits: usize) -> usize {
        let accepted = self.false_match();
        let rows_to_reach = |chance: f64, each: f64| self.math.ln(chance) / self.math.ln(each);
        let against_accidents = rows_to_reach(accepted / guesses(size, splits), self.accident.min(0.5));
        // A true split passes for none if one of its parts ties with another cell's total.
        let mimicry = (2.0 * self.split.max(LEAST_SPLIT) * (size * size) as f64 * self.tie).clamp(accepted, 1.0);
        let against_ties = 1.0 + rows_to_reach(accepted / mimicry, TIE_SURVIVAL);
        against_accidents.max(against_ties).max(1.0).ceil() as usize
    }

    /// Whether to accept the only explanation with so many true `splits`, which is within `miss` of all the `rows`.
    pub(super) fn trusts(&self, size: usize, splits: usize, rows: usize, miss: f64) -> bool {
        self.scrutiny.is_none_or(|Scrutiny { false_match, spread, unit }| {
            // With no further split, the true explanation would have matched too.
            let one_more_split = (size as f64 * self.split / (splits + 1) as f64).clamp(LEAST_SURPRISE, 1.0);
            let as_close = powi((2.0 * miss).max(unit) / spread, (rows - splits) as i32);
            one_more_split * guesses(size, splits) * as_close <= false_match
        })
    }

    fn expected_rows(&self, size: usize) -> f64 {
        let splits = self.split * size as f64;
        let (any_splits, extra) =
            (-self.math.exp_m1(-splits), self.math.ln(size as f64) / self.math.ln(CELLS_AN_EXTRA_ROW));
        splits
            + self.spare_rows(size, splits.round() as usize) as f64
            + any_splits * extra
            + self.haste.map_or(0.0, |haste| haste.audit_rows)
    }

    fn expected_work(&self, size: usize) -> f64 {
        let (mut at_least, mut work) = (1.0, 0.0);
        for splits in 0..size {
            work += at_least * self.search_work(size, splits).min(self.most_work(size));
            at_least -=
                choose(size, splits) * powi(self.split, splits as i32) * powi(1.0 - self.split, (size - splits) as i32);
        }
        work
    }

    fn most_work(&self, size: usize) -> f64 {
        WORK_OVERRUN * self.work * size as f64
    }

    /// In sums listed.
    fn search_work(&self, size: usize, splits: usize) -> f64 {
        choose(size, splits) * (GUESS_WORK + self.math.exp2((size - splits) as f64 / 2.0))
    }
}

/// The explanations of a block that have so many true splits.
fn guesses(size: usize, splits: usize) -> f64 {
    choose(size, splits) * powi(2.0, (size - splits) as i32)
}

fn choose(size: usize, count: usize) -> f64 {
    (0..count).map(|taken| (size - taken) as f64 / (taken + 1) as f64).product()
}

/// Odds for totals of full precision that seldom split.
#[cfg(test)]
pub const PRECISE: Odds = Odds {
    split: 1e-3,
    accident: 1e-13,
    tie: 0.0,
    work: 8000.0,
    asked_ahead: 0.9,
    patience: f64::INFINITY,
    math: Math::Portable,
    haste: None,
    scrutiny: None,
    solves_with_spare_rows: true,
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_shrink_as_cells_split_more_often_until_none_pays() {
        let sizes = [1e-3, 0.2, 0.95].map(|split| Odds { split, ..PRECISE }.best_size());
        assert!(sizes[0] == MOST_VALUES && (8..MOST_VALUES).contains(&sizes[1]) && sizes[2] == 1, "{sizes:?}");
    }

    #[test]
    fn coarse_totals_and_ties_need_more_rows() {
        assert_eq!(PRECISE.spare_rows(20, 1), 1);
        assert_eq!(Odds { accident: 1e-3, ..PRECISE }.spare_rows(20, 1), 4);
        assert_eq!(Odds { tie: 0.1, ..PRECISE }.spare_rows(20, 1), 7);
    }
}
