//! The bipartite double cover of the hidden graph, and equation (6), which weighs it.

use std::collections::BTreeMap;

use coins::paper::shared::Ranges;
use evidence::{Estimate, Halt, Session};
use oracle::{Order, Set};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

/// Edges `(x, y)` of the cover, with their weights.
pub(super) type Edges = BTreeMap<(usize, usize), Estimate>;

/// An edge `uv` appears as `(u, v)` and as `(v, u)`. A vertex weight appears once, as `(v, v)`, at twice its weight.
pub(super) struct Cover<'a, 'session> {
    pub session: &'a mut Session<'session>,
    pub rng: Pcg64,
}

impl<'a, 'session> Cover<'a, 'session> {
    pub fn new(session: &'a mut Session<'session>) -> Self {
        Self { rng: Pcg64::seed_from_u64(session.fresh_seed()), session }
    }

    pub fn fresh_order(&mut self) -> Order {
        Order::natural(self.session.n).shuffled(self.rng.next_u64())
    }

    /// `w(A, B) = w(A ∪ B) − w(A \ B) − w(B \ A) + w(A ∩ B)` for each pair, in one round. Empty sets are not asked.
    pub fn weigh<'r>(
        &mut self,
        phase: &str,
        order: &Order,
        pairs: impl IntoIterator<Item = (&'r Ranges, &'r Ranges)>,
    ) -> Result<Vec<Estimate>, Halt> {
        let (mut round, mut uses, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (a, b) in pairs {
            if !a.is_empty() && !b.is_empty() {
                for (set, adds) in regions(a, b).into_iter().zip([true, false, false, true]) {
                    if !set.is_empty() {
                        round.push(Set::from_positions(order, set));
                        uses.push((weights.len(), adds));
                    }
                }
            }
            weights.push(Estimate::ZERO);
        }
        for ((pair, adds), reading) in uses.into_iter().zip(self.session.ask(phase, &round)?) {
            weights[pair] = if adds { weights[pair] + reading } else { weights[pair] - reading };
        }
        Ok(weights)
    }

    /// Weighs each possible edge alone, in one round, and records it. Returns those that are edges.
    pub fn weigh_edges(&mut self, phase: &str, pairs: &[(usize, usize)]) -> Result<Vec<(usize, usize)>, Halt> {
        let singletons: Vec<_> = pairs.iter().map(|&(x, y)| (single(x), single(y))).collect();
        let order = Order::natural(self.session.n);
        let weights = self.weigh(phase, &order, singletons.iter().map(|(x, y)| (x, y)))?;
        let margin = self.session.margin();
        let weighed = || pairs.iter().copied().zip(weights.iter().map(|&weight| margin.cleared(weight)));
        self.record(weighed());
        Ok(weighed().filter(|(_, weight)| !weight.is_zero()).map(|(pair, _)| pair).collect())
    }

    /// Sets the weights of these edges, and so of their mirror images. A weight of 0 removes the edge.
    pub fn record(&mut self, edges: impl IntoIterator<Item = ((usize, usize), Estimate)>) {
        let edges: Edges = edges.into_iter().map(|((x, y), weight)| ((x.min(y), x.max(y)), weight)).collect();
        if edges.is_empty() {
            return;
        }
        let mut terms = self.session.found().to_vec();
        terms.retain(|term| term.ends().is_none_or(|ends| !edges.contains_key(&ends)));
        terms.extend(edges.into_iter().map(|((u, v), weight)| {
            let weight = scaled(weight, if u == v { 0.5 } else { 1.0 });
            weight.term([u, v])
        }));
        self.session.replace_found(terms);
    }

    /// The edges of the cover that are found so far.
    pub fn known(&self) -> impl Iterator<Item = ((usize, usize), Estimate)> {
        self.session.found().iter().filter_map(|term| Some((term.ends()?, term.into()))).flat_map(|((u, v), weight)| {
            let weight = scaled(weight, if u == v { 2.0 } else { 1.0 });
            std::iter::once(((u, v), weight)).chain((u != v).then_some(((v, u), weight)))
        })
    }
}

pub(super) fn single(position: usize) -> Ranges {
    std::iter::once(position..position + 1).collect()
}

/// Adds with compensation, since thousands of found weights are taken off one reading.
pub(super) fn total(weights: impl Iterator<Item = Estimate>) -> Estimate {
    let mut sum = oracle::Sum::default();
    weights.for_each(|weight| sum.add(weight.value, weight.variance));
    sum.into()
}

fn scaled(weight: Estimate, factor: f64) -> Estimate {
    Estimate { value: factor * weight.value, variance: factor * factor * weight.variance }
}

/// `[A ∪ B, A \ B, B \ A, A ∩ B]`.
fn regions(a: &Ranges, b: &Ranges) -> [Ranges; 4] {
    let mut borders: Vec<(usize, usize)> = Vec::with_capacity(2 * (a.len() + b.len()));
    for (set, bit) in [(a, 1), (b, 2)] {
        borders.extend(set.iter().flat_map(|range| [(range.start, bit), (range.end, bit)]));
    }
    borders.sort();
    let (mut regions, mut inside, mut start) = (<[Ranges; 4]>::default(), 0, 0);
    for (border, bit) in borders {
        if inside != 0 && start < border {
            regions[0].push(start..border);
            regions[inside].push(start..border);
        }
        (inside, start) = (inside ^ bit, border);
    }
    regions
}

#[cfg(test)]
mod tests {
    use coins::{Cause, Options};
    use evidence::Model;
    use oracle::Simulated;

    use super::*;

    #[test]
    fn four_queries_weigh_every_pair_of_sets() {
        let edges = [(0, 1, 1.0), (0, 2, -4.0), (1, 3, 16.0), (2, 3, 64.0), (1, 1, 256.0), (3, 3, -1024.0)];
        let members = |bits: usize| (0..4).filter(|id| bits >> id & 1 == 1).map(|id| id..id + 1).collect::<Ranges>();
        let method = |session: &mut Session<'_>| {
            session.calibrate()?;
            let mut cover = Cover::new(session);
            for (a, b) in (0..256).map(|code| (code / 16, code % 16)) {
                let joins = |x: usize, y: usize| (a >> x & b >> y & 1) as f64;
                let expected: f64 = edges.iter().map(|&(u, v, weight)| weight * (joins(u, v) + joins(v, u))).sum();
                assert_eq!(cover.weigh("pair", &Order::natural(4), [(&members(a), &members(b))])?[0].value, expected);
            }
            Err(Halt::GiveUp(Cause::CheckFailed))
        };
        let mut oracle = Simulated::graph(edges).with_offset(0.5);
        let outcome = Session::run((4, Model::Graph), &mut oracle, Options::new().settings(), method).unwrap();
        let pairs = outcome.account.phases.iter().find(|phase| phase.name == "pair").unwrap();
        assert!(pairs.rounds == 15 * 15 && pairs.queries <= 4 * pairs.rounds);
    }
}
