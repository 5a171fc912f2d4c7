//! The item that a coin search finds.

use evidence::Term;

/// A non-zero coin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coin {
    /// Its id in `0..n`.
    pub id: usize,
    /// Its weight.
    pub weight: f64,
    /// A bound on the error of `weight`. It holds for a verified result, unless items lighter than the
    /// [resolution](crate::Outcome::resolution) are missing; then only the resolution does.
    pub error: f64,
}

impl Coin {
    /// `term` must have one id.
    pub(crate) fn of(term: Term) -> Self {
        Self { id: term.ids[0], weight: term.weight, error: term.error }
    }
}

impl From<Coin> for Term {
    fn from(coin: Coin) -> Self {
        Self::new([coin.id], coin.weight, coin.error)
    }
}
