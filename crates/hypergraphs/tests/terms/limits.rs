//! How a search ends when it cannot succeed.

use hypergraphs::{Cause, Error, Options, Status, default_limit};

use crate::hidden::{Hidden, Weights};
use crate::spy::Spy;

#[test]
fn a_dense_function_stops_at_the_limit_and_asks_no_set_twice() {
    for (n, options) in [(6, Options::new().tolerance(0.0)), (7, Options::new()), (13, Options::new())] {
        let dose = |ids: &[usize]| ids.iter().map(|&id| libm::sin(1.0 + id as f64)).sum::<f64>();
        let mut spy = Spy::new(oracle::from_fn(|ids| libm::tanh(dose(ids))));
        let outcome = hypergraphs::find(n, &mut spy, &options).unwrap().outcome;
        assert_eq!(spy.repeats(), 0);
        assert!(outcome.account.queries <= (default_limit(n) + 1000).min(1 << n));
        assert_eq!(outcome.status, if n == 6 { Status::Verified } else { Status::Unverified(Cause::NotSparse) });
    }
}

#[test]
fn a_budget_only_decides_where_the_queries_stop() {
    let hidden = Hidden::random(100, 40, 3..=3, Weights::Real, 2);
    let run = |options: Options| {
        let mut spy = Spy::new(hidden.oracle());
        (hypergraphs::find(hidden.n, &mut spy, &options).unwrap().outcome.status, spy.sets())
    };
    let ((status, cut), (_, all)) = (run(Options::new().max_queries(250)), run(Options::new()));
    assert_eq!(status, Status::OutOfBudget);
    assert!((100..=250).contains(&cut.len()) && all.starts_with(&cut));
}

#[test]
fn bad_options_are_refused_before_any_query() {
    let known = vec![(oracle::Set::full(5), 1.0)];
    for options in [Options::new().check_order(0), Options::new().risk(2.0), Options::new().known(known)] {
        let refusal = hypergraphs::find(9, oracle::from_fn(|_| unreachable!()), &options);
        assert!(matches!(refusal, Err(Error::Invalid(_))));
    }
}
