//! The paper's coin methods: each phase, and what a user sees.

use coins::oracle::{self, Simulated};
use coins::paper::{Event, observe};
use coins::{Cause, Coin, Error, Hypotheses, Method, Options, Outcome, Status};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

type Hidden = Vec<(usize, f64)>;
type Choice = fn(Hypotheses) -> Method;

/// Weights of either sign, between 1 and `max`.
fn plant(n: usize, m: usize, max: f64, seed: u64) -> Hidden {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut ids = rand::seq::index::sample(&mut rng, n, m).into_vec();
    ids.sort_unstable();
    ids.into_iter().map(|id| (id, rng.random_range(1.0..=max) * if rng.random() { 1.0 } else { -1.0 })).collect()
}

fn search(n: usize, hidden: &Hidden, method: Method, seed: u64) -> Outcome<Coin> {
    let scale = Simulated::coins(hidden.clone()).with_offset(7.25);
    coins::find(n, scale, &Options::new().method(method).seed(seed)).unwrap()
}

#[track_caller]
fn assert_recovers(outcome: &Outcome<Coin>, hidden: &Hidden) {
    assert_eq!((&outcome.status, outcome.items.len()), (&Status::Verified, hidden.len()));
    for (coin, &(id, weight)) in outcome.items.iter().zip(hidden) {
        assert!(coin.id == id && (coin.weight - weight).abs() <= coin.error, "{coin:?} is not ({id}, {weight})");
    }
}

#[rstest]
fn every_tiny_case_comes_back(#[values(Method::Kim, Method::BinarySearch)] method: Choice) {
    for n in 0..=5u32 {
        for code in 0..3usize.pow(n) {
            let weights = (0..n).map(|id| (id as usize, (code / 3usize.pow(id) % 3) as f64 - 1.0));
            let hidden: Hidden = weights.filter(|&(_, weight)| weight != 0.0).collect();
            for m in [hidden.len(), usize::MAX] {
                let method = method(Hypotheses::new(m).weights(1.0, 1.0));
                assert_recovers(&search(n as usize, &hidden, method, code as u64), &hidden);
            }
        }
    }
}

#[rstest]
fn sampled_cases_come_back(
    #[values(Method::Kim, Method::BinarySearch)] method: Choice,
    #[values((40, 40, 1.0), (1000, 3, 4.0), (5000, 30, 1e6), (1_000_000_000, 10, 2.0))] size: (usize, usize, f64),
) {
    let (n, m, max) = size;
    for seed in 0..40 {
        let hidden = plant(n, m, max, seed);
        assert_recovers(&search(n, &hidden, method(Hypotheses::new(m).weights(1.0, max)), seed), &hidden);
    }
}

#[rstest]
fn the_main_phase_leaves_little_for_step_v(#[values(1.0, 4.0)] max: f64, #[values(0.0, 0.2)] epsilon: f64) {
    let (n, m) = (1 << 16, 500);
    let mut hidden = plant(n, m, max, 1);
    hidden[..(epsilon * m as f64) as usize].iter_mut().for_each(|coin| coin.1 /= 100.0);
    let options = Options::new().method(Method::Kim(Hypotheses::new(m).weights(1.0, max).epsilon(epsilon)));
    let (mut held, mut bounds, mut steps_back) = (Vec::new(), Vec::new(), 0);
    let outcome = observe(n, Simulated::coins(hidden.clone()), &options, |event| match event {
        Event::Partitioned { q, .. } => bounds.push(q),
        Event::Tested { passed, .. } => steps_back += usize::from(!passed),
        Event::Finishing(coins) => held = coins.to_vec(),
        _ => {}
    });
    let outcome = outcome.unwrap();
    assert_recovers(&outcome, &hidden);
    assert_eq!(outcome.account.queries_in("repair"), 0);
    assert!(held.iter().all(|coin| hidden.iter().any(|truth| coin.0 == truth.0 && (coin.1 - truth.1).abs() < 1e-9)));
    let allowed = revisions::Math::Portable.powf(m as f64, 0.8) + 2.0 * epsilon * m as f64;
    assert!((m - held.len()) as f64 <= allowed && steps_back > 0);
    let schedule = [500, 416, 346, 288, 240, 200, 166, 138];
    assert_eq!(bounds, Vec::from_iter(schedule.into_iter().filter(|&q| q as f64 > allowed)));
    assert_eq!(coins::find(n, Simulated::coins(hidden), &options).unwrap(), outcome);
}

#[test]
fn direct_checks_remove_the_wrong_coins_that_a_single_run_declares() {
    let wrong_runs = |hypotheses: Hypotheses| {
        let errs = |&seed: &u64| {
            let (hidden, mut errs) = (plant(64, 4, 1.0, seed), false);
            let options = Options::new().method(Method::Kim(hypotheses)).seed(seed);
            let outcome = observe(64, Simulated::coins(hidden.clone()), &options, |event| {
                if let Event::Finishing(held) = event {
                    errs = held.iter().any(|coin| !hidden.contains(coin));
                }
            });
            assert_recovers(&outcome.unwrap(), &hidden);
            errs
        };
        (0..400).filter(errs).count()
    };
    let hypotheses = Hypotheses::new(4).weights(1.0, 1.0);
    assert!(wrong_runs(hypotheses) > 0);
    assert_eq!(wrong_runs(hypotheses.repeats(2)), 0);
}

