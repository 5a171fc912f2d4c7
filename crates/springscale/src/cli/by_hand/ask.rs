//! `springscale ask`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use formats::text::TextOptions;
use oracle::journal::Journal;

use super::ledger::Ledger;
use super::sheet;
use crate::cli::args::{ItemNames, SearchFlags, TextFlags};
use crate::cli::console::{counted, note, say};
use crate::cli::exit::Exit;
use crate::cli::results::check_writable;
use crate::cli::{input, journals};
use crate::{Model, Search, Standing};

#[derive(clap::Args)]
#[command(mut_group("SearchFlags", |group| group.requires("model")), mut_group("ItemNames", |group| group.requires("model")))]
pub struct Args {
    /// What to search for. It and the settings are needed only the first time
    model: Option<Model>,
    /// Holds the problem and every reading
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    /// Write the worksheet to FILE in place of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep using the journal under other settings
    #[arg(long, requires = "model")]
    carry_over: bool,
    #[command(flatten)]
    names: ItemNames,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    text: TextFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    if let Some(path) = &args.output {
        check_writable(path, &[&args.journal])?;
    }
    let mut journal = open(args)?;
    let search = Search::of_journal(journal.history())?;
    let pending = match search.advance(&mut journal)? {
        Standing::Waiting(pending) => pending,
        Standing::Ended(found) => {
            say!(
                "Nothing more to ask. The search has ended, {}. `springscale status` shows the result.",
                found.verdict()
            );
            return Ok(Exit::of(found.status));
        }
    };
    let ledger = Ledger::read(&args.journal, journal.history(), &pending)?;
    if let Some(path) = &args.output {
        check_spent(path, &ledger)?;
    }
    sheet::deliver(args.output.as_deref(), |out| {
        sheet::write_header(out, &search.ids)?;
        for query in &pending {
            writeln!(out)?;
            sheet::write_query(out, query, &ledger.codes.code(query), &search.ids)?;
        }
        Ok(writeln!(out)?)
    })?;
    let rows = counted(pending.len() as u64, "set");
    say!("Round {}: {rows} to measure. Fill in the reading column, then `springscale tell`.", pending[0].round);
    Ok(Exit::Success)
}

fn open(args: &Args) -> Result<Journal> {
    let path = &args.journal;
    let Some(model) = args.model else {
        ensure!(path.exists(), "there is no journal {}; to start one, add `coins` or `graph`, and -n", path.display());
        return journals::reopen(path);
    };
    let search = Search::among(model, input::ids(&args.names, &args.text)?).settings(args.search.settings());
    search.check()?;
    if search.settings.tolerance.is_none() && !path.exists() {
        note!("with no --tolerance, readings are taken to be exact to their last digit");
    }
    journals::open(path, &search, journals::BY_HAND, args.carry_over)
}

/// A file may be replaced only if it is a worksheet with nothing that the journal lacks.
fn check_spent(path: &Path, ledger: &Ledger) -> Result<()> {
    if !path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
        return Ok(());
    }
    let changes = sheet::read(path, &TextOptions::default()).and_then(|entries| ledger.changes(&entries));
    ensure!(
        changes.is_ok_and(|changes| changes.new.is_empty() && changes.corrections.is_empty()),
        "{} holds something that the journal lacks; `tell` it, delete it, or choose another name",
        path.display()
    );
    Ok(())
}
