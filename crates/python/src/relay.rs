//! The oracle of a search on a thread of its own. It hands each round to Python's thread, which keeps the GIL, the
//! signals and the exceptions to itself.

use std::sync::mpsc::{Receiver, Sender};

use springscale::oracle::journal::Journal;
use springscale::oracle::{self, Account, Deliver, Oracle, OracleError, Set};
use springscale::{Cancel, Error, Solution};

/// What the search's thread says.
pub enum Event {
    Round(Round),
    /// The journal holds the readings that were last told.
    Recorded,
    /// The journal is closed by now.
    Ended(Box<Result<Solution, Error>>),
}

#[derive(Default)]
pub struct Round {
    pub sets: Vec<Set>,
    /// The answers before it, the journal's included.
    pub answers: u64,
    /// Counted from 1.
    pub number: u64,
    pub found: u64,
    /// Whether a journal is open, on a file system that cannot lock it.
    pub is_unlocked: bool,
}

/// Readings, each with its index in the round.
pub type Told = Vec<(usize, f64)>;

pub struct Relay {
    events: Sender<Event>,
    told: Receiver<Told>,
    cancel: Cancel,
    is_journaled: bool,
    next: Round,
}

impl Relay {
    pub fn new(events: Sender<Event>, told: Receiver<Told>, cancel: Cancel) -> Self {
        Self { events, told, cancel, is_journaled: false, next: Round { number: 1, ..Round::default() } }
    }

    pub fn stand_behind(&mut self, journal: &Journal) {
        self.is_journaled = true;
        self.next.answers = journal.history().answers() as u64;
        self.next.is_unlocked = !journal.is_locked();
    }

    /// The other end hangs up only after it has cancelled.
    fn abandoned(&self) -> OracleError {
        self.cancel.check().map_or_else(Into::into, |()| "the search was abandoned".into())
    }
}

impl Oracle for Relay {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        oracle::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        self.events.send(Event::Round(Round { sets: round.to_vec(), ..self.next })).map_err(|_| self.abandoned())?;
        self.next.answers += round.len() as u64;
        let mut lacking = round.len();
        while lacking > 0 {
            for (index, reading) in self.told.recv().map_err(|_| self.abandoned())? {
                deliver(index, reading)?;
                lacking -= 1;
            }
            if self.is_journaled {
                // Readings that are still queued must be recorded even if nobody listens.
                let _ = self.events.send(Event::Recorded);
            }
        }
        Ok(())
    }

    fn observe(&mut self, account: &Account) {
        self.next.number = account.rounds + 1;
        self.next.found = account.milestones.last().map_or(0, |milestone| milestone.found);
    }
}
