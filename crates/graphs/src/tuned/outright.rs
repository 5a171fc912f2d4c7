//! The last resort for a small graph whose repairs keep failing: weighing every vertex and every pair.

use evidence::Halt;
use oracle::Set;

use super::levels::pairs_among;
use super::pass::Pass;
use super::phase::Phase;

/// Repairs are given up once they have cost this share of asking everything, since those that run long mostly run on.
const MOST_IN_REPAIRS: f64 = 0.5;
/// Fewer queries than this are an ordinary repair, however small the graph.
const FEWEST_IN_REPAIRS: f64 = 100.0;

impl Pass<'_, '_> {
    /// Whether to give up repairing. Never under noise, which a lone pair's reading does not average out, and never
    /// twice.
    pub(super) fn repairs_cost_too_much(&self) -> bool {
        let everything = pairs_among(self.session.n + 1);
        self.spent_on(Phase::Repair) as f64 > FEWEST_IN_REPAIRS.max(MOST_IN_REPAIRS * everything)
            && self.spent_on(Phase::Outright) == 0
            && !self.session.precision.is_noisy()
    }

    /// Replaces the items found, in one round.
    pub(super) fn weigh_outright(&mut self) -> Result<(), Halt> {
        let n = self.session.n;
        let ends = || (0..n).map(|v| (v, v)).chain((0..n).flat_map(|v| (0..v).map(move |u| (u, v))));
        let sets: Vec<Set> = ends().map(|(u, v)| Set::from_ids(n, [u, v])).collect();
        let readings = self.session.ask(Phase::Outright.name(), &sets)?;
        self.session.replace_found(ends().zip(&readings).map(|((u, v), &reading)| {
            let weight = if u == v { reading } else { reading - readings[u] - readings[v] };
            weight.term([u, v])
        }));
        Ok(())
    }
}
