//! Small statistics that forecasts and decoders share.

use revisions::Math;

/// The mean and variance of weighted values.
pub fn moments(weighted: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (mass, first, second) =
        weighted.fold((0.0, 0.0, 0.0), |(mass, first, second), (x, w)| (mass + w, first + w * x, second + w * x * x));
    let mean = first / mass;
    (mean, (second / mass - mean * mean).max(0.0))
}

/// The density of a normal distribution at this distance from its mean.
pub fn bell(distance: f64, variance: f64, math: Math) -> f64 {
    math.exp(-distance * distance / (2.0 * variance)) / (std::f64::consts::TAU * variance).sqrt()
}
