//! The paper's graph methods on a user's oracle.

use coins::paper::shared::{REPAIR, conclude, math_of};
use coins::{Error, Hypotheses, Method, Options, Outcome};
use evidence::{Halt, Model, Passed, Session};
use oracle::Oracle;

use super::cover::Cover;
use super::plan::{Plan, edge_bound};
use super::{TraceA, TraceB};
use crate::Edge;

/// Corollary 4.7: Algorithm B from each side, then Algorithm A on what is left.
pub(crate) fn kim(n: usize, oracle: &mut dyn Oracle, options: &Options) -> Result<Outcome<Edge>, Error> {
    let (hypotheses, plan) = plan(n, oracle, options)?;
    run(n, oracle, options, |cover| {
        // The cover is symmetric, so exchanging X and Y gives the same graph again.
        cover.algorithm_b(&plan, &mut TraceB::default())?;
        cover.algorithm_b(&plan, &mut TraceB::default())?;
        cover.algorithm_a(&plan, &mut TraceA::default())?;
        check_and_repair(cover, hypotheses)
    })
}

/// Lemma 4.1.
pub(crate) fn binary_search(
    n: usize,
    oracle: &mut dyn Oracle,
    options: &Options,
    hypotheses: &Hypotheses,
) -> Result<Outcome<Edge>, Error> {
    let edges = edge_bound(n, hypotheses)?;
    run(n, oracle, options, |cover| {
        cover.binary_search("binary-search", &cover.whole_side(), 2.0 * edges as f64, edges)?;
        check_and_repair(cover, hypotheses)
    })
}

/// Runs Algorithm A alone, with the hypotheses of [`Method::Kim`] in `options`, and then the closing check with no
/// repair. It finds every edge with probability about `1 − m^(−δ)` if all degrees are below `m^(2δ)` (Lemma 4.4).
///
/// # Cost
/// `O(m·log(β/α)·log n / log m)` queries, and time `O(n)` for each part.
///
/// # Errors
/// [`Error::Invalid`] if a setting is out of range or the method is another; [`Error::Oracle`] if the oracle fails.
///
/// # Examples
/// ```
/// use graphs::{Hypotheses, Method, Options, oracle::Simulated};
///
/// let matching = Simulated::graph((0..60).map(|k| (k, k + 60, 1.0)));
/// let options = Options::new().method(Method::Kim(Hypotheses::new(60).weights(1.0, 1.0)));
/// let (outcome, trace) = graphs::paper::algorithm_a(120, matching, &options)?;
/// assert!(outcome.status.is_verified() && trace.paired.len() > 60);
/// # Ok::<(), graphs::Error>(())
/// ```
pub fn algorithm_a(n: usize, mut oracle: impl Oracle, options: &Options) -> Result<(Outcome<Edge>, TraceA), Error> {
    alone(n, &mut oracle, options, |cover, plan, trace| cover.algorithm_a(plan, trace))
}

/// Runs Algorithm B alone, with the hypotheses of [`Method::Kim`] in `options`, and then the closing check with no
/// repair. It looks only for the edges at vertices of degree `m^(2δ)` or more (Lemma 4.6), so the outcome is unverified
/// wherever it leaves other edges.
///
/// # Cost
/// `O(m·log(β/α)·log n / log m)` queries.
///
/// # Errors
/// As [`algorithm_a`].
///
/// # Examples
/// ```
/// use graphs::{Hypotheses, Method, Options, oracle::Simulated};
///
/// let star = Simulated::graph((1..=50).map(|leaf| (0, leaf, -2.0)));
/// let options = Options::new().method(Method::Kim(Hypotheses::new(50).weights(1.0, 4.0).delta(0.2)));
/// let (_, trace) = graphs::paper::algorithm_b(100, star, &options)?;
/// assert_eq!(trace.large[&0], Vec::from_iter(1..=50));
/// # Ok::<(), graphs::Error>(())
/// ```
pub fn algorithm_b(n: usize, mut oracle: impl Oracle, options: &Options) -> Result<(Outcome<Edge>, TraceB), Error> {
    alone(n, &mut oracle, options, |cover, plan, trace| cover.algorithm_b(plan, trace))
}

fn alone<Trace: Default>(
    n: usize,
    oracle: &mut dyn Oracle,
    options: &Options,
    algorithm: impl Fn(&mut Cover<'_, '_>, &Plan, &mut Trace) -> Result<(), Halt>,
) -> Result<(Outcome<Edge>, Trace), Error> {
    let ((hypotheses, plan), mut trace) = (plan(n, oracle, options)?, Trace::default());
    let outcome = run(n, oracle, options, |cover| {
        algorithm(cover, &plan, &mut trace)?;
        conclude(cover.session, hypotheses, |_| Err(Halt::GiveUp(coins::Cause::CheckFailed)))
    })?;
    Ok((outcome, trace))
}

fn plan<'a>(n: usize, oracle: &dyn Oracle, options: &'a Options) -> Result<(&'a Hypotheses, Plan), Error> {
    match &options.method {
        Method::Kim(hypotheses) => Ok((hypotheses, Plan::new(n, hypotheses, math_of(oracle))?)),
        _ => Err(Error::Invalid("Algorithms A and B take their hypotheses from Kim's method".to_owned())),
    }
}

fn run(
    n: usize,
    oracle: &mut dyn Oracle,
    options: &Options,
    mut method: impl FnMut(&mut Cover<'_, '_>) -> Result<Passed, Halt>,
) -> Result<Outcome<Edge>, Error> {
    let on_cover = |session: &mut Session<'_>| {
        session.calibrate()?;
        method(&mut Cover::new(session))
    };
    Ok(Session::run((n, Model::Graph), oracle, options.settings(), on_cover)?.map(Edge::of))
}

fn check_and_repair(cover: &mut Cover<'_, '_>, hypotheses: &Hypotheses) -> Result<Passed, Halt> {
    conclude(cover.session, hypotheses, |session| {
        let mut cover = Cover::new(session);
        cover.binary_search(REPAIR, &cover.whole_side(), f64::INFINITY, hypotheses.m.saturating_add(1))
    })
}
