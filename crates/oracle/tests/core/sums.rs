use oracle::{Monomial, Oracle, Order, Polynomial, Set, Simulated, Sum, Term, Terms};

#[test]
fn indexed_sums_equal_a_plain_loop() {
    let list: Vec<Term> =
        (0..400).map(|k| Term::new(k * k % 61, k * 7 % 64, k as f64 - 99.0).with_variance(0.5)).collect();
    let mut terms = Terms::new(list.clone());
    // More orders than the index keeps, and ranges that recur, so that every cache is both hit and evicted.
    let orders: Vec<Order> = (0..6).map(|seed| Order::natural(64).shuffled(seed)).chain([Order::natural(64)]).collect();
    for step in 0..700 {
        let start = step % 3 * 10;
        let set = Set::from_positions(&orders[step / 20 % 7], [start..start + 25, step % 64..step % 64 + step % 5]);
        let set = if step % 4 == 0 { set.sampled(step as u64) } else { set };
        let inside: Vec<usize> = (0..400).filter(|&at| set.contains(list[at].u) && set.contains(list[at].v)).collect();
        let sum = terms.sum(&set);
        assert_eq!(sum.value(), inside.iter().map(|&at| list[at].weight).sum::<f64>());
        assert_eq!(sum.variance(), inside.len() as f64 / 2.0);
        let mut listed = terms.inside(&set);
        listed.sort_unstable();
        assert_eq!(listed, inside);
    }
}

#[test]
fn a_sum_keeps_what_a_plain_loop_loses() {
    let mut sum = Sum::default();
    [1e-3, 1e20, -1e20].into_iter().for_each(|value| sum.add(value, 0.0));
    assert_eq!(sum.value(), 1e-3);
}

#[test]
fn a_simulated_oracle_never_walks_its_universe() {
    let n = usize::MAX;
    let mut oracle = Simulated::graph([(n - 1, 3, 2.0), (3, 3, 0.5), (3, 3, 0.25)]).with_offset(10.0);
    let round = [Set::empty(n), Set::from_ids(n, [n - 1]), Set::from_ids(n, [3]), Set::full(n)];
    assert_eq!(oracle.answer(&round).unwrap(), [10.0, 10.0, 10.75, 12.75]);
}

#[test]
fn simulated_noise_is_seeded_and_fills_its_bound() {
    let read = |seed| Simulated::coins([(0, 5.0)]).with_noise(0.5, seed).answer(&vec![Set::full(1); 1000]).unwrap();
    assert!(read(1) == read(1) && read(1) != read(2));
    let [least, most] = [f64::min, f64::max].map(|pick| read(1).into_iter().fold(5.0, pick));
    assert!((4.5..4.51).contains(&least) && (5.49..=5.5).contains(&most));
}

#[test]
fn sums_of_any_order_equal_a_plain_loop() {
    let ids = |k: usize| (0..k % 6).map(move |place| (k * 7 + place * (1 + k % 3)) % 24);
    let list: Vec<Monomial> = (0..300).map(|k| Monomial::new(ids(k), k as f64 - 99.0)).collect();
    let mut polynomial = Polynomial::new(list.clone());
    for step in 0..400 {
        let order = Order::natural(24).shuffled(step as u64 / 10);
        let set = Set::from_positions(&order, [0..step % 17, 18..18 + step % 7]);
        let set = if step % 4 == 0 { set.sampled(step as u64) } else { set };
        let inside: Vec<usize> = (0..300).filter(|&k| ids(k).all(|id| set.contains(id))).collect();
        assert_eq!(polynomial.sum(&set).value(), inside.iter().map(|&k| list[k].weight).sum::<f64>());
        let mut listed = polynomial.inside(&set);
        listed.sort_unstable();
        assert_eq!(listed, inside);
    }
}
