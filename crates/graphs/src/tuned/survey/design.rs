//! Choosing the vertex sets whose readings tell most, and are easiest to decode.
//!
//! A set grows by the vertex that brings in most uncertainty. Belief propagation counts evidence twice where two readings
//! share two uncertain places, so a vertex is marked down for each such pair that it would make.

use oracle::{Cancel, Cancelled};
use rand::RngExt;
use rand_pcg::Pcg64;
use revisions::SurveyTuning;

use super::belief::Belief;
use super::places;

/// Added to an earlier set's load, so that overlapping a nearly settled set counts for little.
const LEAST_LOAD: f32 = 0.3;
/// A place keeps this share of its appeal for each set of the round that holds it.
const ASKED_ALREADY: f32 = 0.3;
/// An earlier set with a lower load than this is settled, and may be overlapped freely.
const SETTLED: f32 = 1e-2;
/// Floors that let a set grow by vertices which bring nothing yet, and keep their markdown finite.
const LEAST_APPEAL: f32 = 1e-12;
const LEAST_SPREAD: f32 = 1e-9;

/// The sets asked so far.
pub struct Design {
    n: usize,
    sets: Vec<Vec<usize>>,
    /// For each vertex, the sets that hold it, and its position in each.
    memberships: Vec<Vec<(usize, usize)>>,
    /// For each ordered pair, the uncertain items there.
    spreads: Vec<f32>,
    /// For each ordered pair, how much it is wanted in the next set.
    appeals: Vec<f32>,
    /// For each set, the uncertain items inside it.
    loads: Vec<f32>,
    /// For each set, how the growing set overlaps it. Kept between sets, since each touches only a few.
    overlaps: Vec<Overlap>,
    tuning: SurveyTuning,
    rng: Pcg64,
}

/// What an earlier set has in common with the growing one.
#[derive(Default)]
struct Overlap {
    /// The uncertain items that both hold.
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
    pub fn new(n: usize, tuning: SurveyTuning, rng: Pcg64) -> Self {
        let (spreads, appeals) = (vec![0.0; n * n], vec![0.0; n * n]);
        let memberships = vec![Vec::new(); n];
        Self {
            n,
            sets: Vec::new(),
            memberships,
            spreads,
            appeals,
            loads: Vec::new(),
            overlaps: Vec::new(),
            tuning,
            rng,
        }
    }

    /// `count` sets, each with about `load` uncertain items.
    pub fn round(
        &mut self,
        beliefs: &[Belief],
        count: usize,
        load: f32,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<usize>>, Cancelled> {
        let n = self.n;
        for (v, row) in places::rows(n) {
            for (u, belief) in beliefs[row].iter().enumerate() {
                (self.spreads[u * n + v], self.spreads[v * n + u]) = (belief.spread, belief.spread);
            }
        }
        self.appeals.copy_from_slice(&self.spreads);
        self.loads = self.sets.iter().map(|set| self.load(set)).collect();
        let vertex_loads: Vec<f32> = self.spreads.chunks_exact(n).map(|row| row.iter().sum()).collect();
        let (first, all_loads) = (self.sets.len(), vertex_loads.iter().sum::<f32>());
        for _ in 0..count {
            cancel.check()?;
            let mut ticket = self.rng.random::<f32>() * all_loads;
            let start = vertex_loads.iter().position(|load| {
                ticket -= load;
                ticket <= 0.0
            });
            let set = self.grow(start.unwrap_or(0), load);
            self.add(set);
        }
        Ok(self.sets[first..].to_vec())
    }

    /// So many sets, each of which holds every vertex with a chance of a half.
    pub fn random_sets(&mut self, count: usize) -> Vec<Vec<usize>> {
        (0..count).map(|_| (0..self.n).filter(|_| self.rng.random()).collect()).collect()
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
        let mut candidates =
            Candidates::new((0..n).map(|_| 1.0 - self.tuning.luck * self.rng.random::<f32>()).collect());
        let mut touched = Vec::new();
        let (mut set, mut held, mut next) = (Vec::new(), 0.0, Some(start));
        while let Some(vertex) = next {
            set.push(vertex);
            held += candidates.spreads[vertex];
            if held >= load || (set.len() > 1 && 2 * set.len() >= n) {
                break;
            }
            let spreads = &self.spreads[vertex * n..][..n];
            candidates.take(vertex, spreads, &self.appeals[vertex * n..][..n]);
            for &(earlier, at) in self.memberships[vertex].iter().filter(|(earlier, _)| self.loads[*earlier] > SETTLED)
            {
                let overlap = &mut self.overlaps[earlier];
                touched.extend(overlap.additions.is_empty().then_some(earlier));
                overlap.add(at, (&self.sets[earlier], self.loads[earlier]), spreads, &mut candidates.penalties);
            }
            next = candidates.best(self.tuning.overlap_penalty);
        }
        touched.into_iter().for_each(|earlier| self.overlaps[earlier].clear());
        set.sort_unstable();
        set
    }
}

impl Overlap {
    fn clear(&mut self) {
        self.shared = 0.0;
        self.additions.clear();
    }

