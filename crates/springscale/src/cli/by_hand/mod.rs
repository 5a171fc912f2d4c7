//! The commands that work from a journal alone: `ask`, `tell`, `status` and `export`.

pub mod ask;
pub mod export;
mod ledger;
mod sheet;
pub mod status;
pub mod tell;

use anyhow::{Result, anyhow};
use clap::ValueEnum;
use formats::Ids;
use oracle::journal::{History, Query, Replay};

use crate::cli::args::Settings;
use crate::cli::journals;
use crate::cli::search::{Found, Model};

/// The search that a journal describes.
struct Search {
    model: Model,
    ids: Ids,
    settings: Settings,
}

/// Where the recorded answers leave a search.
enum Standing {
    Ended(Found),
    /// The unanswered queries of the current round; there is at least one.
    Waiting(Vec<Query>),
}

impl Search {
    fn of(history: &History) -> Result<Self> {
        let problem = history.problem();
        let model = Model::from_str(&problem.model, false)
            .map_err(|_| anyhow!("the journal's model {:?} is unknown; `export` still reads it", problem.model))?;
        Ok(Self { model, ids: journals::ids(problem)?, settings: Settings::of_journal(problem)? })
    }

    fn replay(&self, history: &History, budget: Option<u64>) -> Result<Standing> {
        let mut options = self.settings.options()?;
        options.max_queries = budget;
        let Replay { result, pending, .. } = history.replay(|oracle| self.model.find(self.ids.len(), oracle, &options));
        Ok(if pending.is_empty() { Standing::Ended(result?) } else { Standing::Waiting(pending) })
    }
}

impl Standing {
    fn pending(&self) -> &[Query] {
        match self {
            Self::Ended(_) => &[],
            Self::Waiting(pending) => pending,
        }
    }
}
