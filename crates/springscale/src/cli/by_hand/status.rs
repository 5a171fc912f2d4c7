//! `springscale status`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use oracle::journal::History;

use super::{Search, Standing};
use crate::cli::args::Destination;
use crate::cli::console::counted;
use crate::cli::exit::Exit;
use crate::cli::journals;
use crate::cli::results::{self, Run};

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
    let search = Search::of(&history)?;
    let mut remarks = vec![("journal", counted(history.answers() as u64, "answer"))];
    let (found, pending) = match search.replay(&history, None)? {
        Standing::Ended(found) => (found, 0),
        // A budget that ends before the open round makes the search hand over what it has.
        Standing::Waiting(pending) => match search.replay(&history, Some(pending[0].number - 1))? {
            Standing::Ended(found) => (found, pending.len() as u64),
            Standing::Waiting(_) => bail!("the search did not repeat itself"),
        },
    };
    if pending > 0 {
        let by_hand = history.problem().oracle == journals::BY_HAND;
        let next = if by_hand { "`springscale ask` writes the worksheet" } else { "the run's own command resumes it" };
        remarks.push(("next", next.to_owned()));
    }
    let Search { model, ids, settings } = search;
    let run = Run { model, ids, settings, found, comparison: None, remarks, journaled: true, pending };
    results::publish(&run, &args.destination)
}
