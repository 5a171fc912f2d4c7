//! The oracle trait, and oracles made from closures.

use std::error::Error;

use crate::{Account, Control, Set};

/// Why an oracle could not answer: any error, kept whole so that the caller can downcast it.
pub type OracleError = Box<dyn Error + Send + Sync>;

/// Receives one answer of a round: the query's index in the round, and its reading.
pub type Deliver<'a> = dyn FnMut(usize, f64) -> Result<(), OracleError> + 'a;

/// A black box that gives a number for each set of ids.
///
/// # Examples
/// ```
/// use oracle::{Oracle, OracleError, Set};
///
/// struct Headcount;
///
/// impl Oracle for Headcount {
///     fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
///         Ok(round.iter().map(|set| set.len() as f64).collect())
///     }
/// }
///
/// assert_eq!(Headcount.answer(&[Set::full(3)])?, [3.0]);
/// # Ok::<(), OracleError>(())
/// ```
pub trait Oracle {
    /// Answers one round: a reading for each set, in the same order. The sets may be measured in any order, or at once.
    ///
    /// # Errors
    /// Any error ends the search, and is handed to its caller.
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError>;

    /// Answers one round, handing over each reading as it arrives. Override this in a slow oracle, so that a journal
    /// keeps the answers of a round that fails halfway.
    ///
    /// # Errors
    /// As [`answer`](Self::answer); also the first error from `deliver`.
    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        self.answer(round)?.into_iter().enumerate().try_for_each(|(index, reading)| deliver(index, reading))
    }

    /// Hears the account after each round, for a progress display. An oracle that wraps another passes it on.
    fn observe(&mut self, _account: &Account) {}

    /// Tells a search which revision to follow and when to stop. An oracle that wraps another passes it on: around a
    /// journal, a wrapper that does not would make the search follow the latest revision, and ask other sets.
    fn control(&self) -> Control {
        Control::default()
    }
}

macro_rules! forward_oracle {
    ($pointer:ty) => {
        impl<O: Oracle + ?Sized> Oracle for $pointer {
            fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
                (**self).answer(round)
            }

            fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
                (**self).answer_each(round, deliver)
            }

            fn observe(&mut self, account: &Account) {
                (**self).observe(account);
            }

            fn control(&self) -> Control {
                (**self).control()
            }
        }
    };
}

forward_oracle!(&mut O);
forward_oracle!(Box<O>);

/// An oracle that calls `weigh` once a query, with the ids in ascending order.
///
/// # Examples
/// ```
/// use oracle::{Oracle, Set};
///
/// let mut scale = oracle::from_fn(|ids| if ids.contains(&2) { 1.5 } else { 0.0 });
/// assert_eq!(scale.answer(&[Set::full(5), Set::empty(5)])?, [1.5, 0.0]);
/// # Ok::<(), oracle::OracleError>(())
/// ```
pub fn from_fn(mut weigh: impl FnMut(&[usize]) -> f64) -> impl Oracle {
    try_from_fn(move |ids| Ok::<f64, OracleError>(weigh(ids)))
}

/// Like [`from_fn`], for a closure that can fail.
///
/// # Examples
/// ```
/// use oracle::{Oracle, Set};
///
/// let mut scale = oracle::try_from_fn(|_| Err::<f64, _>("the scale is unplugged"));
/// assert!(scale.answer(&[Set::full(5)]).is_err());
/// ```
pub fn try_from_fn<E: Into<OracleError>>(weigh: impl FnMut(&[usize]) -> Result<f64, E>) -> impl Oracle {
    Closure(weigh)
}

struct Closure<F>(F);

impl<E: Into<OracleError>, F: FnMut(&[usize]) -> Result<f64, E>> Oracle for Closure<F> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        round.iter().map(|set| (self.0)(&set.to_vec()).map_err(Into::into)).collect()
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        for (index, set) in round.iter().enumerate() {
            deliver(index, (self.0)(&set.to_vec()).map_err(Into::into)?)?;
        }
        Ok(())
    }
}
