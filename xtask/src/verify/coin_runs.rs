//! Whole runs of the two coin methods: success and cost.

use anyhow::Result;
use coins::paper::Event;
use coins::{Coin, Hypotheses, Method, Outcome};
use formats::Generator;
use libm::pow;

use super::Effort;
use super::table::{Row, Tally, claim, series};
use super::trial::{
    Items, cost_ratio, ended_with_coins, generate, hypotheses, mean, options, oracle, queries, same_weight,
    was_repaired,
};

const N: usize = 1 << 16;

struct Run {
    outcome: Outcome<Coin>,
    ended_right: bool,
    /// The hidden coins that were not held with the right weight when step (v) began.
    missing: f64,
    /// Whether a coin held then was not counterfeit, or had a wrong weight.
    misdeclared: bool,
}

fn run(n: usize, hidden: &Items, method: Method, seed: u64) -> Result<Run> {
    let mut held = Vec::new();
    let outcome = coins::paper::observe(n, oracle(hidden), &options(method, seed), |event| {
        if let Event::Finishing(coins) = event {
            held = coins.to_vec();
        }
    })?;
    let is_right = |&&(id, weight): &&(usize, f64)| {
        hidden.binary_search_by_key(&id, |coin| coin.0).is_ok_and(|place| same_weight(hidden[place].2, weight))
    };
    let right = held.iter().filter(is_right).count();
    let ended_right = ended_with_coins(&outcome, hidden);
    Ok(Run { outcome, ended_right, missing: (hidden.len() - right) as f64, misdeclared: right < held.len() })
}

/// Runs on `m` coins, of which the share `ε` is made lighter than `α`.
fn runs(
    n: usize,
    given: Hypotheses,
    method: fn(Hypotheses) -> Method,
    seeds: std::ops::Range<u64>,
) -> Result<Vec<Run>> {
    let one = |seed| {
        let mut hidden = generate(Generator::coins(n, given.m), seed)?;
        hidden.iter_mut().take((given.epsilon * given.m as f64) as usize).for_each(|coin| coin.2 /= 8.0);
        run(n, &hidden, method(given), seed)
    };
    seeds.map(one).collect()
}

fn failures(runs: &[Run]) -> Tally {
    runs.iter().map(|run| !run.ended_right || was_repaired(&run.outcome)).collect()
}

fn each(runs: &[Run], measure: impl Fn(&Run) -> f64) -> Vec<f64> {
    runs.iter().map(measure).collect()
}

pub fn binary_search(effort: Effort) -> Result<Vec<Row>> {
    let few = runs(N, hypotheses(16), Method::BinarySearch, effort.seeds(1000))?;
    let many = runs(N, hypotheses(256), Method::BinarySearch, effort.seeds(20))?;
    Ok(vec![
        claim("Lemma 3.1", "the binary search fails in its budget (n = 2^16, m = 16)").chance(
            "(27/32)^m",
            pow(27.0 / 32.0, 16.0),
            failures(&few),
        ),
        claim("Lemma 3.1", "queries to find all coins (n = 2^16, m = 256)")
            .at_most("(⌈log n⌉+3)m", 19.0 * 256.0, &each(&many, |run| queries(&run.outcome)))
            .unless_any(failures(&many)),
    ])
}

pub fn single_runs(effort: Effort) -> Result<Vec<Row>> {
    let (m, mut rows) = (128.0, Vec::new());
    for epsilon in [0.0, 0.125] {
        let runs = runs(N, hypotheses(128).epsilon(epsilon), Method::Kim, effort.seeds(60))?;
        let size = format!("(m = 128, ε = {epsilon})");
        rows.extend([
            claim("Theorem 1.2", format!("the algorithm fails {size}")).chance(
                "O(m^−0.8)",
                pow(m, -0.8),
                failures(&runs),
            ),
            claim("Corollary 3.8", format!("coins not found before step (v) {size}")).at_most(
                "m^0.8 + 2εm",
                pow(m, 0.8) + 2.0 * epsilon * m,
                &each(&runs, |run| run.missing),
            ),
        ]);
    }
    Ok(rows)
}

pub fn repeated_runs(effort: Effort) -> Result<Vec<Row>> {
    let repeated = runs(N, hypotheses(4).repeats(3), Method::Kim, effort.seeds(1000))?;
    let short = repeated.iter().map(|run| run.missing > pow(4.0, 0.8)).collect();
    Ok(vec![
        claim("Corollary 1.3", "three runs leave over m^0.8 coins (m = 4)").held_to_none("O(m^−2.4)", short),
        claim("Corollary 1.3", "a wrong coin survives the direct checks")
            .never(repeated.iter().map(|run| run.misdeclared).collect()),
    ])
}

pub fn growth(effort: Effort) -> Result<Vec<Row>> {
    let (mut ratios, mut against_baseline, mut failures) = (Vec::new(), Vec::new(), Tally::default());
    for &m in effort.sizes(&[64, 256, 1024, 4096, 16384]) {
        let (n, seeds) = (m * m, 0..if m > 1024 { 1 } else { 4 });
        let kim = runs(n, hypotheses(m), Method::Kim, seeds.clone())?;
        let baseline = runs(n, hypotheses(m), Method::BinarySearch, seeds)?;
        kim.iter().chain(&baseline).for_each(|run| failures.add(!run.ended_right));
        let cost = |runs: &[Run]| mean(&each(runs, |run| cost_ratio(&run.outcome, n, m)));
        ratios.push((m, cost(&kim)));
        against_baseline.push((m, cost(&kim) / cost(&baseline)));
    }
    Ok(vec![
        claim("Theorem 1.2", "queries ÷ (m·log(β/α)·log n / log m), n = m²").bounded(&ratios).unless_any(failures),
        claim("Theorem 1.2", "queries ÷ those of the binary search, n = m²")
            .beyond_reach("0 in the limit", series(&against_baseline))
            .unless_any(failures),
    ])
}
