//! Every reading passes through here, so that no set is paid for twice.

use std::collections::{HashMap, HashSet};

use evidence::{Cause, Estimate, Halt, Margin, Precision};
use oracle::{Meter, Oracle, Set};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::model::Model;
use crate::subset::{HALF, SPELLED_OUT, Subset, fingerprint};
use crate::{Options, default_limit};

/// Sets this search's random stream apart from that of `coins` and `graphs`, whose sets would not be fresh.
const STREAM: u64 = 0x7465_726D_7321;
/// Variances are squares, so readings outside this range would overflow or vanish in them.
const READING_RANGE: std::ops::RangeInclusive<f64> = 1e-120..=1e120;
/// The log keeps its first readings for good, and drops the older half of the rest when it holds this many ranges.
const LOGGED_FOR_GOOD: usize = 512;
const MOST_RANGES_LOGGED: usize = 1 << 22;
/// Under noise, a rest of this many times the margin of one reading is always unexplained. Variances would claim wider
/// margins for large sets, but refits keep their errors well below this.
const WIDEST_NOISY_MARGIN: f64 = 6.0;
/// A search that goes this many rounds without a new set is going in circles.
const MOST_IDLE_ROUNDS: u32 = 1 << 20;

/// A set and what the oracle gave for it.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub set: Subset,
    pub value: f64,
}

pub(crate) struct Ledger<'a> {
    pub n: usize,
    pub meter: Meter<'a>,
    pub precision: Precision,
    /// The reading of the empty set.
    pub offset: Estimate,
    pub rng: Pcg64,
    /// Readings in the order of their arrival.
    pub log: Vec<Reading>,
    /// Whether the ledger holds readings that the caller handed in.
    has_known: bool,
    ranges_logged: usize,
    answers: HashMap<u128, f64>,
    /// The queries that [`ask`](Self::ask) may still make.
    allowance: u64,
    idle_rounds: u32,
}

impl<'a> Ledger<'a> {
    pub fn new(n: usize, oracle: &'a mut dyn Oracle, options: &Options) -> Self {
        let mut ledger = Self {
            n,
            meter: Meter::new(oracle, options.max_queries),
            precision: Precision::new(options.tolerance.unwrap_or(0.0)),
            offset: Estimate::ZERO,
            rng: Pcg64::seed_from_u64(options.seed ^ STREAM),
            log: Vec::new(),
            has_known: !options.known.is_empty(),
            ranges_logged: 0,
            answers: HashMap::new(),
            allowance: if options.max_queries.is_some() { u64::MAX } else { default_limit(n) },
            idle_rounds: 0,
        };
        for (set, reading) in &options.known {
            ledger.record(key_of(set), ledger.spelled_out(set), *reading);
        }
        ledger
    }

    /// The readings of one round of a search.
    ///
    /// # Errors
    /// [`Cause::NotSparse`] if the round would pass the default limit.
    pub fn ask(&mut self, phase: &str, round: &[Subset]) -> Result<Vec<f64>, Halt> {
        let keys: Vec<u128> = round.iter().map(Subset::fingerprint).collect();
        let unread = self.unread(&keys).len() as u64;
        self.allowance = self.allowance.checked_sub(unread).ok_or(Halt::GiveUp(Cause::NotSparse))?;
        self.idle_rounds = if unread == 0 { self.idle_rounds + 1 } else { 0 };
        if self.idle_rounds > MOST_IDLE_ROUNDS {
            return Err(Halt::GiveUp(Cause::CheckFailed));
        }
        self.ask_past_limit(phase, round)
    }

    /// The readings of a round that does not count towards the default limit.
    pub fn ask_past_limit(&mut self, phase: &str, round: &[Subset]) -> Result<Vec<f64>, Halt> {
        let keys: Vec<u128> = round.iter().map(Subset::fingerprint).collect();
        let n = self.n;
        self.read(phase, &keys, |at| (round[at].to_set(n), Some(round[at].clone())))
    }

    /// The readings of a round from another crate's search. Its sets have to be walked to be recognised, which is
    /// skipped where they are large and none can have been handed in.
    pub fn relay(&mut self, phase: &str, round: &[Set]) -> Result<Vec<f64>, Halt> {
        if self.n > SPELLED_OUT && !self.has_known {
            let readings = self.meter.ask(phase, round)?;
            readings.iter().for_each(|&reading| self.precision.watch(reading));
            return Ok(readings);
        }
        let keys: Vec<u128> = round.iter().map(key_of).collect();
        let spelled_out: Vec<_> = round.iter().map(|set| self.spelled_out(set)).collect();
        self.read(phase, &keys, |at| (round[at].clone(), spelled_out[at].clone()))
    }

