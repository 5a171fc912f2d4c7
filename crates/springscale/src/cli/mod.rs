//! The `springscale` command, a shell over the library.

mod advice;
mod args;
mod black_box;
mod by_hand;
mod child;
mod commands;
mod compare;
mod console;
mod examples;
mod exit;
mod find;
mod fit;
mod generate;
mod hidden;
mod input;
mod interrupt;
mod journals;
mod predict;
mod results;
mod watch;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use commands::{Cli, Command};
use console::{say, to_stdout};
use exit::Exit;

use crate::{Error, Model};

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    run_with(std::env::args_os()).into()
}

/// Runs a command line, whose first word is the program's name, and gives its exit status.
pub fn run_with(words: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = run(Cli::parse_from(words).command).unwrap_or_else(|error| {
        match error.downcast_ref() {
            Some(Error::Misfit(misfit)) => say!("error: {}", misfit.message(args::flag)),
            _ => say!("error: {error:#}"),
        }
        Exit::BadInput
    });
    exit.status()
}

fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Coins(args) => find::run(Model::Coins, &args),
        Command::Graph(args) => find::run(Model::Graph, &args),
        Command::Terms(args) => find::run(Model::Terms, &args),
        Command::Fit(args) => fit::run(&args),
        Command::Predict(args) => predict::run(&args),
        Command::Ask(args) => by_hand::ask::run(&args),
        Command::Tell(args) => by_hand::tell::run(&args),
        Command::Status(args) => by_hand::status::run(&args),
        Command::Export(args) => by_hand::export::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Completions { shell } => {
            // The generator panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "springscale", &mut script);
            to_stdout(|out| Ok(out.write_all(&script)?))?;
            Ok(Exit::Success)
        }
    }
}
