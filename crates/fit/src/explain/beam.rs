//! Many items: the largest Fourier coefficients, found by extending the largest of each order by one item.

use std::collections::BTreeMap;

use oracle::{Cancel, Cancelled};

use super::MOST_EFFECTS;
use super::sampled::Linearised;
use crate::Model;
use crate::mask::Mask;
use crate::model::Process;

/// The highest order that is searched.
const HIGHEST_ORDER: usize = 10;

pub(super) fn coefficients(
    model: &Model,
    linearised: Option<(&Process, &Linearised)>,
    cancel: &Cancel,
) -> Result<Vec<(Vec<usize>, f64)>, Cancelled> {
    let products =
        linearised.map_or(Vec::new(), |(process, linearised)| Products::of(model, process, linearised).into());
    let (mut found, mut beam) = (Vec::new(), vec![Vec::new()]);
    for _ in 0..HIGHEST_ORDER {
        let mut extended = BTreeMap::new();
        for ids in &beam {
            cancel.check()?;
            let mut coefficients = of_rules(model, ids);
            products.iter().for_each(|products: &Products| products.add_extensions(ids, &mut coefficients));
            for (id, coefficient) in coefficients.into_iter().enumerate().filter(|(id, _)| !ids.contains(id)) {
                let mut ids = ids.clone();
                ids.insert(ids.partition_point(|&held| held < id), id);
                extended.insert(ids, model.scale * coefficient);
            }
        }
        let extended = strongest(extended.into_iter().collect());
        found = strongest([found, extended.clone()].concat());
        if !extended.first().is_some_and(|best| found.contains(best)) {
            break;
        }
        beam = extended.into_iter().map(|(ids, _)| ids).collect();
    }
    Ok(found)
}

fn strongest(mut coefficients: Vec<(Vec<usize>, f64)>) -> Vec<(Vec<usize>, f64)> {
    coefficients.sort_by(|left, right| right.1.abs().total_cmp(&left.1.abs()));
    coefficients.truncate(MOST_EFFECTS);
    coefficients
}

/// The rules' coefficient for `ids` with each other item added.
fn of_rules(model: &Model, ids: &[usize]) -> Vec<f64> {
    let mut coefficients = vec![0.0; model.n];
    let sign = |inside: bool| if inside { 1.0 } else { -1.0 };
    for (rule, weight) in &model.rules {
        let signs = ids.iter().map(|&id| rule.0.iter().find(|literal| literal.0 == id).map(|literal| sign(literal.1)));
        if let Some(product) = signs.product::<Option<f64>>() {
            let part = product * weight / f64::from(1u32 << rule.0.len());
            rule.0.iter().for_each(|&(id, inside)| coefficients[id] += part * sign(inside));
        }
    }
    coefficients
}

/// A sum of functions that are products over items, one for each of some sets.
struct Products<'a> {
    /// Each set, and the mean of its function.
    means: Vec<(&'a Mask, f64)>,
    /// The factor by which an item changes a coefficient, if it is outside the set and if it is inside.
    ratios: Vec<[f64; 2]>,
}

impl<'a> Products<'a> {
    /// The kernel's columns, and the sampled rests as spikes.
    fn of(model: &'a Model, process: &Process, linearised: &'a Linearised) -> [Self; 2] {
        let halves = |(&keep, &growth): (&f64, &f64)| {
            let (out, within) = (libm::exp(-growth), libm::exp(growth));
            [(out, keep * within), (keep * out, within)]
                .map(|(out, within)| ((within + out) / 2.0, (within - out) / 2.0))
        };
        let halves: Vec<[(f64, f64); 2]> =
            process.kernel.keeps.iter().zip(&process.kernel.growths).map(halves).collect();
        let mean = |set: &Mask| (0..model.n).map(|id| halves[id][usize::from(set.contains(id))].0).product::<f64>();
        let columns = Self {
            means: model.sets.iter().zip(&linearised.weights).map(|(set, weight)| (set, weight * mean(set))).collect(),
            ratios: halves.iter().map(|sides| sides.map(|(mean, slope)| slope / mean)).collect(),
        };
        let spikes = linearised.rests.iter().map(|(set, rest)| (set, rest / linearised.rests.len() as f64));
        [columns, Self { means: spikes.collect(), ratios: vec![[-1.0, 1.0]; model.n] }]
    }

    /// Adds the coefficient for `ids` with each other item added.
    fn add_extensions(&self, ids: &[usize], coefficients: &mut [f64]) {
        let (mut total, mut inside) = (0.0, vec![0.0; coefficients.len()]);
        for &(set, mean) in &self.means {
            let part = ids.iter().fold(mean, |part, &id| part * self.ratios[id][usize::from(set.contains(id))]);
            total += part;
            set.ids().for_each(|id| inside[id] += part);
        }
        for ((coefficient, inside), ratios) in coefficients.iter_mut().zip(inside).zip(&self.ratios) {
            *coefficient += (total - inside) * ratios[0] + inside * ratios[1];
        }
    }
}
