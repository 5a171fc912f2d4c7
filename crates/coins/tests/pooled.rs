//! The pooled method, through the public interface.

use coins::oracle::{self, Oracle, OracleError, Set, Simulated};
use coins::{Cause, Coin, Error, Method, Options, Outcome, Pooled, Status};
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rstest::rstest;

type Hidden = Vec<(usize, f64)>;
/// Turns a uniform number in `[0, 1)` and a sign into a weight.
type Kind = fn(f64, f64) -> f64;

const REAL: Kind = |uniform, sign| sign * (1.0 + 3.0 * uniform);
const POSITIVE: Kind = |uniform, _| 1.0 + 3.0 * uniform;
const UNIT: Kind = |_, _| 1.0;
const PM1: Kind = |_, sign| sign;
const INT10: Kind = |uniform, sign| sign * (1.0 + 10.0 * uniform).floor();
const WIDE: Kind = |uniform, sign| sign * revisions::Math::Portable.powf(10.0, 9.0 * uniform - 3.0);

fn hide(n: usize, m: usize, kind: Kind, seed: u64) -> Hidden {
    let mut rng = Pcg64::seed_from_u64(!seed);
    let mut ids = sample(&mut rng, n, m).into_vec();
    ids.sort_unstable();
    ids.into_iter().map(|id| (id, kind(rng.random(), if rng.random() { 1.0 } else { -1.0 }))).collect()
}

fn pooled(settings: Pooled, seed: u64) -> Options {
    Options::new().method(Method::Pooled(settings)).seed(seed)
}

fn search(n: usize, oracle: impl Oracle, options: &Options) -> Outcome<Coin> {
    let outcome = coins::find(n, oracle, options).unwrap();
    assert!(outcome.account.rounds <= 3, "{:?}", outcome.account);
    outcome
}

#[track_caller]
fn assert_recovered(outcome: &Outcome<Coin>, hidden: &Hidden, relative_error: f64) {
    assert_eq!(outcome.status, Status::Verified);
    assert!(outcome.items.iter().map(|coin| coin.id).eq(hidden.iter().map(|coin| coin.0)), "{:?}", outcome.items);
    for (coin, &(_, weight)) in outcome.items.iter().zip(hidden) {
        // Rounded readings that still add up are those of an exact oracle with shorter weights.
        let looks_exact =
            coin.weight == format!("{weight:.5e}").parse::<f64>().unwrap() || coin.weight == f64::from(weight as f32);
        let error = (coin.weight - weight).abs();
        assert!(
            error <= relative_error * weight.abs() && (error <= coin.error || looks_exact),
            "{coin:?} for {weight}"
        );
    }
}

fn weights_in<'a>(hidden: &'a Hidden, ids: &'a [usize]) -> impl Iterator<Item = f64> + 'a {
    hidden.iter().filter(|(id, _)| ids.binary_search(id).is_ok()).map(|coin| coin.1)
}

#[rstest]
#[case::real(REAL, 12)]
#[case::unit(UNIT, 3)]
#[case::pm1(PM1, 3)]
#[case::int10(INT10, 3)]
#[case::wide(WIDE, 3)]
fn finds_64_of_4096_within_520_queries(#[case] kind: Kind, #[case] seeds: u64) {
    for seed in 0..seeds {
        let hidden = hide(4096, 64, kind, seed);
        let outcome = search(4096, Simulated::coins(hidden.clone()).with_offset(7.5), &pooled(Pooled::new(64), seed));
        assert_recovered(&outcome, &hidden, 1e-6);
        assert_eq!(outcome.offset, 7.5);
        assert!(outcome.account.queries <= 520);
    }
}

#[test]
fn every_small_size_and_density_comes_back() {
    for n in [0, 1, 2, 3, 5, 9, 40, 150] {
        for (seed, m) in (0..).zip([0, 1, 2, n / 8, n / 3, n].into_iter().filter(|&m| m <= n)) {
            for limit in [1, 2, 7, usize::MAX] {
                let hidden = hide(n, m, INT10, seed);
                let options = pooled(Pooled::new(m.max(1)).max_pool_size(limit), seed);
                assert_recovered(&search(n, Simulated::coins(hidden.clone()), &options), &hidden, 1e-9);
            }
        }
    }
}

#[rstest]
fn m_is_an_upper_bound(#[values(0, 1, 10, 30, 33, 45, 200)] actual: usize) {
    let hidden = hide(1000, actual, REAL, 1);
    let outcome = search(1000, Simulated::coins(hidden.clone()), &pooled(Pooled::new(30), 1));
    if actual <= 30 {
        assert_recovered(&outcome, &hidden, 1e-9);
    } else {
        assert!(matches!(&outcome.status, Status::Unverified(Cause::Hypothesis(why)) if why.contains("m = 30")));
    }
}

