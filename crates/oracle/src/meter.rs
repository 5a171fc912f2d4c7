//! The one door between a search and its oracle.

use crate::{Account, Cancel, Cancelled, Control, Milestone, Oracle, OracleError, Revision, Set};

/// Why a [`Meter`] gave no readings.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The round would pass the budget, so none of it was asked.
    #[error("the query budget is spent")]
    Budget,
    /// The oracle failed, or did not give exactly one finite reading for each query.
    #[error("{0}")]
    Oracle(OracleError),
    /// The search's [`Cancel`] was used.
    #[error("{Cancelled}")]
    Cancelled,
}

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Asks an oracle, counts what it costs and checks that the answers are well formed. See the [crate] example.
pub struct Meter<'a> {
    oracle: &'a mut dyn Oracle,
    budget: Option<u64>,
    account: Account,
    revision: Revision,
    cancel: Cancel,
}

impl<'a> Meter<'a> {
    /// A meter that lets at most `budget` queries through.
    pub fn new(oracle: &'a mut dyn Oracle, budget: Option<u64>) -> Self {
        let Control { revision, cancel } = oracle.control();
        let (revision, cancel) = (revision.unwrap_or(Revision::LATEST), cancel.unwrap_or_default());
        Self { oracle, budget, account: Account::default(), revision, cancel }
    }

    /// The revision that the search must follow.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// The switch that a long computation should look at.
    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// Asks one round and charges it to `phase`. An empty round is free.
    ///
    /// # Errors
    /// [`Stop::Budget`] if the whole round does not fit the budget; [`Stop::Oracle`] if the oracle fails, in which case
    /// the answers that did arrive are still charged; [`Stop::Cancelled`].
    pub fn ask(&mut self, phase: &str, round: &[Set]) -> Result<Vec<f64>, Stop> {
        if round.is_empty() {
            return Ok(Vec::new());
        }
        self.cancel.check()?;
        let asked_before = self.account.queries;
        if self.budget.is_some_and(|budget| asked_before + round.len() as u64 > budget) {
            return Err(Stop::Budget);
        }
        let mut readings = vec![f64::NAN; round.len()];
        let mut answered = 0;
        let outcome = self.oracle.answer_each(round, &mut |index, reading| {
            let slot = readings.get_mut(index).filter(|slot| slot.is_nan());
            let slot = slot.ok_or_else(|| format!("the oracle gave too many answers to {} queries", round.len()))?;
            if !reading.is_finite() {
                let query = asked_before + index as u64 + 1;
                return Err(format!("the oracle answered {reading} to query {query}; a reading must be finite").into());
            }
            *slot = reading;
            answered += 1;
            Ok(())
        });
        if answered > 0 {
            self.account.charge_round(phase, answered as u64);
        }
        outcome.map_err(|error| if error.is::<Cancelled>() { Stop::Cancelled } else { Stop::Oracle(error) })?;
        if answered < round.len() {
            return Err(Stop::Oracle(format!("the oracle gave {answered} answers to {} queries", round.len()).into()));
        }
        self.oracle.observe(&self.account);
        Ok(readings)
    }

    /// Records that the search now holds `found` items.
    pub fn note_found(&mut self, found: usize) {
        let Account { queries, milestones, .. } = &mut self.account;
        if milestones.last().map_or(0, |last| last.found) != found as u64 {
            milestones.pop_if(|last| last.queries == *queries);
            milestones.push(Milestone { queries: *queries, found: found as u64 });
        }
    }

    /// What has been spent so far.
    pub fn account(&self) -> &Account {
        &self.account
    }
}
