//! Fits against the best peer of each cell of `peers.tsv`: accuracy, honesty and time. See docs/fit.md.

mod boxes;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use boxes::BlackBox;
use clap::Parser;

/// An exact fit counts as this share of the peer's error, so that it cannot carry the geometric mean alone.
const LEAST_RATIO: f64 = 0.01;

#[derive(Parser)]
struct Arguments {
    /// The folder with `tables/` and `terms/`.
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data"))]
    data: PathBuf,
    /// The peers' results, as `peers.py` writes them. The default is `tables/peers.tsv` in the data folder.
    #[arg(long)]
    peers: Option<PathBuf>,
    /// Only black boxes whose name holds one of these.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// These budgets, in place of those that the peers ran.
    #[arg(long, value_delimiter = ',')]
    budgets: Vec<u64>,
    /// Spend the queries for Shapley values, and compare those.
    #[arg(long)]
    shapley: bool,
    #[arg(long, default_value_t = 5)]
    seeds: u64,
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

/// Means over runs.
#[derive(Default)]
struct Score {
    unexplained: f64,
    estimated: f64,
    forecast: f64,
    shapley_error: f64,
    r2_covered: f64,
    /// The interval's high end over its low end, in 1 − R².
    r2_width: f64,
    shapley_covered: f64,
    /// The length of the standard errors over that of the true errors.
    stated_error: f64,
    queries: f64,
    seconds: f64,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let path = arguments.peers.clone().unwrap_or_else(|| arguments.data.join("tables/peers.tsv"));
    if !path.exists() {
        println!("skipped: there is no {}; give the data folder with --data", path.display());
        return Ok(());
    }
    println!(
        "{:22}{:>7}{:>8}{:>10}{:>10}{:>7}{:>10}{:>10}{:>10}{:>7}{:>7}{:>7}{:>7}{:>8}",
        "black box",
        "budget",
        "asked",
        "error",
        "peer",
        "ratio",
        "1-R2",
        "stated",
        "at twice",
        "R2 in",
        "width",
        "SV in",
        "SE/err",
        "seconds"
    );
    let (mut ratios, mut scores) = (Vec::new(), Vec::new());
    for (name, peers) in best_peers(&path, if arguments.shapley { "sv_err" } else { "r2" })? {
        if !(arguments.only.is_empty() || arguments.only.iter().any(|part| name.contains(part))) {
            continue;
        }
        let black_box = BlackBox::read(&arguments.data, &name)?;
        for budget in
            if arguments.budgets.is_empty() { peers.keys().copied().collect() } else { arguments.budgets.clone() }
        {
            let score = measure(&black_box, budget, &arguments)?;
            let error = if arguments.shapley { score.shapley_error } else { score.unexplained };
            let peer = peers.get(&budget).copied().unwrap_or(f64::NAN);
            let Score {
                unexplained, estimated, forecast, r2_covered, r2_width, shapley_covered, queries, seconds, ..
            } = score;
            println!(
                "{name:22}{budget:7}{queries:8.0}{error:10.2e}{peer:10.2e}{:7.2}{unexplained:10.2e}{estimated:10.2e}\
                 {forecast:10.2e}{r2_covered:7.2}{r2_width:7.2}{shapley_covered:7.2}{:7.2}{seconds:8.2}",
                error / peer,
                (score.stated_error / score.shapley_error).sqrt(),
            );
            ratios.extend(peer.is_finite().then_some((error / peer).max(LEAST_RATIO)));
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

/// The least error in `column` for each black box and budget.
fn best_peers(path: &Path, column: &str) -> Result<BTreeMap<String, BTreeMap<u64, f64>>> {
    let text = std::fs::read_to_string(path)?;
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let at =
        rows.next().and_then(|names| names.iter().position(|name| *name == column)).context("a column is missing")?;
    let mut best = BTreeMap::<String, BTreeMap<u64, f64>>::new();
    for row in rows {
        let budgets = best.entry(row[0].to_owned()).or_default();
        if let Some(value) = row.get(at).and_then(|value| value.parse::<f64>().ok()) {
            let least = budgets.entry(row[2].parse()?).or_insert(f64::INFINITY);
            *least = least.min(if column == "r2" { 1.0 - value } else { value });
        }
    }
    Ok(best)
}

fn measure(black_box: &BlackBox, budget: u64, arguments: &Arguments) -> Result<Score> {
    let (tests, shapley) = (black_box.test_sets(), black_box.shapley());
    let square = |value: f64| value * value;
    let level = tests.iter().map(|test| test.1).sum::<f64>() / tests.len() as f64;
    let spread: f64 = tests.iter().map(|test| square(test.1 - level)).sum();
    let length: f64 = shapley.iter().copied().map(square).sum();
    let (mut score, share) = (Score::default(), 1.0 / arguments.seeds as f64);
    for seed in arguments.first_seed..arguments.first_seed + arguments.seeds {
        let options = fit::Options::new().max_queries(budget).seed(seed).shapley(arguments.shapley);
        let start = Instant::now();
        let fit = fit::fit(black_box.n, &mut oracle::from_fn(|ids| black_box.read_at(ids)), &options)?;
        score.seconds += share * start.elapsed().as_secs_f64();
        let misses = tests.iter().map(|(set, reading)| Ok(square(fit.model.predict(set)? - reading)));
        let unexplained = misses.sum::<Result<f64>>()? / spread;
        let [low, high] = fit.r2_interval;
        score.unexplained += share * unexplained;
        score.estimated += share * (1.0 - fit.r2);
        score.forecast += share * fit.r2_at_twice_the_budget.map_or(f64::NAN, |r2| 1.0 - r2);
        score.r2_covered += share * f64::from(u8::from((low..=high).contains(&(1.0 - unexplained))));
        score.r2_width += share * if high < 1.0 { (1.0 - low) / (1.0 - high) } else { 1.0 };
        score.queries += share * fit.account.queries as f64;
        for (found, truth) in fit.shapley.iter().zip(&shapley) {
            let is_covered = (found.value - truth).abs() <= 2.0 * found.error;
            score.shapley_covered += share * f64::from(u8::from(is_covered)) / shapley.len() as f64;
            score.shapley_error += share * square(found.value - truth) / length;
            score.stated_error += share * square(found.error) / length;
        }
    }
    Ok(score)
}
