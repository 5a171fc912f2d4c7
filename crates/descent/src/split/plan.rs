//! Chooses a task for each cell, by the queries that each kind is expected to take.

use std::ops::Range;
use std::sync::Arc;

use evidence::Margin;
use rand::SeedableRng;
use rand_pcg::Pcg64;
use searchmatrix::{DigitMatrix, Entries};

use super::batch::{Teams, batches};
use super::beam::Width;
use super::block::{Block, Odds};
use super::chain::{self, Chain};
use super::matrix::Matrix;
use super::{CAREFUL_FROM, Direct, Job, Strategy, Task};
use crate::forecast::{Forecast, SharePrior};
use crate::{Cell, Units};

/// Larger matrices save little more, and their queries take time in the square of this.
const MOST_IN_MATRIX: usize = 2048;
/// The accepted chance that a matrix is spoiled by a weight of the other sign, and the size below which none pays then.
const MATRIX_RISK: f64 = 0.2;
const FEWEST_IN_RISKY_MATRIX: usize = 200;
const MOST_IN_CHAIN: usize = 512;
/// Cells this close in a batch are likely to share a block.
const TIE_REACH: usize = 12;
/// A total this many times its error or less would match too many sums.
const CLEAR_OF_ERROR: f64 = 64.0;
/// A chain is cut in two if more lost items than this are expected to get into its queries.
const MOST_LEAK: f64 = 0.12;
/// A chain must be expected to take fewer rows a cell than this.
const WORTH_A_CHAIN: f64 = 0.9;
/// The chance that a forecast is far off, where items seem to lie at random.
const LEAST_DISTRUST: f64 = 0.0005;
/// What clustering adds to that chance.
const RAGGED_DISTRUST: f64 = 0.05;
/// The beam's width times the items known of, which bounds the time of a search.
const BEAM_WORK: usize = 8_000_000;
/// One pruning may discard the mass of this many average assignments of a full beam.
const PRUNED_ASSIGNMENTS: f64 = 1.6;
/// The subset sums that may be listed for one level,
const LEVEL_WORK: f64 = 1e6;
/// but at least this many for each cell,
const LEAST_CELL_WORK: f64 = 500.0;
/// and at most this many.
const MOST_CELL_WORK: f64 = 8000.0;
/// Where wrong subsets match this often, large blocks gain too little for their time.
const COARSE: f64 = 1e-3;
/// The cells of a smaller task that failed are weighed directly at once.
const FEWEST_TO_QUARTER: usize = 24;
/// The most entropy in one chain.
const CHAIN_BITS: f64 = 180.0;

pub(super) struct Planner<'a> {
    cells: &'a [Cell],
    forecast: &'a mut Forecast,
    margin: Margin,
    rng: &'a mut Pcg64,
    /// The block size last worked out, and for which odds.
    sized: Option<([i32; 3], usize)>,
    jobs: Vec<Job>,
    failures: u32,
    /// For each family, the expected number of items in cells that were dropped.
    doubts: Vec<f64>,
}

impl<'a> Planner<'a> {
    pub fn new(
        cells: &'a [Cell],
        forecast: &'a mut Forecast,
        margin: Margin,
        rng: &'a mut Pcg64,
        doubts: Vec<f64>,
    ) -> Self {
        Self { cells, forecast, margin, rng, sized: None, jobs: Vec::new(), failures: 0, doubts }
    }

    pub fn first_jobs(&mut self, strategy: Strategy) -> Vec<Job> {
        match strategy {
            Strategy::Direct => self.direct(0..self.cells.len()),
            Strategy::Joint => batches(self.cells).iter().for_each(|batch| self.plan(batch)),
        }
        std::mem::take(&mut self.jobs)
    }

    /// Plans again for cells whose task failed: in smaller parts, most of which are free of the cause, then directly.
    pub fn retry(&mut self, members: &[usize], failures: u32) -> Vec<Job> {
        let gives_up = failures > CAREFUL_FROM || members.len() < FEWEST_TO_QUARTER;
        self.failures = if gives_up { failures.max(CAREFUL_FROM) } else { failures };
        if gives_up {
            self.direct(members.iter().copied());
            // With several fixed parts, a leak is the likelier cause.
            let suspect = members.iter().all(|&member| self.cells[member].fixed == self.cells[members[0]].fixed);
            self.jobs.iter_mut().for_each(|job| job.suspect = suspect);
        } else {
            even_parts(members, members.len().div_ceil(4)).for_each(|part| self.plan(part));
        }
        std::mem::take(&mut self.jobs)
    }

    fn push(&mut self, members: &[usize], task: impl Task + 'static) {
        self.jobs.push(Job {
            members: members.to_vec(),
            task: Box::new(task),
            failures: self.failures,
            suspect: false,
            sums: Vec::new(),
        });
    }

