//! Budgets, failures and replay.

use graphs::oracle::{OracleError, try_from_fn};
use graphs::{Error, Method, Options, Status};
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options};
use crate::verdict::Found;

fn recorded(hidden: &Hidden, options: &Options) -> (Found, Vec<Vec<usize>>) {
    let mut queries = Vec::new();
    let found = hidden.find_with(options, |ids| {
        queries.push(ids.to_vec());
        hidden.plain_sum(ids)
    });
    (found, queries)
}

#[rstest]
fn the_seed_alone_decides_the_queries_and_all_are_counted(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(Weights::Real, Weights::Signs)] weights: Weights,
) {
    let hidden = Hidden::random(problem, (80, 30), weights, 0);
    let [first, again, other] = [1, 1, 2].map(|seed| recorded(&hidden, &options(&method, seed)));
    assert!(first == again && first.1 != other.1);
    let (Found { account, .. }, queries) = first;
    assert_eq!(account.queries, queries.len() as u64);
    assert_eq!(account.queries, account.phases.iter().map(|phase| phase.queries).sum::<u64>());
    assert_eq!(account.rounds, account.phases.iter().map(|phase| phase.rounds).sum::<u64>());
}

#[rstest]
fn a_budget_only_cuts_the_queries_short(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
) {
    let hidden = Hidden::random(problem, (50, 10), Weights::Real, 0);
    let (whole, all_queries) = recorded(&hidden, &options(&method, 0));
    let within = |budget| recorded(&hidden, &options(&method, 0).max_queries(budget));
    for budget in 0..whole.account.queries {
        let (found, queries) = within(budget);
        assert_eq!((found.status, found.resolution), (Status::OutOfBudget, None));
        assert!(queries.len() as u64 <= budget && all_queries.starts_with(&queries));
    }
    let unchecked = within(whole.account.queries - 1).0;
    assert!(unchecked.items.keys().eq(hidden.items.keys()), "the items found so far are returned");
    assert_eq!(within(whole.account.queries).0, whole);
}

#[rstest]
fn a_failure_at_any_query_is_handed_back(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Method::Auto, Method::Halving)] method: Method,
    #[values(None, Some(f64::NAN), Some(f64::INFINITY))] bad_reading: Option<f64>,
) {
    let hidden = Hidden::random(problem, (20, 4), Weights::Real, 0);
    for good in 0..recorded(&hidden, &options(&method, 0)).0.account.queries {
        let mut asked = 0;
        let oracle = try_from_fn(|ids| {
            asked += 1;
            if asked <= good { Ok(hidden.plain_sum(ids)) } else { bad_reading.ok_or(OracleError::from("unplugged")) }
        });
        let Err(Error::Oracle { source, account, .. }) = problem.try_find(20, oracle, &options(&method, 0)) else {
            panic!("a failure after {good} queries was lost");
        };
        assert_eq!((account.queries, asked), (good, good + 1));
        assert!(source.to_string().contains(if bad_reading.is_some() { "finite" } else { "unplugged" }));
    }
}

#[rstest]
#[case(Options::new().risk(0.0), "risk")]
#[case(Options::new().risk(1.0), "risk")]
#[case(Options::new().risk(f64::NAN), "risk")]
#[case(Options::new().tolerance(-1.0), "tolerance")]
#[case(Options::new().tolerance(f64::INFINITY), "tolerance")]
fn bad_options_are_refused_before_any_query(
    #[case] options: Options,
    #[case] named: &str,
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
) {
    let refusal = problem.try_find(9, graphs::oracle::from_fn(|_| panic!("asked")), &options);
    assert!(matches!(refusal, Err(Error::Invalid(text)) if text.contains(named)));
}

#[rstest]
fn extreme_options_end_cleanly(#[values(Problem::Coins, Problem::Graph)] problem: Problem) {
    let hidden = Hidden::random(problem, (5000, 5), Weights::Real, 0);
    let checks = [0.999, 1e-6, 1e-300].map(|risk| hidden.find(&Options::new().risk(risk)).account.queries_in("check"));
    assert!(0 < checks[0] && checks[0] < checks[1] && checks[1] < checks[2]);
    assert!(!hidden.find(&Options::new().tolerance(f64::MAX)).status.is_verified());
}
