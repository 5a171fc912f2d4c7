//! A task together with its cells: turns rows into queries, and readings into sums of shares.

use evidence::Estimate;
use oracle::{Cancel, Cancelled};

use super::task::{Row, Step, Task};
use crate::cell::{Cell, Query, halves};
use crate::threads::map_in_parallel;

/// After this many failures, the queries for some cells no longer trust what is known around them, at a higher price.
pub const CAREFUL_FROM: u32 = 2;
/// Tasks that hold fewer bytes than this between them finish before a thread would have started.
const WORTH_THREADS: usize = 256 << 10;

pub struct Job {
    /// The places of its cells in the level.
    pub members: Vec<usize>,
    pub task: Box<dyn Task>,
    /// How often these cells have been part of a task that failed.
    pub failures: u32,
    /// Whether their totals may be the cause.
    pub suspect: bool,
    /// Whether an audit must test any guess that its task makes.
    pub is_hasty: bool,
    /// Of the rows last asked.
    sums: Vec<Estimate>,
}

impl Job {
    pub fn new(members: &[usize], task: impl Task + 'static, failures: u32) -> Self {
        Self {
            members: members.to_vec(),
            task: Box::new(task),
            failures,
            suspect: false,
            is_hasty: false,
            sums: Vec::new(),
        }
    }

    pub fn hasty(self, is_hasty: bool) -> Self {
        Self { is_hasty, ..self }
    }

    pub fn query(&self, cells: &[Cell], row: &Row) -> Query {
        let mut query = Query { spans: Vec::new(), fixed: Vec::new(), careful: self.failures >= CAREFUL_FROM };
        for (&member, &sign) in self.members.iter().zip(row).filter(|&(_, &sign)| sign != 0) {
            let half = &halves(&cells[member].span)[usize::from(sign < 0)];
            for (ranges, range) in [(&mut query.spans, half), (&mut query.fixed, &cells[member].fixed)] {
                if ranges.last() != Some(range) {
                    ranges.push(range.clone());
                }
            }
        }
        query
    }

    /// Takes one reading for each row. A right half weighs the total less the left share, so taking the totals off
    /// leaves a sum of left shares.
    pub fn hear(&mut self, cells: &[Cell], rows: &[Row], readings: impl Iterator<Item = Estimate>) {
        let sum = |(row, reading): (&Row, Estimate)| {
            let rights = self.members.iter().zip(row).filter(|&(_, &sign)| sign < 0);
            rights.fold(reading, |sum, (&member, _)| sum - cells[member].total)
        };
        self.sums = rows.iter().zip(readings).map(sum).collect();
    }
}

/// Steps every task. Each has its own generator, so the result is the same on any number of threads.
pub fn step_all(jobs: &mut [Job], cancel: &Cancel) -> Result<Vec<Step>, Cancelled> {
    let heavy = jobs.iter().filter(|job| job.members.len() > 1);
    let is_worth_threads = heavy.clone().map(|job| job.task.bytes()).sum::<usize>() >= WORTH_THREADS;
    let threads = if is_worth_threads { heavy.count() } else { 1 };
    map_in_parallel(jobs, threads, cancel, |job| job.task.step(&job.sums))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::split::task::Direct;
    use crate::testing::{coin_cells, exact};

    #[test]
    fn a_row_weighs_the_halves_that_it_names_and_reads_as_a_sum_of_left_shares() {
        let (cells, row) = (coin_cells(&[5.0, 6.0, 7.0], 4), vec![1, 0, -1]);
        let mut job = Job::new(&[0, 1, 2], Direct, 0);
        assert_eq!(job.query(&cells, &row).spans, [0..2, 10..12]);
        // Left shares of 2 and 3 put 2 + (7 − 3) on the scale.
        job.hear(&cells, &[row], [exact(6.0)].into_iter());
        assert_eq!(job.sums[0].value, 2.0 - 3.0);
    }

    #[test]
    fn no_task_is_stepped_once_the_search_is_cancelled() {
        struct Endless;
        impl Task for Endless {
            fn step(&mut self, _: &[Estimate]) -> Step {
                panic!("stepped after the search was cancelled")
            }

            fn bytes(&self) -> usize {
                0
            }
        }
        let cancel = Cancel::new();
        cancel.cancel();
        assert!(step_all(&mut [Job::new(&[0], Endless, 0)], &cancel).is_err());
    }
}
