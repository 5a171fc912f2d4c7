//! `springscale compare`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::cli::args::{ItemNames, ListFlags, TextFlags};
use crate::cli::console::{note, to_stdout};
use crate::cli::exit::Exit;
use crate::cli::hidden::Hidden;
use crate::cli::results::{self, json};
use crate::cli::watch::Watch;
use crate::{Method, Model, Search, Status};

#[derive(clap::Args)]
pub struct Args {
    /// What the file holds
    model: Model,
    /// The instance; methods that need its size or weight range take them from it
    #[arg(long, value_name = "FILE")]
    hidden: PathBuf,
    #[command(flatten)]
    names: ItemNames,
    /// The methods to run, separated by commas [default: all that fit]
    #[arg(long, alias = "method", value_name = "LIST", value_delimiter = ',')]
    methods: Vec<Method>,
    /// The seed of every method
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The budget of each method
    #[arg(long, value_name = "Q")]
    max_queries: Option<u64>,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    text: TextFlags,
}

#[derive(Serialize)]
struct Row {
    method: &'static str,
    status: Status,
    matches: bool,
    queries: u64,
    rounds: u64,
    seconds: f64,
}

pub fn run(args: &Args) -> Result<Exit> {
    let hidden = Hidden::read(&args.hidden, args.model, &args.names, &args.list, &args.text)?;
    let methods = if args.methods.is_empty() { Method::all_for(args.model) } else { &args.methods };
    let (n, m) = (hidden.ids().len(), hidden.terms().len());
    let print = |[method, queries, each, rounds, seconds, result]: [&str; 6]| {
        let line = format!("{method:<14} {queries:>12} {each:>9} {rounds:>9} {seconds:>8}  {result}");
        if args.json { Ok(()) } else { to_stdout(|out| Ok(writeln!(out, "{}", line.trim_end())?)) }
    };
    let each = |queries: f64| if m == 0 { "-".to_owned() } else { format!("{:.2}", queries / m as f64) };
    print(["method", "queries", "an item", "rounds", "seconds", "result"])?;
    let mut rows = Vec::new();
    for &method in methods {
        match measure(args, &hidden, method) {
            Ok(row) => {
                let result = format!("{}, {}", row.status.name(), if row.matches { "matches" } else { "differs" });
                let (queries, rounds) = (row.queries.to_string(), row.rounds.to_string());
                let seconds = format!("{:.3}", row.seconds);
                print([row.method, &queries, &each(row.queries as f64), &rounds, &seconds, &result])?;
                rows.push(row);
            }
            Err(error) => note!("{} did not run: {error}", method.name()),
        }
    }
    ensure!(!rows.is_empty(), "no method could run");
    let each_of_all =
        if args.model.is_pairwise() { each(args.model.cost_of_asking_all(n) as f64) } else { "-".to_owned() };
    print(["ask everything", &results::everything(args.model, n), &each_of_all, "1", "-", ""])?;
    if args.json {
        json::print(
            &serde_json::json!({"version": json::VERSION, "n": n, "m": m, "seed": args.seed, "methods": rows}),
        )?;
    }
    Ok(if rows.iter().all(|row| row.status.is_success()) { Exit::Success } else { Exit::Unverified })
}

fn measure(args: &Args, hidden: &Hidden, method: Method) -> Result<Row> {
    let mut search = Search::among(args.model, hidden.ids().clone()).method(method).seed(args.seed);
    hidden.complete(&mut search.settings);
    let oracle = Watch::new(hidden.simulate());
    let began = Instant::now();
    let solution = search.max_queries(args.max_queries).run(oracle, None)?;
    Ok(Row {
        seconds: began.elapsed().as_secs_f64(),
        method: method.name(),
        status: solution.status,
        matches: hidden.compare(&solution).is_exact(),
        queries: solution.account.queries,
        rounds: solution.account.rounds,
    })
}
