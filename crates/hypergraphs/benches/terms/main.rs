//! Queries, rounds and time of the search for terms, and how often a verified result is wrong.
//!
//! `cargo bench -p springscale-hypergraphs -- [--data FOLDER] [--seeds N] [--phases] [WORD...]` runs the rows whose names
//! have all the words. The folder holds the real functions, and is `../shared/data/terms` by default.

#[path = "../../tests/terms/hidden.rs"]
mod hidden;
mod honesty;
mod rows;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use hypergraphs::{Method, Options};
use rows::Row;

struct Arguments {
    data: PathBuf,
    seeds: u64,
    phases: bool,
    words: Vec<String>,
}

impl Arguments {
    fn parse() -> Result<Self, String> {
        let data = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/terms");
        let mut parsed = Self { data, seeds: 5, phases: false, words: Vec::new() };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--data" => parsed.data = arguments.next().ok_or("--data needs a folder")?.into(),
                "--seeds" => {
                    let seeds = arguments.next().and_then(|seeds| seeds.parse().ok());
                    parsed.seeds = seeds.filter(|&seeds| seeds > 0).ok_or("--seeds needs a positive count")?;
                }
                "--phases" => parsed.phases = true,
                "--bench" => {}
                _ => parsed.words.push(argument),
            }
        }
        Ok(parsed)
    }

    fn selects(&self, name: &str) -> bool {
        self.words.iter().all(|word| name.contains(word))
    }
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments = Arguments::parse()?;
    let mut all_met = true;
    println!(
        "| row | terms | queries | per term | at most | rounds | exact | seconds | peak MB |\n|---|{}",
        "--:|".repeat(8)
    );
    for row in rows::all(&arguments.data)? {
        for (method, label) in [(Method::Auto, "auto"), (Method::Halving, "halving")] {
            let name = format!("{} {label}", row.name);
            if arguments.selects(&name) && (method == Method::Auto || row.has_baseline) {
                all_met &= measure(&name, &row, method, &arguments)?;
            }
        }
    }
    for check_order in [3, 8] {
        if arguments.selects(&format!("honesty order={check_order}")) {
            all_met &= honesty::measure(check_order, 2000 * arguments.seeds)?;
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints one line of means, and returns whether the row meets its targets for queries, rounds and exactness.
fn measure(name: &str, row: &Row, method: Method, arguments: &Arguments) -> Result<bool, hypergraphs::Error> {
    let mut sums = [0.0; 4];
    let (mut exact, mut phases) = (0, BTreeMap::<String, [u64; 2]>::new());
    for seed in 1..=arguments.seeds {
        let hidden = (row.hide)(seed);
        let oracle = hidden.oracle().with_noise(row.noise, seed);
        let start = Instant::now();
        let found = hypergraphs::find(hidden.n, oracle, &Options::new().method(method).seed(seed))?;
        let account = &found.outcome.account;
        let run = [hidden.count() as f64, account.queries as f64, account.rounds as f64, start.elapsed().as_secs_f64()];
        sums.iter_mut().zip(run).for_each(|(sum, value)| *sum += value);
        if hidden.is_verified_in(&found, 1e-8 + 10.0 * row.noise) {
            exact += 1;
        } else {
            eprintln!("{name}, seed {seed}: {}, with {} terms", found.outcome.status, found.outcome.items.len());
        }
        for phase in &account.phases {
            let [queries, rounds] = phases.entry(phase.name.clone()).or_default();
            (*queries, *rounds) = (*queries + phase.queries, *rounds + phase.rounds);
        }
    }
    let seeds = arguments.seeds;
    let [terms, queries, rounds, seconds] = sums.map(|sum| sum / seeds as f64);
    let limit = row.most_a_term.filter(|_| method == Method::Auto);
    let met = exact == seeds
        && limit.is_none_or(|limit| queries <= limit * terms && (queries <= 1000.0 || rounds <= queries / 5.0));
    let limit = limit.map_or(String::new(), |limit| format!("{limit}{}", if met { "" } else { ", missed" }));
    let (per_term, peak) = (queries / terms, peak_megabytes().map_or(String::new(), |peak| peak.to_string()));
    println!(
        "| {name} | {terms:.0} | {queries:.0} | {per_term:.2} | {limit} | {rounds:.0} | {exact}/{seeds} | {seconds:.2} | {peak} |"
    );
    if arguments.phases {
        let phases =
            phases.iter().map(|(name, [queries, rounds])| format!("{name} {} in {}", queries / seeds, rounds / seeds));
        println!("    {}", phases.collect::<Vec<_>>().join(", "));
    }
    Ok(met)
}

/// The most memory that this process has held so far, where the system tells.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? / 1024)
}
