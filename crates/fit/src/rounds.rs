//! What is asked, and when the asking stops.
//!
//! The plan of rounds never depends on the budget, which only cuts it short. So a larger budget asks the same sets
//! first.

use oracle::{Cancel, Meter, Set, Stop};

use crate::conclude::{Conclusion, check_size};
use crate::design::{Design, REPEATS};
use crate::exact::{self, Decoded};
use crate::mask::{Mask, all_sets};
use crate::readings::Readings;
use crate::{Error, Fit, Options, max_readings};

/// The queries after which exact terms are sought. More stops would end an exact fit sooner, in more rounds.
const DECODING_STOPS: [u64; 7] = [64, 128, 256, 512, 1024, 4096, 16384];
/// With a target R², the fit is also judged at 2 and 3 times each power of two from this one on.
const FIRST_TARGET_STOP: u64 = 32;
/// A check adds one set of a random size for this many fair ones. Terms of high order show only in large sets.
const FAIR_SETS_PER_SIZED: usize = 3;

pub(crate) struct Rounds<'a> {
    meter: Meter<'a>,
    options: &'a Options,
    cancel: Cancel,
    design: Design,
    readings: Readings,
    /// The risk that the next check may take. Each takes half of what is left.
    risk: f64,
}

impl<'a> Rounds<'a> {
    pub fn new(n: usize, meter: Meter<'a>, options: &'a Options) -> Result<Self, Error> {
        let readings = Readings::given(n, &options.known, options.seed)?;
        check_size(n, options.max_queries.saturating_add(readings.rows.len() as u64))?;
        let mut design = Design::new(n, options.sampling, options.seed);
        for row in &readings.rows {
            design.reserve(&row.set);
        }
        let cancel = options.cancel.clone().unwrap_or_else(|| meter.cancel().clone());
        Ok(Self { meter, options, cancel, design, readings, risk: options.risk / 2.0 })
    }

    pub fn run(mut self) -> Result<Fit, Error> {
        self.ask_and_conclude().map_err(|error| match error {
            Error::Cancelled { .. } => Error::Cancelled { account: self.meter.account().clone() },
            other => other,
        })
    }

    fn ask_and_conclude(&mut self) -> Result<Fit, Error> {
        let is_covered = self.left() as f64 + self.readings.rows.len() as f64 >= all_sets(self.readings.n);
        if is_covered && self.options.target_r2.is_none() {
            self.ask_the_rest()?;
            return self.conclusion().best();
        }
        for stop in self.stops() {
            let wanted = stop.saturating_sub(self.meter.account().queries).min(self.left());
            let round = (&mut self.design).take(wanted as usize).map(|set| self.cancel.check().map(|()| set));
            let round = round.collect::<Result<_, _>>()?;
            self.ask("sample", round, true)?;
            if self.is_over() {
                break;
            }
            if let Some(fit) = self.try_to_end(stop)? {
                return Ok(fit);
            }
        }
        self.conclusion().best()
    }

    fn stops(&self) -> Vec<u64> {
        let mut stops = DECODING_STOPS.to_vec();
        if self.options.target_r2.is_some() {
            stops.extend((0..16).flat_map(|doublings| [2, 3].map(|times| (times * FIRST_TARGET_STOP) << doublings)));
        }
        stops.push(u64::MAX);
        stops.sort_unstable();
        stops.dedup();
        stops
    }

    fn try_to_end(&mut self, stop: u64) -> Result<Option<Fit>, Error> {
        if DECODING_STOPS.contains(&stop)
            && let Some(decoded) = Decoded::new(&self.readings, &self.cancel)?
            && let Some(fit) = self.check(decoded)?
        {
            return Ok(Some(fit));
        }
        let is_in_reach = !self.is_over() && self.readings.rows.len() <= max_readings(self.readings.n);
        let Some(target) = self.options.target_r2.filter(|_| is_in_reach) else { return Ok(None) };
        let estimate = self.conclusion().estimate()?;
        (estimate.unexplained.r2_interval()[0] >= target).then(|| self.conclusion().fitted(estimate)).transpose()
    }

    /// The closing check: sets that are drawn after the terms are fixed must all read as the terms say.
    fn check(&mut self, decoded: Decoded) -> Result<Option<Fit>, Error> {
        let (risk, fair) = (self.risk, exact::check_size(self.risk));
        self.risk /= 2.0;
        let mut sets = self.design.check_sets(fair, fair / FAIR_SETS_PER_SIZED);
        sets.retain(|set| self.design.reserve(set));
        let is_affordable = sets.len() as u64 <= self.left();
        self.ask("check", sets, false)?;
        if !(is_affordable && decoded.explains(&self.readings)) || self.readings.is_complete() {
            return Ok(None);
        }
        let exact = decoded.verified(&self.readings, fair, risk);
        self.conclusion().verified(decoded.model, exact).map(Some)
    }

    /// Every set that has no reading, and as far as the budget goes a second reading of the last ones.
    fn ask_the_rest(&mut self) -> Result<(), Error> {
        let n = self.readings.n;
        let mut sets: Vec<Mask> = (0..1 << n).map(Mask::from_index).filter(|set| self.design.reserve(set)).collect();
        if sets.len() <= max_readings(n) && n >= 2 {
            sets.extend_from_within(sets.len().saturating_sub(REPEATS.len())..);
        }
        self.ask("all sets", sets, false)
    }

    /// Asks as much of the round as the budget allows.
    fn ask(&mut self, phase: &str, mut round: Vec<Mask>, is_drawn: bool) -> Result<(), Error> {
        self.cancel.check()?;
        round.truncate(self.left().try_into().unwrap_or(usize::MAX));
        let sets: Vec<Set> = round.iter().map(|set| set.to_set(self.readings.n)).collect();
        let readings = self.meter.ask(phase, &sets).map_err(|stop| match stop {
            Stop::Cancelled => Error::Cancelled { account: self.meter.account().clone() },
            Stop::Oracle(source) => Error::Oracle { source, account: self.meter.account().clone() },
            other => Error::Invalid(other.to_string()),
        })?;
        round.into_iter().zip(readings).try_for_each(|(set, reading)| self.readings.add(set, reading, is_drawn))
    }

    fn left(&self) -> u64 {
        self.options.max_queries - self.meter.account().queries
    }

    fn is_over(&self) -> bool {
        self.left() == 0 || self.readings.is_complete()
    }

    fn conclusion(&self) -> Conclusion<'_> {
        Conclusion {
            readings: &self.readings,
            options: self.options,
            account: self.meter.account(),
            cancel: &self.cancel,
        }
    }
}
