//! Running a search, with a journal or without.

use formats::Ids;
use oracle::Oracle;
use oracle::journal::{self, History, Journal};

use crate::{Error, JournalUse, Search, Solution, Status};

impl Search {
    /// Asks `oracle` until the search ends, the budget is spent or it is cancelled.
    ///
    /// A `journal` from [`open_journal`](Self::open_journal) answers what it knows, keeps each new answer as it arrives
    /// and stores the result of a search that ends. It is closed when this returns.
    ///
    /// # Cost
    /// That of the model's crate. Resuming repeats the computing but no query; a finished journal takes neither.
    ///
    /// # Errors
    /// Any [`Error`].
    pub fn run(&self, mut oracle: impl Oracle, journal: Option<Journal>) -> Result<Solution, Error> {
        match journal {
            None => self.solve(&mut oracle, self.max_queries, Vec::new()),
            Some(journal) => self.run_journaled(&mut oracle, journal),
        }
    }

    fn run_journaled(&self, oracle: &mut dyn Oracle, mut journal: Journal) -> Result<Solution, Error> {
        self.expect_own(journal.history())?;
        let before = journal.history().answers();
        let (mut solution, reused) = match self.stored(journal.history()) {
            Some(solution) => {
                let reused = before.min(solution.account.queries as usize + journal.history().inherited()?.len());
                (solution, reused)
            }
            None => {
                journal.history().revision()?;
                let known = journal.history().inherited()?;
                let (inherited, mut journaled) = (known.len(), journal.wrap(oracle));
                (self.solve(&mut journaled, self.max_queries, known)?, before.min(journaled.reused() + inherited))
            }
        };
        let stored = store(&mut journal, &solution).map_err(|error| format!("the result is not stored: {error}"));
        let synced = journal.sync().map_err(|error| format!("they may not have reached the disk: {error}"));
        let (new, unused) = (journal.history().answers() - before, before - reused);
        solution.journal = Some(JournalUse { reused, new, unused, warning: synced.and(stored).err() });
        Ok(solution)
    }

    /// The result in a finished journal, if the budget would have reached it.
    pub(super) fn stored(&self, history: &History) -> Option<Solution> {
        let solution = Solution { ids: self.ids.clone(), ..history.result()? };
        let is_ours = solution.model == self.model && solution.settings == self.settings;
        // A search that gave up at a limit of its own may go on under a budget.
        let is_final = solution.status != Status::Unverified;
        let is_in_reach = self.max_queries.is_none_or(|budget| is_final && solution.account.queries <= budget);
        (is_ours && is_in_reach && solution.is_within_its_ids()).then_some(solution)
    }
}

/// Stores the result if the search has ended. The journal has the labels already.
pub(super) fn store(journal: &mut Journal, solution: &Solution) -> Result<(), journal::Error> {
    if !solution.status.has_ended() {
        return Ok(());
    }
    journal.conclude(&Solution { ids: Ids::range(solution.ids.len()), ..solution.clone() })
}
