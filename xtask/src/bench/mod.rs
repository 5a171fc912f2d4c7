//! Measures every method on the same instances, and holds the figures against their targets.

mod instance;
mod measure;
mod page;
mod plot;
mod results;
mod rows;
mod targets;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::results::{Measurement, Results};
use self::rows::{PEERS, Row};
use crate::workspace::read;

#[derive(clap::Args)]
pub struct Args {
    /// Run only the rows and methods whose name has all these words, such as `graph m=256 auto`, and write nothing.
    words: Vec<String>,
    /// The folder with the real graphs, each as NAME.tsv. Without it they keep their stored figures.
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
    /// Measure scikit-learn's OMP and spgl1 too, instead of keeping their stored figures.
    #[arg(long)]
    peers: bool,
    /// Update the page with the runs chosen by WORDS.
    #[arg(long)]
    save: bool,
    /// Measure nothing, and write the page from the stored figures.
    #[arg(long, conflicts_with_all = ["words", "data", "peers", "save"])]
    page_only: bool,
    /// Measure one method on one row, in a process of its own so that the peak memory is its own.
    #[arg(long, hide = true, num_args = 2)]
    worker: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let (rows, data) = (rows::all(), args.data.as_deref());
    if let Some(folder) = data {
        ensure!(folder.is_dir(), "--data: {} is not a folder", folder.display());
    }
    if args.page_only {
        return page::write(&rows, &Results::stored()?);
    }
    if let [name, method] = &args.worker[..] {
        let row = rows.iter().find(|row| row.name == *name).context("no such row")?;
        println!("{}", serde_json::to_string(&measure::measure(row, method, data)?)?);
        return Ok(());
    }
    let (mut fresh, mut chosen) = (Results::new(), 0);
    for row in &rows {
        let methods: Vec<&str> = row.runs.iter().map(|run| run.0).filter(|method| args.chooses(row, method)).collect();
        chosen += methods.len();
        if !methods.is_empty() && !instance::is_available(row, data) {
            println!("{0}: skipped; give --data a folder that has {0}.tsv", row.name);
            continue;
        }
        for method in methods {
            fresh.insert(&row.name, method, measure_apart(row, method, data)?);
        }
    }
    ensure!(chosen > 0, "no row and method is named by all of {:?}", args.words);
    let mut targets = targets::per_item(&fresh);
    targets.extend(targets::others(&rows, &fresh));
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

fn measure_apart(row: &Row, method: &str, data: Option<&Path>) -> Result<Measurement> {
    let mut worker = Command::new(std::env::current_exe()?);
    worker.args(["bench", "--worker", &row.name, method]);
    if let Some(folder) = data {
        worker.arg("--data").arg(std::path::absolute(folder)?);
    }
    let report = read(&mut worker)?;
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
