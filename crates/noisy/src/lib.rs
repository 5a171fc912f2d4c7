//! Finds coins and edges from the readings of a real instrument: noisy, now and then bad, averaged or clipped.
//!
//! Halving subtracts readings from each other, so noise grows on the way down. This search reads random sets instead, and
//! decodes them together, which averages the noise. The crates `coins` and `graphs` hand over to it by themselves.
//!
//! # Examples
//! ```
//! use evidence::oracle::Simulated;
//! use evidence::{Model, Session, Settings};
//!
//! let mut scale = Simulated::coins([(3, 2.0), (70, -1.5)]).with_noise(0.1, 1);
//! let outcome = Session::run((100, Model::Coins), &mut scale, Settings::default(), noisy::search)?;
//! assert!(outcome.status.is_verified() && outcome.account.queries < 100);
//! assert_eq!(outcome.items.iter().map(|coin| coin.ids[0]).collect::<Vec<_>>(), [3, 70]);
//! assert!((outcome.noise.unwrap().sd - 0.058).abs() < 0.02);
//! # Ok::<(), evidence::Error>(())
//! ```

mod check;
mod decoder;
mod diagnose;
mod draw;
mod finder;
mod outliers;
mod readings;
mod search;
mod theory;
mod tuning;

pub use evidence;
use evidence::{Attempt, Cause, Halt, Passed, Session};

use crate::finder::Finder;
use crate::search::Search;

/// Finds the items of a session from random sets, and goes on from whatever the session has read and found.
///
/// # Cost
/// About 5 queries an item where the noise is under a fifth of the lightest weight, plus 30 for coins or 60 for a graph.
/// Time and memory follow the queries times the number of possible items.
///
/// # Errors
/// [`Halt::GiveUp`] with the cause, if the oracle is of the wrong kind, too noisy or too large.
pub fn search(session: &mut Session) -> Result<Passed, Halt> {
    Search::new(session, None, None).run()
}

/// Like [`Session::converge`], but where the instrument is too poor for `pass`, it goes on with [`search`]. If the
/// problem is too large for that and the noise is slight, `pass` still finds the items, and they are refitted.
///
/// # Errors
/// As [`search`].
pub fn converge(
    session: &mut Session,
    mut pass: impl FnMut(&mut Session, Attempt) -> Result<f64, Halt>,
) -> Result<Passed, Halt> {
    if !session.settings().reads_plain_sums() {
        return search(session);
    }
    let halt = match session.converge(&mut pass) {
        Err(halt) if may_be_noise(session, &halt) => halt,
        ending => return ending,
    };
    let spent = session.account().queries;
    match Search::new(session, Some(Finder::new(&mut pass)), None).run() {
        // With nothing left to spend, it has learnt nothing that the first cause does not say.
        Err(Halt::GiveUp(_)) if session.account().queries == spent => Err(halt),
        ending => ending,
    }
}

/// Whether a search that takes readings to be exact may have ended for that reason, and should hand over.
pub fn may_be_noise(session: &Session, halt: &Halt) -> bool {
    session.measures_noise()
        && match halt {
            Halt::GiveUp(Cause::Unrepeatable { .. } | Cause::CheckFailed) => true,
            Halt::GiveUp(Cause::Drowned { .. }) => session.precision.has_few_decimals(),
            _ => false,
        }
}

/// What a search in few rounds has asked, and what it may still ask.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pools {
    /// The share of the coins that each of its random pools held.
    pub density: f64,
    /// The rounds that it may take in all.
    pub most_rounds: u64,
    /// The most coins in any query.
    pub most_in_pool: Option<usize>,
}

impl Pools {
    /// Pools of this density, with these limits.
    pub fn new(density: f64, most_rounds: u64, most_in_pool: Option<usize>) -> Self {
        Self { density, most_rounds, most_in_pool }
    }

    /// Goes on from the pools that the session has read, as [`search`] does but within the limits.
    ///
    /// # Errors
    /// As [`search`], and [`Halt::GiveUp`] if the rounds run out.
    pub fn search(self, session: &mut Session) -> Result<Passed, Halt> {
        Search::new(session, None, Some(self)).run()
    }
}
