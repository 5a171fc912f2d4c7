//! Graphs whose weights never tie, which are refined as a whole.

use std::fmt::Write;

use graphs::Options;
use graphs::oracle::{Controlled, Revision};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, pairs};
use crate::verdict::{every_seed, require};

fn random(size: (usize, usize), seed: u64) -> Hidden {
    Hidden::random(Problem::Graph, size, Weights::Real, seed)
}

fn varied(n: usize, ends: impl Iterator<Item = (usize, usize)>) -> Hidden {
    let mut rng = Pcg64::seed_from_u64(1);
    Hidden::graph(n, ends.map(|(u, v)| (u, v, rng.random_range(1.0..4.0))))
}

#[test]
fn tiles_take_fewer_queries_than_joins_in_half_the_rounds() {
    let mut table = String::new();
    for size in [(1024, 1024), (100_000, 300)] {
        let hidden = random(size, 1);
        let [joins, tiles] = [Revision::V1, Revision::V2].map(|revision| {
            let oracle = Controlled::new(hidden.simulated()).revision(revision);
            let found = Problem::Graph.find(hidden.n, oracle, &Options::new());
            found.is_exact(&hidden, 1e-6).unwrap();
            found.account
        });
        assert!(tiles.queries < joins.queries && 2 * tiles.rounds < joins.rounds, "{tiles:?} against {joins:?}");
        writeln!(table, "{size:?}: {} queries in {} rounds", tiles.queries, tiles.rounds).unwrap();
    }
    insta::assert_snapshot!(table);
}

/// A plain loop rounds at every step, so its errors are far larger than a simulated oracle's.
#[rstest]
#[case::odd_blocks(random((333, 400), 2))]
#[case::vertex_weights(random((50, 300), 3).with_offset(-7.25))]
#[case::star(varied(200, (0..200).filter(|&v| v != 77).map(|v| (77, v))))]
#[case::ring(varied(301, (0..301).map(|u| (u, (u + 1) % 301))))]
#[case::complete(varied(50, pairs(50)))]
fn tiles_alone_find_it(#[case] hidden: Hidden) {
    every_seed(3, |seed| {
        let found = hidden.find_with(&Options::new().seed(seed), |ids| hidden.plain_sum(ids));
        found.is_exact(&hidden, 1e-6)?;
        let spent = |phase| found.account.queries_in(phase);
        require(spent("tiles") > 0 && spent("rows") + spent("repair") == 0, || found.summary())
    });
}

/// Each pair shares a tile while the blocks have 64 vertices or more, and no total on the way down shows it.
#[test]
fn edges_that_cancel_unforeseen_hand_the_graph_to_the_joins() {
    every_seed(4, |seed| {
        let mut hidden = random((512, 700), seed);
        let plain = hidden.find(&Options::new().seed(seed)).account.queries;
        hidden.items.retain(|&(u, v), _| u >= 64 || v < 448);
        hidden.items.extend((0..4).flat_map(|at| {
            let (u, v, weight) = (at, 448 + at, (2.0 + at as f64).sqrt() + 0.1);
            [((u, v), weight), ((u + 32, v), -weight)]
        }));
        let found = hidden.find(&Options::new().seed(seed));
        found.is_exact(&hidden, 1e-6)?;
        require(found.account.queries_in("rows") > 0 && found.account.queries < 3 * plain, || found.summary())
    });
}
