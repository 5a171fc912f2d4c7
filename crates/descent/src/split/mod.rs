//! The split solver: learns the weight of the left half of many cells in few queries.
//!
//! A query takes the left half, the right half or nothing of each cell. As the totals are known, its reading is a sum
//! of the unknown left shares with coefficients +1, −1 and 0. The [`Planner`] hands cells to tasks, each of which
//! chooses such rows and decodes them; all tasks advance together, a round at a time.

mod audit;
mod batch;
mod block;
mod chain;
mod job;
mod matrix;
mod pack;
mod plan;
mod task;

use std::collections::VecDeque;

use evidence::{Estimate, Halt};

use audit::Audit;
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
/// A level of at least so many cells, of at most this area, may be packed with items.
const PACKED: (usize, f64) = (128, 16.0);
/// Such a level tries its tasks on one cell in so many first. A larger pilot judges better, and wastes more if it fails.
const CELLS_A_PILOT_CELL: usize = 8;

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
    (forecast, strategy): (&mut Forecast, Strategy),
    workshop: &mut Workshop,
    missed: &mut [f64],
) -> Result<Vec<Share>, Halt> {
    let needs_pilot = workshop.rules.tuning.pilots_dense_levels && forecast.lattice.is_some() && are_packed(cells);
    let mut solve = |cells, strategy| solve(scale, cells, forecast, workshop, strategy, missed);
    if strategy == Strategy::Direct || !needs_pilot {
        return Ok(solve(cells, strategy)?.0);
    }
    let (pilot, rest) = cells.split_at(cells.len() / CELLS_A_PILOT_CELL);
    let (mut shares, queries) = solve(pilot, Strategy::Joint)?;
    shares.extend(solve(rest, if queries < pilot.len() { Strategy::Joint } else { Strategy::Direct })?.0);
    Ok(shares)
}

/// Whether many small cells that weigh something cover a third of one family's places, as they do even where half cancel.
/// If an item then fills every place, their totals mislead the forecast, which takes items to lie at random, and tasks
/// that fail cost twice as much as direct queries.
fn are_packed(cells: &[Cell]) -> bool {
    let (fewest, largest) = PACKED;
    cells.len() >= fewest
        && cells.iter().all(|cell| cell.family == cells[0].family && cell.area() <= largest && cell.prior.is_none())
        && 3.0 * cells.iter().filter(|cell| !cell.total.is_zero()).map(Cell::area).sum::<f64>() >= cells[0].first_area
}

/// The shares, and the queries that they took.
fn solve(
    scale: &mut dyn Scale,
    cells: &[Cell],
    forecast: &mut Forecast,
    workshop: &mut Workshop,
    strategy: Strategy,
    missed: &mut [f64],
) -> Result<(Vec<Share>, usize), Halt> {
    let mut planner = Planner::new(cells, forecast, scale.margin(), workshop, missed.to_vec());
    let waiting = planner.first_jobs(strategy).into();
    let shares = vec![Share::default(); cells.len()];
    let mut solver = Solver { cells, planner, waiting, shares, hasty: Vec::new(), missed };
    let (mut answered, mut asked) = (Vec::new(), 0);
    while !(answered.is_empty() && solver.waiting.is_empty()) {
        let asking = solver.next_round(std::mem::take(&mut answered))?;
        let queries = asking.iter().flat_map(|(job, rows)| rows.iter().map(|row| job.query(cells, row)));
        let mut readings = scale.weigh(queries.collect())?.into_iter();
        asked += readings.len();
        for (mut job, rows) in asking {
            job.hear(cells, &rows, &mut readings);
            answered.push(job);
        }
    }
    let Solver { mut shares, hasty, .. } = solver;
    if !hasty.is_empty() {
        Audit::new(scale, cells, &mut shares).run(hasty, workshop, missed)?;
    }
    Ok((shares, asked))
}

struct Solver<'a> {
    cells: &'a [Cell],
    planner: Planner<'a>,
    /// The jobs that have not begun.
    waiting: VecDeque<Job>,
    shares: Vec<Share>,
    /// The members of the jobs that have left the test of their shares to an audit.
    hasty: Vec<Vec<usize>>,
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
                        if job.is_hasty && error_chance > 0.0 {
                            self.hasty.push(job.members.clone());
                        } else {
                            *missed += error_chance;
                        }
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
