//! The items that a search holds.

use oracle::{Term, Terms};

use super::{Estimate, Margin};

#[derive(Default)]
pub(super) struct Found {
    /// Sorted by ids, without repeats or zeros.
    pub terms: Terms,
    /// A worst-case error for each term; empty unless the weights come straight from a refit.
    pub refit_bounds: Vec<f64>,
}

impl Found {
    pub fn merged(mut terms: Vec<Term>, margin: &Margin) -> Self {
        terms.sort_by_key(|term| (term.u, term.v));
        terms.dedup_by(|next, kept| {
            let repeats = (next.u, next.v) == (kept.u, kept.v);
            if repeats {
                kept.weight += next.weight;
                kept.variance += next.variance;
            }
            repeats
        });
        terms.retain(|term| !margin.cleared(Estimate { value: term.weight, variance: term.variance }).is_zero());
        Self { terms: Terms::new(terms), refit_bounds: Vec::new() }
    }

    pub fn place(&self, u: usize, v: usize) -> Option<usize> {
        self.terms.as_slice().binary_search_by_key(&(u, v), |term| (term.u, term.v)).ok()
    }

    pub fn refit_bound(&self, term: &Term) -> Option<f64> {
        self.refit_bounds.get(self.place(term.u, term.v)?).copied()
    }

    fn sizes(&self) -> impl Iterator<Item = f64> {
        self.terms.as_slice().iter().map(|term| term.weight.abs())
    }

    /// The smallest absolute weight; infinite if there is no item.
    pub fn lightest(&self) -> f64 {
        self.sizes().fold(f64::INFINITY, f64::min)
    }

    /// The largest absolute weight; zero if there is no item.
    pub fn heaviest(&self) -> f64 {
        self.sizes().fold(0.0, f64::max)
    }

    pub fn count_lighter_than(&self, limit: f64) -> usize {
        self.sizes().filter(|&size| size < limit).count()
    }
}
