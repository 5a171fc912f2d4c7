//! The marginal likelihood of the process's settings, under weak priors, and its gradient.
//!
//! The parameters are, in order: the centre of the items' log decays, the log nugget, each item's log decay less the
//! centre, each item's growth, and the log slope of each piece of the warp. The mean and variance are solved for.

use oracle::{Cancel, Cancelled};

use super::minimise::{Slope, minimise};
use super::{Kernel, Settings, Warp};
use crate::dense::{LANES, Symmetric, dot, lanes, mean};
use crate::mask::Mask;

/// The least nugget, as a share of the variance. It keeps the matrix far enough from singular.
const LEAST_NUGGET: f64 = 1e-7;
/// The largest decay of one item. Beyond it the two halves of the sets are as good as unrelated.
const MOST_DECAY: f64 = 4.0;
/// The prior's mean and standard deviation for the log nugget.
const LOG_NUGGET: (f64, f64) = (-4.0, 3.0);

pub(super) struct Likelihood<'a> {
    n: usize,
    sets: Vec<Mask>,
    values: Vec<f64>,
    knots: &'a [f64],
    /// The number of values on each piece of the warp.
    occupancy: Vec<f64>,
    cancel: &'a Cancel,
}

impl<'a> Likelihood<'a> {
    pub fn new(n: usize, sets: Vec<Mask>, values: Vec<f64>, knots: &'a [f64], cancel: &'a Cancel) -> Self {
        let (inner, mut occupancy) = (&knots[1..knots.len() - 1], vec![0.0; knots.len() - 1]);
        for &value in &values {
            // A value on a knot counts half for each side.
            occupancy[inner.partition_point(|&knot| knot < value)] += 0.5;
            occupancy[inner.partition_point(|&knot| knot <= value)] += 0.5;
        }
        Self { n, sets, values, knots, occupancy, cancel }
    }

    /// A start at which each item's decay follows the strength of its own effect.
    pub fn start(&self) -> Vec<f64> {
        let level = mean(&self.values);
        let scatter = self.values.iter().map(|value| (value - level) * (value - level)).sum::<f64>();
        let strength = |id: usize| {
            let sum: f64 = self.sets.iter().zip(&self.values).map(|(set, value)| set.sign(id) * (value - level)).sum();
            (sum * sum / scatter.max(f64::MIN_POSITIVE)).max(2.0)
        };
        let strengths: Vec<f64> = (0..self.n).map(strength).collect();
        let logs: Vec<f64> = strengths.iter().map(|&strength| libm::log(strength)).collect();
        let centre = mean(&logs);
        let mut point = vec![centre - libm::log(strengths.iter().sum()), LOG_NUGGET.0];
        point.extend(logs.iter().map(|log| log - centre));
        point.resize(2 + 2 * self.n + self.occupancy.len(), 0.0);
        point
    }

    pub fn maximise(&self, start: Vec<f64>, evaluations: usize) -> Result<Vec<f64>, Cancelled> {
        let rows = self.sets.len() as f64;
        let mut curvatures = vec![1.0 + rows / 16.0, 1.0 + rows / 32.0];
        curvatures.resize(2 + self.n, 1.5 + rows / (8.0 * self.n as f64));
        curvatures.resize(2 + 2 * self.n, self.growth_precision() + 2.0 * rows);
        curvatures.extend(self.occupancy.iter().map(|count| 2.0 + count));
        minimise(start, &curvatures, evaluations, &|point| self.evaluate(point))
    }

    pub fn settings(&self, point: &[f64]) -> Result<Settings, Cancelled> {
        let mut settings = self.unpack(point);
        let mut inverse = settings.kernel.matrix(&self.sets, settings.nugget, self.cancel)?;
        inverse.invert(self.cancel)?;
        settings.mean = self.whiten(&settings, &inverse).mean;
        Ok(settings)
    }

    fn growth_precision(&self) -> f64 {
        self.n as f64 / (0.15 * 0.15)
    }

    /// Each item's decay, which saturates at [`MOST_DECAY`].
    fn decays(&self, point: &[f64]) -> Vec<f64> {
        point[2..2 + self.n].iter().map(|own| 1.0 / (libm::exp(-point[0] - own) + 1.0 / MOST_DECAY)).collect()
    }

    fn unpack(&self, point: &[f64]) -> Settings {
        let keeps = self.decays(point).iter().map(|decay| libm::exp(-decay)).collect();
        let (growths, log_slopes) = point[2 + self.n..].split_at(self.n);
        let mut latent = vec![0.0];
        for (piece, ends) in self.knots.windows(2).enumerate() {
            latent.push(latent[piece] + (ends[1] - ends[0]) * libm::exp(log_slopes[piece]));
        }
        Settings {
            kernel: Kernel::new(keeps, growths.to_vec()),
            nugget: LEAST_NUGGET + libm::exp(point[1]),
            warp: Warp { latent, values: self.knots.to_vec(), spread: 0.0 },
            mean: 0.0,
        }
    }

    fn whiten(&self, settings: &Settings, inverse: &Symmetric) -> Whitened {
        let dampings: Vec<f64> = self.sets.iter().map(|set| 1.0 / settings.kernel.amplitude(set)).collect();
        let latent: Vec<f64> = self.values.iter().map(|&value| settings.warp.to_latent(value)).collect();
        let solved =
            inverse.times(dampings.iter().zip(&latent).map(|(by, latent)| lanes([by * latent, *by])).collect());
        let total = |lane: usize| solved.iter().zip(&dampings).map(|(row, by)| row[lane] * by).sum::<f64>();
        let mean = total(0) / total(1);
        let targets: Vec<f64> = latent.iter().zip(&dampings).map(|(latent, by)| (latent - mean) * by).collect();
        let weights: Vec<f64> = solved.iter().map(|row| row[0] - mean * row[1]).collect();
        Whitened { mean, dampings, targets, weights }
    }

