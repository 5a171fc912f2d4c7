//! Stepwise selection among the conjunctions that differ from a held one by one id.

use evidence::Halt;

use super::least_squares::{Column, DEPENDENT, Design, LeastSquares, dot};
use super::neighbours::{Family, shortlist};
use crate::ledger::Ledger;
use crate::model::Ids;

/// The terms, fitted to a design.
pub(super) struct Selection {
    pub design: Design,
    pub fit: LeastSquares,
    /// The variance of a reading. No smaller error is worth a term.
    pub floor: f64,
}

struct Candidate {
    ids: Ids,
    column: Column,
    coordinates: Vec<f64>,
    /// The squared length of the column's part outside the span of the held terms.
    outside: f64,
    /// The column's product with the residuals.
    pull: f64,
    price: f64,
}

impl Selection {
    /// Fits the constant and `terms`.
    pub fn new(ledger: &Ledger, design: Design, terms: Vec<Ids>) -> Result<Self, Halt> {
        let mut fit = LeastSquares::new(&design);
        for ids in std::iter::once(Ids::new()).chain(terms) {
            ledger.poll()?;
            let column = design.column(&ids);
            let coordinates = fit.coordinates(std::slice::from_ref(&column));
            fit.push(ids, column, &coordinates[0]);
        }
        fit.solve(&design);
        Ok(Self { design, fit, floor: ledger.precision.variance(ledger.precision.scale()) })
    }

    pub fn ids(&self) -> Vec<Ids> {
        self.fit.terms[1..].iter().map(|term| term.ids.clone()).collect()
    }

    /// The readings beyond those that the weights use up.
    pub fn spare_rows(&self) -> f64 {
        (self.design.values.len() - self.fit.terms.len()) as f64
    }

    /// The variance of what the terms leave unexplained.
    pub fn variance(&self) -> f64 {
        self.fit.squared_error() / self.spare_rows().max(1.0)
    }

    /// Adds the neighbours that pay their price times `discount`, best first. Returns how many.
    pub fn grow(&mut self, ledger: &mut Ledger, discount: f64, most: usize) -> Result<usize, Halt> {
        let mut candidates = self.candidates(ledger)?;
        let (mut error, mut added) = (self.fit.squared_error(), 0);
        let worth = |candidate: &Candidate| candidate.pull * candidate.pull / candidate.outside / candidate.price;
        while self.fit.terms.len() < most {
            ledger.poll()?;
            candidates.retain(|candidate| candidate.outside > DEPENDENT);
            let places = 0..candidates.len();
            let Some(place) = places.max_by(|&a, &b| worth(&candidates[a]).total_cmp(&worth(&candidates[b]))) else {
                break;
            };
            let best = candidates.swap_remove(place);
            error -= best.pull * best.pull / best.outside;
            if worth(&best) <= discount * self.inflated(error, 1.0).max(self.floor).max(1e-12 * self.variance()) {
                break;
            }
            let length = best.outside.sqrt();
            for other in &mut candidates {
                let along = (other.column.overlap(&best.column) - dot(&other.coordinates, &best.coordinates)) / length;
                other.coordinates.push(along);
                other.outside -= along * along;
                other.pull -= along * best.pull / length;
            }
            self.fit.push(best.ids, best.column, &best.coordinates);
            added += 1;
        }
        self.fit.solve(&self.design);
        Ok(added)
    }

    /// Removes the terms that do not pay their price times `markup`, worst first.
    pub fn prune(&mut self, ledger: &Ledger, markup: f64) -> Result<(), Halt> {
        let family = Family::of(&self.fit);
        let mut prices: Vec<f64> = self.fit.terms.iter().map(|term| family.price(&term.ids)).collect();
        let mut error = self.fit.squared_error();
        loop {
            ledger.poll()?;
            let terms = &self.fit.terms;
            let loss = |place: usize| terms[place].weight * terms[place].weight / terms[place].inflation;
            let worths = (1..terms.len()).map(|place| (place, loss(place) / prices[place]));
            let Some((place, worth)) = worths.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            if worth > markup * self.inflated(error, 0.0).max(self.floor) {
                break;
            }
            error += loss(place);
            prices.remove(place);
            self.fit.remove(place);
        }
        self.fit.solve(&self.design);
        Ok(())
    }

    /// The variance that a squared error suggests with `more` terms. Selected terms take more of it than others would.
    fn inflated(&self, error: f64, more: f64) -> f64 {
        let (rows, spare) = (self.design.values.len() as f64, (self.spare_rows() - more).max(1.0));
        error / rows * (rows / spare) * (rows / spare)
    }

    /// The most promising neighbours, with what it takes to judge them exactly.
    fn candidates(&self, ledger: &mut Ledger) -> Result<Vec<Candidate>, Halt> {
        let family = Family::of(&self.fit);
        let (ids, columns): (Vec<_>, Vec<_>) = shortlist(ledger, &self.design, &self.fit, &family)?.into_iter().unzip();
        let coordinates = self.fit.coordinates(&columns);
        let candidate = |((ids, column), coordinates): ((Ids, Column), Vec<f64>)| Candidate {
            outside: column.count() - dot(&coordinates, &coordinates),
            pull: column.sum(&self.fit.residuals),
            price: family.price(&ids),
            ids,
            column,
            coordinates,
        };
        Ok(ids.into_iter().zip(columns).zip(coordinates).map(candidate).collect())
    }
}
