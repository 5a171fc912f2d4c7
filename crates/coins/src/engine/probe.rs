//! Calibration, and probes that tell rounding from noise and from an oracle of the wrong kind.
//!
//! A probe deals the ids at random into one part more than a term has ids, and weighs every union of parts. The
//! alternating sum of those readings is zero for any oracle of the right kind, whatever it hides.

use oracle::Set;

use super::{Estimate, Halt, Model, Session};
use crate::Cause;

const PHASE: &str = "calibrate";
/// Readings of the empty set that are averaged under noise, since its error enters every other value.
const NOISY_OFFSET_READINGS: usize = 8;
/// A rounded oracle fails a probe more often than not, so it passes this many less than once in 50 runs.
const ROUNDING_PROBES: usize = 6;
/// A search fed by a broken model finds items everywhere, so probes fall due at this count and each fourfold of it.
const FIRST_CHECKPOINT: u64 = 1024;
/// Readings of one set that are compared to tell noise from a wrong model.
const REPEATS: usize = 8;

/// When the next unprompted probes fall due.
pub(super) struct Watch {
    rounding_probed: bool,
    checkpoint: u64,
    checkpoint_probes: usize,
}

impl Session<'_> {
    /// Reads the offset, and from now on lets [`ask`](Self::ask) probe the oracle now and then.
    pub fn calibrate(&mut self) -> Result<(), Halt> {
        let count = if self.options.tolerance.is_some_and(|bound| bound > 0.0) { NOISY_OFFSET_READINGS } else { 1 };
        let readings = self.ask_raw(PHASE, &vec![Set::empty(self.n); count])?;
        let first = readings[0];
        let repeatable = readings.iter().all(|&reading| reading == first);
        let value = first + readings.iter().map(|reading| reading - first).sum::<f64>() / count as f64;
        let variance = self.precision.variance(value) / if repeatable { 1.0 } else { count as f64 };
        self.offset = Estimate { value, variance };
        self.watch.get_or_insert(Watch { rounding_probed: false, checkpoint: FIRST_CHECKPOINT, checkpoint_probes: 1 });
        Ok(())
    }

    pub(super) fn probe_if_due(&mut self) -> Result<(), Halt> {
        let spent = self.account().queries;
        let Some(watch) = &mut self.watch else { return Ok(()) };
        let mut probes = 0;
        if !watch.rounding_probed && self.precision.looks_rounded() && !self.precision.is_noisy() {
            watch.rounding_probed = true;
            probes = ROUNDING_PROBES;
        } else if spent >= watch.checkpoint {
            probes = watch.checkpoint_probes;
            watch.checkpoint *= 4;
            watch.checkpoint_probes = (2 * probes).min(32);
        }
        self.probe(probes)
    }

    /// Runs `count` probes in one round. A single term of the wrong kind fails each with probability at least 2/9.
    ///
    /// # Errors
    /// [`Halt::Restart`] if the readings turn out to be rounded; [`Halt::GiveUp`] if rounding cannot be the cause.
    pub fn probe(&mut self, count: usize) -> Result<(), Halt> {
        let Some(first_miss) = self.worst_miss(count)? else { return Ok(()) };
        // The error is about to be set from the misses, so see enough of them.
        let miss = first_miss.max(self.worst_miss(ROUNDING_PROBES.saturating_sub(count))?.unwrap_or(0.0));
        if self.precision.widen_for(miss, 1 << self.parts()) {
            return Err(Halt::Restart);
        }
        let repeats = self.ask_raw(PHASE, &vec![Set::full(self.n); REPEATS])?;
        let spread = repeats.iter().flat_map(|a| repeats.iter().map(move |b| a - b)).fold(0.0, f64::max);
        Err(Halt::GiveUp(match self.model {
            _ if spread > 2.0 * self.precision.bound(repeats[0]) => Cause::Unrepeatable { spread },
            Model::Coins => Cause::NotAdditive,
            Model::Graph => Cause::NotPairwise,
        }))
    }

    fn parts(&self) -> u32 {
        self.model.degree() + 1
    }

    /// The largest alternating sum that the readings' error does not explain.
    fn worst_miss(&mut self, count: usize) -> Result<Option<f64>, Halt> {
        let parts = self.parts();
        let unions = 1..1u32 << parts;
        let mut round = Vec::new();
        for _ in 0..count {
            let seed = self.fresh_seed();
            round.extend(unions.clone().map(|union| {
                let tickets = (0..64).filter(|ticket| union >> (ticket % parts) & 1 == 1);
                Set::full(self.n).dealt(seed, tickets.map(|ticket| 1 << ticket).sum())
            }));
        }
        let readings = self.ask_raw(PHASE, &round)?;
        let misses = readings.chunks(unions.len()).filter_map(|probe| {
            let mut sum = self.offset.value;
            let mut allowed = self.precision.bound(sum) + self.margin().floor;
            for (union, &reading) in unions.clone().zip(probe) {
                sum += if union.count_ones() % 2 == 0 { reading } else { -reading };
                allowed += self.precision.bound(reading);
            }
            (sum.abs() > allowed).then_some(sum.abs())
        });
        Ok(misses.reduce(f64::max))
    }
}