    fn read(
        &mut self,
        phase: &str,
        keys: &[u128],
        set_at: impl Fn(usize) -> (Set, Option<Subset>),
    ) -> Result<Vec<f64>, Halt> {
        self.poll()?;
        let unread = self.unread(keys);
        let (sets, to_log): (Vec<Set>, Vec<_>) = unread.iter().map(|&at| set_at(at)).unzip();
        let readings = self.meter.ask(phase, &sets)?;
        for ((at, set), reading) in unread.into_iter().zip(to_log).zip(readings) {
            self.record(keys[at], set, reading);
        }
        let scale = self.precision.scale();
        if scale != 0.0 && !READING_RANGE.contains(&scale) {
            let broken = format!("readings as large as {scale:e} are outside {READING_RANGE:?}; rescale the oracle");
            return Err(Halt::GiveUp(Cause::Hypothesis(broken)));
        }
        Ok(keys.iter().map(|key| self.answers[key]).collect())
    }

    /// The places of the keys that have no answer yet, without repeats.
    fn unread(&self, keys: &[u128]) -> Vec<usize> {
        let mut seen = HashSet::new();
        (0..keys.len()).filter(|&at| !self.answers.contains_key(&keys[at]) && seen.insert(keys[at])).collect()
    }

    fn spelled_out(&self, set: &Set) -> Option<Subset> {
        (self.n <= SPELLED_OUT).then(|| Subset::from_ids(set.iter()))
    }

    fn record(&mut self, key: u128, set: Option<Subset>, value: f64) {
        if self.answers.contains_key(&key) {
            return;
        }
        self.answers.insert(key, value);
        self.precision.watch(value);
        let Some(set) = set else { return };
        self.ranges_logged += set.ranges().len();
        self.log.push(Reading { set, value });
        if self.ranges_logged > MOST_RANGES_LOGGED {
            let dropped = self.log.drain(LOGGED_FOR_GOOD..(LOGGED_FOR_GOOD + self.log.len()) / 2);
            self.ranges_logged -= dropped.map(|reading| reading.set.ranges().len()).sum::<usize>();
        }
    }

    /// The first readings and the `latest` ones.
    pub fn first_and_latest(&self, latest: usize) -> impl Iterator<Item = &Reading> {
        let (first, rest) = self.log.split_at(self.log.len().min(LOGGED_FOR_GOOD));
        first.iter().chain(&rest[rest.len().saturating_sub(latest)..])
    }

    /// Like [`ask`](Self::ask), with each set beside its reading.
    pub fn readings(&mut self, phase: &str, round: Vec<Subset>) -> Result<Vec<Reading>, Halt> {
        let values = self.ask(phase, &round)?;
        Ok(round.into_iter().zip(values).map(|(set, value)| Reading { set, value }).collect())
    }

    /// A reading less the offset.
    pub fn net(&self, value: f64) -> Estimate {
        Estimate { value, variance: self.precision.variance(value) } - self.offset
    }

    /// What `model` leaves unexplained of a reading; exactly zero if errors can account for it.
    pub fn rest(&self, model: &Model, reading: &Reading) -> Estimate {
        self.cleared(self.net(reading.value) - model.sum(&reading.set))
    }

    /// A rest, or exactly zero if errors can account for it.
    pub fn cleared(&self, rest: Estimate) -> Estimate {
        if rest.value.abs() <= self.margin_of_rest(rest) { Estimate::ZERO } else { rest }
    }

    /// The most of a rest that errors can account for.
    pub fn margin_of_rest(&self, rest: Estimate) -> f64 {
        let margin = self.margin().of(rest.variance);
        if self.precision.is_noisy() { margin.min(WIDEST_NOISY_MARGIN * self.margin_of_one()) } else { margin }
    }

    /// The largest error that one reading is taken to have.
    pub fn margin_of_one(&self) -> f64 {
        self.margin().of(self.precision.variance(self.precision.scale()))
    }

    pub fn margin(&self) -> Margin {
        self.precision.margin()
    }

    /// A fresh set that holds each id with the chance 1/2.
    pub fn fair_set(&mut self) -> Subset {
        Subset::dealt(self.n, self.rng.next_u64(), HALF)
    }

    /// For long computations between rounds.
    pub fn poll(&self) -> Result<(), Halt> {
        Ok(self.meter.cancel().check()?)
    }
}

fn key_of(set: &Set) -> u128 {
    fingerprint(set.iter().map(|id| id..id + 1))
}
