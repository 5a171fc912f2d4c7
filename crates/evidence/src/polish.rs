//! Making the weights as exact as the user needs, before the closing check.

use nalgebra::{DMatrix, DVector};
use oracle::{Monomial, Set};

use crate::{Estimate, Halt, Session};

const PHASE: &str = "reweigh";
/// An item is weighed alone if its error may exceed this share of its weight,
const OWN_ERROR: f64 = 1e-7;
/// or if errors like its own could add up to this share of the lightest weight.
const JOINT_ERROR: f64 = 1e-2;
/// The refit inverts a dense matrix with one row an item.
const MOST_REFITTED: usize = 2000;

impl Session<'_> {
    /// Weighs loose items alone, then refits the weights of a noisy oracle or tidies those of an exact one.
    pub fn polish(&mut self) -> Result<(), Halt> {
        self.reweigh_loose()?;
        self.settle();
        Ok(())
    }

    /// The part of [`polish`](Self::polish) that asks nothing.
    pub fn settle(&mut self) {
        if self.precision.is_noisy() {
            self.refit();
        } else {
            let tidied: Vec<Monomial> = self.found().iter().map(tidied).collect();
            self.replace_found(tidied);
        }
    }

    fn reweigh_loose(&mut self) -> Result<(), Halt> {
        let mut terms = self.found().to_vec();
        let joint_limit = JOINT_ERROR * self.found.lightest() / (terms.len() as f64).sqrt();
        let deviations = self.margin().deviations;
        let is_loose = |term: &Monomial| {
            let alone = self.net(self.offset.value + term.weight).variance;
            deviations * term.variance.sqrt() > joint_limit.min(OWN_ERROR * term.weight.abs())
                && term.variance > 4.0 * alone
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
        let size = items + 1;
        let mut normal = DMatrix::<f64>::zeros(size, size);
        let mut moments = DVector::<f64>::zeros(size);
        let mut equations = Vec::with_capacity(self.log.len());
        for (set, reading) in &self.log {
            let mut unknowns = self.found.terms.inside(set);
            // Fitting corrections, not weights, keeps the normal equations' own rounding out of the result.
            let residual = reading - self.offset.value - self.found.terms.sum(set).value();
            unknowns.push(items);
            let trust = 1.0 / self.precision.variance(*reading);
            for &column in &unknowns {
                moments[column] += trust * residual;
                unknowns.iter().for_each(|&row| normal[(row, column)] += trust);
            }
            equations.push((unknowns, residual, trust, self.precision.bound(*reading)));
        }
        let Some(covariance) = normal.cholesky().map(|factor| factor.inverse()) else { return };
        let corrections = &covariance * moments;
        let mut bounds = DVector::<f64>::zeros(size);
        for (unknowns, residual, trust, bound) in &equations {
            let explained: f64 = unknowns.iter().map(|&at| corrections[at]).sum();
            if (residual - explained).abs() > 3.0 * bound {
                return;
            }
            let mut influence = DVector::<f64>::zeros(size);
            unknowns.iter().for_each(|&at| influence += covariance.column(at));
            bounds += influence.abs() * (trust * bound);
        }
        let refitted = self.found().iter().enumerate().map(|(at, term)| {
            Estimate { value: term.weight + corrections[at], variance: covariance[(at, at)] }.term(term.ids().to_vec())
        });
        self.replace_found(refitted.collect::<Vec<_>>());
        self.offset = Estimate { value: self.offset.value + corrections[items], variance: covariance[(items, items)] };
        if self.found().len() == items {
            self.found.refit_bounds = bounds.as_slice()[..items].to_vec();
        } else {
            self.refit();
        }
    }
}

/// Turns 0.30000000000000004 into 0.3, where a decimal that short is unlikely to lie so close by chance.
fn tidied(term: &Monomial) -> Monomial {
    let deviation = term.variance.sqrt();
    let digits = (term.weight.abs() / deviation).log10().min(16.0) - 3.0;
    let short = (digits >= 1.0).then(|| format!("{:.*e}", digits as usize - 1, term.weight).parse::<f64>().ok());
    match short.flatten() {
        Some(short) if (short - term.weight).abs() <= 2.0 * deviation => {
            Estimate { value: short, variance: term.variance }.term(term.ids().to_vec())
        }
        _ => term.clone(),
    }
}
