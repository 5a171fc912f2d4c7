//! `springscale coins`, `graph` and `terms`, and `fit` on a black box.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{ArgGroup, ValueHint};

use crate::cli::args::{Destination, ItemNames, ListFlags, SearchFlags, TextFlags};
use crate::cli::black_box::{BlackBoxFlags, Source};
use crate::cli::exit::Exit;
use crate::cli::hidden::Hidden;
use crate::cli::results::{self, Derived, Remarks};
use crate::cli::{advice, input, journals};
use crate::{Basis, Model, Reading, Search, Status};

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
    pub names: ItemNames,
    #[command(flatten)]
    pub search: SearchFlags,

    #[command(flatten)]
    black_box: BlackBoxFlags,
    #[command(flatten)]
    pub destination: Destination,
    /// What the weights multiply
    #[arg(long, value_enum, default_value = "binary", help_heading = "Results")]
    pub basis: Basis,
    #[command(flatten)]
    pub list: ListFlags,
    #[command(flatten)]
    pub text: TextFlags,
}

pub fn run(model: Model, args: &Args) -> Result<Exit> {
    results::check_destination(
        &args.destination,
        (model, args.basis),
        &[&args.hidden, &args.names.labels, &args.black_box.journal],
    )?;
    let read = |path: &PathBuf| Hidden::read(path, model, &args.names, &args.list, &args.text);
    let hidden = args.hidden.as_ref().map(read).transpose()?;
    let mut settings = args.search.settings();
    // Only a fit asks other sets for the sake of Shapley values.
    let derived = Derived { basis: args.basis, shapley: model != Model::Fit && std::mem::take(&mut settings.shapley) };
    let needs_sums = derived.shapley || derived.basis == Basis::Spin;
    ensure!(
        !needs_sums || settings.reading != Some(Reading::Mean),
        "--shapley and --basis need sums, not --reading mean"
    );
    let mut remarks = Remarks::new();
    let ids = match &hidden {
        Some(hidden) => {
            let taken = hidden.complete(&mut settings);
            remarks.extend((!taken.is_empty()).then(|| ("assumed", format!("{}, from the file", taken.join(" ")))));
            hidden.ids().clone()
        }
        None => input::ids(&args.names, &args.text)?,
    };
    let source = hidden.as_ref().map_or(Source::Command(args.exec.as_deref().unwrap_or_default()), Source::Hidden);
    let (mut solution, exit) = args.black_box.run(Search::among(model, ids).settings(settings), source)?;
    if solution.status == Status::Failed {
        return results::publish_failure(&solution, &args.destination).map(|()| exit);
    }
    remarks.extend(solution.journal.as_ref().map(|usage| ("journal", journals::describe(usage))));
    if let Some(comparison) =
        hidden.filter(|_| solution.status != Status::Fitted).map(|hidden| hidden.compare(&solution))
    {
        solution.matches = Some(comparison.is_exact());
        remarks.push(("hidden", comparison.to_string()));
    }
    let origin = advice::Origin {
        command: args.exec.as_deref(),
        hidden: args.hidden.as_deref(),
        labels: args.names.labels.as_deref(),
        journal: args.black_box.journal.as_deref(),
    };
    remarks.extend(advice::next_step(&solution, &origin).map(|advice| ("next", advice)));
    results::publish(&solution, remarks, derived, &args.destination).map(|()| exit)
}
