//! Robust sparse least squares. Weights, bad readings and bends in the blank's drift all compete for a place in the fit.

mod fit;
mod noise;
mod stepwise;

use self::fit::Blank;
pub use self::fit::{Fit, Weight};
pub use self::noise::Noise;
use self::noise::Sample;
use self::stepwise::Stepwise;
use crate::design::{Both, Coding};
use crate::stats::{Bulk, highest, median, pull};
use crate::sweep::Sweep;
use crate::tuning::select::{
    BENDS, FEWEST_TRIED, LEAST_NOISE, MOST_OUTLIERS, MOST_STEPS, ROWS_PER_OUTLIER, SETTLED, SUSPECT, TRIED_SHARE,
    WILDEST,
};
use crate::{Bound, Design};

/// The median size of a normal error, in standard deviations.
const MEDIAN_ERROR: f64 = 0.6745;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unknown {
    Blank,
    /// A change in the blank's slope at this time.
    Bend(f64),
    Weight(usize),
    /// What is wrong with this row.
    Outlier(usize),
}

/// Where a step starts.
struct Guess {
    weights: Vec<(usize, f64)>,
    blank: Blank,
    expected: Vec<f64>,
    noise: Noise,
}

/// A row as least squares sees it. A bound is replaced by the reading that would pull at the guess just as it does.
struct Equation {
    residual: f64,
    variance: f64,
    /// How much of a reading it is worth.
    worth: f64,
}

struct Selection<'a> {
    design: &'a Design,
    bulk: Bulk,
    least_sd: f64,
    should_stop: &'a dyn Fn() -> bool,
}

impl Design {
    /// Fits the weights that stand out, starting from a guess at some of them, the likeliest first. It measures the
    /// noise, which is taken to be at least `least_sd`, sets bad readings aside and follows a slow drift of the blank.
    /// Once `should_stop` says so, it ends early with a poorer fit.
    ///
    /// # Cost
    /// At most 10 steps. For `m` weights and outliers, each takes `O(m³)` time and `4·m²` bytes, and a pass over the design.
    ///
    /// # Panics
    /// If `start` names an unknown that does not exist.
    pub fn select(&self, start: &[(usize, f64)], least_sd: f64, should_stop: &dyn Fn() -> bool) -> Fit {
        let mut bulk = Bulk::of(&self.rows.iter().map(|row| row.value).collect::<Vec<_>>());
        let least_sd = least_sd.max(LEAST_NOISE * bulk.variance.sqrt()).max(1e-14 * bulk.centre.abs()).max(1e-140);
        bulk.variance = bulk.variance.max(least_sd * least_sd);
        let selection = Selection { design: self, bulk, least_sd, should_stop };
        let mut guess = selection.first_guess(start);
        let mut fit = selection.step(&guess);
        for _ in 1..MOST_STEPS {
            if selection.has_settled(&guess, &fit) || should_stop() {
                break;
            }
            let weights = fit.weights.iter().map(|weight| (weight.unknown, weight.value)).collect();
            guess = Guess { weights, blank: fit.blank, expected: fit.expected, noise: fit.noise };
            fit = selection.step(&guess);
        }
        fit
    }

    fn predict(&self, weights: impl Iterator<Item = (usize, f64)>, blank: &Blank) -> Vec<f64> {
        let mut sums = vec![0.0; self.rows.len()];
        weights.for_each(|(unknown, weight)| self.rows_of(unknown).for_each(|row| sums[row] += weight));
        self.rows.iter().zip(sums).map(|(row, sum)| blank.at(row.time) + row.gain * sum).collect()
    }
}

