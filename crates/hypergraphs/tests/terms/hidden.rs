//! Hidden functions for the tests and the benchmark, and the judge of a result.

use std::collections::BTreeMap;

use hypergraphs::Found;
use oracle::{Oracle, OracleError, Set, Simulated};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Terms on `n` ids. The term with no ids is the constant.
#[derive(Clone, Debug, Default)]
pub struct Hidden {
    pub n: usize,
    pub terms: BTreeMap<Vec<usize>, f64>,
}

pub struct Distorted<F> {
    oracle: Simulated,
    show: F,
}

impl<F: FnMut(f64) -> f64> Oracle for Distorted<F> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        Ok(self.oracle.answer(round)?.into_iter().map(&mut self.show).collect())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Weights {
    /// Of either sign, and of size 1 to 4.
    Real,
    Unit,
    PlusMinusOne,
    /// Positive whole numbers, mostly small.
    Counts,
}

impl Weights {
    pub const ALL: [Self; 4] = [Self::Real, Self::Unit, Self::PlusMinusOne, Self::Counts];

    pub fn draw(self, rng: &mut Pcg64) -> f64 {
        let sign = if rng.random() { 1.0 } else { -1.0 };
        match self {
            Self::Real => sign * rng.random_range(1.0..4.0),
            Self::Unit => 1.0,
            Self::PlusMinusOne => sign,
            Self::Counts => (1.0 / rng.random_range(0.01..1.0f64)).floor(),
        }
    }
}

impl Hidden {
    /// `m` distinct terms, each of an order drawn from `orders`.
    pub fn random(n: usize, m: usize, orders: std::ops::RangeInclusive<usize>, weights: Weights, seed: u64) -> Self {
        let (mut hidden, rng) = (Self { n, ..Self::default() }, &mut Pcg64::seed_from_u64(seed));
        while hidden.terms.len() < m {
            let order = rng.random_range(orders.clone());
            let mut ids = rand::seq::index::sample(rng, n, order).into_vec();
            ids.sort_unstable();
            hidden.terms.insert(ids, weights.draw(rng));
        }
        hidden
    }

    /// Adds `weight` on the sets that hold all of `inside` and none of `outside`, as a leaf of a tree does.
    pub fn add_leaf(&mut self, inside: &[usize], outside: &[usize], weight: f64) {
        for chosen in 0..1u32 << outside.len() {
            let negated = outside.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1).map(|(_, id)| id);
            let mut ids: Vec<usize> = inside.iter().chain(negated).copied().collect();
            ids.sort_unstable();
            *self.terms.entry(ids).or_default() += if chosen.count_ones() % 2 == 0 { weight } else { -weight };
        }
        self.terms.retain(|_, weight| weight.abs() > 1e-13);
    }

    /// A sum of random decision trees. Low ids are split on most often, and half of the nodes end early.
    pub fn ensemble(n: usize, trees: usize, depth: usize, seed: u64) -> Self {
        let (mut hidden, rng) = (Self { n, ..Self::default() }, &mut Pcg64::seed_from_u64(seed));
        let mut nodes = vec![(Vec::new(), Vec::new()); trees];
        while let Some((inside, outside)) = nodes.pop() {
            let id = (rng.random::<f64>() * rng.random::<f64>() * n as f64) as usize;
            let reached = inside.len() + outside.len();
            if reached == depth || inside.contains(&id) || outside.contains(&id) || (reached > 0 && rng.random()) {
                hidden.add_leaf(&inside, &outside, rng.random_range(-1.0..1.0) * rng.random::<f64>());
            } else {
                nodes.push(([&inside[..], &[id]].concat(), outside.clone()));
                nodes.push((inside, [&outside[..], &[id]].concat()));
            }
        }
        hidden
    }

    /// A few terms of orders up to 8, and mostly also a leaf whose terms cancel on all but few sets. Returns the highest
    /// order too.
    pub fn built_to_cancel(seed: u64) -> (Self, usize) {
        let rng = &mut Pcg64::seed_from_u64(!seed);
        let (n, weights) = (rng.random_range(9..80), Weights::ALL[rng.random_range(0..4)]);
        let mut hidden = Self::random(n, rng.random_range(0..8), 1..=rng.random_range(1..=8), weights, seed);
        if rng.random_bool(0.8) {
            let order = rng.random_range(2..=8);
            let ids = rand::seq::index::sample(rng, n, order).into_vec();
            let (inside, outside) = ids.split_at(rng.random_range(order.saturating_sub(4).max(1)..order));
            hidden.add_leaf(inside, outside, weights.draw(rng));
        }
        let order = hidden.terms.keys().map(Vec::len).max().unwrap_or(0);
        (hidden, order)
    }

    /// The number of terms, the constant aside.
    pub fn count(&self) -> usize {
        self.terms.keys().filter(|ids| !ids.is_empty()).count()
    }

    pub fn oracle(&self) -> Simulated {
        Simulated::terms(self.terms.iter().map(|(ids, &weight)| (ids.iter().copied(), weight)))
    }

    /// The oracle, with normal noise of this standard deviation.
    pub fn noisy_oracle(&self, deviation: f64, seed: u64) -> Distorted<impl FnMut(f64) -> f64> {
        let mut rng = Pcg64::seed_from_u64(seed.rotate_left(32));
        self.distorted(move |value| {
            let radius = (-2.0 * libm::log(1.0 - rng.random::<f64>())).sqrt();
            value + deviation * radius * libm::cos(std::f64::consts::TAU * rng.random::<f64>())
        })
    }

    /// The oracle behind an instrument that shows each value as `show` makes it.
    pub fn distorted<F: FnMut(f64) -> f64>(&self, show: F) -> Distorted<F> {
        Distorted { oracle: self.oracle(), show }
    }

    /// What `coins` spends on this function, or `graphs` if a term has two ids.
    pub fn queries_of_own_search(&self, seed: u64) -> Result<u64, hypergraphs::Error> {
        let options = coins::Options::new().seed(seed);
        Ok(if self.terms.keys().all(|ids| ids.len() < 2) {
            coins::find(self.n, self.oracle(), &options)?.account.queries
        } else {
            graphs::find(self.n, self.oracle(), &options)?.account.queries
        })
    }

    /// The highest order in which `found` is off by more than `slack` or than its own bound; `None` if it is exact.
    pub fn wrong_order(&self, found: &Found, slack: f64) -> Option<usize> {
        let mut missing = self.terms.clone();
        let constant = missing.remove(&Vec::new()).unwrap_or(0.0);
        let mut wrong = Vec::from_iter(((found.outcome.offset - constant).abs() > slack).then_some(0));
        for term in &found.outcome.items {
            let is_right =
                missing.remove(&term.ids).is_some_and(|weight| (weight - term.weight).abs() <= slack.min(term.error));
            wrong.extend((!is_right).then_some(term.ids.len()));
        }
        missing.keys().map(Vec::len).chain(wrong).max()
    }

    pub fn is_verified_in(&self, found: &Found, slack: f64) -> bool {
        found.outcome.status.is_verified() && self.wrong_order(found, slack).is_none()
    }
}
