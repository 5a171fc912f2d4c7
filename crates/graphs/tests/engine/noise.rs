//! Noisy oracles, with and without a tolerance.

use graphs::{Cause, Method, Status};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options};
use crate::verdict::{Found, all_but, every_seed, require};

fn find_noisy(hidden: &Hidden, method: &Method, noise: f64, declared: Option<f64>, seed: u64) -> Found {
    let mut options = options(method, seed);
    options.tolerance = declared;
    hidden.problem.find(hidden.n, hidden.simulated().with_noise(noise, seed), &options)
}

#[rstest]
#[case::coins(Problem::Coins, (4096, 64), Method::Auto, 10)]
#[case::graph(Problem::Graph, (200, 300), Method::Auto, 1)]
#[case::coins_by_halving(Problem::Coins, (4096, 64), Method::Halving, 100)]
#[case::graph_by_halving(Problem::Graph, (200, 300), Method::Halving, 10)]
#[ignore = "slow; the first case runs a sample"]
#[case::coins_in_full(Problem::Coins, (4096, 64), Method::Auto, 100)]
#[ignore = "slow; the second case runs a sample"]
#[case::graph_in_full(Problem::Graph, (200, 300), Method::Auto, 100)]
fn a_tolerance_of_a_hundredth_gives_the_exact_items(
    #[case] problem: Problem,
    #[case] size: (usize, usize),
    #[case] method: Method,
    #[case] runs: u64,
) {
    all_but(runs as usize / 100, runs, |seed| {
        let hidden = Hidden::random(problem, size, Weights::Real, seed);
        let found = find_noisy(&hidden, &method, 0.01, Some(0.01), seed);
        assert_eq!(found.is_truthful(&hidden), Ok(()), "seed {seed}");
        found.is_exact(&hidden, 0.05)?;
        require(found.items.values().all(|&(_, error)| error < 0.25), || "the bounds say too little".into())
    });
}

#[rstest]
fn bounds_hold_for_noise_that_is_not_uniform(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values("extreme", "biased", "by size")] kind: &str,
) {
    all_but(1, 30, |seed| {
        let hidden = Hidden::random(problem, (80, 20), Weights::Real, seed).with_offset(3.0);
        let mut rng = Pcg64::seed_from_u64(seed);
        let found = hidden.find_with(&options(&Method::Auto, seed).tolerance(0.01), |ids| {
            let high = match kind {
                "extreme" => rng.random(),
                "biased" => true,
                _ => ids.len() > 2,
            };
            hidden.plain_sum(ids) + if high { 0.01 } else { -0.01 }
        });
        assert_eq!(found.is_truthful(&hidden), Ok(()), "seed {seed}");
        found.is_exact(&hidden, 0.1)
    });
}

#[rstest]
fn noise_that_drowns_the_weights_is_named(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(2.0, 5.0, 100.0)] noise: f64,
) {
    every_seed(10, |seed| {
        let hidden = Hidden::random(problem, (200, 40), Weights::Real, seed);
        let found = find_noisy(&hidden, &method, noise, Some(noise), seed);
        let named = matches!(found.status, Status::Unverified(Cause::Drowned { .. }));
        require(named && found.account.queries < 10_000, || found.summary())
    });
}

#[rstest]
fn noise_near_the_weights_never_gives_a_false_promise(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(0.03, 0.1, 0.3)] noise: f64,
) {
    every_seed(30, |seed| {
        let hidden = Hidden::random(problem, (60, 1 + seed as usize), Weights::Real, seed);
        let found = find_noisy(&hidden, &Method::Auto, noise, Some(noise), seed);
        found.is_truthful(&hidden)?;
        require(matches!(found.status, Status::Verified | Status::Unverified(Cause::Drowned { .. })), || {
            found.summary()
        })
    });
}

#[rstest]
fn noise_beyond_the_tolerance_is_named(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    every_seed(4, |seed| {
        let hidden = Hidden::random(problem, ([50, 1_000_000][seed as usize % 2], 20), Weights::Real, seed);
        let found = find_noisy(&hidden, &method, 0.1, Some(0.001), seed);
        let named = matches!(found.status, Status::Unverified(Cause::Unrepeatable { .. }));
        require(named && found.account.queries < 5000, || found.summary())
    });
}

#[rstest]
fn noise_with_no_tolerance_is_measured(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(0.01, 1e-6)] noise: f64,
) {
    every_seed(4, |seed| {
        let hidden = Hidden::random(problem, ([50, 1_000_000][seed as usize % 2], 20), Weights::Real, seed);
        find_noisy(&hidden, &method, noise, None, seed).is_exact(&hidden, 0.05)
    });
}

#[rstest]
fn a_tolerance_does_no_harm_to_an_exact_oracle(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(0.0, 1e-20, 1e-9, 0.01)] tolerance: f64,
) {
    every_seed(12, |seed| {
        let hidden = Hidden::random(problem, (50, seed as usize), Weights::ALL[seed as usize % 4], seed);
        find_noisy(&hidden, &Method::Auto, 0.0, Some(tolerance), seed).is_exact(&hidden, 1e-6)
    });
}
