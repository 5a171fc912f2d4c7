//! `springscale tell`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::ledger::{Changes, Ledger};
use super::sheet;
use crate::cli::args::TextFlags;
use crate::cli::console::{counted, say};
use crate::cli::exit::Exit;
use crate::cli::journals;
use crate::{Search, Standing};

#[derive(clap::Args)]
#[command(mut_arg("header", |header| header.hide(true)))]
pub struct Args {
    /// A worksheet from `ask`, with some or all of its readings
    sheet: PathBuf,
    /// The journal that the worksheet came from
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    /// Let the sheet's readings replace those that the journal has
    #[arg(long)]
    correct: bool,
    #[command(flatten)]
    text: TextFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let about_journal = journals::about(&args.journal);
    let entries = sheet::read(&args.sheet, &args.text.text_options())?;
    let mut journal = journals::reopen(&args.journal)?;
    let search = Search::of_journal(journal.history())?;
    let ledger = Ledger::read(&args.journal, journal.history(), search.standing(journal.history())?.pending())?;
    let changes = ledger.changes(&entries).and_then(|changes| accept(changes, args.correct));
    let changes = changes.with_context(|| format!("nothing was recorded from {}", args.sheet.display()))?;

    for &(query, reading) in &changes.new {
        journal.record(query, reading).map_err(&about_journal)?;
    }
    for correction in &changes.corrections {
        journal.correct(correction.query, correction.reading).map_err(&about_journal)?;
        say!("Corrected {}.", correction.describe());
    }
    journal.sync().map_err(&about_journal)?;

    let next = match search.advance(&mut journal)? {
        Standing::Ended(found) => {
            format!("The search has ended, {}. `springscale status` shows the result", found.verdict())
        }
        Standing::Waiting(pending) => {
            let readings = counted(pending.len() as u64, "reading");
            format!("Round {} awaits {readings}; `springscale ask` writes the worksheet", pending[0].round)
        }
    };
    say!("Recorded {}. {next}.", counted(changes.new.len() as u64, "new reading"));
    Ok(Exit::Success)
}

fn accept(changes: Changes<'_>, correct: bool) -> Result<Changes<'_>> {
    match changes.corrections.first() {
        Some(first) if !correct => {
            let (line, others) = (first.line, changes.corrections.len() - 1);
            let others = if others > 0 { format!(" and {}", counted(others as u64, "other")) } else { String::new() };
            bail!("line {line}: this would change {}{others}; if the sheet is right, add --correct", first.describe())
        }
        None if changes.new.is_empty() && changes.known == 0 => bail!("its reading column is empty; was it saved?"),
        None if changes.new.is_empty() && changes.open == 0 => {
            bail!("this sheet is stale: the journal already has all its readings; `ask` writes the current round")
        }
        _ => Ok(changes),
    }
}
