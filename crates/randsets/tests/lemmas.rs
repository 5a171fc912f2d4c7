//! The laws of the random sets, and that each checker can say no.

use rand::SeedableRng;
use rand_pcg::Pcg64;
use randsets::{
    Partition, SplitTree, azuma_hoeffding, bernoulli_martingale, check_partitions, check_sample, check_split_tree,
    sample,
};

fn rng(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

fn assert_binomial(sizes: impl Iterator<Item = usize>, n: f64, p: f64) {
    let scores: Vec<f64> = sizes.map(|size| (size as f64 - n * p) / (n * p * (1.0 - p)).sqrt()).collect();
    let mean =
        |power| scores.iter().map(|score| libm::pow(*score, f64::from(power))).sum::<f64>() / scores.len() as f64;
    assert!(mean(1).abs() < 0.08 && (mean(2) - 1.0).abs() < 0.1, "mean {}, variance {}", mean(1), mean(2));
}

#[test]
fn sizes_are_those_of_independent_choices() {
    for part in [0, 6] {
        let size = |seed| Partition::new(700, 7, &mut rng(seed)).unwrap().parts().nth(part).unwrap().len();
        assert_binomial((0..4000).map(size), 700.0, 1.0 / 7.0);
    }
    assert_binomial((0..4000).map(|seed| sample(500, 0.3, &mut rng(seed)).unwrap().len()), 500.0, 0.3);
    let tree = SplitTree::new(1 << 20, 64, &mut rng(1)).unwrap();
    assert_binomial((0..4000).map(|j| tree.split(11, 64 * j..64 * j + 64)[0].len()), 64.0, 0.5);
}

#[test]
fn later_levels_split_evenly() {
    let tree = SplitTree::new(1000, 5, &mut rng(1)).unwrap();
    assert_eq!((tree.roots().len(), tree.first_even_level(), tree.last_level()), (8, 5, 30));
    assert_eq!(tree.split(5, 10..17), [10..14, 14..17]);
    assert_eq!((tree.path(999).count(), tree.path(1000).count()), (31, 0));
}

#[test]
fn every_size_of_universe_ends_in_singletons() {
    for n in (1..40).chain([usize::MAX]) {
        let tree = SplitTree::new(n, 2, &mut rng(n as u64)).unwrap();
        assert_eq!(tree.path(n / 2).last(), Some(n / 2..n / 2 + 1));
    }
}

#[test]
fn the_coin_checker_rejects_bad_placements() {
    let tree = SplitTree::new(1 << 18, 32, &mut rng(2)).unwrap();
    let apart: Vec<usize> = tree.roots().map(|root| root.start).collect();
    assert!(check_split_tree(&tree, &apart, &[]).unwrap().all());
    assert!(!check_split_tree(&tree, &[], &apart).unwrap().most_are_alone);
    let huddled = check_split_tree(&tree, &Vec::from_iter(0..32), &[]).unwrap();
    assert!(!huddled.most_are_alone && !huddled.no_crowded_set && !huddled.separated && huddled.few_collisions);
    let pairs: Vec<usize> = apart[..16].iter().flat_map(|&start| [start, start + 1]).collect();
    assert!(!check_split_tree(&tree, &pairs, &[]).unwrap().few_collisions);
    assert!(check_split_tree(&tree, &[1 << 18], &[]).is_err());
}

#[test]
fn the_partition_checker_rejects_bad_placements_on_either_side() {
    let (m, parts) = (4096, Partition::new(1 << 20, 148, &mut rng(3)).unwrap());
    let starts: Vec<usize> = parts.parts().map(|part| part.start).collect();
    let check = |edges: &[(usize, usize)]| check_partitions(&parts, &parts, edges, m, 0.05).unwrap();
    let spread: Vec<_> = (0..m).map(|k| (starts[k % 148] + k, starts[(k + k / 148) % 148] + k)).collect();
    assert!(check(&spread).all());
    let parallel = check(&Vec::from_iter((0..m).map(|k| (k, k))));
    assert!(!parallel.few_neighbours && !parallel.most_are_alone && parallel.thin && parallel.few_shared);
    assert!(!check(&Vec::from_iter((0..20).map(|k| (k, k / 2)))).few_shared);
    assert!(!check(&Vec::from_iter((0..20).map(|k| (k / 2, k)))).few_shared);
    assert!(check_partitions(&parts, &parts, &[(0, 1 << 20)], m, 0.05).is_err());
}

#[test]
fn the_sample_checker_rejects_too_many_and_too_few() {
    let star: Vec<_> = (0..256).map(|y| (0, y)).collect();
    let everything = check_sample(0..256, &star, 256, 0.2);
    assert!(!everything.few_edges && !everything.degrees_estimated && everything.hubs_show);
    assert!(!check_sample(0..10, &star, 256, 0.2).degrees_estimated);
}

#[test]
fn the_bounds_have_the_stated_values() {
    assert!((azuma_hoeffding(&[1.0, 2.0], 3.0).unwrap() - 2.0 * libm::exp(-3.6)).abs() < 1e-15);
    let expected = 2.0 * libm::exp(-1.5 + 0.125 * 0.16 * (libm::exp(0.5) + 4.0 * libm::exp(1.0)));
    assert!((bernoulli_martingale(&[1.0, 2.0], 0.2, 3.0, 0.5).unwrap() - expected).abs() < 1e-15);
    assert_eq!((azuma_hoeffding(&[], 1.0), azuma_hoeffding(&[], 0.0)), (Ok(0.0), Ok(2.0)));
}

#[test]
fn bad_arguments_are_named() {
    assert_eq!(SplitTree::new(9, 1, &mut rng(0)).unwrap_err().to_string(), "q must be between 2 and 2^26, not 1");
    assert!(Partition::new(9, 0, &mut rng(0)).is_err() && sample(9, f64::NAN, &mut rng(0)).is_err());
    assert!(azuma_hoeffding(&[-1.0], 1.0).is_err() && bernoulli_martingale(&[1.0], 0.5, 1.0, 0.0).is_err());
}
