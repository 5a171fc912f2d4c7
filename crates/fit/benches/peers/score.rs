//! Fits of one black box at one budget, held against its truth.

use std::ops::Range;
use std::time::Instant;

use anyhow::Result;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::boxes::BlackBox;

/// Means over seeds.
#[derive(Default)]
pub struct Score {
    pub queries: f64,
    /// The true 1 − R², the one that the fit states, and the one that it forecasts for twice the budget.
    pub unexplained: f64,
    pub stated: f64,
    pub forecast: f64,
    /// The share of the intervals that hold the true R².
    pub r2_covered: f64,
    /// The interval's high end over its low end, in 1 − R².
    pub r2_width: f64,
    /// The squared error of the Shapley values over their squared length, and the same from their standard errors.
    pub shapley_error: f64,
    pub stated_shapley_error: f64,
    /// The share of the Shapley values that lie within two standard errors of the truth.
    pub shapley_covered: f64,
    pub seconds: f64,
    pub cpu_seconds: f64,
}

/// `noise` is the standard deviation of a normal error in each reading, over that of the true readings.
pub fn measure(black_box: &BlackBox, noise: f64, options: &fit::Options, seeds: Range<u64>) -> Result<Score> {
    let (tests, shapley) = (black_box.tests(), black_box.shapley());
    let square = |value: f64| value * value;
    let level = tests.iter().map(|test| test.1).sum::<f64>() / tests.len() as f64;
    let spread: f64 = tests.iter().map(|test| square(test.1 - level)).sum();
    let length: f64 = shapley.iter().copied().map(square).sum();
    let (mut score, share) = (Score::default(), 1.0 / seeds.clone().count() as f64);
    for seed in seeds {
        let (rng, deviation) = (&mut Pcg64::seed_from_u64(seed), noise * (spread / tests.len() as f64).sqrt());
        let mut scale = oracle::from_fn(|ids| black_box.read(ids) + deviation * normal(rng));
        let (start, cpu_start) = (Instant::now(), cpu_seconds());
        let fit = fit::fit(black_box.n, &mut scale, &options.clone().seed(seed))?;
        score.cpu_seconds += share * (cpu_seconds() - cpu_start);
        score.seconds += share * start.elapsed().as_secs_f64();
        let misses = tests.iter().map(|(set, reading)| Ok(square(fit.model.predict(set)? - reading)));
        let unexplained = (misses.sum::<Result<f64>>()? / spread + square(noise)) / (1.0 + square(noise));
        let [low, high] = fit.r2_interval;
        score.queries += share * fit.account.queries as f64;
        score.unexplained += share * unexplained;
        score.stated += share * (1.0 - fit.r2);
        score.forecast += share * fit.r2_at_twice_the_budget.map_or(f64::NAN, |r2| 1.0 - r2);
        score.r2_covered += share * f64::from(u8::from((low..=high).contains(&(1.0 - unexplained))));
        score.r2_width += share * if high < 1.0 { (1.0 - low) / (1.0 - high) } else { 1.0 };
        for (found, truth) in fit.shapley.iter().zip(&shapley) {
            let is_covered = (found.value - truth).abs() <= 2.0 * found.error;
            score.shapley_covered += share * f64::from(u8::from(is_covered)) / shapley.len() as f64;
            score.shapley_error += share * square(found.value - truth) / length;
            score.stated_shapley_error += share * square(found.error) / length;
        }
    }
    Ok(score)
}

fn normal(rng: &mut Pcg64) -> f64 {
    (-2.0 * libm::log1p(-rng.random::<f64>())).sqrt() * libm::cos(std::f64::consts::TAU * rng.random::<f64>())
}

/// The CPU time of all threads so far, where Linux tells it, in its ticks of 10 ms.
fn cpu_seconds() -> f64 {
    let ticks = |stat: String| stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<f64>().ok()).sum();
    std::fs::read_to_string("/proc/self/stat").ok().and_then(ticks).unwrap_or(f64::NAN) / 100.0
}
