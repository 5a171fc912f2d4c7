//! Shapley values from terms.

use std::collections::BTreeMap;

use evidence::Term;
use oracle::Sum;

/// One id's share of the difference between the whole set and the empty set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapleyValue {
    /// The id.
    pub id: usize,
    /// Its Shapley value.
    pub value: f64,
    /// A bound on the error of `value`, if the terms are all there and within their own bounds.
    pub error: f64,
}

/// The exact Shapley value of every id that is in a term, ascending by id. All other ids have the value zero.
///
/// Each term is shared equally among its ids. This takes no queries, and time near linear in the size of `terms`.
///
/// # Examples
/// ```
/// use hypergraphs::Term;
///
/// let values = hypergraphs::shapley(&[Term::new([4], 1.0, 0.0), Term::new([2, 4, 9], 6.0, 0.0)]);
/// assert_eq!(values.iter().map(|of| (of.id, of.value)).collect::<Vec<_>>(), [(2, 2.0), (4, 3.0), (9, 2.0)]);
/// ```
pub fn shapley(terms: &[Term]) -> Vec<ShapleyValue> {
    let mut shares: BTreeMap<usize, (Sum, f64)> = BTreeMap::new();
    for term in terms {
        let order = term.ids.len() as f64;
        for &id in &term.ids {
            let (value, error) = shares.entry(id).or_default();
            value.add(term.weight / order, 0.0);
            *error += (term.error + f64::EPSILON * term.weight.abs()) / order;
        }
    }
    shares.into_iter().map(|(id, (value, error))| ShapleyValue { id, value: value.value(), error }).collect()
}
