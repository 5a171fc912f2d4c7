//! Coins and edges as pairs of ids: a view of [`Polynomial`] for callers with no higher orders.

use crate::{Monomial, Polynomial, Set, Sum};

/// A weight that counts when both `u` and `v` are in a set. A coin or a vertex weight has `u == v`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The smaller id.
    pub u: usize,
    /// The larger id.
    pub v: usize,
    /// The weight.
    pub weight: f64,
    /// The variance of the weight's error, where the weight is an estimate.
    pub variance: f64,
}

impl Term {
    /// A term whose weight is known exactly. The ids may come in either order.
    pub fn new(u: usize, v: usize, weight: f64) -> Self {
        Self { u: u.min(v), v: u.max(v), weight, variance: 0.0 }
    }

    /// The same term, with an error of this variance.
    #[must_use]
    pub fn with_variance(self, variance: f64) -> Self {
        Self { variance, ..self }
    }
}

impl From<Term> for Monomial {
    fn from(term: Term) -> Self {
        Self::new([term.u, term.v], term.weight).with_variance(term.variance)
    }
}

/// A list of coins and edges, indexed for summing over sets at the cost given for [`Polynomial`].
///
/// # Examples
/// ```
/// use oracle::{Set, Term, Terms};
///
/// let mut path = Terms::new(vec![Term::new(0, 1, 2.0), Term::new(1, 2, 3.0)]);
/// assert_eq!(path.sum(&Set::from_ids(3, [1, 2])).value(), 3.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Terms {
    terms: Vec<Term>,
    polynomial: Polynomial,
}

impl Terms {
    /// Takes the terms as they are; repeats add up.
    pub fn new(terms: Vec<Term>) -> Self {
        Self { polynomial: Polynomial::new(terms.iter().map(|&term| term.into()).collect()), terms }
    }

    /// The terms, in the order given.
    pub fn as_slice(&self) -> &[Term] {
        &self.terms
    }

    /// The total of the terms inside `set`.
    pub fn sum(&mut self, set: &Set) -> Sum {
        self.polynomial.sum(set)
    }

    /// The places in [`as_slice`](Self::as_slice) of the terms inside `set`.
    pub fn inside(&mut self, set: &Set) -> Vec<usize> {
        self.polynomial.inside(set)
    }
}
