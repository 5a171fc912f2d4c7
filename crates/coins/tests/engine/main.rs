//! Every tiny set of coins, and the sets that cancel or crowd. What coins share with graphs (noise, rounding, budgets,
//! wrong oracles) is tested for both in the `graphs` crate.

mod example;

use coins::{Method, Options};
use revisions::powi;
use rstest::rstest;

/// Searches `weights` through a plain loop, and compares the result with them.
fn assert_found(weights: &[f64], offset: f64, options: &Options) {
    let scale = coins::oracle::from_fn(|ids| ids.iter().fold(offset, |sum, &id| sum + weights[id]));
    let found = coins::find(weights.len(), scale, options).unwrap();
    let bad: Vec<usize> = (0..weights.len()).filter(|&id| weights[id] != 0.0).collect();
    assert!(found.status.is_verified(), "{weights:?}: {}", found.status);
    assert_eq!(found.items.iter().map(|coin| coin.id).collect::<Vec<_>>(), bad, "{weights:?}");
    assert_eq!(found.offset, offset);
    for coin in found.items {
        let truth = weights[coin.id];
        assert!((coin.weight - truth).abs() <= coin.error.min(1e-6 * truth.abs()), "{coin:?} weighs {truth}");
    }
}

#[rstest]
#[case::present_or_not(10, &[0.0, 1.0])]
#[case::signs(6, &[0.0, 1.0, -1.0])]
#[case::ties(4, &[0.0, 0.1, 0.2, -0.3, std::f64::consts::PI])]
fn every_tiny_case_is_found(
    #[case] most_coins: u32,
    #[case] values: &[f64],
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    let base = values.len();
    for (n, code) in (0..=most_coins).flat_map(|n| (0..base.pow(n)).map(move |code| (n, code))) {
        let weights: Vec<f64> = (0..n).map(|id| values[code / base.pow(id) % base]).collect();
        assert_found(&weights, [0.0, -1.0][code % 2], &Options::new().method(method.clone()).seed(code as u64));
    }
}

#[rstest]
#[case::nothing(1000, |_| 0.0)]
#[case::first(1000, |id| f64::from(id == 0))]
#[case::last(1001, |id| f64::from(id == 1000))]
#[case::all_equal(200, |_| 1.0)]
#[case::all_different(200, |id| f64::from(id + 2).sqrt())]
#[case::all_cancel_in_pairs(64, |id| f64::from(id % 2 * 2 - 1))]
#[case::neighbours_cancel(4096, |id| (f64::from(id == 2000) - f64::from(id == 2001)) * 2f64.sqrt())]
#[case::halves_cancel(100, |id| f64::from(2 * id - 99))]
#[case::ties(500, |id| match id { 7 => 0.1, 8 => 0.2, 9 => -0.3, _ => 0.0 })]
#[case::powers_of_two(30, |id| powi(2.0, id))]
#[case::wide_range(100, |id| f64::from(id % 10 == 0) * 1.234_567_891_234 * powi(10.0, id / 10 - 3))]
fn hard_sets_are_found(
    #[case] n: i32,
    #[case] weight: fn(i32) -> f64,
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    let weights: Vec<f64> = (0..n).map(weight).collect();
    (0..3).for_each(|seed| assert_found(&weights, 0.0, &Options::new().method(method.clone()).seed(seed)));
}
