//! Everything that is said and written about a result.

mod comparison;
mod files;
pub mod json;
mod summary;

use anyhow::Result;
use formats::text::spreadsheet_cell;
use formats::{Id, Ids, Instance, Output};

pub use comparison::Comparison;
pub use files::{check_destination, check_writable};

use crate::cli::args::{Destination, Settings};
use crate::cli::console::{bound, decimal, to_stdout};
use crate::cli::exit::Exit;
use crate::cli::search::{Found, Model};

/// A search, and what came of it.
pub struct Run {
    pub model: Model,
    pub ids: Ids,
    pub settings: Settings,
    pub found: Found,
    /// With the hidden file, if there is one.
    pub comparison: Option<Comparison>,
    /// More lines for the summary: a topic and a text.
    pub remarks: Vec<(&'static str, String)>,
    pub journaled: bool,
    /// The readings that the current round still lacks.
    pub pending: u64,
}

/// Writes the result everywhere that it is wanted. A file that cannot be written does not cost the result.
pub fn publish(run: &Run, destination: &Destination) -> Result<Exit> {
    let entries = run.found.items.iter().map(|item| (item.u, item.v, item.weight));
    let result = run.model.instance(run.ids.clone(), entries)?;
    let result = result.with_offset(run.found.offset).with_partial(!run.found.status.is_verified());
    let saved = destination.output.as_ref().map(|path| formats::save(path, &result));
    let reported = destination.report.as_ref().map(|path| files::report(path, run, &result));
    let printed = match saved {
        _ if destination.json => json::print(&json::Document::of_result(run)),
        _ if destination.bounds => print_with_bounds(run, &result),
        Some(Ok(())) => Ok(()),
        _ => to_stdout(|out| Ok(formats::write(out, &result, Output::Table)?)),
    };
    summary::print(run);
    saved.transpose()?;
    reported.transpose()?;
    printed.map(|()| Exit::of(&run.found.status))
}

fn print_with_bounds(run: &Run, result: &Instance) -> Result<()> {
    let mut plain = Vec::new();
    formats::write(&mut plain, result, Output::Table)?;
    let cell = |position| match run.ids.id(position) {
        Id::Number(number) => number.to_string(),
        Id::Name(name) => spreadsheet_cell(&name),
    };
    to_stdout(|out| {
        let plain = String::from_utf8_lossy(&plain);
        let mut heading = plain.lines();
        writeln!(out, "{}\n{}\terror", heading.next().unwrap_or_default(), heading.next().unwrap_or_default())?;
        for item in &run.found.items {
            if run.model == Model::Graph {
                write!(out, "{}\t", cell(item.u))?;
            }
            writeln!(out, "{}\t{}\t{}", cell(item.v), decimal(item.weight), bound(item.error))?;
        }
        Ok(())
    })
}
