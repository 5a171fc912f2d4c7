//! Queries, rounds and time on flawed instruments, and how often a verified result is wrong.
//!
//! `cargo bench -p springscale-graphs --bench noise -- [--seeds N] [WORD...]` runs the rows whose names have all the
//! words. The exit status is 1 if a target is missed.

#[path = "../../tests/instruments/lab.rs"]
mod lab;
mod rows;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Instant;

use graphs::Method;
use lab::rough_case;
use rows::Row;

const FIRST_SEED: u64 = 5000;
/// The honesty study takes this many runs for each seed of a row.
const RUNS_A_SEED: u64 = 500;

fn main() -> Result<ExitCode, String> {
    let mut words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let mut seeds = 20;
    if let Some(at) = words.iter().position(|word| word == "--seeds") {
        let count = words.drain(at..words.len().min(at + 2)).nth(1);
        seeds = count.and_then(|count| count.parse().ok()).ok_or("--seeds needs a number")?;
    }
    let selects = |name: &str| words.iter().all(|word| name.contains(word));
    println!("| row | queries | at most | rounds | exact | seconds | by phase |\n|---|--:|--:|--:|--:|--:|---|");
    let mut all_met = true;
    for row in rows::all().iter().filter(|row| selects(&row.name)) {
        all_met &= measure(row, seeds.min(row.most_seeds));
    }
    if selects("honesty") {
        all_met &= study_honesty(seeds * RUNS_A_SEED);
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn measure(row: &Row, runs: u64) -> bool {
    let (mut queries, mut rounds, mut exact, mut phases) = (0, 0, 0, BTreeMap::new());
    let start = Instant::now();
    for seed in FIRST_SEED..FIRST_SEED + runs {
        let mut instrument = row.case.instrument(seed);
        let method = if row.is_pooled { Method::Pooled(coins::Pooled::new(row.case.m)) } else { Method::Auto };
        let outcome = instrument.search(&row.case.options(seed).method(method));
        if instrument.is_verified_in(&outcome) {
            exact += 1;
        } else {
            let (status, count, spent) = (&outcome.status, outcome.items.len(), outcome.account.queries);
            eprintln!("seed {seed}: {status}, with {count} items after {spent} queries");
        }
        (queries, rounds) = (queries + outcome.account.queries, rounds + outcome.account.rounds);
        outcome.account.phases.into_iter().for_each(|phase| *phases.entry(phase.name).or_insert(0) += phase.queries);
    }
    let (mean, seconds) = (|total: u64| total as f64 / runs as f64, start.elapsed().as_secs_f64() / runs as f64);
    let phases: Vec<String> = phases.into_iter().map(|(name, total)| format!("{name} {:.0}", mean(total))).collect();
    let most = row.most_queries.map_or(String::new(), |most| most.to_string());
    let (name, phases, queries, rounds) = (&row.name, phases.join(", "), mean(queries), mean(rounds));
    println!("| {name} | {queries:.0} | {most} | {rounds:.1} | {exact}/{runs} | {seconds:.2} | {phases} |");
    row.most_queries.is_none_or(|most| queries <= most && 20 * exact >= 19 * runs && seconds <= row.most_seconds)
}

fn study_honesty(runs: u64) -> bool {
    let (mut verified, mut wrong, mut weights, mut astray) = (0, 0, 0, 0);
    let mut causes = BTreeMap::new();
    for seed in FIRST_SEED..FIRST_SEED + runs {
        let case = rough_case(seed);
        let mut instrument = case.instrument(seed);
        let outcome = instrument.search(&case.options(seed));
        if instrument.is_belied_by(&outcome) {
            eprintln!("seed {seed} is wrong: {case:?}");
            wrong += 1;
        }
        if let graphs::Status::Unverified(cause) = &outcome.status {
            let name: String = format!("{cause:?}").chars().take_while(char::is_ascii_alphabetic).collect();
            *causes.entry(name).or_insert(0) += 1;
        } else {
            verified += 1;
            (weights, astray) = (weights + outcome.items.len(), astray + instrument.weights_astray(&outcome));
        }
    }
    println!(
        "\n{runs} runs: {verified} verified, {wrong} of them wrong; {astray} of {weights} weights outside their error"
    );
    println!("unverified: {causes:?}");
    wrong == 0 && 100 * astray <= weights
}
