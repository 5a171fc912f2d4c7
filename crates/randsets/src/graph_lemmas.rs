//! The properties that Lemmas 4.3 and 4.5 state of random vertex sets in a bipartite graph.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Partition;
use crate::error::{Error, require};

/// Which parts of Lemma 4.3 hold. Each of (a) to (c) is checked for both sides, which is part (d). The lemma promises
/// all of them with probability `1 − (1 + o(1))·m^(−δ)`, if every degree is below `m^(2δ)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartitionProperties {
    /// (a) No part has more than `2m^(1/2−2δ)` neighbours.
    pub few_neighbours: bool,
    /// (b) No vertex has more than 3 neighbours in one part.
    pub thin: bool,
    /// (c) For each part, at most `m^(5δ)` vertices have two or more neighbours in it.
    pub few_shared: bool,
    /// (e) All but `3m^(1−3δ)` edges are the only edge between their two parts.
    pub most_are_alone: bool,
}

impl PartitionProperties {
    /// Whether (a) to (e) all hold.
    pub fn all(&self) -> bool {
        self.few_neighbours && self.thin && self.few_shared && self.most_are_alone
    }
}

/// Checks Lemma 4.3 for `edges`, given as positions `(x, y)`, in `O(m log m)` time. The lemma takes partitions into
/// `m^(1/2+2δ)` parts.
///
/// # Errors
/// If an end of an edge lies outside its partition.
///
/// # Examples
/// ```
/// use rand::SeedableRng;
///
/// let whole = randsets::Partition::new(9, 1, &mut rand_pcg::Pcg64::seed_from_u64(1))?;
/// let star = [(0, 1), (0, 2), (0, 3), (0, 4)];
/// assert!(!randsets::check_partitions(&whole, &whole, &star, 4, 0.05)?.thin);
/// # Ok::<(), randsets::Error>(())
/// ```
pub fn check_partitions(
    x_parts: &Partition,
    y_parts: &Partition,
    edges: &[(usize, usize)],
    m: usize,
    delta: f64,
) -> Result<PartitionProperties, Error> {
    let power = |exponent: f64| libm::pow(m as f64, exponent);
    let part = |parts: &Partition, position: usize| {
        let part = parts.part_of(position);
        require(part.is_some(), "a vertex's position", "below n", position).map(|()| part.unwrap_or(0))
    };
    let placed = edges.iter().map(|&(x, y)| Ok((part(x_parts, x)?, part(y_parts, y)?)));
    let placed = placed.collect::<Result<Vec<_>, Error>>()?;
    // Keyed by a part, with its side, and a vertex of the other side.
    let degrees = tally(edges.iter().zip(&placed).flat_map(|(&(x, y), &(i, j))| [(('X', i), y), (('Y', j), x)]));
    let busiest_part = |least_degree: usize| {
        let parts = degrees.iter().filter(|&(_, &degree)| degree >= least_degree).map(|(&(part, _), _)| part);
        tally(parts).into_values().max().unwrap_or(0) as f64
    };
    let crowded: usize = tally(placed.iter()).into_values().filter(|&count| count > 1).sum();
    Ok(PartitionProperties {
        few_neighbours: busiest_part(1) <= 2.0 * power(0.5 - 2.0 * delta),
        thin: busiest_part(4) == 0.0,
        few_shared: busiest_part(2) <= power(5.0 * delta),
        most_are_alone: crowded as f64 <= 3.0 * power(1.0 - 3.0 * delta),
    })
}

/// Which parts of Lemma 4.5 hold for the graph `G₁` between `X` and the sampled vertices of `Y`. The lemma promises all
/// of them with probability `1 − O(m^(−δ/2))`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleProperties {
    /// (a) `G₁` has at most `m^(1−δ/2)` edges.
    pub few_edges: bool,
    /// (b) If `x` has degree `d₁ ≥ m^δ/2` in `G₁`, its degree `d` in `G` satisfies `d ≤ 2m^δ·d₁ ≤ 3d`.
    pub degrees_estimated: bool,
    /// (c) If `d ≥ m^(2δ)`, then `d₁ ≥ m^δ/2`.
    pub hubs_show: bool,
}

impl SampleProperties {
    /// Whether (a) to (c) all hold.
    pub fn all(&self) -> bool {
        self.few_edges && self.degrees_estimated && self.hubs_show
    }
}

/// Checks Lemma 4.5 for `edges`, given as positions `(x, y)`, in `O(m log m)` time. The lemma takes a
/// [`sample`](crate::sample) of `Y` with probability `m^(−δ)`.
///
/// # Examples
/// ```
/// let star: Vec<_> = (0..256).map(|y| (0, y)).collect();
/// assert!(randsets::check_sample(0..85, &star, 256, 0.2).all());
/// assert!(!randsets::check_sample(0..1, &star, 256, 0.2).hubs_show);
/// ```
pub fn check_sample(sampled: Range<usize>, edges: &[(usize, usize)], m: usize, delta: f64) -> SampleProperties {
    let stride = libm::pow(m as f64, delta);
    let seen = tally(edges.iter().filter(|(_, y)| sampled.contains(y)).map(|&(x, _)| x));
    let degrees = tally(edges.iter().map(|&(x, _)| x));
    let pairs = || degrees.iter().map(|(x, &d)| (d as f64, seen.get(x).map_or(0.0, |&d1| d1 as f64)));
    SampleProperties {
        few_edges: seen.values().sum::<usize>() as f64 <= libm::pow(m as f64, 1.0 - delta / 2.0),
        degrees_estimated: pairs().all(|(d, d1)| d1 < stride / 2.0 || (d..=3.0 * d).contains(&(2.0 * stride * d1))),
        hubs_show: pairs().all(|(d, d1)| d < stride * stride || d1 >= stride / 2.0),
    }
}

fn tally<Key: Ord>(keys: impl Iterator<Item = Key>) -> BTreeMap<Key, usize> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_insert(0) += 1);
    counts
}
