//! Find a weighted graph from the total weight inside vertex sets.
//!
//! A hidden graph has `n` vertices and `m` weighted edges. An [oracle](oracle::Oracle) gives the total weight inside any
//! set of vertices, as the energy of a QUBO does, and [`find`] recovers the graph in few queries.

#[cfg(feature = "petgraph")]
mod convert;
pub mod paper;
mod tuned;

pub use coins::{Cause, Error, Hypotheses, Limit, Method, Noise, Options, Outcome, Outlier, Reading, Status};
#[cfg(feature = "petgraph")]
pub use convert::to_petgraph;
pub use oracle;

use descent::Strategy;
use evidence::{Model, Session, Term};

/// An edge or, if `u == v`, a vertex weight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The smaller end, in `0..n`.
    pub u: usize,
    /// The larger end.
    pub v: usize,
    /// Its weight.
    pub weight: f64,
    /// A bound on the error of `weight`. It holds for a verified result, unless items lighter than the
    /// [resolution](Outcome::resolution) are missing; then only the resolution does.
    pub error: f64,
}

impl Edge {
    /// `term` must have one id or two.
    fn of(term: Term) -> Self {
        Self { u: term.ids[0], v: term.ids[term.ids.len() - 1], weight: term.weight, error: term.error }
    }
}

impl From<Edge> for Term {
    fn from(Edge { u, v, weight, error }: Edge) -> Self {
        Self::new(if u == v { vec![u] } else { vec![u, v] }, weight, error)
    }
}

/// Finds the edges and vertex weights of a graph on the vertices `0..n`. Weights may be any signed reals.
///
/// The oracle must give a constant plus the weights of the vertices and edges inside the set. A result is
/// [verified](Status::Verified) only if it predicts fresh random readings; a wrong one does so with at most the chance
/// [`Options::risk`]. Every search ends, whatever the oracle does.
///
/// # Cost
/// With the default method, under 3 queries an edge for real weights and 3 to 7 for small whole numbers, plus 51 for
/// the check at the default risk. Time and memory follow `m`, and grow only with the logarithm of `n`. The exception is
/// small whole weights on up to a few thousand vertices, where time in `n²`, a few minutes at most, saves queries.
///
/// # Errors
/// [`Error::Invalid`] if the options are out of range or the method is for coins only; [`Error::Oracle`] if the oracle
/// fails.
///
/// # Examples
/// ```
/// let energy = graphs::oracle::from_fn(|ids| {
///     let on = |id| f64::from(ids.contains(&id));
///     7.0 + 2.5 * on(3) * on(90) - on(40)
/// });
/// let found = graphs::find(100, energy, &graphs::Options::new())?;
/// assert!(found.status.is_verified());
/// let edges: Vec<_> = found.items.iter().map(|edge| (edge.u, edge.v, edge.weight)).collect();
/// assert_eq!((found.offset, edges), (7.0, vec![(3, 90, 2.5), (40, 40, -1.0)]));
/// assert!(found.account.queries < 150);
/// # Ok::<(), graphs::Error>(())
/// ```
pub fn find(n: usize, mut oracle: impl oracle::Oracle, options: &Options) -> Result<Outcome<Edge>, Error> {
    find_dyn(n, &mut oracle, options)
}

/// Not generic, so that the search is compiled once, here, and not in each caller's crate.
fn find_dyn(n: usize, oracle: &mut dyn oracle::Oracle, options: &Options) -> Result<Outcome<Edge>, Error> {
    let (problem, settings) = ((n, Model::Graph), options.settings());
    let edges = |outcome: Outcome<Term>| outcome.map(Edge::of);
    match &options.method {
        Method::Auto => {
            Session::run(problem, oracle, settings, |session| tuned::search(session, Strategy::Joint)).map(edges)
        }
        Method::Halving => {
            Session::run(problem, oracle, settings, |session| tuned::search(session, Strategy::Direct)).map(edges)
        }
        Method::Kim(_) => paper::kim(n, oracle, options),
        Method::BinarySearch(hypotheses) => paper::binary_search(n, oracle, options, hypotheses),
        _ => Err(Error::Invalid("this method finds coins, not graphs".into())),
    }
}
