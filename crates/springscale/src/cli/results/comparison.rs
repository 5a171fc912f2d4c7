//! Compares a result with the hidden items that the oracle was simulated from.

use std::collections::BTreeMap;
use std::fmt;

use crate::Solution;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comparison {
    missing: usize,
    /// Missing too, but lighter than the result vouches for.
    unresolved: usize,
    extra: usize,
    misweighed: usize,
}

/// A weight agrees if it is within its error bound, or within this share of the truth.
const RELATIVE_TOLERANCE: f64 = 1e-6;

impl Comparison {
    pub fn new(hidden: impl IntoIterator<Item = (Vec<usize>, f64)>, found: &Solution) -> Self {
        let mut unseen: BTreeMap<_, _> = hidden.into_iter().collect();
        let mut comparison = Self::default();
        for item in &found.terms {
            match unseen.remove(&item.ids) {
                Some(truth) if (truth - item.weight).abs() <= item.error.max(RELATIVE_TOLERANCE * truth.abs()) => {}
                Some(_) => comparison.misweighed += 1,
                None => comparison.extra += 1,
            }
        }
        let resolution = found.resolution.unwrap_or(0.0);
        comparison.unresolved = unseen.values().filter(|weight| weight.abs() <= resolution).count();
        comparison.missing = unseen.len() - comparison.unresolved;
        comparison
    }

    pub fn is_exact(self) -> bool {
        self == Self::default()
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { missing, unresolved, extra, misweighed } = *self;
        match (missing + extra + misweighed, unresolved) {
            (0, 0) => write!(out, "the result matches the file"),
            (0, _) => write!(out, "the result matches only down to its resolution; {unresolved} lighter left out"),
            _ => write!(
                out,
                "the result differs from the file: {} missing, {extra} extra, {misweighed} with a wrong weight",
                missing + unresolved
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Model, Search, Status, Term};

    #[test]
    fn each_kind_of_difference_is_counted() {
        let hidden = [(0, 1.0), (1, 1.0), (2, 1.0), (3, 0.001)].map(|(id, weight)| (vec![id], weight));
        let mut found = Solution::empty(&Search::new(Model::Coins, 10), Status::Verified, oracle::Account::default());
        found.terms = [(0, 1.005), (1, 1.02), (9, 1.0)].map(|(id, weight)| Term::new([id], weight, 0.01)).into();
        found.resolution = Some(0.01);
        let expected = Comparison { missing: 1, unresolved: 1, extra: 1, misweighed: 1 };
        assert_eq!(Comparison::new(hidden, &found), expected);
    }
}