    fn direct(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().for_each(|member| self.push(&[member], Direct));
    }

    /// Sends the cells that `fits` rejects to be weighed directly, and returns the rest.
    fn sift(&mut self, batch: &[usize], fits: impl Fn(&Self, &Cell) -> bool) -> Vec<usize> {
        let (fitting, others): (Vec<usize>, Vec<usize>) =
            batch.iter().partition(|&&member| fits(self, &self.cells[member]));
        self.direct(others);
        fitting
    }

    fn plan(&mut self, batch: &[usize]) {
        let Some(unit) = self.forecast.lattice.as_ref().map(|lattice| lattice.unit) else { return self.blocks(batch) };
        let small = self.sift(batch, |planner, cell| planner.units(cell).is_some());
        let units = Units { unit, margin: self.margin };
        let priors: Vec<Arc<SharePrior>> = small.iter().filter_map(|&member| self.prior(member)).collect();
        // The chance that a cell spoils a search matrix, which bounds the matrix's size.
        let outside = |(&member, prior): (&usize, &Arc<SharePrior>)| {
            prior.chance_outside(self.units(&self.cells[member]).unwrap_or(0))
        };
        let signed = self.forecast.lattice.as_ref().is_some_and(|lattice| lattice.signed);
        let spoils =
            if signed { small.iter().zip(&priors).map(outside).sum::<f64>() / small.len() as f64 } else { 0.0 };
        let size = ((MATRIX_RISK / spoils) as usize).min(MOST_IN_MATRIX);
        if signed && size < FEWEST_IN_RISKY_MATRIX {
            return self.chains(&small, &priors, chain_cuts(&priors), units);
        }
        for (part, priors) in even_parts(&small, size).zip(even_parts(&priors, size)) {
            let chain_rows = |range: Range<usize>| chain::expected_rows(&priors[range.clone()]).min(range.len() as f64);
            let cuts = chain_cuts(priors);
            let by_chains: f64 = cuts.iter().cloned().map(chain_rows).sum();
            // A tie goes to the matrix, which takes one round and next to no time.
            let pays =
                |matrix: &DigitMatrix| matrix.queries() as f64 <= by_chains * (1.05 - spoils * part.len() as f64);
            match self.matrix(part, signed).filter(pays) {
                Some(matrix) => {
                    let signs =
                        part.iter().map(|&member| (self.cells[member].total.value * unit).signum() as i8).collect();
                    let task = Matrix::new(matrix, signs, signed, units, self.rng);
                    self.push(part, task);
                }
                None => self.chains(part, priors, cuts, units),
            }
        }
    }

    fn chains(&mut self, members: &[usize], priors: &[Arc<SharePrior>], cuts: Vec<Range<usize>>, units: Units) {
        cuts.into_iter().for_each(|range| self.chain(&members[range.clone()], &priors[range], units));
    }

    fn chain(&mut self, members: &[usize], priors: &[Arc<SharePrior>], units: Units) {
        let teams = Teams::new(self.cells, members);
        let leak = self.leak(members, &teams);
        if leak > MOST_LEAK {
            let cut = teams.sizes[..teams.sizes.len() / 2].iter().sum();
            self.chain(&members[..cut], &priors[..cut], units);
            self.chain(&members[cut..], &priors[cut..], units);
        } else if chain::expected_rows(priors) > WORTH_A_CHAIN * members.len() as f64 {
            self.direct(members.iter().copied());
        } else {
            let ragged = self.forecast.lattice.as_ref().map_or(0.0, |lattice| lattice.raggedness);
            let distrust = LEAST_DISTRUST + RAGGED_DISTRUST * ragged;
            let chain =
                Chain::new(priors.to_vec(), teams, units, leak, self.width(), distrust, Pcg64::from_rng(self.rng));
            self.push(members, chain);
        }
    }

    /// A wider beam saves a few queries in a hundred and takes time in proportion, so large searches get less of it.
    fn width(&self) -> Width {
        let most = (BEAM_WORK / self.forecast.items.max(1)).clamp(256, 4096);
        Width { most, loss: (PRUNED_ASSIGNMENTS / most as f64).min(3e-3) }
    }

    /// The expected number of lost items that lie in the span of one member and the fixed part of another, and so
    /// would get into their queries.
    fn leak(&self, members: &[usize], teams: &Teams) -> f64 {
        let first = &self.cells[members[0]];
        let strangers = members.iter().filter(|&&member| self.cells[member].fixed != first.fixed).count();
        let exposed = first.area() * (strangers * (teams.sizes.len() - 1)) as f64;
        self.doubts[first.family] * exposed / first.first_area
    }

