//! What a search returns.

use evidence::{Outcome, Term};

/// The terms found, and the two promises that a verified result makes. Both hold except with the chance
/// [`risk`](crate::Options::risk).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The terms, sorted by order and then by ids, with the constant, the status and the cost.
    pub outcome: Outcome<Term>,
    /// If the oracle and the result differ only in terms of at most this order, they agree to within the resolution.
    /// `None` unless the result is verified.
    pub checked_order: Option<u32>,
    /// Whatever the order, the result is wrong on at most this share of all sets. `None` unless it is verified.
    pub unchecked_share: Option<f64>,
}