#[rstest]
#[case(Hypotheses::new(0).weights(1.0, 4.0), "m = 0 is too small")]
#[case(Hypotheses::new(5).weights(1.0, 4.0), "m = 5 is too small")]
#[case(Hypotheses::new(59).weights(1.0, 4.0), "m = 59 is too small")]
#[case(Hypotheses::new(60).weights(0.01, 0.1), "above the maximum weight 0.1")]
#[case(Hypotheses::new(60).weights(3.0, 4.0).epsilon(0.1), "below the minimum weight 3")]
#[case(Hypotheses::new(60).weights(50.0, 400.0), "below the minimum weight 50")]
fn a_broken_hypothesis_is_named(
    #[case] hypotheses: Hypotheses,
    #[case] message: &str,
    #[values(Method::Kim, Method::BinarySearch)] method: Choice,
) {
    for seed in 0..5 {
        let status = search(2000, &plant(2000, 60, 4.0, seed), method(hypotheses), seed).status;
        assert!(matches!(&status, Status::Unverified(Cause::Hypothesis(text)) if text.contains(message)), "{status}");
    }
}

#[rstest]
#[case(Hypotheses::new(4), "needs a minimum and a maximum")]
#[case(Hypotheses::new(4).weights(0.0, 1.0), "minimum weight")]
#[case(Hypotheses::new(4).weights(2.0, f64::NAN), "maximum weight")]
#[case(Hypotheses::new(4).weights(1.0, 3.0).epsilon(0.5), "epsilon")]
#[case(Hypotheses::new(4).weights(1.0, 3.0).repeats(0), "repeats")]
#[case(Hypotheses::new(1 << 29).weights(1.0, 3.0), "takes m up to")]
fn bad_settings_cost_no_query(#[case] hypotheses: Hypotheses, #[case] message: &str) {
    let scale = oracle::from_fn(|_| unreachable!("nothing may be asked"));
    let refusal = coins::find(1 << 30, scale, &Options::new().method(Method::Kim(hypotheses))).unwrap_err();
    assert!(matches!(&refusal, Error::Invalid(text) if text.contains(message)), "{refusal}");
}

#[rstest]
fn imperfect_scales_are_handled(#[values(Method::Kim, Method::BinarySearch)] method: Choice) {
    let (hidden, options) =
        (plant(500, 20, 4.0, 3), Options::new().method(method(Hypotheses::new(20).weights(1.0, 4.0))));
    let noisy = Simulated::coins(hidden.clone()).with_noise(1e-3, 1);
    assert_recovers(&coins::find(500, noisy, &options.clone().tolerance(1e-3)).unwrap(), &hidden);

    let weigh = |ids: &[usize]| hidden.iter().filter(|coin| ids.contains(&coin.0)).map(|coin| coin.1).sum::<f64>();
    let rounded = oracle::from_fn(|ids| f64::from(weigh(ids) as f32));
    assert_recovers(&coins::find(500, rounded, &options).unwrap(), &hidden);
    let saturating = oracle::from_fn(|ids| weigh(ids).clamp(-5.0, 5.0));
    let status = coins::find(500, saturating, &options).unwrap().status;
    assert!(matches!(status, Status::Unverified(Cause::PileUp { at, .. }) if at.abs() == 5.0), "{status}");
}

#[test]
fn the_stop_at_a_budget_keeps_what_was_found() {
    let (n, hypotheses) = (1 << 14, Hypotheses::new(200).weights(1.0, 4.0));
    let (hidden, budget) = (plant(n, 200, 4.0, 1), hypotheses.budget(n, 12.0).unwrap());
    let options = Options::new().method(Method::Kim(hypotheses)).max_queries(budget);
    let outcome = coins::find(n, Simulated::coins(hidden), &options).unwrap();
    assert_eq!(outcome.status, Status::OutOfBudget);
    assert!(outcome.account.queries <= budget && (1..200).contains(&outcome.items.len()));
}

#[test]
fn queries_by_phase() {
    let (hidden, hypotheses) = (plant(4096, 64, 4.0, 0), Hypotheses::new(64).weights(1.0, 4.0));
    let methods = [Method::BinarySearch(hypotheses), Method::Kim(hypotheses), Method::Kim(hypotheses.repeats(2))];
    let lines = methods.map(|method| {
        let phases = search(4096, &hidden, method, 0).account.phases;
        Vec::from_iter(phases.iter().map(|phase| format!("{} {}", phase.name, phase.queries))).join(", ")
    });
    insta::assert_snapshot!(lines.join("\n"));
}
