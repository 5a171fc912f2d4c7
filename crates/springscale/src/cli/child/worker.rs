//! One child process, and the answers that it owes.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Sender, SyncSender};
use std::time::{Duration, Instant};

use formats::sheets::{Range, Reading};
use formats::text::parse_number;
use oracle::Set;

use super::failure::Fault;
use super::group::Group;
use super::pipes::{self, Event, StderrTail};

/// How long the last output of a child may trail its exit, or its exit the end of its output.
const SETTLING: Duration = Duration::from_millis(500);

pub struct Worker {
    group: Group,
    queries: Option<Sender<Set>>,
    stderr: StderrTail,
    range: Range,
    /// The places in the round of the queries not yet answered, oldest first.
    owed: VecDeque<usize>,
    /// When the oldest owed query became the child's next.
    waiting_since: Instant,
    exited_at: Option<Instant>,
    output_ended: bool,
    fault: Option<Fault>,
}

impl Worker {
    pub fn start(command: &str, range: Range, job: usize, events: SyncSender<(usize, Event)>) -> io::Result<Self> {
        let (group, stdin, stdout, stderr) = Group::spawn(command, job + 1)?;
        pipes::read_answers(stdout, move |event| events.send((job, event)).is_ok())?;
        Ok(Self {
            group,
            queries: Some(pipes::write_queries(stdin)?),
            stderr: StderrTail::follow(stderr)?,
            range,
            owed: VecDeque::new(),
            waiting_since: Instant::now(),
            exited_at: None,
            output_ended: false,
            fault: None,
        })
    }

    pub fn ask(&mut self, index: usize, set: &Set) {
        self.owed.push_back(index);
        self.waiting_since = Instant::now();
        if let Some(queries) = &self.queries {
            // A child that no longer reads shows as an exit or as silence.
            let _ = queries.send(set.clone());
        }
        if self.output_ended {
            self.fail(Fault::Ended(None));
        }
    }

    /// Takes in an event, and gives the query's place and its reading if it was an answer.
    pub fn hear(&mut self, event: Event) -> Option<(usize, f64)> {
        match event {
            _ if self.has_failed() => {}
            // A child may leave after its last answer: that is a fault only if more is wanted of it.
            Event::End if self.owed.is_empty() => self.output_ended = true,
            Event::End => self.fail(Fault::Ended(None)),
            Event::Endless => self.fail(Fault::Endless),
            Event::Line(line) if self.owed.is_empty() => self.fail(Fault::Unasked(line)),
            Event::Line(line) => match Reading::printed(&line).map(|reading| self.range.record(reading)) {
                Some(Ok(reading)) => {
                    self.waiting_since = Instant::now();
                    return self.owed.pop_front().map(|index| (index, reading));
                }
                Some(Err(cause)) => self.fail(Fault::OutOfRange(line, cause.to_string())),
                None => self.fail(match parse_number(&line) {
                    Some(number) if number.is_finite() => Fault::Unmeasured(line),
                    Some(_) => Fault::NotFinite(line),
                    None => Fault::NotANumber(line),
                }),
            },
        }
        None
    }

    /// Looks for silence, and for an exit that left the output open in some other process.
    pub fn check(&mut self, timeout: Option<Duration>) {
        if !self.is_busy() {
            return;
        }
        if !self.is_running() {
            if self.exited_at.get_or_insert_with(Instant::now).elapsed() > SETTLING {
                self.fail(Fault::Ended(None));
            }
        } else if let Some(timeout) = timeout.filter(|&timeout| self.waiting_since.elapsed() > timeout) {
            self.fail(Fault::Silent(timeout));
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.has_failed() && !self.owed.is_empty()
    }

    pub fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    pub fn is_running(&mut self) -> bool {
        self.group.exit_status().is_none()
    }

    /// Ends the child's input. A child that still has queries before it is stopped, since they would be paid for.
    pub fn dismiss(&mut self) {
        self.queries = None;
        if !self.owed.is_empty() {
            self.ask_to_stop();
        }
    }

    pub fn ask_to_stop(&mut self) {
        self.group.terminate();
    }

    /// What went wrong, at which query of the round, and the child's last words.
    pub fn post_mortem(&mut self) -> (Fault, Option<usize>, String) {
        let fault = self.fault.clone().unwrap_or(Fault::Ended(None));
        (fault, self.owed.front().copied(), self.stderr.settled(SETTLING))
    }

    fn fail(&mut self, mut fault: Fault) {
        if self.has_failed() {
            return;
        }
        if let Fault::Ended(status) = &mut fault {
            let began = Instant::now();
            while self.is_running() && began.elapsed() < SETTLING {
                std::thread::sleep(Duration::from_millis(2));
            }
            *status = self.group.exit_status();
        }
        self.fault = Some(fault);
        self.ask_to_stop();
    }
}
