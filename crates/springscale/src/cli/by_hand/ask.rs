//! `springscale ask`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use formats::sheets::{self, Medium, Options, Pool, Returned};
use formats::text::{TextOptions, read_sheets};
use oracle::journal::Journal;

use super::ledger::Ledger;
use super::output::{self, Purpose};
use super::plates::PlateFlags;
use crate::cli::args::{ItemNames, SearchFlags, TextFlags};
use crate::cli::console::{counted, say};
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
    /// Write the worksheet to a .csv or .xlsx file in place of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep using the journal under other settings
    #[arg(long, requires = "model")]
    carry_over: bool,
    /// How many readings a fit may spend
    #[arg(long, value_name = "Q", requires = "model")]
    max_queries: Option<u64>,
    #[command(flatten)]
    names: ItemNames,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    plates: PlateFlags,
    #[command(flatten)]
    text: TextFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    check_outputs(args)?;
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
    let ledger = Ledger::read(&args.journal, journal.history(), &search, &pending)?;
    if let Some(path) = &args.output {
        check_spent(path, &ledger)?;
    }
    let pools = || pending.iter().map(|query| ledger.codes.pool(query));
    let layout = args.plates.lay_out(&mut journal, &search.ids, &args.text, || pools().collect::<Vec<Pool>>())?;
    output::worksheet(args.output.as_deref(), &search.ids, Purpose::ToFill(layout.as_ref()), || Ok(pools().map(Ok)))?;

    let (round, sets) = (pending[0].round, counted(pending.len() as u64, "set"));
    say!("Round {round}: {sets} to measure. Fill in the reading column, then `springscale tell`.");
    if layout.is_some() {
        say!("Or `tell` the plate reader's own file, with --round {round}.");
    }
    Ok(Exit::Success)
}

fn check_outputs(args: &Args) -> Result<()> {
    let mut taken: Vec<&Path> = vec![&args.journal];
    taken.extend(args.names.labels.as_deref());
    args.output.as_ref().map(Medium::from_path).transpose()?;
    args.plates.check()?;
    for path in args.output.as_deref().into_iter().chain(args.plates.outputs()) {
        check_writable(path, &taken)?;
        taken.push(path);
    }
    Ok(())
}

fn open(args: &Args) -> Result<Journal> {
    let path = &args.journal;
    let Some(model) = args.model else {
        ensure!(
            path.exists(),
            "there is no journal {}; to start one, add `coins`, `graph`, `terms` or `fit`, and -n",
            path.display()
        );
        return journals::reopen(path);
    };
    let search = Search::among(model, input::ids(&args.names, &args.text)?).settings(args.search.settings());
    let search = search.max_queries(args.max_queries);
    search.check()?;
    journals::open(path, &search, journals::BY_HAND, args.carry_over)
}

/// A file may be replaced only if it is a worksheet, alone, with nothing that the journal lacks.
fn check_spent(path: &Path, ledger: &Ledger) -> Result<()> {
    if !output::holds_something(path) {
        return Ok(());
    }
    let is_alone = read_sheets(path, &TextOptions::default()).is_ok_and(|sheets| sheets.value.len() == 1);
    let is_spent = match sheets::read(path, &Options::default()).map(|read| read.value) {
        Ok(Returned::Worksheet(entries)) => ledger.changes(&entries).is_ok_and(|changes| changes.are_none()),
        _ => false,
    };
    ensure!(
        is_alone && is_spent,
        "{} holds something that the journal lacks; `tell` it, delete it, or choose another name",
        path.display()
    );
    Ok(())
}
