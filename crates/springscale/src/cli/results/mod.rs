//! Everything that is said and written about a result.

mod comparison;
mod files;
pub mod json;
mod summary;

use anyhow::Result;
use formats::text::spreadsheet_cell;
use formats::{Id, Instance, Output};

pub use comparison::Comparison;
pub use files::{check_destination, check_writable};

use crate::cli::args::Destination;
use crate::cli::console::{bound, decimal, to_stdout};
use crate::{Model, Solution};

/// More lines for the summary: a topic and a text.
pub type Remarks = Vec<(&'static str, String)>;

/// Writes the result everywhere that it is wanted. A file that cannot be written does not cost the result.
pub fn publish(solution: &Solution, remarks: Remarks, destination: &Destination) -> Result<()> {
    let result = solution.to_instance()?;
    let saved = destination.output.as_ref().map(|path| formats::save(path, &result));
    let reported = destination.report.as_ref().map(|path| files::report(path, solution));
    let printed = match saved {
        _ if destination.json => json::print(solution),
        _ if destination.bounds => print_with_bounds(solution, &result),
        Some(Ok(())) => Ok(()),
        _ => to_stdout(|out| Ok(formats::write(out, &result, Output::Table)?)),
    };
    summary::print(solution, remarks);
    saved.transpose()?;
    reported.transpose()?;
    printed
}

/// A run that failed has no items, and has said why.
pub fn publish_failure(solution: &Solution, destination: &Destination) -> Result<()> {
    if destination.json { json::print(solution) } else { Ok(()) }
}

fn print_with_bounds(solution: &Solution, result: &Instance) -> Result<()> {
    let mut plain = Vec::new();
    formats::write(&mut plain, result, Output::Table)?;
    let cell = |position| match solution.ids.id(position) {
        Id::Number(number) => number.to_string(),
        Id::Name(name) => spreadsheet_cell(&name),
    };
    to_stdout(|out| {
        let plain = String::from_utf8_lossy(&plain);
        let mut heading = plain.lines();
        writeln!(out, "{}\n{}\terror", heading.next().unwrap_or_default(), heading.next().unwrap_or_default())?;
        for term in &solution.terms {
            if solution.model == Model::Graph {
                write!(out, "{}\t", cell(term.ids[0]))?;
            }
            writeln!(out, "{}\t{}\t{}", cell(term.ids[term.ids.len() - 1]), decimal(term.weight), bound(term.error))?;
        }
        Ok(())
    })
}