struct Limited(Simulated, usize);

impl Oracle for Limited {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        assert!(round.iter().all(|pool| pool.len() <= self.1));
        self.0.answer(round)
    }
}

#[rstest]
fn no_query_passes_the_pool_size(#[values(8, 32, 100, 999)] limit: usize, #[values(REAL, PM1)] kind: Kind) {
    let hidden = hide(1000, 12, kind, 2);
    let options = pooled(Pooled::new(12).max_pool_size(limit), 2);
    let outcome = search(1000, Limited(Simulated::coins(hidden.clone()), limit), &options);
    assert_recovered(&outcome, &hidden, 1e-9);
}

/// The pools decode cleanly here, so only the check can notice the coin that appears after them.
#[rstest]
fn the_check_sees_one_stray_coin(#[values(10, 1000)] limit: usize, #[values(3, 500, 999)] stray: usize) {
    let hidden = hide(1000, 5, UNIT, 3);
    let options = pooled(Pooled::new(8).max_pool_size(limit), 3);
    let mut before_check = search(1000, Simulated::coins(hidden.clone()), &options).account.queries_in("pools");
    let drifting = oracle::from_fn(|ids| {
        let appeared = before_check == 0 && ids.contains(&stray);
        before_check = before_check.saturating_sub(1);
        weights_in(&hidden, ids).sum::<f64>() + f64::from(u8::from(appeared))
    });
    assert_eq!(search(1000, drifting, &options).status, Status::Unverified(Cause::CheckFailed));
}

#[rstest]
#[case::within_tolerance(0.01, Some(0.01))]
#[case::undeclared(0.01, None)]
#[case::drowning(3.0, Some(3.0))]
fn noise_is_borne_or_named(#[case] noise: f64, #[case] tolerance: Option<f64>, #[values(0, 1, 2)] seed: u64) {
    let hidden = hide(2000, 32, REAL, seed);
    let mut options = pooled(Pooled::new(32), seed);
    options.tolerance = tolerance;
    let outcome = search(2000, Simulated::coins(hidden.clone()).with_noise(noise, seed), &options);
    match tolerance {
        None | Some(0.01) => assert_recovered(&outcome, &hidden, 0.01),
        Some(_) => assert!(matches!(outcome.status, Status::Unverified(Cause::Drowned { .. })), "{}", outcome.status),
    }
}

#[rstest]
fn rounded_readings_need_no_tolerance(
    #[values((2000, 2), (2000, 32), (12, 6))] size: (usize, usize),
    #[values(REAL, POSITIVE)] kind: Kind,
) {
    for seed in 0..3 {
        let (n, hidden) = (size.0, hide(size.0, size.1, kind, seed));
        let options = pooled(Pooled::new(32), seed);
        let printed = oracle::from_fn(|ids| format!("{:.5e}", weights_in(&hidden, ids).sum::<f64>()).parse().unwrap());
        assert_recovered(&search(n, printed, &options), &hidden, 1e-4);
        let single = oracle::from_fn(|ids| weights_in(&hidden, ids).map(|weight| weight as f32).sum::<f32>().into());
        assert_recovered(&search(n, single, &options), &hidden, 1e-4);
    }
}

#[test]
fn a_saturating_oracle_has_a_ceiling() {
    let hidden = hide(1000, 30, POSITIVE, 4);
    let saturating = oracle::from_fn(|ids| weights_in(&hidden, ids).sum::<f64>().min(8.0));
    let ceiling = Cause::pile_up(coins::Limit::Ceiling, 8.0, 8.0);
    assert_eq!(search(1000, saturating, &pooled(Pooled::new(30), 4)).status, Status::Unverified(ceiling));
}

#[test]
fn interacting_coins_are_not_additive() {
    let hidden = hide(1000, 10, POSITIVE, 4);
    let bent = oracle::from_fn(|ids| weights_in(&hidden, ids).sum::<f64>() + ids.iter().sum::<usize>().pow(2) as f64);
    assert_eq!(search(1000, bent, &pooled(Pooled::new(10), 4)).status, Status::Unverified(Cause::NotAdditive));
}

#[rstest]
#[case(1000, Pooled::new(0), "at least 1")]
#[case(1000, Pooled::new(5).max_pool_size(0), "at least 1")]
#[case(1_000_000_000, Pooled::new(5), "memory")]
#[case(200_000, Pooled::new(20_000), "memory")]
#[case(usize::MAX, Pooled::new(usize::MAX).max_pool_size(1), "memory")]
fn bad_sizes_are_refused_before_any_query(#[case] n: usize, #[case] settings: Pooled, #[case] cause: &str) {
    let refusal = coins::find(n, oracle::from_fn(|_| panic!("a query was asked")), &pooled(settings, 0));
    assert!(matches!(refusal, Err(Error::Invalid(message)) if message.contains(cause)));
}
