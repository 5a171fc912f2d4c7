//! What is asked, and what is refused.

use std::fmt::Write;

use fit::{Error, Options};
use oracle::{Cancel, Controlled, Set};

use crate::{fair_readings, run, saturating, sparse, true_r2};

#[test]
fn a_larger_budget_asks_the_same_sets_first() {
    for (read, shapley) in [(saturating as fn(&[usize]) -> f64, false), (saturating, true), (sparse, false)] {
        let ask = |budget| run(14, read, &Options::new().max_queries(budget).shapley(shapley)).1;
        let most = ask(220);
        for budget in [31, 64, 101] {
            assert_eq!(ask(budget), most[..budget as usize]);
        }
    }
}

/// Journals replay the sets, so they must not move within a revision. The digits of R² show any platform's rounding.
#[test]
fn seeded_fits_are_pinned() {
    let mut seen = String::new();
    for (name, n, read) in
        [("saturating", 9, saturating as fn(&[usize]) -> f64), ("saturating", 70, saturating), ("sparse", 40, sparse)]
    {
        for shapley in [false, true] {
            let budget = if name == "sparse" { 1024 } else { 130 };
            let (fit, asked) = run(n, read, &Options::new().max_queries(budget).seed(7).shapley(shapley));
            let ids = asked.iter().flat_map(|ids| ids.iter().chain([&n]));
            let digest = ids.fold(0u64, |digest, &id| digest.wrapping_mul(0x0100_0000_01b3) ^ id as u64);
            let (queries, rounds) = (fit.account.queries, fit.account.rounds);
            writeln!(
                seen,
                "{name} n={n} shapley={shapley}: {} after {queries} in {rounds}, sets {digest:016x}, R² {}",
                fit.status, fit.r2
            )
            .unwrap();
        }
    }
    insta::assert_snapshot!(seen);
}

#[test]
fn a_target_stops_the_fit_once_the_interval_clears_it() {
    let (fit, _) = run(16, saturating, &Options::new().max_queries(5000).target_r2(0.9));
    assert!(fit.account.queries <= 128 && fit.r2_interval[0] >= 0.9 && true_r2(&fit, saturating) >= 0.9);
    assert_eq!(run(16, saturating, &Options::new().max_queries(100).target_r2(0.999_999)).0.account.queries, 100);
}

#[test]
fn known_readings_are_used_and_not_asked_again() {
    let known = fair_readings(10, 120, saturating);
    let (fit, asked) = run(10, saturating, &Options::new().max_queries(24).known(known.clone()));
    assert_eq!((fit.account.queries, fit.readings), (24, 144));
    assert!(
        known
            .iter()
            .all(|(set, reading)| !asked.contains(&set.to_vec()) && fit.model.predict(set).unwrap() == *reading)
    );
    assert!(true_r2(&fit, saturating) > true_r2(&run(10, saturating, &Options::new().max_queries(24)).0, saturating));
}

#[test]
fn what_is_out_of_range_is_refused_before_the_first_query() {
    let cases = [
        (5000, Options::new(), "at most 4096 items"),
        (64, Options::new().max_queries(200_000), "at most 131072 readings"),
        (4096, Options::new().max_queries(9000), "at most 8192 readings"),
        (21, Options::new().max_queries(u64::MAX), "at most 131072 readings"),
        (8, Options::new().max_queries(3), "at least 4"),
        (8, Options::new().risk(0.0), "risk"),
        (8, Options::new().target_r2(f64::NAN), "target"),
        (8, Options::new().known(vec![(Set::full(9), 1.0)]), "holds id 8"),
        (8, Options::new().known(vec![(Set::full(8), f64::INFINITY)]), "not inf"),
    ];
    for (n, options, words) in cases {
        let refusal = fit::fit(n, &mut oracle::from_fn(|_| panic!("a query was asked")), &options);
        assert!(matches!(&refusal, Err(Error::Invalid(message)) if message.contains(words)), "{refusal:?}");
    }
}

#[test]
fn a_failing_oracle_reports_what_was_spent() {
    let mut calls = 0..70;
    let mut scale = oracle::try_from_fn(|ids| calls.next().map(|_| saturating(ids)).ok_or("unplugged"));
    assert!(
        matches!(fit::fit(20, &mut scale, &Options::new()), Err(Error::Oracle { account, .. }) if account.queries == 70)
    );
}

#[test]
fn a_cancel_stops_the_computation_after_the_last_round() {
    let cancel = Cancel::new();
    let scale = oracle::from_fn(|ids| {
        cancel.cancel();
        saturating(ids)
    });
    let stopped = fit::fit(20, &mut Controlled::new(scale).cancel(cancel.clone()), &Options::new().max_queries(50));
    assert!(matches!(stopped, Err(Error::Cancelled { account, .. }) if account.queries == 50));
    let stopped = fit::from_readings(20, &fair_readings(20, 50, saturating), &Options::new().cancel(cancel));
    assert!(matches!(stopped, Err(Error::Cancelled { .. })));
}
