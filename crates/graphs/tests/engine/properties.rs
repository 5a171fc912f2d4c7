//! Seeded properties of searches over oracles that keep their side of the bargain.

use graphs::oracle::{Oracle, Set};
use graphs::{Cause, Error, Method, Status};
use rstest::rstest;

use crate::hidden::{Hidden, Items, Problem, Weights, options, pairs};
use crate::verdict::{every_seed, require};

/// The items as a user would get them without a search: by asking every coin, or every vertex and pair.
fn ask_everything(problem: Problem, n: usize, mut oracle: impl Oracle) -> Items {
    let mut weigh = |ids: &[usize]| oracle.answer(&[Set::from_ids(n, ids.iter().copied())]).unwrap()[0];
    let offset = weigh(&[]);
    let singles: Vec<f64> = (0..n).map(|id| weigh(&[id]) - offset).collect();
    let mut items: Items = singles.iter().enumerate().map(|(id, &weight)| ((id, id), weight)).collect();
    for (u, v) in pairs(n).filter(|_| problem == Problem::Graph) {
        items.insert((u, v), weigh(&[u, v]) - offset - singles[u] - singles[v]);
    }
    items.retain(|_, weight| weight.abs() > 1e-6);
    items
}

#[rstest]
fn a_search_agrees_with_asking_everything(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    every_seed(42, |seed| {
        let n = 10 + seed as usize * if problem == Problem::Coins { 11 } else { 1 };
        let size = (n, (seed as usize * 7 % 31).min(n));
        let hidden = Hidden::random(problem, size, Weights::ALL[seed as usize % 6], seed);
        let hidden = hidden.with_offset([0.0, 0.0, 1.0, -41.7, 1000.0][seed as usize % 5]);
        let found = hidden.find(&options(&method, seed));
        found.is_exact(&hidden, 1e-6)?;
        require((found.offset - hidden.offset).abs() < 1e-6, || format!("offset {}", found.offset))?;
        let asked = ask_everything(problem, n, hidden.simulated());
        let agrees = |(a, b): (&(f64, f64), &f64)| (a.0 - b).abs() <= 2e-6 * b.abs();
        let same = found.items.keys().eq(asked.keys()) && found.items.values().zip(asked.values()).all(agrees);
        require(same, || format!("asking everything gives {asked:?}"))
    });
}

#[test]
fn ten_thousand_small_runs_are_all_right() {
    every_seed(10_000, |seed| {
        let problem = if seed % 24 < 12 { Problem::Coins } else { Problem::Graph };
        let draw = seed as usize / 24;
        let n = 1 + draw % if problem == Problem::Coins { 23 } else { 7 };
        let m = (draw % 9).min(problem.places(n));
        let hidden = Hidden::random(problem, (n, m), Weights::ALL[seed as usize % 6], seed);
        let method = if seed % 12 < 6 { Method::Auto } else { Method::Halving };
        hidden.find(&options(&method, seed)).is_exact(&hidden, 1e-6)
    });
}

#[rstest]
fn a_plain_loop_is_exact_enough(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(Weights::Real, Weights::Tenths, Weights::Powers(-3.0, 6.0))] weights: Weights,
) {
    every_seed(6, |seed| {
        let size = [(30, 10), (100, 30), (200, 60)][seed as usize % 3];
        let hidden = Hidden::random(problem, size, weights, seed).with_offset([0.0, 123.456][seed as usize % 2]);
        hidden.find_with(&options(&method, seed), |ids| hidden.plain_sum(ids)).is_exact(&hidden, 1e-6)
    });
}

#[rstest]
fn weights_beyond_what_sums_resolve_are_covered_by_the_resolution(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    every_seed(40, |seed| {
        let hidden = Hidden::random(problem, (60, 2 + seed as usize), Weights::Powers(-12.0, 12.0), seed);
        let found = hidden.find_with(&options(&method, seed), |ids| hidden.plain_sum(ids));
        found.is_truthful(&hidden)?;
        let heaviest = hidden.items.values().fold(0.0, |most, weight| weight.abs().max(most));
        let sharp = found.resolution.is_some_and(|resolution| resolution < 1e-10 * heaviest);
        require(found.status.is_verified() && sharp, || found.summary())?;
        require(found.items.keys().all(|ends| hidden.items.contains_key(ends)), || "an invented item".into())
    });
}

#[rstest]
fn weights_of_any_size_are_found_or_refused(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(-300.0, -100.0, 100.0, 300.0)] power: f64,
) {
    let hidden = Hidden::random(problem, (30, 8), Weights::Powers(power, power + 1.0), 0);
    let found = hidden.find(&options(&Method::Auto, 0));
    if power.abs() <= 100.0 {
        assert_eq!(found.is_exact(&hidden, 1e-6), Ok(()));
    } else {
        assert!(matches!(&found.status, Status::Unverified(Cause::Hypothesis(text)) if text.contains("rescale")));
    }
}

#[rstest]
fn a_huge_n_works_or_is_refused(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(1_000_000_000, 1_000_000_000_000, usize::MAX)] n: usize,
    #[values(Weights::Real, Weights::Signs)] weights: Weights,
) {
    let mut hidden = Hidden::random(problem, (n, 2), weights, 1);
    hidden.items.insert((n - 1, n - 1), 1.0);
    match problem.try_find(n, hidden.simulated(), &options(&method, 0)) {
        Ok(found) => assert_eq!(found.is_exact(&hidden, 1e-6), Ok(())),
        Err(error) => assert!(matches!(error, Error::Invalid(_)) && n == usize::MAX, "{error}"),
    }
}
