//! Calibration, and probes that tell rounding from noise and from an oracle of the wrong kind.
//!
//! A probe deals the ids at random into one part more than a term has ids, and weighs every union of parts. The
//! alternating sum of those readings is zero for any oracle of the right kind, whatever it hides.

use oracle::{Order, Set};

use crate::tuning::pile_up::{LONG_SEARCH, SPACING};
use crate::tuning::probes::{
    AT_FIRST_CHECKPOINT, CHECKPOINT_GROWTH, CHECKPOINT_SPACING, FIRST_CHECKPOINT, FOR_ROUNDING, MOST_AT_CHECKPOINT,
    NOISY_OFFSET_READINGS,
};
use crate::{Cause, Estimate, Halt, Model, Session, Spread};

pub(crate) const PHASE: &str = "calibrate";

/// Whether the next round reads its first set twice, to notice noise.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Repeats {
    NotYet,
    No,
    Yes,
    /// Only if the readings have so few digits that the first two may have been equal by chance.
    IfCoarse,
}

/// When the next unprompted probes fall due.
pub(crate) struct Watch {
    digits_probed: bool,
    artefact_probed: bool,
    /// The queries from which light sets may be probed.
    light_sets_due: f64,
    repeats: Repeats,
    checkpoint: u64,
    checkpoint_probes: usize,
}

/// The readings of every union of the parts of one set.
pub(crate) struct Probe {
    /// How far their alternating sum is from zero, if the readings' error does not explain that.
    pub miss: Option<f64>,
    readings: Vec<(Set, f64)>,
}

impl Probe {
    /// How many of its sets read exactly `value`.
    pub fn count(&self, value: f64) -> usize {
        self.readings.iter().filter(|&&(_, reading)| reading == value).count()
    }

    fn size(&self) -> f64 {
        self.miss.unwrap_or(0.0)
    }
}

