//! Whole runs of the two graph methods: success and cost.
//!
//! The paper's `m` counts the edges of the double cover, which are twice those of the graph.

use anyhow::Result;
use formats::Generator;
use graphs::Method;
use libm::pow;

use super::Effort;
use super::table::{Row, Tally, claim, series};
use super::trial::{HubsAndMatching, cost_ratio, found_graph, generate, hypotheses, options, oracle, queries};

pub fn binary_search(effort: Effort) -> Result<Vec<Row>> {
    let (n, m, mut failures, mut costs) = (256, 64, Tally::default(), Vec::new());
    for seed in effort.seeds(100) {
        let hidden = generate(Generator::graph(n, m), seed)?;
        let outcome = graphs::find(n, oracle(&hidden), &options(Method::BinarySearch(hypotheses(m)), seed))?;
        failures.add(!found_graph(&outcome, &hidden));
        // Each query of the cover is one round.
        let phases = outcome.account.phases.iter().filter(|phase| matches!(&*phase.name, "binary-search" | "repair"));
        costs.push(phases.map(|phase| phase.rounds).sum::<u64>() as f64 / m as f64);
    }
    Ok(vec![
        claim("Lemma 4.1", "the binary search fails in its budget (n = 256, 64 edges)").chance(
            "0.97^128",
            pow(0.97, 128.0),
            failures,
        ),
        claim("Lemma 4.1", "bipartite queries for each edge").at_most("2⌈log n⌉+5", 21.0, &costs).unless_any(failures),
    ])
}

pub fn growth(effort: Effort) -> Result<Vec<Row>> {
    let (mut failures, mut ratios, mut against_baseline) = (Tally::default(), Vec::new(), Vec::new());
    for &m in effort.sizes(&[64, 256, 1024, 2048]) {
        let hidden = generate(Generator::graph(m, m), 0)?;
        let run = |method| graphs::find(m, oracle(&hidden), &options(method, 0));
        let (kim, baseline) = (run(Method::Kim(hypotheses(m)))?, run(Method::BinarySearch(hypotheses(m)))?);
        failures.add(!found_graph(&kim, &hidden));
        failures.add(!found_graph(&baseline, &hidden));
        ratios.push((m, cost_ratio(&kim, m, m)));
        against_baseline.push((m, queries(&kim) / queries(&baseline)));
    }
    Ok(vec![
        // B's coin searches have a handful of coins each, and save a factor of log m only once m^δ is large.
        claim("Theorem 1.1", "queries ÷ (m·log(β/α)·log n / log m), n = m")
            .beyond_reach("O(1), once m^δ > 2: m > 2^20", series(&ratios))
            .unless_any(failures),
        claim("Theorem 1.1", "queries ÷ those of the binary search, n = m")
            .beyond_reach("0 in the limit", series(&against_baseline))
            .unless_any(failures),
    ])
}

/// At the paper's `δ`, where Algorithm B finds every edge.
pub fn random_graphs(effort: Effort) -> Result<Vec<Row>> {
    let mut failures = Tally::default();
    for seed in effort.seeds(30) {
        let hidden = generate(Generator::graph(32, 32), seed)?;
        let outcome = graphs::find(32, oracle(&hidden), &options(Method::Kim(hypotheses(32)), seed))?;
        failures.add(!found_graph(&outcome, &hidden));
    }
    Ok(vec![
        claim("Theorem 4.2", "the chance of failure (32 vertices, 32 edges)")
            .beyond_reach("O(m^−0.02), above 1/2 until m = 2^50", failures.to_string()),
        claim("Theorem 4.2", "the algorithm fails on those graphs, which B finds alone")
            .held_to_none("O(m^−0.02)", failures),
    ])
}

/// The hubs are too large for Algorithm A, and B leaves more of the matching than A's closing binary search can afford.
pub fn concatenation(effort: Effort) -> Result<Vec<Row>> {
    let graph = HubsAndMatching { hubs: 3, degree: 96, edges: 640 };
    // At this δ, A would run each coin search 25 times. Fewer runs are quicker, and only make a failure likelier.
    let method = Method::Kim(hypotheses(graph.edges).delta(0.2).repeats(3));
    let (mut failures, mut idle) = (Tally::default(), Tally::default());
    for seed in effort.seeds(4) {
        let hidden = graph.hidden(seed)?;
        let outcome = graphs::find(graph.n(), oracle(&hidden), &options(method.clone(), seed))?;
        failures.add(!found_graph(&outcome, &hidden));
        idle.add(["b-neighbours", "a-pairs"].iter().any(|phase| outcome.account.queries_in(phase) == 0));
    }
    Ok(vec![
        claim("Corollary 4.7", "B, B and A together fail (3 hubs and a matching, 640 edges, δ = 0.2, μ = 3)")
            .held_to_none("O(m^−0.02)", failures),
        claim("Corollary 4.7", "step (ii) of B or of A has nothing to do there").never(idle),
    ])
}
