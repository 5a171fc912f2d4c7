//! `springscale status`.

use std::path::PathBuf;

use anyhow::Result;
use oracle::journal::History;

use crate::cli::args::Destination;
use crate::cli::console::counted;
use crate::cli::exit::Exit;
use crate::cli::{advice, journals, results};
use crate::{Basis, Search};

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
