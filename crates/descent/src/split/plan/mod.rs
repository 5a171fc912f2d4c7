//! Chooses a task for each cell, by the queries that each kind is expected to take.

mod precise;
mod whole;

use evidence::Margin;
use oracle::Cancel;
use rand::SeedableRng;
use rand_pcg::Pcg64;
use revisions::Rules;

use super::audit::FIRST_HASTE;
use super::batch::{batches, families};
use super::job::{CAREFUL_FROM, Job};
use super::pack::Packer;
use super::task::{Direct, Task};
use crate::cell::Cell;
use crate::forecast::Forecast;

/// The cells of a smaller task that failed are weighed directly at once; its quarters would save too little.
const FEWEST_TO_QUARTER: usize = 24;

/// Whether cells may share queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// One query for each cell that is halved. This is the baseline, plain halving.
    Direct,
    /// Many cells from each query, wherever the forecast says that this pays.
    Joint,
}

/// What tasks are made with, on every level.
pub struct Workshop {
    pub strategy: Strategy,
    pub rules: Rules,
    pub rng: Pcg64,
    pub cancel: Cancel,
    /// The chance of a false match that blocks accept where an audit follows.
    pub haste: f64,
    /// Whether one wrong share spoils many.
    pub faults_spread: bool,
}

impl Workshop {
    pub fn new(strategy: Strategy, seed: u64, rules: Rules, cancel: Cancel) -> Self {
        Self { strategy, rules, rng: Pcg64::seed_from_u64(seed), cancel, haste: FIRST_HASTE, faults_spread: false }
    }

    /// A generator for one task.
    fn fork(&mut self) -> Pcg64 {
        Pcg64::from_rng(&mut self.rng)
    }
}

/// Plans one level.
pub(super) struct Planner<'a> {
    cells: &'a [Cell],
    forecast: &'a mut Forecast,
    margin: Margin,
    workshop: &'a mut Workshop,
    /// For each family, the expected number of items in cells that were dropped.
    missed: Vec<f64>,
    /// The number of cells in each family.
    family_sizes: Vec<usize>,
    /// The block size last worked out, and for which rounded odds: for plain totals, and for telling ones.
    sized: [Option<([i32; 4], usize)>; 2],
    /// The jobs being planned, and how often their cells have failed.
    jobs: Vec<Job>,
    failures: u32,
}

impl<'a> Planner<'a> {
    pub fn new(
        cells: &'a [Cell],
        forecast: &'a mut Forecast,
        margin: Margin,
        workshop: &'a mut Workshop,
        missed: Vec<f64>,
    ) -> Self {
        let mut family_sizes = vec![0; missed.len()];
        cells.iter().for_each(|cell| family_sizes[cell.family] += 1);
        Self {
            cells,
            forecast,
            margin,
            workshop,
            missed,
            family_sizes,
            sized: [None; 2],
            jobs: Vec::new(),
            failures: 0,
        }
    }

    pub fn cancel(&self) -> &Cancel {
        &self.workshop.cancel
    }

    pub fn first_jobs(&mut self, strategy: Strategy) -> Vec<Job> {
        match strategy {
            Strategy::Direct => self.direct(0..self.cells.len()),
            Strategy::Joint if self.packs_blocks() => {
                for family in families(self.cells) {
                    self.plan_precise(&family, Some(&Packer::new(self.cells, &family)));
                }
            }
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
            // With several fixed parts, crosstalk is the likelier cause.
            let suspect = members.iter().all(|&member| self.cells[member].fixed == self.cells[members[0]].fixed);
            self.jobs.iter_mut().for_each(|job| job.suspect = suspect);
        } else {
            even_parts(members, members.len().div_ceil(4)).for_each(|part| self.plan(part));
        }
        std::mem::take(&mut self.jobs)
    }

    fn plan(&mut self, batch: &[usize]) {
        match &self.forecast.lattice {
            Some(lattice) => self.plan_whole(batch, lattice.unit, lattice.signed),
            None => self.plan_precise(batch, None),
        }
    }

    fn push(&mut self, members: &[usize], task: impl Task + 'static) {
        self.jobs.push(Job::new(members, task, self.failures));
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
}

/// As few parts of at most `most` members as possible, equal in size to within one.
pub(super) fn even_parts<T>(members: &[T], most: usize) -> impl Iterator<Item = &[T]> {
    let parts = members.len().div_ceil(most);
    (0..parts).map(move |part| &members[part * members.len() / parts..(part + 1) * members.len() / parts])
}

#[cfg(test)]
mod tests {
    use revisions::Revision;

    use super::*;
    use crate::forecast::{Memory, Split};
    use crate::testing::{MARGIN, MATH, coin_cells, exact};

    /// The sizes of the jobs for sparse cells with these totals: at first, and after so many failures of them all.
    fn job_sizes(strategy: Strategy, totals: &[f64], failures: u32) -> Vec<usize> {
        let (cells, mut memory) = (coin_cells(totals, 64), Memory::new(MATH));
        memory.begin(1e6, None);
        memory.record(&Vec::from_iter(totals.iter().map(|&total| Split::new([64.0; 2], [total, 0.0].map(exact)))));
        let mut forecast = memory.forecast(&Vec::from_iter(cells.iter().map(|cell| cell.total)), &MARGIN);
        let mut workshop = Workshop::new(strategy, 1, Revision::LATEST.rules(), Cancel::new());
        let mut planner = Planner::new(&cells, &mut forecast, MARGIN, &mut workshop, vec![0.0]);
        let all: Vec<usize> = (0..cells.len()).collect();
        let jobs = if failures == 0 { planner.first_jobs(strategy) } else { planner.retry(&all, failures) };
        let mut planned: Vec<usize> = jobs.iter().flat_map(|job| job.members.clone()).collect();
        planned.sort_unstable();
        assert_eq!(planned, all, "each cell is in one job");
        jobs.iter().map(|job| job.members.len()).collect()
    }

    #[test]
    fn precise_totals_go_to_blocks_and_small_whole_ones_to_one_task() {
        let precise: Vec<f64> = (1..=100).map(|at| MATH.ln(f64::from(at) + 0.5)).collect();
        assert!(job_sizes(Strategy::Joint, &precise, 0).iter().all(|size| (12..=28).contains(size)));
        assert_eq!(job_sizes(Strategy::Joint, &[1.0; 100], 0), [100]);
        assert_eq!(job_sizes(Strategy::Direct, &[1.0; 100], 0), [1; 100]);
    }

    #[test]
    fn a_task_that_fails_is_quartered_and_in_the_end_asked_directly() {
        assert_eq!(job_sizes(Strategy::Joint, &[1.0; 100], 1), [25; 4]);
        assert_eq!(job_sizes(Strategy::Joint, &[1.0; 100], CAREFUL_FROM + 1), [1; 100]);
    }
}
