//! What the owner of an oracle tells the search that asks it: which revision to follow, and when to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use revisions::Revision;

use crate::{Account, Deliver, Oracle, OracleError, Set};

/// Stops a search from any thread. Clones share one switch.
///
/// A search looks at it before each round and during long computations. A round that has begun is finished, so that no
/// paid answer is lost; a slow oracle can end it sooner by returning the error of [`check`](Self::check).
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// The error of a [`Cancel`] that has been used.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the search was cancelled")]
#[non_exhaustive]
pub struct Cancelled;

impl Cancel {
    /// A switch that nobody has used yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the search to stop. This cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the search should stop. It costs one load from memory.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// For `?` in a loop.
    ///
    /// # Errors
    /// [`Cancelled`] once the search should stop.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}

/// A flag that a signal handler sets.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// What [`Oracle::control`] tells a search. By default it follows the latest revision, and nobody cancels it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Control {
    /// The revision to follow. A journal gives the one that began it.
    pub revision: Option<Revision>,
    /// The switch that stops the search.
    pub cancel: Option<Cancel>,
}

/// An oracle with a [`Control`] of the caller's choice, which any search obeys.
///
/// # Examples
/// ```
/// use oracle::{Cancel, Controlled, Meter, Set, Stop};
///
/// let cancel = Cancel::new();
/// let mut scale = Controlled::new(oracle::from_fn(|_| 1.0)).cancel(cancel.clone());
/// let mut meter = Meter::new(&mut scale, None);
/// assert!(meter.ask("total", &[Set::full(3)]).is_ok());
/// cancel.cancel();
/// assert!(matches!(meter.ask("total", &[Set::full(3)]), Err(Stop::Cancelled)));
/// ```
#[derive(Debug)]
pub struct Controlled<O> {
    oracle: O,
    control: Control,
}

impl<O: Oracle> Controlled<O> {
    /// `oracle`, with its own control for now.
    pub fn new(oracle: O) -> Self {
        Self { control: oracle.control(), oracle }
    }

    /// Lets `cancel` stop the search.
    #[must_use]
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.control.cancel = Some(cancel);
        self
    }

    /// Makes the search follow `revision`, for instance to repeat a seeded run of an earlier release.
    #[must_use]
    pub fn revision(mut self, revision: Revision) -> Self {
        self.control.revision = Some(revision);
        self
    }
}

impl<O: Oracle> Oracle for Controlled<O> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        self.oracle.answer(round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        self.oracle.answer_each(round, deliver)
    }

    fn observe(&mut self, account: &Account) {
        self.oracle.observe(account);
    }

    fn control(&self) -> Control {
        self.control.clone()
    }
}
