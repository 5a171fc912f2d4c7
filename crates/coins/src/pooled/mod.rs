//! Coin weighing in at most three rounds: random pools, more pools if those do not decode, and the closing check.

mod beliefs;
mod confirm;
mod decode;
mod design;
mod tuning;

use evidence::{Estimate, Halt, Passed, Session, Spread};
use oracle::{Monomial, Set};
use revisions::Math;

use self::confirm::confirm;
use self::decode::Verdict;
use self::design::{Equations, Plan};
use self::tuning::MOST_SUMMING_ERROR;
use self::tuning::design::CROSS_CHECKS;
use crate::{Cause, Error};

const MOST_ROUNDS: u64 = 3;

/// The settings of [`Method::Pooled`](crate::Method::Pooled), for oracles where a round costs more than a query.
///
/// The first round weighs random pools, and a sparse least-squares decode names the coins. If they do not explain the
/// readings, a second round weighs more pools. The last round confirms the result at the stated risk. With more than
/// `m` non-zero coins, the result is unverified.
///
/// # Cost
/// At most 3 rounds. For `n` coins, the first has about `m·(1 + ln(n/m))` queries and the second about half as many. Memory is
/// about `500·n + 100·m²` bytes, and [`find`](crate::find) refuses more than 1 GiB with [`Error::Invalid`].
///
/// # Examples
/// ```
/// use coins::{Method, Options, Pooled};
///
/// let samples = coins::oracle::Simulated::coins([(17, 2.5), (300, 0.75), (801, 1.25)]);
/// let options = Options::new().method(Method::Pooled(Pooled::new(5).max_pool_size(100)));
/// let outcome = coins::find(1000, samples, &options)?;
/// assert!(outcome.status.is_verified() && outcome.account.rounds <= 3);
/// assert_eq!(outcome.items.iter().map(|coin| coin.id).collect::<Vec<_>>(), [17, 300, 801]);
/// # Ok::<(), coins::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pooled {
    /// The most coins that may be non-zero.
    pub m: usize,
    /// The most coins in any query, those of the closing check included.
    pub max_pool_size: Option<usize>,
}

impl Pooled {
    /// Pools of any size, for at most `m` non-zero coins. `m` must be at least 1.
    pub fn new(m: usize) -> Self {
        Self { m, max_pool_size: None }
    }

    /// Limits every query to this many coins, at least 1. The risk stays as stated, so the check takes more queries.
    #[must_use]
    pub fn max_pool_size(self, max_pool_size: usize) -> Self {
        Self { max_pool_size: Some(max_pool_size), ..self }
    }

    /// The fewest pools that hold `n` coins.
    fn fewest_pools(&self, n: usize) -> usize {
        self.max_pool_size.map_or(1, |limit| n.div_ceil(limit))
    }
}

/// A pooled search whose sizes have been accepted.
pub(crate) struct PooledSearch {
    settings: Pooled,
    plan: Plan,
}

impl PooledSearch {
    pub fn new(n: usize, settings: Pooled, math: Math) -> Result<Self, Error> {
        Ok(Self { settings, plan: Plan::new(n, &settings, math)? })
    }

    pub fn run(&self, session: &mut Session) -> Result<Passed, Halt> {
        match self.run_exactly(session) {
            Err(halt) if !session.settings().reads_plain_sums() && matches!(halt, Halt::GiveUp(_)) => {}
            Err(halt) if noisy::may_be_noise(session, &halt) => {}
            ending => return ending,
        }
        let width = match self.plan {
            Plan::Singly => self.settings.fewest_pools(session.n).max(2),
            Plan::Layered { width, .. } => width,
        };
        noisy::Pools::new(1.0 / width as f64, MOST_ROUNDS, self.settings.max_pool_size).search(session)
    }

    /// Takes the readings for plain sums. With any other, it gives up after its first round.
    fn run_exactly(&self, session: &mut Session) -> Result<Passed, Halt> {
        let Pooled { m, max_pool_size } = self.settings;
        let verdict = match self.plan {
            Plan::Singly => self.weigh_singly(session).map(|()| Verdict::Explained)?,
            Plan::Layered { width, first, spare } => self.weigh_layers(session, width, [first, spare])?,
        };
        session.settle();
        if verdict == Verdict::Faint && session.precision.is_noisy() {
            return Err(Halt::GiveUp(Cause::drowned(session.precision.noise(session.precision.scale()))));
        }
        if verdict != Verdict::Explained || session.found().len() > m {
            let broken = format!("the pools do not decode to at most m = {m} non-zero coins; try a larger m");
            return Err(Halt::GiveUp(Cause::Hypothesis(broken)));
        }
        allow_for_longer_sums(session);
        if let Some(passed) = confirm(session, max_pool_size)? {
            return Ok(passed);
        }
        // Pools that each hold one coin add up even when rounded, so the check can be the first to show rounding.
        let precision = &mut session.precision;
        let newly_rounded = !precision.is_noisy() && precision.looks_rounded() && precision.widen_for(0.0, 1);
        if newly_rounded && session.account().rounds < MOST_ROUNDS {
            allow_for_longer_sums(session);
            let loosened =
                |coin: &Monomial| coin.clone().with_variance(session.net(session.offset.value + coin.weight).variance);
            session.replace_found(session.found().iter().map(loosened).collect::<Vec<_>>());
            if let Some(passed) = confirm(session, max_pool_size)? {
                return Ok(passed);
            }
        }
        Err(Halt::GiveUp(Cause::CheckFailed))
    }

