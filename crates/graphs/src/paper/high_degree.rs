//! Algorithm B, for the vertices of degree `m^(2δ)` or more.

use std::collections::BTreeMap;

use coins::paper::shared::in_range;
use evidence::Halt;

use super::binary_search::Side;
use super::cover::{Cover, Edges};
use super::plan::Plan;

/// What the steps of Algorithm B found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceB {
    /// The edges `(x, y)` of `G₂`, from step (i), in ascending order.
    pub sampled_edges: Vec<(usize, usize)>,
    /// The vertices of large degree, each with the neighbours that its coin search found in step (ii).
    pub large: BTreeMap<usize, Vec<usize>>,
}

impl Cover<'_, '_> {
    /// Runs Algorithm B on the graph less the edges found so far.
    pub fn algorithm_b(&mut self, plan: &Plan, trace: &mut TraceB) -> Result<(), Halt> {
        let removed: Edges = self.known().collect();
        let sampled = in_range(randsets::sample(self.session.n, plan.power(-plan.delta), &mut self.rng))?;
        let side = Side { order: self.fresh_order(), len: sampled.len() };

        // Step (i).
        self.binary_search("b-sample", &side, plan.power(1.0 - plan.delta / 2.0), plan.edges)?;
        let new = self.known().map(|(edge, _)| edge).filter(|edge| !removed.contains_key(edge));
        let sampled_edges = new.filter(|&(_, y)| side.order.position_of(y) < side.len).collect();
        *trace = TraceB { sampled_edges, large: BTreeMap::new() };
        trace.sampled_edges.sort_unstable();

        // Step (ii).
        let stars = trace.sampled_edges.chunk_by(|one, other| one.0 == other.0);
        for star in stars.filter(|star| star.len() as f64 >= plan.power(plan.delta) / 2.0) {
            let x = star[0].0;
            let found = self.neighbours("b-neighbours", &[x], &removed, &plan.for_vertex(star.len()))?;
            let edges = found.iter().map(|(&y, &weight)| ((x, y), weight));
            self.record(edges.filter(|(edge, _)| !removed.contains_key(edge)));
            trace.large.insert(x, found.into_keys().collect());
        }
        Ok(())
    }
}
