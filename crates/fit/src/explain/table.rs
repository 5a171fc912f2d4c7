//! Few items: the model at every set, and exact transforms of that table.

use super::{MOST_EFFECTS, SetWeights};
use crate::mask::Mask;
use crate::{Model, rules};

/// Replaces each pair of entries that differ in one item by `step(item, without, with)`, item after item.
pub(crate) fn butterflies(table: &mut [f64], step: impl Fn(usize, f64, f64) -> (f64, f64)) {
    for id in 0..table.len().trailing_zeros() as usize {
        for pairs in table.chunks_mut(2 << id) {
            let (without, with) = pairs.split_at_mut(1 << id);
            without.iter_mut().zip(with).for_each(|(without, with)| (*without, *with) = step(id, *without, *with));
        }
    }
}

/// Entry `k` is the prediction for the set whose members are the 1-bits of `k`.
pub(super) fn tabulate(model: &Model) -> Vec<f64> {
    let mut table = vec![0.0; 1 << model.n];
    for (ids, weight) in rules::to_terms(&model.rules) {
        table[Mask::from_ids(model.n, ids).index()] = weight;
    }
    butterflies(&mut table, |_, without, with| (without, without + with));
    if let Some(process) = &model.process {
        let growths: Vec<f64> = process.kernel.growths.iter().map(|&growth| libm::exp(growth)).collect();
        let [direct, latent] = [&process.direct, &process.latent].map(|weights| {
            let mut sums = vec![0.0; table.len()];
            model.sets.iter().zip(weights).for_each(|(set, weight)| sums[set.index()] = *weight);
            butterflies(&mut sums, |id, without, with| {
                let keep = process.kernel.keeps[id];
                ((without + keep * with) / growths[id], (with + keep * without) * growths[id])
            });
            sums
        });
        table.iter_mut().enumerate().for_each(|(at, entry)| *entry += direct[at] + process.warped(latent[at]));
    }
    table.iter_mut().for_each(|entry| *entry = model.centre + model.scale * *entry);
    model.sets.iter().zip(&model.readings).for_each(|(set, reading)| table[set.index()] = *reading);
    table
}

pub(super) fn shapley(n: usize, table: &[f64]) -> Vec<f64> {
    let weights = SetWeights::new(n);
    let change =
        |with: usize, id: usize| weights.of_size(with.count_ones() as usize).0 * (table[with] - table[with ^ 1 << id]);
    (0..n).map(|id| (0..table.len()).filter(|set| set >> id & 1 == 1).map(|with| change(with, id)).sum()).collect()
}

/// The largest Fourier coefficients but the mean.
pub(super) fn coefficients(mut table: Vec<f64>) -> Vec<(Vec<usize>, f64)> {
    butterflies(&mut table, |_, without, with| ((with + without) / 2.0, (with - without) / 2.0));
    let mut order: Vec<usize> = (1..table.len()).collect();
    order.sort_by(|&left, &right| table[right].abs().total_cmp(&table[left].abs()));
    order.into_iter().take(MOST_EFFECTS).map(|at| (Mask::from_index(at).ids().collect(), table[at])).collect()
}
