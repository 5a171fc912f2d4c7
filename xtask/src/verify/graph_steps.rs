//! Lemmas 4.4 and 4.6: Algorithms A and B alone.
//!
//! The paper's `m` counts the edges of the double cover, which are twice those of the graph.

use std::collections::BTreeMap;

use anyhow::Result;
use graphs::{Edge, Method, Outcome, paper};
use libm::pow;

use super::Effort;
use super::table::{Claim, Row, Tally, claim, series};
use super::trial::{HubsAndMatching, Items, cost_ratio, found_graph, hypotheses, options, oracle, weighted};

const EDGES: usize = 256;

fn cover_power(exponent: f64) -> f64 {
    pow(2.0 * EDGES as f64, exponent)
}

fn cover(hidden: &Items) -> impl Iterator<Item = (usize, usize)> {
    hidden.iter().flat_map(|&(u, v, _)| [(u, v), (v, u)])
}

pub fn algorithm_a(effort: Effort) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    // A matching has degrees below m^(2δ) at the paper's δ, and a cycle at the larger one.
    for (shape, n, delta) in [("a matching", 2 * EDGES, 0.05), ("a cycle", EDGES, 0.12)] {
        let (mut missed, mut failures, mut left) = (Tally::default(), Tally::default(), Vec::new());
        for seed in effort.seeds(10) {
            let hidden = weighted((0..n).step_by(n / EDGES).map(|u| (u, (u + 1) % n)), seed)?;
            let options = options(Method::Kim(hypotheses(EDGES).delta(delta)), seed);
            let (outcome, trace) = paper::algorithm_a(n, oracle(&hidden), &options)?;
            let mut by_parts: BTreeMap<_, Vec<_>> = BTreeMap::new();
            cover(&hidden)
                .for_each(|(x, y)| by_parts.entry((trace.x_part[x], trace.y_part[y])).or_default().push((x, y)));
            let lone = by_parts.values().filter(|edges| edges.len() == 1).flatten();
            lone.for_each(|edge| missed.add(!trace.paired.contains(edge)));
            left.push(cover(&hidden).filter(|edge| !trace.paired.contains(edge)).count() as f64);
            failures.add(!found_graph(&outcome, &hidden));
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
    let cost = claim("Lemma 4.4", "A's queries ÷ (m·log(β/α)·log n / log m), a matching of m");
    rows.push(growth(
        effort,
        cost,
        |m, u| (u, u + m),
        |m, hidden| Ok(paper::algorithm_a(2 * m, oracle(hidden), &options(Method::Kim(hypotheses(m)), 0))?.0),
    )?);
    Ok(rows)
}

pub fn algorithm_b(effort: Effort) -> Result<Vec<Row>> {
    let (graph, mut failures) = (HubsAndMatching { hubs: 3, degree: 64, edges: EDGES }, Tally::default());
    let method = |m| Method::Kim(hypotheses(m).delta(0.2));
    for seed in effort.seeds(20) {
        let (_, trace) = paper::algorithm_b(graph.n(), oracle(&graph.hidden(seed)?), &options(method(EDGES), seed))?;
        failures.add((0..graph.hubs).any(|hub| trace.large.get(&hub) != Some(&graph.leaves(hub).collect())));
    }
    let cost = claim("Lemma 4.6", "B's queries ÷ (m·log(β/α)·log n / log m), a star of m, δ = 0.2");
    Ok(vec![
        claim("Lemma 4.6", "the chance of failure (3 hubs and a matching, 256 edges, δ = 0.2)")
            .beyond_reach("O(m^(−δ/2)), above 1/8 until m = 2^30", failures.to_string()),
        claim("Lemma 4.6", "B (ii) misses an edge of those hubs").held_to_none("O(m^(−δ/2))", failures),
        growth(
            effort,
            cost,
            |_, leaf| (0, leaf + 1),
            |m, hidden| Ok(paper::algorithm_b(2 * m, oracle(hidden), &options(method(m), 0))?.0),
        )?,
    ])
}

/// The cost of `run` on graphs of `m` edges and `2m` vertices, of which `edge(m, k)` is the `k`-th.
fn growth(
    effort: Effort,
    cost: Claim,
    edge: impl Fn(usize, usize) -> (usize, usize),
    run: impl Fn(usize, &Items) -> Result<Outcome<Edge>>,
) -> Result<Row> {
    let (mut ratios, mut failures) = (Vec::new(), Tally::default());
    for &m in effort.sizes(&[64, 256, 1024, 2048]) {
        let hidden = weighted((0..m).map(|k| edge(m, k)), 0)?;
        let outcome = run(m, &hidden)?;
        failures.add(!found_graph(&outcome, &hidden));
        ratios.push((m, cost_ratio(&outcome, 2 * m, m)));
    }
    // The rounds of a coin search cost a geometric series, which still gains terms with m at these sizes.
    Ok(cost.beyond_reach("O(1) in the limit", series(&ratios)).unless_any(failures))
}
