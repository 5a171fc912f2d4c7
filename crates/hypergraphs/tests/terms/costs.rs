//! Seeded query counts.

use std::fmt::Write;

use hypergraphs::{Method, Options};

use crate::hidden::{Hidden, Weights};
use crate::recover;

#[test]
fn queries_and_rounds() {
    let random = Weights::ALL.map(|weights| (format!("{weights:?}"), Hidden::random(128, 60, 3..=3, weights, 1)));
    let mut table = String::new();
    for (name, hidden) in random.into_iter().chain([("trees".into(), Hidden::ensemble(30, 30, 4, 1))]) {
        let [auto, halving] = [Method::Auto, Method::Halving]
            .map(|method| recover(&hidden, &Options::new().method(method)).outcome.account);
        let (terms, baseline) = (hidden.count(), halving.queries);
        writeln!(
            table,
            "{name}: {terms} terms, {} queries in {} rounds; halving {baseline}",
            auto.queries, auto.rounds
        )
        .unwrap();
    }
    insta::assert_snapshot!(table);
}

#[test]
fn coins_and_graphs_cost_little_more_than_their_own_search() {
    for (seed, (n, m, order)) in (0..).zip([(384, 8, 1), (5000, 100, 1), (60, 1, 2), (60, 80, 2)]) {
        let hidden = Hidden::random(n, m, order..=order, Weights::Real, seed);
        let queries = recover(&hidden, &Options::new().seed(seed)).outcome.account.queries;
        assert!(queries <= hidden.queries_of_own_search(seed).unwrap() * 5 / 4 + 200, "{queries} for {m} in {n}");
    }
}
