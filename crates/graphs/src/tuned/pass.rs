//! What the steps of one pass share.

use descent::Engine;
use evidence::{Attempt, Session};
use oracle::Order;

use super::between::Readings;
use super::phase::Phase;
use super::triangles::Record;

/// One search, in one order of the vertices, for what has not been found yet.
pub(super) struct Pass<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub engine: &'a mut Engine,
    pub order: Order,
    pub readings: Readings,
    pub attempt: Attempt,
    /// Whether the way down has met a vertex with a weight.
    pub has_vertex_weights: bool,
    pub guesses: Record,
}

impl<'a, 'b> Pass<'a, 'b> {
    pub fn new(session: &'a mut Session<'b>, engine: &'a mut Engine, order: Order, attempt: Attempt) -> Self {
        Self {
            session,
            engine,
            order,
            readings: Readings::new(),
            attempt,
            has_vertex_weights: false,
            guesses: Record::default(),
        }
    }

    pub fn is_first(&self) -> bool {
        self.attempt.number == 0
    }

    /// Later passes are charged to one phase, so that the account shows what the first left undone.
    pub fn charged_to(&self, phase: Phase) -> Phase {
        if self.is_first() { phase } else { Phase::Repair }
    }

    /// The queries that all passes have spent on a phase.
    pub fn spent_on(&self, phase: Phase) -> u64 {
        self.session.account().queries_in(phase.name())
    }
}