impl Selection<'_> {
    fn first_guess(&self, start: &[(usize, f64)]) -> Guess {
        let rows = &self.design.rows;
        let sums = self.design.predict(start.iter().copied(), &Blank { start: 0.0, bends: Vec::new() });
        let any_measured = rows.iter().any(|row| row.bound == Bound::Equal);
        let rests = || {
            let telling = rows.iter().zip(&sums).filter(|(row, _)| row.bound == Bound::Equal || !any_measured);
            telling.map(|(row, sum)| row.value - sum)
        };
        let blank = median(rests());
        let sd = (median(rests().map(|rest| (rest - blank).abs())) / MEDIAN_ERROR).max(self.least_sd);
        Guess {
            weights: start.to_vec(),
            blank: Blank { start: blank, bends: Vec::new() },
            expected: sums.iter().map(|sum| blank + sum).collect(),
            noise: Noise { sd, relative: 0.0 },
        }
    }

    fn has_settled(&self, guess: &Guess, fit: &Fit) -> bool {
        let mut rows = self.design.rows.iter().zip(guess.expected.iter().zip(&fit.expected));
        guess.weights.len() == fit.weights.len()
            && rows.all(|(row, (before, after))| {
                let level = after - fit.blank(row.time);
                let (old, new) = (guess.noise.variance(level), fit.noise.variance(level));
                (before - after).abs() <= SETTLED * new.sqrt() && old < 2.0 * new && new < 2.0 * old
            })
    }

    fn equations(&self, guess: &Guess) -> Vec<Equation> {
        let wildest = WILDEST * self.bulk.reach.max(self.least_sd);
        let equation = |(row, &expected): (&crate::Row, &f64)| {
            let own = guess.noise.variance(expected - guess.blank.at(row.time));
            let (slope, curvature) = pull(row.bound, (row.value - expected).clamp(-wildest, wildest) / own.sqrt());
            // A bound that holds easily still keeps its row near the guess, or a weight seen only in such rows would go.
            let variance = (own / curvature).min(own.max(self.bulk.variance));
            Equation { residual: slope * variance / own.sqrt(), variance, worth: curvature }
        };
        self.design.rows.iter().zip(&guess.expected).map(equation).collect()
    }

    /// The blank, the weights held, and then all that is worth trying.
    fn pool(&self, guess: &Guess, equations: &[Equation]) -> Vec<Unknown> {
        let design = self.design;
        let surprises: Vec<f64> = equations.iter().map(|row| row.residual.abs() / row.variance.sqrt()).collect();
        let usual = median(surprises.iter().zip(equations).filter(|(_, row)| row.worth > 0.5).map(|(&size, _)| size));
        let beyond: Vec<f64> = surprises.iter().map(|surprise| surprise - SUSPECT * usual).collect();
        let suspects = highest(&beyond, (equations.len() / ROWS_PER_OUTLIER).min(MOST_OUTLIERS));

        // Cutting residuals hides a weight whose few rows all look bad; not cutting lets bad rows hide the rest.
        let codings: Vec<Coding> = design.shares.iter().map(|&share| Coding::centred(share)).collect();
        let tried = FEWEST_TRIED + guess.weights.len() / TRIED_SHARE;
        let mut new = Vec::new();
        for most in [f64::INFINITY, SUSPECT * usual] {
            let message = |((row, equation), surprise): ((&crate::Row, &Equation), &f64)| -> Both {
                let residual = equation.residual * if *surprise > most { most / surprise } else { 1.0 };
                [row.gain * residual / equation.variance, row.gain * row.gain / equation.variance]
            };
            let messages: Vec<Both> = design.rows.iter().zip(equations).zip(&surprises).map(message).collect();
            let gain = |[slope, curvature]: Both| if curvature > 0.0 { slope * slope / curvature } else { 0.0 };
            let mut gains: Vec<f64> = design.backward(&codings, &messages).into_iter().map(gain).collect();
            guess.weights.iter().map(|held| &held.0).chain(&new).for_each(|&unknown| gains[unknown] = 0.0);
            new.extend(highest(&gains, tried / 2));
        }
        let end = design.rows.iter().map(|row| row.time).fold(0.0, f64::max);
        let bends = (0..BENDS).map(|bend| Unknown::Bend(end * bend as f64 / BENDS as f64));
        let weights = guess.weights.iter().map(|held| held.0).chain(new).map(Unknown::Weight);
        [Unknown::Blank]
            .into_iter()
            .chain(weights)
            .chain(bends)
            .chain(suspects.into_iter().map(Unknown::Outlier))
            .collect()
    }

    /// For each row, its coefficients for the unknowns of the pool.
    fn entries(&self, pool: &[Unknown]) -> Vec<Vec<(usize, f64)>> {
        let rows = &self.design.rows;
        let mut entries = vec![Vec::new(); rows.len()];
        for (at, &unknown) in pool.iter().enumerate() {
            let mut enter = |row: usize, entry: f64| entries[row].push((at, entry));
            match unknown {
                Unknown::Blank => (0..rows.len()).for_each(|row| enter(row, 1.0)),
                Unknown::Bend(since) => (0..rows.len()).for_each(|row| enter(row, (rows[row].time - since).max(0.0))),
                Unknown::Weight(unknown) => self.design.rows_of(unknown).for_each(|row| enter(row, rows[row].gain)),
                Unknown::Outlier(row) => enter(row, 1.0),
            }
        }
        entries
    }

    fn step(&self, guess: &Guess) -> Fit {
        let (design, equations) = (self.design, self.equations(guess));
        let pool = self.pool(guess, &equations);
        let entries = self.entries(&pool);
        let typical = median(equations.iter().filter(|row| row.worth > 0.5).map(|row| row.variance));
        let typical = typical.max(self.least_sd * self.least_sd);
        let weighted = (0..equations.len()).map(|at| {
            let equation = &equations[at];
            let value = guess.expected[at] + equation.residual - guess.blank.start;
            (&entries[at][..], value, typical / equation.variance)
        });
        let mut stepwise = Stepwise {
            sweep: Sweep::new(pool.len(), weighted),
            pool: &pool,
            should_stop: self.should_stop,
            rows: equations.iter().map(|row| row.worth).sum(),
            candidates: design.unknowns().max(1) as f64,
            spread: self.bulk.variance,
            least: self.least_sd * self.least_sd,
        };
        let evidence = stepwise.run(1 + guess.weights.len());
        let sweep = stepwise.sweep;

        let mut blank = Blank { start: guess.blank.start + sweep.value(0), bends: Vec::new() };
        let (mut chosen, mut outliers) = (Vec::new(), Vec::new());
        for (at, &unknown) in pool.iter().enumerate().filter(|&(at, _)| sweep.is_in(at)) {
            match unknown {
                Unknown::Blank => {}
                Unknown::Bend(since) => blank.bends.push((since, sweep.value(at))),
                Unknown::Weight(unknown) => chosen.push((unknown, at)),
                Unknown::Outlier(row) => outliers.push(row),
            }
        }
        chosen.sort_unstable();
        outliers.sort_unstable();
        let expected = design.predict(chosen.iter().map(|&(unknown, at)| (unknown, sweep.value(at))), &blank);

        let is_telling = |at: &usize| equations[*at].worth > 0.1 && outliers.binary_search(at).is_err();
        let sample = |at: usize| {
            let (row, equation) = (&design.rows[at], &equations[at]);
            let residual = guess.expected[at] + equation.residual - expected[at];
            let leverage = sweep.variance(&entries[at]) * typical / equation.variance;
            let share = equation.worth;
            let freedom = share * (1.0 - leverage).max(0.0);
            Sample { level: expected[at] - blank.at(row.time), square: share * residual * residual, freedom }
        };
        let samples: Vec<Sample> = (0..equations.len()).filter(is_telling).map(sample).collect();
        let noise = Noise::of(&samples, self.least_sd);
        let change = |sample: &Sample| noise.variance(sample.level) / guess.noise.variance(sample.level);
        let unit = typical * if samples.is_empty() { 1.0 } else { median(samples.iter().map(change)) };
        let weight = |&(unknown, at): &(usize, usize)| Weight {
            unknown,
            value: sweep.value(at),
            sd: (unit * sweep.variance(&[(at, 1.0)])).sqrt(),
        };
        let (weights, places) = (chosen.iter().map(weight).collect(), chosen.iter().map(|&(_, at)| at).collect());
        let freedom = samples.iter().map(|sample| sample.freedom).sum();
        Fit { weights, noise, outliers, expected, freedom, evidence, blank, sweep, pool, places, unit }
    }
}
