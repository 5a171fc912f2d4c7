//! The two parts of the noise, from residuals.

use crate::tuning::select::RELATIVE_COST;

/// The ratios tried between the part that grows, at the highest level, and the constant part: ½, 1, 2 and so on.
const RATIOS: i32 = 12;

/// Noise whose variance is `sd² + (relative·level)²` at `level` above the blank.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// The standard deviation of the part that every reading has.
    pub sd: f64,
    /// The standard deviation of the part that grows with the reading, as a share of it.
    pub relative: f64,
}

/// One residual.
pub(super) struct Sample {
    pub level: f64,
    pub square: f64,
    /// The share of the noise's variance that the fit leaves in it.
    pub freedom: f64,
}

impl Noise {
    /// The variance of a reading that lies `level` above the blank.
    pub fn variance(self, level: f64) -> f64 {
        self.sd * self.sd + self.relative * self.relative * level * level
    }

    /// The likeliest noise with a constant part of at least `least`.
    pub(super) fn of(samples: &[Sample], least: f64) -> Self {
        let freedom: f64 = samples.iter().map(|sample| sample.freedom).sum::<f64>().max(1.0);
        let top = samples.iter().map(|sample| sample.level.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let fitted = |ratio: f64| {
            let (mut squares, mut cost) = (0.0, if ratio > 0.0 { RELATIVE_COST } else { 0.0 });
            for sample in samples {
                let shape = Self { sd: 1.0, relative: ratio }.variance(sample.level / top);
                squares += sample.square / shape;
                cost += 0.5 * sample.freedom * libm::log(shape);
            }
            let sd = (squares / freedom).sqrt().max(least);
            let relative = if ratio > 0.0 { sd * ratio / top } else { 0.0 };
            (cost + freedom * libm::log(sd) + 0.5 * squares / (sd * sd), Self { sd, relative })
        };
        let growing = (0..RATIOS).map(|power| fitted(libm::ldexp(0.5, power)));
        growing.fold(fitted(0.0), |best, next| if next.0 < best.0 { next } else { best }).1
    }
}
