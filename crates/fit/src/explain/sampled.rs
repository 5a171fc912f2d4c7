//! Many items: closed forms for all of the model that is linear, and sampling for the bend of the warp.

use oracle::{Cancel, Cancelled};
use rand_pcg::Pcg64;

use super::{KernelShapley, SetWeights, add_rules};
use crate::dense::{add_scaled, dot, mean, variance};
use crate::mask::{Mask, shuffled};
use crate::model::Process;
use crate::{Model, parallel};

/// The steps, of one item against one set, that each kind of sampling may take. More lower its error, and take longer.
const STEPS: usize = 100_000_000;
/// The fewest and the most samples.
const SAMPLES: (usize, usize) = (128, 4096);
/// A reading with less weight than this in any Shapley value is left to the process.
const NEGLIGIBLE_WEIGHT: f64 = 1e-7;

/// A process as one sum of the kernel, plus a small rest that is known at some fair sets.
pub(super) struct Linearised {
    /// The slope of the straight line that stands in for the warp.
    slope: f64,
    pub weights: Vec<f64>,
    /// The rests, less their mean.
    pub rests: Vec<(Mask, f64)>,
}

impl Linearised {
    pub fn new(model: &Model, process: &Process, rng: &mut Pcg64, cancel: &Cancel) -> Result<Self, Cancelled> {
        let count = (STEPS / (model.sets.len() * model.n.div_ceil(8))).clamp(SAMPLES.0, SAMPLES.1);
        let sets: Vec<Mask> = (0..count).map(|_| Mask::fair(model.n, rng)).collect();
        let latent =
            parallel::map(sets.iter().collect(), |set| cancel.check().map(|()| process.sums(&model.sets, set).1));
        let latent: Vec<f64> = latent.into_iter().collect::<Result<_, _>>()?;
        let warped: Vec<f64> = latent.iter().map(|&latent| process.warped(latent)).collect();
        let [latent, warped] = [latent, warped].map(|values| {
            let level = mean(&values);
            values.iter().map(|value| value - level).collect::<Vec<_>>()
        });
        let slope = dot(&latent, &warped) / dot(&latent, &latent).max(f64::MIN_POSITIVE);
        let mut weights = process.direct.clone();
        add_scaled(&mut weights, slope, &process.latent);
        let rests = warped.iter().zip(latent).map(|(warped, latent)| warped - slope * latent);
        Ok(Self { slope, weights, rests: sets.into_iter().zip(rests).collect() })
    }

    /// Each item's change to the rest as the items join in `order`, averaged with that as they join in reverse.
    fn changes_along(&self, model: &Model, process: &Process, members: &[Mask], order: &[usize]) -> Vec<f64> {
        let (kernel, empty) = (&process.kernel, Mask::from_ids(model.n, []));
        let starts =
            model.sets.iter().zip(&process.latent).map(|(set, weight)| weight * kernel.correlation(set, &empty));
        let starts: Vec<f64> = starts.collect();
        let mut changes = vec![0.0; model.n];
        for order in [order.to_vec(), order.iter().rev().copied().collect()] {
            let (mut parts, mut amplitude) = (starts.clone(), kernel.amplitude(&empty));
            let rest = |latent: f64| process.warped(latent) - self.slope * latent;
            let mut before = rest(amplitude * parts.iter().sum::<f64>());
            for id in order {
                let (factors, mut sum) = ([kernel.keeps[id], 1.0 / kernel.keeps[id]], 0.0);
                for (parts, word) in parts.chunks_mut(64).zip(members[id].words()) {
                    for (bit, part) in parts.iter_mut().enumerate() {
                        *part *= factors[(word >> (bit & 63) & 1) as usize];
                        sum += *part;
                    }
                }
                amplitude *= libm::exp(2.0 * kernel.growths[id]);
                let after = rest(amplitude * sum);
                changes[id] += (after - before) / 2.0;
                before = after;
            }
        }
        changes
    }
}

/// The Shapley values, and the standard error that sampling adds to each.
pub(super) fn shapley(
    model: &Model,
    linearised: Option<(&Process, &Linearised)>,
    rng: &mut Pcg64,
    cancel: &Cancel,
) -> Result<(Vec<f64>, Vec<f64>), Cancelled> {
    let (n, rows) = (model.n, model.sets.len());
    let (mut values, mut errors) = (vec![0.0; n], vec![0.0; n]);
    add_rules(&model.rules, &mut values);
    if let Some((process, linearised)) = linearised {
        let kernel = KernelShapley::new(&process.kernel.keeps, &process.kernel.growths);
        for (set, weight) in model.sets.iter().zip(&linearised.weights) {
            cancel.check()?;
            add_scaled(&mut values, *weight, &kernel.of_column(set));
        }
        let members = |id| Mask::from_ids(rows, (0..rows).filter(|&row| model.sets[row].contains(id)));
        let members: Vec<Mask> = (0..n).map(members).collect();
        let orders = (0..(STEPS / (n * rows)).clamp(SAMPLES.0, SAMPLES.1 / 4)).map(|_| shuffled(n, rng)).collect();
        let along =
            |order: Vec<usize>| cancel.check().map(|()| linearised.changes_along(model, process, &members, &order));
        let changes: Vec<Vec<f64>> = parallel::map(orders, along).into_iter().collect::<Result<_, _>>()?;
        for id in 0..n {
            let changes: Vec<f64> = changes.iter().map(|changes| changes[id]).collect();
            values[id] += mean(&changes);
            errors[id] = model.scale * (variance(&changes) / changes.len() as f64).sqrt();
        }
    }
    values.iter_mut().for_each(|value| *value *= model.scale);
    let weights = SetWeights::new(n);
    for (set, reading) in model.sets.iter().zip(&model.readings) {
        let (member, other) = weights.of_size(set.size());
        if member.max(-other) > NEGLIGIBLE_WEIGHT {
            cancel.check()?;
            weights.add(set, reading - model.unread(set), &mut values);
        }
    }
    if linearised.is_some() {
        // What quadrature and rounding left over.
        let gap = model.at(&Mask::from_ids(n, 0..n)) - model.at(&Mask::from_ids(n, [])) - values.iter().sum::<f64>();
        values.iter_mut().for_each(|value| *value += gap / n as f64);
    }
    Ok((values, errors))
}
