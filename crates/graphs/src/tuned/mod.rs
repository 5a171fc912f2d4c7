//! The tuned engine on graphs.
//!
//! The weight between disjoint sets is `f(A∪B) − f(A) − f(B)`, which is one query once the edges inside both are known.
//! So blocks of vertices are halved from the top down, and then joined from the bottom up, each join being a search
//! for the edges between two halves whose insides are known. Where weights are small and whole, a [`survey`] takes the
//! place of the joins.

mod between;
mod blocks;
mod join;
mod outright;
mod repair;
mod survey;

use descent::{Engine, Strategy};
use evidence::{Attempt, Halt, Passed, Session};
use oracle::Order;

use between::Readings;

pub(crate) fn search(session: &mut Session, joint: bool) -> Result<Passed, Halt> {
    let strategy = if joint { Strategy::Joint } else { Strategy::Direct };
    let mut engine = Engine::new(strategy, session.fresh_seed(), session.rules(), session.cancel().clone());
    session.converge(|session, attempt| {
        let n = session.n;
        // The user's order comes first: it is free, and neighbours tend to be numbered together.
        let order = Order::natural(n);
        let order = if attempt.number == 0 { order } else { order.shuffled(session.fresh_seed()) };
        engine.begin(blocks::places(n), attempt.expected_items().filter(|_| !session.found().is_empty()));
        let mut pass = Pass { session, engine: &mut engine, order, readings: Readings::new(), attempt };
        pass.solve(joint && attempt.number == 0)
    })
}

/// One search, in one order of the vertices, for what has not been found yet.
struct Pass<'a, 'b> {
    session: &'a mut Session<'b>,
    engine: &'a mut Engine,
    order: Order,
    readings: Readings,
    attempt: Attempt,
}

impl Pass<'_, '_> {
    /// Later passes are charged to one phase, so that the account shows what the first left undone.
    fn phase(&self, first_pass: &'static str) -> &'static str {
        if self.attempt.number == 0 { first_pass } else { "repair" }
    }
}
