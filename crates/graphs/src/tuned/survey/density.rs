//! Where edges are likely before any reading: learned from where they are believed to be.
//!
//! A pair's prior odds are a product of factors: for the depth of the join that it crosses, for each of its ends, for
//! the distance between their ids, and for their number of common neighbours.

use super::belief::Belief;
use super::places::{self, pairs};

/// No place starts likelier than this, or the readings could hardly clear it.
const MOST_CHANCE: f32 = 0.9;
/// Vertex weights are this much rarer in blocks that weigh zero than elsewhere.
const HIDDEN_VERTEX_WEIGHTS: f32 = 0.1;
/// The prior that common neighbours mean nothing counts as this many edges.
const COMMON_STRENGTH: f32 = 4.0;
/// The census of a depth counts as this many edges. With none, one total that cancels would empty its depth.
const CENSUS_STRENGTH: f32 = 1.0;
/// Common neighbours are counted up to this.
const MOST_COMMON: u8 = 6;
/// A factor's prior counts as at least and at most this many edges.
const STRENGTHS: (f32, f32) = (0.5, 200.0);

pub struct Density {
    n: usize,
    /// For each vertex, the chance that it has a weight still unknown.
    own: Vec<f32>,
    depths: Vec<u8>,
    /// For each depth, the edges that the census expects in a place.
    census: Vec<f32>,
    by_depth: Vec<f32>,
    by_vertex: Vec<f32>,
    by_distance: Vec<f32>,
    by_common: Vec<f32>,
    /// For each place, the common neighbours of its ends.
    commons: Vec<u8>,
}

impl Density {
    /// Takes the edges expected in a place of each depth, the vertices that were never weighed alone, and the share of
    /// all vertices that have a known weight.
    pub fn new(census: &[f64], unweighed: &[bool], vertex_share: f64) -> Self {
        let n = unweighed.len();
        let depth = |(u, v)| if u == v { 0 } else { places::depth(n, (u, v)).min(census.len() - 1) as u8 };
        let depths: Vec<u8> = pairs(n).map(depth).collect();
        let hidden = HIDDEN_VERTEX_WEIGHTS * (vertex_share as f32 + 1.0 / n as f32);
        Self {
            n,
            own: unweighed.iter().map(|&unweighed| if unweighed { hidden } else { 0.0 }).collect(),
            commons: vec![0; depths.len()],
            depths,
            census: census.iter().map(|&density| density as f32).collect(),
            by_depth: vec![1.0; census.len()],
            by_vertex: vec![1.0; n],
            by_distance: vec![1.0; n],
            by_common: vec![1.0; usize::from(MOST_COMMON) + 1],
        }
    }

    fn chances(&self) -> impl Iterator<Item = f32> {
        pairs(self.n).zip(self.depths.iter().zip(&self.commons)).map(|((u, v), (&depth, &common))| {
            if u == v {
                return self.own[u];
            }
            let ends = self.by_vertex[u] * self.by_vertex[v] * self.by_distance[v - u];
            let level = self.census[usize::from(depth)] * self.by_depth[usize::from(depth)];
            (ends * level * self.by_common[usize::from(common)]).min(MOST_CHANCE)
        })
    }

    /// The prior odds of each place.
    pub fn odds(&self) -> Vec<f32> {
        self.chances().map(|chance| chance / (1.0 - chance)).collect()
    }

    /// One step of expectation maximisation for each kind of factor.
    pub fn learn(&mut self, beliefs: &[Belief]) {
        self.count_commons(beliefs);
        let tallies = self.tally(beliefs, self.by_common.len(), |place, _| [self.commons[place].into()]);
        refit(&mut self.by_common, &tallies, COMMON_STRENGTH);
        // The overall density is left to the depths, or one that was overrated would drag down the others.
        let without = self.by_common[0];
        self.by_common.iter_mut().for_each(|factor| *factor /= without);
        let tallies = self.tally(beliefs, self.by_depth.len(), |place, _| [self.depths[place].into()]);
        refit(&mut self.by_depth, &tallies, CENSUS_STRENGTH);
        let tallies = self.tally(beliefs, self.n, |_, (u, v)| [u, v]);
        let strength = prior_strength(&self.by_vertex, &tallies);
        refit(&mut self.by_vertex, &tallies, strength);
        let tallies = self.tally(beliefs, self.n, |_, (u, v)| [v - u]);
        let strength = prior_strength(&self.by_distance, &tallies);
        refit(&mut self.by_distance, &tallies, strength);
    }

    fn tally<const N: usize>(
        &self,
        beliefs: &[Belief],
        classes: usize,
        of: impl Fn(usize, (usize, usize)) -> [usize; N],
    ) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); classes];
        for (place, ((pair, chance), belief)) in pairs(self.n)
            .zip(self.chances())
            .zip(beliefs)
            .enumerate()
            .filter(|(_, (((u, v), _), belief))| u != v && belief.weighed)
        {
            for class in of(place, pair) {
                let tally = &mut tallies[class];
                tally.seen += belief.filled;
                tally.expected += chance;
                tally.chance_variance += (belief.filled - chance).powi(2);
            }
        }
        tallies
    }

    fn count_commons(&mut self, beliefs: &[Belief]) {
        let mut neighbours = vec![Vec::new(); self.n];
        for ((u, v), _) in pairs(self.n).zip(beliefs).filter(|((u, v), belief)| u != v && belief.filled > 0.5) {
            neighbours[u].push(v);
            neighbours[v].push(u);
        }
        self.commons.fill(0);
        for place in neighbours.iter().flat_map(|around| places::within(around)) {
            let common = &mut self.commons[place as usize];
            *common = (*common + 1).min(MOST_COMMON);
        }
    }
}

/// The edges in a class of places.
#[derive(Clone, Copy, Default)]
struct Tally {
    seen: f32,
    expected: f32,
    /// The variance of `seen − expected` if the prior is right.
    chance_variance: f32,
}

/// The mean of each factor under a gamma prior with mean 1 that counts as `strength` edges.
fn refit(factors: &mut [f32], tallies: &[Tally], strength: f32) {
    for (factor, tally) in factors.iter_mut().zip(tallies) {
        *factor = (tally.seen + strength) / (tally.expected / *factor + strength);
    }
}

/// The less the classes differ beyond chance, the stronger the prior that they are all alike.
fn prior_strength(factors: &[f32], tallies: &[Tally]) -> f32 {
    let (mut excess, mut scale) = (0.0, 0.0);
    for (factor, tally) in factors.iter().zip(tallies) {
        let plain = tally.expected / factor;
        excess += (tally.seen - plain).powi(2) - tally.chance_variance;
        scale += plain * plain;
    }
    (scale / excess.max(1e-9)).clamp(STRENGTHS.0, STRENGTHS.1)
}
