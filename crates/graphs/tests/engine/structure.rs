//! Graphs with a structure that the engine learns, beside revision 1, which does not.

use std::fmt::Write;

use graphs::Options;
use graphs::oracle::{Controlled, Revision};

use crate::hidden::{Hidden, Problem, Weights, pairs};
use crate::verdict::every_seed;

fn cliques() -> Hidden {
    let member = |clique: usize, place: usize| (12 * clique + place) * 101 % 480;
    let edges = (0..40).flat_map(|clique| pairs(12).map(move |(u, v)| (member(clique, u), member(clique, v), 0.125)));
    Hidden::graph(4000, edges.map(|(u, v, weight)| (8 * u, 8 * v, weight)))
}

/// Totals of up to three digits often tie.
fn coarse_weights() -> Hidden {
    let mut hidden = Hidden::random(Problem::Graph, (160, 1300), Weights::Real, 1);
    hidden.items.values_mut().for_each(|weight| *weight = (*weight * 30.0).round());
    hidden
}

fn path() -> Hidden {
    Hidden::graph(400, (1..400).map(|v| (v - 1, v, 2.0 + libm::sin(v as f64))))
}

#[test]
fn structure_saves_queries() {
    let mut table = String::new();
    for (name, hidden) in [("cliques", cliques()), ("coarse weights", coarse_weights()), ("path", path())] {
        let [before, now] = [Revision::V1, Revision::V2].map(|revision| {
            let oracle = Controlled::new(hidden.simulated()).revision(revision);
            let found = Problem::Graph.find(hidden.n, oracle, &Options::new());
            found.is_exact(&hidden, 1e-6).unwrap();
            found.account
        });
        assert!(now.queries < before.queries, "{name}: {} against {}", now.queries, before.queries);
        writeln!(table, "{name}: {} queries, {} of them guesses", now.queries, now.queries_in("guesses")).unwrap();
    }
    insta::assert_snapshot!(table);
}

#[test]
fn a_vertex_weight_that_the_sample_misses_is_still_found() {
    every_seed(12, |seed| {
        let mut hidden = path();
        hidden.items.insert((100 + seed as usize, 100 + seed as usize), 0.75);
        hidden.find(&Options::new().seed(seed)).is_exact(&hidden, 1e-6)
    });
}
