//! The revisions, and the table of their differences.

use crate::{Math, Tuning};

/// One fixed way of choosing queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Revision {
    /// That of a journal which names none. It asks the same sets only where the C library is the same.
    V1 = 1,
    /// Asks the same sets on every platform.
    V2 = 2,
}

/// Every value in which revisions differ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rules {
    /// Where logarithms and powers come from.
    pub math: Math,
    /// Whether the best few of a list are chosen with ties broken and then sorted. `select_nth_unstable` promises
    /// neither, so without this a newer standard library may ask other sets.
    pub sorts_selections: bool,
    /// Whether a search looks into the instrument unasked: it notices and measures noise, names the end of a range, and
    /// widens its bounds to the decimals that the readings show.
    pub studies_instrument: bool,
    /// Whether the closing check also confirms that no term stands in for one with an id too many.
    pub confirms_terms: bool,
    /// The choices of the tuned searches for coins and graphs.
    pub tuning: Tuning,
}

impl Revision {
    /// The revision of new runs.
    pub const LATEST: Self = Self::V2;

    /// The revision that a journal calls `number`; `None` if it is newer than this release.
    pub fn from_number(number: u64) -> Option<Self> {
        [Self::V1, Self::V2].into_iter().find(|revision| revision.number() == number)
    }

    /// What a journal calls this revision.
    pub const fn number(self) -> u64 {
        self as u64
    }

    /// The values that searches take from this revision.
    pub const fn rules(self) -> Rules {
        match self {
            Self::V1 => Rules {
                math: Math::Platform,
                sorts_selections: false,
                studies_instrument: false,
                confirms_terms: false,
                tuning: Tuning::V1,
            },
            Self::V2 => Rules {
                math: Math::Portable,
                sorts_selections: true,
                studies_instrument: true,
                confirms_terms: true,
                tuning: Tuning::V2,
            },
        }
    }
}
