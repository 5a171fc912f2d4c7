//! `springscale tell`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use formats::sheets::{self, Options, Returned};

use super::grids::{Bench, GridFlags};
use super::ledger::{Changes, Ledger};
use super::plates;
use crate::cli::args::TextFlags;
use crate::cli::console::{counted, note, noting, say};
use crate::cli::exit::Exit;
use crate::cli::journals;
use crate::{Search, Standing};

#[derive(clap::Args)]
#[command(mut_arg("header", |header| header.hide(true)))]
pub struct Args {
    /// A worksheet from `ask` with some or all of its readings, or a plate reader's file; as text or .xlsx
    #[arg(value_name = "SHEET")]
    file: PathBuf,
    /// The journal that the worksheet came from
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    /// Let the sheet's readings replace those that the journal has
    #[arg(long)]
    correct: bool,
    /// The column of readings, by name or by number from 1 [default: the one called `reading`]
    #[arg(long, value_name = "COLUMN")]
    reading_column: Option<String>,
    #[command(flatten)]
    grids: GridFlags,
    #[command(flatten)]
    text: TextFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let about_journal = journals::about(&args.journal);
    let options =
        Options::default().with_text(args.text.text_options()).with_reading_column(args.reading_column.clone());
    let returned = noting(&args.file, sheets::read(&args.file, &options)?);
    let mut journal = journals::reopen(&args.journal)?;
    let search = Search::of_journal(journal.history())?;
    let standing = search.standing(journal.history())?;
    let ledger = Ledger::read(&args.journal, journal.history(), &search, standing.pending())?;
    let refused = || format!("nothing was recorded from {}", args.file.display());
    let entries = match returned {
        Returned::Worksheet(entries) => {
            if args.grids != GridFlags::default() {
                note!(
                    "this is a worksheet, whose codes place its rows; the flags for a plate reader's file are unused"
                );
            }
            entries
        }
        Returned::Plates(grids) => {
            let (layouts, current) =
                (&plates::layouts(journal.history())?, standing.pending().first().map(|query| query.round));
            let bench = Bench { layouts, ledger: &ledger, current, corrects: args.correct };
            args.grids.entries(&grids, &bench).with_context(refused)?
        }
    };
    let changes = ledger.changes(&entries).and_then(|changes| accept(changes, args.correct)).with_context(refused)?;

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
            let (place, others) = (first.place, changes.corrections.len() - 1);
            let others = if others > 0 { format!(" and {}", counted(others as u64, "other")) } else { String::new() };
            bail!("{place}: this would change {}{others}; if the sheet is right, add --correct", first.describe())
        }
        None if changes.new.is_empty() && changes.known == 0 && changes.may_hide_readings => {
            bail!("its reading column is empty; if the readings are in another, name it with --reading-column")
        }
        None if changes.new.is_empty() && changes.known == 0 => bail!("its reading column is empty; was it saved?"),
        None if changes.new.is_empty() && changes.open == 0 => {
            bail!("this sheet is stale: the journal already has all its readings; `ask` writes the current round")
        }
        _ => Ok(changes),
    }
}
