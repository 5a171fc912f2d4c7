//! `springscale generate`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use formats::{Generator, Output, Shape, Weights, terms};

use crate::Model;
use crate::cli::args::one_of;
use crate::cli::console::to_stdout;
use crate::cli::exit::Exit;

#[derive(clap::Args)]
pub struct Args {
    /// What to generate
    model: Model,
    /// The number of coins, vertices or items
    #[arg(short)]
    n: usize,
    /// The number of non-zero coins, edges or terms
    #[arg(short)]
    m: usize,
    /// The number of ids in each term (terms)
    #[arg(long, value_name = "D")]
    order: Option<usize>,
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
        Model::Terms => return generate_terms(args),
        Model::Fit => bail!("a fit takes any black box; generate coins, a graph or terms"),
    };
    ensure!(args.order.is_none(), "--order is for terms");
    let instance = generator.with_weights(args.weights).with_shape(args.shape).with_seed(args.seed).generate()?;
    match &args.output {
        Some(path) => formats::save(path, &instance)?,
        None => to_stdout(|out| Ok(formats::write(out, &instance, Output::Table)?))?,
    }
    Ok(Exit::Success)
}

fn generate_terms(args: &Args) -> Result<Exit> {
    ensure!(args.shape == Shape::Random, "--shape is for graphs");
    let order = args.order.context("say how many ids each term has with --order D")?;
    let list =
        terms::Generator::new(args.n, args.m, order).with_weights(args.weights).with_seed(args.seed).generate()?;
    match &args.output {
        Some(path) => terms::save(path, &list)?,
        None => to_stdout(|out| Ok(terms::write(out, &list, terms::Output::Table)?))?,
    }
    Ok(Exit::Success)
}
