//! What a search has spent.

use serde::{Deserialize, Serialize};

/// The queries and rounds of a search. Only a [`Meter`](crate::Meter) writes it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Account {
    /// Every set that was answered, checks and calibration included.
    pub queries: u64,
    /// The batches that those sets were asked in.
    pub rounds: u64,
    /// The same totals by phase, in the order of first use.
    pub phases: Vec<Phase>,
    /// How many items the search held as the queries were spent.
    pub milestones: Vec<Milestone>,
}

/// The cost of one phase of a search.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Phase {
    /// What the queries were for.
    pub name: String,
    /// The queries of this phase.
    pub queries: u64,
    /// The rounds of this phase.
    pub rounds: u64,
}

/// A moment at which the number of items found changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Milestone {
    /// The queries spent by then.
    pub queries: u64,
    /// The items held then.
    pub found: u64,
}

impl Account {
    /// The queries spent in the phase `name`; 0 if it never ran.
    pub fn queries_in(&self, name: &str) -> u64 {
        self.phases.iter().find(|phase| phase.name == name).map_or(0, |phase| phase.queries)
    }

    pub(crate) fn charge_round(&mut self, name: &str, queries: u64) {
        self.queries += queries;
        self.rounds += 1;
        match self.phases.iter_mut().find(|phase| phase.name == name) {
            Some(phase) => {
                phase.queries += queries;
                phase.rounds += 1;
            }
            None => self.phases.push(Phase { name: name.to_owned(), queries, rounds: 1 }),
        }
    }
}
