//! Hidden instances, and the judging of one run against them.

use anyhow::Result;
use coins::oracle::Simulated;
use coins::{Hypotheses, Method, Options, Outcome};
use formats::{Generator, Weights};

/// `(u, v, weight)` in ascending order, with `u == v` for a coin.
pub type Items = Vec<(usize, usize, f64)>;

/// `α` and `β` of every instance.
pub const ALPHA: f64 = 1.0;
pub const BETA: f64 = 4.0;

pub fn hypotheses(m: usize) -> Hypotheses {
    Hypotheses::new(m).weights(ALPHA, BETA)
}

pub fn options(method: Method, seed: u64) -> Options {
    Options::new().method(method).seed(seed)
}

/// Even seeds give real weights, and odd seeds give ±1, which cancel.
pub fn generate(generator: Generator, seed: u64) -> Result<Items> {
    let weights = if seed.is_multiple_of(2) { Weights::Real } else { Weights::Pm1 };
    let mut items = generator.with_weights(weights).with_seed(seed).generate()?.entries().to_vec();
    items.sort_by_key(|&(u, v, _)| (u, v));
    Ok(items)
}

pub fn oracle(hidden: &Items) -> Simulated {
    Simulated::graph(hidden.iter().copied())
}

pub fn same_weight(one: f64, other: f64) -> bool {
    (one - other).abs() < 1e-8
}

/// Whether the paper's algorithm found exactly the hidden items, with no help from the repair phase.
pub fn succeeded<Item>(outcome: &Outcome<Item>, hidden: &Items, entry: impl Fn(&Item) -> (usize, usize, f64)) -> bool {
    let mut pairs = outcome.items.iter().map(entry).zip(hidden);
    outcome.status.is_verified()
        && outcome.account.queries_in("repair") == 0
        && outcome.items.len() == hidden.len()
        && pairs.all(|((u, v, weight), truth)| (u, v) == (truth.0, truth.1) && same_weight(weight, truth.2))
}

/// The queries of the paper's own phases.
pub fn queries<Item>(outcome: &Outcome<Item>) -> f64 {
    let added = ["calibrate", "check", "repair"].map(|phase| outcome.account.queries_in(phase));
    (outcome.account.queries - added.iter().sum::<u64>()) as f64
}

/// The queries over `m·log(β/α)·log n / log m`.
pub fn cost_ratio<Item>(outcome: &Outcome<Item>, n: usize, m: usize) -> f64 {
    queries(outcome) / hypotheses(m).budget(n, 1.0).map_or(f64::NAN, |unit| unit as f64)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
