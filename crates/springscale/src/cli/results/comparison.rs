//! Compares a result with the hidden items that the oracle was simulated from.

use std::collections::BTreeMap;
use std::fmt;

use crate::cli::search::Found;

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
    pub fn new(hidden: &[(usize, usize, f64)], found: &Found) -> Self {
        let mut unseen: BTreeMap<_, _> = hidden.iter().map(|&(u, v, weight)| ((u, v), weight)).collect();
        let mut comparison = Self::default();
        for item in &found.items {
            match unseen.remove(&(item.u, item.v)) {
                Some(truth) if (truth - item.weight).abs() <= item.error.max(RELATIVE_TOLERANCE * truth.abs()) => {}
                Some(_) => comparison.misweighed += 1,
                None => comparison.extra += 1,
            }
        }
        let resolution = found.resolution.filter(|_| found.status.is_verified()).unwrap_or(0.0);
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
    use crate::cli::search::Item;

    #[test]
    fn each_kind_of_difference_is_counted() {
        let coin = |id, weight| Item { u: id, v: id, weight, error: 0.01 };
        let hidden = [(0, 0, 1.0), (1, 1, 1.0), (2, 2, 1.0), (3, 3, 0.001)];
        let found = Found {
            items: vec![coin(0, 1.005), coin(1, 1.02), coin(9, 1.0)],
            offset: 0.0,
            status: coins::Status::Verified,
            resolution: Some(0.01),
            account: oracle::Account::default(),
        };
        let expected = Comparison { missing: 1, unresolved: 1, extra: 1, misweighed: 1 };
        assert_eq!(Comparison::new(&hidden, &found), expected);
    }
}
