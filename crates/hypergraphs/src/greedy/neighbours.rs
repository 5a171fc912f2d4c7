//! Finds the conjunctions, one id away from a held term, that are likely to explain the most.
//!
//! Judging one exactly takes time in the square of the number of terms, so two cheaper sieves come first.

use std::collections::HashSet;

use evidence::Halt;

use super::least_squares::{Column, Design, LeastSquares, SKETCH};
use crate::ledger::Ledger;
use crate::model::{Ids, face};

/// What a term costs, and each face that it lacks. Lower prices take in false terms, and higher ones need more readings.
const PRICE: f64 = 5.0;
const PRICE_OF_MISSING_FACE: f64 = 3.0;
/// The moves that pass the first sieve, and the second. Longer lists cost time in proportion, and save few readings.
const LONGLIST: usize = 3200;
const SHORTLIST: usize = 200;
/// Dropping an id changes about twice the readings that adding one does.
const DROP_BONUS: f64 = 2.0;

/// The held terms, as a set.
pub(super) struct Family(HashSet<Ids>);

impl Family {
    pub fn of(fit: &LeastSquares) -> Self {
        Self(fit.terms.iter().map(|term| term.ids.clone()).collect())
    }

    /// The error that a term must explain, in variances. Real terms seldom lack their faces, so each that is missing adds.
    pub fn price(&self, ids: &[usize]) -> f64 {
        let missing = (0..ids.len()).filter(|&place| !self.0.contains(&face(ids, place))).count();
        PRICE + PRICE_OF_MISSING_FACE * missing as f64
    }
}

/// A held term with one id added or dropped.
struct Move {
    promise: f64,
    place: usize,
    id: usize,
}

/// The most promising neighbours of the terms in `fit`, each with its column.
pub(super) fn shortlist(
    ledger: &mut Ledger,
    design: &Design,
    fit: &LeastSquares,
    family: &Family,
) -> Result<Vec<(Ids, Column)>, Halt> {
    let mut moves = moves(ledger, design, fit)?;
    let best_first = |a: &Move, b: &Move| b.promise.total_cmp(&a.promise).then((a.place, a.id).cmp(&(b.place, b.id)));
    if moves.len() > LONGLIST {
        moves.select_nth_unstable_by(LONGLIST, best_first);
        moves.truncate(LONGLIST);
    }
    moves.sort_unstable_by(best_first);
    let sketch = fit.sketch(design, &mut ledger.rng);
    let (mut seen, mut ranked) = (HashSet::new(), Vec::new());
    for Move { place, id, .. } in moves {
        let mut ids = fit.terms[place].ids.clone();
        match ids.binary_search(&id) {
            Ok(at) => drop(ids.remove(at)),
            Err(at) => ids.insert(at, id),
        }
        if !family.0.contains(&ids) && seen.insert(ids.clone()) {
            let column = design.column(&ids);
            let (mut pull, mut lanes) = (0.0, [0f32; SKETCH]);
            for row in column.rows() {
                pull += fit.residuals[row];
                lanes.iter_mut().zip(&sketch[row]).for_each(|(sum, lane)| *sum += lane);
            }
            let outside = f64::from(lanes.iter().map(|lane| lane * lane).sum::<f32>()) / SKETCH as f64;
            ranked.push((pull * pull / (outside + 1e-3) / family.price(&ids), ids, column));
        }
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(ranked.into_iter().take(SHORTLIST).map(|(_, ids, column)| (ids, column)).collect())
}

/// For each held term and each id, roughly the error that adding or dropping the id would explain.
fn moves(ledger: &Ledger, design: &Design, fit: &LeastSquares) -> Result<Vec<Move>, Halt> {
    let n = design.holding.len();
    let unit = fit.squared_error().sqrt().max(f64::MIN_POSITIVE);
    let mut residuals = vec![0f32; n * design.values.len()];
    for (&id, column) in &design.holding {
        column.rows().for_each(|row| residuals[row * n + id] = (fit.residuals[row] / unit) as f32);
    }
    let mut moves = Vec::new();
    for (place, term) in fit.terms.iter().enumerate() {
        ledger.poll()?;
        let mut pulls = vec![0f32; n];
        for row in term.column.rows() {
            pulls.iter_mut().zip(&residuals[row * n..][..n]).for_each(|(pull, residual)| *pull += residual);
        }
        for (at, &id) in term.ids.iter().enumerate() {
            pulls[id] = (DROP_BONUS * design.column(&face(&term.ids, at)).sum(&fit.residuals) / unit) as f32;
        }
        let count = term.column.count();
        moves.extend((0..n).map(|id| Move { promise: f64::from(pulls[id] * pulls[id]) / count, place, id }));
    }
    Ok(moves)
}
