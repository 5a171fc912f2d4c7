//! Making the weights as exact as the user needs, before the closing check.

use oracle::{Monomial, Set};
use regress::{Equation, LeastSquares};

use crate::tidy::snapped;
use crate::tuning::reweigh::{JOINT_ERROR, LEAST_GAIN, MOST_REFITTED, OWN_ERROR, POOR_FIT};
use crate::{Estimate, Halt, Session};

const PHASE: &str = "reweigh";

impl Session<'_> {
    /// Weighs loose items alone, then refits the weights of a noisy oracle or tidies those of an exact one.
    pub fn polish(&mut self) -> Result<(), Halt> {
        self.polish_to(JOINT_ERROR * self.found.lightest() / (self.found().len() as f64).sqrt())
    }

    /// The same, where an item is loose if its error passes `joint_limit`, or is large for its own weight.
    pub(crate) fn polish_to(&mut self, joint_limit: f64) -> Result<(), Halt> {
        self.reweigh_loose(joint_limit)?;
        self.settle();
        Ok(())
    }

    /// The part of [`polish`](Self::polish) that asks nothing.
    pub fn settle(&mut self) {
        if self.precision.is_noisy() {
            self.refit();
        } else {
            let math = self.rules().math;
            let tidied: Vec<Monomial> = self.found().iter().map(|term| snapped(term, math)).collect();
            self.replace_found(tidied);
        }
    }

    fn reweigh_loose(&mut self, joint_limit: f64) -> Result<(), Halt> {
        let mut terms = self.found().to_vec();
        let deviations = self.margin().deviations;
        let is_loose = |term: &Monomial| {
            let alone = self.net(self.offset.value + term.weight).variance;
            deviations * term.variance.sqrt() > joint_limit.min(OWN_ERROR * term.weight.abs())
                && term.variance > LEAST_GAIN * alone
        };
        let mut loose: Vec<usize> = (0..terms.len()).filter(|&at| is_loose(&terms[at])).collect();
        // A term's reading holds the terms inside it, so those are settled first.
        loose.sort_by_key(|&at| terms[at].order());
        let round: Vec<Set> = loose.iter().map(|&at| Set::from_ids(self.n, terms[at].ids().to_vec())).collect();
        for ((&at, set), reading) in loose.iter().zip(&round).zip(self.ask(PHASE, &round)?) {
            let parts = self.found.terms.inside(set).into_iter().filter(|&part| part != at);
            let weight = parts.fold(reading, |rest, part| rest - Estimate::from(&terms[part]));
            (terms[at].weight, terms[at].variance) = (weight.value, weight.variance);
        }
        self.replace_found(terms);
        Ok(())
    }

    /// Fits the weights and the offset to every reading so far by least squares, and bounds each error for the worst
    /// noise. Changes nothing if the fit is poor, for then an item is missing and would bias the rest.
    pub fn refit(&mut self) {
        let items = self.found().len();
        if items == 0 || items > MOST_REFITTED {
            return;
        }
        let Self { log, found, offset, precision, .. } = self;
        // Fitting corrections, not weights, keeps the normal equations' own rounding out of the result.
        let correction = |(set, reading): &(Set, f64)| {
            let residual = reading - offset.value - found.terms.sum(set).value();
            Equation::sum(found.terms.inside(set).into_iter().chain([items]), residual)
                .with_variance(precision.variance(*reading))
        };
        let equations: Vec<Equation> = log.iter().map(correction).collect();
        let Some(fit) = LeastSquares::new(items + 1).solve(&equations) else { return };
        let bounds = || log.iter().map(|&(_, reading)| precision.bound(reading));
        if fit.residuals().iter().zip(bounds()).any(|(residual, bound)| residual.abs() > POOR_FIT * bound) {
            return;
        }
        let mut worst_errors = fit.worst_errors(&equations, bounds());
        let corrected =
            |at: usize, value: f64| Estimate { value: value + fit.values()[at], variance: fit.variance(at) };
        let refitted =
            self.found().iter().enumerate().map(|(at, term)| corrected(at, term.weight).term(term.ids().to_vec()));
        self.replace_found(refitted.collect::<Vec<_>>());
        self.offset = corrected(items, self.offset.value);
        if self.found().len() == items {
            worst_errors.truncate(items);
            self.found.refit_bounds = worst_errors;
        } else {
            self.refit();
        }
    }
}
