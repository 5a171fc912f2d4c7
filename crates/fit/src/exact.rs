//! Readings that a list of terms explains exactly, and what a closing check lets that list promise.

use oracle::{Cancel, Cancelled};

use crate::design::Sampling;
use crate::explain::butterflies;
use crate::mask::Mask;
use crate::readings::{Readings, range};
use crate::rules::{self, Rule};
use crate::sample::Sample;
use crate::{Exact, Model, Term};

/// The closing check meets the risk for errors of up to this order. Each order more doubles its queries.
const CHECKED_ORDER: u32 = 3;

/// Terms that explain every reading.
pub(crate) struct Decoded {
    pub model: Model,
}

impl Decoded {
    /// `None` unless few terms explain the readings, with each reading confirmed by the others.
    pub fn new(readings: &Readings, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        if !readings.are_repeatable() {
            return Ok(None);
        }
        let sample = Sample::new(readings.n, &readings.rows, Sampling::Fair);
        let Some(rules) = rules::decode(&sample, cancel)? else { return Ok(None) };
        let mut terms = rules::to_terms(&rules);
        terms.values_mut().for_each(|weight| *weight *= sample.scale);
        *terms.entry(Vec::new()).or_default() += sample.centre;
        let faint = readings.tolerance() / 16.0;
        let terms = terms.into_iter().filter(|(_, weight)| weight.abs() > faint);
        let rules = terms.map(|(ids, weight)| (Rule(ids.into_iter().map(|id| (id, true)).collect()), weight));
        let decoded = Self { model: Model::of_rules(readings.n, rules.collect()) };
        Ok(decoded.explains(readings).then_some(decoded))
    }

    pub fn explains(&self, readings: &Readings) -> bool {
        readings.worst_miss(|row| self.model.at(&row.set)) <= readings.tolerance()
    }

    /// The terms, after a check of `fair_sets` at `risk`.
    pub fn verified(&self, readings: &Readings, fair_sets: usize, risk: f64) -> Exact {
        let resolution = readings.tolerance() * f64::from(1 << CHECKED_ORDER);
        let terms = self.model.rules.iter().map(|(rule, weight)| (rule.ids(true), *weight));
        let unchecked_share = -libm::expm1(libm::log(risk) / fair_sets as f64);
        exact(terms.collect(), resolution, CHECKED_ORDER, unchecked_share)
    }
}

/// The fair sets that a check takes: each shows an error of [`CHECKED_ORDER`] with a chance of `2^-order` or more.
pub(crate) fn check_size(risk: f64) -> usize {
    (libm::log(risk) / libm::log1p(-1.0 / f64::from(1 << CHECKED_ORDER))).ceil() as usize
}

/// The model that recalls a reading of every set, and its terms by Möbius inversion.
pub(crate) fn of_complete(readings: &Readings) -> (Model, Exact) {
    let mut table = vec![0.0; readings.rows.len()];
    readings.rows.iter().for_each(|row| table[row.set.index()] = row.mean());
    let sets = (0..table.len()).map(Mask::from_index).collect();
    let model = Model { sets, readings: table.clone(), ..Model::of_rules(readings.n, Vec::new()) };
    butterflies(&mut table, |_, without, with| (without, with - without));
    let (low, high) = range(&readings.rows);
    // A weight of order k is a sum of 2^k rounded readings.
    let rounding = |order: usize| f64::EPSILON * low.abs().max(high.abs()) * f64::from(2 << order);
    let terms =
        table.into_iter().enumerate().map(|(at, weight)| (Mask::from_index(at).ids().collect::<Vec<_>>(), weight));
    let terms = terms.filter(|(ids, weight)| ids.is_empty() || weight.abs() > rounding(ids.len()));
    (model, exact(terms.collect(), rounding(readings.n), readings.n as u32, 0.0))
}

fn exact(mut terms: Vec<(Vec<usize>, f64)>, resolution: f64, checked_order: u32, unchecked_share: f64) -> Exact {
    terms.sort_by(|left, right| left.0.cmp(&right.0));
    let offset = terms.first().filter(|term| term.0.is_empty()).map_or(0.0, |constant| constant.1);
    let terms = terms.into_iter().filter(|term| !term.0.is_empty()).map(|(ids, weight)| Term { ids, weight });
    Exact { offset, terms: terms.collect(), resolution, checked_order, unchecked_share }
}
