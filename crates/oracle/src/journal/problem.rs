//! What a journal's answers are about.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Error;

/// A record lists its members, which is no longer practical past this many ids.
const MOST_IDS: usize = 1 << 28;

/// Names the black box and the search, so that one run's answers are never mistaken for another's.
///
/// # Examples
/// ```
/// let problem = oracle::journal::Problem::new("graph", 200).oracle("annealer 3").setting("seed", 7);
/// assert_eq!(problem.settings["seed"], "7");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Problem {
    /// What the readings add up, such as `coins` or `graph`.
    pub model: String,
    /// Sets are drawn from the ids `0..n`. A journal takes at most 2²⁸ ids.
    pub n: usize,
    /// Any text that tells this black box from others.
    pub oracle: String,
    /// Whatever else decides the queries.
    pub settings: BTreeMap<String, String>,
    /// A name for each id, or none at all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<String>,
}

impl Problem {
    /// A problem over the ids `0..n`, with an unnamed oracle and no settings.
    pub fn new(model: impl Into<String>, n: usize) -> Self {
        Self { model: model.into(), n, oracle: String::new(), settings: BTreeMap::new(), labels: Vec::new() }
    }

    /// Names the black box.
    #[must_use]
    pub fn oracle(self, name: impl Into<String>) -> Self {
        Self { oracle: name.into(), ..self }
    }

    /// Adds a setting.
    #[must_use]
    pub fn setting(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.settings.insert(name.into(), value.to_string());
        self
    }

    /// Names the ids.
    #[must_use]
    pub fn labels(self, labels: Vec<String>) -> Self {
        Self { labels, ..self }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let (n, labels) = (self.n, self.labels.len());
        if n > MOST_IDS {
            return Err(Error::Invalid(format!(
                "it lists the ids of every query, so n is at most {MOST_IDS}, not {n}"
            )));
        }
        if labels != 0 && labels != n {
            return Err(Error::Invalid(format!("there are {labels} labels for {n} ids")));
        }
        Ok(())
    }

    pub(super) fn expect_same_ids(&self, wanted: &Self) -> Result<(), Error> {
        if self.n != wanted.n {
            return Err(Error::OtherProblem(format!("it has n = {}, not {}", self.n, wanted.n)));
        }
        let mut labels = self.labels.iter().zip(&wanted.labels).enumerate();
        if let Some((id, (ours, theirs))) = labels.find(|(_, (ours, theirs))| ours != theirs) {
            return Err(Error::OtherProblem(format!("it calls id {id} {ours:?}, not {theirs:?}")));
        }
        Ok(())
    }

    /// Checks that `wanted` is the same problem as this recorded one, and names the gravest difference.
    pub(super) fn expect(&self, wanted: &Self) -> Result<(), Error> {
        if self.model != wanted.model {
            return Err(Error::OtherProblem(format!("its model is {}, not {}", self.model, wanted.model)));
        }
        self.expect_same_ids(wanted)?;
        if self.oracle != wanted.oracle {
            return Err(Error::OtherRun(format!("its oracle is {:?}, not {:?}", self.oracle, wanted.oracle)));
        }
        let shown = |problem: &Self, name| problem.settings.get(name).cloned().unwrap_or_else(|| "unset".to_owned());
        let mut names = self.settings.keys().chain(wanted.settings.keys());
        match names.find(|&name| self.settings.get(name) != wanted.settings.get(name)) {
            Some(name) => {
                Err(Error::OtherRun(format!("its {name} is {}, not {}", shown(self, name), shown(wanted, name))))
            }
            None => Ok(()),
        }
    }
}
