//! The survey: finds small whole weights by decoding all readings together, and asking where the doubt is.
//!
//! It takes the place of the joins, on the first pass only, where positions are ids.

mod belief;
mod density;
mod design;
mod outlook;
mod places;
mod start;

use coins::engine::{Halt, Session, Units};
use oracle::{Set, Term, Terms};

use belief::{Belief, Beliefs};
use density::Density;
use design::Design;
use outlook::Outlook;

const SWEEPS: usize = 3;
/// A wrong edge costs a later pass some hundred queries, so below this doubt another round does not pay.
const ACCEPTED_DOUBT: f64 = 0.15;
/// More contradictions than this for each place in doubt show that wrong beliefs are holding each other up.
const CONTRADICTIONS_A_DOUBT: f64 = 0.1;
/// Refitting the priors and decoding afresh take long, so each waits for this share of new readings.
const NEW_READINGS: f64 = 0.04;
/// Decoding afresh also waits for this many, or it would end in the same beliefs.
const FEWEST_TO_RETHINK: usize = 16;
/// Beliefs that contradict a reading and yet leave no doubt suggest nothing to ask. They are decoded afresh this many
/// times, and then left to a later pass.
const MOST_DEAD_ENDS: u32 = 2;
/// An edge counts as found with less doubt than the first while the survey runs, and than the second at its end.
const SURE: f32 = 0.02;
const LIKELY: f32 = 0.2;
/// Beliefs are surer than they should be, so this many wrong edges are added to their own estimate.
const OVERCONFIDENCE: f64 = 0.1;

struct Survey {
    unit: f64,
    /// The vertex weights found on the way down, which the beliefs leave out.
    earlier: Terms,
    density: Density,
    beliefs: Beliefs,
    design: Design,
}

impl Survey {
    /// Asks until little doubt is left, and returns the number of edges expected to be wrong. `None`, with nothing
    /// added to the session, if the weights turn out not to be whole.
    fn run(mut self, session: &mut Session) -> Result<Option<f64>, Halt> {
        let (mut asked, mut next_lesson, mut next_rethink, mut dead_ends) = (0, 0, 0, 0);
        loop {
            self.beliefs.sweep(SWEEPS);
            let summary = self.beliefs.summary();
            let (outlook, contradictions) = (Outlook::of(&summary), self.beliefs.contradictions(&summary));
            let is_settled = outlook.doubt < ACCEPTED_DOUBT;
            let is_over = is_settled && (contradictions == 0 || dead_ends == MOST_DEAD_ENDS);
            if is_over || asked > outlook.patience(summary.len()) {
                self.report(session, &summary, LIKELY);
                return Ok(Some(outlook.doubt + OVERCONFIDENCE));
            }
            dead_ends += u32::from(is_settled);
            let later = asked + (NEW_READINGS * asked as f64) as usize;
            let is_contradicted = contradictions as f64 > CONTRADICTIONS_A_DOUBT * outlook.doubt;
            if is_settled || (is_contradicted && asked >= next_rethink) {
                next_rethink = later + FEWEST_TO_RETHINK;
                self.beliefs.reconsider(&self.density.odds());
                continue;
            }
            self.report(session, &summary, SURE);
            if asked >= next_lesson {
                next_lesson = later;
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
        let terms = sure.map(|((u, v), belief)| {
            let weight = units.value(belief.weight);
            Term::new(u, v, weight.value).with_variance(weight.variance)
        });
        session.replace_found(terms.chain(self.earlier.as_slice().iter().copied()));
    }
}
