//! A problem and a method, ready to run.

use formats::Ids;
use oracle::Cancel;

use crate::{Method, Model, Settings};

/// What to look for, and how. See the [crate] example.
///
/// It owns all that it needs, so it can be sent to another thread and [cancelled](Self::cancel) from this one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// What the readings add up.
    pub model: Model,
    /// What the ids `0..n` are called. An oracle always gets the numbers.
    pub ids: Ids,
    /// What decides the queries.
    pub settings: Settings,
    /// The search stops before a round that would take it past this many queries, those from a journal included.
    /// A fit needs it, and spends it.
    pub max_queries: Option<u64>,
    /// Stops the search, which then gives what it has as [cancelled](crate::Status::Cancelled).
    pub cancel: Cancel,
}

impl Search {
    /// A search among the ids `0..n`, with the default settings and no budget.
    pub fn new(model: Model, n: usize) -> Self {
        Self::among(model, Ids::range(n))
    }

    /// Like [`new`](Self::new), for ids that have names.
    pub fn among(model: Model, ids: Ids) -> Self {
        Self { model, ids, settings: Settings::default(), max_queries: None, cancel: Cancel::new() }
    }

    /// Replaces all the settings.
    #[must_use]
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Sets the budget.
    #[must_use]
    pub fn max_queries(self, max_queries: impl Into<Option<u64>>) -> Self {
        Self { max_queries: max_queries.into(), ..self }
    }

    /// Lets `cancel` stop the search.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }
}
