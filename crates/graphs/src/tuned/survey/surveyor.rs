//! The survey's loop of decoding, learning and choosing sets. It knows no oracle: it names sets and is told their sums.

use oracle::{Cancel, Cancelled};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use revisions::{Rules, SurveyRounds, powi};

use super::belief::{Alphabet, Belief, Beliefs};
use super::course::{Course, Step};
use super::density::Density;
use super::design::Design;
use super::outlook::Outlook;
use super::places;
use crate::tuned::repair::SHOWS;

/// The sweeps after each round. Beliefs that have not settled choose poor sets, and each sweep takes as long as the last.
const SWEEPS: usize = 3;
/// An edge counts as found if its chance of error is below the first while the survey runs, and the second at its end.
const SURE: f32 = 0.02;
const LIKELY: f32 = 0.2;
/// Beliefs are surer than they should be, so this many wrong edges are added to their own estimate.
const OVERCONFIDENCE: f64 = 0.1;
/// Beliefs are tested at most so often; again only once they have expected this many errors since the last time.
const RETESTS: (u32, f64) = (3, 0.5);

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
    rounds: SurveyRounds,
    asked: usize,
    /// The sets of one test, the tests left, and whether the beliefs have held since the last.
    tests: usize,
    tests_left: u32,
    is_tested: bool,
    edges: Vec<([usize; 2], i32)>,
    rules: Rules,
}

impl Surveyor {
    /// A surveyor that sizes its `rounds` so, and tests its settled beliefs on so many random sets.
    pub fn new(
        n: usize,
        density: Density,
        alphabet: Alphabet,
        (rounds, tests): (SurveyRounds, usize),
        seed: u64,
        rules: Rules,
    ) -> Self {
        let tuning = rules.tuning.survey;
        let beliefs = Beliefs::new(alphabet, &density.odds(), rules);
        let design = Design::new(n, tuning, Pcg64::seed_from_u64(seed));
        Self {
            n,
            density,
            beliefs,
            design,
            course: Course::default(),
            rounds,
            asked: 0,
            tests,
            tests_left: if tests > 0 { RETESTS.0 } else { 0 },
            is_tested: false,
            edges: Vec::new(),
            rules,
        }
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
            let (contradictions, tuning) = (self.beliefs.contradictions(&summary), self.rules.tuning.survey);
            self.is_tested &= outlook.errors < RETESTS.1;
            match self.course.next(self.asked, outlook.errors, contradictions) {
                Step::Wake => self.beliefs.restate(&self.density.odds()),
                Step::Rethink => self.beliefs.reconsider(&self.density.odds(), cancel)?,
                Step::Ask { learn } if self.asked <= outlook.patience(summary.len(), self.rules.math) => {
                    self.hold(&summary, SURE);
                    if learn {
                        self.density.learn(&summary);
                        self.beliefs.learn(&self.density.odds());
                    }
                    let round = self.design.round(
                        &summary,
                        outlook.round_size(self.asked, self.rounds),
                        outlook.load(&tuning),
                        cancel,
                    )?;
                    self.asked += round.len();
                    return Ok(Next::Ask(round));
                }
                Step::End if !self.is_tested && self.tests_left > 0 => {
                    self.hold(&summary, LIKELY);
                    (self.is_tested, self.tests_left, self.asked) =
                        (true, self.tests_left - 1, self.asked + self.tests);
                    return Ok(Next::Ask(self.design.random_sets(self.tests)));
                }
                Step::Ask { .. } | Step::End => {
                    self.hold(&summary, LIKELY);
                    let is_wrong = tuning.locates_faults && contradictions > 0;
                    let unshown = if self.is_tested { powi(1.0 - SHOWS, self.tests as i32) } else { 1.0 };
                    return Ok(Next::End { missed: (outlook.errors + OVERCONFIDENCE) * unshown + f64::from(is_wrong) });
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
        let rules = Revision::LATEST.rules();
        Surveyor::new(40, density, alphabet, (rules.tuning.survey.narrow_rounds, 4), 1, rules)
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
