//! The sparse least-squares decode: start from the likeliest coins, then fit, drop and add until the readings agree.

use evidence::{Estimate, Precision};
use nalgebra::{DMatrix, DVector};
use oracle::Monomial;

use super::beliefs;
use super::design::Equations;

const LIKELY: f64 = 0.1;
/// Standard errors that a weight must reach to be reported; the best of a million zero coins stays below this.
const SIGNIFICANT: f64 = 6.0;
/// Standard errors that keep a coin in the running while the readings are not yet explained.
const PLAUSIBLE: f64 = 2.5;
const MOST_STEPS: usize = 100;
/// Steps in a row that may fail to halve the squared residual.
const PATIENCE: usize = 8;
/// Keeps the normal equations solvable when columns depend on each other. Refinement removes its bias.
const RIDGE: f64 = 1e-9;
const REFINEMENTS: usize = 3;

pub(super) struct Decoded {
    pub coins: Vec<Monomial>,
    /// What the fit adds to the reading of the empty set.
    pub offset: Estimate,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The coins account for every reading, to within its error.
    Explained,
    /// It takes further coins, which do not stand out from the readings' error.
    Faint,
    Unexplained,
}

pub(super) fn decode(equations: &Equations, m: usize, precision: &Precision) -> Decoded {
    let (scale, floor, pools) = (precision.scale(), precision.margin().floor, equations.readings.len());
    let (noise, allowed) = (precision.variance(scale), (pools + 1) as f64 * precision.bound(scale).powi(2));
    // With nearly as many coins as pools, anything could be fitted.
    let room = (2 * m + 8).min((pools + m) / 2);
    let chances = beliefs::chances(equations, m, noise);
    let mut support = highest(&chances, LIKELY, room);
    let (mut record, mut stalled) = (f64::INFINITY, 0);
    let mut decoded = Decoded { coins: Vec::new(), offset: Estimate::ZERO, verdict: Verdict::Unexplained };
    for _ in 0..MOST_STEPS {
        let Some(fit) = Fit::new(equations, &support) else { break };
        let squares = fit.residuals.iter().map(|residual| residual * residual).sum::<f64>();
        let variance = noise.max(squares / (pools - support.len()) as f64);
        let standing_out = |errors: f64| {
            let estimates = support.iter().enumerate().map(|(at, &coin)| (coin, fit.estimate(at, variance)));
            estimates.filter(move |(_, weight)| weight.value.abs() > errors * weight.variance.sqrt() + floor)
        };
        let term = |(coin, weight): (usize, Estimate)| weight.term([coin]);
        let (coins, fits): (Vec<Monomial>, _) = (standing_out(SIGNIFICANT).map(term).collect(), squares <= allowed);
        let verdict = match (fits, decoded.verdict) {
            (true, _) if coins.len() == support.len() => Verdict::Explained,
            (false, Verdict::Unexplained) => Verdict::Unexplained,
            _ => Verdict::Faint,
        };
        decoded = Decoded { coins, offset: fit.estimate(support.len(), variance), verdict };

        let errors = if fits { SIGNIFICANT } else { PLAUSIBLE };
        let mut next: Vec<usize> = standing_out(errors).map(|(coin, _)| coin).collect();
        let layers = equations.layers() as f64;
        let leftover = |coin| (equations.pools_of(coin).map(|row| fit.residuals[row]).sum::<f64>() / layers).abs();
        let leftovers: Vec<f64> = (0..equations.coins).map(leftover).collect();
        let least = if fits { SIGNIFICANT * (variance / layers).sqrt() + floor } else { 0.0 };
        next.extend(highest(&leftovers, least, (m / 8 + 1).min(room - next.len())));
        next.sort_unstable();
        next.dedup();

        (record, stalled) = if squares < record / 2.0 { (squares, 0) } else { (record, stalled + 1) };
        if next == support || stalled > PATIENCE {
            break;
        }
        support = next;
    }
    decoded
}

/// The places of the `count` highest scores above `least`, in ascending order.
fn highest(scores: &[f64], least: f64, count: usize) -> Vec<usize> {
    let mut places: Vec<usize> = (0..scores.len()).filter(|&at| scores[at] > least).collect();
    if places.len() > count {
        places.select_nth_unstable_by(count, |&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
        places.truncate(count);
    }
    places.sort_unstable();
    places
}

/// The least-squares weights of some coins, followed by a constant.
struct Fit {
    values: DVector<f64>,
    /// Each value's variance for readings of variance 1.
    gains: DVector<f64>,
    /// One for each pool, then one for the empty set.
    residuals: Vec<f64>,
}

impl Fit {
    fn new(equations: &Equations, support: &[usize]) -> Option<Self> {
        let size = support.len() + 1;
        let mut unknowns = vec![vec![size - 1]; equations.readings.len() + 1];
        for (at, &coin) in support.iter().enumerate() {
            equations.pools_of(coin).for_each(|row| unknowns[row].push(at));
        }
        let mut normal = DMatrix::from_diagonal_element(size, size, RIDGE);
        for row in &unknowns {
            row.iter().for_each(|&a| row.iter().for_each(|&b| normal[(b, a)] += 1.0));
        }
        let inverse = normal.cholesky()?.inverse();
        let readings: Vec<f64> = equations.readings.iter().copied().chain([0.0]).collect();
        let mut fit = Self { values: DVector::zeros(size), gains: inverse.diagonal(), residuals: readings.clone() };
        for _ in 0..REFINEMENTS {
            let mut moments = DVector::zeros(size);
            for (row, residual) in unknowns.iter().zip(&fit.residuals) {
                row.iter().for_each(|&at| moments[at] += residual);
            }
            fit.values += &inverse * moments;
            for ((row, reading), residual) in unknowns.iter().zip(&readings).zip(&mut fit.residuals) {
                *residual = reading - row.iter().map(|&at| fit.values[at]).sum::<f64>();
            }
        }
        Some(fit)
    }

    fn estimate(&self, at: usize, variance: f64) -> Estimate {
        Estimate { value: self.values[at], variance: variance * self.gains[at] }
    }
}
