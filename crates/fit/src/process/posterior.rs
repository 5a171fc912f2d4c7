//! The process given the readings: its weights, and what it predicts for each reading without it.

use oracle::{Cancel, Cancelled};

use super::{Kernel, Settings, Warp};
use crate::dense::{LANES, Lanes, Symmetric, lanes};
use crate::explain::{KernelShapley, SetWeights};
use crate::mask::Mask;
use crate::sample::Sample;

/// The most rows in one matrix. Its inverse takes `8192³` operations and 270 MB.
const CELL_ROWS: usize = 8192;
/// The correlation across an item that divides the rows into cells: as good as none, yet safe to divide by.
const DIVIDING_KEEP: f64 = 1e-12;
/// The most items that divide the rows. A cell that is still too large leaves its last rows to the rules.
const MOST_DIVIDERS: usize = 10;

/// Lane 0 is about the warped readings, and lane `1 + k` about the `k`th of the other targets.
pub(crate) struct Posterior {
    pub kernel: Kernel,
    pub warp: Warp,
    pub mean: f64,
    /// The weight of each row's correlation in a prediction.
    pub weights: Vec<Lanes>,
    /// Each row's target less its prediction from all other rows.
    pub misses: Vec<Lanes>,
    /// The variance of those misses if the process were true and had variance 1.
    pub miss_variances: Vec<f64>,
    /// The variance of each Shapley value, in the same unit. Empty unless asked for.
    pub shapley_variances: Vec<f64>,
    /// How much each row's reading moves the Shapley values: the squared length of its weights in them.
    pub influences: Vec<f64>,
    /// The variance of the miss at each probe, in the same unit.
    pub probe_variances: Vec<f64>,
}

impl Posterior {
    pub fn new(
        sample: &Sample,
        settings: &Settings,
        others: &[Vec<f64>],
        probes: Option<&[Mask]>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let with_shapley = probes.is_some();
        let (kernel, cells) = divide(sample, &settings.kernel);
        let targets = |row: usize| {
            let latent = settings.warp.to_latent(sample.values[row]) - settings.mean;
            lanes(std::iter::once(latent).chain(others.iter().map(|other| other[row])))
        };
        let mut posterior = Self {
            warp: settings.warp.clone(),
            mean: settings.mean,
            weights: vec![[0.0; LANES]; sample.len()],
            misses: (0..sample.len()).map(targets).collect(),
            miss_variances: vec![1.0 + settings.nugget; sample.len()],
            shapley_variances: if with_shapley { prior_variances(&kernel, settings.nugget) } else { Vec::new() },
            influences: vec![0.0; sample.len()],
            probe_variances: vec![1.0 + settings.nugget; probes.map_or(0, <[Mask]>::len)],
            kernel,
        };
        for cell in cells.iter().filter(|cell| !cell.is_empty()) {
            let rows = &cell[..cell.len().min(CELL_ROWS)];
            let sets: Vec<Mask> = rows.iter().map(|&row| sample.sets[row].clone()).collect();
            let mut inverse = posterior.kernel.matrix(&sets, settings.nugget, cancel)?;
            inverse.invert(cancel)?;
            posterior.condition(rows, &sets, &inverse);
            if let Some(probes) = probes {
                posterior.condition_probes(probes, &sets, &inverse, cancel)?;
                posterior.condition_shapley(rows, &sets, &inverse, settings.nugget, cancel)?;
            }
        }
        let squares = posterior.misses.iter().zip(&sample.weights).map(|(miss, weight)| weight * miss[0] * miss[0]);
        posterior.warp.spread = (squares.sum::<f64>() / sample.weights.iter().sum::<f64>()).sqrt();
        Ok(posterior)
    }

