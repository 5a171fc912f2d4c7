//! Every kind of function comes back exactly.

use hypergraphs::{Method, Options};

use crate::hidden::{Hidden, Weights};
use crate::recover;

#[test]
fn mixed_orders_under_every_kind_of_weights() {
    for seed in 0..24 {
        let hidden = Hidden::random(20 + 15 * seed as usize, 25, 1..=4, Weights::ALL[seed as usize % 4], seed);
        for method in [Method::Auto, Method::Halving] {
            recover(&hidden, &Options::new().seed(seed).method(method));
        }
    }
}

#[test]
fn tree_ensembles() {
    for (seed, n) in (0..).zip([12, 30, 64, 2000]) {
        recover(&Hidden::ensemble(n, 20, 3, seed), &Options::new().seed(seed));
    }
}

#[test]
fn every_function_of_three_ids_with_weights_of_one_size() {
    for code in 0..3usize.pow(7) {
        let weight = |set: usize| (code / 3usize.pow(set as u32 - 1) % 3) as f64 - 1.0;
        let ids = |set: usize| (0..3).filter(|id| set >> id & 1 == 1).collect();
        let terms = (1..8).filter(|&set| weight(set) != 0.0).map(|set| (ids(set), weight(set))).collect();
        recover(&Hidden { n: 3, terms }, &Options::new());
    }
}

#[test]
fn no_ids_and_no_terms() {
    for n in [0, 1, 2, 1_000_000_000] {
        recover(&Hidden { n, terms: [(Vec::new(), 2.5)].into() }, &Options::new());
    }
}

#[test]
fn a_few_terms_among_a_billion_ids() {
    recover(&Hidden::random(1_000_000_000, 5, 3..=4, Weights::Real, 1), &Options::new());
}
