//! What all steps share: a scale, a random stream and the coins found so far.

use std::collections::BTreeMap;

use descent::Scale;
use evidence::{Estimate, Halt};
use oracle::Order;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::Event;
use super::pool::{Pool, Ranges};
use crate::Cause;

/// The matrix queries of a level have about `|J|²` ranges in all, so a very large round is asked in pieces.
const RANGES_A_ROUND: usize = 1 << 21;

/// One round of the paper's weighings.
pub struct Weighings<'a> {
    /// The step that asks them.
    pub phase: &'a str,
    /// The order that positions refer to.
    pub order: &'a Order,
    /// Sets of positions, none of them empty.
    pub sets: Vec<Ranges>,
}

/// Whoever runs a coin search and weighs for it: a session on the user's oracle, or section 4 on a graph.
pub trait Host: for<'a> Scale<Weighings<'a>> {
    /// Hears the coins held, so that a search that is stopped can still return them.
    fn hold(&mut self, _coins: &BTreeMap<usize, Estimate>) {}
}

/// One coin search in progress.
pub struct CoinSearch<'a> {
    /// The coins declared counterfeit, by id.
    pub found: BTreeMap<usize, Estimate>,
    pub(super) n: usize,
    pub(super) scale: &'a mut dyn Host,
    pub(super) rng: Pcg64,
    pub(super) observer: Option<&'a mut dyn FnMut(Event<'_>)>,
}

impl<'a> CoinSearch<'a> {
    /// A search among `n` coins that has found nothing yet.
    pub fn new(n: usize, scale: &'a mut dyn Host, seed: u64) -> Self {
        Self { found: BTreeMap::new(), n, scale, rng: Pcg64::seed_from_u64(seed), observer: None }
    }

    /// The coins not yet found, in a new random order.
    pub(super) fn fresh_pool(&mut self) -> Pool {
        Pool::new(Order::natural(self.n).shuffled(self.rng.next_u64()), self.found.keys().copied())
    }

    /// Weighs sets as one round. An empty set costs nothing, and a weight within its error of 0 comes back as 0.
    pub(super) fn weigh(
        &mut self,
        phase: &str,
        order: &Order,
        sets: impl IntoIterator<Item = Ranges>,
    ) -> Result<Vec<Estimate>, Halt> {
        let (mut sets, mut weights) = (sets.into_iter().peekable(), Vec::new());
        while sets.peek().is_some() {
            let (mut round, mut places, mut ranges) = (Vec::new(), Vec::new(), 0);
            while let Some(set) = sets.next_if(|_| ranges < RANGES_A_ROUND) {
                if !set.is_empty() {
                    ranges += set.len();
                    places.push(weights.len());
                    round.push(set);
                }
                weights.push(Estimate::ZERO);
            }
            let readings = self.scale.weigh(Weighings { phase, order, sets: round })?;
            let margin = self.scale.margin();
            places.into_iter().zip(readings).for_each(|(place, reading)| weights[place] = margin.cleared(reading));
        }
        Ok(weights)
    }

    pub(super) fn weigh_one(&mut self, phase: &str, order: &Order, set: Ranges) -> Result<Estimate, Halt> {
        Ok(self.weigh(phase, order, [set])?[0])
    }

    pub(super) fn tell(&mut self, event: Event<'_>) {
        if let Some(observer) = &mut self.observer {
            observer(event);
        }
    }
}

/// Passes on a lower crate's refusal of a size, which the limits on `m` are meant to rule out.
pub fn in_range<T>(built: Result<T, impl std::error::Error>) -> Result<T, Halt> {
    built.map_err(|refusal| Halt::GiveUp(Cause::Hypothesis(refusal.to_string())))
}
