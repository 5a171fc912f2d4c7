//! Weighing every vertex and every pair: for a graph that is nearly complete, or whose repairs keep failing.

use evidence::{Estimate, Halt};
use oracle::{Order, Set};

use super::levels::{Levels, pairs_among};
use super::pass::Pass;
use super::phase::Phase;

/// Repairs are given up once they have cost this share of asking everything, since those that run long mostly run on.
const MOST_IN_REPAIRS: f64 = 0.5;
/// Fewer queries than this are an ordinary repair, however small the graph.
const FEWEST_IN_REPAIRS: f64 = 100.0;
/// A search takes more than a query a pair once this share of the pairs has edges,
const DENSE: f64 = 0.68;
/// unless their weights are equal in size more often than this.
const MOST_COINCIDENCE: f64 = 0.25;
/// The random pairs that are weighed to tell, in two rounds. The first ends it for a graph that is only dense locally.
const PAIRS_SAMPLED: [usize; 2] = [6, 26];
/// Before the last round, this share of the density is enough to look on.
const BENEFIT_OF_DOUBT: f64 = 0.7;

impl Pass<'_, '_> {
    /// Whether most pairs have edges, of many weights. The way down has weighed pairs of neighbouring ids, so only if those
    /// say so does it cost queries to ask.
    pub(super) fn is_nearly_complete(&mut self, levels: &Levels) -> Result<bool, Halt> {
        let is_allowed = self.session.rules().tuning.weighs_dense_graphs_outright && !self.session.precision.is_noisy();
        if !is_allowed || self.session.limits_cost() {
            return Ok(false);
        }
        let (n, margin) = (self.session.n, self.session.margin());
        let pairs = levels.joins.iter().flatten().filter(|join| join.block.len() == 2);
        let mut weights: Vec<Estimate> = pairs.map(|join| join.between).collect();
        let share = |weights: &[Estimate], of: usize| {
            weights.iter().filter(|weight| !weight.is_zero()).count() as f64 / of as f64
        };
        // Halving leaves between a third and half as many pairs as there are vertices.
        let mut density = share(&weights, weights.len().max(n / 3));
        let neighbours = weights.len();
        for count in PAIRS_SAMPLED {
            if density < BENEFIT_OF_DOUBT * DENSE || descent::coincidence_chance(&weights, &margin) > MOST_COINCIDENCE {
                return Ok(false);
            }
            let pair =
                |_| Set::from_positions(&Order::natural(n).shuffled(self.session.fresh_seed()), std::iter::once(0..2));
            let sets: Vec<Set> = (0..count).map(pair).collect();
            let residuals = self.session.residuals(Phase::Blocks.name(), &sets)?;
            weights.extend(residuals.into_iter().map(|weight| margin.cleared(weight)));
            density = share(&weights[neighbours..], weights.len() - neighbours);
        }
        Ok(density >= DENSE)
    }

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
