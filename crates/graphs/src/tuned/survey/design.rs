//! Choosing the vertex sets whose readings tell most, and are easiest to decode.
//!
//! A set grows by the vertex that brings in most doubt. Belief propagation counts evidence twice where two readings
//! share two doubtful places, so a vertex is marked down for each such pair that it would make.

use rand::RngExt;
use rand_pcg::Pcg64;

use super::belief::Belief;
use super::places::pairs;

/// How hard a vertex is marked down for the doubt that it would share twice with earlier sets.
const OVERLAP_PENALTY: f32 = 12.0;
/// Added to an earlier set's load, so that overlapping a nearly settled set counts for little.
const LEAST_LOAD: f32 = 0.3;
/// A place keeps this share of its appeal for each set of the round that holds it.
const ASKED_ALREADY: f32 = 0.3;
/// Chance takes up to this share of a vertex's score, so that sets differ.
const LUCK: f32 = 0.5;
/// An earlier set with less doubt than this is settled, and may be overlapped freely.
const SETTLED: f32 = 1e-2;

/// The sets asked so far.
pub struct Design {
    n: usize,
    sets: Vec<Vec<usize>>,
    /// For each vertex, the sets that hold it, and its position in each.
    memberships: Vec<Vec<(usize, usize)>>,
    /// For each ordered pair, the items in doubt there.
    spreads: Vec<f32>,
    /// For each ordered pair, how much it is wanted in the next set.
    appeals: Vec<f32>,
    /// For each set, the items in doubt inside it.
    loads: Vec<f32>,
    /// For each set, how the growing set overlaps it. Kept between sets, since each touches only a few.
    overlaps: Vec<Overlap>,
    rng: Pcg64,
}

/// What an earlier set has in common with the growing one.
#[derive(Default)]
struct Overlap {
    /// The items in doubt that both hold.
    shared: f32,
    /// One for each vertex of the earlier set; empty until the sets touch.
    additions: Vec<Addition>,
}

/// What one vertex of an earlier set would add to its overlap with the growing set.
#[derive(Clone, Copy, Default)]
struct Addition {
    spread: f32,
    squares: f32,
    penalty: f32,
}

impl Design {
    pub fn new(n: usize, rng: Pcg64) -> Self {
        let (spreads, appeals) = (vec![0.0; n * n], vec![0.0; n * n]);
        let memberships = vec![Vec::new(); n];
        Self { n, sets: Vec::new(), memberships, spreads, appeals, loads: Vec::new(), overlaps: Vec::new(), rng }
    }

    /// `count` sets, each with about `load` items in doubt.
    pub fn round(&mut self, beliefs: &[Belief], count: usize, load: f32) -> Vec<Vec<usize>> {
        let n = self.n;
        for ((u, v), belief) in pairs(n).zip(beliefs) {
            (self.spreads[u * n + v], self.spreads[v * n + u]) = (belief.spread, belief.spread);
        }
        self.appeals.copy_from_slice(&self.spreads);
        self.loads = self.sets.iter().map(|set| self.load(set)).collect();
        let vertex_loads: Vec<f32> = self.spreads.chunks_exact(n).map(|row| row.iter().sum()).collect();
        let (first, all_loads) = (self.sets.len(), vertex_loads.iter().sum::<f32>());
        for _ in 0..count {
            let mut ticket = self.rng.random::<f32>() * all_loads;
            let start = vertex_loads.iter().position(|load| {
                ticket -= load;
                ticket <= 0.0
            });
            let set = self.grow(start.unwrap_or(0), load);
            self.add(set);
        }
        self.sets[first..].to_vec()
    }

    fn load(&self, set: &[usize]) -> f32 {
        let to_earlier =
            |(at, &v): (usize, &usize)| set[..at].iter().map(|u| self.spreads[v * self.n + u]).sum::<f32>();
        set.iter().enumerate().map(to_earlier).sum()
    }

    fn add(&mut self, set: Vec<usize>) {
        for (at, &v) in set.iter().enumerate() {
            self.memberships[v].push((self.sets.len(), at));
            set.iter().for_each(|u| self.appeals[v * self.n + u] *= ASKED_ALREADY);
        }
        self.loads.push(self.load(&set));
        self.overlaps.push(Overlap::default());
        self.sets.push(set);
    }

    fn grow(&mut self, start: usize, load: f32) -> Vec<usize> {
        let n = self.n;
        let mut luck: Vec<f32> = (0..n).map(|_| 1.0 - LUCK * self.rng.random::<f32>()).collect();
        let [mut appeals, mut spreads, mut penalties] = [(); 3].map(|()| vec![0.0f32; n]);
        let mut touched = Vec::new();
        let (mut set, mut held, mut next) = (Vec::new(), 0.0, Some(start));
        while let Some(vertex) = next {
            set.push(vertex);
            held += spreads[vertex];
            luck[vertex] = 0.0;
            if held >= load || (set.len() > 1 && 2 * set.len() >= n) {
                break;
            }
            let row = &self.spreads[vertex * n..][..n];
            spreads.iter_mut().zip(row).for_each(|(sum, spread)| *sum += spread);
            appeals.iter_mut().zip(&self.appeals[vertex * n..]).for_each(|(sum, appeal)| *sum += appeal);
            for &(earlier, at) in self.memberships[vertex].iter().filter(|(earlier, _)| self.loads[*earlier] > SETTLED)
            {
                let (members, Overlap { shared, additions }) = (&self.sets[earlier], &mut self.overlaps[earlier]);
                if additions.is_empty() {
                    touched.push(earlier);
                    additions.resize(members.len(), Addition::default());
                    *shared = 0.0;
                }
                *shared += additions[at].spread;
                let weight = 1.0 / (self.loads[earlier] + LEAST_LOAD);
                for (addition, &other) in additions.iter_mut().zip(members) {
                    addition.spread += row[other];
                    addition.squares += row[other] * row[other];
                    let penalty = weight * (addition.spread * (2.0 * *shared + addition.spread) - addition.squares);
                    penalties[other] += penalty - std::mem::replace(&mut addition.penalty, penalty);
                }
            }
            let score = |other: usize| {
                luck[other] * (appeals[other] + 1e-12)
                    / (1.0 + OVERLAP_PENALTY * penalties[other].max(0.0) / (spreads[other] + 1e-9))
            };
            next = (0..n)
                .map(|other| (score(other), other))
                .filter(|&(score, _)| score > 0.0)
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, other)| other);
        }
        touched.into_iter().for_each(|earlier| self.overlaps[earlier].additions.clear());
        set.sort_unstable();
        set
    }
}
