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

/// Long chains start with a code, and the columns of a join are asked about planes.
#[test]
fn many_small_whole_weights_take_a_tenth_fewer_queries() {
    let mut table = String::new();
    let cases = [
        (Problem::Coins, (1 << 17, 500), Weights::Signs),
        (Problem::Coins, (1 << 17, 500), Weights::Whole),
        (Problem::Graph, (1500, 1500), Weights::Unit),
    ];
    for (problem, size, weights) in cases {
        let hidden = Hidden::random(problem, size, weights, 1);
        let [before, now] = [Revision::V1, Revision::V2].map(|revision| {
            let found = problem.find(hidden.n, Controlled::new(hidden.simulated()).revision(revision), &Options::new());
            found.is_exact(&hidden, 1e-6).unwrap();
            found.account
        });
        assert!(10 * now.queries < 9 * before.queries, "{weights:?}: {} against {}", now.queries, before.queries);
        let [before, now] =
            [before, now].map(|account| format!("{} queries in {} rounds", account.queries, account.rounds));
        writeln!(table, "{problem:?}, {weights:?}: {now}; revision 1: {before}").unwrap();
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
