//! Oracles that are not of the kind that the search assumes.

use graphs::{Cause, Limit, Method, Status};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options};
use crate::verdict::{Found, Verdict, all_but, every_seed, require};

fn names_the_model(problem: Problem, found: &Found) -> Verdict {
    let cause = if problem == Problem::Coins { Cause::NotAdditive } else { Cause::NotPairwise };
    require(found.status == Status::Unverified(cause) && found.account.queries < 6000, || found.summary())
}

#[rstest]
fn one_term_with_too_many_ids_is_named(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(Weights::Real, Weights::Unit, Weights::Tenths)] weights: Weights,
    #[values(1, 12)] extra_ids: usize,
) {
    every_seed(5, |seed| {
        let hidden = Hidden::random(problem, (30, 2 * seed as usize), weights, seed);
        let size = extra_ids + if problem == Problem::Coins { 1 } else { 2 };
        let term = Hidden::random(Problem::Coins, (30, size), weights, seed + 100).items;
        let weight = *term.values().next().unwrap();
        let found = hidden.find_with(&options(&method, seed), |ids| {
            hidden.plain_sum(ids) + weight * f64::from(term.keys().all(|(id, _)| ids.contains(id)))
        });
        names_the_model(problem, &found)
    });
}

/// At this risk the random sets alone would let about one run in four through.
#[rstest]
fn a_lone_term_is_never_verified_as_a_smaller_one(#[values(Problem::Coins, Problem::Graph)] problem: Problem) {
    every_seed(200, |seed| {
        let hidden = Hidden::random(problem, (40, seed as usize % 3), Weights::Real, seed);
        let size = if problem == Problem::Coins { 2 } else { 3 };
        let term = Hidden::random(Problem::Coins, (40, size), Weights::Unit, seed + 1000).items;
        let found = hidden.find_with(&options(&Method::Auto, seed).risk(0.05), |ids| {
            hidden.plain_sum(ids) + 2.0f64.sqrt() * f64::from(term.keys().all(|(id, _)| ids.contains(id)))
        });
        require(!found.status.is_verified(), || found.summary())
    });
}

#[rstest]
#[case::coins(Problem::Coins, (4096, 64), 1000)]
#[case::few_coins(Problem::Coins, (384, 8), 577)]
#[case::graph(Problem::Graph, (60, 80), 2746)]
fn small_readings_that_show_as_zero_are_named(
    #[case] problem: Problem,
    #[case] size: (usize, usize),
    #[case] most: u64,
) {
    all_but(1, 10, |seed| {
        let mut hidden = Hidden::random(problem, size, Weights::Real, seed);
        hidden.items.values_mut().for_each(|weight| *weight = weight.abs());
        let found = hidden.find_with(&options(&Method::Auto, seed), |ids| {
            Some(hidden.plain_sum(ids)).filter(|&sum| sum >= 3.0).unwrap_or(0.0)
        });
        assert!(found.account.queries <= most, "seed {seed}: {}", found.summary());
        let floor = |at: f64| (3.0..4.0).contains(&at);
        let named =
            matches!(found.status, Status::Unverified(Cause::PileUp { limit: Limit::Floor, at, .. }) if floor(at));
        require(named, || found.summary())
    });
}

#[rstest]
fn a_bent_scale_is_named(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values("saturating", "cubic", "slightly cubic", "largest", "any")] bend: &str,
    #[values(None, Some(1e-4))] tolerance: Option<f64>,
) {
    every_seed(2, |seed| {
        let hidden = Hidden::random(problem, ([30, 500][seed as usize % 2], 12), Weights::Powers(0.0, 0.5), seed);
        let mut options = options(&method, seed);
        options.tolerance = tolerance;
        let found = hidden.find_with(&options, |ids| {
            let sizes = hidden.terms_inside(ids).map(f64::abs);
            match bend {
                "saturating" => sizes.sum::<f64>().min(9.0),
                "cubic" => revisions::powi(sizes.sum(), 3),
                "slightly cubic" => hidden.plain_sum(ids) + 1e-4 * revisions::powi(sizes.sum(), 3),
                "largest" => sizes.fold(0.0, f64::max),
                _ => f64::from(sizes.sum::<f64>() > 0.0),
            }
        });
        // The bends that stop at a highest value cannot be told from an instrument's ceiling.
        let piles_up = matches!(found.status, Status::Unverified(Cause::PileUp { limit: Limit::Ceiling, .. }));
        if piles_up && !bend.contains("cubic") { Ok(()) } else { names_the_model(problem, &found) }
    });
}

#[rstest]
fn an_oracle_that_answers_at_random_ends(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(3, 12, 1_000_000_000)] n: usize,
) {
    struct Dice(Pcg64, u64);
    impl graphs::oracle::Oracle for Dice {
        fn answer(&mut self, round: &[graphs::oracle::Set]) -> Result<Vec<f64>, graphs::oracle::OracleError> {
            let mut throw = || match self.1 {
                0 => self.0.random(),
                1 => f64::from(self.0.random_range(0..2)),
                _ => f64::from(self.0.random_range(-50..50)),
            };
            Ok(round.iter().map(|_| throw()).collect())
        }
    }
    every_seed(3, |seed| {
        let found = problem.find(n, Dice(Pcg64::seed_from_u64(seed), seed), &options(&method, seed));
        let named = matches!(found.status, Status::Unverified(Cause::Drowned { .. }));
        require(named && found.account.queries < 6000, || found.summary())
    });
}

#[rstest]
fn one_bad_reading_is_never_verified_into_the_result(#[values(Problem::Coins, Problem::Graph)] problem: Problem) {
    let hidden = Hidden::random(problem, (40, 8), Weights::Real, 0);
    every_seed(60, |bad| {
        let mut asked = 0;
        let found = hidden.find_with(&options(&Method::Auto, 0), |ids| {
            asked += 1;
            hidden.plain_sum(ids) + f64::from(asked == bad + 1)
        });
        found.is_truthful(&hidden)?;
        let blames_model = matches!(found.status, Status::Unverified(Cause::NotAdditive | Cause::NotPairwise));
        require(!blames_model, || found.summary())
    });
}
