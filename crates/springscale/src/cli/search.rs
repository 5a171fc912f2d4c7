//! One face for both searches.

use clap::ValueEnum;
use coins::{Error, Options, Outcome, Status};
use formats::{Ids, Instance, Kind};
use oracle::{Account, Oracle};

use crate::cli::console::counted;

/// What the readings add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Model {
    /// A set weighs the sum of its items
    Coins,
    /// A set weighs the sum of the edges inside it
    Graph,
}

/// A coin or a vertex weight has `u == v`.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub u: usize,
    pub v: usize,
    pub weight: f64,
    pub error: f64,
}

/// An [`Outcome`] of either model.
pub struct Found {
    pub items: Vec<Item>,
    pub offset: f64,
    pub status: Status,
    pub resolution: Option<f64>,
    pub account: Account,
}

impl Model {
    pub fn name(self) -> &'static str {
        match self {
            Self::Coins => "coins",
            Self::Graph => "graph",
        }
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Coins => Kind::Coins,
            Self::Graph => Kind::Graph,
        }
    }

    pub fn instance(self, ids: Ids, entries: impl Iterator<Item = (usize, usize, f64)>) -> anyhow::Result<Instance> {
        Ok(match self {
            Self::Coins => Instance::coins(ids, entries.map(|(id, _, weight)| (id, weight)))?,
            Self::Graph => Instance::graph(ids, entries)?,
        })
    }

    pub fn find(self, n: usize, oracle: &mut dyn Oracle, options: &Options) -> Result<Found, Error> {
        Ok(match self {
            Self::Coins => Found::new(coins::find(n, oracle, options)?, |coin| Item {
                u: coin.id,
                v: coin.id,
                weight: coin.weight,
                error: coin.error,
            }),
            Self::Graph => Found::new(graphs::find(n, oracle, options)?, |edge| Item {
                u: edge.u,
                v: edge.v,
                weight: edge.weight,
                error: edge.error,
            }),
        })
    }

    /// Refuses what the search would refuse, before a journal is bound to it. With no budget, nothing is asked.
    pub fn check(self, n: usize, options: &Options) -> Result<(), Error> {
        self.find(n, &mut oracle::from_fn(|_| 0.0), &options.clone().max_queries(0)).map(drop)
    }

    /// The queries that it takes to ask the empty set, every item and, in a graph, every pair.
    pub fn cost_of_asking_all(self, n: usize) -> u128 {
        let n = n as u128;
        match self {
            Self::Coins => n + 1,
            Self::Graph => n * (n + 1) / 2 + 1,
        }
    }

    /// "3 coins among 100", "5 edges and 1 vertex weight among 8 vertices".
    pub fn describe(self, items: &[Item], n: usize) -> String {
        let singles = items.iter().filter(|item| item.u == item.v).count() as u64;
        let (edges, vertices) = (counted(items.len() as u64 - singles, "edge"), counted(n as u64, "vertex"));
        match self {
            Self::Coins => format!("{} among {n}", counted(singles, "coin")),
            Self::Graph if singles == 0 => format!("{edges} among {vertices}"),
            Self::Graph => format!("{edges} and {} among {vertices}", counted(singles, "vertex weight")),
        }
    }
}

impl Found {
    fn new<T>(outcome: Outcome<T>, convert: impl Fn(&T) -> Item) -> Self {
        let mut items: Vec<Item> = outcome.items.iter().map(convert).collect();
        let largest_shift = items.iter_mut().map(Item::tidy).fold(0.0, f64::max);
        let resolution = outcome.resolution.map(|resolution| resolution + largest_shift);
        // A refit can leave rounding dust where the empty set read 0.
        let is_dust = outcome.offset.abs() <= 1e-9 * resolution.unwrap_or(0.0);
        let offset = if is_dust { 0.0 } else { outcome.offset };
        Self { items, offset, status: outcome.status, resolution, account: outcome.account }
    }
}

impl Item {
    /// Turns 0.30000000000000004 into 0.3 where the error bound allows, and widens the bound by the shift it returns.
    fn tidy(&mut self) -> f64 {
        let weight = self.weight;
        let slack = self.error.min(1e-9 * weight.abs());
        let mut shorter = (0..16).filter_map(|digits| format!("{weight:.digits$e}").parse::<f64>().ok());
        self.weight = shorter.find(|short| (short - weight).abs() <= slack).unwrap_or(weight);
        let shift = (self.weight - weight).abs();
        self.error += shift;
        shift
    }
}
