//! A Gaussian process on warped readings, whose every setting is learned from them.

mod kernel;
mod likelihood;
mod minimise;
mod posterior;
mod warp;

use oracle::{Cancel, Cancelled};
use rand_pcg::Pcg64;

pub(crate) use kernel::Kernel;
use likelihood::Likelihood;
pub(crate) use posterior::Posterior;
pub(crate) use warp::Warp;

use crate::mask::shuffled;
use crate::parallel;
use crate::sample::Sample;

/// The most rows that the settings are learned from. Time grows with its cube.
const PILOT_ROWS: usize = 1536;
/// The evaluations of the likelihood on each half, and then on the whole: for few rows, and for many. More take time in
/// proportion, and gain under a percent.
const EVALUATIONS_ON_HALF: usize = 20;
const EVALUATIONS_ON_WHOLE: [usize; 2] = [25, 14];
const MANY_ROWS: usize = 512;

#[derive(Clone)]
pub(crate) struct Settings {
    pub kernel: Kernel,
    /// The variance that no other set shares, as a share of the variance that they do.
    pub nugget: f64,
    pub warp: Warp,
    /// The mean on the latent scale.
    pub mean: f64,
}

/// Settings learned from some rows, which flatter those rows.
pub(crate) struct Learned {
    pub settings: Settings,
    pub rows: Vec<usize>,
}

/// Learns the settings from each half of the pilot rows, and then from both.
pub(crate) fn learn(sample: &Sample, rng: &mut Pcg64, cancel: &Cancel) -> Result<(Settings, Vec<Learned>), Cancelled> {
    let knots = Warp::knots(&sample.values);
    let likelihood = |rows: &[usize]| {
        let (sets, values) = rows.iter().map(|&row| (sample.sets[row].clone(), sample.values[row])).unzip();
        Likelihood::new(sample.n, sets, values, &knots, cancel)
    };
    let mut pilot = shuffled(sample.len(), rng);
    pilot.truncate(PILOT_ROWS);
    let halves = parallel::map(pilot.chunks(pilot.len().div_ceil(2)).collect(), |rows| {
        let likelihood = likelihood(rows);
        let point = likelihood.maximise(likelihood.start(), EVALUATIONS_ON_HALF)?;
        Ok((Learned { settings: likelihood.settings(&point)?, rows: rows.to_vec() }, point))
    });
    let (halves, points): (Vec<Learned>, Vec<Vec<f64>>) = halves.into_iter().collect::<Result<_, Cancelled>>()?;
    let start = points[0].iter().zip(&points[1]).map(|(first, second)| (first + second) / 2.0).collect();
    let whole = likelihood(&pilot);
    let evaluations = EVALUATIONS_ON_WHOLE[usize::from(pilot.len() > MANY_ROWS)];
    Ok((whole.settings(&whole.maximise(start, evaluations)?)?, halves))
}
