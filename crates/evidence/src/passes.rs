//! The outer loop: search, subtract what was found, check, and search the rest with fresh randomness.

use crate::tuning::patience::{
    EXPECTED_FAILURE, FEWEST_LEFT, FIRST_ZERO_LEVELS, MOST_EXCUSED_FAILURES, MOST_IDLE_NOISY_PASSES, MOST_IDLE_PASSES,
    MOST_PASSES, MOST_SPENT,
};
use crate::tuning::probes::{AFTER_FAILED_CHECK, MOST_AFTER_FAILED_CHECK};
use crate::tuning::rounding::FEW_ITEMS;
use crate::{Cause, Halt, Pace, Passed, Session};

/// What a pass is told about the passes before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attempt {
    /// How many came before.
    pub number: u32,
    /// How many of the latest found nothing.
    pub idle: u32,
    /// The number of items that the last one expected to have missed.
    pub doubt: f64,
}

impl Attempt {
    /// About how many items are left; unknown on the first pass.
    pub fn expected_items(&self) -> Option<f64> {
        (self.number > 0).then_some(self.doubt.max(FEWEST_LEFT))
    }

    /// The levels for which cells that weigh zero are kept. After a failed check something is there for certain.
    pub fn dig(&self) -> u32 {
        if self.number == 0 { 0 } else { FIRST_ZERO_LEVELS + self.idle }
    }
}

impl Session<'_> {
    /// Repeats `pass` until the check passes. A pass adds what it finds to the session, and returns the number of
    /// items that it expects to have missed.
    pub fn converge(&mut self, mut pass: impl FnMut(&mut Self, Attempt) -> Result<f64, Halt>) -> Result<Passed, Halt> {
        let spent_before = self.account().queries;
        self.calibrate()?;
        self.listen_for_noise();
        let mut attempt = Attempt::default();
        let most_idle = if self.precision.is_noisy() { MOST_IDLE_NOISY_PASSES } else { MOST_IDLE_PASSES };
        while attempt.number < MOST_PASSES && attempt.idle < most_idle {
            if let Some(passed) = self.complete_if_cheaper(1.0)? {
                return Ok(passed);
            }
            let before = self.clear_ids();
            attempt.doubt = self.within_allowance(|session| pass(session, attempt))?;
            if let Some(passed) = self.complete_if_cheaper(attempt.doubt)? {
                return Ok(passed);
            }
            self.polish()?;
            let may_fail = attempt.doubt > EXPECTED_FAILURE;
            let pace = if may_fail || attempt.number > 0 { Pace::Staged } else { Pace::AtOnce };
            if let Some(passed) = self.check(pace)? {
                return Ok(passed);
            }
            attempt.number += 1;
            attempt.idle = if self.clear_ids() == before { attempt.idle + 1 } else { 0 };
            self.probe_for_hidden_readings()?;
            let artefact = self.precision.may_be_artefact(self.found.lightest(), self.found.heaviest());
            let has_outspent = self.measures_noise() && self.has_outspent_everything(spent_before);
            if has_outspent {
                self.probe(MOST_AFTER_FAILED_CHECK)?;
            } else if !may_fail || artefact || attempt.number > MOST_EXCUSED_FAILURES || self.has_pile_at_extreme() {
                self.probe(MOST_AFTER_FAILED_CHECK.min(AFTER_FAILED_CHECK * attempt.number as usize))?;
            }
            // Probes of a few rounded weights can all add up, so that only the failing checks show the rounding.
            let keeps_failing = attempt.number > MOST_EXCUSED_FAILURES + 1 || has_outspent;
            let digits = self.blame_digits(2.0 * self.precision.shown_rounding(), 2);
            if let Some(cause) = digits.filter(|_| keeps_failing && self.found().len() <= 2 * FEW_ITEMS) {
                return Err(Halt::GiveUp(cause));
            }
            if has_outspent && attempt.number > MOST_EXCUSED_FAILURES {
                break;
            }
        }
        Err(Halt::GiveUp(if self.precision.is_noisy() { self.drowned() } else { Cause::CheckFailed }))
    }

    fn has_outspent_everything(&self, spent_before: u64) -> bool {
        let (times, checks) = MOST_SPENT;
        (self.account().queries - spent_before) as f64
            > times * self.model.everything(self.n) + (checks * self.check_size()) as f64
    }

    /// Faint items come and go with the noise, so only the others count as progress.
    fn clear_ids(&self) -> Vec<Vec<usize>> {
        let faint = self.faint_limit();
        self.found().iter().filter(|term| term.weight.abs() >= faint).map(|term| term.ids().to_vec()).collect()
    }
}
