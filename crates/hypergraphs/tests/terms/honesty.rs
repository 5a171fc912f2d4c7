//! What `verified` promises. The benchmark runs many more seeds.

use hypergraphs::Options;

use crate::hidden::Hidden;
use crate::recover;

#[test]
fn no_verified_result_is_wrong_within_its_checked_order() {
    let mut exact = 0;
    for seed in 0..150 {
        let (hidden, _) = Hidden::built_to_cancel(seed);
        let found = hypergraphs::find(hidden.n, hidden.oracle(), &Options::new().seed(seed)).unwrap();
        let wrong = hidden.wrong_order(&found, 1e-8);
        assert!(found.checked_order.zip(wrong).is_none_or(|(checked, wrong)| wrong > checked as usize), "seed {seed}");
        exact += usize::from(hidden.is_verified_in(&found, 1e-8));
    }
    assert!(exact >= 135, "{exact}");
}

#[test]
fn a_higher_check_order_finds_a_leaf_that_few_sets_reach() {
    for seed in 0..10 {
        let mut hidden = Hidden { n: 40, ..Hidden::default() };
        hidden.add_leaf(&[1, 9, 20, 33], &[4, 12, 25, 38], 1.0);
        assert_eq!(recover(&hidden, &Options::new().seed(seed).check_order(8)).checked_order, Some(8));
    }
}
