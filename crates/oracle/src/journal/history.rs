//! A journal's answers in memory, and the replay of a search against them.

use std::collections::HashMap;
use std::path::Path;

use super::members::{Fingerprint, fingerprint};
use super::{Error, Problem, Query, Reader, Record};
use crate::{Deliver, Oracle, OracleError, Set};

/// The answers of a journal, indexed by set. It takes about 150 bytes an answer, whatever the size of the sets.
#[derive(Debug)]
pub struct History {
    pub(super) id: String,
    pub(super) problem: Problem,
    /// The query number and the reading of each answer.
    answers: Vec<(u64, f64)>,
    by_set: HashMap<Fingerprint, Vec<usize>>,
}

/// How far a search gets on recorded answers alone.
#[derive(Debug)]
#[non_exhaustive]
pub struct Replay<T> {
    /// What the search returned. If queries are pending, that is its way of reporting a failed oracle.
    pub result: T,
    /// The queries of the current round that have no answer yet; empty if the search ended.
    pub pending: Vec<Query>,
}

impl History {
    /// Reads a journal without locking or changing it, so it may be in use.
    ///
    /// # Errors
    /// As [`Reader::open`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::gather(&mut Reader::open(path)?)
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

    /// Runs `search` until it ends or asks something new. Answer that with [`Journal::record`](super::Journal::record)
    /// and replay again: this is ask/tell for a search that outlives the process.
    ///
    /// # Examples
    /// ```
    /// use oracle::journal::{Journal, Problem};
    /// use oracle::{Oracle, Set};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("lab.jsonl");
    /// let search = |scale: &mut dyn Oracle| scale.answer(&[Set::full(4)]);
    /// let mut journal = Journal::open(path, &Problem::new("coins", 4))?;
    /// for query in journal.history().replay(search).pending {
    ///     journal.record(&query, 2.5)?;
    /// }
    /// assert_eq!(journal.history().replay(search).result?, [2.5]);
    /// # Ok::<(), oracle::OracleError>(())
    /// ```
    pub fn replay<T>(&self, search: impl FnOnce(&mut dyn Oracle) -> T) -> Replay<T> {
        let mut replayer = Replayer { history: self, cursor: Cursor::new(self), pending: Vec::new() };
        let result = search(&mut replayer);
        Replay { result, pending: replayer.pending }
    }

    pub(super) fn new(id: String, problem: Problem) -> Self {
        Self { id, problem, answers: Vec::new(), by_set: HashMap::new() }
    }

    pub(super) fn gather(reader: &mut Reader) -> Result<Self, Error> {
        let mut history = Self::new(reader.id.clone(), reader.problem.clone());
        for record in &mut *reader {
            let Record { query, reading, corrects } = record?;
            history.insert(fingerprint(&query.set), query.number, reading, corrects);
        }
        history.problem.clone_from(&reader.problem);
        Ok(history)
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

/// Where one search stands in a history.
#[derive(Debug)]
pub(super) struct Cursor {
    /// A set that is asked twice gets two readings, since the search may be measuring noise.
    used: Vec<bool>,
    queries: u64,
    rounds: u64,
}

/// A query that the history cannot answer.
pub(super) struct Unanswered {
    pub index: usize,
    pub query: Query,
    pub fingerprint: Fingerprint,
}

impl Cursor {
    pub fn new(history: &History) -> Self {
        Self { used: vec![false; history.answers()], queries: 0, rounds: 0 }
    }

    pub fn reused(&self) -> usize {
        self.used.iter().filter(|&&used| used).count()
    }

    /// Delivers the recorded answers of the next round, and returns the other queries.
    pub fn advance(
        &mut self,
        history: &History,
        round: &[Set],
        deliver: &mut Deliver<'_>,
    ) -> Result<Vec<Unanswered>, OracleError> {
        let n = history.problem.n;
        if let Some(set) = round.iter().find(|set| set.universe() != n) {
            return Err(Error::OtherProblem(format!("it has n = {n}, not {}", set.universe())).into());
        }
        self.rounds += 1;
        let numbered = round.iter().enumerate().map(|(index, set)| Unanswered {
            index,
            query: Query { number: self.queries + index as u64 + 1, round: self.rounds, set: set.clone() },
            fingerprint: fingerprint(set),
        });
        let mut open: Vec<Unanswered> = numbered.collect();
        self.queries += round.len() as u64;
        // Each query first takes the answer that was given to it, and only then any spare answer for its set.
        for same_number in [true, false] {
            for asked in std::mem::take(&mut open) {
                let fits = |&&place: &&usize| {
                    self.used.get(place) == Some(&false)
                        && (!same_number || history.answers[place].0 == asked.query.number)
                };
                match history.by_set.get(&asked.fingerprint).and_then(|places| places.iter().find(fits)) {
                    Some(&place) => {
                        self.used[place] = true;
                        deliver(asked.index, history.answers[place].1)?;
                    }
                    None => open.push(asked),
                }
            }
        }
        Ok(open)
    }
}

struct Replayer<'a> {
    history: &'a History,
    cursor: Cursor,
    pending: Vec<Query>,
}

impl Oracle for Replayer<'_> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        crate::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        if self.pending.is_empty() {
            let open = self.cursor.advance(self.history, round, deliver)?;
            self.pending = open.into_iter().map(|open| open.query).collect();
        }
        match self.pending.len() {
            0 => Ok(()),
            waiting => Err(format!("{waiting} queries are waiting for their readings").into()),
        }
    }
}
