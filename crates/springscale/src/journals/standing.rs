//! A search on recorded answers alone: ask and tell for measurements that outlive the process.

use oracle::Account;
use oracle::journal::{History, Journal, Query, Replay};

use super::run::store;
use crate::{Error, Model, Search, Solution, Status};

/// Where the recorded answers leave a search.
#[derive(Clone, Debug)]
pub enum Standing {
    /// It has nothing more to ask.
    Ended(Box<Solution>),
    /// The unanswered queries of the current round; there is at least one.
    Waiting(Vec<Query>),
}

impl Standing {
    /// The queries that wait for their readings.
    pub fn pending(&self) -> &[Query] {
        match self {
            Self::Ended(_) => &[],
            Self::Waiting(pending) => pending,
        }
    }
}

impl Search {
    /// Replays the journal until the search asks something new, or ends, in which case the result is stored. Give the
    /// readings to [`Journal::record`] and call this again.
    ///
    /// # Errors
    /// [`Error::Journal`] if the journal serves another search or cannot be written; those of [`check`](Self::check).
    ///
    /// # Examples
    /// ```
    /// use springscale::{Model, Resume, Search, Standing};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// let search = Search::new(Model::Coins, 96);
    /// let mut journal = search.open_journal(folder.path().join("lab.jsonl"), "by hand", Resume::Same)?;
    /// while let Standing::Waiting(round) = search.advance(&mut journal)? {
    ///     for query in round {
    ///         journal.record(&query, if query.set.contains(7) { 3.0 } else { 0.0 })?;
    ///     }
    /// }
    /// assert_eq!(search.so_far(journal.history())?.terms[0].ids, [7]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn advance(&self, journal: &mut Journal) -> Result<Standing, Error> {
        let standing = self.standing(journal.history())?;
        if let Standing::Ended(solution) = &standing {
            store(journal, solution)?;
        }
        Ok(standing)
    }

    /// Like [`advance`](Self::advance), and writes nothing.
    ///
    /// # Errors
    /// As [`advance`](Self::advance).
    pub fn standing(&self, history: &History) -> Result<Standing, Error> {
        self.expect_own(history)?;
        match self.stored(history) {
            Some(solution) => Ok(Standing::Ended(solution.into())),
            None => self.replay(history, self.max_queries),
        }
    }

    /// The result of a finished journal, or what an unfinished one has found so far, as [`Status::Waiting`].
    ///
    /// # Errors
    /// As [`advance`](Self::advance).
    pub fn so_far(&self, history: &History) -> Result<Solution, Error> {
        let pending = match self.standing(history)? {
            Standing::Ended(solution) => return Ok(*solution),
            Standing::Waiting(pending) => pending,
        };
        let (asked, rounds) = (pending[0].number - 1, pending[0].round - 1);
        let held = if self.model == Model::Fit {
            let mut account = Account::default();
            (account.queries, account.rounds) = (asked, rounds);
            Solution::empty(self, Status::Waiting, account)
        } else {
            // A budget that ends before the open round makes the search hand over what it has.
            match self.replay(history, Some(asked))? {
                Standing::Ended(held) => *held,
                Standing::Waiting(_) => return Err(Error::Invalid("the search did not repeat itself".to_owned())),
            }
        };
        Ok(Solution { status: Status::Waiting, cause: None, pending: Some(pending.len() as u64), ..held })
    }

    fn replay(&self, history: &History, budget: Option<u64>) -> Result<Standing, Error> {
        history.revision()?;
        let known = history.inherited()?;
        let Replay { result, pending, .. } = history.replay(|oracle| self.solve(oracle, budget, known));
        Ok(if pending.is_empty() { Standing::Ended(result?.into()) } else { Standing::Waiting(pending) })
    }
}
