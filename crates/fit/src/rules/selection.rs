//! Forward and backward selection of rules on some of the rows.

use oracle::{Cancel, Cancelled};

use super::least_squares::{LeastSquares, Trials};
use super::{Columns, Rule};
use crate::dense::LANES;
use crate::mask::Mask;

/// The most rules. Time grows with its cube.
const MOST_RULES: usize = 1200;
/// The most passes at one price.
const MOST_PASSES: usize = 40;
/// A rule must differ from what the held ones span by this many rows' worth.
const LEAST_NOVELTY: f64 = 0.05;
/// A mean squared residual below this is rounding, for values of range 1.
const ROUNDING: f64 = 1e-22;

pub(super) struct Selection<'a> {
    columns: &'a Columns,
    values: &'a [f64],
    rows: Mask,
    row_count: usize,
    rules: Vec<Rule>,
    fit: LeastSquares,
    /// Meaningful only at `rows`.
    residuals: Vec<f64>,
    squared_error: f64,
}

impl<'a> Selection<'a> {
    /// Starts from the constant.
    pub fn new(columns: &'a Columns, values: &'a [f64], rows: Mask) -> Self {
        let mut fit = LeastSquares::default();
        let mut constant = [fit.trials(vec![rows.clone()], values)];
        fit.add(&mut constant, 0, 0);
        let (rules, row_count) = (vec![Rule::default()], rows.size());
        let mut selection =
            Self { columns, values, rows, row_count, rules, fit, residuals: Vec::new(), squared_error: 0.0 };
        selection.settle();
        selection
    }

    pub fn rules(&self) -> Vec<(Rule, f64)> {
        self.rules.iter().cloned().zip(self.fit.weights.iter().copied()).collect()
    }

    pub fn is_exact(&self) -> bool {
        self.squared_error <= ROUNDING * self.row_count as f64
    }

    pub fn is_full(&self) -> bool {
        self.rules.len() >= MOST_RULES.min(self.row_count * 3 / 5)
    }

    /// Whether each row is explained by the others too, and not by a weight of its own.
    pub fn is_overdetermined(&self) -> bool {
        self.rows.ids().all(|row| self.fit.leverage(row) < 1.0 - 1e-6)
    }

    /// Adds and drops rules until each one held, and none in reach, removes `price` residual variances of error.
    pub fn select(&mut self, price: f64, cancel: &Cancel) -> Result<(), Cancelled> {
        for _ in 0..MOST_PASSES {
            if self.is_exact() || self.is_full() {
                break;
            }
            let added = self.add_rules(price, cancel)?;
            self.settle();
            self.drop_rules(price, cancel)?;
            self.settle();
            if added <= self.rules.len() / 50 {
                break;
            }
        }
        Ok(())
    }

    fn variance(&self) -> f64 {
        (self.squared_error / (self.row_count - self.rules.len()).max(1) as f64).max(ROUNDING)
    }

    fn add_rules(&mut self, price: f64, cancel: &Cancel) -> Result<usize, Cancelled> {
        let held = self.rules.len();
        let length = 96 + held;
        let shortlist = self.columns.shortlist(&self.rules, &self.rows, &self.residuals, length, cancel)?;
        let trials = |rules: &[Rule]| {
            cancel.check()?;
            Ok(self
                .fit
                .trials(rules.iter().map(|rule| self.columns.meeting(rule, &self.rows)).collect(), &self.residuals))
        };
        let mut trials: Vec<Trials> = shortlist.chunks(LANES).map(trials).collect::<Result<_, _>>()?;
        let costs: Vec<f64> = shortlist.iter().map(cost).collect();
        let mut bar = 0.0f64;
        while self.rules.len() < held + 4 + held / 3 && !self.is_full() {
            cancel.check()?;
            let merits = costs.iter().enumerate().filter_map(|(at, cost)| {
                let (novelty, pull) = (trials[at / LANES].novelties[at % LANES], trials[at / LANES].pulls[at % LANES]);
                (novelty > LEAST_NOVELTY).then(|| (pull * pull / novelty / cost, at))
            });
            let best = merits.reduce(|best, next| if next.0 > best.0 { next } else { best });
            let Some((merit, at)) = best.filter(|best| best.0 > bar.max(price * self.variance())) else { break };
            bar = bar.max(0.1 * merit);
            self.fit.add(&mut trials, at / LANES, at % LANES);
            self.rules.push(shortlist[at].clone());
            self.squared_error -= merit * costs[at];
        }
        Ok(self.rules.len() - held)
    }

    fn drop_rules(&mut self, price: f64, cancel: &Cancel) -> Result<(), Cancelled> {
        let bar = 0.9 * price * self.variance();
        loop {
            cancel.check()?;
            let merits = (1..self.rules.len()).map(|at| (self.fit.worth(at) / cost(&self.rules[at]), at));
            let worst = merits.min_by(|left, right| left.0.total_cmp(&right.0));
            let Some((_, at)) = worst.filter(|worst| worst.0 < bar) else { return Ok(()) };
            self.fit.swap_remove(at);
            self.rules.swap_remove(at);
        }
    }

    fn settle(&mut self) {
        self.fit.refine(&self.fit.residuals(self.values));
        self.residuals = self.fit.residuals(self.values);
        self.squared_error = self.rows.ids().map(|row| self.residuals[row] * self.residuals[row]).sum();
    }
}

/// Longer rules are more numerous, so more of them fit by chance, and each must do more.
fn cost(rule: &Rule) -> f64 {
    const COSTS: [f64; 3] = [0.4, 0.85, 0.15];
    match rule.0.len() {
        0 | 1 => COSTS[0],
        length => COSTS[1] + COSTS[2] * (length - 2) as f64,
    }
}
