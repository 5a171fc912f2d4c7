//! Results whose weights, errors and noise a search has measured by itself.

use oracle::{Monomial, Set};

use crate::{Estimate, Noise, Outlier, Session, Term};

impl Session<'_> {
    /// Replaces the items found by `terms`, with their own error bounds. They must be sorted by ids.
    pub fn hold(&mut self, terms: &[Term], offset: f64) {
        self.replace_found(terms.iter().map(|term| Monomial::new(term.ids.iter().copied(), term.weight)));
        let is_held = |term: &&Term| self.found().binary_search_by(|held| held.ids().cmp(&term.ids)).is_ok();
        self.found.refit_bounds = terms.iter().filter(is_held).map(|term| term.error).collect();
        self.offset = Estimate { value: offset, variance: 0.0 };
    }

    /// Puts the noise and the bad readings that a search has measured into its outcome.
    pub fn report(&mut self, noise: Option<Noise>, outliers: Vec<Outlier>) {
        (self.noise, self.outliers) = (noise, outliers);
    }

    /// Goes on as if the caller had given this tolerance. From now on, every reading is kept.
    pub fn assume_tolerance(&mut self, tolerance: f64) {
        self.settings.tolerance = Some(tolerance);
        self.precision.raise_to(tolerance);
        self.stop_listening();
    }

    /// The sets and readings since the account stood at `queries`, if a tolerance has held all that time.
    pub fn readings_since(&self, queries: u64) -> &[(Set, f64)] {
        &self.log[self.log.len().saturating_sub((self.account().queries - queries) as usize)..]
    }
}
