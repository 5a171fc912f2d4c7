//! The survey: finds small whole weights by decoding all readings together, and asking where it is least sure.
//!
//! It takes the place of the joins, on the first pass only, where positions are ids. [`start`] decides on it, and a
//! [`Surveyor`] does the thinking; this module asks its queries.

mod belief;
mod course;
mod density;
mod design;
mod outlook;
mod places;
mod start;
mod surveyor;

use descent::Units;
use evidence::{Halt, Session};
use oracle::{Polynomial, Set};

use surveyor::{Next, Surveyor};

use super::levels::Join;
use super::pass::Pass;
use super::phase::Phase;

impl Pass<'_, '_> {
    /// Surveys the graph, starting from these joins' totals, and returns the number of edges expected to be wrong.
    /// `None` if the joins must be made after all.
    pub(super) fn survey(&mut self, levels: &[Vec<Join>]) -> Result<Option<f64>, Halt> {
        let Some((unit, surveyor)) = self.start_survey(levels)? else { return Ok(None) };
        Survey { unit, earlier: Polynomial::new(self.session.found().to_vec()), surveyor }.run(self.session)
    }
}

struct Survey {
    unit: f64,
    /// The vertex weights found on the way down, which the beliefs leave out.
    earlier: Polynomial,
    surveyor: Surveyor,
}

impl Survey {
    /// Asks until little is uncertain, and returns the number of edges expected to be wrong. `None`, with nothing added
    /// to the session, if the weights turn out not to be whole.
    fn run(mut self, session: &mut Session) -> Result<Option<f64>, Halt> {
        loop {
            let next = self.surveyor.next(session.cancel())?;
            self.report(session);
            match next {
                Next::End { missed } => return Ok(Some(missed)),
                Next::Ask(round) if self.ask(session, &round)? => {}
                Next::Ask(_) => {
                    session.replace_found(self.earlier.as_slice().iter().cloned());
                    return Ok(None);
                }
            }
        }
    }

    /// Weighs sets of ascending vertices; false if a reading is not a whole number of units.
    fn ask(&mut self, session: &mut Session, round: &[Vec<usize>]) -> Result<bool, Halt> {
        let sets: Vec<Set> = round.iter().map(|vertices| Set::from_ids(session.n, vertices.iter().copied())).collect();
        let readings = session.ask(Phase::Survey.name(), &sets)?;
        let units = Units { unit: self.unit, margin: session.margin() };
        for ((vertices, set), reading) in round.iter().zip(&sets).zip(readings) {
            let Some(sum) = units.whole(&(reading - self.earlier.sum(set).into())) else { return Ok(false) };
            self.surveyor.observe(places::within(vertices).collect(), sum);
        }
        Ok(true)
    }

    /// Hands the edges to the session, so that progress shows and a search that is cut short keeps them.
    fn report(&self, session: &mut Session) {
        let units = Units { unit: self.unit, margin: session.margin() };
        let terms = self.surveyor.edges().iter().map(|&(ends, weight)| units.value(weight).term(ends));
        session.replace_found(terms.chain(self.earlier.as_slice().iter().cloned()));
    }
}
