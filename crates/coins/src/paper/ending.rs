//! What follows the paper's algorithm: the closing check, a second chance, and a look at the hypotheses.

use evidence::{Halt, Pace, Passed, Session};

use super::Hypotheses;
use crate::Cause;

/// The phase of the second chance. It is absent from a run in which the paper's algorithm succeeded.
pub const REPAIR: &str = "repair";
/// Enough to show an oracle of the wrong kind in most runs, before `repair` takes its readings for items.
const PROBES: usize = 12;

/// Checks the items found. The paper's algorithms fail now and then, often for small `m`, so a failed check is followed
/// by `repair` and one more check. `repair` must hold only items that it has weighed, and stop once it has `m + 1`.
///
/// # Errors
/// [`Halt::GiveUp`] if the items break the hypotheses, or fail the check twice.
pub fn conclude<'a>(
    session: &mut Session<'a>,
    hypotheses: &Hypotheses,
    repair: impl FnOnce(&mut Session<'a>) -> Result<(), Halt>,
) -> Result<Passed, Halt> {
    let mut passed = session.check(Pace::AtOnce)?;
    if passed.is_none() {
        session.probe(PROBES)?;
        repair(session)?;
        if session.found().len() <= hypotheses.m {
            passed = session.check(Pace::AtOnce)?;
        }
    }
    match broken(session, hypotheses) {
        Some(how) => Err(Halt::GiveUp(Cause::Hypothesis(how))),
        None => passed.ok_or(Halt::GiveUp(Cause::CheckFailed)),
    }
}

fn broken(session: &Session<'_>, hypotheses: &Hypotheses) -> Option<String> {
    let (m, found, margin) = (hypotheses.m, session.found(), session.margin());
    if found.len() > m {
        return Some(format!("m = {m} is too small: the number of non-zero items is at least {}", found.len()));
    }
    let (min, max) = hypotheses.weights?;
    let sizes = || found.iter().map(|term| (term.weight.abs(), margin.of(term.variance)));
    if let Some(heaviest) = sizes().filter(|(size, error)| size - error > max).map(|(size, _)| size).reduce(f64::max) {
        return Some(format!("an item has absolute weight {heaviest}, above the maximum weight {max}"));
    }
    let light: Vec<f64> = sizes().filter(|(size, error)| size + error < min).map(|(size, _)| size).collect();
    let lightest = light.iter().copied().reduce(f64::min)?;
    // Dividing keeps an epsilon that was computed as a share of m on the right side of the limit.
    (light.len() as f64 / m as f64 > hypotheses.epsilon).then(|| {
        format!(
            "absolute weights go down to {lightest}, with {} below the minimum weight {min}: more than epsilon = {} allows",
            light.len(),
            hypotheses.epsilon
        )
    })
}
