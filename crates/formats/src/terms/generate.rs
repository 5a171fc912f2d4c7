//! Seeded lists of terms.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::{Term, TermList};
use crate::generate::{STREAM, sample};
use crate::{Error, Ids, Weights, limits};

/// The most ids in all terms together.
const MOST_IDS: usize = 10 * limits::GENERATED;

/// Makes exactly `m` terms of one order, on uniformly random sets. The same settings always give the same list.
///
/// # Cost
/// `O(m · order)` memory and about `O(m · order · log m)` time, whatever `n` is.
///
/// # Examples
/// ```
/// let list = formats::terms::Generator::new(1_000_000, 50, 3).with_seed(7).generate()?;
/// assert_eq!((list.n(), list.terms().len(), list.order()), (1_000_000, 50, 3));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    n: usize,
    m: usize,
    order: usize,
    weights: Weights,
    seed: u64,
}

impl Generator {
    /// `m` terms of `order` items each among `n`, with real weights and seed 0.
    pub fn new(n: usize, m: usize, order: usize) -> Self {
        Self { n, m, order, weights: Weights::Real, seed: 0 }
    }

    /// Sets the kind of weights. The sets do not depend on it.
    #[must_use]
    pub fn with_weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Draws the list. Its ids are `0..n`.
    ///
    /// # Errors
    /// If the order is 0, `m` such terms do not fit, or a size is past the [`limits`].
    pub fn generate(&self) -> Result<TermList, Error> {
        self.check()?;
        let rng = &mut Pcg64::seed_from_u64(self.seed ^ STREAM);
        let mut sets = BTreeSet::new();
        while sets.len() < self.m {
            let mut set = sample(rng, self.n, self.order);
            set.sort_unstable();
            sets.insert(set);
        }
        TermList::new(Ids::range(self.n), sets.into_iter().map(|set| Term::new(set, self.weights.draw(rng))))
    }

    fn check(&self) -> Result<(), Error> {
        let Self { n, m, order, .. } = *self;
        limits::check_n(n as u64)?;
        if order == 0 {
            return Err(Error::invalid("the order must be at least 1"));
        }
        if m > limits::GENERATED || m.saturating_mul(order) > MOST_IDS {
            let limit = format!("the limit of {} terms and {MOST_IDS} ids in all", limits::GENERATED);
            return Err(limits::exceeded(format!("m = {m} of order {order} is past {limit}")));
        }
        match binomial_below(n, order, m) {
            Some(room) => Err(Error::invalid(format!("m = {m} is too many: n = {n} gives {room} sets of {order}"))),
            None => Ok(()),
        }
    }
}

/// `n` choose `k`, if that is below `bound`.
fn binomial_below(n: usize, k: usize, bound: usize) -> Option<u128> {
    let below = |count: u128| Some(count).filter(|&count| count < bound as u128);
    let Some(rest) = n.checked_sub(k) else { return below(0) };
    (0..k.min(rest) as u128).try_fold(below(1)?, |count, at| below(count * (n as u128 - at) / (at + 1)))
}
