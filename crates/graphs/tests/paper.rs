//! The paper's graph methods: Algorithms A and B alone, and what a user sees.

use std::collections::BTreeSet;

use graphs::oracle::Simulated;
use graphs::paper::{algorithm_a, algorithm_b};
use graphs::{Cause, Edge, Error, Hypotheses, Method, Options, Outcome, Status};
use rstest::rstest;

type Edges = Vec<(usize, usize, f64)>;

/// Gives the pairs weights of alternating sign between 1 and 4.
fn graph(pairs: impl IntoIterator<Item = (usize, usize)>) -> Edges {
    let pairs: BTreeSet<_> = pairs.into_iter().map(|(u, v)| (u.min(v), u.max(v))).collect();
    let weight = |k: i32| revisions::powi(-1.0, k) * (2.5 + 1.5 * libm::sin(f64::from(k)));
    pairs.into_iter().zip(0..).map(|((u, v), k)| (u, v, weight(k))).collect()
}

fn tangle() -> Edges {
    graph((0..40).map(|k| (k * k % 31, k * 7 % 37)))
}

fn within(m: usize) -> Hypotheses {
    Hypotheses::new(m).weights(1.0, 4.0)
}

fn recover(n: usize, edges: &Edges, options: &Options) -> Outcome<Edge> {
    graphs::find(n, Simulated::graph(edges.clone()).with_offset(-3.5), options).unwrap()
}

#[track_caller]
fn assert_is(outcome: &Outcome<Edge>, edges: &Edges) {
    assert_eq!(outcome.status, Status::Verified);
    let ends = Vec::from_iter(outcome.items.iter().map(|edge| (edge.u, edge.v)));
    assert_eq!(ends, Vec::from_iter(edges.iter().map(|&(u, v, _)| (u, v))));
    assert!(outcome.items.iter().zip(edges).all(|(edge, truth)| (edge.weight - truth.2).abs() <= edge.error));
}

#[rstest]
fn every_graph_on_up_to_three_vertices_comes_back(
    #[values(Method::Kim, Method::BinarySearch)] method: fn(Hypotheses) -> Method,
) {
    for n in 0..=3 {
        let places = Vec::from_iter((0..n).flat_map(|u| (u..n).map(move |v| (u, v))));
        for seed in 0..3u64.pow(places.len() as u32) {
            let sign = |place: u32| (seed / 3u64.pow(place) % 3) as f64 - 1.0;
            let edges = places.iter().zip(0..).map(|(&(u, v), place)| (u, v, sign(place)));
            let edges: Edges = edges.filter(|edge| edge.2 != 0.0).collect();
            let hypotheses = Hypotheses::new(edges.len()).weights(1.0, 1.0).repeats(1);
            assert_is(&recover(n, &edges, &Options::new().method(method(hypotheses)).seed(seed)), &edges);
        }
    }
}

#[rstest]
#[case::star(graph((1..30).map(|leaf| (0, leaf))))]
#[case::clique_with_vertex_weights(graph((0..64).map(|k| (k / 8, k % 8))))]
#[case::tangle(tangle())]
fn shapes_come_back(#[case] edges: Edges, #[values(0.05, 0.2)] delta: f64) {
    let hypotheses = within(edges.len()).delta(delta);
    for method in [Method::Kim(hypotheses), Method::BinarySearch(hypotheses)] {
        let outcome = recover(40, &edges, &Options::new().method(method));
        assert_is(&outcome, &edges);
        assert_eq!(outcome.account.queries_in("repair"), 0);
    }
}

#[rstest]
#[case::matching(2, 0.05)]
#[case::path(1, 0.12)]
fn algorithm_a_pairs_every_lone_edge_before_its_binary_search(#[case] step: usize, #[case] delta: f64) {
    let edges = graph((0..200).map(|k| (k * step, k * step + 1)));
    let options = Options::new().method(Method::Kim(within(200).delta(delta)));
    let (outcome, trace) = algorithm_a(400, Simulated::graph(edges.clone()), &options).unwrap();
    assert_is(&outcome, &edges);

    let cover = Vec::from_iter(edges.iter().flat_map(|&(u, v, _)| [(u, v), (v, u)]));
    let parts = |&(x, y): &(usize, usize)| (trace.x_part[x], trace.y_part[y]);
    let is_lone = |edge: &&(usize, usize)| cover.iter().filter(|other| parts(other) == parts(edge)).count() == 1;
    let mut lone = Vec::from_iter(cover.iter().filter(is_lone).copied());
    lone.sort_unstable();
    assert!(lone.len() > 250);
    assert_eq!(trace.paired, lone);
}

