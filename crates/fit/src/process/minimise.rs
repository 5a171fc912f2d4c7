//! Limited-memory BFGS, with a fixed number of evaluations.

use oracle::Cancelled;

use crate::dense::{add_scaled, dot};

/// The steps whose curvature is remembered.
const MEMORY: usize = 12;
/// No parameter moves by more in one step, as all are logarithms.
const LONGEST_MOVE: f64 = 1.5;
/// The search ends after two steps in a row that gain less log likelihood than this.
const NEGLIGIBLE_GAIN: f64 = 0.03;
/// The share of the gain promised by the slope that a step must deliver (Armijo's rule).
const SUFFICIENT_GAIN: f64 = 1e-4;

/// A value and its gradient.
pub(super) type Slope = (f64, Vec<f64>);

/// Descends from `point`. `curvatures` guesses the diagonal of the Hessian. A value that is not a number is a wall.
pub(super) fn minimise(
    mut point: Vec<f64>,
    curvatures: &[f64],
    evaluations: usize,
    evaluate: &dyn Fn(&[f64]) -> Result<Slope, Cancelled>,
) -> Result<Vec<f64>, Cancelled> {
    let (mut value, mut gradient) = evaluate(&point)?;
    let mut history: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    let (mut shrink, mut stalls) = (1.0, 0);
    for _ in 1..evaluations {
        let mut step = direction(&gradient, curvatures, &history);
        let length = shrink / step.iter().fold(1.0f64, |most, part| most.max(part.abs() / LONGEST_MOVE));
        step.iter_mut().for_each(|part| *part *= -length);
        let trial: Vec<f64> = point.iter().zip(&step).map(|(at, step)| at + step).collect();
        let (new_value, new_gradient) = evaluate(&trial)?;
        let is_better = new_value <= value + SUFFICIENT_GAIN * dot(&gradient, &step);
        if !is_better {
            shrink *= 0.3;
            continue;
        }
        let change: Vec<f64> = new_gradient.iter().zip(&gradient).map(|(new, old)| new - old).collect();
        if dot(&step, &change) > 0.0 {
            history.push((step, change));
            history.drain(..history.len().saturating_sub(MEMORY));
        }
        stalls = if value - new_value < NEGLIGIBLE_GAIN { stalls + 1 } else { 0 };
        (point, value, gradient, shrink) = (trial, new_value, new_gradient, 1.0);
        if stalls == 2 {
            break;
        }
    }
    Ok(point)
}

/// The estimated inverse Hessian times the gradient, by the two-loop recursion.
fn direction(gradient: &[f64], curvatures: &[f64], history: &[(Vec<f64>, Vec<f64>)]) -> Vec<f64> {
    let mut direction = gradient.to_vec();
    let mut shares = Vec::new();
    for (step, change) in history.iter().rev() {
        let share = dot(step, &direction) / dot(step, change);
        add_scaled(&mut direction, -share, change);
        shares.push(share);
    }
    let scale = history.last().map_or(1.0, |(step, change)| {
        dot(step, change) / change.iter().zip(curvatures).map(|(part, curvature)| part * part / curvature).sum::<f64>()
    });
    direction.iter_mut().zip(curvatures).for_each(|(part, curvature)| *part *= scale / curvature);
    for ((step, change), share) in history.iter().zip(shares.into_iter().rev()) {
        let correction = share - dot(change, &direction) / dot(step, change);
        add_scaled(&mut direction, correction, step);
    }
    direction
}
