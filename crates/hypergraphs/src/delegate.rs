//! Hands an oracle of order 1 or 2 to the search that is made for it.

use evidence::{Cause, Estimate, Halt, Outcome, Status, Term};
use oracle::{Cancel, Control, Oracle, OracleError, Set};

use crate::Options;
use crate::ledger::Ledger;
use crate::model::{Ids, Model};

/// A search for a graph is stopped past this many times the queries of asking every pair, plus those of its checks.
const TIMES_ALL_PAIRS: f64 = 1.5;
const CHECKS: f64 = 80.0;

/// Searches for coins if `order` is 1, and for a graph if it is 2 or there are more than coins. Leaves in `model` what
/// was verified, or what was held when the meter stopped, and returns whether there is anything to check.
pub(crate) fn search(ledger: &mut Ledger, model: &mut Model, order: u32, options: &Options) -> Result<bool, Halt> {
    let (n, mut settings) = (ledger.n, options.for_low_orders());
    settings.max_queries = Some((TIMES_ALL_PAIRS * n as f64 * (n as f64 + 1.0) / 2.0 + CHECKS) as u64);
    let mut relay = Relay { ledger, phase: if order == 1 { "coins" } else { "graph" }, halt: None };
    let outcome = if order == 1 {
        let term = |coin: coins::Coin| Term::new([coin.id], coin.weight, coin.error);
        coins::find(n, &mut relay, &settings).map(|outcome| outcome.map(term))
    } else {
        let ids = |edge: &graphs::Edge| if edge.u == edge.v { vec![edge.u] } else { vec![edge.u, edge.v] };
        let term = |edge: graphs::Edge| Term::new(ids(&edge), edge.weight, edge.error);
        graphs::find(n, &mut relay, &settings).map(|outcome| outcome.map(term))
    };
    let halt = relay.halt;
    let Ok(outcome) = outcome else { return halt.map_or(Ok(false), Err) };
    match outcome.status {
        Status::Unverified(Cause::NotAdditive) if order == 1 => search(ledger, model, 2, options),
        Status::Unverified(_) | Status::OutOfBudget => Ok(false),
        _ => {
            adopt(ledger, model, &outcome, order);
            ledger.poll()?;
            halt.map_or(Ok(true), Err)
        }
    }
}

fn adopt(ledger: &mut Ledger, model: &mut Model, outcome: &Outcome<Term>, order: u32) {
    // The other search may have measured rounding. Its resolution is 2^order times the worst error that it saw.
    let worst = outcome.resolution.unwrap_or(0.0) / f64::from(1 << order);
    let precision = &mut ledger.precision;
    if !precision.is_noisy() && precision.unproven_rounding() > 0.0 && worst >= precision.unproven_rounding() {
        precision.raise_to(worst / 2.0);
    }
    ledger.offset = Estimate { value: outcome.offset, variance: precision.variance(outcome.offset) };
    let deviations = ledger.margin().deviations;
    let weight =
        |term: &Term| Estimate { value: term.weight, variance: term.error * term.error / (deviations * deviations) };
    *model = outcome.items.iter().map(|term| (Ids::from_slice(&term.ids), weight(term))).collect();
}

/// The ledger as an oracle.
struct Relay<'a, 'b> {
    ledger: &'a mut Ledger<'b>,
    phase: &'static str,
    halt: Option<Halt>,
}

impl Oracle for Relay<'_, '_> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        self.ledger.relay(self.phase, round).or_else(|halt| {
            self.halt = Some(halt);
            // Any other error would make the search drop what it has found.
            let stop = Cancel::new();
            stop.cancel();
            stop.check()?;
            Ok(Vec::new())
        })
    }

    fn control(&self) -> Control {
        let mut control = Control::default();
        control.revision = Some(self.ledger.meter.revision());
        control.cancel = Some(self.ledger.meter.cancel().clone());
        control
    }
}
