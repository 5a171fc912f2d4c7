//! `springscale status`.

use std::path::PathBuf;

use anyhow::Result;
use oracle::journal::History;

use crate::Search;
use crate::cli::args::Destination;
use crate::cli::console::counted;
use crate::cli::exit::Exit;
use crate::cli::{advice, journals, results};

#[derive(clap::Args)]
pub struct Args {
    /// Any journal, even one that a run is writing to
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Result<Exit> {
    results::check_destination(&args.destination, &[&Some(args.journal.clone())])?;
    let history = History::read(&args.journal).map_err(journals::about(&args.journal))?;
    let solution = Search::of_journal(&history)?.so_far(&history)?;
    let mut remarks = vec![("journal", counted(history.answers() as u64, "answer"))];
    remarks.extend(advice::next_step(&solution, true).map(|advice| ("next", advice)));
    if solution.pending.is_some() {
        let by_hand = history.problem().oracle == journals::BY_HAND;
        let next = if by_hand { "`springscale ask` writes the worksheet" } else { "the run's own command resumes it" };
        remarks.push(("next", next.to_owned()));
    }
    results::publish(&solution, remarks, &args.destination).map(|()| Exit::of(solution.status))
}
