//! A rising map between readings and the latent scale on which they are most nearly Gaussian.
//!
//! A probability, or a brightness with a floor, piles up at its limits. Stretched there, it is far closer to a sum.

use serde::{Deserialize, Serialize};

/// The pieces of the map. More follow a sharper bend, and need more readings.
const PIECES: usize = 10;
/// Knots closer than this share of the range are one.
const NARROWEST: f64 = 1e-9;
/// The means of the 9 equally likely slices of a standard normal distribution.
const NORMAL_SLICES: [f64; 9] = [-1.7046, -0.9756, -0.5922, -0.2832, 0.0, 0.2832, 0.5922, 0.9756, 1.7046];

/// A piecewise linear map, continued straight beyond its ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Warp {
    pub latent: Vec<f64>,
    pub values: Vec<f64>,
    /// The standard deviation of the error of a latent prediction.
    pub spread: f64,
}

impl Warp {
    /// At least two rising values, at quantiles that are evenly spaced on the normal scale.
    pub fn knots(values: &[f64]) -> Vec<f64> {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let (last, reach) = (sorted.len() - 1, (1.4 * libm::log(sorted.len() as f64)).sqrt());
        let mut knots = vec![sorted[0]];
        for knot in 1..=PIECES {
            let score = reach * (2.0 * knot as f64 / PIECES as f64 - 1.0);
            let share = if knot == PIECES { 1.0 } else { 0.5 * libm::erfc(-score * std::f64::consts::FRAC_1_SQRT_2) };
            knots.push(sorted[(share * last as f64).round() as usize]);
        }
        knots.dedup_by(|next, kept| *next - *kept < NARROWEST);
        if knots.len() == 1 {
            knots.push(knots[0] + 1.0);
        }
        knots
    }

    pub fn to_latent(&self, value: f64) -> f64 {
        interpolate(&self.values, &self.latent, value)
    }

    /// The mean value, given a prediction on the latent scale.
    pub fn expected(&self, latent: f64) -> f64 {
        let slices =
            NORMAL_SLICES.iter().map(|slice| interpolate(&self.latent, &self.values, latent + self.spread * slice));
        slices.sum::<f64>() / NORMAL_SLICES.len() as f64
    }
}

fn interpolate(from: &[f64], to: &[f64], at: f64) -> f64 {
    let piece = from[1..from.len() - 1].partition_point(|&knot| knot < at);
    to[piece] + (at - from[piece]) / (from[piece + 1] - from[piece]) * (to[piece + 1] - to[piece])
}
