//! Results as petgraph graphs.

use petgraph::graph::{NodeIndex, UnGraph};

use crate::Edge;

/// The edges found among `n` vertices, as an undirected petgraph graph. Needs the `petgraph` feature.
///
/// Vertex `v` is `NodeIndex::new(v)`, and its node weight is its vertex weight, or 0. The graph has no loops.
///
/// # Cost
/// `O(n + m)` time and memory for `m` edges.
///
/// # Panics
/// If an edge has an end outside `0..n`, or `n` is past petgraph's 32-bit indices.
///
/// # Examples
/// ```
/// use graphs::oracle::Simulated;
///
/// let hidden = Simulated::graph([(0, 1, 2.0), (1, 2, -3.0), (2, 2, 0.5)]);
/// let found = graphs::find(4, hidden, &graphs::Options::default())?;
/// let graph = graphs::to_petgraph(4, &found.items);
/// assert_eq!(graph.node_weights().collect::<Vec<_>>(), [&0.0, &0.0, &0.5, &0.0]);
/// assert_eq!(graph.find_edge(2.into(), 1.into()).map(|edge| graph[edge]), Some(-3.0));
/// assert_eq!(petgraph::algo::connected_components(&graph), 2);
/// # Ok::<(), graphs::Error>(())
/// ```
pub fn to_petgraph(n: usize, edges: &[Edge]) -> UnGraph<f64, f64> {
    let mut graph = UnGraph::with_capacity(n, edges.len());
    for _ in 0..n {
        graph.add_node(0.0);
    }
    for edge in edges {
        let (u, v) = (NodeIndex::new(edge.u), NodeIndex::new(edge.v));
        if u == v {
            graph[u] += edge.weight;
        } else {
            graph.add_edge(u, v, edge.weight);
        }
    }
    graph
}