    fn condition(&mut self, rows: &[usize], sets: &[Mask], inverse: &Symmetric) {
        let amplitudes: Vec<f64> = sets.iter().map(|set| self.kernel.amplitude(set)).collect();
        let targets = rows.iter().zip(&amplitudes).map(|(&row, by)| self.misses[row].map(|target| target / by));
        let (weights, precisions) = (inverse.times(targets.collect()), inverse.diagonal());
        for (at, &row) in rows.iter().enumerate() {
            self.weights[row] = weights[at];
            self.misses[row] = weights[at].map(|weight| weight * amplitudes[at] / precisions[at]);
            self.miss_variances[row] = 1.0 / precisions[at];
        }
    }

    fn condition_probes(
        &mut self,
        probes: &[Mask],
        sets: &[Mask],
        inverse: &Symmetric,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        for (variances, probes) in self.probe_variances.chunks_mut(LANES).zip(probes.chunks(LANES)) {
            cancel.check()?;
            let correlations = |set| lanes(probes.iter().map(|probe| self.kernel.correlation(set, probe)));
            let columns: Vec<Lanes> = sets.iter().map(correlations).collect();
            for (weights, column) in inverse.times(columns.clone()).iter().zip(&columns) {
                variances.iter_mut().enumerate().for_each(|(lane, left)| *left -= weights[lane] * column[lane]);
            }
        }
        Ok(())
    }

    /// The amplitude is left out here: the caller scales by the misses that were seen, which hold it.
    fn condition_shapley(
        &mut self,
        rows: &[usize],
        sets: &[Mask],
        inverse: &Symmetric,
        nugget: f64,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let n = self.kernel.keeps.len();
        let (smooth, exact) = (KernelShapley::new(&self.kernel.keeps, &vec![0.0; n]), SetWeights::new(n));
        let covariances = |set: &Mask| {
            cancel.check()?;
            let mut values = smooth.of_column(set);
            exact.add(set, nugget, &mut values);
            Ok(values)
        };
        let covariances: Vec<Vec<f64>> = sets.iter().map(covariances).collect::<Result<_, _>>()?;
        for (variances, first) in self.shapley_variances.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            cancel.check()?;
            let columns: Vec<Lanes> = covariances.iter().map(|row| lanes(row[first..].iter().copied())).collect();
            for ((weights, column), &row) in inverse.times(columns.clone()).iter().zip(&columns).zip(rows) {
                variances.iter_mut().enumerate().for_each(|(lane, left)| *left -= weights[lane] * column[lane]);
                self.influences[row] += weights.iter().map(|weight| weight * weight).sum::<f64>();
            }
        }
        Ok(())
    }
}

fn prior_variances(kernel: &Kernel, nugget: f64) -> Vec<f64> {
    let of_nugget = nugget * SetWeights::new(kernel.keeps.len()).sum_of_squares();
    KernelShapley::prior_variances(&kernel.keeps).iter().map(|variance| variance + of_nugget).collect()
}

/// Divides too many rows into cells by the items across which the correlation is lowest anyway, and cuts it to nothing.
fn divide(sample: &Sample, kernel: &Kernel) -> (Kernel, Vec<Vec<usize>>) {
    let (mut keeps, mut cells) = (kernel.keeps.clone(), vec![(0..sample.len()).collect::<Vec<_>>()]);
    for _ in 0..MOST_DIVIDERS {
        let Some(largest) = cells.iter().max_by_key(|cell| cell.len()).filter(|cell| cell.len() > CELL_ROWS) else {
            break;
        };
        let merit = |id: usize| {
            let inside = largest.iter().filter(|&&row| sample.sets[row].contains(id)).count();
            inside.min(largest.len() - inside) as f64 * (1.0 + f64::EPSILON - keeps[id])
        };
        let Some((id, _)) = (0..sample.n).map(merit).enumerate().max_by(|left, right| left.1.total_cmp(&right.1))
        else {
            break;
        };
        keeps[id] = DIVIDING_KEEP;
        let halves =
            |cell: &Vec<usize>| <[Vec<usize>; 2]>::from(cell.iter().partition(|&&row| sample.sets[row].contains(id)));
        cells = cells.iter().flat_map(halves).collect();
    }
    (Kernel::new(keeps, kernel.growths.clone()), cells)
}
