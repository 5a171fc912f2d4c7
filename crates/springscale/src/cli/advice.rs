//! What to try when a search ends without a verified result.

use crate::{CauseKind, Model, Solution, Status};

pub fn next_step(solution: &Solution, journaled: bool) -> Option<String> {
    let advice = match (solution.status, solution.cause.as_ref().map(|cause| cause.kind)) {
        (Status::OutOfBudget, _) if journaled => "raise --max-queries, and the same command goes on from here",
        (Status::OutOfBudget, _) => "raise --max-queries; with --journal, a run goes on from where it stopped",
        (_, Some(CauseKind::NotAdditive)) if solution.model == Model::Coins => {
            "if pairs of items interact, use `springscale graph`; if the readings are noisy, give --tolerance"
        }
        (_, Some(CauseKind::Unrepeatable)) if journaled => {
            "with --tolerance and --carry-over, the journal's answers serve again where they fit"
        }
        _ => return None,
    };
    Some(advice.to_owned())
}
