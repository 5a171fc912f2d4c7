//! The methods, by name.

use serde::{Deserialize, Serialize};

use crate::Model;

/// How to search. What a method needs to be told stands in the [`Settings`](crate::Settings).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The tuned engine; it needs to know nothing
    #[default]
    Auto,
    /// The baseline: the same search with one query a cell
    Halving,
    /// Coins in at most three rounds; needs the most items
    Pooled,
    /// The paper's randomized binary search; needs the most items
    BinarySearch,
    /// The paper's algorithm; needs the most items and the weight range
    Kim,
}

impl Method {
    pub(super) const ALL: &[Self] = &[Self::Auto, Self::Halving, Self::Pooled, Self::BinarySearch, Self::Kim];

    /// What flags, journals and results call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Halving => "halving",
            Self::Pooled => "pooled",
            Self::BinarySearch => "binary-search",
            Self::Kim => "kim",
        }
    }

    /// The methods that can search for `model`.
    pub fn all_for(model: Model) -> &'static [Self] {
        match model {
            Model::Coins => Self::ALL,
            Model::Graph => &[Self::Auto, Self::Halving, Self::BinarySearch, Self::Kim],
            Model::Terms => &[Self::Auto, Self::Halving],
            Model::Fit => &[Self::Auto],
        }
    }
}
