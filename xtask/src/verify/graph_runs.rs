//! Section 4: the binary search, Algorithms A and B alone, and their concatenation.
//!
//! The paper's `m` counts the edges of the double cover, which are twice those of the graph.

use std::collections::BTreeMap;

use anyhow::Result;
use formats::Generator;
use graphs::{Edge, Method, Outcome};

use super::Effort;
use super::table::{Row, Tally, claim, series};
use super::trial::{self, Items, cost_ratio, generate, hypotheses, options, oracle, queries};

/// The edges of the graphs on which A and B run alone.
const EDGES: usize = 256;

pub fn rows(effort: Effort) -> Result<Vec<Row>> {
    let parts =
        [binary_search, algorithm_a, algorithm_b, growth_alone, concatenation].into_iter().map(|part| part(effort));
    Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn succeeded(outcome: &Outcome<Edge>, hidden: &Items) -> bool {
    trial::succeeded(outcome, hidden, |edge| (edge.u, edge.v, edge.weight))
}

fn cover_power(exponent: f64) -> f64 {
    (2.0 * EDGES as f64).powf(exponent)
}

/// Gives the pairs the weights of a generated instance.
fn weighted(pairs: impl Iterator<Item = (usize, usize)>, seed: u64) -> Result<Items> {
    let pairs = Vec::from_iter(pairs);
    let weights = generate(Generator::coins(pairs.len(), pairs.len()), seed)?;
    let mut edges: Items = pairs.into_iter().zip(weights).map(|((u, v), coin)| (u.min(v), u.max(v), coin.2)).collect();
    edges.sort_by_key(|&(u, v, _)| (u, v));
    Ok(edges)
}

fn cover(hidden: &Items) -> impl Iterator<Item = (usize, usize)> {
    hidden.iter().flat_map(|&(u, v, _)| [(u, v), (v, u)])
}

fn binary_search(effort: Effort) -> Result<Vec<Row>> {
    let (n, m, mut failures, mut costs) = (256, 64, Tally::default(), Vec::new());
    for seed in effort.seeds(100) {
        let hidden = generate(Generator::graph(n, m), seed)?;
        let outcome = graphs::find(n, oracle(&hidden), &options(Method::BinarySearch(hypotheses(m)), seed))?;
        failures.add(!succeeded(&outcome, &hidden));
        // Each query of the cover is one round.
        let phases = outcome.account.phases.iter().filter(|phase| phase.name == "binary-search");
        costs.push(phases.map(|phase| phase.rounds).sum::<u64>() as f64 / outcome.items.len() as f64);
    }
    Ok(vec![
        claim("Lemma 4.1", "the binary search fails in its budget (n = 256, 64 edges)").chance(
            "0.97^128",
            0.97f64.powi(128),
            failures,
        ),
        claim("Lemma 4.1", "bipartite queries for each edge found").at_most("2⌈log n⌉+5", 21.0, &costs),
    ])
}

fn algorithm_a(effort: Effort) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    // A matching has degrees below m^(2δ) at the paper's δ, and a cycle at the larger one.
    for (shape, n, delta) in [("a matching", 2 * EDGES, 0.05), ("a cycle", EDGES, 0.12)] {
        let (mut missed, mut failures, mut left) = (Tally::default(), Tally::default(), Vec::new());
        for seed in effort.seeds(10) {
            let hidden = weighted((0..n).step_by(n / EDGES).map(|u| (u, (u + 1) % n)), seed)?;
            let options = options(Method::Kim(hypotheses(EDGES).delta(delta)), seed);
            let (outcome, trace) = graphs::paper::algorithm_a(n, oracle(&hidden), &options)?;
            let mut by_parts: BTreeMap<_, Vec<_>> = BTreeMap::new();
            cover(&hidden)
                .for_each(|(x, y)| by_parts.entry((trace.x_part[x], trace.y_part[y])).or_default().push((x, y)));
            let lone = by_parts.values().filter(|edges| edges.len() == 1).flatten();
            lone.for_each(|edge| missed.add(!trace.paired.contains(edge)));
            left.push(cover(&hidden).filter(|edge| !trace.paired.contains(edge)).count() as f64);
            failures.add(!succeeded(&outcome, &hidden));
        }
        let size = format!("({shape} of {EDGES}, δ = {delta})");
        let (bound, left_over) =
            (3.0 * cover_power(1.0 - 3.0 * delta), claim("Lemma 4.4", "edges left for step (iii)"));
        rows.extend([
            claim("Lemma 4.4", format!("A (ii) misses a lone edge {size}")).chance("O(1/m)", cover_power(-1.0), missed),
            if bound < cover_power(1.0) {
                left_over.at_most("3m^(1−3δ)", bound, &left)
            } else {
                let worst = left.iter().copied().fold(0.0, f64::max);
                left_over.beyond_reach("3m^(1−3δ), which exceeds m", format!("{worst} (worst of {})", left.len()))
            },
            claim("Lemma 4.4", "A alone fails on that graph").held_to_none("m^−δ", failures),
        ]);
    }
    Ok(rows)
}

