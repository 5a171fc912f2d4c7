//! Measures every method on the same instances, and holds the figures against their targets.

mod instance;
mod measure;
mod page;
mod plot;
mod results;
mod rows;
mod targets;

use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::results::{Measurement, Results};
use self::rows::{PEERS, Row};
use crate::workspace::read;

#[derive(clap::Args)]
pub struct Args {
    /// Run only the rows and methods whose name has all these words, such as `graph m=256 auto`, and write nothing.
    words: Vec<String>,
    /// Measure scikit-learn's OMP and spgl1 too, instead of keeping their stored figures.
    #[arg(long)]
    peers: bool,
    /// Update the page with the runs chosen by WORDS.
    #[arg(long)]
    save: bool,
    /// Measure one method on one row, in a process of its own so that the peak memory is its own.
    #[arg(long, hide = true, num_args = 2)]
    worker: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let rows = rows::all();
    if let [name, method] = &args.worker[..] {
        let row = rows.iter().find(|row| row.name == *name).context("no such row")?;
        println!("{}", serde_json::to_string(&measure::measure(row, method)?)?);
        return Ok(());
    }
    let (mut fresh, mut chosen) = (Results::new(), 0);
    for row in &rows {
        let methods: Vec<&str> = row.runs.iter().map(|run| run.0).filter(|method| args.chooses(row, method)).collect();
        chosen += methods.len();
        if !methods.is_empty() && !instance::is_available(row) {
            println!("{}: skipped, because its file is not in ../shared/data/graphs", row.name);
            continue;
        }
        for method in methods {
            fresh.insert(&row.name, method, measure_apart(row, method)?);
        }
    }
    ensure!(chosen > 0, "no row and method is named by all of {:?}", args.words);
    let tables = [targets::CEILINGS, targets::GOALS].map(|table| targets::of_table(table, &fresh));
    let targets: Vec<_> = tables.into_iter().flatten().chain(targets::others(&rows, &fresh)).collect();
    let met = targets.iter().filter(|target| target.is_met()).count();
    println!("\n{}\n\n{met} of {} targets met", page::target_list(&targets), targets.len());
    if args.words.is_empty() || args.save {
        save(&rows, fresh)?;
    }
    Ok(())
}

impl Args {
    fn chooses(&self, row: &Row, method: &str) -> bool {
        let names = |word: &String| word == method || row.name.split(' ').any(|part| part == word);
        (self.peers || !PEERS.contains(&method)) && self.words.iter().all(names)
    }
}

fn measure_apart(row: &Row, method: &str) -> Result<Measurement> {
    let report = read(Command::new(std::env::current_exe()?).args(["bench", "--worker", &row.name, method]))?;
    let run: Measurement = serde_json::from_str(&report)?;
    println!(
        "{:<34} {method:<13} {:>7.2} per item {:>7.0} rounds {:>3}/{:<3} exact {:>7.2} s  {}",
        row.name,
        run.per_item(),
        run.rounds,
        run.exact,
        run.runs,
        run.seconds(),
        if method == rows::AUTO { page::phase_list(&run) } else { String::new() }
    );
    Ok(run)
}

/// What was not measured this time keeps its stored figures.
fn save(rows: &[Row], mut results: Results) -> Result<()> {
    let stored = Results::stored()?;
    for row in rows {
        for &(method, _) in &row.runs {
            if let (None, Some(kept)) = (results.get(&row.name, method), stored.get(&row.name, method)) {
                results.insert(&row.name, method, kept.clone());
            }
        }
    }
    results.store()?;
    page::write(rows, &results)?;
    println!("wrote docs/benchmarks.md");
    Ok(())
}
