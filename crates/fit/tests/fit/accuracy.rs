//! Fits are good, and say how good.

use fit::{Options, Status};
use oracle::Set;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{fair_readings, run, saturating, sparse, true_r2};

#[test]
fn shapley_values_sum_to_the_whole_change_with_few_items_and_with_many() {
    for n in [10, 70] {
        let (fit, _) = run(n, saturating, &Options::new().max_queries(100).shapley(true));
        let change = saturating(&(0..n).collect::<Vec<_>>()) - saturating(&[]);
        assert!((fit.shapley.iter().map(|item| item.value).sum::<f64>() - change).abs() < 1e-12);
    }
}

#[test]
fn noise_is_measured_and_averaged_away() {
    let mut rng = Pcg64::seed_from_u64(1);
    let (fit, _) = run(30, |ids| sparse(ids) + rng.random_range(-0.5..0.5), &Options::new().max_queries(200));
    assert_eq!(fit.status, Status::Fitted);
    assert!(fit.noise.unwrap() > 0.01 && (0.95..0.985).contains(&fit.r2), "{:?} {}", fit.noise, fit.r2);
    assert!(true_r2(&fit, sparse) > 0.995);
    let effect = fit.effects.iter().find(|effect| effect.ids == [5, 6]).unwrap().effect;
    assert!((effect - 1.5).abs() < 0.1);
}

#[test]
fn pure_noise_is_not_explained() {
    let mut rng = Pcg64::seed_from_u64(2);
    let (fit, _) = run(100, |_| rng.random(), &Options::new().max_queries(128));
    assert!(fit.r2_interval[0] < 0.0 && fit.r2 < 0.1, "{:?}", fit.r2_interval);
}

#[test]
fn the_curve_rises_to_the_fit_and_the_forecast_goes_on() {
    let (fit, _) = run(24, saturating, &Options::new().max_queries(160));
    let (curve, twice) = (&fit.learning_curve, fit.r2_at_twice_the_budget.unwrap());
    assert_eq!(curve.iter().map(|point| point.queries).collect::<Vec<_>>(), [21, 41, 81, 160]);
    assert!(curve[0].r2 < curve[2].r2 && curve[3].r2 == fit.r2 && fit.r2 < twice && twice < 1.0);
    assert_eq!(fit.held_out.len(), 156);
}

#[test]
fn given_readings_may_repeat_and_come_in_any_order() {
    let mut readings = fair_readings(8, 150, saturating);
    let fit = fit::from_readings(8, &readings, &Options::new()).unwrap();
    assert!(fit.r2_is_for_fair_sets && true_r2(&fit, saturating) > 0.97);
    assert_eq!((fit.readings, fit.account.queries, fit.noise), (150, 0, Some(0.0)));
    readings.reverse();
    assert_eq!(fit::from_readings(8, &readings, &Options::new()).unwrap(), fit);
}

#[test]
fn readings_of_small_sets_promise_nothing_about_fair_ones() {
    let pairs = (0..12).flat_map(|first| (first..12).map(move |second| Set::from_ids(12, [first, second])));
    let readings: Vec<_> = pairs.map(|set| (set.clone(), saturating(&set.to_vec()))).collect();
    assert!(!fit::from_readings(12, &readings, &Options::new()).unwrap().r2_is_for_fair_sets);
}

#[test]
fn odd_scales_shapes_and_sizes_give_finite_results() {
    type BlackBox<'a> = &'a dyn Fn(&[usize]) -> f64;
    let boxes: [BlackBox; 7] = [
        &|_| 3.0,
        &|ids| 1e-200 * saturating(ids),
        &|ids| 1e200 * saturating(ids),
        &|ids| 1e9 + saturating(ids),
        &|ids| f64::from(u8::from(saturating(ids) > 0.5)),
        &|ids| f64::from(u8::from(ids.is_empty())),
        &|ids| libm::exp(30.0 * saturating(ids)),
    ];
    for (at, read) in boxes.into_iter().enumerate() {
        for (n, budget) in [(0, 1), (1, 9), (2, 4), (3, 4), (3, 7), (6, 63), (25, 5), (65, 40)] {
            let (fit, _) = run(n, read, &Options::new().max_queries(budget).shapley(budget % 2 == 1));
            let json = serde_json::to_string(&fit).unwrap();
            assert_eq!(serde_json::from_str(&json).ok(), Some(fit), "box {at}, {n} items, {budget} queries: {json}");
        }
    }
}