    /// The growing set takes the member `at` of the earlier one, with these `spreads` to every vertex. Revises what the
    /// other members are marked down by.
    fn add(&mut self, at: usize, (members, load): (&[usize], f32), spreads: &[f32], penalties: &mut [f32]) {
        self.additions.resize(members.len(), Addition::default());
        self.shared += self.additions[at].spread;
        let weight = 1.0 / (load + LEAST_LOAD);
        for (addition, &other) in self.additions.iter_mut().zip(members) {
            addition.spread += spreads[other];
            addition.squares += spreads[other] * spreads[other];
            let penalty = weight * (addition.spread * (2.0 * self.shared + addition.spread) - addition.squares);
            penalties[other] += penalty - std::mem::replace(&mut addition.penalty, penalty);
        }
    }
}

/// What each vertex would bring to the growing set.
struct Candidates {
    /// A random factor; 0 for those already in.
    luck: Vec<f32>,
    appeals: Vec<f32>,
    spreads: Vec<f32>,
    penalties: Vec<f32>,
    /// The bits of each score. They sort as the scores do, and their maximum vectorises.
    scores: Vec<i32>,
}

impl Candidates {
    fn new(luck: Vec<f32>) -> Self {
        let [appeals, spreads, penalties] = [(); 3].map(|()| vec![0.0; luck.len()]);
        Self { luck, appeals, spreads, penalties, scores: Vec::new() }
    }

    fn take(&mut self, vertex: usize, spreads: &[f32], appeals: &[f32]) {
        self.luck[vertex] = 0.0;
        self.spreads.iter_mut().zip(spreads).for_each(|(sum, spread)| *sum += spread);
        self.appeals.iter_mut().zip(appeals).for_each(|(sum, appeal)| *sum += appeal);
    }

    fn best(&mut self, overlap_penalty: f32) -> Option<usize> {
        let (gains, costs) = (self.luck.iter().zip(&self.appeals), self.penalties.iter().zip(&self.spreads));
        self.scores.clear();
        self.scores.extend(gains.zip(costs).map(|((luck, appeal), (penalty, spread))| {
            let markdown = 1.0 + overlap_penalty * penalty.max(0.0) / (spread + LEAST_SPREAD);
            (luck * (appeal + LEAST_APPEAL) / markdown).to_bits().cast_signed()
        }));
        let best = self.scores.iter().copied().fold(0, i32::max);
        self.scores.iter().rposition(|&score| score == best).filter(|_| best > 0)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn sets_hold_the_load_from_where_the_uncertainty_is_and_overlap_little() {
        let belief = |(u, v)| Belief { spread: if u != v && v < 60 { 0.05 } else { 0.0 }, ..Belief::default() };
        let beliefs: Vec<Belief> = (0..100).flat_map(|v| (0..=v).map(move |u| (u, v))).map(belief).collect();
        let sets = Design::new(100, revisions::Revision::LATEST.rules().tuning.survey, Pcg64::seed_from_u64(1))
            .round(&beliefs, 12, 2.0, &Cancel::new())
            .unwrap();
        assert_eq!(sets.len(), 12);
        for (at, set) in sets.iter().enumerate() {
            // Ten vertices are the fewest with 40 pairs.
            assert!(set.len() == 10 && set.is_sorted() && set[9] < 60, "{set:?}");
            let shared = |earlier: &Vec<usize>| set.iter().filter(|v| earlier.contains(v)).count();
            assert!(sets[..at].iter().all(|earlier| shared(earlier) <= 2), "{sets:?}");
        }
    }
}
