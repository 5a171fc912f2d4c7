//! Ties a journal to one search, and finds the search again from the journal.

use std::path::Path;

use formats::Ids;
use oracle::journal::{self, History, Journal, Problem};

use crate::solution::MOST_LABELS;
use crate::{Error, Model, Search, Settings};

/// The budget is a fit's plan, so its journal stores it.
const BUDGET: &str = "max-queries";
/// These say only when a fit stops, so a journal goes on under other values.
const STOPPING_RULES: [&str; 2] = [BUDGET, "target-r2"];

/// Which journals a search may go on from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resume {
    /// Only one of the same search and black box.
    #[default]
    Same,
    /// Also one with other settings or another name for the black box, which the caller vouches is the same. A
    /// search for terms or a fit also takes that of another model, and begins with its answers.
    CarryOver,
}

impl Search {
    /// Creates the journal of this search, or opens it to resume. `black_box` is any text that tells this oracle from
    /// others, such as its command.
    ///
    /// # Errors
    /// Those of [`check`](Self::check), before any file is made; [`Error::Journal`].
    ///
    /// # Examples
    /// ```
    /// use springscale::{Model, Resume, Search, oracle::Simulated};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("run.jsonl");
    /// let run = |search: Search| {
    ///     let journal = search.open_journal(&path, "the kitchen scale", Resume::Same)?;
    ///     search.run(Simulated::coins([(5, 2.5)]), Some(journal))
    /// };
    /// let begun = run(Search::new(Model::Coins, 1000).max_queries(5))?;
    /// let ended = run(Search::new(Model::Coins, 1000))?;
    /// assert!(!begun.status.is_verified() && ended.status.is_verified());
    /// assert_eq!(ended.journal.map(|usage| usage.reused as u64), Some(begun.account.queries));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open_journal(&self, path: impl AsRef<Path>, black_box: &str, resume: Resume) -> Result<Journal, Error> {
        self.check()?;
        let problem = self.problem().oracle(black_box);
        Ok(match resume {
            Resume::Same => match Journal::open(&path, &problem) {
                Err(journal::Error::OtherRun(_))
                    if differs_only_in_stopping(History::read(&path)?.problem(), &problem) =>
                {
                    Journal::carry_over(path, &problem)?
                }
                opened => opened?,
            },
            Resume::CarryOver if self.model.is_pairwise() => {
                let mut journal = Journal::carry_over(path, &problem)?;
                // Revision 1 has no search that would heed these.
                if self.settings.describes_instrument() {
                    journal.upgrade()?;
                }
                journal
            }
            Resume::CarryOver => Journal::hand_over(path, &problem)?,
        })
    }

    /// The search that a journal serves.
    ///
    /// # Errors
    /// [`Error::Invalid`] if this release does not know its model or its settings.
    pub fn of_journal(history: &History) -> Result<Self, Error> {
        let problem = history.problem();
        let unknown = |what: String| Error::Invalid(format!("{what}; `export` still reads it"));
        let model = Model::named(&problem.model)
            .ok_or_else(|| unknown(format!("the journal's model {:?} is unknown", problem.model)))?;
        let mut stored = problem.settings.clone();
        let budget = if model == Model::Fit { stored.remove(BUDGET).and_then(|text| text.parse().ok()) } else { None };
        let settings = Settings::from_stored(&stored).ok_or_else(|| {
            let flags: Vec<String> = problem.settings.iter().map(|(name, value)| format!("--{name}={value}")).collect();
            unknown(format!("this release does not know the journal's settings ({})", flags.join(" ")))
        })?;
        Ok(Self::among(model, ids(problem)?).settings(settings).max_queries(budget))
    }

    fn problem(&self) -> Problem {
        let n = self.ids.len();
        let named = if self.ids == Ids::range(n) || n > MOST_LABELS { 0 } else { n };
        let labels = (0..named).map(|id| self.ids.id(id).to_string());
        let mut problem = Problem::new(self.model.name(), n).labels(labels.collect());
        problem.settings = self.settings.to_stored();
        self.stored_budget().into_iter().fold(problem, |problem, budget| problem.setting(BUDGET, budget))
    }

    fn stored_budget(&self) -> Option<u64> {
        self.max_queries.filter(|_| self.model == Model::Fit)
    }

    /// A result is stored for the search that the journal names, so no other may use it.
    pub(super) fn expect_own(&self, history: &History) -> Result<(), Error> {
        let named = Self::of_journal(history)?;
        let plan = |search: &Self| (search.model, search.ids.len(), search.settings.clone(), search.stored_budget());
        if plan(&named) != plan(self) {
            return Err(journal::Error::OtherRun("it was opened for another search".to_owned()).into());
        }
        Ok(())
    }
}

fn differs_only_in_stopping(recorded: &Problem, wanted: &Problem) -> bool {
    let rest = |problem: &Problem| {
        let mut settings = problem.settings.clone();
        settings.retain(|name, _| !STOPPING_RULES.contains(&name.as_str()));
        (problem.oracle.clone(), settings)
    };
    rest(recorded) == rest(wanted)
}

/// The ids that a journal stores.
pub(crate) fn ids(problem: &Problem) -> Result<Ids, Error> {
    Ok(if problem.labels.is_empty() { Ids::range(problem.n) } else { Ids::from_names(&problem.labels)? })
}
