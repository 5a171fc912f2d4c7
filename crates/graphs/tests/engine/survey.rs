//! The survey. Later passes can find everything by themselves, so these tests look at what the survey itself did.

use graphs::{Method, Options, Status};
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options, pairs};
use crate::verdict::Found;

fn random(size: (usize, usize), weights: Weights) -> Hidden {
    Hidden::random(Problem::Graph, size, weights, 0)
}

/// A square grid that wraps around, with the weights ±1 in a fixed irregular pattern.
fn torus(side: usize) -> Hidden {
    let ends = |at: usize| [(at, at / side * side + (at + 1) % side), (at, (at + side) % (side * side))];
    let sign = |number: usize| if (number * 2_654_435_761).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
    Hidden::graph(side * side, (0..side * side).flat_map(ends).enumerate().map(|(at, (u, v))| (u, v, sign(at))))
}

fn cliques(count: usize, size: usize) -> Hidden {
    let n = count * size;
    let edges = pairs(n).filter(|(u, v)| u % count == v % count);
    Hidden::graph(n, edges.map(|(u, v)| (u, v, (1 + (u + v) % 5) as f64)))
}

fn with_vertex_weights(mut hidden: Hidden) -> Hidden {
    hidden.items.extend((0..hidden.n).map(|v| ((v, v), if v % 2 == 0 { 17.0 } else { -17.0 })));
    hidden
}

fn exactly(hidden: &Hidden, options: &Options) -> Found {
    let found = hidden.find(options);
    found.is_exact(hidden, 1e-2).unwrap();
    found
}

#[test]
fn it_takes_fewer_queries_than_halving_and_leaves_little_to_repair() {
    let cases = [
        ("unit", random((64, 100), Weights::Unit)),
        ("signs", random((64, 100), Weights::Signs)),
        ("whole", random((48, 60), Weights::Whole)),
        ("tenths", random((48, 80), Weights::Tenths).with_offset(0.7)),
        ("dense", random((24, 200), Weights::Signs)),
        ("torus", torus(10)),
        ("cliques", cliques(6, 8)),
        ("vertex weights", with_vertex_weights(random((48, 80), Weights::Signs))),
    ];
    let line = |(name, hidden): (&str, Hidden)| {
        let [auto, halving] =
            [Method::Auto, Method::Halving].map(|method| exactly(&hidden, &options(&method, 0)).account);
        let [survey, repair, rows] = ["survey", "repair", "rows"].map(|phase| auto.queries_in(phase));
        assert!(auto.queries < halving.queries && 2 * repair < survey && rows == 0, "{name}: {auto:?}");
        format!(
            "{name}: {} queries, {survey} in the survey and {repair} in repairs; halving {}\n",
            auto.queries, halving.queries
        )
    };
    insta::assert_snapshot!(cases.map(line).concat());
}

/// The first join's total is then zero, as if no edge crossed between the halves.
#[test]
fn edges_that_cancel_between_the_halves_cost_little_more() {
    let queries = |seed: u64, cancels: bool| {
        let mut hidden = Hidden::random(Problem::Graph, (64, 100), Weights::Signs, seed);
        let crossing = hidden.items.iter_mut().filter(|((u, v), _)| cancels && *u < 32 && *v >= 32);
        let mut weights: Vec<&mut f64> = crossing.map(|(_, weight)| weight).collect();
        weights.iter_mut().enumerate().for_each(|(at, weight)| **weight = if at % 2 == 0 { 1.0 } else { -1.0 });
        exactly(&hidden, &options(&Method::Auto, seed)).account.queries
    };
    let [plain, cancelling] = [false, true].map(|cancels| (0..8).map(|seed| queries(seed, cancels)).sum::<u64>());
    assert!(10 * cancelling < 11 * plain, "{cancelling} against {plain}");
}

#[test]
fn a_search_that_is_cut_short_keeps_its_likeliest_edges() {
    let (mut right, mut wrong) = (0, 0);
    for seed in 0..24 {
        let hidden = Hidden::random(Problem::Graph, (64, 100), Weights::Signs, seed);
        let whole = exactly(&hidden, &Options::new()).account;
        let until_survey_ends = 1 + whole.queries_in("blocks") + whole.queries_in("survey");
        let found = hidden.find(&Options::new().max_queries(until_survey_ends - 24));
        assert_eq!((found.status, found.account.queries_in("check")), (Status::OutOfBudget, 0));
        let known = found.items.keys().filter(|ends| hidden.items.contains_key(ends)).count();
        (right, wrong) = (right + known, wrong + found.items.len() - known);
    }
    assert!(right > 24 * 20 && 3 * wrong < right, "{right} right and {wrong} wrong");
}

/// The two odd weights cancel in every total on the way down, so the census cannot see them.
#[rstest]
#[case::not_whole(0.37, true)]
#[case::outside_the_alphabet(9.0, false)]
#[case::outside_any_alphabet(5000.0, false)]
fn weights_that_the_census_missed_are_found(#[case] odd: f64, #[case] needs_joins: bool) {
    let mut hidden = random((40, 60), Weights::Signs);
    hidden.items.extend([((3, 31), odd), ((12, 25), -odd)]);
    let account = exactly(&hidden, &Options::new()).account;
    assert!(account.queries_in("survey") > 0, "{account:?}");
    assert_eq!(account.queries_in("rows") > 0, needs_joins, "{account:?}");
}

#[rstest]
#[case::real_weights(random((64, 100), Weights::Real), Options::new())]
#[case::noise(random((32, 40), Weights::Signs), Options::new().tolerance(1e-3))]
#[case::too_many_pairs(random((1500, 40), Weights::Signs), Options::new())]
#[case::halving(random((64, 100), Weights::Signs), Options::new().method(Method::Halving))]
fn other_searches_make_the_joins(#[case] hidden: Hidden, #[case] options: Options) {
    assert_eq!(exactly(&hidden, &options).account.queries_in("survey"), 0);
}