    fn weigh_singly(&self, session: &mut Session) -> Result<(), Halt> {
        let n = session.n;
        let mut pools: Vec<Set> = (0..n).map(|coin| Set::from_ids(n, [coin])).collect();
        let width = self.settings.fewest_pools(n).max(2);
        if width < n {
            pools.extend(layers(session, width, (CROSS_CHECKS / width).max(1)));
        }
        let readings = ask_with_offset(session, &pools)?;
        let (singles, pooled) = readings.split_at(n);
        compare_totals(session, &pools, &readings, [singles].into_iter().chain(pooled.chunks(width)))?;
        session.offset.variance = session.precision.variance(session.offset.value);
        let coins = singles.iter().map(|&reading| session.net(reading)).enumerate();
        let coins = coins.map(|(coin, weight)| weight.term([coin]));
        session.replace_found(coins.collect::<Vec<_>>());
        Ok(())
    }

    fn weigh_layers(&self, session: &mut Session, width: usize, [first, spare]: [usize; 2]) -> Result<Verdict, Halt> {
        let mut pools = layers(session, width, first);
        let mut readings = ask_with_offset(session, &pools)?;
        compare_totals(session, &pools, &readings, readings.chunks(width))?;
        let empty = session.offset.value;
        let decode = |session: &mut Session, pools: &[Set], readings: &[f64]| -> Result<Verdict, Halt> {
            let equations = Equations::new(session.n, pools, width, readings.iter().map(|read| read - empty).collect());
            let decoded = decode::decode(&equations, self.settings.m, session)?;
            session.offset = Estimate { value: empty, ..decoded.offset };
            if session.precision.is_noisy() {
                session.offset.value += decoded.offset.value;
            }
            session.replace_found(decoded.coins);
            Ok(decoded.verdict)
        };
        if decode(session, &pools, &readings)? == Verdict::Explained {
            return Ok(Verdict::Explained);
        }
        let more = layers(session, width, spare);
        readings.extend(session.ask_raw("repair", &more)?);
        pools.extend(more);
        compare_totals(session, &pools, &readings, readings.chunks(width))?;
        decode(session, &pools, &readings)
    }
}

fn layers(session: &mut Session, width: usize, count: usize) -> Vec<Set> {
    (0..count).flat_map(|_| design::layer(session.n, width, session.fresh_seed())).collect()
}

/// The first round: the empty set rides along with the pools.
fn ask_with_offset(session: &mut Session, pools: &[Set]) -> Result<Vec<f64>, Halt> {
    let mut readings = session.ask_raw("pools", &[&[Set::empty(session.n)], pools].concat())?;
    session.offset.value = readings.remove(0);
    Ok(readings)
}

/// Every layer holds each coin once, so totals that differ mean rounding, noise or an oracle that is not additive.
fn compare_totals<'a>(
    session: &mut Session,
    pools: &[Set],
    readings: &[f64],
    layers: impl Iterator<Item = &'a [f64]>,
) -> Result<(), Halt> {
    let (empty, precision) = (session.offset.value, &session.precision);
    let (mut lowest, mut highest, mut allowed, mut terms) = (f64::INFINITY, f64::NEG_INFINITY, 0.0f64, 0);
    for layer in layers {
        let total: f64 = layer.iter().map(|reading| reading - empty).sum();
        (lowest, highest) = (lowest.min(total), highest.max(total));
        allowed = allowed.max(layer.iter().map(|&reading| precision.bound(reading) + precision.bound(empty)).sum());
        terms = terms.max(2 * layer.len());
    }
    let miss = highest - lowest;
    let are_sums = session.settings().reads_plain_sums();
    if are_sums && (miss <= 2.0 * allowed + precision.margin().floor || session.precision.widen_for(miss, terms)) {
        return Ok(());
    }
    if !are_sums || session.measures_noise() {
        // The search that takes over finds the cause without a round of its own.
        return Err(Halt::GiveUp(Cause::CheckFailed));
    }
    let distance = |at: usize| (readings[at] - empty).abs();
    let heaviest = (0..pools.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    Err(Halt::GiveUp(session.blame(&[(pools[heaviest].clone(), readings[heaviest])], Spread::FromFirst)?))
}

/// The check's sets hold more coins than a pool, so an oracle that rounds as it adds is further off on them.
fn allow_for_longer_sums(session: &mut Session) {
    let scale = session.precision.scale();
    if scale > 0.0 {
        let relative = (session.precision.noise(scale) / scale).min(MOST_SUMMING_ERROR);
        let total: f64 = session.found().iter().map(|coin| coin.weight.abs()).sum();
        session.precision.raise_to(relative * total);
    }
}
