//! The fit as its callers see it.

mod accuracy;
mod exact;
mod model;
mod queries;

use fit::{Fit, Options};
use oracle::Set;

/// A saturating sum with one interaction: smooth, and not sparse.
fn saturating(ids: &[usize]) -> f64 {
    let dose: f64 = ids.iter().map(|&id| libm::sin(1.0 + 2.0 * id as f64) * 4.0 / (2 + id) as f64).sum();
    libm::tanh(dose + if ids.contains(&1) && ids.contains(&2) { 1.0 } else { 0.0 })
}

const TERMS: [(&[usize], f64); 6] =
    [(&[], 7.0), (&[3], 2.0), (&[4, 9], -1.5), (&[4, 9, 11], 0.75), (&[5], 0.01), (&[5, 6], 3.0)];

fn sparse(ids: &[usize]) -> f64 {
    TERMS.iter().filter(|term| term.0.iter().all(|id| ids.contains(id))).map(|term| term.1).sum()
}

/// The fit, and the sets that it asked.
fn run(n: usize, mut read: impl FnMut(&[usize]) -> f64, options: &Options) -> (Fit, Vec<Vec<usize>>) {
    let mut asked = Vec::new();
    let mut scale = oracle::from_fn(|ids| {
        asked.push(ids.to_vec());
        read(ids)
    });
    let fit = fit::fit(n, &mut scale, options).unwrap();
    drop(scale);
    (fit, asked)
}

fn fair_readings(n: usize, count: u64, mut read: impl FnMut(&[usize]) -> f64) -> Vec<(Set, f64)> {
    (0..count).map(|seed| Set::full(n).sampled(seed)).map(|set| (set.clone(), read(&set.to_vec()))).collect()
}

fn true_r2(fit: &Fit, read: impl FnMut(&[usize]) -> f64) -> f64 {
    let tests = fair_readings(fit.model.items(), 3000, read).split_off(1000);
    let mean = tests.iter().map(|test| test.1).sum::<f64>() / tests.len() as f64;
    let squares = |miss: &dyn Fn(&(Set, f64)) -> f64| tests.iter().map(miss).map(|miss| miss * miss).sum::<f64>();
    1.0 - squares(&|test| fit.model.predict(&test.0).unwrap() - test.1) / squares(&|test| test.1 - mean)
}
