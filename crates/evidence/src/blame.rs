//! Telling noise from an oracle of the wrong kind.

use oracle::Set;

use crate::probe::PHASE;
use crate::tuning::probes::{REACH_OF_DECIMALS, REPEATS};
use crate::{Cause, Halt, Session};

/// What [`Cause::Unrepeatable`] reports about the readings of one set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// The highest less the lowest.
    Range,
    /// The largest distance from the first.
    FromFirst,
}

impl Session<'_> {
    /// The cause, if the few decimals shown explain why a sum of so many `terms` is off by `miss`.
    pub(crate) fn blame_digits(&self, miss: f64, terms: usize) -> Option<Cause> {
        let rounding = self.precision.shown_rounding();
        let may_be_rounding =
            self.precision.has_few_decimals() && miss <= rounding * terms as f64 + self.margin().floor;
        let is_small = REACH_OF_DECIMALS * miss <= self.precision.scale();
        (self.measures_noise() && may_be_rounding && is_small).then(|| Cause::drowned(rounding))
    }

    /// Why these readings fit no oracle of the right kind: noise if they change when asked again, or else the model.
    ///
    /// # Cost
    /// One round, of four queries for each reading.
    ///
    /// # Errors
    /// As [`ask_raw`](Self::ask_raw).
    pub fn blame(&mut self, readings: &[(Set, f64)], spread: Spread) -> Result<Cause, Halt> {
        let round: Vec<Set> = readings.iter().flat_map(|(set, _)| vec![set.clone(); REPEATS]).collect();
        let repeats = self.ask_raw(PHASE, &round)?;
        let unexplained = readings.iter().zip(repeats.chunks(REPEATS)).filter_map(|(&(_, first), again)| {
            let [least, most] = [f64::min, f64::max].map(|pick| again.iter().copied().fold(first, pick));
            self.precision.tells_apart(least, most).then(|| match spread {
                Spread::Range => most - least,
                Spread::FromFirst => (most - first).max(first - least),
            })
        });
        Ok(unexplained.reduce(f64::max).map_or(self.model.violation(), Cause::unrepeatable))
    }
}
