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
    /// A set weighs the sum of the terms inside it, of any order
    Terms,
    /// Any function of sets, fitted as well as a budget allows
    Fit,
}

impl Model {
    /// What commands, journals and results call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Coins => "coins",
            Self::Graph => "graph",
            Self::Terms => "terms",
            Self::Fit => "fit",
        }
    }

    /// The model with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    /// The queries that it takes to ask every set that could be a term, or `u128::MAX` if that is less.
    pub fn cost_of_asking_all(self, n: usize) -> u128 {
        let n = n as u128;
        match self {
            Self::Coins => n + 1,
            Self::Graph => n * (n + 1) / 2 + 1,
            Self::Terms | Self::Fit => u32::try_from(n).ok().and_then(|n| 1u128.checked_shl(n)).unwrap_or(u128::MAX),
        }
    }

    /// Whether no term has more than two ids.
    pub(crate) fn is_pairwise(self) -> bool {
        matches!(self, Self::Coins | Self::Graph)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn kind(self) -> formats::Kind {
        if self == Self::Coins { formats::Kind::Coins } else { formats::Kind::Graph }
    }
}
