//! Calibration, and probes that tell rounding from noise and from an oracle of the wrong kind.
//!
//! A probe deals the ids at random into one part more than a term has ids, and weighs every union of parts. The
//! alternating sum of those readings is zero for any oracle of the right kind, whatever it hides.

use oracle::Set;

use crate::tuning::probes::{
    AT_FIRST_CHECKPOINT, CHECKPOINT_GROWTH, CHECKPOINT_SPACING, FIRST_CHECKPOINT, FOR_ROUNDING, MOST_AT_CHECKPOINT,
    NOISY_OFFSET_READINGS,
};
use crate::{Estimate, Halt, Session, Spread};

pub(crate) const PHASE: &str = "calibrate";

/// When the next unprompted probes fall due.
pub(crate) struct Watch {
    digits_probed: bool,
    artefact_probed: bool,
    checkpoint: u64,
    checkpoint_probes: usize,
}

/// A failed probe.
struct Miss {
    /// How far its alternating sum is from zero.
    size: f64,
    readings: Vec<(Set, f64)>,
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
            checkpoint: FIRST_CHECKPOINT,
            checkpoint_probes: AT_FIRST_CHECKPOINT,
        });
        Ok(())
    }

    pub(crate) fn probe_if_due(&mut self) -> Result<(), Halt> {
        let spent = self.account().queries;
        let Some(watch) = &mut self.watch else { return Ok(()) };
        let mut probes = 0;
        if !watch.digits_probed && self.precision.looks_rounded() && !self.precision.is_noisy() {
            watch.digits_probed = true;
            probes = FOR_ROUNDING / self.model.degree() as usize;
        } else if !watch.artefact_probed && self.precision.may_be_artefact(self.found.lightest(), self.found.heaviest())
        {
            watch.artefact_probed = true;
            probes = FOR_ROUNDING;
        } else if spent >= watch.checkpoint {
            probes = watch.checkpoint_probes;
            watch.checkpoint *= CHECKPOINT_SPACING;
            watch.checkpoint_probes = (CHECKPOINT_GROWTH * probes).min(MOST_AT_CHECKPOINT);
        }
        self.probe(probes)
    }

    /// Runs `count` probes in one round. A single term of the wrong kind fails each with probability at least 2/9.
    ///
    /// # Errors
    /// [`Halt::Restart`] if the readings turn out to be rounded; [`Halt::GiveUp`] if rounding cannot be the cause.
    pub fn probe(&mut self, count: usize) -> Result<(), Halt> {
        let Some(first) = self.worst_miss(count)? else { return Ok(()) };
        // The error is about to be set from the misses, so see enough of them.
        let further = self.worst_miss(FOR_ROUNDING.saturating_sub(count))?;
        let miss = further.filter(|further| further.size > first.size).unwrap_or(first);
        if self.precision.widen_for(miss.size, 1 << self.parts()) {
            return Err(Halt::Restart);
        }
        Err(Halt::GiveUp(self.blame(&miss.readings, Spread::Range)?))
    }

    fn parts(&self) -> u32 {
        self.model.degree() + 1
    }

    /// The largest alternating sum that the readings' error does not explain.
    fn worst_miss(&mut self, count: usize) -> Result<Option<Miss>, Halt> {
        let parts = self.parts();
        let unions = 1..1u32 << parts;
        let mut round = Vec::new();
        for _ in 0..count {
            let seed = self.fresh_seed();
            round.extend(unions.clone().map(|union| {
                let tickets = (0..u64::BITS).filter(|ticket| union >> (ticket % parts) & 1 == 1);
                Set::full(self.n).dealt(seed, tickets.map(|ticket| 1 << ticket).sum())
            }));
        }
        let readings = self.ask_raw(PHASE, &round)?;
        let misses = readings.chunks(unions.len()).zip(round.chunks(unions.len())).filter_map(|(probe, sets)| {
            let mut sum = self.offset.value;
            let mut allowed = self.precision.bound(sum) + self.margin().floor;
            for (union, &reading) in unions.clone().zip(probe) {
                sum += if union.count_ones() % 2 == 0 { reading } else { -reading };
                allowed += self.precision.bound(reading);
            }
            let readings = sets.iter().cloned().zip(probe.iter().copied());
            let readings = readings.chain([(Set::empty(self.n), self.offset.value)]);
            (sum.abs() > allowed).then(|| Miss { size: sum.abs(), readings: readings.collect() })
        });
        Ok(misses.max_by(|a, b| a.size.total_cmp(&b.size)))
    }
}
