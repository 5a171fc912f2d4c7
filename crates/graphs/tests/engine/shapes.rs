//! Every tiny graph, and the shapes whose weights cancel or crowd.

use graphs::Method;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options, pairs};
use crate::verdict::every_seed;

#[rstest]
#[case::no_vertex(0, true, &[0.0])]
#[case::one_vertex(1, true, &[0.0, 1.0, -2.5])]
#[case::two_vertices(2, true, &[0.0, 1.0, -1.0, 0.1, 0.2, -0.3])]
#[case::three_vertices(3, true, &[0.0, 1.0, -1.0])]
#[case::four_vertices(4, false, &[0.0, 1.0, -1.0])]
#[case::five_vertices(5, false, &[0.0, 1.0])]
fn every_tiny_graph_is_found(
    #[case] n: usize,
    #[case] vertex_weights: bool,
    #[case] values: &[f64],
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    let places: Vec<_> = pairs(n).chain((0..n).filter(|_| vertex_weights).map(|id| (id, id))).collect();
    every_seed(values.len().pow(places.len() as u32) as u64, |code| {
        let value = |place: u32| values[code as usize / values.len().pow(place) % values.len()];
        let hidden = Hidden::graph(n, places.iter().zip(0..).map(|(&(u, v), place)| (u, v, value(place))));
        let hidden = hidden.with_offset([0.0, -1.0][code as usize % 2]);
        hidden.find(&options(&method, code)).is_exact(&hidden, 1e-9)
    });
}

fn alternating(index: usize) -> f64 {
    [1.0, -1.0][index % 2]
}

fn uneven(index: usize) -> f64 {
    alternating(index) * (2.0 + index as f64).sqrt()
}

/// The energy of a maximum cut as a QUBO: both the empty and the full set weigh zero.
fn cut_of_ring(n: usize) -> Hidden {
    Hidden::graph(n, (0..n).flat_map(|u| [(u, (u + 1) % n, -2.0), (u, u, 2.0)]))
}

#[rstest]
#[case::nothing(Hidden::graph(1000, []))]
#[case::only_a_constant(Hidden::graph(1000, []).with_offset(2.5))]
#[case::only_vertex_weights(Hidden::graph(40, (0..40).map(|u| (u, u, uneven(u)))))]
#[case::unit_star(Hidden::graph(100, (0..100).filter(|&v| v != 37).map(|v| (37, v, 1.0))))]
#[case::signed_star(Hidden::graph(65, (1..65).map(|v| (0, v, alternating(v)))))]
#[case::unit_clique(Hidden::graph(16, pairs(16).map(|(u, v)| (u, v, 1.0))))]
#[case::signed_clique(Hidden::graph(12, pairs(12).map(|(u, v)| (u, v, alternating(u + v)))))]
#[case::clique_in_a_crowd(Hidden::graph(500, pairs(8).map(|(u, v)| (61 * u, 61 * v, uneven(u + 8 * v)))))]
#[case::everything(Hidden::graph(14, pairs(15).map(|(u, v)| (u, v - 1, uneven(u + 15 * v)))).with_offset(-3.0))]
#[case::near_matching(Hidden::graph(64, (0..32).map(|k| (2 * k, 2 * k + 1, alternating(k)))))]
#[case::far_matching(Hidden::graph(64, (0..32).map(|k| (k, 63 - k, 1.0))))]
#[case::zero_total(Hidden::graph(300, [(10, 200, uneven(0)), (11, 201, -uneven(0))]))]
#[case::zero_at_every_vertex(Hidden::graph(40, (0..40).map(|u| (u, (u + 1) % 40, alternating(u)))))]
#[case::balanced_square(Hidden::graph(512, [(0, 510, 1.0), (0, 511, -1.0), (1, 510, -1.0), (1, 511, 1.0)]))]
#[case::cut(cut_of_ring(30))]
#[case::ties(Hidden::graph(100, [(5, 70, 0.1), (5, 71, 0.2), (5, 72, -0.3)]))]
#[case::wide_range(Hidden::graph(50, (0..10).map(|k| (k, 49 - 2 * k, 1.234_567_891 * revisions::powi(10.0, k as i32 - 3)))))]
fn hard_shapes_are_found(#[case] hidden: Hidden, #[values(Method::Auto, Method::Halving)] method: Method) {
    every_seed(3, |seed| hidden.find(&options(&method, seed)).is_exact(&hidden, 1e-6));
}

/// A few faint weights among signs spoil the joins' guesses, and the repairs' too.
#[test]
fn a_small_graph_that_resists_repair_is_weighed_outright() {
    let (n, everything) = (24, 24 * 25 / 2);
    let account = |seed| {
        let mut hidden = Hidden::random(Problem::Graph, (n, 80), Weights::Signs, seed);
        hidden.items.values_mut().step_by(30).for_each(|weight| *weight *= 1e-3 * std::f64::consts::PI);
        let found = hidden.find(&options(&Method::Auto, seed));
        found.is_exact(&hidden, 1e-6).unwrap();
        found.account
    };
    let accounts: Vec<_> = (0..200).map(account).collect();
    let dearest = accounts.iter().max_by_key(|account| account.queries).unwrap();
    assert!(dearest.queries <= (everything + 1) * 115 / 100 + 8, "{:?}", dearest.phases);
    assert!(accounts.iter().any(|account| account.queries_in("outright") > 0));
}
