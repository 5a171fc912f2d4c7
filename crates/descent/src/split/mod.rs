//! The split solver: learns the weight of the left half of many cells in few queries.
//!
//! A query takes the left half, the right half or nothing of each cell. As the totals are known, its reading is a sum
//! of the unknown left shares with coefficients +1, −1 and 0. Each [`Task`] chooses such rows for some cells and
//! decodes them; all tasks advance together, a round at a time.

mod batch;
mod beam;
mod block;
mod chain;
mod extensions;
mod matrix;
mod plan;
mod sparse;
pub mod subset_sum;

use std::collections::VecDeque;
use std::sync::Mutex;

use evidence::{Estimate, Halt};
use rand_pcg::Pcg64;

use crate::forecast::Forecast;
use crate::{Cell, Query, Scale, halves};

/// Tasks wait their turn once those under way hold this many bytes, which costs rounds only on huge searches.
const MOST_BYTES: usize = 200 << 20;
/// After this many failures, the queries for some cells no longer trust what is known around them.
const CAREFUL_FROM: u32 = 2;

/// Whether cells may share queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// One query for each cell that is halved. This is the baseline, plain halving.
    Direct,
    /// Many cells from each query, wherever the forecast says that this pays.
    Joint,
}

/// What was learned about one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Share {
    /// The weight of the left half.
    pub left: Estimate,
    /// Whether the cell was among some whose readings made no sense, so that its total may be wrong.
    pub suspect: bool,
}

/// A coefficient for each cell of a task. Cells with the same span never have opposite signs.
type Row = Vec<i8>;

enum Step {
    Ask(Vec<Row>),
    /// The left shares, and the chance that they are wrong.
    Solved(Vec<Estimate>, f64),
    /// The readings fit nothing that was forecast.
    Failed,
}

trait Task: Send {
    /// Takes the sums of the rows that it last asked for; none at first.
    fn step(&mut self, sums: &[Estimate]) -> Step;

    /// Roughly the memory that the task and its queries take.
    fn bytes(&self) -> usize;
}

/// One query for one cell.
struct Direct;

impl Task for Direct {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        if sums.is_empty() { Step::Ask(vec![vec![1]]) } else { Step::Solved(sums.to_vec(), 0.0) }
    }

    fn bytes(&self) -> usize {
        256
    }
}

/// A task and the cells that it is for.
struct Job {
    members: Vec<usize>,
    task: Box<dyn Task>,
    /// How often these cells have been part of a task that failed.
    failures: u32,
    /// Whether their totals may be the cause.
    suspect: bool,
    sums: Vec<Estimate>,
}

/// The left share of each cell. Adds the chance of a wrong decode to `doubts[family]`.
pub fn left_shares(
    scale: &mut dyn Scale,
    cells: &[Cell],
    forecast: &mut Forecast,
    strategy: Strategy,
    rng: &mut Pcg64,
    cancel: &oracle::Cancel,
    doubts: &mut [f64],
) -> Result<Vec<Share>, Halt> {
    let mut planner = plan::Planner::new(cells, forecast, scale.margin(), rng, doubts.to_vec());
    let mut waiting: VecDeque<Job> = planner.first_jobs(strategy).into();
    let mut shares = vec![Share::default(); cells.len()];
    let mut answered: Vec<Job> = Vec::new();
    while !(answered.is_empty() && waiting.is_empty()) {
        let mut asking: Vec<(Job, Vec<Row>)> = Vec::new();
        let mut bytes = 0;
        while !answered.is_empty() || (bytes < MOST_BYTES && !waiting.is_empty()) {
            if answered.is_empty() {
                let mut room = MOST_BYTES - bytes;
                while let Some(job) = waiting.pop_front_if(|_| room > 0) {
                    room = room.saturating_sub(job.task.bytes());
                    answered.push(job);
                }
            }
            cancel.check()?;
            let steps = step_all(&mut answered);
            for (job, step) in answered.drain(..).zip(steps) {
                match step {
                    Step::Ask(rows) => {
                        bytes += job.task.bytes();
                        asking.push((job, rows));
                    }
                    Step::Solved(solved, doubt) => {
                        doubts[cells[job.members[0]].family] += doubt;
                        job.members
                            .iter()
                            .zip(solved)
                            .for_each(|(&member, share)| shares[member] = Share { left: share, suspect: job.suspect });
                    }
                    Step::Failed => {
                        // Whatever broke the forecast may have lost items elsewhere too.
                        doubts[cells[job.members[0]].family] += 0.5;
                        waiting.extend(planner.retry(&job.members, job.failures + 1));
                    }
                }
            }
        }
        let queries = asking.iter().flat_map(|(job, rows)| {
            rows.iter().map(|row| query(cells, &job.members, row, job.failures >= CAREFUL_FROM))
        });
        let mut readings = scale.weigh(queries.collect())?.into_iter();
        for (mut job, rows) in asking {
            job.sums = rows
                .iter()
                .zip(&mut readings)
                .map(|(row, reading)| row_sum(cells, &job.members, row, reading))
                .collect();
            answered.push(job);
        }
    }
    Ok(shares)
}

/// Steps every task. Each has its own generator, so the result is the same on any number of threads.
fn step_all(jobs: &mut [Job]) -> Vec<Step> {
    /// Tasks that hold less than this between them finish before a thread would have started.
    const WORTH_THREADS: usize = 256 << 10;
    let heavy = jobs.iter().filter(|job| job.members.len() > 1 && !job.sums.is_empty());
    let threads = match heavy.clone().map(|job| job.task.bytes()).sum::<usize>() {
        bytes if bytes < WORTH_THREADS => 1,
        _ => std::thread::available_parallelism().map_or(1, usize::from).min(heavy.count()),
    };
    let mut steps: Vec<Step> = jobs.iter().map(|_| Step::Failed).collect();
    let queue = Mutex::new(jobs.iter_mut().zip(&mut steps));
    let next = || queue.lock().ok()?.next();
    let work = || std::iter::from_fn(next).for_each(|(job, step)| *step = job.task.step(&job.sums));
    std::thread::scope(|scope| {
        // A thread that cannot be started just leaves more for this one.
        (1..threads).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    steps
}

fn query(cells: &[Cell], members: &[usize], row: &Row, careful: bool) -> Query {
    let mut query = Query { spans: Vec::new(), fixed: Vec::new(), careful };
    for (cell, &sign) in members.iter().map(|&member| &cells[member]).zip(row).filter(|&(_, &sign)| sign != 0) {
        let half = &halves(&cell.span)[usize::from(sign < 0)];
        for (ranges, range) in [(&mut query.spans, half), (&mut query.fixed, &cell.fixed)] {
            if ranges.last() != Some(range) {
                ranges.push(range.clone());
            }
        }
    }
    query
}

/// A right half weighs the total less the left share, so taking the totals off leaves a sum of left shares.
fn row_sum(cells: &[Cell], members: &[usize], row: &Row, reading: Estimate) -> Estimate {
    let rights = members.iter().zip(row).filter(|&(_, &sign)| sign < 0);
    rights.fold(reading, |sum, (&member, _)| sum - cells[member].total)
}
