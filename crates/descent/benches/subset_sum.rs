//! The subset-sum decoder, in which a search for real weights spends most of its time.

use std::hint::black_box;

use criterion::Criterion;
use descent::SubsetSums;
use rand::{RngExt, SeedableRng};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
    let mut solver = SubsetSums::default();
    for size in [8, 16, 24] {
        // Fresh values on each call, or the branch predictor would learn the merge.
        let blocks: Vec<Vec<f64>> =
            (0..256).map(|_| (0..size).map(|_| rng.random_range(-4.0..4.0)).collect()).collect();
        let mut blocks = blocks.iter().cycle();
        criterion.bench_function(&format!("subset_sum/{size}"), |run| {
            run.iter(|| {
                let values = blocks.next().expect("the cycle is endless");
                solver.matches(values, values.iter().step_by(2).sum(), 1e-12, |mask| black_box(mask) > 0);
            });
        });
    }
    criterion.final_summary();
}
