//! The change from terms over sets to the Fourier (Ising) basis.

use std::collections::BTreeMap;

use evidence::Term;
use oracle::Sum;

/// An expansion is refused past this many products, unless it has at most [`PRODUCTS_A_TERM`] for each term.
const MOST_PRODUCTS: f64 = (1 << 20) as f64;
const PRODUCTS_A_TERM: f64 = 64.0;
/// Parts cancel if their sum is within its error and this share of their sizes. A wide bound alone drops no coefficient.
const CANCELLED: f64 = 1e-4;

/// A function of spins: `offset + Σ weight · Π s_id`, where `s_id` is +1 inside the set and −1 outside.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spin {
    /// The constant, which is the function's mean over all sets.
    pub offset: f64,
    /// The coefficients, sorted by order and then by ids. Those whose parts cancel are left out.
    pub terms: Vec<Term>,
}

/// The spin basis would take too many terms.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("in the spin basis these terms expand into {products:.1e} products; one of {order} ids alone makes 2^{order}")]
#[non_exhaustive]
pub struct TooManyTerms {
    /// The highest order among the terms.
    pub order: usize,
    /// The products that all terms expand into, before equal ones are added up.
    pub products: f64,
}

/// The same function in spins, by `x = (1 + s)/2`. Each error bound is the sum of those that enter it.
///
/// # Cost
/// No queries. A term of order `d` expands into `2^d` products.
///
/// # Errors
/// [`TooManyTerms`] past about a million products, unless that is at most 64 for each term.
///
/// # Examples
/// ```
/// let spin = hypergraphs::to_spin(1.0, &[hypergraphs::Term::new([2, 5], 8.0, 0.0)])?;
/// let terms: Vec<_> = spin.terms.iter().map(|term| (&term.ids[..], term.weight)).collect();
/// assert_eq!((spin.offset, terms), (3.0, vec![(&[2][..], 2.0), (&[5], 2.0), (&[2, 5], 2.0)]));
/// # Ok::<(), hypergraphs::TooManyTerms>(())
/// ```
pub fn to_spin(offset: f64, terms: &[Term]) -> Result<Spin, TooManyTerms> {
    let expansion = |term: &Term| libm::exp2(term.ids.len() as f64);
    let products: f64 = terms.iter().map(expansion).sum();
    if products > MOST_PRODUCTS.max(PRODUCTS_A_TERM * terms.len() as f64) {
        return Err(TooManyTerms { order: terms.iter().map(|term| term.ids.len()).max().unwrap_or(0), products });
    }
    let mut sums: BTreeMap<(u32, Vec<usize>), (Sum, f64, f64)> = BTreeMap::new();
    for term in terms {
        let share = 1.0 / expansion(term);
        for chosen in 0..1u64 << term.ids.len() {
            let ids = term.ids.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1).map(|(_, &id)| id);
            let (weight, error, size) = sums.entry((chosen.count_ones(), ids.collect())).or_default();
            weight.add(share * term.weight, 0.0);
            *size += share * term.weight.abs();
            *error += share * (term.error + f64::EPSILON * term.weight.abs());
        }
    }
    let constant = sums.remove(&(0, Vec::new())).map_or(0.0, |(sum, ..)| sum.value());
    sums.retain(|_, (weight, error, size)| weight.value().abs() > error.min(CANCELLED * *size));
    let terms = sums.into_iter().map(|((_, ids), (weight, error, _))| Term::new(ids, weight.value(), error));
    Ok(Spin { offset: offset + constant, terms: terms.collect() })
}
