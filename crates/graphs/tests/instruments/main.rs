//! Coins and graphs on flawed instruments, with no word about the noise. The benchmark runs many more seeds.

mod hopeless;
mod lab;

use std::fmt::Write;

use coins::Pooled;
use graphs::{Cause, Method, Options, Status};
use lab::{Case, rough_case};

const PLATE: Case = Case::coins(384, 8, 0.01);
const POSITIVE: Case = Case { is_positive: true, ..PLATE };

#[test]
fn queries_and_rounds() {
    let cases = [
        ("slight noise", PLATE),
        ("loud noise", Case { sd: 0.2, ..PLATE }),
        ("bad readings", Case { outliers: 0.02, ..PLATE }),
        ("only bad readings", Case { outliers: 0.03, sd: 0.0, ..PLATE }),
        ("relative noise", Case { relative: 0.05, ..POSITIVE }),
        ("means", Case { is_mean: true, sd: 0.0005, ..POSITIVE }),
        ("exact means", Case { is_mean: true, sd: 0.0, ..PLATE }),
        ("ceiling", Case { ceiling: Some(8.0), ..POSITIVE }),
        ("floor", Case { dead_zone: Some(3.0), ..POSITIVE }),
        ("graph", Case::graph(30, 25, 0.1)),
        ("graph under a ceiling", Case { ceiling: Some(15.0), is_positive: true, ..Case::graph(30, 25, 0.01) }),
        ("by descent", Case::coins(10_000_000, 30, 0.01)),
    ];
    let mut table = String::new();
    for (name, case) in cases {
        let pooled = (!case.is_graph && case.n == PLATE.n).then(|| ("pooled", Method::Pooled(Pooled::new(case.m))));
        for (label, method) in [("auto", Method::Auto)].into_iter().chain(pooled) {
            let mut instrument = case.instrument(1);
            let outcome = instrument.search(&case.options(1).method(method));
            assert!(instrument.is_verified_in(&outcome), "{name}, {label}: {}", outcome.status);
            writeln!(table, "{name}, {label}: {} in {}", outcome.account.queries, outcome.account.rounds).unwrap();
        }
    }
    insta::assert_snapshot!(table);
}

#[test]
fn no_verified_result_breaks_its_promise() {
    let (mut weights, mut astray) = (0, 0);
    // On the last, a small plate read to one decimal passes three comparisons by chance.
    for seed in (0..150).chain([13046]) {
        let case = rough_case(seed);
        let mut instrument = case.instrument(seed);
        let outcome = instrument.search(&case.options(seed));
        assert!(!instrument.is_belied_by(&outcome), "seed {seed}");
        if outcome.status.is_verified() {
            (weights, astray) = (weights + outcome.items.len(), astray + instrument.weights_astray(&outcome));
        }
    }
    assert!(weights > 450 && 100 * astray <= weights, "{astray} of {weights}");
}

#[test]
fn both_parts_of_the_noise_and_a_drift_are_measured() {
    let noise = |case: Case| case.instrument(2).search(&Options::new()).noise.unwrap();
    let [plain, growing, drifting] =
        [PLATE, Case { relative: 0.05, ..POSITIVE }, Case { drift: 0.002, ..PLATE }].map(noise);
    assert!((plain.sd - 0.01).abs() < 0.003 && plain.relative == 0.0 && plain.drift == 0.0, "{plain:?}");
    assert!((growing.relative - 0.05).abs() < 0.015 && growing.sd < 0.1, "{growing:?}");
    assert!((0.1..0.25).contains(&drifting.drift) && drifting.sd < 0.015, "{drifting:?}");
    assert_eq!(Case { sd: 0.0, ..PLATE }.instrument(2).search(&Options::new()).noise, None);
}

#[test]
fn bad_readings_are_listed_by_their_query() {
    for seed in 0..5 {
        let mut instrument = Case { outliers: 0.04, ..PLATE }.instrument(seed);
        let outcome = instrument.search(&Options::new().seed(seed));
        let listed: Vec<u64> = outcome.outliers.iter().map(|outlier| outlier.query).collect();
        assert!(instrument.is_verified_in(&outcome));
        assert_eq!(listed, instrument.spoilt);
        assert!(outcome.outliers.iter().all(|outlier| (outlier.reading - outlier.expected).abs() > 0.9));
    }
}

#[test]
fn a_resolution_is_reached_or_priced_and_that_price_suffices() {
    let case = Case { sd: 0.2, ..PLATE };
    let run = |options: Options| case.instrument(3).search(&options);
    let reached = run(Options::new().resolution(0.25));
    assert!(reached.status.is_verified() && reached.resolution <= Some(0.25), "{}", reached.status);
    let fine = Options::new().resolution(0.05);
    let priced = run(fine.clone());
    let Status::Unverified(Cause::OutOfReach { queries: Some(price), .. }) = priced.status else { panic!() };
    assert!(priced.account.queries < 100 && price > 2000);
    assert!(run(fine.max_queries(price)).resolution.unwrap() <= 0.05);
}

#[test]
fn an_empty_plate_is_verified_only_to_a_resolution() {
    let run = |options: Options| Case { m: 0, ..PLATE }.instrument(0).search(&options);
    assert!(matches!(run(Options::new()).status, Status::Unverified(Cause::Drowned { .. })));
    let outcome = run(Options::new().resolution(0.5));
    assert!(outcome.status.is_verified() && outcome.items.is_empty());
}

#[test]
fn bounds_cover_one_decimal() {
    for seed in 0..60 {
        let case =
            Case { decimals: Some(1), ..Case::coins(200, 1 + seed as usize % 3, [0.0, 0.01][seed as usize % 2]) };
        let mut instrument = case.instrument(seed);
        let outcome = instrument.search(&Options::new().seed(seed));
        let shows_decimals = outcome.items.iter().any(|term| term.weight.fract() != 0.0);
        let holds = instrument.weights_astray(&outcome) == 0 && !instrument.is_belied_by(&outcome);
        assert!(instrument.is_verified_in(&outcome) && (holds || !shows_decimals), "seed {seed}: {outcome:?}");
    }
}

#[test]
fn noisy_pools_keep_to_their_largest_size() {
    let mut instrument = Case { sd: 0.05, ..POSITIVE }.instrument(4);
    let oracle = oracle::from_fn(|ids| {
        assert!(ids.len() <= 48);
        oracle::Oracle::answer(&mut instrument, &[oracle::Set::from_ids(384, ids.iter().copied())]).unwrap()[0]
    });
    let outcome = coins::find(384, oracle, &Options::new().method(Method::Pooled(Pooled::new(8).max_pool_size(48))));
    let outcome = outcome.unwrap().map(evidence::Term::from);
    assert!(instrument.is_verified_in(&outcome) && outcome.account.rounds <= 3, "{}", outcome.status);
}
