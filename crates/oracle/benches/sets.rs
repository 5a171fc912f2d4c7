//! The set operations under every search: permuting ids, building sets, membership and simulated readings.

use std::hint::black_box;

use criterion::Criterion;
use oracle::{Oracle, Order, Set, Simulated};

const N: usize = 1_000_000_000;
const CELLS: usize = 10_000;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let order = Order::natural(N).shuffled(1);
    let left_halves = || (0..CELLS).map(|cell| cell * (N / CELLS)).map(|start| start..start + N / CELLS / 2);
    let many_cells = Set::from_positions(&order, left_halves());

    criterion.bench_function("order/position_of", |run| run.iter(|| order.position_of(black_box(123_456_789))));
    criterion.bench_function("set/from_positions", |run| run.iter(|| Set::from_positions(&order, left_halves())));
    criterion.bench_function("set/contains", |run| run.iter(|| many_cells.contains(black_box(123_456_789))));
    let listed = Set::from_positions(&order, left_halves().take(1));
    criterion.bench_function("set/to_vec", |run| run.iter(|| listed.to_vec()));

    let mut scale = Simulated::coins((0..100_000).map(|coin| (coin * 9973, 1.5)));
    let few_cells = Set::from_positions(&order, left_halves().take(24));
    for (name, set) in [("few cells", few_cells), ("many cells", many_cells), ("random half", Set::full(N).sampled(2))]
    {
        let round = [set];
        criterion.bench_function(&format!("simulated/{name}"), |run| run.iter(|| scale.answer(&round)));
    }
    criterion.final_summary();
}
