//! Least squares for the weights of a noisy search. Terms run into the thousands, so it uses conjugate gradients.

use evidence::Halt;
use oracle::{Monomial, Polynomial};

use crate::ledger::Ledger;
use crate::model::Model;

/// A weight as it stands counts as this share of a reading, so that one which the readings leave open stays put.
const INERTIA: f64 = 0.05;
/// A reading that misses by more than this many margins holds a term that is not found yet, and would bias the others.
const WIDEST_MISS: f64 = 1.5;
const MOST_STEPS: usize = 60;
/// The steps end once the squared gradient has fallen to this share.
const SETTLED: f64 = 1e-6;

/// Fits the weights and the constant to the first readings and the `latest` ones, and drops the terms that vanish.
pub(crate) fn refit(ledger: &mut Ledger, model: &mut Model, latest: usize) -> Result<(), Halt> {
    let mut terms =
        Polynomial::new(model.terms.iter().map(|(ids, w)| Monomial::new(ids.iter().copied(), w.value)).collect());
    let constant = model.len();
    let weights: Vec<_> = model.terms.values().copied().collect();
    let (mut rows, mut misses) = (Vec::new(), Vec::new());
    for reading in ledger.first_and_latest(latest) {
        ledger.poll()?;
        let mut row = terms.inside(&reading.set.to_set(ledger.n));
        let rest = row.iter().fold(ledger.net(reading.value), |rest, &at| rest - weights[at]);
        if rest.value.abs() <= WIDEST_MISS * ledger.margin_of_rest(rest) {
            row.push(constant);
            rows.push(row);
            misses.push(rest.value);
        }
    }
    let shifts = solve(ledger, &rows, &misses, constant + 1)?;
    ledger.offset.value += shifts[constant];
    // No weight is known worse than the readings of all its subsets would give it.
    let variance = ledger.precision.variance(ledger.precision.scale());
    for ((ids, weight), shift) in model.terms.iter_mut().zip(shifts) {
        weight.value += shift;
        weight.variance = weight.variance.min(variance * libm::exp2(ids.len() as f64));
    }
    let margin = ledger.margin_of_one();
    model.terms.retain(|_, weight| weight.value.abs() > margin);
    Ok(())
}

/// The shifts of the unknowns whose sums over the `rows` come nearest to the `misses`.
fn solve(ledger: &Ledger, rows: &[Vec<usize>], misses: &[f64], unknowns: usize) -> Result<Vec<f64>, Halt> {
    let spread = |value_of: &dyn Fn(usize, &[usize]) -> f64| {
        let mut sums = vec![0.0; unknowns];
        for (at, row) in rows.iter().enumerate() {
            let value = value_of(at, row);
            row.iter().for_each(|&unknown| sums[unknown] += value);
        }
        sums
    };
    let dot = |left: &[f64], right: &[f64]| left.iter().zip(right).map(|(left, right)| left * right).sum::<f64>();
    let diagonal = spread(&|_, _| 1.0);
    let scaled = |pulls: &[f64]| pulls.iter().zip(&diagonal).map(|(pull, count)| pull / (count + INERTIA)).collect();
    let (mut shifts, mut pulls) = (vec![0.0; unknowns], spread(&|at, _| misses[at]));
    let mut direction: Vec<f64> = scaled(&pulls);
    let mut size = dot(&pulls, &direction);
    let enough = SETTLED * size;
    for _ in 0..MOST_STEPS {
        ledger.poll()?;
        if size <= enough {
            break;
        }
        let mut response = spread(&|_, row| row.iter().map(|&unknown| direction[unknown]).sum());
        response.iter_mut().zip(&direction).for_each(|(response, along)| *response += INERTIA * along);
        let step = size / dot(&direction, &response);
        shifts.iter_mut().zip(&direction).for_each(|(shift, along)| *shift += step * along);
        pulls.iter_mut().zip(&response).for_each(|(pull, response)| *pull -= step * response);
        let next: Vec<f64> = scaled(&pulls);
        let earlier = std::mem::replace(&mut size, dot(&pulls, &next));
        direction.iter_mut().zip(next).for_each(|(along, next)| *along = next + size / earlier * *along);
    }
    Ok(shifts)
}
