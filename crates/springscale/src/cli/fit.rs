//! `springscale fit`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use oracle::Set;

use crate::cli::console::noting;
use crate::cli::exit::Exit;
use crate::cli::results::{self, Derived, Remarks};
use crate::cli::{find, input};
use crate::{Model, Search};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Fit readings that you already have: 0/1 columns, or a column of sets or bit strings, and a column of readings
    #[arg(long, value_name = "FILE", group = "source", conflicts_with_all = ["BlackBoxFlags", "target_r2"])]
    data: Option<PathBuf>,
    #[command(flatten)]
    run: find::Args,
}

pub fn run(args: &Args) -> Result<Exit> {
    match &args.data {
        Some(path) => fit_file(path, &args.run),
        None => find::run(Model::Fit, &args.run),
    }
}

fn fit_file(path: &Path, args: &find::Args) -> Result<Exit> {
    let inputs = [&Some(path.to_owned()), &args.names.labels];
    results::check_destination(&args.destination, (Model::Fit, args.basis), &inputs)?;
    let options = input::hidden_options(&args.names, &args.list, &args.text)?;
    let data = noting(path, formats::readings::read(path, &options)?);
    let rows = data.rows().iter().map(|(ids, reading)| (Set::from_ids(data.n(), ids.iter().copied()), *reading));
    let search = Search::among(Model::Fit, data.ids().clone()).settings(args.search.settings());
    let solution = search.fit_readings(&rows.collect::<Vec<_>>())?;
    results::publish(&solution, Remarks::new(), Derived::default(), &args.destination)?;
    Ok(Exit::of(solution.status))
}
