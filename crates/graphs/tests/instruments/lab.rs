//! A simulated instrument with the flaws of a real one, and the judge of a result. The benchmark uses it too.

use std::collections::BTreeMap;

use evidence::Term;
use graphs::{Options, Outcome, Reading};
use oracle::{Monomial, Oracle, OracleError, Polynomial, Set};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// What is hidden, and how it is read.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub is_graph: bool,
    pub n: usize,
    pub m: usize,
    /// The range of the weights' sizes.
    pub sizes: (f64, f64),
    pub is_positive: bool,
    pub sd: f64,
    pub relative: f64,
    /// Whether the noise is Student's with three degrees of freedom, and not normal.
    pub has_heavy_tails: bool,
    /// The share of the readings that is off by 1 to 10.
    pub outliers: f64,
    /// What each reading adds to the blank.
    pub drift: f64,
    pub is_mean: bool,
    /// Readings under this show as 0.
    pub dead_zone: Option<f64>,
    pub ceiling: Option<f64>,
    pub decimals: Option<i32>,
}

impl Case {
    pub const fn coins(n: usize, m: usize, sd: f64) -> Self {
        Self {
            is_graph: false,
            n,
            m,
            sizes: (1.0, 4.0),
            is_positive: false,
            sd,
            relative: 0.0,
            has_heavy_tails: false,
            outliers: 0.0,
            drift: 0.0,
            is_mean: false,
            dead_zone: None,
            ceiling: None,
            decimals: None,
        }
    }

    pub const fn graph(n: usize, m: usize, sd: f64) -> Self {
        Self { is_graph: true, ..Self::coins(n, m, sd) }
    }

    /// The options that declare the range and the mean, and nothing about the noise.
    pub fn options(&self, seed: u64) -> Options {
        let mut options = Options::new().seed(seed).reading(if self.is_mean { Reading::Mean } else { Reading::Sum });
        (options.floor, options.ceiling) = (self.dead_zone, self.ceiling);
        options
    }

    pub fn instrument(self, seed: u64) -> Instrument {
        let (mut rng, mut hidden) = (Pcg64::seed_from_u64(!seed), BTreeMap::new());
        while hidden.len() < self.m {
            let mut ids = rand::seq::index::sample(&mut rng, self.n, 1 + usize::from(self.is_graph)).into_vec();
            ids.sort_unstable();
            let sign = if self.is_positive || rng.random() { 1.0 } else { -1.0 };
            hidden.insert(ids, sign * rng.random_range(self.sizes.0..=self.sizes.1));
        }
        Instrument { case: self, hidden, sum: None, rng, asked: 0, has_shown_decimals: false, spoilt: Vec::new() }
    }
}

pub struct Instrument {
    case: Case,
    pub hidden: BTreeMap<Vec<usize>, f64>,
    sum: Option<Polynomial>,
    rng: Pcg64,
    asked: u64,
    has_shown_decimals: bool,
    /// The queries that got a bad reading, counted from 1.
    pub spoilt: Vec<u64>,
}

impl Instrument {
    pub fn search(&mut self, options: &Options) -> Outcome<Term> {
        let Case { n, is_graph, .. } = self.case;
        let outcome = match is_graph {
            true => graphs::find(n, self, options).map(|outcome| outcome.map(Term::from)),
            false => coins::find(n, self, options).map(|outcome| outcome.map(Term::from)),
        };
        outcome.expect("the options are valid, and the instrument does not fail")
    }

    pub fn is_verified_in(&self, outcome: &Outcome<Term>) -> bool {
        outcome.status.is_verified() && outcome.items.iter().map(|term| &term.ids).eq(self.hidden.keys())
    }

    /// Whether a verified result lists a false item, or is off in any weight by more than its resolution.
    pub fn is_belied_by(&self, outcome: &Outcome<Term>) -> bool {
        let mut errors = self.hidden.clone();
        outcome.items.iter().for_each(|term| *errors.entry(term.ids.clone()).or_default() -= term.weight);
        let is_off = |resolution: f64| errors.values().any(|error| error.abs() > resolution + self.unseen_rounding());
        outcome.status.is_verified() && (errors.len() > self.hidden.len() || outcome.resolution.is_none_or(is_off))
    }

    /// Readings that all happen to be whole numbers cannot show that they were rounded.
    fn unseen_rounding(&self) -> f64 {
        let last_place = self.case.decimals.map_or(0.0, |places| libm::exp10((-places).into()));
        if self.has_shown_decimals { 0.0 } else { last_place }
    }

    /// How many of the weights listed are further from the truth than their own bound.
    pub fn weights_astray(&self, outcome: &Outcome<Term>) -> usize {
        let is_astray = |term: &&Term| (self.hidden.get(&term.ids).unwrap_or(&0.0) - term.weight).abs() > term.error;
        outcome.items.iter().filter(is_astray).count()
    }

    fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(1.0 - self.rng.random::<f64>())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.rng.random::<f64>())
    }

    fn read(&mut self, set: &Set) -> f64 {
        let terms = || self.hidden.iter().map(|(ids, &weight)| Monomial::new(ids.iter().copied(), weight)).collect();
        let (case, sum) = (self.case, self.sum.get_or_insert_with(|| Polynomial::new(terms())).sum(set).value());
        let level = if case.is_mean { sum / set.len().max(1) as f64 } else { sum };
        let mut error = self.normal() * libm::hypot(case.sd, case.relative * level);
        if case.has_heavy_tails {
            error /= ([(); 3].map(|()| self.normal()).iter().map(|z| z * z).sum::<f64>() / 3.0).sqrt();
        }
        let mut value = level + error + case.drift * self.asked as f64;
        self.asked += 1;
        if self.rng.random_bool(case.outliers) {
            value += self.rng.random_range(1.0..10.0) * if self.rng.random() { 1.0 } else { -1.0 };
            self.spoilt.push(self.asked);
        }
        let value = if case.dead_zone.is_some_and(|zone| value.abs() < zone) { 0.0 } else { value };
        let value = value.min(case.ceiling.unwrap_or(f64::INFINITY));
        case.decimals.map(|places| libm::exp10(places.into())).map_or(value, |scale| (value * scale).round() / scale)
    }
}

impl Oracle for Instrument {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        let readings: Vec<f64> = round.iter().map(|set| self.read(set)).collect();
        self.has_shown_decimals |= readings.iter().any(|reading| reading.fract() != 0.0);
        Ok(readings)
    }
}

/// A small case with any mix of flaws, and weights down to the noise.
pub fn rough_case(seed: u64) -> Case {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let sd = [0.01, 0.05, 0.2, 0.4][rng.random_range(0..4)];
    let mut case = match rng.random_bool(0.2) {
        true => Case::graph(rng.random_range(8..20), rng.random_range(1..10), sd / 2.0),
        false => Case::coins(rng.random_range(20..200), rng.random_range(1..8), sd),
    };
    case.sizes.0 = if rng.random() { sd } else { 1.0 };
    (case.has_heavy_tails, case.is_positive) = (rng.random_bool(0.4), rng.random());
    match rng.random_range(0..8) {
        0 => case.outliers = 0.03,
        1 => case.relative = 0.03,
        2 => case.drift = sd / 50.0,
        3 => case.decimals = Some(1),
        4 => case.ceiling = Some(8.0),
        5 if !case.is_graph => (case.is_mean, case.sd) = (true, sd / 50.0),
        _ => {}
    }
    case
}
