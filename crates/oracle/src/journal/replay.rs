//! Running a search against a journal's answers.

use super::members::{Fingerprint, fingerprint};
use super::{Error, History, Query};
use crate::{Control, Deliver, Oracle, OracleError, Set};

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
        history.revision()?;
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

    fn control(&self) -> Control {
        Control { revision: self.history.revision().ok(), cancel: None }
    }
}
