//! Shapley values and effects, computed from a model.

mod beam;
mod closed_forms;
pub(crate) mod pairs;
mod sampled;
mod table;

use oracle::{Cancel, Cancelled};
use rand_pcg::Pcg64;

pub(crate) use closed_forms::{KernelShapley, SetWeights, add_rules};
use sampled::Linearised;
pub(crate) use table::butterflies;

use crate::{Effect, Model, ShapleyValue};

/// The most items for which the model is evaluated at every set.
pub(crate) const TABLE_ITEMS: usize = 20;
/// The most effects that are reported.
const MOST_EFFECTS: usize = 100;
/// An effect below this share of the strongest is rounding.
const NEGLIGIBLE_EFFECT: f64 = 1e-9;

/// `errors` holds the standard error of each Shapley value that comes from the model being wrong.
pub(crate) fn explain(
    model: &Model,
    errors: &[f64],
    rng: &mut Pcg64,
    cancel: &Cancel,
) -> Result<(Vec<ShapleyValue>, Vec<Effect>), Cancelled> {
    let ((values, sampling_errors), coefficients) = if model.n <= TABLE_ITEMS {
        let table = table::tabulate(model);
        ((table::shapley(model.n, &table), vec![0.0; model.n]), table::coefficients(table))
    } else {
        let linearised =
            model.process.as_ref().map(|process| Linearised::new(model, process, rng, cancel)).transpose()?;
        let linearised = model.process.as_ref().zip(linearised.as_ref());
        (sampled::shapley(model, linearised, rng, cancel)?, beam::coefficients(model, linearised, cancel)?)
    };
    let value = |id: usize| ShapleyValue { id, value: values[id], error: libm::hypot(errors[id], sampling_errors[id]) };
    let least = coefficients.first().map_or(0.0, |strongest| NEGLIGIBLE_EFFECT * strongest.1.abs());
    let effects = coefficients.into_iter().filter(|(_, coefficient)| coefficient.abs() > least);
    let effects = effects.map(|(ids, coefficient)| Effect { ids, effect: 2.0 * coefficient });
    Ok(((0..model.n).map(value).collect(), effects.collect()))
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::design::{Design, Sampling};
    use crate::mask::Mask;
    use crate::readings::Row;
    use crate::rules::Rule;
    use crate::sample::Sample;

    #[test]
    fn the_ways_for_many_items_agree_with_the_table() {
        let (n, cancel, mut rng) = (11, Cancel::new(), Pcg64::seed_from_u64(3));
        let reading =
            |set: &Mask| libm::exp(set.ids().map(|id| 0.1 * id as f64 - 0.4).sum::<f64>()) + set.sign(0) * set.sign(1);
        let row = |set: Mask| Row { readings: vec![reading(&set)], set, is_drawn: true };
        let rows: Vec<Row> = Design::new(n, Sampling::BySize, 0).skip(32).take(100).map(row).collect();
        let mut model = crate::blend::learn(&Sample::new(n, &rows, Sampling::BySize), 0, &cancel).unwrap().model;
        model.rules.push((Rule(vec![(2, true), (3, false), (4, false)]), 0.05));
        let table = table::tabulate(&model);
        assert!((0..1 << n).all(|at| (table[at] - model.at(&Mask::from_index(at))).abs() < 1e-7));

        let process = model.process.as_ref().unwrap();
        let linearised = Linearised::new(&model, process, &mut rng, &cancel).unwrap();
        let (values, errors) = sampled::shapley(&model, Some((process, &linearised)), &mut rng, &cancel).unwrap();
        for (id, exact) in table::shapley(n, &table).into_iter().enumerate() {
            assert!((values[id] - exact).abs() < 4.0 * errors[id] + 1e-6 && errors[id] < 0.02, "item {id}");
        }
        let found = beam::coefficients(&model, Some((process, &linearised)), &cancel).unwrap();
        for (ids, exact) in table::coefficients(table).into_iter().take(15) {
            assert!(found.iter().any(|found| found.0 == ids && (found.1 - exact).abs() < 0.03), "{ids:?}");
        }
    }
}
