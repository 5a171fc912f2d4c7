//! The oracle that answers from a journal, and writes to it.

use super::line::AnswerLine;
use super::members::Members;
use super::replay::Cursor;
use super::{Error, Journal};
use crate::{Account, Control, Deliver, Oracle, OracleError, Set};

impl Journal {
    /// An oracle for one search: it answers from the journal where it can, and asks `oracle` and records where not.
    /// It fails with an [`Error`] if the journal cannot be written; a full disk shows before the round is asked.
    pub fn wrap<O: Oracle>(&mut self, oracle: O) -> Journaled<'_, O> {
        Journaled { cursor: Cursor::new(&self.history), journal: self, oracle }
    }
}

/// An oracle behind a journal, made by [`Journal::wrap`].
#[derive(Debug)]
pub struct Journaled<'a, O> {
    journal: &'a mut Journal,
    cursor: Cursor,
    oracle: O,
}

impl<O> Journaled<'_, O> {
    /// How many queries the journal has answered in the oracle's place.
    pub fn reused(&self) -> usize {
        self.cursor.reused()
    }
}

impl<O: Oracle> Oracle for Journaled<'_, O> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        crate::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        let open = self.cursor.advance(&self.journal.history, round, deliver)?;
        if open.is_empty() {
            return Ok(());
        }
        let sets: Vec<Set> = open.iter().map(|open| open.query.set.clone()).collect();
        let spelled: Vec<Members> = sets.iter().map(Members::of).collect();
        let room = spelled.iter().map(|members| (members.text_len() + AnswerLine::MOST_BYTES) as u64).sum();
        self.journal.store.reserve(room).map_err(Error::Io)?;
        let mut waiting: Vec<_> = open.into_iter().zip(spelled).map(Some).collect();
        self.oracle.answer_each(&sets, &mut |index, reading| {
            let asked = waiting.get_mut(index).and_then(Option::take);
            let (asked, members) = asked.ok_or("the oracle gave more answers than there were queries")?;
            // A reading that is not finite is the oracle's failure, which the meter reports.
            if reading.is_finite() {
                self.journal.write(&asked.query, asked.fingerprint, &members, reading, false)?;
            }
            deliver(asked.index, reading)
        })
    }

    fn observe(&mut self, account: &Account) {
        self.oracle.observe(account);
    }

    fn control(&self) -> Control {
        Control { revision: self.journal.history.revision().ok(), ..self.oracle.control() }
    }
}
