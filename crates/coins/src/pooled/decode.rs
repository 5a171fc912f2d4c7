//! The sparse least-squares decode: start from the likeliest coins, then fit, drop and add until the readings agree.

use evidence::{Estimate, Halt, Session};
use oracle::Monomial;
use regress::{Equation, LeastSquares, Solution};
use revisions::powi;

use super::beliefs;
use super::design::Equations;
use super::tuning::fit::{EXTRA_ROOM, LIKELY, MOST_STEPS, PATIENCE, PLAUSIBLE, RIDGE, SIGNIFICANT, STEPS_TO_FILL};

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

pub(super) fn decode(equations: &Equations, m: usize, session: &Session) -> Result<Decoded, Halt> {
    let precision = &session.precision;
    let (scale, floor, pools) = (precision.scale(), precision.margin().floor, equations.readings.len());
    let (noise, allowed) = (precision.variance(scale), (pools + 1) as f64 * powi(precision.bound(scale), 2));
    // With nearly as many coins as pools, anything could be fitted.
    let room = (2 * m + EXTRA_ROOM).min((pools + m) / 2);
    let chances = beliefs::chances(equations, m, noise, session)?;
    let mut support = highest(&chances, LIKELY, room);
    let (mut record, mut stalled) = (f64::INFINITY, 0);
    let mut decoded = Decoded { coins: Vec::new(), offset: Estimate::ZERO, verdict: Verdict::Unexplained };
    for _ in 0..MOST_STEPS {
        session.cancel().check()?;
        let Some(fit) = fit(equations, &support) else { break };
        let squares = fit.residuals().iter().map(|residual| residual * residual).sum::<f64>();
        let variance = noise.max(squares / (pools - support.len()) as f64);
        let estimate = |at: usize| Estimate { value: fit.values()[at], variance: variance * fit.variance(at) };
        let standing_out = |errors: f64| {
            let estimates = support.iter().enumerate().map(|(at, &coin)| (coin, estimate(at)));
            estimates.filter(move |(_, weight)| weight.value.abs() > errors * weight.variance.sqrt() + floor)
        };
        let term = |(coin, weight): (usize, Estimate)| weight.term([coin]);
        let (coins, fits): (Vec<Monomial>, _) = (standing_out(SIGNIFICANT).map(term).collect(), squares <= allowed);
        let verdict = match (fits, decoded.verdict) {
            (true, _) if coins.len() == support.len() => Verdict::Explained,
            (false, Verdict::Unexplained) => Verdict::Unexplained,
            _ => Verdict::Faint,
        };
        decoded = Decoded { coins, offset: estimate(support.len()), verdict };

        let errors = if fits { SIGNIFICANT } else { PLAUSIBLE };
        let mut next: Vec<usize> = standing_out(errors).map(|(coin, _)| coin).collect();
        let layers = equations.layers() as f64;
        let leftover = |coin| (equations.pools_of(coin).map(|row| fit.residuals()[row]).sum::<f64>() / layers).abs();
        let leftovers: Vec<f64> = (0..equations.coins).map(leftover).collect();
        let least = if fits { SIGNIFICANT * (variance / layers).sqrt() + floor } else { 0.0 };
        next.extend(highest(&leftovers, least, (m / STEPS_TO_FILL + 1).min(room - next.len())));
        next.sort_unstable();
        next.dedup();

        (record, stalled) = if squares < record / 2.0 { (squares, 0) } else { (record, stalled + 1) };
        if next == support || stalled > PATIENCE {
            break;
        }
        support = next;
    }
    Ok(decoded)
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

/// The least-squares weights of some coins, followed by a constant. The last equation is that of the empty set.
fn fit(equations: &Equations, support: &[usize]) -> Option<Solution> {
    let mut unknowns = vec![vec![support.len()]; equations.readings.len() + 1];
    for (at, &coin) in support.iter().enumerate() {
        equations.pools_of(coin).for_each(|row| unknowns[row].push(at));
    }
    let readings = equations.readings.iter().copied().chain([0.0]);
    let rows: Vec<Equation> =
        unknowns.into_iter().zip(readings).map(|(row, reading)| Equation::sum(row, reading)).collect();
    LeastSquares::new(support.len() + 1).with_ridge(RIDGE).solve(&rows)
}
