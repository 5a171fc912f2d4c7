//! The three lemmas on random sets.

use anyhow::Result;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use randsets::{Partition, SplitTree, check_partitions, check_sample, check_split_tree, sample};

use super::Effort;
use super::table::{Row, Tally, claim};

const M: usize = 1 << 13;

pub fn rows(effort: Effort) -> Result<Vec<Row>> {
    let (n, q, mut rng) = (2048, 256, Pcg64::seed_from_u64(0));
    let mut trees = Tally::default();
    for _ in effort.seeds(1500) {
        let (tree, coins) = (SplitTree::new(n, q, &mut rng)?, rand::seq::index::sample(&mut rng, n, q).into_vec());
        trees.add(!check_split_tree(&tree, &coins[q / 4..], &coins[..q / 4])?.all());
    }

    let power = |exponent: f64| (M as f64).powf(exponent);
    let cycle: Vec<_> = (0..M).map(|edge| (edge / 2, edge.div_ceil(2) % (M / 2))).collect();
    let hubs: Vec<_> = (0..M).map(|edge| (if edge < M / 2 { edge % 8 } else { edge }, edge)).collect();
    let [mut partitions, mut samples, mut default_samples] = [Tally::default(); 3];
    for _ in effort.seeds(60) {
        let parts = power(0.6).ceil() as usize;
        let (x_parts, y_parts) = (Partition::new(M, parts, &mut rng)?, Partition::new(M, parts, &mut rng)?);
        partitions.add(!check_partitions(&x_parts, &y_parts, &placed(&cycle, &mut rng), M, 0.05)?.all());
        for (delta, failures) in [(0.24, &mut samples), (0.05, &mut default_samples)] {
            let sampled = sample(M, power(-delta), &mut rng)?;
            failures.add(!check_sample(sampled, &placed(&hubs, &mut rng), M, delta).all());
        }
    }
    Ok(vec![
        claim("Lemma 3.2", "one of (a)–(e) fails (q = 256, a quarter light)").chance(
            "O(1/q), as 2/q",
            2.0 / q as f64,
            trees,
        ),
        claim("Lemma 4.3", "one of (a)–(e) fails (a cycle, m = 8192)").chance("m^−δ", power(-0.05), partitions),
        claim("Lemma 4.5", "one of (a)–(c) fails (8 hubs, m = 8192, δ = 0.24)").chance(
            "O(m^(−δ/2))",
            power(-0.12),
            samples,
        ),
        claim("Lemma 4.5", "the same at δ = 0.05")
            .beyond_reach("(b) needs m^δ > 2, so m > 2^20", default_samples.to_string()),
    ])
}

/// The edges, with each side in a new random order.
fn placed(edges: &[(usize, usize)], rng: &mut Pcg64) -> Vec<(usize, usize)> {
    let mut orders = [Vec::from_iter(0..M), Vec::from_iter(0..M)];
    orders.iter_mut().for_each(|order| order.shuffle(rng));
    edges.iter().map(|&(x, y)| (orders[0][x], orders[1][y])).collect()
}
