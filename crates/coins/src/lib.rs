//! Find the few non-zero items among many by weighing subsets.
//!
//! There are `n` coins, of which `m` have a non-zero weight. An [oracle](oracle::Oracle) gives the total weight of any
//! set of them, and [`find`] recovers the coins in few queries. [`paper`] holds the steps of Kim's algorithm.

mod coin;
mod options;
pub mod paper;
mod pooled;
mod tuned;

pub use coin::Coin;
pub use evidence::{Cause, Error, Limit, Noise, Outcome, Outlier, Reading, Status};
pub use options::{Method, Options};
pub use oracle;
pub use paper::Hypotheses;
pub use pooled::Pooled;

use descent::Strategy;
use evidence::{Model, Session};

/// Finds the non-zero coins among `0..n`, and their weights, which may be any signed reals.
///
/// The oracle must give a constant plus the weights of the coins in the set. A result is
/// [verified](Status::Verified) only if it predicts fresh random readings; a wrong one does so with at most the chance
/// [`Options::risk`]. Every search ends, whatever the oracle does.
///
/// # Cost
/// With the default method, about 2 queries a coin for real weights and 3 to 5 for small whole numbers, plus 21 for
/// the check at the default risk. Time and memory follow `m`, and grow only with the logarithm of `n`.
///
/// # Errors
/// [`Error::Invalid`] if the options are out of range; [`Error::Oracle`] if the oracle fails.
///
/// # Examples
/// ```
/// let weight = |id: usize| match id {
///     17 => 2.5,
///     4000 => -1.25,
///     _ => 0.0,
/// };
/// let scale = coins::oracle::from_fn(|ids| ids.iter().map(|&id| weight(id)).sum());
/// let found = coins::find(4096, scale, &coins::Options::new())?;
/// assert!(found.status.is_verified());
/// assert_eq!(found.items.iter().map(|coin| (coin.id, coin.weight)).collect::<Vec<_>>(), [(17, 2.5), (4000, -1.25)]);
/// assert!(found.account.queries < 62);
/// # Ok::<(), coins::Error>(())
/// ```
pub fn find(n: usize, mut oracle: impl oracle::Oracle, options: &Options) -> Result<Outcome<Coin>, Error> {
    find_dyn(n, &mut oracle, options)
}

/// Not generic, so that the search is compiled once, here, and not in each caller's crate.
fn find_dyn(n: usize, oracle: &mut dyn oracle::Oracle, options: &Options) -> Result<Outcome<Coin>, Error> {
    let (problem, settings) = ((n, Model::Coins), options.settings());
    let outcome = match &options.method {
        Method::Auto => Session::run(problem, oracle, settings, |session| tuned::search(session, Strategy::Joint)),
        Method::Halving => Session::run(problem, oracle, settings, |session| tuned::search(session, Strategy::Direct)),
        Method::Pooled(pooled) => {
            let search = pooled::PooledSearch::new(
                n,
                *pooled,
                oracle.control().revision.unwrap_or(oracle::Revision::LATEST).rules().math,
            )?;
            Session::run(problem, oracle, settings, |session| search.run(session))
        }
        Method::Kim(_) | Method::BinarySearch(_) => return paper::run(n, oracle, options, None),
    };
    Ok(outcome?.map(Coin::of))
}
