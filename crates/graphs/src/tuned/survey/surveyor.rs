//! The survey's loop of decoding, learning and choosing sets. It knows no oracle: it names sets and is told their sums.

use oracle::{Cancel, Cancelled};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use revisions::Rules;

use super::belief::{Alphabet, Belief, Beliefs};
use super::course::{Course, Step};
use super::density::Density;
use super::design::Design;
use super::outlook::Outlook;
use super::places;

/// The sweeps after each round. Beliefs that have not settled choose poor sets, and each sweep takes as long as the last.
const SWEEPS: usize = 3;
/// An edge counts as found if its chance of error is below the first while the survey runs, and the second at its end.
const SURE: f32 = 0.02;
const LIKELY: f32 = 0.2;
/// Beliefs are surer than they should be, so this many wrong edges are added to their own estimate.
const OVERCONFIDENCE: f64 = 0.1;

pub enum Next {
    /// Sets of ascending vertices.
    Ask(Vec<Vec<usize>>),
    /// With the number of edges expected to be wrong.
    End { missed: f64 },
}

pub struct Surveyor {
    n: usize,
    density: Density,
    beliefs: Beliefs,
    design: Design,
    course: Course,
    asked: usize,
    edges: Vec<([usize; 2], i32)>,
    rules: Rules,
}

impl Surveyor {
    pub fn new(n: usize, density: Density, alphabet: Alphabet, seed: u64, rules: Rules) -> Self {
        let beliefs = Beliefs::new(alphabet, &density.odds(), rules);
        let design = Design::new(n, Pcg64::seed_from_u64(seed));
        Self { n, density, beliefs, design, course: Course::default(), asked: 0, edges: Vec::new(), rules }
    }

    /// Notes that the weights in `places` add up to `sum` units.
    pub fn observe(&mut self, places: Vec<u32>, sum: i32) {
        self.beliefs.observe(places, sum);
    }

    /// The ends of the edges found by the last [`next`](Self::next), and their weights in units.
    pub fn edges(&self) -> &[([usize; 2], i32)] {
        &self.edges
    }

    /// Decodes the readings so far, and decides what to ask.
    pub fn next(&mut self, cancel: &Cancel) -> Result<Next, Cancelled> {
        loop {
            self.beliefs.sweep(SWEEPS, cancel)?;
            let summary = self.beliefs.summary();
            let outlook = Outlook::of(&summary);
            match self.course.next(self.asked, outlook.errors, self.beliefs.contradictions(&summary)) {
                Step::Wake => self.beliefs.restate(&self.density.odds()),
                Step::Rethink => self.beliefs.reconsider(&self.density.odds(), cancel)?,
                Step::Ask { learn } if self.asked <= outlook.patience(summary.len(), self.rules.math) => {
                    self.hold(&summary, SURE);
                    if learn {
                        self.density.learn(&summary);
                        self.beliefs.learn(&self.density.odds());
                    }
                    let round = self.design.round(&summary, outlook.round_size(self.asked), outlook.load(), cancel)?;
                    self.asked += round.len();
                    return Ok(Next::Ask(round));
                }
                Step::Ask { .. } | Step::End => {
                    self.hold(&summary, LIKELY);
                    return Ok(Next::End { missed: outlook.errors + OVERCONFIDENCE });
                }
            }
        }
    }

    fn hold(&mut self, summary: &[Belief], most_error: f32) {
        let is_edge = |belief: &Belief| belief.weight != 0 && belief.error_chance < most_error;
        self.edges.clear();
        for (v, row) in places::rows(self.n) {
            let edges = summary[row].iter().enumerate().filter(|(_, belief)| is_edge(belief));
            self.edges.extend(edges.map(|(u, belief)| ([u, v], belief.weight)));
        }
    }
}

#[cfg(test)]
mod tests {
    use revisions::Revision;

    use super::*;

    fn surveyor() -> Surveyor {
        let (density, alphabet) =
            (Density::new(&[0.05], &[false; 40], 0.0), Alphabet::fitted(&[(-1, 20.0), (1, 20.0)]));
        Surveyor::new(40, density, alphabet, 1, Revision::LATEST.rules())
    }

    #[test]
    fn it_finds_a_signed_graph_from_a_fraction_of_the_pairs() {
        let hidden: Vec<([usize; 2], i32)> = (1..40).map(|v| ([v * 17 % 41 % v, v], [1, -1][v % 2])).collect();
        let (mut surveyor, cancel) = (surveyor(), Cancel::new());
        while let Next::Ask(round) = surveyor.next(&cancel).unwrap() {
            for set in round {
                let inside = hidden.iter().filter(|(ends, _)| ends.iter().all(|end| set.contains(end)));
                surveyor.observe(places::within(&set).collect(), inside.map(|(_, weight)| weight).sum());
            }
        }
        assert_eq!(surveyor.edges(), hidden);
        assert!(surveyor.asked < 5 * hidden.len(), "{}", surveyor.asked);
    }

    #[test]
    fn it_stops_once_the_search_is_cancelled() {
        let cancel = Cancel::new();
        cancel.cancel();
        assert!(surveyor().next(&cancel).is_err());
    }
}
