//! A sparse sum of rules, chosen greedily. It suits trees and logic, where the process is too smooth.

mod candidates;
mod least_squares;
mod rule;
mod selection;

use std::collections::BTreeMap;

use oracle::{Cancel, Cancelled};
use rand_pcg::Pcg64;

use candidates::Columns;
pub(crate) use rule::{Rule, to_terms, total};
use selection::Selection;

use crate::dense::{dot, variance};
use crate::mask::{Mask, shuffled};
use crate::parallel;
use crate::sample::Sample;

/// The prices of a rule, in residual variances, that are tried in turn. Lower ones buy more rules.
const PRICES: [f64; 5] = [20.0, 14.0, 10.5, 8.0, 6.0];
/// The members, for few rows and for many. More leave each one more rows, and take time in proportion.
const FOLDS: [usize; 2] = [10, 6];
const MANY_ROWS: usize = 1024;
/// The most that averaging the members is believed to take off their error.
const MOST_AVERAGING_GAIN: f64 = 0.6;
/// The most sets at which the members are compared.
const PROBES: usize = 1024;

/// Sums of rules, each chosen without one fold of the rows. Their mean predicts better than any one.
pub(crate) struct Committee {
    pub members: Vec<Vec<(Rule, f64)>>,
    /// What each member predicts for each row.
    pub predictions: Vec<Vec<f64>>,
    /// The member that did not see each row.
    pub folds: Vec<usize>,
    /// The share of a member's squared error that the mean of all is free of: their variance about that mean.
    pub averaging_gain: f64,
    /// The squared error expected of the mean, summed over the rows with their weights.
    error: f64,
}

impl Committee {
    /// Lowers the price of a rule while that lowers the error on rows left out, weighted by `weights`.
    pub fn learn(sample: &Sample, weights: &[f64], rng: &mut Pcg64, cancel: &Cancel) -> Result<Self, Cancelled> {
        let (rows, columns) = (sample.len(), Columns::new(sample));
        let count = FOLDS[usize::from(rows > MANY_ROWS)].min(rows);
        let folds: Vec<usize> = shuffled(rows, rng).into_iter().map(|place| place % count).collect();
        let training = |fold| Mask::from_ids(rows, (0..rows).filter(|&row| folds[row] != fold));
        let mut selections: Vec<_> =
            (0..count).map(|fold| Selection::new(&columns, &sample.values, training(fold))).collect();
        let (probes, every_row) = (probes(sample, weights, rng), Mask::from_ids(rows, 0..rows));
        let mut at_price = |price: f64| {
            let grown = parallel::map(selections.iter_mut().collect(), |selection| {
                selection.select(price, cancel)?;
                let (rules, mut predictions) = (selection.rules(), vec![0.0; rows]);
                for (rule, weight) in &rules {
                    columns.meeting(rule, &every_row).ids().for_each(|row| predictions[row] += weight);
                }
                Ok((rules, predictions))
            });
            let (members, predictions) = grown.into_iter().collect::<Result<_, Cancelled>>()?;
            Ok(Self::judge(sample, weights, &probes, members, predictions, folds.clone()))
        };
        let mut best = at_price(PRICES[0])?;
        for price in &PRICES[1..] {
            let next = at_price(*price)?;
            if next.error >= best.error {
                break;
            }
            best = next;
        }
        Ok(best)
    }

    fn judge(
        sample: &Sample,
        weights: &[f64],
        probes: &[(Mask, f64)],
        members: Vec<Vec<(Rule, f64)>>,
        predictions: Vec<Vec<f64>>,
        folds: Vec<usize>,
    ) -> Self {
        let misses = (0..sample.len()).map(|row| sample.values[row] - predictions[folds[row]][row]);
        let error = dot(weights, &misses.map(|miss| miss * miss).collect::<Vec<_>>());
        let disagreement = |(probe, weight): &(Mask, f64)| {
            weight * variance(&members.iter().map(|rules| total(rules, probe)).collect::<Vec<_>>())
        };
        let averaging_gain = (probes.iter().map(disagreement).sum::<f64>() / error).min(MOST_AVERAGING_GAIN);
        Self { members, predictions, folds, averaging_gain, error: error * (1.0 - averaging_gain) }
    }

    /// The mean of the members times `share`, plus `constant`.
    pub fn merged(&self, share: f64, constant: f64) -> Vec<(Rule, f64)> {
        let mut merged = BTreeMap::from([(Rule::default(), constant)]);
        for (rule, weight) in self.members.iter().flatten() {
            *merged.entry(rule.clone()).or_insert(0.0) += share * weight / self.members.len() as f64;
        }
        merged.into_iter().filter(|&(_, weight)| weight != 0.0).collect()
    }
}

/// Fresh sets like the rows, with weights that sum to those of the rows. Each mixes two rows of about one size.
fn probes(sample: &Sample, weights: &[f64], rng: &mut Pcg64) -> Vec<(Mask, f64)> {
    let mut rows: Vec<usize> =
        shuffled(sample.len(), rng).into_iter().filter(|&row| weights[row] > 0.0).take(PROBES).collect();
    rows.sort_by_key(|&row| sample.sets[row].size());
    let scale = weights.iter().sum::<f64>() / rows.iter().skip(1).map(|&row| weights[row]).sum::<f64>();
    let probe = |pair: &[usize]| (sample.sets[pair[0]].crossed(&sample.sets[pair[1]], rng), scale * weights[pair[1]]);
    rows.windows(2).map(probe).collect()
}

/// Rules that explain every value, and would without any one of them; `None` if none are found.
pub(crate) fn decode(sample: &Sample, cancel: &Cancel) -> Result<Option<Vec<(Rule, f64)>>, Cancelled> {
    let columns = Columns::new(sample);
    let mut selection = Selection::new(&columns, &sample.values, Mask::from_ids(sample.len(), 0..sample.len()));
    for price in PRICES.into_iter().chain([4.0]) {
        selection.select(price, cancel)?;
    }
    Ok((selection.is_exact() && selection.is_overdetermined()).then(|| selection.rules()))
}
