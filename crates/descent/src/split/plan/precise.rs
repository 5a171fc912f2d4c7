//! Plans for totals of high precision: blocks, as large as time allows.

use super::{Planner, even_parts};
use crate::cell::Cell;
use crate::split::audit;
use crate::split::batch::SpanGroups;
use crate::split::block::{Block, Haste, Odds, Scrutiny};
use crate::split::job::Job;
use crate::split::pack::Packer;

/// Cells this close in a batch are likely to share a block.
const TIE_REACH: usize = 12;
/// Packing mixes the cells, which hides that. So blocks are cut from batches where totals tie more often than this.
const MOST_TIES_TO_PACK: f64 = 1e-4;
/// The subset sums that may be listed for each cell in any case, whatever the revision allows a level.
const LEAST_WORK: f64 = 500.0;
/// The share of the expected true splits whose rows are asked in the first round. More saves rounds and wastes rows.
const ASKED_AHEAD: f64 = 0.9;
/// From this many cells on, a level is large.
const LARGE_LEVEL: usize = 600;
/// On other levels, a smaller batch is not parted by the sizes of its totals, since that would only make its blocks smaller.
const FEWEST_PARTED: usize = 100;
/// Where wrong subsets match this often, large blocks gain too little for their time.
const COARSE: f64 = 1e-3;
/// An audit adds up hundreds of totals, so a block's sums must be exact to this share of their spread.
const AUDITABLE: f64 = 1e-4;
/// Where faults spread, one costs about as much as the whole search. The accepted chance of a false match is then this,
/// divided by the items known of. Less asks more rows than the faults would cost.
const FALSE_MATCHES_A_SEARCH: f64 = 7e-3;
/// Where wrong subsets match more often than this, so much care would cost every block a row, and tests are cheaper.
const SCRUTABLE: f64 = 1e-4;
/// A typical block, for counting those that will share an audit.
const CELLS_A_BLOCK: usize = 16;
/// The odds are judged on this many cells, which is enough for a median.
const CELLS_SAMPLED: usize = 64;
/// A block's sums spread over this many typical totals, and carry the errors of this many.
const SUM_SPREAD: f64 = 5.0;
const TOTALS_IN_A_SUM: f64 = 20.0;
/// A block size is reused while the chance of a true split stays within one of this many steps of a doubling.
const STEPS_A_DOUBLING: f64 = 8.0;

