//! The tuned engine on coins: each pass is one descent over what the earlier passes left.

use descent::{Cell, Engine, Query, Scale, Strategy};
use evidence::{Attempt, Estimate, Halt, Margin, Passed, Session};
use oracle::{Order, Set};

/// A whole total hints at weights that cancel, and the first few cells say too little to forecast from. So zero cells
/// are kept for this many levels; each further one doubles the price.
const BLIND_LEVELS: u32 = 4;

pub(crate) fn search(session: &mut Session, strategy: Strategy) -> Result<Passed, Halt> {
    let mut engine = Engine::new(strategy, session.fresh_seed(), session.rules(), session.cancel().clone());
    noisy::converge(session, |session, attempt| pass(session, &mut engine, attempt))
}

fn pass(session: &mut Session, engine: &mut Engine, attempt: Attempt) -> Result<f64, Halt> {
    let n = session.n;
    if n == 0 {
        return Ok(0.0);
    }
    // The user's order comes first: it is free, and related items tend to be numbered together.
    let (order, phase) = match attempt.number {
        0 => (Order::natural(n), "search"),
        _ => (Order::natural(n).shuffled(session.fresh_seed()), "repair"),
    };
    engine.begin(n as f64, attempt.expected_items().filter(|_| !session.found().is_empty()));
    engine.learn_weights(session.found());
    let total = session.residuals(phase, &[Set::full(n)])?[0];
    let root = Cell::new(0, 0..n, 0..1, session.margin().cleared(total));
    let kept_levels = attempt.dig().max(if root.total.value.fract() == 0.0 { BLIND_LEVELS } else { 0 });
    let mut missed = [0.0];
    let leaves = engine.descend(
        &mut Residual { session, order: &order, phase },
        vec![root.kept_for(kept_levels)],
        &mut missed,
    )?;
    session.add_found(leaves.iter().map(|leaf| {
        let id = order.id_at(leaf.span.start);
        leaf.total.term([id])
    }));
    Ok(missed[0])
}

/// The coins that have not been found yet.
struct Residual<'a, 'b> {
    session: &'a mut Session<'b>,
    order: &'a Order,
    phase: &'static str,
}

impl Scale for Residual<'_, '_> {
    fn weigh(&mut self, round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
        let sets: Vec<Set> = round.into_iter().map(|query| Set::from_positions(self.order, query.spans)).collect();
        self.session.residuals(self.phase, &sets)
    }

    fn margin(&self) -> Margin {
        self.session.margin()
    }
}
