//! A journal that is open for writing, and the oracle that writes to it.

use std::fs::{File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use super::history::Cursor;
use super::line::{AnswerLine, ChangeLine, FORMAT, Header, VERSION};
use super::members::{Fingerprint, Members, fingerprint};
use super::store::Store;
use super::{Error, History, Problem, Query, Reader};
use crate::{Account, Deliver, Oracle, OracleError, Set};

/// A file of answers, locked until this is dropped. See the [module](super) example.
///
/// # Cost
/// An answer takes time in the size of its set, and at most about `n / 6 + 100` bytes of the file.
#[derive(Debug)]
pub struct Journal {
    history: History,
    store: Store,
}

impl Journal {
    /// Creates the journal of `problem`, or opens it and drops a torn last line.
    ///
    /// # Errors
    /// [`Error::InUse`]; [`Error::OtherProblem`] or [`Error::OtherRun`] unless the journal was made for the same
    /// problem; [`Error::Invalid`] for a problem that no journal can hold; and those of [`Reader::open`].
    pub fn open(path: impl AsRef<Path>, problem: &Problem) -> Result<Self, Error> {
        Self::open_if(path.as_ref(), problem, |recorded| recorded.expect(problem))
    }

    /// Like [`open`](Self::open), but accepts another oracle name and other settings, and records the new ones.
    /// The caller vouches that the black box is the same. Old answers serve wherever their sets are asked again.
    ///
    /// # Errors
    /// As [`open`](Self::open), but for [`Error::OtherRun`].
    pub fn carry_over(path: impl AsRef<Path>, problem: &Problem) -> Result<Self, Error> {
        Self::open_if(path.as_ref(), problem, |recorded| match recorded.expect(problem) {
            Err(Error::OtherRun(_)) => Ok(()),
            verdict => verdict,
        })
    }

    /// Opens an existing journal, whichever problem it serves.
    ///
    /// # Errors
    /// [`Error::InUse`], and those of [`Reader::open`].
    pub fn reopen(path: impl AsRef<Path>) -> Result<Self, Error> {
        let file = lock(path.as_ref(), false)?;
        let mut reader = Reader::start(file.try_clone()?)?.ok_or(Error::NotAJournal)?;
        Ok(Self { history: History::gather(&mut reader)?, store: Store::new(file, reader.sound_bytes)? })
    }

    /// The answers so far.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// An oracle for one search: it answers from the journal where it can, and asks `oracle` and records where not.
    /// It fails with an [`Error`] if the journal cannot be written; a full disk shows before the round is asked.
    pub fn wrap<O: Oracle>(&mut self, oracle: O) -> Journaled<'_, O> {
        Journaled { cursor: Cursor::new(&self.history), journal: self, oracle }
    }

    /// Adds the answer to a pending query of [`History::replay`].
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the reading is finite and the set is over this journal's ids; [`Error::Unsaved`].
    pub fn record(&mut self, query: &Query, reading: f64) -> Result<(), Error> {
        self.write(query, fingerprint(&query.set), &Members::of(&query.set), reading, false)
    }

    /// Replaces the reading of an answered query. The old line stays in the file, and so do later answers, which serve
    /// again if the corrected search asks for their sets.
    ///
    /// # Errors
    /// As [`record`](Self::record).
    pub fn correct(&mut self, query: &Query, reading: f64) -> Result<(), Error> {
        self.write(query, fingerprint(&query.set), &Members::of(&query.set), reading, true)
    }

    /// Waits until every answer is on the disk. Answers get there without this call, but it reports a failure.
    ///
    /// # Errors
    /// [`Error::Io`].
    pub fn sync(&self) -> Result<(), Error> {
        Ok(self.store.sync()?)
    }

    fn open_if(path: &Path, problem: &Problem, accept: impl Fn(&Problem) -> Result<(), Error>) -> Result<Self, Error> {
        problem.validate()?;
        let file = lock(path, true)?;
        let Some(mut reader) = Reader::start(file.try_clone()?)? else { return Self::create(path, file, problem) };
        let mut history = History::gather(&mut reader)?;
        accept(&history.problem)?;
        let mut store = Store::new(file, reader.sound_bytes)?;
        let mut problem = problem.clone();
        if problem.labels.is_empty() {
            problem.labels.clone_from(&history.problem.labels);
        }
        if history.problem != problem {
            store.append(&ChangeLine { problem: &problem })?;
            history.problem = problem;
        }
        Ok(Self { history, store })
    }

    fn create(path: &Path, file: File, problem: &Problem) -> Result<Self, Error> {
        let id = format!("{:016x}", RandomState::new().hash_one(path));
        let header = Header { format: FORMAT.to_owned(), version: VERSION, id, problem: problem.clone() };
        let mut store = Store::new(file, 0)?;
        store.append(&header)?;
        store.sync()?;
        // A new file's name is durable once its folder is synced, which not every system allows.
        if let Some(folder) = std::path::absolute(path)?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(Self { history: History::new(header.id, header.problem), store })
    }

    fn write(
        &mut self,
        query: &Query,
        set: Fingerprint,
        members: &Members,
        reading: f64,
        corrects: bool,
    ) -> Result<(), Error> {
        let &Query { number, round, .. } = query;
        if !reading.is_finite() {
            return Err(Error::Invalid(format!("the reading of query {number} is {reading}; it must be finite")));
        }
        if query.set.universe() != self.history.problem.n {
            return Err(Error::Invalid(format!("query {number} is not over this journal's ids")));
        }
        let line = AnswerLine { query: number, round, reading, corrects, members };
        self.store.append(&line).map_err(|source| Error::Unsaved { query: number, reading, source })?;
        self.history.insert(set, number, reading, corrects);
        Ok(())
    }
}

fn lock(path: &Path, create: bool) -> Result<File, Error> {
    let file = File::options().read(true).write(true).create(create).truncate(false).open(path)?;
    if !file.metadata()?.is_file() {
        return Err(Error::Invalid("it is not a regular file".to_owned()));
    }
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Error::InUse),
        Err(TryLockError::Error(error)) => Err(error.into()),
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
}
