//! The items that a search holds.

use oracle::{Monomial, Polynomial};

use crate::Margin;

#[derive(Default)]
pub(crate) struct Found {
    /// Sorted by ids, without repeats or zeros.
    pub terms: Polynomial,
    /// A worst-case error for each term; empty unless the weights come straight from a refit.
    pub refit_bounds: Vec<f64>,
}

impl Found {
    pub fn merged(mut terms: Vec<Monomial>, margin: &Margin) -> Self {
        terms.sort_by(|a, b| a.ids().cmp(b.ids()));
        terms.dedup_by(|next, kept| {
            let repeats = next.ids() == kept.ids();
            if repeats {
                kept.weight += next.weight;
                kept.variance += next.variance;
            }
            repeats
        });
        terms.retain(|term| !margin.cleared(term.into()).is_zero());
        Self { terms: Polynomial::new(terms), refit_bounds: Vec::new() }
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

    pub fn has_both_signs(&self) -> bool {
        self.terms.as_slice().windows(2).any(|pair| (pair[0].weight < 0.0) != (pair[1].weight < 0.0))
    }

    pub fn count_lighter_than(&self, limit: f64) -> usize {
        self.sizes().filter(|&size| size < limit).count()
    }
}
