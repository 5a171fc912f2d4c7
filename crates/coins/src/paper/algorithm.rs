//! The algorithm of Theorem 1.2, steps (i) to (v), and its repetition in Corollary 1.3.

use evidence::{Estimate, Halt};
use oracle::{Oracle, Order, Set};
use randsets::SplitTree;
use revisions::{Math, Revision};
use searchmatrix::SearchMatrix;

use super::level::{Split, Weighed, gamma};
use super::pool::Pool;
use super::search::{CoinSearch, in_range};
use super::{Event, Hypotheses, Level};
use crate::Error;

pub(super) const BINARY_SEARCH: &str = "binary-search";
/// Step (i) stores `2^⌈log m⌉` sets, and step (ii) takes time in `m²`.
const LARGEST_M: usize = 1 << 22;

/// `(m, α, β, ε, μ)` of Corollary 1.3.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    /// The bound on the number of counterfeit coins.
    pub m: usize,
    /// `α`.
    pub alpha: f64,
    /// `log(β/α)`.
    pub log_ratio: f64,
    /// `ε`.
    pub epsilon: f64,
    /// How often steps (i) to (iv) run, with direct checks; with `None`, once and without.
    pub runs: Option<u32>,
    /// Where logarithms and powers come from.
    pub math: Math,
}

/// The logarithms and powers of the revision that `oracle` asks for, since parameters are checked before any session.
pub fn math_of(oracle: &dyn Oracle) -> Math {
    oracle.control().revision.unwrap_or(Revision::LATEST).rules().math
}

impl Parameters {
    /// The parameters for a problem that has room for `places` items.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the weights are missing or `m` is too large to run.
    pub fn new(hypotheses: &Hypotheses, places: usize, math: Math) -> Result<Self, Error> {
        let Some(((alpha, _), log_ratio)) = hypotheses.weights.zip(hypotheses.log_ratio(math)) else {
            return Err(Error::Invalid("Kim's method needs a minimum and a maximum weight".to_owned()));
        };
        let m = hypotheses.m.min(places);
        if m > LARGEST_M {
            return Err(Error::Invalid(format!("Kim's method takes m up to {LARGEST_M}, not {}", hypotheses.m)));
        }
        Ok(Self { m, alpha, log_ratio, epsilon: hypotheses.epsilon, runs: hypotheses.repeats, math })
    }
}

impl CoinSearch<'_> {
    /// Runs the whole algorithm, with `m` brought into the theorem's `2 ≤ m ≤ n`.
    pub fn kim(&mut self, parameters: &Parameters) -> Result<(), Halt> {
        let m = parameters.m.min(self.n).max(2);
        let left_over = parameters.math.powf(m as f64, 0.8) + 2.0 * parameters.epsilon * m as f64;
        for _ in 0..parameters.runs.unwrap_or(1) {
            let (mut q, mut declared) = (m, Vec::new());
            loop {
                let coins = self.round(parameters, q)?;
                self.tell(Event::Declared(&plain(coins.iter().copied())));
                declared.extend(coins.iter().map(|&(id, _)| id));
                if !coins.is_empty() {
                    self.found.extend(coins);
                    self.scale.hold(&self.found);
                }
                q = 5 * q / 6;
                if q as f64 <= left_over {
                    break;
                }
            }
            if parameters.runs.is_some() {
                self.weigh_directly("confirm", &declared)?;
            }
        }
        self.tell(Event::Finishing(&plain(self.found.iter().map(|(&id, &weight)| (id, weight)))));
        self.binary_search(BINARY_SEARCH, left_over, m)
    }

    /// Steps (i) to (iv) for one `q`: the coins to declare counterfeit.
    fn round(&mut self, parameters: &Parameters, q: usize) -> Result<Vec<(usize, Estimate)>, Halt> {
        let pool = self.fresh_pool();
        let tree = in_range(SplitTree::new(pool.len(), q, &mut self.rng))?;
        let weights = self.weigh("partition", &pool.order, tree.roots().map(|root| pool.positions(root)))?;
        if self.observer.is_some() {
            let sets: Vec<Set> =
                tree.roots().map(|root| Set::from_positions(&pool.order, pool.positions(root))).collect();
            self.tell(Event::Partitioned { q, sets: &sets });
        }
        let mut live = self.heavy(tree.roots().zip(weights), parameters.alpha);
        for i in 1..=tree.last_level() {
            let walks = i < tree.first_even_level();
            // An even split keeps a single coin in the first half, so from here on every query would be empty.
            if live.is_empty() || !walks && live.iter().all(|(set, _)| set.len() == 1) {
                break;
            }
            let split = split(&live, (&pool, &tree), parameters, i)?;
            let mut level = Level::guess(self, &split)?;
            self.tell(Event::Guessed(&level));
            if walks && !self.walk(&mut level)? {
                return Ok(Vec::new());
            }
            self.tell(Event::Settled(&level));
            live = self.heavy(level.weighed(), parameters.alpha);
        }
        Ok(live.into_iter().map(|(set, weight)| (pool.id(set.start), weight)).collect())
    }

    /// `J`: the sets that weigh at least `α`, as far as the readings can tell.
    fn heavy(&self, sets: impl Iterator<Item = Weighed>, alpha: f64) -> Vec<Weighed> {
        let margin = self.scale.margin();
        let reaches_alpha = |weight: &Estimate| weight.value.abs() + margin.of(weight.variance) >= alpha;
        sets.filter(|(set, weight)| !set.is_empty() && !weight.is_zero() && reaches_alpha(weight)).collect()
    }

    /// Weighs each of these coins alone, and keeps those that are counterfeit.
    pub(super) fn weigh_directly(&mut self, phase: &str, ids: &[usize]) -> Result<(), Halt> {
        let singletons = ids.iter().map(|&id| std::iter::once(id..id + 1).collect());
        let weights = self.weigh(phase, &Order::natural(self.n), singletons)?;
        self.found.extend(ids.iter().copied().zip(weights));
        self.found.retain(|_, weight| !weight.is_zero());
        self.scale.hold(&self.found);
        Ok(())
    }
}

fn split<'a>(
    live: &[Weighed],
    (pool, tree): (&'a Pool, &SplitTree),
    parameters: &Parameters,
    i: u32,
) -> Result<Split<'a>, Halt> {
    let halves = live.iter().flat_map(|(set, _)| tree.split(i, set.clone()));
    Ok(Split {
        q: tree.q(),
        i,
        alpha: parameters.alpha,
        math: parameters.math,
        pool,
        matrix: in_range(SearchMatrix::new(gamma(parameters.log_ratio, tree.q(), i, parameters.math), live.len()))?,
        totals: live.iter().map(|&(_, weight)| weight).collect(),
        halves: halves.map(|ranks| (ranks.clone(), pool.positions(ranks))).collect(),
    })
}

fn plain(coins: impl Iterator<Item = (usize, Estimate)>) -> Vec<(usize, f64)> {
    coins.map(|(id, weight)| (id, weight.value)).collect()
}