    fn units(&self, cell: &Cell) -> Option<i32> {
        self.forecast.lattice.as_ref()?.units(cell.total.value)
    }

    fn prior(&mut self, member: usize) -> Option<Arc<SharePrior>> {
        let cell = &self.cells[member];
        let total = self.units(cell)?;
        Some(self.forecast.lattice.as_mut()?.share_prior(cell.half_areas(), total, cell.crowded))
    }

    /// A search matrix for shares that lie between zero and their totals, if the cells allow one.
    fn matrix(&self, members: &[usize], signed: bool) -> Option<DigitMatrix> {
        let entries = if Teams::new(self.cells, members).are_singles() { Entries::Signed } else { Entries::Binary };
        if self.failures > 0 || (signed && entries == Entries::Binary) {
            return None;
        }
        let radix = |&member: &usize| {
            self.units(&self.cells[member]).filter(|&total| total != 0).map(|total| total.unsigned_abs() + 1)
        };
        Some(DigitMatrix::pack(&members.iter().map(radix).collect::<Option<Vec<u32>>>()?, entries))
    }

    fn blocks(&mut self, batch: &[usize]) {
        let clear = |planner: &Self, cell: &Cell| {
            cell.total.value.abs() > CLEAR_OF_ERROR * planner.margin.of(cell.total.variance)
        };
        let members = self.sift(batch, clear);
        let members = self.without_crowded_ties(members);
        if members.len() < 2 {
            return self.direct(members);
        }
        let odds = self.odds(&members);
        let key = [(8.0 * odds.split.log2()) as i32, odds.accident.log2() as i32, odds.work as i32];
        let size =
            self.sized.filter(|&(sized_for, _)| sized_for == key).map_or_else(|| odds.best_size(), |(_, size)| size);
        self.sized = Some((key, size));
        for part in even_parts(&members, size) {
            if part.len() == 1 {
                self.direct(part.iter().copied());
                continue;
            }
            let totals = part.iter().map(|&member| self.cells[member].total).collect();
            let block = Block::new(totals, Teams::new(self.cells, part), odds, self.margin, Pcg64::from_rng(self.rng));
            self.push(part, block);
        }
    }

    /// Sends to be weighed directly the cells whose total recurs among their neighbours. Several equal totals that
    /// split evenly look just like half of them staying whole.
    fn without_crowded_ties(&mut self, members: Vec<usize>) -> Vec<usize> {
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

    fn odds(&self, members: &[usize]) -> Odds {
        let sample: Vec<&Cell> =
            members.iter().step_by(members.len() / 64 + 1).map(|&member| &self.cells[member]).collect();
        let mut sizes: Vec<f64> = sample.iter().map(|cell| cell.total.value.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        let variance = sample.iter().map(|cell| cell.total.variance).sum::<f64>() / sample.len() as f64;
        // A block's sums spread over some ten typical totals, and match within the error of some twenty.
        let window = (2.0 * self.margin.of(20.0 * variance)).max(self.forecast.unit.unwrap_or(0.0));
        let accident = window / (5.0 * sizes[sizes.len() / 2]);
        let most_work = if accident > COARSE { LEAST_CELL_WORK } else { MOST_CELL_WORK };
        Odds {
            split: self.forecast.split_chance(sample[0].half_areas()).clamp(1e-9, 1.0),
            accident,
            tie: self.forecast.tie_chance,
            work: (LEVEL_WORK / self.cells.len() as f64).clamp(LEAST_CELL_WORK, most_work),
        }
    }
}

/// As few parts of at most `most` members as possible, equal in size to within one.
fn even_parts<T>(members: &[T], most: usize) -> impl Iterator<Item = &[T]> {
    let parts = members.len().div_ceil(most);
    (0..parts).map(move |part| &members[part * members.len() / parts..(part + 1) * members.len() / parts])
}

/// Where to cut the cells into chains of about equal entropy. Long chains waste fewer rows, and take more rounds.
fn chain_cuts(priors: &[Arc<SharePrior>]) -> Vec<Range<usize>> {
    let load = |prior: &Arc<SharePrior>| (prior.entropy / CHAIN_BITS).max(1.0 / MOST_IN_CHAIN as f64);
    let total: f64 = priors.iter().map(load).sum();
    let each = total / total.ceil();
    let (mut cuts, mut so_far) = (Vec::<Range<usize>>::new(), 0.0);
    for (at, prior) in priors.iter().enumerate() {
        so_far += load(prior);
        if so_far >= each * (cuts.len() + 1) as f64 || at + 1 == priors.len() {
            cuts.push(cuts.last().map_or(0, |last| last.end)..at + 1);
        }
    }
    cuts
}
