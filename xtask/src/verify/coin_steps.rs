//! Lemmas 3.3 to 3.7: what happens inside a round of the coin algorithm.

use anyhow::Result;
use coins::Method;
use formats::Generator;
use libm::{exp2, log2, pow};

use super::Effort;
use super::audit::{Audit, Findings};
use super::table::{Row, Tally, claim};
use super::trial::{ended_with_coins, generate, hypotheses, mean, options, oracle};

const N: usize = 1 << 20;
const M: usize = 256;

pub fn rounds(effort: Effort) -> Result<Vec<Row>> {
    let (mut seen, mut walk_costs, mut failures) = (Findings::default(), Vec::new(), Tally::default());
    for seed in effort.seeds(30) {
        let hidden = generate(Generator::coins(N, M), seed)?;
        let earlier_rounds = seen.rounds.len();
        let mut audit = Audit::new(&hidden, &mut seen);
        let options = options(Method::Kim(hypotheses(M)), seed);
        let outcome = coins::paper::observe(N, oracle(&hidden), &options, |event| audit.hear(event))?;
        failures.add(!ended_with_coins(&outcome, &hidden));
        walk_costs.push(outcome.account.queries_in("walk") as f64 / seen.rounds[earlier_rounds..].iter().sum::<f64>());
    }
    let mean_power = |exponent| mean(&Vec::from_iter(seen.rounds.iter().map(|&q| pow(q, exponent))));
    let series_term = |i: f64| (5.0 + log2(i * i + 1.0)) * (1.0 / (i * i) + (i * i + 2.0) / exp2(i - 1.0));
    let constant = (1..100_000).map(f64::from).map(series_term).sum();

    let mut rows = vec![
        claim("Lemma 3.3 (a)", "the last sum of equation (1) ÷ α (m = 256 from here to 3.7)").share(0.5, &seen.tails),
        claim("Lemma 3.3 (b)", "the first wrong guess is at a set that did not split").never(seen.unexplained_errors),
        claim("Lemma 3.3 (c)", "the walk steps back with no wrong guess behind it").never(seen.false_alarms),
        claim("Corollary 3.4 (b)", "good sub-walks ÷ h_q").share(1.0, &seen.corrections),
        claim("Corollary 3.4 (c)", "a walk leaves a wrong weight").chance("O(q^−3)", mean_power(-3.0), seen.bad_walks),
        claim("Corollary 3.5", "an evenly split level has a wrong guess").never(seen.bad_even_levels),
    ];
    rows.extend((1..=3).map(|i| {
        let passes = seen.forward.get(&i).copied().unwrap_or_default();
        let forward = claim("Lemma 3.6", format!("the walk steps forward past a wrong guess, i = {i}"));
        forward.chance("1/(8(i²+1))", 1.0 / f64::from(8 * (i * i + 1)), passes)
    }));
    rows.extend([
        claim("Lemma 3.6", "the walk's steps ÷ (#J/i² + 4(i²+2)(q/2^(i+1) + q^¾))").share(1.0, &seen.lengths),
        claim(
            "Lemma 3.7 (a)",
            format!("a round has a level outside Lemma 3.3 ({} levels, not judged)", seen.skipped_levels),
        )
        .chance("O(1/q)", mean_power(-1.0), seen.skipping_rounds),
        claim("Lemma 3.7 (b, c)", "a round errs, misses a lone coin or leaves over 5q/6").chance(
            "O(1/q)",
            mean_power(-1.0),
            seen.bad_rounds,
        ),
        claim("Lemma 3.7 (d)", "queries of step (iii) ÷ q")
            .at_most("the lemma's series", constant, &walk_costs)
            .unless_any(failures),
    ]);
    Ok(rows)
}
