//! The split solver: learns the weight of the left half of many cells in few queries.
//!
//! A query takes the left half, the right half or nothing of each cell. As the totals are known, its reading is a sum
//! of the unknown left shares with coefficients +1, −1 and 0. The [`Planner`] hands cells to tasks, each of which
//! chooses such rows and decodes them; all tasks advance together, a round at a time.

mod batch;
mod block;
mod chain;
mod job;
mod matrix;
mod plan;
mod task;

use std::collections::VecDeque;

use evidence::{Estimate, Halt};

pub use block::SubsetSums;
use job::Job;
use plan::Planner;
pub use plan::{Strategy, Workshop};
use task::{Row, Step};

use crate::cell::{Cell, Scale};
use crate::forecast::Forecast;

/// Tasks wait their turn once those under way hold this many bytes, which costs rounds only on huge searches.
const MOST_BYTES: usize = 200 << 20;
/// Whatever makes a task fail is taken to have lost this many items elsewhere too, which buys the family some tests.
const MISSED_A_FAILURE: f64 = 0.5;

/// What was learned about one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Share {
    /// The weight of the left half.
    pub left: Estimate,
    /// Whether the cell was among some whose readings made no sense, so that its total may be wrong.
    pub suspect: bool,
}

/// The left share of each cell. Adds the chance of a wrong decode to `missed[family]`.
pub fn left_shares(
    scale: &mut dyn Scale,
    cells: &[Cell],
    forecast: &mut Forecast,
    workshop: &mut Workshop,
    missed: &mut [f64],
) -> Result<Vec<Share>, Halt> {
    let mut planner = Planner::new(cells, forecast, scale.margin(), workshop, missed.to_vec());
    let waiting = planner.first_jobs().into();
    let mut solver = Solver { cells, planner, waiting, shares: vec![Share::default(); cells.len()], missed };
    let mut answered = Vec::new();
    while !(answered.is_empty() && solver.waiting.is_empty()) {
        let asking = solver.next_round(std::mem::take(&mut answered))?;
        let queries = asking.iter().flat_map(|(job, rows)| rows.iter().map(|row| job.query(cells, row)));
        let mut readings = scale.weigh(queries.collect())?.into_iter();
        for (mut job, rows) in asking {
            job.hear(cells, &rows, &mut readings);
            answered.push(job);
        }
    }
    Ok(solver.shares)
}

struct Solver<'a> {
    cells: &'a [Cell],
    planner: Planner<'a>,
    /// The jobs that have not begun.
    waiting: VecDeque<Job>,
    shares: Vec<Share>,
    missed: &'a mut [f64],
}

impl Solver<'_> {
    /// Steps the jobs that have their answers, then as many new ones as there is room for, and returns those that ask.
    fn next_round(&mut self, mut ready: Vec<Job>) -> Result<Vec<(Job, Vec<Row>)>, Halt> {
        let (mut asking, mut bytes) = (Vec::new(), 0);
        loop {
            if ready.is_empty() {
                ready = self.admit(MOST_BYTES.saturating_sub(bytes));
            }
            if ready.is_empty() {
                return Ok(asking);
            }
            let steps = job::step_all(&mut ready, self.planner.cancel())?;
            for (job, step) in ready.drain(..).zip(steps) {
                let missed = &mut self.missed[self.cells[job.members[0]].family];
                match step {
                    Step::Ask(rows) => {
                        bytes += job.task.bytes();
                        asking.push((job, rows));
                    }
                    Step::Solved(shares, error_chance) => {
                        *missed += error_chance;
                        for (&member, left) in job.members.iter().zip(shares) {
                            self.shares[member] = Share { left, suspect: job.suspect };
                        }
                    }
                    Step::Failed => {
                        *missed += MISSED_A_FAILURE;
                        self.waiting.extend(self.planner.retry(&job.members, job.failures + 1));
                    }
                }
            }
        }
    }

    /// The first waiting jobs, until they fill `room` bytes.
    fn admit(&mut self, mut room: usize) -> Vec<Job> {
        let mut admitted = Vec::new();
        while let Some(job) = self.waiting.pop_front_if(|_| room > 0) {
            room = room.saturating_sub(job.task.bytes());
            admitted.push(job);
        }
        admitted
    }
}
