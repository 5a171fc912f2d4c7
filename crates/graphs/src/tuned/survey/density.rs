//! Where edges are likely before any reading: learned from where they are believed to be.
//!
//! A pair's prior odds are a product of factors: for the depth of the join that it crosses, for each of its ends, for
//! the distance between their ids, and for their number of common neighbours.

use std::ops::Range;

use super::belief::Belief;
use super::places;

/// No place starts likelier than this, or the readings could hardly clear it.
const MOST_CHANCE: f32 = 0.9;
/// Vertex weights are this much rarer in blocks that weigh zero than elsewhere.
const HIDDEN_VERTEX_WEIGHTS: f32 = 0.1;
/// The prior that common neighbours mean nothing counts as this many edges.
const COMMON_STRENGTH: f32 = 4.0;
/// The census of a depth counts as this many edges. With none, one total that cancels would empty its depth.
const CENSUS_STRENGTH: f32 = 1.0;
/// Common neighbours are counted up to this; higher counts are too rare to learn a factor for.
const MOST_COMMON: u8 = 6;
/// A factor's prior counts as at least and at most this many edges. A weak one follows a pattern sooner, and chance
/// too.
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
        let depths: Vec<u8> = (0..n).flat_map(|v| (0..=v).map(move |u| (u, v))).map(depth).collect();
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

    /// Calls `visit` with each row of places: its vertex, its places and their prior chances.
    fn for_each_row(&self, mut visit: impl FnMut(usize, Range<usize>, &[f32])) {
        let levels: Vec<f32> = self.census.iter().zip(&self.by_depth).map(|(census, factor)| census * factor).collect();
        let mut chances = Vec::new();
        for (v, row) in places::rows(self.n) {
            let ends = self.by_vertex[..v].iter().zip(self.by_distance[..=v].iter().rev());
            let classes = self.depths[row.clone()].iter().zip(&self.commons[row.clone()]);
            chances.clear();
            chances.extend(ends.zip(classes).map(|((by_vertex, by_distance), (&depth, &common))| {
                let ends = by_vertex * self.by_vertex[v] * by_distance;
                (ends * levels[usize::from(depth)] * self.by_common[usize::from(common)]).min(MOST_CHANCE)
            }));
            chances.push(self.own[v]);
            visit(v, row, &chances);
        }
    }

    /// The prior odds of each place.
    pub fn odds(&self) -> Vec<f32> {
        let mut odds = Vec::with_capacity(self.depths.len());
        self.for_each_row(|_, _, chances| odds.extend(chances.iter().map(|chance| chance / (1.0 - chance))));
        odds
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
        self.for_each_row(|v, row, chances| {
            let pairs = beliefs[row.clone()].iter().zip(&chances[..v]).enumerate();
            for (u, (belief, &chance)) in pairs.filter(|(_, (belief, _))| belief.weighed) {
                for class in of(row.start + u, (u, v)) {
                    let tally = &mut tallies[class];
                    tally.seen += belief.filled;
                    tally.expected += chance;
                    tally.chance_variance += (belief.filled - chance) * (belief.filled - chance);
                }
            }
        });
        tallies
    }

    fn count_commons(&mut self, beliefs: &[Belief]) {
        let mut neighbours = vec![Vec::new(); self.n];
        for (v, row) in places::rows(self.n) {
            for (u, _) in beliefs[row][..v].iter().enumerate().filter(|(_, belief)| belief.filled > 0.5) {
                neighbours[u].push(v);
                neighbours[v].push(u);
            }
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
        excess += (tally.seen - plain) * (tally.seen - plain) - tally.chance_variance;
        scale += plain * plain;
    }
    (scale / excess.max(1e-9)).clamp(STRENGTHS.0, STRENGTHS.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The prior odds of some pairs of 60 vertices, after learning that the edges are where `is_edge` says.
    fn learned<const N: usize>(is_edge: fn(usize, usize) -> bool, pairs: [(usize, usize); N]) -> [f32; N] {
        let belief = |(u, v)| Belief { filled: f32::from(u != v && is_edge(u, v)), weighed: true, ..Belief::default() };
        let beliefs: Vec<Belief> = (0..60).flat_map(|v| (0..=v).map(move |u| (u, v))).map(belief).collect();
        let mut density = Density::new(&[0.03], &[false; 60], 0.0);
        (0..3).for_each(|_| density.learn(&beliefs));
        pairs.map(|(u, v)| density.odds()[places::place(u, v) as usize])
    }

    #[test]
    fn it_learns_a_distance_a_hub_and_that_triangles_close() {
        let [at_7, at_8] = learned(|u, v| v - u == 7, [(20, 27), (20, 28)]);
        let [of_hub, other] = learned(|u, v| (u == 5 && v % 2 == 0) || (7 * u + v * v) % 97 == 0, [(5, 31), (7, 33)]);
        let [closing, apart] =
            learned(|u, v| u * u % 61 % 9 == v * v % 61 % 9 && (u, v) != (2, 59), [(2, 59), (1, 59)]);
        assert!(
            at_7 > 50.0 * at_8 && of_hub > 4.0 * other && closing > 20.0 * apart,
            "{at_7} {at_8}, {of_hub} {other}, {closing} {apart}"
        );
    }
}
