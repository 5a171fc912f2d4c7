//! Finding the neighbours of a fixed set by regarding each vertex `y` as a coin of weight `w(set, y)`.

use std::collections::BTreeMap;

use coins::paper::shared::{CoinSearch, Host, Parameters, Ranges, Weighings};
use descent::Scale;
use evidence::{Estimate, Halt, Margin};
use rand::Rng;

use super::cover::{Cover, Edges, total};

struct Star<'a, 'cover, 'session> {
    cover: &'a mut Cover<'cover, 'session>,
    phase: &'a str,
    centre: &'a [usize],
    /// The far ends of the edges that are taken off each weight.
    removed: Vec<(usize, Estimate)>,
}

impl Cover<'_, '_> {
    /// The counterfeit coins that the algorithm of Corollary 1.3 finds for `centre`, in the graph less `removed`.
    pub fn neighbours(
        &mut self,
        phase: &str,
        centre: &[usize],
        removed: &Edges,
        parameters: &Parameters,
    ) -> Result<BTreeMap<usize, Estimate>, Halt> {
        let removed = centre.iter().flat_map(|&x| removed.range((x, 0)..=(x, usize::MAX)));
        let removed = removed.map(|(&(_, y), &weight)| (y, weight)).collect();
        let (n, seed) = (self.session.n, self.rng.next_u64());
        let mut star = Star { cover: self, phase, centre, removed };
        let mut search = CoinSearch::new(n, &mut star, seed);
        search.kim(parameters)?;
        Ok(search.found)
    }
}

impl Host for Star<'_, '_, '_> {}

impl Scale<Weighings<'_>> for Star<'_, '_, '_> {
    fn weigh(&mut self, Weighings { order, sets: round, .. }: Weighings) -> Result<Vec<Estimate>, Halt> {
        let mut centre: Ranges = self.centre.iter().map(|&x| order.position_of(x)).map(|at| at..at + 1).collect();
        centre.sort_unstable_by_key(|range| range.start);
        let removed: Vec<_> = self.removed.iter().map(|&(y, weight)| (order.position_of(y), weight)).collect();
        let weights = self.cover.weigh(self.phase, order, round.iter().map(|coins| (&centre, coins)))?;
        let less_removed = |(coins, weight): (&Ranges, Estimate)| {
            let holds =
                |at| coins.get(coins.partition_point(|range| range.end <= at)).is_some_and(|range| range.start <= at);
            weight - total(removed.iter().filter(|&&(at, _)| holds(at)).map(|&(_, weight)| weight))
        };
        Ok(round.iter().zip(weights).map(less_removed).collect())
    }

    fn margin(&self) -> Margin {
        self.cover.session.margin()
    }
}
