//! Everything that is said and written about a result.

mod comparison;
mod files;
pub mod json;
mod listing;
mod summary;

use anyhow::Result;

pub use comparison::Comparison;
pub use files::{check_destination, check_writable};
pub use summary::everything;

use crate::cli::args::Destination;
use crate::cli::console::to_stdout;
use crate::{Basis, Model, Solution};

/// More lines for the summary: a topic and a text.
pub type Remarks = Vec<(&'static str, String)>;

/// What is to be worked out from the terms.
#[derive(Clone, Copy, Default)]
pub struct Derived {
    pub basis: Basis,
    pub shapley: bool,
}

/// Writes the result everywhere that it is wanted. Neither a file that cannot be written nor a change of basis that
/// cannot be made costs the result: it is printed as it is, and the error follows.
pub fn publish(found: &Solution, remarks: Remarks, derived: Derived, destination: &Destination) -> Result<()> {
    let valued =
        if derived.shapley && found.model != Model::Fit { found.clone().with_shapley() } else { Ok(found.clone()) };
    let wanted =
        valued.and_then(|solution| if derived.basis == Basis::Spin { solution.to_spin() } else { Ok(solution) });
    let solution = wanted.as_ref().unwrap_or(found);
    let saved = destination.output.as_ref().filter(|_| wanted.is_ok()).map(|path| solution.export(path));
    let reported = destination.report.as_ref().map(|path| files::report(path, solution));
    let printed = match saved {
        _ if destination.json => json::print(solution),
        Some(Ok(())) if solution.model == Model::Fit => Ok(()),
        _ if solution.model == Model::Fit => to_stdout(|out| listing::write_fit(out, solution)),
        Some(Ok(())) if !destination.bounds => to_stdout(|out| listing::write_shapley(out, solution)),
        _ => to_stdout(|out| {
            listing::write(out, solution, destination.bounds)?;
            listing::write_shapley(out, solution)
        }),
    };
    summary::print(found, solution, remarks);
    wanted?;
    saved.transpose()?;
    reported.transpose()?;
    printed
}

/// A run that failed has no items, and has said why.
pub fn publish_failure(solution: &Solution, destination: &Destination) -> Result<()> {
    if destination.json { json::print(solution) } else { Ok(()) }
}
