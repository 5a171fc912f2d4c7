//! The tuned engine on graphs.
//!
//! The weight between disjoint sets is `f(A∪B) − f(A) − f(B)`, which is one query once the edges inside both are known.
//! So [`blocks`] of vertices are halved from the top down, and then joined from the bottom up, each [`join`] being a
//! search for the edges between two halves whose insides are known. Where weights are small and whole, a [`survey`]
//! takes the place of the joins, and where they never tie, [`tiles`] do.

mod between;
mod blocks;
mod join;
mod levels;
mod outright;
mod pass;
mod phase;
mod repair;
mod survey;
mod tiles;
mod triangles;

use descent::{Engine, Strategy};
use evidence::{Halt, Passed, Session};
use oracle::Order;

use pass::Pass;

pub(crate) fn search(session: &mut Session, strategy: Strategy) -> Result<Passed, Halt> {
    let mut engine = Engine::new(strategy, session.fresh_seed(), session.rules(), session.cancel().clone());
    engine.assume_faults_spread();
    noisy::converge(session, |session, attempt| {
        let n = session.n;
        // The user's order comes first: it is free, and neighbours tend to be numbered together.
        let order = Order::natural(n);
        let order = if attempt.number == 0 { order } else { order.shuffled(session.fresh_seed()) };
        engine.begin(levels::pairs_among(n), attempt.expected_items().filter(|_| !session.found().is_empty()));
        Pass::new(session, &mut engine, order, attempt).solve(strategy)
    })
}

impl Pass<'_, '_> {
    /// Finds what is unknown, and returns the number of items that it expects to have missed.
    fn solve(&mut self, strategy: Strategy) -> Result<f64, Halt> {
        if !self.is_first() && self.repairs_cost_too_much() {
            return self.weigh_outright().map(|()| 0.0);
        }
        let mut levels = self.halve_blocks()?;
        if strategy == Strategy::Joint && self.is_first() {
            self.refine_tiles(&mut levels)?;
            if self.is_nearly_complete(&levels)? {
                return self.weigh_outright().map(|()| 0.0);
            }
            self.survey(&mut levels)?;
        }
        while let Some(mut joins) = levels.joins.pop() {
            self.join(&mut joins, strategy)?;
            if !self.make_sure(&mut joins)? && self.repairs_cost_too_much() {
                return self.weigh_outright().map(|()| 0.0);
            }
            joins.iter().for_each(|join| levels.add_missed(join.parent, join.missed));
        }
        Ok(levels.missed)
    }
}
