//! Algorithm A, for graphs whose degrees are below `m^(2δ)`.

use std::collections::BTreeMap;

use coins::paper::shared::in_range;
use evidence::Halt;
use randsets::Partition;

use super::cover::{Cover, Edges};
use super::plan::Plan;

/// What Algorithm A drew, and what it had found before its closing binary search.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceA {
    /// For each vertex, the `i` of the part `X_i` that holds it.
    pub x_part: Vec<usize>,
    /// For each vertex, the `j` of the part `Y_j` that holds it.
    pub y_part: Vec<usize>,
    /// The edges `(x, y)` of the cover that step (ii) declared, in ascending order.
    pub paired: Vec<(usize, usize)>,
}

/// `N₀(X_i) ∩ Y_j` by `(i, j)`, or the same with the sides exchanged.
type Reached = BTreeMap<(usize, usize), Vec<usize>>;

impl Cover<'_, '_> {
    /// Runs Algorithm A on the graph less the edges found so far.
    pub fn algorithm_a(&mut self, plan: &Plan, trace: &mut TraceA) -> Result<(), Halt> {
        let parts = plan.power(0.5 + 2.0 * plan.delta).ceil() as usize;
        *trace = TraceA { x_part: self.partition(parts)?, y_part: self.partition(parts)?, paired: Vec::new() };

        // Step (i).
        let removed: Edges = self.known().collect();
        let from_x = self.reach(plan, (&trace.x_part, &trace.y_part), &removed)?;
        let from_y = self.reach(plan, (&trace.y_part, &trace.x_part), &removed)?;

        // Step (ii).
        let pairs = from_x.iter().filter_map(|(&(i, j), ys)| match (&from_y.get(&(j, i))?[..], &ys[..]) {
            (&[x], &[y]) => Some((x, y)),
            _ => None,
        });
        trace.paired = self.weigh_edges("a-pairs", &Vec::from_iter(pairs))?;
        trace.paired.sort_unstable();

        // Step (iii).
        self.binary_search("a-binary-search", &self.whole_side(), 3.0 * plan.power(1.0 - 3.0 * plan.delta), plan.edges)
    }

    /// A random part for each vertex.
    fn partition(&mut self, parts: usize) -> Result<Vec<usize>, Halt> {
        let (n, order) = (self.session.n, self.fresh_order());
        let partition = in_range(Partition::new(n, parts, &mut self.rng))?;
        Ok((0..n).filter_map(|vertex| partition.part_of(order.position_of(vertex))).collect())
    }

    /// Finds the neighbours of each part of one side, and sorts them by the parts of the other.
    fn reach(&mut self, plan: &Plan, (near, far): (&[usize], &[usize]), removed: &Edges) -> Result<Reached, Halt> {
        let mut vertices: Vec<usize> = (0..near.len()).collect();
        vertices.sort_by_key(|&vertex| near[vertex]);
        let mut reached = Reached::new();
        for part in vertices.chunk_by(|&one, &other| near[one] == near[other]) {
            for neighbour in self.neighbours("a-neighbours", part, removed, &plan.for_part())?.into_keys() {
                reached.entry((near[part[0]], far[neighbour])).or_default().push(neighbour);
            }
        }
        Ok(reached)
    }
}