impl Planner<'_> {
    pub(super) fn packs_blocks(&self) -> bool {
        self.workshop.rules.tuning.packs_blocks
            && self.forecast.lattice.is_none()
            && self.forecast.tie_chance <= MOST_TIES_TO_PACK
    }

    /// Takes a batch, or a whole family and its packer.
    pub(super) fn plan_precise(&mut self, batch: &[usize], packer: Option<&Packer>) {
        let clear = |planner: &Self, cell: &Cell| {
            cell.total.value.abs()
                > planner.workshop.rules.tuning.clear_of_error * planner.margin.of(cell.total.variance)
        };
        let members = self.sift(batch, clear);
        let members = self.without_repeated_totals(members);
        let is_large = members.len() >= FEWEST_PARTED || self.cells.len() >= LARGE_LEVEL;
        let Some(sizes) = self.forecast.sizes.as_ref().filter(|_| is_large) else {
            return self.blocks(members, None, packer);
        };
        let (telling, plain) =
            members.into_iter().partition(|&member| sizes.is_telling(self.cells[member].total.value));
        self.blocks(plain, Some(false), packer);
        self.blocks(telling, Some(true), packer);
    }

    /// `are_telling` is `None` unless the cells were parted by the sizes of their totals.
    fn blocks(&mut self, members: Vec<usize>, are_telling: Option<bool>, packer: Option<&Packer>) {
        if members.len() < 2 {
            return self.direct(members);
        }
        let odds = self.odds(&members, are_telling);
        let size = self.block_size(&odds, are_telling == Some(true));
        let cut = || even_parts(&members, size).map(<[usize]>::to_vec).collect();
        for part in &packer.filter(|_| size > 1).map_or_else(cut, |packer| packer.pack(&members, size)) {
            if part.len() == 1 || odds.haste.is_some() && !odds.pays(part.len()) {
                self.direct(part.iter().copied());
                continue;
            }
            let totals = part.iter().map(|&member| self.cells[member].total).collect();
            let block = Block::new(totals, SpanGroups::new(self.cells, part), odds, self.margin, self.workshop.fork());
            self.jobs.push(Job::new(part, block, self.failures).hasty(odds.haste.is_some()));
        }
    }

    fn block_size(&mut self, odds: &Odds, are_telling: bool) -> usize {
        let audit_rows = odds.haste.map_or(0.0, |haste| STEPS_A_DOUBLING * haste.audit_rows);
        let rounded =
            [STEPS_A_DOUBLING * odds.math.log2(odds.split), odds.math.log2(odds.accident), odds.work, audit_rows];
        let key = rounded.map(|value| value as i32);
        let sized = &mut self.sized[usize::from(are_telling)];
        let known = sized.filter(|&(sized_for, _)| sized_for == key);
        sized.insert(known.unwrap_or_else(|| (key, odds.best_size()))).1
    }

    /// Sends to be weighed directly the cells whose total recurs among their neighbours. Several equal totals that
    /// split evenly look just like half of them staying whole.
    fn without_repeated_totals(&mut self, members: Vec<usize>) -> Vec<usize> {
        if self.forecast.tie_chance == 0.0 {
            return members;
        }
        let total = |at: usize| self.cells[members[at]].total;
        let is_tied = |&at: &usize| {
            let near = at.saturating_sub(TIE_REACH)..members.len().min(at + TIE_REACH + 1);
            let slack = self.margin.of(2.0 * total(at).variance);
            near.filter(|&other| (total(other).value.abs() - total(at).value.abs()).abs() <= slack).count() > 2
        };
        let (tied, free): (Vec<usize>, Vec<usize>) = (0..members.len()).partition(is_tied);
        self.direct(tied.into_iter().map(|at| members[at]));
        free.into_iter().map(|at| members[at]).collect()
    }

    fn odds(&self, members: &[usize], are_telling: Option<bool>) -> Odds {
        let sample: Vec<&Cell> =
            members.iter().step_by(members.len() / CELLS_SAMPLED + 1).map(|&member| &self.cells[member]).collect();
        let mut sizes: Vec<f64> = sample.iter().map(|cell| cell.total.value.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        let variance = sample.iter().map(|cell| cell.total.variance).sum::<f64>() / sample.len() as f64;
        let (error, spread) = (2.0 * self.margin.of(TOTALS_IN_A_SUM * variance), SUM_SPREAD * sizes[sizes.len() / 2]);
        let unit = self.forecast.unit.unwrap_or(0.0);
        let accident = error.max(unit) / spread;
        let may_audit = self.workshop.rules.tuning.audits_blocks && self.failures == 0 && error < AUDITABLE * spread;
        let blocks = self.family_sizes[sample[0].family] / members.len().min(CELLS_A_BLOCK);
        let haste = Haste { false_match: self.workshop.haste, audit_rows: audit::rows_a_block(blocks) };
        let tuning = self.workshop.rules.tuning;
        let (level_work, most_work) = tuning.level_work;
        let most_work = if accident > COARSE { LEAST_WORK } else { most_work };
        // A whole family may mix cells of two sizes, where a batch is judged by its first.
        let judged = if self.packs_blocks() { &sample[..] } else { &sample[..1] };
        let by_density =
            judged.iter().map(|cell| self.forecast.split_chance(cell.half_areas())).sum::<f64>() / judged.len() as f64;
        let split = self
            .forecast
            .sizes
            .as_ref()
            .zip(are_telling)
            .map_or(by_density, |(sizes, telling)| sizes.split_chance(telling, by_density));
        let scrutiny = Scrutiny { false_match: FALSE_MATCHES_A_SEARCH / self.forecast.items as f64, spread, unit };
        let scrutinises = tuning.doubts_loose_matches && self.workshop.faults_spread && accident < SCRUTABLE;
        let odds = Odds {
            split: split.clamp(Odds::NEGLIGIBLE, 1.0),
            accident,
            tie: self.forecast.tie_chance,
            work: (level_work / self.cells.len() as f64).clamp(LEAST_WORK, most_work),
            asked_ahead: if self.cells.len() >= LARGE_LEVEL { tuning.asked_ahead_on_large_levels } else { ASKED_AHEAD },
            patience: tuning.patience_with_splits,
            math: self.workshop.rules.math,
            haste: None,
            scrutiny: scrutinises.then_some(scrutiny),
            solves_with_spare_rows: tuning.solves_with_spare_rows,
        };
        let hasty = Odds { haste: Some(haste), scrutiny: None, ..odds };
        let saved = || odds.spare_rows(CELLS_A_BLOCK, 1) as f64 - hasty.spare_rows(CELLS_A_BLOCK, 1) as f64;
        if may_audit && odds.may_mismatch() && saved() > haste.audit_rows { hasty } else { odds }
    }
}
