//! One term of a set function.

use smallvec::SmallVec;

/// A weight that counts when all of its ids are in a set. With one id it is a coin, and with two an edge.
///
/// # Examples
/// ```
/// let term = oracle::Monomial::new([7, 2, 7, 4], 1.5);
/// assert_eq!((term.ids(), term.order()), (&[2, 4, 7][..], 3));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Monomial {
    ids: SmallVec<[usize; 2]>,
    /// The weight.
    pub weight: f64,
    /// The variance of the weight's error, where the weight is an estimate.
    pub variance: f64,
}

impl Monomial {
    /// A term whose weight is known exactly. The ids may come in any order, and repeats count once.
    pub fn new(ids: impl IntoIterator<Item = usize>, weight: f64) -> Self {
        let mut ids: SmallVec<[usize; 2]> = ids.into_iter().collect();
        ids.sort_unstable();
        ids.dedup();
        Self { ids, weight, variance: 0.0 }
    }

    /// The same term, with an error of this variance.
    #[must_use]
    pub fn with_variance(self, variance: f64) -> Self {
        Self { variance, ..self }
    }

    /// The ids, ascending.
    pub fn ids(&self) -> &[usize] {
        &self.ids
    }

    /// The number of ids.
    pub fn order(&self) -> usize {
        self.ids.len()
    }

    /// The ends of an edge, or the id of a coin twice. `None` for any other order.
    pub fn ends(&self) -> Option<(usize, usize)> {
        match *self.ids() {
            [id] => Some((id, id)),
            [u, v] => Some((u, v)),
            _ => None,
        }
    }
}
