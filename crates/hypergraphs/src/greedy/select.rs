//! Stepwise selection among the conjunctions that differ from a held one by one id.

use std::collections::HashSet;

use evidence::Halt;

use super::least_squares::{Column, DEPENDENT, Design, LeastSquares, dot};
use crate::knob;
use crate::ledger::Ledger;
use crate::model::{Ids, face};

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
    pub fn grow(&mut self, ledger: &Ledger, discount: f64, most: usize) -> Result<usize, Halt> {
        let mut candidates = self.shortlist(ledger)?;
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
        let held = self.held();
        let mut prices: Vec<f64> = self.fit.terms.iter().map(|term| price(&term.ids, &held)).collect();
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
        error / rows * libm::pow(rows / spare, knob("GAMMA", 2.0))
    }

    fn held(&self) -> HashSet<Ids> {
        self.fit.terms.iter().map(|term| term.ids.clone()).collect()
    }

    /// The most promising neighbours, with what it takes to judge them exactly.
    fn shortlist(&self, ledger: &Ledger) -> Result<Vec<Candidate>, Halt> {
        let held = self.held();
        let length = knob("L", 200.0) as usize;
        let mut rough = self.neighbours(ledger)?;
        let best_first =
            |a: &(f64, usize, usize), b: &(f64, usize, usize)| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)));
        let kept = knob("LL", 16.0) as usize * length;
        if rough.len() > kept {
            rough.select_nth_unstable_by(kept, best_first);
            rough.truncate(kept);
        }
        rough.sort_unstable_by(best_first);
        let mut seen = HashSet::new();
        let mut ranked = Vec::new();
        for (_, place, id) in rough {
            let mut ids = self.fit.terms[place].ids.clone();
            match ids.binary_search(&id) {
                Ok(at) => drop(ids.remove(at)),
                Err(at) => ids.insert(at, id),
            }
            if !held.contains(&ids) && seen.insert(ids.clone()) {
                let column = self.design.column(&ids);
                let pull = column.sum(&self.fit.residuals);
                // Each held face, and each held term around it, spans about half of what is left of the column.
                let faces = (0..ids.len()).filter(|&at| held.contains(&face(&ids, at))).count();
                let outside = column.count().max(1.0) * libm::exp2(-knob("FACE", 0.7) * faces as f64);
                let price = price(&ids, &held);
                ranked.push(Candidate { price, ids, column, coordinates: Vec::new(), outside, pull });
            }
        }
        let worth = |candidate: &Candidate| candidate.pull * candidate.pull / candidate.outside / candidate.price;
        ranked.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        ranked.truncate(length);
        for some in ranked.chunks_mut(32) {
            ledger.poll()?;
            let columns: Vec<Column> = some.iter().map(|candidate| candidate.column.clone()).collect();
            for (candidate, coordinates) in some.iter_mut().zip(self.fit.coordinates(&columns)) {
                candidate.outside = candidate.column.count() - dot(&coordinates, &coordinates);
                candidate.coordinates = coordinates;
            }
        }
        Ok(ranked)
    }

    /// For each held term and each id, roughly the error that adding or dropping the id would explain.
    fn neighbours(&self, ledger: &Ledger) -> Result<Vec<(f64, usize, usize)>, Halt> {
        let n = self.design.holding.len();
        let mut members = vec![0f32; n * self.design.values.len()];
        for (&id, column) in &self.design.holding {
            column.rows().for_each(|row| members[row * n + id] = 1.0);
        }
        let unit = self.variance().sqrt().max(f64::MIN_POSITIVE);
        let mut neighbours = Vec::new();
        for (place, term) in self.fit.terms.iter().enumerate() {
            ledger.poll()?;
            let mut pulls = vec![0f32; n];
            for row in term.column.rows() {
                let residual = (self.fit.residuals[row] / unit) as f32;
                pulls.iter_mut().zip(&members[row * n..][..n]).for_each(|(pull, member)| *pull += residual * member);
            }
            let count = term.column.count();
            for &id in &term.ids {
                let others: Ids = term.ids.iter().copied().filter(|&other| other != id).collect();
                pulls[id] = (knob("DOWN", 2.0) * self.design.column(&others).sum(&self.fit.residuals) / unit) as f32;
            }
            neighbours.extend(pulls.iter().enumerate().map(|(id, pull)| (f64::from(pull * pull) / count, place, id)));
        }
        Ok(neighbours)
    }
}

/// The error that a term must explain, in variances. Real terms seldom lack their faces, so each that is missing adds.
fn price(ids: &Ids, held: &HashSet<Ids>) -> f64 {
    let missing = (0..ids.len()).filter(|&place| !held.contains(&face(ids, place))).count();
    knob("P0", 5.0) + knob("P1", 3.0) * missing as f64 + knob("P2", 0.0) * ids.len() as f64
}
