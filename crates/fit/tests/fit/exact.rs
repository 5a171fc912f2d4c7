//! Only an exact model is verified.

use fit::{Fit, Options, Status};

use crate::{TERMS, fair_readings, run, saturating, sparse};

fn assert_has_the_terms(fit: &Fit) {
    let exact = fit.exact.as_ref().unwrap();
    assert_eq!((fit.status, exact.terms.len()), (Status::Verified, TERMS.len() - 1));
    assert!((exact.offset - TERMS[0].1).abs() < 1e-12);
    for (found, (ids, weight)) in exact.terms.iter().zip(&TERMS[1..]) {
        assert!(found.ids == *ids && (found.weight - weight).abs() < 1e-12, "{found:?}");
    }
    assert!((fit.shapley[4].value + 0.5).abs() < 1e-12);
    assert!(fit.effects.iter().any(|effect| effect.ids == [4, 9, 11] && (effect.effect - 0.1875).abs() < 1e-12));
}

#[test]
fn a_sparse_box_is_verified_before_the_budget_is_spent() {
    for shapley in [false, true] {
        let (fit, _) = run(40, sparse, &Options::new().shapley(shapley));
        assert_has_the_terms(&fit);
        assert!(fit.account.queries < 300 && fit.account.queries_in("check") > 100);
    }
}

#[test]
fn a_budget_for_all_sets_asks_them_in_one_round() {
    let (fit, _) = run(12, sparse, &Options::new().max_queries(1 << 12));
    assert_has_the_terms(&fit);
    assert_eq!((fit.account.queries, fit.account.rounds, fit.r2_interval), (1 << 12, 1, [1.0, 1.0]));
    let (fit, _) = run(5, saturating, &Options::new().max_queries(u64::MAX));
    assert_eq!((fit.status, fit.account.queries), (Status::Verified, 34));
}

#[test]
fn exact_terms_without_a_whole_check_are_only_fitted() {
    let asked = run(40, sparse, &Options::new().max_queries(150)).0;
    let given = fit::from_readings(40, &fair_readings(40, 400, sparse), &Options::new()).unwrap();
    for fit in [asked, given] {
        assert_eq!((fit.status, fit.r2, &fit.exact), (Status::Fitted, 1.0, &None));
        assert!(fit.r2_interval[0] < 1.0);
    }
}

#[test]
fn a_term_that_only_large_sets_show_is_never_verified_away() {
    let hidden = |ids: &[usize]| sparse(ids) + f64::from(u8::from((20..36).all(|id| ids.contains(&id))));
    assert_eq!(run(40, hidden, &Options::new().max_queries(400)).0.status, Status::Fitted);
}

#[test]
fn a_box_that_changes_during_the_check_is_not_verified() {
    let mut calls = 0;
    let drifting = |ids: &[usize]| {
        calls += 1;
        sparse(ids) + if calls > 150 { 1e-4 } else { 0.0 }
    };
    let (fit, _) = run(40, drifting, &Options::new().max_queries(300));
    assert!(fit.status == Status::Fitted && fit.account.queries_in("check") > 100);
}

#[test]
fn all_sets_of_a_noisy_box_are_not_verified() {
    let mut calls = 0.0;
    let noisy = |ids: &[usize]| {
        calls += 1.0;
        saturating(ids) + 0.1 * libm::sin(calls * calls)
    };
    let (fit, _) = run(6, noisy, &Options::new());
    assert!(fit.status == Status::Fitted && fit.r2 < 1.0 && fit.shapley[0].error > 0.0);
}
