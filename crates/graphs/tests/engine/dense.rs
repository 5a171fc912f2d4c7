//! Problems in which most places hold an item cost little more than asking everything.

use graphs::Options;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights};
use crate::verdict::{every_seed, require};

#[rstest]
#[case::few_coins(Problem::Coins, (67, 59), 40)]
#[case::many_coins(Problem::Coins, (1000, 1000), 2)]
#[case::small_graph(Problem::Graph, (16, 120), 8)]
#[case::complete_graph(Problem::Graph, (64, 2080), 2)]
fn it_costs_at_most_15_percent_more_than_asking_everything(
    #[case] problem: Problem,
    #[case] size: (usize, usize),
    #[case] seeds: u64,
    #[values(Weights::Real, Weights::Signs)] weights: Weights,
) {
    every_seed(seeds, |seed| within_allowance(&Hidden::random(problem, size, weights, seed), seed));
}

#[rstest]
#[case::few_coins(Problem::Coins, (81, 78), 40)]
#[case::complete_graph(Problem::Graph, (64, 2080), 2)]
fn so_it_does_with_many_whole_weights(#[case] problem: Problem, #[case] size: (usize, usize), #[case] seeds: u64) {
    every_seed(seeds, |seed| within_allowance(&Hidden::random(problem, size, Weights::Whole, seed), seed));
}

fn within_allowance(hidden: &Hidden, seed: u64) -> Result<(), String> {
    let found = hidden.find(&Options::new().seed(seed));
    found.is_exact(hidden, 1e-6)?;
    let most = (hidden.problem.places(hidden.n) as u64 + 1) * 115 / 100 + 8;
    require(found.account.queries <= most, || found.summary())
}

#[test]
fn a_graph_that_is_dense_only_between_near_ids_is_searched() {
    let mut hidden = Hidden::random(Problem::Graph, (64, 2080), Weights::Whole, 0);
    hidden.items.retain(|&(u, v), _| v - u <= 3);
    let found = hidden.find(&Options::new());
    found.is_exact(&hidden, 1e-6).unwrap();
    assert_eq!(found.account.queries_in("outright"), 0);
}
