//! `springscale generate`.

use std::path::PathBuf;

use anyhow::Result;
use formats::{Generator, Output, Shape, Weights};

use crate::Model;
use crate::cli::args::one_of;
use crate::cli::console::to_stdout;
use crate::cli::exit::Exit;

#[derive(clap::Args)]
pub struct Args {
    /// What to generate
    model: Model,
    /// The number of coins or vertices
    #[arg(short)]
    n: usize,
    /// The number of non-zero coins or edges
    #[arg(short)]
    m: usize,
    /// real is 1 to 4 with either sign, unit is 1, pm1 is 1 or -1, int10 is a non-zero integer from -10 to 10
    #[arg(long, value_name = "KIND", default_value = "real", value_parser = one_of(Weights::ALL, Weights::name))]
    weights: Weights,
    /// Where a graph's edges lie
    #[arg(long, default_value = "random", value_parser = one_of(Shape::ALL, Shape::name))]
    shape: Shape,
    /// The same seed gives the same instance
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Write to a .csv, .tsv, .mtx, .qubo, .graphml, .dot or .json file in place of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let generator = match args.model {
        Model::Coins => Generator::coins(args.n, args.m),
        Model::Graph => Generator::graph(args.n, args.m),
    };
    let instance = generator.with_weights(args.weights).with_shape(args.shape).with_seed(args.seed).generate()?;
    match &args.output {
        Some(path) => formats::save(path, &instance)?,
        None => to_stdout(|out| Ok(formats::write(out, &instance, Output::Table)?))?,
    }
    Ok(Exit::Success)
}
