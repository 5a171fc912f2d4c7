//! Find the terms of any order in a function of sets.
//!
//! A *term* is a set of ids with a weight, and its *order* is its size. An [oracle](oracle::Oracle) gives the sum of the
//! terms inside any set, as a weighted hypergraph, a tree ensemble or a higher-order energy does. [`find`] recovers the
//! `m` terms on `n` ids in few queries; [`shapley`] and [`to_spin`] work out what follows from them.

mod calibrate;
mod check;
mod delegate;
mod found;
mod grain;
mod greedy;
mod ledger;
mod model;
mod noise;
mod options;
mod peel;
mod refine;
mod search;
mod shapley;
mod spin;
mod subset;

pub use evidence::{Cause, Error, Outcome, Status, Term};
pub use found::Found;
pub use options::{Method, Options, default_limit};
pub use oracle;
pub use shapley::{ShapleyValue, shapley};
pub use spin::{Spin, TooManyTerms, to_spin};

/// Finds the terms on the ids `0..n`. It needs no order, no count and no range of weights, and weights may cancel.
///
/// A result is [verified](Status::Verified) only if it predicts fresh random readings. [`Found`] says what that promises
/// at each order. Every search ends: with no budget, at the latest at [`default_limit`].
///
/// # Cost
/// About 3 to 5 queries a term where terms cluster, and more where they lie at random, plus about 200 to calibrate and
/// check. Coins and graphs are handed to their own searches.
///
/// # Errors
/// [`Error::Invalid`] if the options are out of range; [`Error::Oracle`] if the oracle fails.
///
/// # Examples
/// ```
/// let model = hypergraphs::oracle::from_fn(|ids| {
///     let on = |id| f64::from(ids.contains(&id));
///     7.0 + 2.5 * on(3) * on(90) * (1.0 - on(40))
/// });
/// let found = hypergraphs::find(100, model, &hypergraphs::Options::new())?.outcome;
/// assert!(found.status.is_verified());
/// let terms: Vec<_> = found.items.iter().map(|term| (&term.ids[..], term.weight)).collect();
/// assert_eq!(terms, [(&[3, 90][..], 2.5), (&[3, 40, 90], -2.5)]);
/// assert!(found.offset == 7.0 && found.account.queries < 500);
/// # Ok::<(), hypergraphs::Error>(())
/// ```
pub fn find(n: usize, mut oracle: impl oracle::Oracle, options: &Options) -> Result<Found, Error> {
    search::run(n, &mut oracle, options)
}
