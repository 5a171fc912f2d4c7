//! Confirming that no term stands in for one with an id too many.
//!
//! A term `x·y` that was taken for the coin `x` passes the check if every random set that holds `x` also holds `y`. A
//! set that holds `x` and lacks `y` shows it. The set of all listed ids does that for every unlisted `y` at once, and
//! the random sets themselves show which listed ids remain in question.

use std::collections::BTreeSet;

use oracle::{Monomial, Set};

use crate::Session;
use crate::tuning::check::MOST_CONFIRMED;

impl Session<'_> {
    /// The sets that, together with the random `sets` of a check, part each term from every id outside it.
    pub(crate) fn confirming_sets(&self, sets: &[Set]) -> Vec<Set> {
        let listed: BTreeSet<usize> = self.found().iter().flat_map(Monomial::ids).copied().collect();
        let is_small = self.found().len() <= MOST_CONFIRMED;
        let mut confirming = Vec::new();
        if (1..self.n).contains(&listed.len()) && (is_small || listed.len() <= self.n / 2) {
            confirming.push(Set::from_ids(self.n, listed.iter().copied()));
        }
        for ids in self.found().iter().filter(|_| is_small).map(Monomial::ids) {
            let holding: Vec<&Set> = sets.iter().filter(|set| ids.iter().all(|&id| set.contains(id))).collect();
            if listed.iter().any(|other| !ids.contains(other) && holding.iter().all(|set| set.contains(*other))) {
                confirming.push(Set::from_ids(self.n, ids.iter().copied()));
            }
        }
        confirming
    }
}
