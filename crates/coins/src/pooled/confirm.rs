//! The closing check, on sets that respect the largest pool size.
//!
//! Small random sets would mostly miss a wrong coin, so they cannot replace the usual halves one for one. Instead, every
//! coin is thrown into one of `B` bins, independently, and all bins are weighed. Let `c` be the largest error in the
//! result. Wherever the other coins fall, at most one bin for that coin leaves every bin within `c/2` of its
//! prediction. So one throw is worth `log₂ B` halves.

use evidence::{Halt, Pace, Passed, Session};
use oracle::Set;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use revisions::Math;

/// Three bins give the most certainty for a query.
const FEWEST_BINS: usize = 3;

/// Runs the check in one round. `None` means that fresh readings disagree with the coins found.
pub(super) fn confirm(session: &mut Session, max_pool_size: Option<usize>) -> Result<Option<Passed>, Halt> {
    match max_pool_size.filter(|&limit| limit < session.n) {
        None => session.check(Pace::AtOnce),
        Some(limit) => {
            let (sets, parts) =
                thrown_sets(session.n, limit, session.check_size(), session.fresh_seed(), session.rules().math);
            session.check_on(&sets, 2.0 * parts as f64, Pace::AtOnce)
        }
    }
}

/// Sets of at most `limit` coins that are worth `halves` random halves, and the most sets that one bin was cut into.
fn thrown_sets(n: usize, limit: usize, halves: usize, seed: u64, math: Math) -> (Vec<Set>, usize) {
    // A standard deviation of headroom, since a bin that overflows takes a second query.
    let load = (limit - limit.isqrt()).max(1);
    let bin_count = n.div_ceil(load).max(FEWEST_BINS);
    let throws = (halves as f64 / math.log2(bin_count as f64)).ceil() as usize;
    if throws * bin_count >= n {
        return ((0..n).map(|coin| Set::from_ids(n, [coin])).collect(), 1);
    }
    let mut rng = Pcg64::seed_from_u64(seed);
    let (mut sets, mut parts) = (Vec::new(), 1);
    for _ in 0..throws {
        let mut bins = vec![Vec::new(); bin_count];
        (0..n).for_each(|coin| bins[rng.random_range(0..bin_count as u64) as usize].push(coin));
        for bin in bins {
            parts = parts.max(bin.len().div_ceil(limit));
            sets.extend(bin.chunks(limit).map(|part| Set::from_ids(n, part.iter().copied())));
        }
    }
    (sets, parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two errors that cancel are the hardest to see: they pass whenever they share every set.
    #[test]
    fn a_cancelling_pair_slips_through_no_more_often_than_the_risk() {
        let (trials, halves) = (2000, 4);
        let slips = |&seed: &u64| {
            thrown_sets(64, 20, halves, seed, Math::Portable).0.iter().all(|set| set.contains(3) == set.contains(4))
        };
        let slipped = (0..trials).filter(slips).count() as f64;
        let expected = trials as f64 / f64::from(1 << halves);
        assert!(slipped > 0.0 && slipped < expected + 3.0 * expected.sqrt(), "{slipped} of {trials}");
    }
}
