//! The sizes and the coin parameters that Algorithms A and B derive from the hypotheses.

use coins::paper::shared::Parameters;
use coins::{Error, Hypotheses};
use revisions::Math;

/// Algorithm A lists the members of each part.
const LARGEST_N: usize = 1 << 20;
/// `μ` has poles at both ends of the range of `δ`.
const MOST_RUNS: f64 = 1000.0;
/// Corollary 1.3 needs `ε < 1/2`, which Algorithm A's `ε` is not for small `m` or large `δ`.
const LARGEST_EPSILON: f64 = 0.49;

pub(super) struct Plan {
    /// The bound on the edges of the graph, which is half the paper's `m`.
    pub edges: usize,
    pub delta: f64,
    coins: Parameters,
}

/// The bound on the edges, cut to what `n` vertices have room for.
pub(super) fn edge_bound(n: usize, hypotheses: &Hypotheses) -> Result<usize, Error> {
    hypotheses.validate()?;
    if hypotheses.epsilon > 0.0 {
        return Err(Error::Invalid(
            "epsilon is for coins only: the theorem on graphs allows no lighter edges".to_owned(),
        ));
    }
    Ok((hypotheses.m as u128).min(n as u128 * (n as u128 + 1) / 2) as usize)
}

impl Plan {
    pub fn new(n: usize, hypotheses: &Hypotheses, math: Math) -> Result<Self, Error> {
        let (edges, delta) = (edge_bound(n, hypotheses)?, hypotheses.delta);
        let plan = Self { edges, delta, coins: Parameters::new(hypotheses, edges, math)? };
        if n > LARGEST_N {
            return Err(Error::Invalid(format!("Kim's method takes graphs of up to {LARGEST_N} vertices, not {n}")));
        }
        let runs = plan.for_part().runs.max(plan.for_vertex(1).runs).unwrap_or(1);
        if hypotheses.repeats.is_none() && f64::from(runs) > MOST_RUNS {
            let fault = format!("delta = {delta} would repeat a coin search {runs} times; give the number of repeats");
            return Err(Error::Invalid(fault));
        }
        Ok(plan)
    }

    /// `m` to this power, for the `m` of the cover.
    pub fn power(&self, exponent: f64) -> f64 {
        self.coins.math.powf(2.0 * self.edges.max(1) as f64, exponent)
    }

    /// Algorithm A's `(2m^(1/2−2δ), α, 3β, m^(−1/2+7δ), 4/(1−4δ))`.
    pub fn for_part(&self) -> Parameters {
        Parameters {
            m: (2.0 * self.power(0.5 - 2.0 * self.delta)).ceil() as usize,
            log_ratio: self.coins.log_ratio + self.coins.math.log2(3.0),
            epsilon: self.power(-0.5 + 7.0 * self.delta).min(LARGEST_EPSILON),
            runs: self.runs(4.0 / (1.0 - 4.0 * self.delta)),
            ..self.coins
        }
    }

    /// Algorithm B's `(2m^δ·d, α, β, 0, 1/δ)`, for a vertex of degree `d` in `G₂`.
    pub fn for_vertex(&self, degree: usize) -> Parameters {
        let m = (2.0 * self.power(self.delta) * degree as f64).ceil() as usize;
        Parameters { m, runs: self.runs(1.0 / self.delta), ..self.coins }
    }

    /// One run fails with probability `O(m^(−0.8))`, so `O(m^(−μ))` takes `μ/0.8` of them.
    fn runs(&self, mu: f64) -> Option<u32> {
        self.coins.runs.or(Some((1.25 * mu).ceil() as u32))
    }
}
