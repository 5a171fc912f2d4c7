//! `springscale status`.

use std::path::PathBuf;

use anyhow::Result;
use formats::sheets::Layout;
use oracle::journal::{History, Query};

use super::ledger::Ledger;
use super::plates;
use crate::cli::args::Destination;
use crate::cli::console::counted;
use crate::cli::exit::Exit;
use crate::cli::results::Remarks;
use crate::cli::{advice, journals, results};
use crate::{Basis, Outlier, Search};

#[derive(clap::Args)]
pub struct Args {
    /// Any journal, even one that a run is writing to
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// What the weights multiply
    #[arg(long, value_enum, default_value = "binary", help_heading = "Results")]
    basis: Basis,
    /// Add each item's exact Shapley value
    #[arg(long, help_heading = "Results")]
    shapley: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    let history = History::read(&args.journal).map_err(journals::about(&args.journal))?;
    let search = Search::of_journal(&history)?;
    results::check_destination(&args.destination, (search.model, args.basis), &[&Some(args.journal.clone())])?;
    let solution = search.so_far(&history)?;
    let black_box = history.problem().oracle.as_str();
    let by_hand = black_box == journals::BY_HAND;
    let mut remarks = vec![("journal", counted(history.answers() as u64, "answer"))];
    if !black_box.starts_with(journals::HIDDEN) {
        let (command, journal) = (Some(black_box).filter(|_| !by_hand), Some(args.journal.as_path()));
        let origin = advice::Origin { command, hidden: None, labels: None, journal };
        remarks.extend(advice::next_step(&solution, &origin).map(|advice| ("next", advice)));
    }
    if by_hand && !solution.outliers.is_empty() {
        let ledger = Ledger::read(&args.journal, &history, &search, &[])?;
        remarks.extend(suspect_rows(&solution.outliers, &ledger, &plates::layouts(&history)?));
    }
    if solution.pending.is_some() {
        let next = if by_hand { "`springscale ask` writes the worksheet" } else { "the run's own command resumes it" };
        remarks.push(("next", next.to_owned()));
    }
    results::publish(
        &solution,
        remarks,
        results::Derived { basis: args.basis, shapley: args.shapley },
        &args.destination,
    )
    .map(|()| Exit::of(solution.status))
}

/// Where each outlier stands on its worksheet and its plate, so that it can be looked up or measured again.
fn suspect_rows(outliers: &[Outlier], ledger: &Ledger, layouts: &[Layout]) -> Remarks {
    const NAMED: usize = 10;
    let row = |query: &Query| {
        let pool = ledger.codes.pool(query);
        let layout = layouts.iter().rfind(|layout| layout.holds(&pool));
        let well = layout.and_then(|layout| {
            let (plate, well) = layout.place_of(pool.query)?;
            Some(format!(", well {well} of {}", layout.plate_name(plate)))
        });
        let (round, number, well) = (pool.round, pool.query, well.unwrap_or_default());
        ("recheck", format!("round {round}, the row of query {number} with the code {}{well}", pool.code))
    };
    outliers.iter().filter_map(|outlier| ledger.recorded(outlier.query, outlier.reading)).take(NAMED).map(row).collect()
}
