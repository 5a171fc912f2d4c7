//! A journal's answers in memory.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::line::{Ending, Memos};
use super::members::{Fingerprint, fingerprint};
use super::{Error, Problem, Reader, Record};
use crate::order::mix;
use crate::{Revision, Set};

/// The answers of a journal, indexed by set. It takes about 150 bytes an answer, whatever the size of the sets.
#[derive(Debug)]
pub struct History {
    pub(super) id: String,
    pub(super) problem: Problem,
    pub(super) revision: u64,
    pub(super) ended: Option<Ending>,
    pub(super) memos: Memos,
    /// How many of the answers were given while the journal served another model.
    pub(super) inherited: usize,
    path: PathBuf,
    /// The query number and the reading of each answer.
    pub(super) answers: Vec<(u64, f64)>,
    pub(super) by_set: HashMap<Fingerprint, Vec<usize>>,
}

impl History {
    /// Reads a journal without locking or changing it, so it may be in use.
    ///
    /// # Errors
    /// As [`Reader::open`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::gather(path.as_ref(), &mut Reader::open(&path)?)
    }

    /// A random name, which tells this journal from others of the same problem.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The problem that the journal serves.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The number of answers. A corrected one counts once.
    pub fn answers(&self) -> usize {
        self.answers.len()
    }

    /// The revision of the searches that the journal resumes under.
    ///
    /// # Errors
    /// [`Error::Revision`] if it is newer than this release. A replay then fails with the same error.
    pub fn revision(&self) -> Result<Revision, Error> {
        Revision::from_number(self.revision).ok_or(Error::Revision(self.revision))
    }

    /// What [`Journal::conclude`](super::Journal::conclude) stored, if it is a `T`, and if neither the problem nor any
    /// answer has changed since. Takes time in the number of answers.
    pub fn result<T: DeserializeOwned>(&self) -> Option<T> {
        let ending = self.ended.as_ref().filter(|ending| ending.answers == self.digest())?;
        serde_json::from_str(ending.result.get()).ok()
    }

    /// What [`Journal::remember`](super::Journal::remember) last stored under this name.
    ///
    /// # Errors
    /// [`Error::Invalid`] if that is no `T`.
    pub fn recall<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Error> {
        let memo = self.memos.get(name).map(|memo| serde_json::from_str(memo.get())).transpose();
        memo.map_err(|error| Error::Invalid(format!("its memo {name:?} cannot be read: {error}")))
    }

    /// The sets and readings from before the last [hand-over](super::Journal::hand_over), corrections applied. If
    /// there are any, this reads the file again.
    ///
    /// # Errors
    /// As [`Reader::open`].
    pub fn inherited(&self) -> Result<Vec<(Set, f64)>, Error> {
        let mut sets = Vec::with_capacity(self.inherited);
        if self.inherited > 0 {
            let mut seen = Self::new(&self.path, String::new(), self.problem.clone());
            let mut records = Reader::open(&self.path)?;
            while sets.len() < self.inherited
                && let Some(Record { query, reading, corrects }) = records.next().transpose()?
            {
                seen.insert(fingerprint(&query.set), query.number, reading, corrects);
                sets.extend((seen.answers() > sets.len()).then_some(query.set));
            }
        }
        Ok(sets.into_iter().zip(self.answers.iter().map(|&(_, reading)| reading)).collect())
    }

    pub(super) fn new(path: &Path, id: String, problem: Problem) -> Self {
        let (path, revision) = (std::path::absolute(path).unwrap_or(path.to_owned()), Revision::LATEST.number());
        Self {
            id,
            problem,
            revision,
            ended: None,
            memos: Memos::new(),
            inherited: 0,
            path,
            answers: Vec::new(),
            by_set: HashMap::new(),
        }
    }

    pub(super) fn gather(path: &Path, reader: &mut Reader) -> Result<Self, Error> {
        let mut history = Self::new(path, reader.id.clone(), reader.problem.clone());
        loop {
            let record = reader.next().transpose()?;
            if reader.problem.model != history.problem.model {
                history.problem.model.clone_from(&reader.problem.model);
                history.inherited = history.answers();
            }
            let Some(Record { query, reading, corrects }) = record else { break };
            history.insert(fingerprint(&query.set), query.number, reading, corrects);
        }
        let (ended, memos) = (reader.ended.take(), std::mem::take(&mut reader.memos));
        Ok(Self { problem: reader.problem.clone(), revision: reader.revision, ended, memos, ..history })
    }

    /// Depends on every answer's set, number and reading, and not on their order.
    pub(super) fn digest(&self) -> String {
        let answers = self.by_set.iter().flat_map(|(set, places)| places.iter().map(|&at| (set[0], self.answers[at])));
        let hashes = answers.map(|(set, (number, reading))| mix(mix(set, number), reading.to_bits()));
        format!("{:016x}", hashes.fold(0, u64::wrapping_add))
    }

    pub(super) fn insert(&mut self, set: Fingerprint, number: u64, reading: f64, corrects: bool) {
        let places = self.by_set.entry(set).or_default();
        match places.iter().rfind(|&&place| corrects && self.answers[place].0 == number) {
            Some(&place) => self.answers[place].1 = reading,
            None => {
                places.push(self.answers.len());
                self.answers.push((number, reading));
            }
        }
    }
}
