//! The kinds of black box.

use serde::{Deserialize, Serialize};

/// What the readings add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Model {
    /// A set weighs the sum of its items
    Coins,
    /// A set weighs the sum of the edges inside it
    Graph,
}

impl Model {
    /// What commands, journals and results call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Coins => "coins",
            Self::Graph => "graph",
        }
    }

    /// The model with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    /// The queries that it takes to ask every set that could be a term.
    pub fn cost_of_asking_all(self, n: usize) -> u128 {
        let n = n as u128;
        match self {
            Self::Coins => n + 1,
            Self::Graph => n * (n + 1) / 2 + 1,
        }
    }

    pub(crate) fn kind(self) -> formats::Kind {
        if self == Self::Coins { formats::Kind::Coins } else { formats::Kind::Graph }
    }
}
