//! The paper's two coin methods on a user's oracle.

use std::collections::BTreeMap;

use descent::Scale;
use evidence::{Estimate, Halt, Margin, Model, Session};
use oracle::{Oracle, Set};

use super::Event;
use super::algorithm::{BINARY_SEARCH, Parameters, math_of};
use super::ending::{REPAIR, conclude};
use super::search::{CoinSearch, Host, Weighings};
use crate::{Coin, Error, Method, Options, Outcome};

/// Like [`find`](crate::find) with [`Method::Kim`], and calls `observer` at each step. Watching changes no query.
///
/// # Cost
/// `O(m·log(β/α)·log n / log m)` queries (Theorem 1.2), with constants that exceed those of the other methods.
///
/// # Errors
/// [`Error::Invalid`] if a setting is out of range or the method is not one of the paper's; [`Error::Oracle`] if the
/// oracle fails.
///
/// # Examples
/// ```
/// use coins::paper::{Event, observe};
/// use coins::{Hypotheses, Method, Options, oracle::Simulated};
///
/// let scale = Simulated::coins((0..100).map(|k| (k * 37, 1.0)));
/// let options = Options::new().method(Method::Kim(Hypotheses::new(100).weights(1.0, 1.0)));
/// let mut before_step_v = 0;
/// let outcome = observe(4096, scale, &options, |event| {
///     if let Event::Finishing(coins) = event {
///         before_step_v = coins.len();
///     }
/// })?;
/// assert!(outcome.status.is_verified() && before_step_v >= 100 - 39);
/// # Ok::<(), coins::Error>(())
/// ```
pub fn observe(
    n: usize,
    mut oracle: impl Oracle,
    options: &Options,
    mut observer: impl FnMut(Event<'_>),
) -> Result<Outcome<Coin>, Error> {
    run(n, &mut oracle, options, Some(&mut observer))
}

pub(crate) fn run(
    n: usize,
    oracle: &mut dyn Oracle,
    options: &Options,
    mut observer: Option<&mut dyn FnMut(Event<'_>)>,
) -> Result<Outcome<Coin>, Error> {
    let (Method::Kim(hypotheses) | Method::BinarySearch(hypotheses)) = &options.method else {
        return Err(Error::Invalid("only the paper's methods can be observed".to_owned()));
    };
    hypotheses.validate()?;
    let kim = matches!(options.method, Method::Kim(_))
        .then(|| Parameters::new(hypotheses, n, math_of(oracle)))
        .transpose()?;
    let m = hypotheses.m.min(n);
    let method = |session: &mut Session<'_>| {
        session.calibrate()?;
        let seed = session.fresh_seed();
        let mut search = CoinSearch::new(n, session, seed);
        search.observer = observer.as_mut().map(|observer| &mut **observer as _);
        match &kim {
            Some(parameters) => search.kim(parameters)?,
            None => search.binary_search(BINARY_SEARCH, m as f64, m)?,
        }
        conclude(session, hypotheses, |session| repair(session, m))
    };
    Ok(Session::run((n, Model::Coins), oracle, options.settings(), method)?.map(Coin::of))
}

/// Weighs every coin held, then searches the rest with no budget.
fn repair(session: &mut Session<'_>, m: usize) -> Result<(), Halt> {
    let held: Vec<usize> = session.found().iter().map(|term| term.ids()[0]).collect();
    let (n, seed) = (session.n, session.fresh_seed());
    let mut search = CoinSearch::new(n, session, seed);
    search.weigh_directly(REPAIR, &held)?;
    search.binary_search(REPAIR, f64::INFINITY, m.saturating_add(1))
}

impl Scale<Weighings<'_>> for Session<'_> {
    fn weigh(&mut self, Weighings { phase, order, sets }: Weighings) -> Result<Vec<Estimate>, Halt> {
        self.ask(phase, &Vec::from_iter(sets.into_iter().map(|set| Set::from_positions(order, set))))
    }

    fn margin(&self) -> Margin {
        Session::margin(self)
    }
}

impl Host for Session<'_> {
    fn hold(&mut self, coins: &BTreeMap<usize, Estimate>) {
        let term = |(&id, weight): (&usize, &Estimate)| weight.term([id]);
        self.replace_found(coins.iter().map(term));
    }
}
