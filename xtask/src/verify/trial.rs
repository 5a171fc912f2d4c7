//! Hidden instances, and the judging of one run against them.

use std::ops::Range;

use anyhow::Result;
use coins::oracle::Simulated;
use coins::{Coin, Hypotheses, Method, Options, Outcome};
use formats::{Generator, Weights};
use graphs::Edge;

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

/// Gives the pairs the weights of a generated instance.
pub fn weighted(pairs: impl Iterator<Item = (usize, usize)>, seed: u64) -> Result<Items> {
    let pairs = Vec::from_iter(pairs);
    let weights = generate(Generator::coins(pairs.len(), pairs.len()), seed)?;
    let mut edges: Items = pairs.into_iter().zip(weights).map(|((u, v), coin)| (u.min(v), u.max(v), coin.2)).collect();
    edges.sort_by_key(|&(u, v, _)| (u, v));
    Ok(edges)
}

/// Stars around the vertices `0..hubs`, and a matching on further vertices: work for both Algorithm B and Algorithm A.
pub struct HubsAndMatching {
    pub hubs: usize,
    pub degree: usize,
    pub edges: usize,
}

impl HubsAndMatching {
    pub fn n(&self) -> usize {
        self.hubs + 2 * self.edges - self.hubs * self.degree
    }

    pub fn leaves(&self, hub: usize) -> Range<usize> {
        self.hubs + hub * self.degree..self.hubs + (hub + 1) * self.degree
    }

    pub fn hidden(&self, seed: u64) -> Result<Items> {
        let stars = (0..self.hubs).flat_map(|hub| self.leaves(hub).map(move |leaf| (hub, leaf)));
        let matching = (self.hubs * (1 + self.degree)..self.n()).step_by(2).map(|u| (u, u + 1));
        weighted(stars.chain(matching), seed)
    }
}

pub fn oracle(hidden: &Items) -> Simulated {
    Simulated::graph(hidden.iter().copied())
}

pub fn same_weight(one: f64, other: f64) -> bool {
    (one - other).abs() < 1e-8
}

/// Whether the run ended verified and with exactly the hidden items, repaired or not.
fn is_exact<Item>(outcome: &Outcome<Item>, hidden: &Items, entry: impl Fn(&Item) -> (usize, usize, f64)) -> bool {
    let mut pairs = outcome.items.iter().map(entry).zip(hidden);
    outcome.status.is_verified()
        && outcome.items.len() == hidden.len()
        && pairs.all(|((u, v, weight), truth)| (u, v) == (truth.0, truth.1) && same_weight(weight, truth.2))
}

pub fn was_repaired<Item>(outcome: &Outcome<Item>) -> bool {
    outcome.account.queries_in("repair") > 0
}

/// Whether the paper's algorithm found the graph, with no help from the repair phase.
pub fn found_graph(outcome: &Outcome<Edge>, hidden: &Items) -> bool {
    is_exact(outcome, hidden, |edge| (edge.u, edge.v, edge.weight)) && !was_repaired(outcome)
}

/// Whether the run ended with the hidden coins. A few in a hundred need a repair for that, as Theorem 1.2 allows.
pub fn ended_with_coins(outcome: &Outcome<Coin>, hidden: &Items) -> bool {
    is_exact(outcome, hidden, |coin| (coin.id, coin.id, coin.weight))
}

/// The queries that the search took, repairs included. Calibration and the closing check are not the paper's.
pub fn queries<Item>(outcome: &Outcome<Item>) -> f64 {
    let added = ["calibrate", "check"].map(|phase| outcome.account.queries_in(phase));
    (outcome.account.queries - added.iter().sum::<u64>()) as f64
}

/// The queries over `m·log(β/α)·log n / log m`.
pub fn cost_ratio<Item>(outcome: &Outcome<Item>, n: usize, m: usize) -> f64 {
    queries(outcome) / hypotheses(m).budget(n, 1.0).map_or(f64::NAN, |unit| unit as f64)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