    /// Minus the log posterior, and its gradient.
    fn evaluate(&self, point: &[f64]) -> Result<Slope, Cancelled> {
        let (n, rows, settings) = (self.n, self.sets.len() as f64, self.unpack(point));
        let mut matrix = settings.kernel.matrix(&self.sets, settings.nugget, self.cancel)?;
        let mut inverse = matrix.clone();
        let log_determinant = inverse.invert(self.cancel)?;
        let Whitened { dampings, targets, weights, .. } = self.whiten(&settings, &inverse);
        let variance = dot(&targets, &weights) / rows;
        let log_slopes = &point[2 + 2 * n..];
        let log_stretch = dot(&self.occupancy, log_slopes) + dampings.iter().map(|&by| libm::log(by)).sum::<f64>();
        let value = 0.5 * (rows * libm::log(variance) + log_determinant) - log_stretch;

        let scaled: Vec<f64> = weights.iter().map(|weight| weight / variance.sqrt()).collect();
        let by_nugget = 0.5 * (inverse.diagonal().iter().sum::<f64>() - dot(&scaled, &scaled));
        let mut gradient = vec![0.0, by_nugget * (settings.nugget - LEAST_NUGGET)];
        matrix.weigh_by(&inverse, &scaled);
        for (across, decay) in self.sums_across(&matrix)?.into_iter().zip(self.decays(point)) {
            gradient.push(-0.5 * across * decay * (1.0 - decay / MOST_DECAY));
        }
        gradient[0] = gradient[2..].iter().sum();
        let by_amplitude: Vec<f64> = targets.iter().zip(&weights).map(|(to, by)| 1.0 - to * by / variance).collect();
        gradient.extend(
            (0..n).map(|id| self.sets.iter().zip(&by_amplitude).map(|(set, by)| set.sign(id) * by).sum::<f64>()),
        );
        for (piece, ends) in self.knots.windows(2).enumerate() {
            let climbs = self.values.iter().map(|value| value.clamp(ends[0], ends[1]) - ends[0]);
            let pull: f64 =
                climbs.zip(weights.iter().zip(&dampings)).map(|(climb, (weight, by))| climb * weight * by).sum();
            gradient.push(pull * libm::exp(log_slopes[piece]) / variance - self.occupancy[piece]);
        }
        Ok((value + self.add_prior(point, &mut gradient), gradient))
    }

    /// For each item, the sum of the entries whose two sets differ in it.
    fn sums_across(&self, matrix: &Symmetric) -> Result<Vec<f64>, Cancelled> {
        let mut sums = vec![0.0; self.n];
        for (sums, first) in sums.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            self.cancel.check()?;
            let members = |set: &Mask| lanes((first..self.n).map(|id| f64::from(u8::from(set.contains(id)))));
            let inside: Vec<_> = self.sets.iter().map(members).collect();
            for (product, inside) in matrix.times(inside.clone()).iter().zip(&inside) {
                sums.iter_mut().enumerate().for_each(|(lane, sum)| *sum += 2.0 * product[lane] * (1.0 - inside[lane]));
            }
        }
        Ok(sums)
    }

    fn add_prior(&self, point: &[f64], gradient: &mut [f64]) -> f64 {
        let n = self.n;
        let mut value = 0.0;
        let mut normal = |at: usize, mean: f64, precision: f64| {
            value += 0.5 * precision * (point[at] - mean) * (point[at] - mean);
            gradient[at] += precision * (point[at] - mean);
        };
        normal(0, -libm::log(n as f64), 1.0 / (1.5 * 1.5));
        normal(1, LOG_NUGGET.0, 1.0 / (LOG_NUGGET.1 * LOG_NUGGET.1));
        (2 + n..2 + 2 * n).for_each(|at| normal(at, 0.0, self.growth_precision()));
        (2 + 2 * n..point.len()).for_each(|at| normal(at, 0.0, 1.0 / (0.7 * 0.7)));
        let (freedom, width) = (6.0, 0.9);
        for at in 2..2 + n {
            let room = freedom * width * width + point[at] * point[at];
            value += 0.5 * (freedom + 1.0) * libm::log(room);
            gradient[at] += (freedom + 1.0) * point[at] / room;
        }
        value
    }
}

/// The latent readings with their mean and amplitude taken out.
struct Whitened {
    mean: f64,
    /// One over each set's amplitude.
    dampings: Vec<f64>,
    targets: Vec<f64>,
    /// The inverse of the correlation matrix times the targets.
    weights: Vec<f64>,
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_gradient_matches_finite_differences() {
        let (n, cancel, mut rng) = (35, Cancel::new(), rand_pcg::Pcg64::seed_from_u64(1));
        let sets: Vec<Mask> = (0..50).map(|_| Mask::fair(n, &mut rng)).collect();
        let values: Vec<f64> = sets.iter().map(|set| libm::exp(set.sign(0) + rng.random::<f64>())).collect();
        let knots = Warp::knots(&values);
        let likelihood = Likelihood::new(n, sets, values, &knots, &cancel);
        let point: Vec<f64> = likelihood.start().iter().map(|at| at + 0.1 * rng.random::<f64>()).collect();
        let (_, gradient) = likelihood.evaluate(&point).unwrap();
        for (at, slope) in gradient.iter().enumerate() {
            let moved = |step: f64| {
                let mut moved = point.clone();
                moved[at] += step;
                likelihood.evaluate(&moved).unwrap().0
            };
            assert!(((moved(1e-5) - moved(-1e-5)) / 2e-5 - slope).abs() < 1e-5, "parameter {at}");
        }
    }
}
