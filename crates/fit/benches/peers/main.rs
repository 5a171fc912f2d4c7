//! Fits against the best peer of each cell of `peers.tsv`: accuracy, honesty and time. See docs/fit.md.

mod boxes;
mod score;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use boxes::BlackBox;
use clap::Parser;
use score::Score;

/// An exact fit counts as this share of the peer's error, so that it cannot carry the geometric mean alone.
const LEAST_RATIO: f64 = 0.01;

/// The least error of any peer, by black box and budget.
type BestPeers = BTreeMap<String, BTreeMap<u64, f64>>;

#[derive(Parser)]
struct Arguments {
    /// The black boxes. `NAME@N` spreads the items of one among N. The default is all that the peers ran.
    boxes: Vec<String>,
    /// The folder with `tables/` and `terms/`.
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data"))]
    data: PathBuf,
    /// The peers' results, as `run_peers.py` writes them. The default is `tables/peers.tsv` in the data folder.
    #[arg(long)]
    peers: Option<PathBuf>,
    /// These budgets, in place of those that the peers ran.
    #[arg(long, value_delimiter = ',')]
    budgets: Vec<u64>,
    /// Spend the queries for Shapley values, and compare those.
    #[arg(long)]
    shapley: bool,
    /// Add normal noise with this share of the readings' standard deviation.
    #[arg(long, default_value_t = 0.0)]
    noise: f64,
    /// Stop each fit at this R².
    #[arg(long)]
    target_r2: Option<f64>,
    #[arg(long, default_value_t = 5)]
    seeds: u64,
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let Arguments { boxes, data, peers, budgets, shapley, noise, target_r2, seeds, first_seed, .. } =
        Arguments::parse();
    let path = peers.unwrap_or_else(|| data.join("tables/peers.tsv"));
    if !path.exists() {
        println!("skipped: there is no {}; give the data folder with --data", path.display());
        return Ok(());
    }
    let mut best = best_peers(&path, shapley)?;
    println!(
        "black box             budget  asked     error      peer  ratio      1-R2    stated  at twice  R2 in  width  \
         SV in SE/err seconds     CPU"
    );
    let (mut ratios, mut scores) = (Vec::new(), Vec::new());
    for name in if boxes.is_empty() { best.keys().cloned().collect() } else { boxes } {
        let (black_box, peers) = (BlackBox::load(&data, &name)?, best.remove(&name).unwrap_or_default());
        for budget in if budgets.is_empty() { peers.keys().copied().collect() } else { budgets.clone() } {
            let options = fit::Options::new().max_queries(budget).shapley(shapley);
            let options = target_r2.into_iter().fold(options, fit::Options::target_r2);
            let score = score::measure(&black_box, noise, &options, first_seed..first_seed + seeds)?;
            let error = if shapley { score.shapley_error } else { score.unexplained };
            let peer = peers.get(&budget).copied();
            print_cell(&name, budget, error, peer.unwrap_or(f64::NAN), &score);
            ratios.extend(peer.map(|peer| (error / peer).max(LEAST_RATIO)));
            scores.push(score);
        }
    }
    let mean = |part: fn(&Score) -> f64| scores.iter().map(part).sum::<f64>() / scores.len() as f64;
    println!(
        "geometric mean {:.3}, worst {:.2}; R2 in its interval {:.2}; Shapley values within 2 errors {:.2}",
        libm::exp(ratios.iter().map(|&ratio| libm::log(ratio)).sum::<f64>() / ratios.len() as f64),
        ratios.iter().copied().fold(0.0, f64::max),
        mean(|score| score.r2_covered),
        mean(|score| score.shapley_covered),
    );
    Ok(())
}

fn print_cell(name: &str, budget: u64, error: f64, peer: f64, score: &Score) {
    let Score { queries, unexplained, stated, forecast, r2_covered, r2_width, shapley_covered, seconds, .. } = score;
    println!(
        "{name:21}{budget:7}{queries:7.0}{error:10.2e}{peer:10.2e}{:7.2}{unexplained:10.2e}{stated:10.2e}\
         {forecast:10.2e}{r2_covered:7.2}{r2_width:7.2}{shapley_covered:7.2}{:7.2}{seconds:8.2}{:8.2}",
        error / peer,
        (score.stated_shapley_error / score.shapley_error).sqrt(),
        score.cpu_seconds,
    );
}

/// Errors of Shapley values if `shapley` holds, and else 1 − R².
fn best_peers(path: &Path, shapley: bool) -> Result<BestPeers> {
    let text = std::fs::read_to_string(path)?;
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let (names, wanted) = (rows.next().unwrap_or_default(), if shapley { "sv_err" } else { "r2" });
    let column = names.iter().position(|name| *name == wanted).with_context(|| format!("no column `{wanted}`"))?;
    let mut best = BestPeers::new();
    for row in rows {
        if let Some(value) = row.get(column).and_then(|value| value.parse::<f64>().ok()) {
            let least = best.entry(row[0].to_owned()).or_default().entry(row[2].parse()?).or_insert(f64::INFINITY);
            *least = least.min(if shapley { value } else { 1.0 - value });
        }
    }
    Ok(best)
}
