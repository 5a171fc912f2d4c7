//! Runs a search against a program or a file, with its journal, its progress bar and Ctrl-C.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::value_parser;
use oracle::Oracle;

use crate::cli::child::{Children, Launch};
use crate::cli::console::{counted, say};
use crate::cli::exit::Exit;
use crate::cli::hidden::Hidden;
use crate::cli::interrupt::{Interrupt, Interrupted};
use crate::cli::journals;
use crate::cli::watch::Watch;
use crate::{Cause, CauseKind, Error, Search, Solution, Status};

#[derive(clap::Args)]
#[command(next_help_heading = "Slow or costly black boxes")]
pub struct BlackBoxFlags {
    /// Stop before a round that would pass Q queries
    #[arg(long, value_name = "Q")]
    max_queries: Option<u64>,
    /// Keep every answer in FILE; the same command then resumes, and asks nothing twice
    #[arg(long, value_name = "FILE")]
    pub journal: Option<PathBuf>,
    /// Keep using the journal though CMD or the settings have changed; the black box must be the same
    #[arg(long, requires = "journal")]
    carry_over: bool,
    /// Spread each round over N copies of CMD
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Fail if CMD takes longer than this over one answer [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

pub enum Source<'a> {
    Command(&'a str),
    Hidden(&'a Hidden),
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration =
        text.strip_suffix('s').unwrap_or(text).parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a positive number of seconds, such as 30 or 0.5")
}

impl BlackBoxFlags {
    /// A search that a signal, the journal or the black box brought to an end is reported here, and is `Failed`.
    pub fn run(&self, search: Search, source: Source<'_>) -> Result<(Solution, Exit)> {
        let interrupt = Interrupt::catch().context("cannot catch signals")?;
        let search = search.max_queries(self.max_queries).cancel(interrupt.cancel());
        let ask = |name: &str, oracle: &mut dyn Oracle| -> Result<_> {
            let open = |path: &PathBuf| journals::open(path, &search, name, self.carry_over);
            let journal = self.journal.as_ref().map(open).transpose()?;
            Ok(search.run(Watch::new(oracle), journal))
        };
        let (outcome, surplus) = match source {
            Source::Hidden(hidden) => (ask(&hidden.name(), &mut hidden.simulate())?, None),
            Source::Command(command) => {
                let (jobs, timeout, journaled) = (self.jobs.into(), self.timeout, self.journal.is_some());
                let launch =
                    Launch { command: command.to_owned(), jobs, timeout, journaled, range: Default::default() };
                let mut children = Children::new(launch, interrupt.clone());
                let outcome = ask(command, &mut children)?;
                let is_whole = outcome.as_ref().is_ok_and(|solution| solution.status != Status::Cancelled);
                (outcome, if is_whole { children.surplus() } else { None })
            }
        };
        let (account, exit, kind, what, detail) = match (outcome, interrupt.check()) {
            (Ok(Solution { status: Status::Cancelled, account, .. }), Err(signal)) => {
                (account, Exit::Interrupted(signal), CauseKind::Interrupted, "interrupted", None)
            }
            (Err(Error::Oracle { source, account }), Err(signal)) if source.is::<Interrupted>() => {
                (account, Exit::Interrupted(signal), CauseKind::Interrupted, "interrupted", None)
            }
            (Err(Error::Oracle { source, account }), _) => {
                (account, Exit::OracleFailed, CauseKind::Oracle, "the oracle failed", Some(source.to_string()))
            }
            (Err(Error::Unrecorded { source, account }), _) => {
                (account, Exit::BadInput, CauseKind::Journal, "stopped", Some(self.about_journal(source).to_string()))
            }
            (Err(Error::Journal(refusal)), _) => return Err(self.about_journal(refusal)),
            (outcome, _) => return Ok(judged(outcome?, surplus)),
        };
        let detail = detail.map_or(String::new(), |detail| format!(": {detail}"));
        let message = format!("{what} after {}{detail}", counted(account.queries, "query"));
        say!("error: {message}");
        match &self.journal {
            Some(path) => say!("The answers are safe in {}; the same command goes on from there.", path.display()),
            None if account.queries > 0 => say!("With --journal FILE, the answers are kept and a run can be resumed."),
            None => {}
        }
        Ok((Solution::failed(&search, account, Cause::new(kind, message)), exit))
    }

    fn about_journal(&self, error: oracle::journal::Error) -> anyhow::Error {
        journals::about(&self.journal.clone().unwrap_or_default())(error)
    }
}

/// A child that printed more numbers than it had queries may have answered each one late.
fn judged(solution: Solution, surplus: Option<String>) -> (Solution, Exit) {
    let exit = Exit::of(solution.status);
    let Some(line) = surplus else { return (solution, exit) };
    let message = format!("the oracle printed {line:?} when no query was waiting, so it may be out of step");
    let cause = Some(Cause::new(CauseKind::Hypothesis, message));
    (Solution { status: Status::Unverified, cause, resolution: None, ..solution }, Exit::OracleFailed)
}
