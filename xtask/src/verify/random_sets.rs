//! The three lemmas on random sets.
//!
//! The chances that Lemmas 4.3 and 4.5 state are too large to test, so each of their parts has a row of its own, on a
//! graph where it can fail.

use anyhow::Result;
use libm::pow;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use randsets::{Partition, PartitionProperties, SplitTree, check_partitions, check_sample, check_split_tree, sample};

use super::Effort;
use super::table::{Row, Tally, claim};

pub fn split_trees(effort: Effort) -> Result<Vec<Row>> {
    let (n, q, mut rng) = (2048, 256, Pcg64::seed_from_u64(0));
    let mut failures = Tally::default();
    for _ in effort.seeds(1500) {
        let (tree, coins) = (SplitTree::new(n, q, &mut rng)?, rand::seq::index::sample(&mut rng, n, q).into_vec());
        failures.add(!check_split_tree(&tree, &coins[q / 4..], &coins[..q / 4])?.all());
    }
    let broken = claim("Lemma 3.2", "one of (a)–(e) fails (q = 256, a quarter light)");
    Ok(vec![broken.chance("O(1/q), as 2/q", 2.0 / q as f64, failures)])
}

pub fn partitions(effort: Effort) -> Result<Vec<Row>> {
    let cycle = partition_regular_graph(1 << 16, 2, 0.05, effort.seeds(20))?;
    // (b) cannot fail below degree 4, which δ = 0.05 allows only past m = 2^20. Degree 36 nearly attains its bound.
    let dense = partition_regular_graph(1 << 13, 36, 0.2, effort.seeds(100))?;
    Ok(vec![
        claim("Lemma 4.3", "one of (a)–(e) fails (a cycle, m = 2^16, δ = 0.05)")
            .beyond_reach("m^−δ, above 1/2 until m = 2^20", failures(&cycle, PartitionProperties::all).to_string()),
        claim("Lemma 4.3 (a, d)", "a part has over 2m^(1/2−2δ) neighbours (that cycle)")
            .held_to_none("o(m^−δ)", failures(&cycle, |holds| holds.few_neighbours)),
        claim("Lemma 4.3 (b, d)", "a vertex has 4 neighbours in a part (degree 36, m = 2^13, δ = 0.2)").chance(
            "the proof's 2/(24√m)",
            2.0 / (24.0 * 8192f64.sqrt()),
            failures(&dense, |holds| holds.thin),
        ),
        claim("Lemma 4.3 (c, d)", "over m^(5δ) vertices have 2 neighbours in a part (that cycle)")
            .held_to_none("o(m^−δ)", failures(&cycle, |holds| holds.few_shared)),
        claim("Lemma 4.3 (e)", "over 3m^(1−3δ) edges share their two parts (that cycle)")
            .held_to_none("m^−δ", failures(&cycle, |holds| holds.most_are_alone)),
    ])
}

/// Draws the lemma's partitions once for each seed, on a graph of at most `m` edges in which every vertex has `degree`.
fn partition_regular_graph(
    m: usize,
    degree: usize,
    delta: f64,
    seeds: std::ops::Range<u64>,
) -> Result<Vec<PartitionProperties>> {
    let (n, parts) = (m / degree, pow(m as f64, 0.5 + 2.0 * delta).ceil() as usize);
    let edges = Vec::from_iter((0..n).flat_map(|x| (0..degree).map(move |step| (x, (x + step) % n))));
    let draw = |seed| {
        let mut rng = Pcg64::seed_from_u64(seed);
        let (x_parts, y_parts) = (Partition::new(n, parts, &mut rng)?, Partition::new(n, parts, &mut rng)?);
        Ok(check_partitions(&x_parts, &y_parts, &placed(&edges, n, &mut rng), m, delta)?)
    };
    seeds.map(draw).collect()
}

pub fn samples(effort: Effort) -> Result<Vec<Row>> {
    const M: usize = 1 << 13;
    let edges = Vec::from_iter((0..M).map(|edge| (if edge < M / 2 { edge % 4 } else { edge }, edge)));
    let draws = |delta: f64| {
        let draw = |seed| {
            let mut rng = Pcg64::seed_from_u64(seed);
            let sampled = sample(M, pow(M as f64, -delta), &mut rng)?;
            Ok(check_sample(sampled, &placed(&edges, M, &mut rng), M, delta))
        };
        effort.seeds(60).map(draw).collect::<Result<Vec<_>>>()
    };
    let (judged, at_default) = (draws(0.24)?, draws(0.05)?);
    let bound = "O(m^(−δ/2))";
    Ok(vec![
        claim("Lemma 4.5", "one of (a)–(c) fails (4 hubs and a matching, m = 2^13, δ = 0.05)")
            .beyond_reach("(b) needs m^δ > 2, so m > 2^20", failures(&at_default, |holds| holds.all()).to_string()),
        claim("Lemma 4.5 (a)", "over m^(1−δ/2) edges are sampled (that graph, δ = 0.24)")
            .held_to_none(bound, failures(&judged, |holds| holds.few_edges)),
        claim("Lemma 4.5 (b)", "a large degree is misjudged by over a half (the same)")
            .held_to_none(bound, failures(&judged, |holds| holds.degrees_estimated)),
        claim("Lemma 4.5 (c)", "a hub does not show as large (the same)")
            .held_to_none(bound, failures(&judged, |holds| holds.hubs_show)),
    ])
}

fn failures<Properties>(draws: &[Properties], holds: impl Fn(&Properties) -> bool) -> Tally {
    draws.iter().map(|draw| !holds(draw)).collect()
}

/// The edges, with the `n` vertices of each side in a new random order.
fn placed(edges: &[(usize, usize)], n: usize, rng: &mut Pcg64) -> Vec<(usize, usize)> {
    let mut orders = [Vec::from_iter(0..n), Vec::from_iter(0..n)];
    orders.iter_mut().for_each(|order| order.shuffle(rng));
    edges.iter().map(|&(x, y)| (orders[0][x], orders[1][y])).collect()
}
