//! A black box that runs as child processes: a line of ids in, a line with a number out.

mod failure;
mod group;
mod pipes;
mod worker;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use formats::sheets::Range;
use formats::text::parse_number;
use oracle::{Deliver, Oracle, OracleError, Set};

use crate::cli::console::note;
use crate::cli::interrupt::Interrupt;
use failure::{FLUSHING_HINT, Failure};
use pipes::Event;
use worker::Worker;

/// How often a wait looks for signals, exits and timeouts.
const TICK: Duration = Duration::from_millis(25);
/// How long the children get to exit by themselves once their input ends, and again once they are told to stop.
const GRACE: Duration = Duration::from_secs(2);
/// A black box that has never answered earns a hint after this long, even with no timeout.
const PATIENCE: Duration = Duration::from_secs(15);
/// Bounds the memory that a child which floods its output can take.
const EVENTS_BUFFERED: usize = 1024;

/// How to run the black box.
pub struct Launch {
    pub command: String,
    pub jobs: usize,
    pub timeout: Option<Duration>,
    /// Whether answers are kept. Only then is it worth letting the other children finish a round when one fails.
    pub journaled: bool,
    /// The limits that an answer such as `OVER` stands for.
    pub range: Range,
}

/// Starts its children at the first query, so that a finished journal starts none. None outlives it.
pub struct Children {
    launch: Launch,
    interrupt: Interrupt,
    workers: Vec<Worker>,
    events: Option<Receiver<(usize, Event)>>,
    /// Whose turn it is. Queries are dealt in turn, so who answers what never depends on timing.
    turn: usize,
    hint_due: bool,
}

impl Children {
    pub fn new(launch: Launch, interrupt: Interrupt) -> Self {
        let hint_due = launch.timeout.is_none();
        Self { launch, interrupt, workers: Vec::new(), events: None, turn: 0, hint_due }
    }

    /// Ends the children's input after a search, and gives a number that one printed beyond its answers. While queries
    /// are waiting, such a line cannot be told from an answer, so only this shows that the two were in step.
    pub fn surplus(&mut self) -> Option<String> {
        self.workers.iter_mut().for_each(Worker::dismiss);
        let began = Instant::now();
        while began.elapsed() < GRACE {
            match self.events.as_ref()?.recv_timeout(TICK) {
                Ok((_, Event::Line(line))) if parse_number(&line).is_some() => return Some(line),
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
                _ => {}
            }
        }
        self.workers.iter_mut().for_each(Worker::ask_to_stop);
        None
    }

    fn start(&mut self) -> Result<(), OracleError> {
        let (sender, events) = mpsc::sync_channel(EVENTS_BUFFERED);
        self.events = Some(events);
        for job in 0..self.launch.jobs {
            let worker = Worker::start(&self.launch.command, self.launch.range, job, sender.clone());
            self.workers.push(worker.map_err(|error| format!("it could not be started: {error}"))?);
        }
        Ok(())
    }

    fn next_event(&self, wait: Duration) -> Option<(usize, Event)> {
        self.events.as_ref()?.recv_timeout(wait).ok()
    }

    /// Handles one event, or after `wait` without any, looks for children that have exited or fallen silent.
    fn step(&mut self, wait: Duration, deliver: &mut Deliver<'_>) -> Result<bool, OracleError> {
        let Some((job, event)) = self.next_event(wait) else {
            self.workers.iter_mut().for_each(|worker| worker.check(self.launch.timeout));
            return Ok(false);
        };
        if let Some((index, reading)) = self.workers[job].hear(event) {
            self.hint_due = false;
            deliver(index, reading)?;
        }
        Ok(true)
    }

    fn failed_job(&self) -> Option<usize> {
        self.workers.iter().position(Worker::has_failed)
    }

    fn await_round(&mut self, deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        let began = Instant::now();
        let mut told_of_failure = false;
        while self.workers.iter().any(Worker::is_busy) {
            if let Err(interrupted) = self.interrupt.check() {
                self.salvage(deliver)?;
                return Err(interrupted.into());
            }
            if let Some(job) = self.failed_job() {
                if !self.launch.journaled {
                    break;
                }
                if !std::mem::replace(&mut told_of_failure, true) {
                    note!("job {} has failed; the others are finishing their share of the round", job + 1);
                }
            }
            if self.hint_due && began.elapsed() > PATIENCE {
                self.hint_due = false;
                note!("no answer yet from the black box; still waiting. {FLUSHING_HINT}");
            }
            self.step(TICK, deliver)?;
        }
        Ok(())
    }

    /// Stops the children, and takes the answers that they had already printed.
    fn salvage(&mut self, deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        self.workers.iter_mut().for_each(Worker::ask_to_stop);
        let began = Instant::now();
        while self.workers.iter().any(Worker::is_busy) && began.elapsed() < GRACE {
            self.step(TICK, deliver)?;
        }
        Ok(())
    }

    fn verdict(&mut self, round: &[Set]) -> Result<(), OracleError> {
        let Some(job) = self.failed_job() else { return Ok(()) };
        let (fault, query, stderr) = self.workers[job].post_mortem();
        let job = (self.launch.jobs > 1).then_some(job + 1);
        Err(Failure { fault, job, query: query.map(|index| round[index].clone()), stderr }.into())
    }

    fn await_exits(&mut self) {
        let began = Instant::now();
        while self.workers.iter_mut().any(Worker::is_running) && began.elapsed() < GRACE {
            if self.next_event(Duration::ZERO).is_none() {
                std::thread::sleep(Duration::from_millis(2));
            }
        }
    }
}

impl Oracle for Children {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        oracle::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        if self.workers.is_empty() {
            self.start()?;
        }
        // A line that came unasked must not be taken for the answer to a query of this round.
        while let Some((job, event)) = self.next_event(Duration::ZERO) {
            self.workers[job].hear(event);
        }
        self.verdict(round)?;
        for (index, set) in round.iter().enumerate() {
            self.workers[self.turn].ask(index, set);
            self.turn = (self.turn + 1) % self.workers.len();
        }
        self.await_round(deliver)?;
        self.verdict(round)
    }
}

impl Drop for Children {
    fn drop(&mut self) {
        self.workers.iter_mut().for_each(Worker::dismiss);
        self.await_exits();
        self.workers.iter_mut().for_each(Worker::ask_to_stop);
        self.await_exits();
    }
}
