//! A journal that is open for writing.

use std::fs::{File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use serde::Serialize;
use serde_json::value::to_raw_value;

use super::line::{AnswerLine, ChangeLine, Ending, FORMAT, Header, LONGEST_LINE, Memos, VERSION};
use super::members::{Fingerprint, Members, fingerprint};
use super::store::Store;
use super::{Error, History, Problem, Query, Reader};
use crate::Revision;

/// A file of answers, locked until this is dropped. See the [module](super) example.
///
/// # Cost
/// An answer takes time in the size of its set, and at most about `n / 6 + 100` bytes of the file.
#[derive(Debug)]
pub struct Journal {
    pub(super) history: History,
    pub(super) store: Store,
    locked: bool,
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

    /// Like [`carry_over`](Self::carry_over), but accepts another model too. That search begins here, so it follows
    /// the latest revision, and [`History::inherited`] gives it the answers so far.
    ///
    /// # Errors
    /// As [`carry_over`](Self::carry_over); `n` and the labels must still be the same.
    pub fn hand_over(path: impl AsRef<Path>, problem: &Problem) -> Result<Self, Error> {
        Self::open_if(path.as_ref(), problem, |recorded| recorded.expect_same_ids(problem))
    }

    /// Opens an existing journal, whichever problem it serves.
    ///
    /// # Errors
    /// [`Error::InUse`], and those of [`Reader::open`].
    pub fn reopen(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (file, locked) = lock(path.as_ref(), false)?;
        let mut reader = Reader::start(file.try_clone()?)?.ok_or(Error::NotAJournal)?;
        let history = History::gather(path.as_ref(), &mut reader)?;
        Ok(Self { history, store: Store::new(file, reader.sound_bytes)?, locked })
    }

    /// False on a file system without locks. Nothing then keeps a second run from writing to the file and damaging it.
    pub fn is_locked(&self) -> bool {
        self.locked
    }

    /// The answers so far.
    pub fn history(&self) -> &History {
        &self.history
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

    /// Stores the result of a search that has ended, for [`History::result`]. Storing the same one again writes nothing.
    ///
    /// # Errors
    /// [`Error::Io`]; [`Error::Invalid`] if the result is no JSON, or too large. The answers are unharmed.
    pub fn conclude(&mut self, result: &impl Serialize) -> Result<(), Error> {
        let result = to_raw_value(result).map_err(unstorable)?;
        let ending = Ending { answers: self.history.digest(), result };
        let is_same = |stored: &Ending| stored.answers == ending.answers && stored.result.get() == ending.result.get();
        if !self.history.ended.as_ref().is_some_and(is_same) {
            let line = ChangeLine { ended: Some(&ending), ..ChangeLine::of(&self.history.problem) };
            append_bounded(&mut self.store, &line)?;
            self.history.ended = Some(ending);
        }
        Ok(())
    }

    /// Keeps a value with the answers, for [`History::recall`]. No search sees it, and it outlasts a change of problem.
    ///
    /// # Errors
    /// As [`conclude`](Self::conclude).
    pub fn remember(&mut self, name: &str, value: &impl Serialize) -> Result<(), Error> {
        let memos = Memos::from([(name.to_owned(), to_raw_value(value).map_err(unstorable)?)]);
        let ended = self.history.ended.as_ref();
        let line = ChangeLine { ended, memos: Some(&memos), ..ChangeLine::of(&self.history.problem) };
        append_bounded(&mut self.store, &line)?;
        self.history.memos.extend(memos);
        Ok(())
    }

    /// Goes on under the latest revision of the searches. Old answers serve only where their sets are asked again.
    ///
    /// # Errors
    /// [`Error::Revision`] if the journal is newer than this release; [`Error::Io`].
    pub fn upgrade(&mut self) -> Result<(), Error> {
        if self.history.revision()? != Revision::LATEST {
            let revision = Revision::LATEST.number();
            self.store.append(&ChangeLine { revision: Some(revision), ..ChangeLine::of(&self.history.problem) })?;
            (self.history.revision, self.history.ended) = (revision, None);
        }
        Ok(())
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
        let (file, locked) = lock(path, true)?;
        let Some(mut reader) = Reader::start(file.try_clone()?)? else {
            return Self::create(path, file, locked, problem);
        };
        let mut history = History::gather(path, &mut reader)?;
        accept(&history.problem)?;
        let mut store = Store::new(file, reader.sound_bytes)?;
        let mut problem = problem.clone();
        if problem.labels.is_empty() {
            problem.labels.clone_from(&history.problem.labels);
        }
        if history.problem != problem {
            let revision = (history.problem.model != problem.model).then_some(Revision::LATEST.number());
            store.append(&ChangeLine { revision, ..ChangeLine::of(&problem) })?;
            if let Some(revision) = revision {
                (history.revision, history.inherited) = (revision, history.answers());
            }
            (history.problem, history.ended) = (problem, None);
        }
        Ok(Self { history, store, locked })
    }

    fn create(path: &Path, file: File, locked: bool, problem: &Problem) -> Result<Self, Error> {
        let id = format!("{:016x}", RandomState::new().hash_one(path));
        let revision = Some(Revision::LATEST.number());
        let header = Header { format: FORMAT.to_owned(), version: VERSION, id, revision, problem: problem.clone() };
        let mut store = Store::new(file, 0)?;
        store.append(&header)?;
        store.sync()?;
        // A new file's name is durable once its folder is synced, which not every system allows.
        if let Some(folder) = std::path::absolute(path)?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(Self { history: History::new(path, header.id, header.problem), store, locked })
    }

    pub(super) fn write(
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

fn unstorable(error: serde_json::Error) -> Error {
    Error::Invalid(format!("the value cannot be stored: {error}"))
}

/// Appends a line whose size is the caller's, unless no reader would take it.
fn append_bounded(store: &mut Store, line: &ChangeLine) -> Result<(), Error> {
    if serde_json::to_vec(line).map_err(unstorable)?.len() as u64 >= LONGEST_LINE {
        return Err(Error::Invalid(format!("the value takes more than the {LONGEST_LINE} bytes of a line")));
    }
    Ok(store.append(line)?)
}

/// The file, and whether it is locked.
fn lock(path: &Path, create: bool) -> Result<(File, bool), Error> {
    let file = File::options().read(true).write(true).create(create).truncate(false).open(path)?;
    if !file.metadata()?.is_file() {
        return Err(Error::Invalid("it is not a regular file".to_owned()));
    }
    let locked = is_held(file.try_lock())?;
    Ok((file, locked))
}

/// A file system without locks, as on many clusters, is no reason to refuse a journal.
fn is_held(locking: Result<(), TryLockError>) -> Result<bool, Error> {
    match locking {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Err(Error::InUse),
        Err(TryLockError::Error(_)) => Ok(false),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_another_writer_stops_a_journal_from_opening() {
        assert!(matches!(is_held(Err(TryLockError::Error(std::io::ErrorKind::Unsupported.into()))), Ok(false)));
        assert!(matches!(is_held(Err(TryLockError::WouldBlock)), Err(Error::InUse)));
    }
}
