//! The survey: finds small whole weights by decoding all readings together, and asking where the doubt is.
//!
//! It takes the place of the joins, on the first pass only, where positions are ids.

mod belief;
mod course;
mod density;
mod design;
mod outlook;
mod places;
mod start;

use descent::Units;
use evidence::{Halt, Session};
use oracle::{Polynomial, Set};

use belief::{Belief, Beliefs};
use course::{Course, Step};
use density::Density;
use design::Design;
use outlook::Outlook;

const SWEEPS: usize = 3;
/// An edge counts as found with less doubt than the first while the survey runs, and than the second at its end.
const SURE: f32 = 0.02;
const LIKELY: f32 = 0.2;
/// Beliefs are surer than they should be, so this many wrong edges are added to their own estimate.
const OVERCONFIDENCE: f64 = 0.1;

struct Survey {
    unit: f64,
    /// The vertex weights found on the way down, which the beliefs leave out.
    earlier: Polynomial,
    density: Density,
    beliefs: Beliefs,
    design: Design,
}

impl Survey {
    /// Asks until little doubt is left, and returns the number of edges expected to be wrong. `None`, with nothing
    /// added to the session, if the weights turn out not to be whole.
    fn run(mut self, session: &mut Session) -> Result<Option<f64>, Halt> {
        let (mut asked, mut course) = (0, Course::default());
        loop {
            self.beliefs.sweep(SWEEPS);
            let summary = self.beliefs.summary();
            let outlook = Outlook::of(&summary);
            match course.next(asked, outlook.doubt, self.beliefs.contradictions(&summary)) {
                Step::Wake => self.beliefs.restate(&self.density.odds()),
                Step::Rethink => self.beliefs.reconsider(&self.density.odds()),
                Step::Ask { learn } if asked <= outlook.patience(summary.len()) => {
                    self.report(session, &summary, SURE);
                    if learn {
                        self.density.learn(&summary);
                        self.beliefs.learn(&self.density.odds());
                    }
                    let round = self.design.round(&summary, outlook.round_size(asked), outlook.load());
                    asked += round.len();
                    if !self.ask(session, &round)? {
                        self.report(session, &[], SURE);
                        return Ok(None);
                    }
                }
                Step::Ask { .. } | Step::End => {
                    self.report(session, &summary, LIKELY);
                    return Ok(Some(outlook.doubt + OVERCONFIDENCE));
                }
            }
        }
    }

    /// Weighs sets of ascending vertices; false if a reading is not a whole number of units.
    fn ask(&mut self, session: &mut Session, round: &[Vec<usize>]) -> Result<bool, Halt> {
        let sets: Vec<Set> = round.iter().map(|vertices| Set::from_ids(session.n, vertices.iter().copied())).collect();
        let readings = session.ask("survey", &sets)?;
        let units = Units { unit: self.unit, margin: session.margin() };
        for ((vertices, set), reading) in round.iter().zip(&sets).zip(readings) {
            let Some(sum) = units.whole(&(reading - self.earlier.sum(set).into())) else { return Ok(false) };
            self.beliefs.observe(places::within(vertices).collect(), sum);
        }
        Ok(true)
    }

    /// Hands the edges to the session, so that progress shows and a search that is cut short keeps them.
    fn report(&self, session: &mut Session, summary: &[Belief], most_doubt: f32) {
        let units = Units { unit: self.unit, margin: session.margin() };
        let sure =
            places::pairs(session.n).zip(summary).filter(|(_, belief)| belief.weight != 0 && belief.doubt < most_doubt);
        let terms = sure.map(|((u, v), belief)| units.value(belief.weight).term([u, v]));
        session.replace_found(terms.chain(self.earlier.as_slice().iter().cloned()));
    }
}
