//! The survey: finds small whole weights by decoding all readings together, and asking where it is least sure.
//!
//! It takes the place of the joins, on the first pass only, where positions are ids. A graph that is too large for one
//! survey is cut into *plots*, the blocks of one depth; these are surveyed side by side, and joined as usual. [`choice`]
//! decides on that, and a [`Surveyor`] does the thinking for each plot. This module asks their queries.

mod belief;
mod choice;
mod course;
mod density;
mod design;
mod outlook;
mod places;
mod sample;
mod start;
mod surveyor;

use descent::{Units, map_in_parallel};
use evidence::{Halt, Session};
use oracle::{Polynomial, Set};

use start::Plot;
use surveyor::Next;

use super::levels::Levels;
use super::pass::Pass;
use super::phase::Phase;

impl Pass<'_, '_> {
    /// If a survey suits the graph, finds the edges inside the blocks of one depth, and takes the joins from that depth
    /// down off the `levels`.
    pub(super) fn survey(&mut self, levels: &mut Levels) -> Result<(), Halt> {
        let Some(start::Start { depth, unit, plots }) = self.start_survey(levels)? else { return Ok(()) };
        let survey = Survey { unit, earlier: Polynomial::new(self.session.found().to_vec()), plots };
        let Some(missed) = survey.run(self.session)? else { return Ok(()) };
        let mut surveyed = levels.joins.split_off(depth).swap_remove(0);
        surveyed.iter_mut().zip(missed).for_each(|(join, missed)| join.missed = missed);
        // The closing check tests a survey of the whole graph, but only tests here can say where a fault lies.
        if depth > 0 || self.session.rules().tuning.survey.locates_faults && surveyed[0].missed >= 1.0 {
            self.make_sure(&mut surveyed)?;
        }
        surveyed.iter().for_each(|join| levels.add_missed(join.parent, join.missed));
        Ok(())
    }
}

struct Survey {
    unit: f64,
    /// The vertex weights found on the way down, which the beliefs leave out.
    earlier: Polynomial,
    plots: Vec<Plot>,
}

impl Survey {
    /// Asks until little is uncertain, and returns the number of edges expected to be wrong in each plot. `None`, with
    /// nothing added to the session, if the weights turn out not to be whole.
    fn run(mut self, session: &mut Session) -> Result<Option<Vec<f64>>, Halt> {
        let mut missed = vec![None; self.plots.len()];
        while missed.contains(&None) {
            let mut round = Vec::new();
            let (cancel, threads) = (session.cancel(), self.plots.len());
            let open = self.plots.iter_mut().enumerate().filter(|&(at, _)| missed[at].is_none());
            for (at, next) in map_in_parallel(open, threads, cancel, |(at, plot)| (at, plot.surveyor.next(cancel)))? {
                match next? {
                    Next::Ask(sets) => round.extend(sets.into_iter().map(|set| (at, set))),
                    Next::End { missed: edges } => missed[at] = Some(edges),
                }
            }
            self.report(session);
            if !round.is_empty() && !self.ask(session, &round)? {
                session.replace_found(self.earlier.as_slice().iter().cloned());
                return Ok(None);
            }
        }
        Ok(missed.into_iter().collect())
    }

    /// Weighs sets of ascending vertices, each in a plot; false if a reading is not a whole number of units.
    fn ask(&mut self, session: &mut Session, round: &[(usize, Vec<usize>)]) -> Result<bool, Halt> {
        let set = |(plot, vertices): &(usize, Vec<usize>)| {
            Set::from_ids(session.n, vertices.iter().map(|v| self.plots[*plot].first + v))
        };
        let sets: Vec<Set> = round.iter().map(set).collect();
        let readings = session.ask(Phase::Survey.name(), &sets)?;
        let units = Units { unit: self.unit, margin: session.margin() };
        for (((plot, vertices), set), reading) in round.iter().zip(&sets).zip(readings) {
            let Some(sum) = units.whole(&(reading - self.earlier.sum(set).into())) else { return Ok(false) };
            self.plots[*plot].surveyor.observe(places::within(vertices).collect(), sum);
        }
        Ok(true)
    }

    /// Hands the edges to the session, so that progress shows and a search that is cut short keeps them.
    fn report(&self, session: &mut Session) {
        let units = Units { unit: self.unit, margin: session.margin() };
        let terms = self.plots.iter().flat_map(|plot| {
            plot.surveyor
                .edges()
                .iter()
                .map(move |&(ends, weight)| units.value(weight).term(ends.map(|end| plot.first + end)))
        });
        session.replace_found(terms.chain(self.earlier.as_slice().iter().cloned()));
    }
}