impl Session<'_> {
    /// Reads the offset, and from now on lets [`ask`](Self::ask) probe the oracle now and then.
    pub fn calibrate(&mut self) -> Result<(), Halt> {
        let count = if self.settings.tolerance.is_some_and(|bound| bound > 0.0) { NOISY_OFFSET_READINGS } else { 1 };
        let readings = self.ask_raw(PHASE, &vec![Set::empty(self.n); count])?;
        let first = readings[0];
        let repeatable = readings.iter().all(|&reading| reading == first);
        let value = first + readings.iter().map(|reading| reading - first).sum::<f64>() / count as f64;
        let variance = self.precision.variance(value) / if repeatable { 1.0 } else { count as f64 };
        self.offset = Estimate { value, variance };
        self.watch.get_or_insert(Watch {
            digits_probed: false,
            artefact_probed: false,
            light_sets_due: 0.0,
            repeats: Repeats::NotYet,
            checkpoint: FIRST_CHECKPOINT,
            checkpoint_probes: AT_FIRST_CHECKPOINT,
        });
        Ok(())
    }

    /// Whether noise is to be noticed and measured: no tolerance was given, and the revision does so.
    pub fn measures_noise(&self) -> bool {
        self.settings.tolerance.is_none() && self.rules().studies_instrument
    }

    /// Makes [`ask`](Self::ask) give up at once if the oracle is noisy, for at most two more queries.
    pub(crate) fn listen_for_noise(&mut self) {
        let is_due = self.measures_noise() && !self.precision.is_noisy();
        if let Some(watch) = self.watch.as_mut().filter(|watch| is_due && watch.repeats == Repeats::NotYet) {
            watch.repeats = Repeats::Yes;
        }
    }

    pub(crate) fn stop_listening(&mut self) {
        self.watch.iter_mut().for_each(|watch| watch.repeats = Repeats::No);
    }

    /// Asks a round that is not empty, with a repeat of its first set if one is due.
    pub(crate) fn ask_listening(&mut self, phase: &str, round: &[Set]) -> Result<Vec<f64>, Halt> {
        let is_coarse = self.precision.may_hide_noise();
        // The first set may be at the end of a range, where no noise shows. A blank that is not whole may show it.
        let blank = self.offset.value;
        let Some(Watch { repeats, .. }) = &mut self.watch else { return self.ask_raw(phase, round) };
        let is_due = *repeats == Repeats::Yes || (*repeats == Repeats::IfCoarse && is_coarse);
        let blanks = Vec::from_iter((*repeats == Repeats::Yes && blank.fract() != 0.0).then(|| Set::empty(self.n)));
        *repeats = match *repeats {
            Repeats::NotYet => Repeats::NotYet,
            Repeats::Yes if blanks.is_empty() => Repeats::IfCoarse,
            Repeats::Yes | Repeats::IfCoarse | Repeats::No => Repeats::No,
        };
        if !is_due {
            return self.ask_raw(phase, round);
        }
        let mut readings = self.ask_raw(phase, &[round, &round[..1], &blanks].concat())?;
        let mut pairs = [readings[0], blank].into_iter().zip(readings.split_off(round.len()));
        match pairs.find(|&(first, again)| self.precision.shows_noise(first, again)) {
            Some((first, again)) => Err(Halt::GiveUp(Cause::unrepeatable((first - again).abs()))),
            None => Ok(readings),
        }
    }

    /// Probes light sets, now and then, if small readings may be shown as the blank.
    pub(crate) fn probe_for_hidden_readings(&mut self) -> Result<(), Halt> {
        let spent = self.account().queries as f64;
        let is_open = self.watch.as_ref().is_some_and(|watch| spent >= watch.light_sets_due);
        if !(is_open && self.rules().studies_instrument && self.may_hide_small_readings(self.is_long_unprobed())) {
            return Ok(());
        }
        self.probe_light_sets()?;
        let due = SPACING * self.account().queries as f64;
        self.watch.iter_mut().for_each(|watch| watch.light_sets_due = due);
        Ok(())
    }

    /// Whether the search has run so long that probing light sets once would add little. Whole numbers are spared that.
    fn is_long_unprobed(&self) -> bool {
        let is_long = self.account().queries as f64 >= LONG_SEARCH * self.model.leverage() * self.model.leverage();
        is_long && !self.precision.are_whole() && self.watch.as_ref().is_some_and(|watch| watch.light_sets_due == 0.0)
    }

    pub(crate) fn probe_if_due(&mut self) -> Result<(), Halt> {
        // Where all readings lie on one side of the blank, items of both signs are as odd as a failed check.
        if self.found.has_both_signs() || self.is_long_unprobed() {
            self.probe_for_hidden_readings()?;
        }
        let spent = self.account().queries;
        let Some(watch) = &mut self.watch else { return Ok(()) };
        let mut probes = 0;
        if !watch.digits_probed && self.precision.looks_rounded() && !self.precision.is_noisy() {
            watch.digits_probed = true;
            probes = self.affordable(FOR_ROUNDING / self.model.degree() as usize);
        } else if !watch.artefact_probed && self.precision.may_be_artefact(self.found.lightest(), self.found.heaviest())
        {
            watch.artefact_probed = true;
            probes = self.affordable(FOR_ROUNDING);
        } else if spent >= watch.checkpoint {
            probes = watch.checkpoint_probes;
            watch.checkpoint *= CHECKPOINT_SPACING;
            watch.checkpoint_probes = (CHECKPOINT_GROWTH * probes).min(MOST_AT_CHECKPOINT);
        }
        self.probe(probes)
    }

    /// As many of so many probes as a small problem has room for, and at least one.
    fn affordable(&self, probes: usize) -> usize {
        (1..=probes).rfind(|count| self.ledger.has_room_for(count * self.model.probe_signs().len())).unwrap_or(1)
    }

    /// Runs `count` probes in one round. A single term of the wrong kind fails each with probability at least 2/9.
    ///
    /// # Errors
    /// [`Halt::Restart`] if the readings turn out to be rounded; [`Halt::GiveUp`] if rounding cannot be the cause.
    pub fn probe(&mut self, count: usize) -> Result<(), Halt> {
        let sets = self.sets_to_probe(count);
        let Some(first) = self.worst_miss(&sets)? else { return Ok(()) };
        // The error is about to be set from the misses, so see enough of them.
        let sets = self.sets_to_probe(FOR_ROUNDING.saturating_sub(count));
        let further = self.worst_miss(&sets)?;
        Err(self.explain(further.filter(|further| further.size() > first.size()).unwrap_or(first)))
    }

    /// The whole set holds every term. But if its reading happens to need no rounding, its parts round in step and show
    /// none, so once a check has failed, every other probe leaves some ids out.
    fn sets_to_probe(&mut self, count: usize) -> Vec<Set> {
        let (n, varies) = (self.n, self.rules().studies_instrument && self.checks_begun > 0);
        let set = |at: usize| match varies && at % 2 == 1 {
            true => Set::from_positions(&Order::natural(n).shuffled(self.fresh_seed()), std::iter::once(0..n - n / 4)),
            false => Set::full(n),
        };
        (0..count).map(set).collect()
    }

    /// What a failed probe means for the search.
    pub(crate) fn explain(&mut self, failed: Probe) -> Halt {
        if self.precision.widen_for(failed.size(), failed.readings.len() + 1) {
            return Halt::Restart;
        }
        if let Some(cause) = self.blame_digits(failed.size(), failed.readings.len() + 1) {
            return Halt::GiveUp(cause);
        }
        let readings = [&failed.readings[..], &[(Set::empty(self.n), self.offset.value)]].concat();
        let cause = self.blame(&readings, Spread::Range).and_then(|cause| {
            let may_be_range = cause == self.model.violation() && self.rules().studies_instrument;
            Ok(if may_be_range { self.pile_up(&failed)?.unwrap_or(cause) } else { cause })
        });
        cause.map_or_else(|halt| halt, Halt::GiveUp)
    }

    /// Probes each of `sets`, and returns the probe that fails by most.
    pub(crate) fn worst_miss(&mut self, sets: &[Set]) -> Result<Option<Probe>, Halt> {
        let failed = self.ask_probes(sets)?.into_iter().filter(|probe| probe.miss.is_some());
        Ok(failed.max_by(|a, b| a.size().total_cmp(&b.size())))
    }

    pub(crate) fn ask_probes(&mut self, sets: &[Set]) -> Result<Vec<Probe>, Halt> {
        let model = self.model;
        let round: Vec<Set> = sets.iter().flat_map(|set| model.probe_sets(set, self.fresh_seed())).collect();
        let (readings, signs) = (self.ask_raw(PHASE, &round)?, model.probe_signs());
        let probes = readings.chunks(signs.len()).zip(round.chunks(signs.len())).map(|(readings, sets)| {
            let mut sum = self.offset.value;
            let mut allowed = self.precision.bound(sum) + self.margin().floor;
            for (sign, &reading) in signs.iter().zip(readings) {
                sum += sign * reading;
                allowed += self.precision.bound(reading);
            }
            let readings = sets.iter().cloned().zip(readings.iter().copied()).collect();
            Probe { miss: (sum.abs() > allowed).then_some(sum.abs()), readings }
        });
        Ok(probes.collect())
    }
}

impl Model {
    /// Deals `set` by `seed` into one part more than a term has ids, and gives every union of parts but the empty one.
    /// Any earlier sampling of `set` is dropped.
    pub fn probe_sets(self, set: &Set, seed: u64) -> Vec<Set> {
        let parts = self.degree() + 1;
        let tickets = |union: u32| (0..u64::BITS).filter(move |ticket| union >> (ticket % parts) & 1 == 1);
        (1..1 << parts).map(|union| set.clone().dealt(seed, tickets(union).map(|ticket| 1 << ticket).sum())).collect()
    }

    /// The signs with which the [`probe_sets`](Self::probe_sets), less the blank, add up to zero for this model.
    pub fn probe_signs(self) -> Vec<f64> {
        (1..2u32 << self.degree()).map(|union| if union.count_ones() % 2 == 0 { 1.0 } else { -1.0 }).collect()
    }
}
