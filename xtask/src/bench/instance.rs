//! The hidden data of a row.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use formats::{Generator, Kind, ReadOptions};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde::Serialize;

use super::rows::{Public, Row, Source, Torus};

/// `(u, v, weight)` with `u <= v`; a coin has `u == v`.
pub type Item = (usize, usize, f64);

#[derive(Serialize)]
pub struct Instance {
    pub is_graph: bool,
    pub n: usize,
    /// Sorted by ids.
    pub items: Vec<Item>,
}

fn public_file(graph: Public, data: Option<&Path>) -> Option<PathBuf> {
    Some(data?.join(format!("{}.tsv", graph.name))).filter(|file| file.exists())
}

/// Whether the row needs no file, or the folder `data` has it.
pub fn is_available(row: &Row, data: Option<&Path>) -> bool {
    !matches!(row.source, Source::Public(graph) if public_file(graph, data).is_none())
}

impl Instance {
    pub fn of(row: &Row, seed: u64, data: Option<&Path>) -> Result<Self> {
        let (is_graph, hidden) = match row.source {
            Source::Generated(size, weights) => {
                let generator = if size.is_graph { Generator::graph } else { Generator::coins }(size.n, size.m);
                (size.is_graph, generator.with_weights(weights).with_seed(seed).generate()?)
            }
            Source::Torus(torus) => return Ok(Self::torus(torus, seed)),
            Source::Public(graph) => {
                let file = public_file(graph, data).context("the data folder lacks this graph")?;
                (true, formats::read(file, Kind::Graph, &ReadOptions::default())?.value)
            }
        };
        Ok(Self { is_graph, n: hidden.n(), items: hidden.entries().to_vec() })
    }

    fn torus(Torus { rows, columns }: Torus, seed: u64) -> Self {
        let (n, mut rng) = (rows * columns, Pcg64::seed_from_u64(!seed));
        let neighbours = |u: usize| [u - u % columns + (u + 1) % columns, (u + columns) % n];
        let ends: BTreeSet<_> = (0..n).flat_map(|u| neighbours(u).map(|v| (u.min(v), u.max(v)))).collect();
        let items = ends.into_iter().map(|(u, v)| (u, v, if rng.random() { 1.0 } else { -1.0 }));
        Self { is_graph: true, n, items: items.collect() }
    }

    /// The queries that it takes to weigh nothing, and every coin or every vertex and pair.
    pub fn everything(&self) -> f64 {
        let n = self.n as f64;
        1.0 + if self.is_graph { n * (n + 1.0) / 2.0 } else { n }
    }

    pub fn weights(&self) -> impl Iterator<Item = f64> + '_ {
        self.items.iter().map(|item| item.2)
    }

    pub fn is_recovered_by(&self, found: &[Item]) -> bool {
        let agree = |(a, b): (&Item, &Item)| (a.0, a.1) == (b.0, b.1) && (a.2 - b.2).abs() <= 1e-6 * a.2.abs();
        found.len() == self.items.len() && self.items.iter().zip(found).all(agree)
    }

    /// The fewest queries that could tell apart all instances with as many items and these weight values.
    pub fn lower_bound(&self) -> f64 {
        let (n, m) = (self.n as f64, self.items.len() as f64);
        if self.weights().any(|weight| weight.fract() != 0.0) {
            return m;
        }
        let places = if self.is_graph { n * (n - 1.0) / 2.0 } else { n };
        let placements: f64 = (0..self.items.len()).map(|k| libm::log((places - k as f64) / (m - k as f64))).sum();
        let values = self.weights().map(|weight| weight as i64).collect::<BTreeSet<_>>().len() as f64;
        let span = self.weights().fold(0.0, f64::max) - self.weights().fold(0.0, f64::min);
        (placements + m * libm::log(values)) / libm::log(m * span + 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coins(n: usize, weights: &[f64]) -> Instance {
        Instance {
            is_graph: false,
            n,
            items: weights.iter().enumerate().map(|(id, &weight)| (id, id, weight)).collect(),
        }
    }

    #[test]
    fn the_bound_counts_instances_against_readings() {
        assert!((coins(1024, &[1.0]).lower_bound() - 10.0).abs() < 1e-9);
        // Ten placements and four choices of signs, against readings from -2 to 2.
        assert!((coins(5, &[1.0, -1.0]).lower_bound() - libm::log(40.0) / libm::log(5.0)).abs() < 1e-9);
        assert_eq!(coins(1024, &[1.0, 2.5]).lower_bound(), 2.0);
    }

    #[test]
    fn every_vertex_of_a_torus_has_four_edges() {
        let torus = Instance::torus(Torus { rows: 3, columns: 5 }, 1);
        let degree = |vertex| torus.items.iter().filter(|&&(u, v, _)| u == vertex || v == vertex).count();
        assert!(torus.n == 15 && (0..15).all(|vertex| degree(vertex) == 4));
        assert_eq!(Vec::from_iter(torus.items[..4].iter().map(|item| item.1)), [1, 4, 5, 10]);
    }

    #[test]
    fn a_missing_misplaced_or_inexact_item_is_not_a_recovery() {
        let hidden = coins(4, &[1.0, 2.0]);
        assert!(hidden.is_recovered_by(&[(0, 0, 1.0), (1, 1, 2.000_001)]));
        for found in [&[(0, 0, 1.0)][..], &[(0, 0, 1.0), (2, 2, 2.0)], &[(0, 0, 1.0), (1, 1, 2.000_01)]] {
            assert!(!hidden.is_recovered_by(found));
        }
    }
}
