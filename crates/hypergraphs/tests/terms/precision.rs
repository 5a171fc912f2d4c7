//! Readings that are rounded or noisy, with no word of it.

use hypergraphs::{Cause, Options, Status};

use crate::hidden::{Hidden, Weights};

#[test]
fn single_precision_and_six_decimals() {
    let shows: [fn(f64) -> f64; 2] = [|value| f64::from(value as f32), |value| (value * 1e6).round() / 1e6];
    for (seed, show) in (0..8).zip(shows.into_iter().cycle()) {
        let hidden = Hidden::random(60, 30, 1..=3, Weights::Real, seed);
        let found = hypergraphs::find(hidden.n, hidden.distorted(show), &Options::new().seed(seed)).unwrap();
        assert!(hidden.is_verified_in(&found, 1e-3), "seed {seed}: {}", found.outcome.status);
    }
}

#[test]
fn noise_a_hundredth_of_the_weights() {
    for seed in 0..8 {
        let hidden = Hidden::random(60, 30, 1..=3, Weights::Real, seed);
        let found = hypergraphs::find(hidden.n, hidden.noisy_oracle(0.01, seed), &Options::new().seed(seed)).unwrap();
        assert!(hidden.is_verified_in(&found, 0.2), "seed {seed}: {}", found.outcome.status);
    }
}

#[test]
fn loud_noise_is_never_verified() {
    for seed in 0..8 {
        let hidden = Hidden::random(60, 30, 1..=3, Weights::Real, seed);
        let found = hypergraphs::find(hidden.n, hidden.noisy_oracle(0.5, seed), &Options::new().seed(seed)).unwrap();
        assert_eq!(found.outcome.status, Status::Unverified(Cause::NotSparse));
    }
}
