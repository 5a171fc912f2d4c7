//! `springscale coins` and `springscale graph`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{ArgGroup, ValueHint, value_parser};
use coins::{Cause, Status};
use formats::Ids;
use oracle::{Account, Oracle, OracleError};

use crate::cli::args::{Destination, ItemNames, ListFlags, Settings, TextFlags};
use crate::cli::child::{Children, Launch};
use crate::cli::console::{counted, say};
use crate::cli::exit::Exit;
use crate::cli::interrupt::{Interrupt, Interrupted};
use crate::cli::results::{self, Comparison, Run, json};
use crate::cli::search::Model;
use crate::cli::watch::Watch;
use crate::cli::{input, journals};

const BLACK_BOX: &str = "Slow or costly black boxes";

#[derive(clap::Args)]
#[command(group = ArgGroup::new("source").required(true))]
pub struct Args {
    /// Simulate the oracle from a file of items, and say whether the result matches it
    #[arg(long, value_name = "FILE", group = "source")]
    hidden: Option<PathBuf>,
    /// Start CMD through the shell; it reads a line of ids for each query and prints a line with a number
    #[arg(long, value_name = "CMD", group = "source", value_hint = ValueHint::CommandString)]
    #[arg(conflicts_with_all = ["format", "columns", "duplicates"])]
    exec: Option<String>,
    #[command(flatten)]
    names: ItemNames,
    #[command(flatten)]
    settings: Settings,

    /// Stop before a round that would pass Q queries
    #[arg(long, value_name = "Q", help_heading = BLACK_BOX)]
    max_queries: Option<u64>,
    /// Keep every answer in FILE; the same command then resumes, and asks nothing twice
    #[arg(long, value_name = "FILE", help_heading = BLACK_BOX)]
    journal: Option<PathBuf>,
    /// Keep using the journal though CMD or the settings have changed; the black box must be the same
    #[arg(long, requires = "journal", help_heading = BLACK_BOX)]
    carry_over: bool,
    /// Spread each round over N copies of CMD
    #[arg(short, long, value_name = "N", default_value_t = 1, help_heading = BLACK_BOX)]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Fail if CMD takes longer than this over one answer [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = BLACK_BOX)]
    timeout: Option<Duration>,

    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    text: TextFlags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration =
        text.strip_suffix('s').unwrap_or(text).parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a positive number of seconds, such as 30 or 0.5")
}

pub fn run(model: Model, args: &Args) -> Result<Exit> {
    results::check_destination(&args.destination, &[&args.hidden, &args.names.labels, &args.journal])?;
    let read = |path: &PathBuf| input::hidden(path, model, &args.names, &args.list, &args.text);
    let hidden = args.hidden.as_ref().map(read).transpose()?;
    let mut settings = args.settings.clone();
    let mut remarks = Vec::new();
    let ids = match &hidden {
        Some(hidden) => {
            let taken = settings.complete_from(hidden);
            remarks.extend((!taken.is_empty()).then(|| ("assumed", format!("{}, from the file", taken.join(" ")))));
            hidden.ids().clone()
        }
        None => input::ids(&args.names, &args.text)?,
    };
    let mut options = settings.options()?;
    model.check(ids.len(), &options)?;
    options.max_queries = args.max_queries;

    let interrupt = Interrupt::catch().context("cannot catch signals")?;
    let command = args.exec.clone().unwrap_or_default();
    let (jobs, timeout, journaled) = (args.jobs.into(), args.timeout, args.journal.is_some());
    let mut children = Children::new(Launch { command: command.clone(), jobs, timeout, journaled }, interrupt.clone());
    let (name, black_box): (String, Box<dyn Oracle>) = match &hidden {
        Some(hidden) => (journals::name_of_hidden(hidden), Box::new(input::simulate(hidden))),
        None => (command, Box::new(&mut children)),
    };
    let search = |oracle: &mut dyn Oracle| model.find(ids.len(), &mut Watch::new(oracle, interrupt.clone()), &options);
    let outcome = match &args.journal {
        None => search(&mut { black_box }),
        Some(path) => {
            let mut journal = journals::open(path, &journals::problem(model, &ids, &settings, &name), args.carry_over)?;
            let before = journal.history().answers();
            let mut journaled = journal.wrap(black_box);
            let outcome = search(&mut journaled);
            let reused = journaled.reused();
            drop(journaled);
            let mut usage = format!("{reused} answers reused, {} new", journal.history().answers() - before);
            if reused < before {
                usage += &format!("; {} more are kept but were not asked for", before - reused);
            }
            if let Err(error) = journal.sync() {
                usage += &format!("; WARNING: they may not have reached the disk: {error}");
            }
            remarks.push(("journal", usage));
            outcome
        }
    };
    let surplus = if outcome.is_ok() { children.surplus() } else { None };
    drop(children);
    match outcome {
        Ok(mut found) => {
            if let Some(line) = &surplus {
                let cause = format!("the oracle printed {line:?} when no query was waiting, so it may be out of step");
                found.status = Status::Unverified(Cause::Hypothesis(cause));
            }
            let comparison = hidden.map(|hidden| Comparison::new(hidden.entries(), &found));
            let run = Run { model, ids, settings, found, comparison, remarks, journaled, pending: 0 };
            let exit = results::publish(&run, &args.destination)?;
            Ok(if surplus.is_some() { Exit::OracleFailed } else { exit })
        }
        Err(coins::Error::Oracle { source, account, .. }) => stopped(model, args, &ids, source, &account),
        Err(error) => Err(error.into()),
    }
}

/// Reports a search that a signal, the journal or the black box brought to an end.
fn stopped(model: Model, args: &Args, ids: &Ids, cause: OracleError, account: &Account) -> Result<Exit> {
    let spent = counted(account.queries, "query");
    let (exit, kind, message) = match cause.downcast::<oracle::journal::Error>() {
        Ok(error) => {
            let error = journals::about(&args.journal.clone().unwrap_or_default())(*error);
            (Exit::BadInput, "journal", format!("stopped after {spent}: {error}"))
        }
        Err(cause) => match cause.downcast_ref::<Interrupted>() {
            Some(&signal) => (Exit::Interrupted(signal), "interrupted", format!("interrupted after {spent}")),
            None => (Exit::OracleFailed, "oracle", format!("the oracle failed after {spent}: {cause}")),
        },
    };
    say!("error: {message}");
    match &args.journal {
        Some(path) => say!("The answers are safe in {}; the same command goes on from there.", path.display()),
        None if account.queries > 0 => say!("With --journal FILE, the answers are kept and a run can be resumed."),
        None => {}
    }
    if args.destination.json {
        json::print(&json::Document::bare(model, ids.len(), &args.settings, account).because(kind, message))?;
    }
    Ok(exit)
}