#[test]
fn algorithm_b_finds_planted_hubs_and_leaves_the_rest() {
    let stars = (10..90).map(|leaf| (3, leaf)).chain((60..140).map(|leaf| (7, leaf)));
    let edges = graph(stars.chain((200..300).map(|u| (u, u + 100))));
    let options = Options::new().method(Method::Kim(within(260).delta(0.2)));
    let (outcome, trace) = algorithm_b(400, Simulated::graph(edges), &options).unwrap();
    assert_eq!((&trace.large[&3], &trace.large[&7]), (&Vec::from_iter(10..90), &Vec::from_iter(60..140)));
    assert!(trace.sampled_edges.iter().filter(|edge| edge.0 == 3).count() < 40);
    assert!(trace.large.keys().all(|&vertex| vertex < 200));
    assert_eq!(outcome.status, Status::Unverified(Cause::CheckFailed));
}

#[rstest]
#[case(within(3), "too small")]
#[case(Hypotheses::new(40).weights(0.1, 0.5), "above the maximum")]
#[case(Hypotheses::new(40).weights(10.0, 50.0), "below the minimum")]
fn broken_hypotheses_are_never_verified(#[case] hypotheses: Hypotheses, #[case] words: &str) {
    for method in [Method::Kim(hypotheses.repeats(2)), Method::BinarySearch(hypotheses)] {
        let status = recover(40, &tangle(), &Options::new().method(method)).status.to_string();
        assert!(status.starts_with("unverified") && status.contains(words), "{status}");
    }
}

#[rstest]
#[case(9, within(3).epsilon(0.1), "for coins only")]
#[case(9, within(3).delta(0.25), "delta must")]
#[case(9, within(3).delta(1e-9), "give the number of repeats")]
#[case(1 << 30, within(3), "vertices")]
fn settings_that_cannot_run_are_refused(#[case] n: usize, #[case] hypotheses: Hypotheses, #[case] words: &str) {
    match graphs::find(n, Simulated::graph([]), &Options::new().method(Method::Kim(hypotheses))) {
        Err(Error::Invalid(text)) => assert!(text.contains(words), "{text}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_binary_search_takes_a_billion_vertices() {
    let edges = graph((1..9).map(|k| (k * 111_111_111, k * k)));
    assert_is(&recover(1_000_000_000, &edges, &Options::new().method(Method::BinarySearch(within(8)))), &edges);
}

#[test]
fn declared_noise_is_tolerated() {
    for method in [Method::Kim(within(40).repeats(1)), Method::BinarySearch(within(40))] {
        let noisy = Simulated::graph(tangle()).with_noise(1e-4, 2);
        assert_is(&graphs::find(40, noisy, &Options::new().method(method).tolerance(1e-4)).unwrap(), &tangle());
    }
}

#[test]
fn a_budget_stops_the_search_with_true_edges() {
    let budget = within(40).budget(40, 10.0).unwrap();
    let outcome = recover(40, &tangle(), &Options::new().method(Method::Kim(within(40))).max_queries(budget));
    assert!(outcome.status == Status::OutOfBudget && outcome.account.queries <= budget && !outcome.items.is_empty());
    assert!(outcome.items.iter().all(|edge| tangle().iter().any(|&(u, v, _)| (u, v) == (edge.u, edge.v))));
}

#[test]
fn phases_of_the_concatenation() {
    let account = recover(40, &tangle(), &Options::new().method(Method::Kim(within(40).delta(0.2)))).account;
    let lines =
        account.phases.iter().map(|phase| format!("{}: {} in {} rounds\n", phase.name, phase.queries, phase.rounds));
    insta::assert_snapshot!(lines.collect::<String>());
}
