//! Seeded instances of both problems.

use std::collections::BTreeMap;

use graphs::oracle::{Oracle, Simulated};
use graphs::{Error, Method, Options};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::verdict::Found;

/// Weights by their ends. A coin or a vertex weight has equal ends.
pub type Items = BTreeMap<(usize, usize), f64>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    Coins,
    Graph,
}

impl Problem {
    pub fn try_find(self, n: usize, oracle: impl Oracle, options: &Options) -> Result<Found, Error> {
        Ok(match self {
            Self::Coins => Found::new(coins::find(n, oracle, options)?, |c| ((c.id, c.id), c.weight, c.error)),
            Self::Graph => Found::new(graphs::find(n, oracle, options)?, |e| ((e.u, e.v), e.weight, e.error)),
        })
    }

    pub fn find(self, n: usize, oracle: impl Oracle, options: &Options) -> Found {
        self.try_find(n, oracle, options).unwrap()
    }

    /// The number of items that `n` ids can hold.
    pub fn places(self, n: usize) -> usize {
        match self {
            Self::Coins => n,
            Self::Graph => n * (n + 1) / 2,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Weights {
    /// Uniform in ±[1, 4].
    Real,
    Unit,
    /// ±1.
    Signs,
    /// ±1 to ±10.
    Whole,
    /// ±0.1, ±0.2 and ±0.3, whose sums tie only up to rounding.
    Tenths,
    /// ±10^x, with x uniform in the range.
    Powers(f64, f64),
}

impl Weights {
    pub const ALL: [Self; 6] =
        [Self::Real, Self::Unit, Self::Signs, Self::Whole, Self::Tenths, Self::Powers(-3.0, 6.0)];

    fn draw(self, rng: &mut Pcg64) -> f64 {
        let sign = if rng.random() { 1.0 } else { -1.0 };
        match self {
            Self::Real => sign * rng.random_range(1.0..4.0),
            Self::Unit => 1.0,
            Self::Signs => sign,
            Self::Whole => sign * f64::from(rng.random_range(1..=10)),
            Self::Tenths => sign * f64::from(rng.random_range(1..=3)) / 10.0,
            Self::Powers(least, most) => sign * libm::pow(10.0, rng.random_range(least..most)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Hidden {
    pub problem: Problem,
    pub n: usize,
    pub items: Items,
    pub offset: f64,
}

impl Hidden {
    pub fn graph(n: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        let items = edges.into_iter().filter(|edge| edge.2 != 0.0).map(|(u, v, w)| ((u.min(v), u.max(v)), w));
        Self { problem: Problem::Graph, n, items: items.collect(), offset: 0.0 }
    }

    /// `m` items at uniformly random places; in a graph, some may be vertex weights.
    pub fn random(problem: Problem, (n, m): (usize, usize), weights: Weights, seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(!seed);
        let mut items = Items::new();
        while items.len() < m {
            let u = rng.random_range(0..n);
            let v = if problem == Problem::Coins { u } else { rng.random_range(0..n) };
            items.insert((u.min(v), u.max(v)), weights.draw(&mut rng));
        }
        Self { problem, n, items, offset: 0.0 }
    }

    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// An oracle whose sums are rounded only once.
    pub fn simulated(&self) -> Simulated {
        Simulated::graph(self.items.iter().map(|(&(u, v), &weight)| (u, v, weight))).with_offset(self.offset)
    }

    /// The constant, then the weights inside the sorted `ids`.
    pub fn terms_inside<'a>(&'a self, ids: &'a [usize]) -> impl Iterator<Item = f64> + 'a {
        let holds = |id: &usize| ids.binary_search(id).is_ok();
        let inside = self.items.iter().filter(move |((u, v), _)| holds(u) && holds(v));
        std::iter::once(self.offset).chain(inside.map(|(_, &weight)| weight))
    }

    /// The reading that a user's plain loop gives, rounded at every step.
    pub fn plain_sum(&self, ids: &[usize]) -> f64 {
        self.terms_inside(ids).sum()
    }

    pub fn find(&self, options: &Options) -> Found {
        self.problem.find(self.n, self.simulated(), options)
    }

    pub fn find_with(&self, options: &Options, weigh: impl FnMut(&[usize]) -> f64) -> Found {
        self.problem.find(self.n, graphs::oracle::from_fn(weigh), options)
    }
}

pub fn options(method: &Method, seed: u64) -> Options {
    Options::new().method(method.clone()).seed(seed)
}

pub fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|v| (0..v).map(move |u| (u, v)))
}
