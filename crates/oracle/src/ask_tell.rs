//! Turns a search inside out, so that the caller owns the loop.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::{Deliver, Oracle, OracleError, Set};

/// Runs any search on a thread of its own, and hands its rounds to the caller. Dropping this abandons the search.
///
/// To outlive the process, wrap the search's oracle in a [`Journal`](crate::journal::Journal), or use
/// [`History::replay`](crate::journal::History::replay).
///
/// # Examples
/// ```
/// use oracle::{AskTell, Set};
///
/// // A real search would be `coins::find(n, scale, &options)`.
/// let mut search = AskTell::new(|scale| scale.answer(&[Set::full(3), Set::empty(3)]));
/// while let Some(round) = search.ask() {
///     let readings: Vec<f64> = round.iter().map(|set| set.len() as f64).collect();
///     search.tell(&readings)?;
/// }
/// assert_eq!(search.finish()?, [3.0, 0.0]);
/// # Ok::<(), oracle::OracleError>(())
/// ```
#[derive(Debug)]
pub struct AskTell<T> {
    rounds: Receiver<Vec<Set>>,
    readings: Sender<(usize, f64)>,
    search: JoinHandle<T>,
    round: Vec<Set>,
    told: Vec<bool>,
}

/// Why readings were refused. The search is as it was, so they can be told again.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TellError {
    /// There is not one reading for each set of the round.
    #[error("the round has {expected} queries, but {found} readings were told")]
    #[non_exhaustive]
    Count {
        /// The size of the round.
        expected: usize,
        /// The number of readings.
        found: usize,
    },
    /// The round has no query at this index, or that query has its reading.
    #[error("query {0} of the round is not waiting for a reading")]
    NotWaiting(usize),
    /// The reading for this index is NaN or infinite.
    #[error("the reading for query {0} of the round is not finite")]
    NotFinite(usize),
}

impl<T: Send + 'static> AskTell<T> {
    /// Starts `search`, which must ask the oracle that it is given.
    pub fn new(search: impl FnOnce(&mut dyn Oracle) -> T + Send + 'static) -> Self {
        let (round_sender, rounds) = mpsc::channel();
        let (readings, reading_receiver) = mpsc::channel();
        let search = thread::spawn(move || search(&mut Relay { rounds: round_sender, readings: reading_receiver }));
        Self { rounds, readings, search, round: Vec::new(), told: Vec::new() }
    }

    /// The current round, which stays the same until all of it is told; `None` once the search has ended.
    pub fn ask(&mut self) -> Option<&[Set]> {
        if self.told.iter().all(|&told| told) {
            self.round = self.rounds.recv().ok()?;
            self.told = vec![false; self.round.len()];
        }
        Some(&self.round)
    }

    /// Answers the whole round that [`ask`](Self::ask) gave, in its order.
    ///
    /// # Errors
    /// Any [`TellError`]; then none of the readings is taken.
    pub fn tell(&mut self, readings: &[f64]) -> Result<(), TellError> {
        if readings.len() != self.round.len() {
            return Err(TellError::Count { expected: self.round.len(), found: readings.len() });
        }
        readings.iter().enumerate().try_for_each(|(index, &reading)| self.check(index, reading))?;
        readings.iter().enumerate().try_for_each(|(index, &reading)| self.tell_one(index, reading))
    }

    /// Answers the query at `index` of the round. The queries may be answered in any order.
    ///
    /// # Errors
    /// [`TellError::NotWaiting`] or [`TellError::NotFinite`].
    pub fn tell_one(&mut self, index: usize, reading: f64) -> Result<(), TellError> {
        self.check(index, reading)?;
        self.told[index] = true;
        if self.readings.send((index, reading)).is_err() {
            // The search has failed in mid-round; `finish` says why.
            self.told.fill(true);
        }
        Ok(())
    }

    /// What the search returned. If it is still asking, its oracle fails, and this is what it makes of that.
    ///
    /// # Panics
    /// If the search panicked.
    pub fn finish(self) -> T {
        drop((self.rounds, self.readings));
        self.search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn check(&self, index: usize, reading: f64) -> Result<(), TellError> {
        match self.told.get(index) {
            Some(false) if reading.is_finite() => Ok(()),
            Some(false) => Err(TellError::NotFinite(index)),
            _ => Err(TellError::NotWaiting(index)),
        }
    }
}

struct Relay {
    rounds: Sender<Vec<Set>>,
    readings: Receiver<(usize, f64)>,
}

impl Oracle for Relay {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        crate::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        const ABANDONED: &str = "the search was abandoned before its end";
        if !round.is_empty() {
            self.rounds.send(round.to_vec()).map_err(|_| ABANDONED)?;
        }
        for _ in round {
            let (index, reading) = self.readings.recv().map_err(|_| ABANDONED)?;
            deliver(index, reading)?;
        }
        Ok(())
    }
}