fn algorithm_b(effort: Effort) -> Result<Vec<Row>> {
    let (n, hubs, degree, delta, mut failures) = (2 * EDGES, 3, 64, 0.2, Tally::default());
    let leaves = |hub: usize| Vec::from_iter(hubs + hub * degree..hubs + (hub + 1) * degree);
    for seed in effort.seeds(20) {
        let stars = (0..hubs).flat_map(|hub| leaves(hub).into_iter().map(move |leaf| (hub, leaf)));
        let hidden = weighted(stars.chain((EDGES..n).step_by(2).map(|u| (u, u + 1))), seed)?;
        let options = options(Method::Kim(hypotheses(EDGES).delta(delta)), seed);
        let (_, trace) = graphs::paper::algorithm_b(n, oracle(&hidden), &options)?;
        failures.add((0..hubs).any(|hub| trace.large.get(&hub) != Some(&leaves(hub))));
    }
    let missed = claim("Lemma 4.6", "B (ii) misses an edge of 3 planted hubs (256 edges, δ = 0.2)");
    Ok(vec![missed.chance("O(m^(−δ/2))", cover_power(-delta / 2.0), failures)])
}

fn growth_alone(effort: Effort) -> Result<Vec<Row>> {
    let (mut a_ratios, mut b_ratios) = (Vec::new(), Vec::new());
    for &m in effort.sizes(&[64, 256, 1024, 2048]) {
        let matching = weighted((0..m).map(|u| (u, u + m)), 0)?;
        let (a, _) = graphs::paper::algorithm_a(2 * m, oracle(&matching), &options(Method::Kim(hypotheses(m)), 0))?;
        a_ratios.push((m, cost_ratio(&a, 2 * m, m)));
        let star = weighted((1..=m).map(|leaf| (0, leaf)), 0)?;
        let wide = options(Method::Kim(hypotheses(m).delta(0.2)), 0);
        b_ratios.push((m, cost_ratio(&graphs::paper::algorithm_b(2 * m, oracle(&star), &wide)?.0, 2 * m, m)));
    }
    // The rounds of a coin search cost a geometric series, which still gains terms with m at these sizes.
    let bound = "O(1) in the limit";
    Ok(vec![
        claim("Lemma 4.4", "A's queries ÷ (m·log(β/α)·log n / log m), a matching of m")
            .beyond_reach(bound, series(&a_ratios)),
        claim("Lemma 4.6", "B's queries ÷ (m·log(β/α)·log n / log m), a star of m, δ = 0.2")
            .beyond_reach(bound, series(&b_ratios)),
    ])
}

fn concatenation(effort: Effort) -> Result<Vec<Row>> {
    let (mut failures, mut ratios, mut against_baseline) = (Tally::default(), Vec::new(), Vec::new());
    for &m in effort.sizes(&[64, 256, 1024, 2048]) {
        let hidden = generate(Generator::graph(m, m), 0)?;
        let [kim, baseline] = [Method::Kim, Method::BinarySearch]
            .map(|method| graphs::find(m, oracle(&hidden), &options(method(hypotheses(m)), 0)));
        let kim = kim?;
        ratios.push((m, cost_ratio(&kim, m, m)));
        against_baseline.push((m, queries(&kim) / queries(&baseline?)));
    }
    for seed in effort.seeds(30) {
        let hidden = generate(Generator::graph(32, 32), seed)?;
        let outcome = graphs::find(32, oracle(&hidden), &options(Method::Kim(hypotheses(32)), seed))?;
        failures.add(!succeeded(&outcome, &hidden));
    }
    Ok(vec![
        // B's coin searches have a handful of coins each, and save a factor of log m only once m^δ is large.
        claim("Theorem 1.1", "queries ÷ (m·log(β/α)·log n / log m), n = m")
            .beyond_reach("O(1), once m^δ > 2: m > 2^20", series(&ratios)),
        claim("Theorem 1.1", "queries ÷ those of the binary search, n = m")
            .beyond_reach("0 in the limit", series(&against_baseline)),
        claim("Theorem 4.2", "the chance of failure (32 vertices, 32 edges)")
            .beyond_reach("O(m^−0.02), above 1/2 until m = 2^50", failures.to_string()),
        claim("Corollary 4.7", "B, B and A together fail on those graphs").held_to_none("O(m^−0.02)", failures),
    ])
}
