//! A search that cannot succeed ends early, and names the cause.

use graphs::{Cause, Limit, Options, Status};
use rstest::rstest;

use crate::lab::{Case, Instrument};
use crate::{PLATE, POSITIVE};

/// The causes on a few seeds, with nothing declared. No run may pass 1.5 times asking everything.
fn causes(case: Case, spoil: fn(&mut Instrument)) -> impl Iterator<Item = Cause> {
    (0..6).map(move |seed| {
        let mut instrument = case.instrument(seed);
        spoil(&mut instrument);
        let outcome = instrument.search(&Options::new().seed(seed));
        let everything = if case.is_graph { case.n * (case.n + 1) / 2 } else { case.n } as u64 + 1;
        assert!(
            2 * outcome.account.queries <= 3 * everything,
            "seed {seed}: {} {:?}",
            outcome.status,
            outcome.account.phases
        );
        let Status::Unverified(cause) = outcome.status else { panic!("seed {seed}: {outcome:?}") };
        cause
    })
}

#[rstest]
#[case(Case { sd: 5.0, ..PLATE })]
#[case(Case { sd: 500.0, ..Case::coins(60, 5, 0.0) })]
#[case(Case::graph(30, 20, 4.0))]
fn noise_as_loud_as_the_weights(#[case] case: Case) {
    causes(case, |_| ()).for_each(|cause| assert!(matches!(cause, Cause::Drowned { .. }), "{cause}"));
}

#[rstest]
#[case(Case { ceiling: Some(8.0), ..POSITIVE }, Limit::Ceiling)]
#[case(Case { ceiling: Some(8.0), sd: 0.0, ..POSITIVE }, Limit::Ceiling)]
#[case(Case { dead_zone: Some(9.0), ..POSITIVE }, Limit::Floor)]
#[case(Case { dead_zone: Some(3.0), is_positive: true, ..Case::coins(4096, 64, 0.0) }, Limit::Floor)]
#[case(Case { dead_zone: Some(3.0), is_positive: true, ..Case::graph(60, 80, 0.0) }, Limit::Floor)]
fn a_range_that_was_not_declared(#[case] case: Case, #[case] end: Limit) {
    causes(case, |_| ())
        .for_each(|cause| assert!(matches!(cause, Cause::PileUp { limit, .. } if limit == end), "{cause}"));
}

/// The longest is so rare that its readings look like bad ones, until they are read again.
#[rstest]
#[case(|instrument: &mut Instrument| instrument.hidden.extend([(vec![5, 90], 2.0)]))]
#[case(|instrument: &mut Instrument| instrument.hidden.extend([(vec![5, 90, 200, 301], 3.0)]))]
#[case(|instrument: &mut Instrument| instrument.hidden.extend((0..40).map(|id| (vec![id, 300 - id], 2.0))))]
fn coins_that_interact(#[case] spoil: fn(&mut Instrument)) {
    causes(PLATE, spoil).for_each(|cause| assert_eq!(cause, Cause::NotAdditive));
}

/// On fair sets, means of signed weights pass for sums of far lighter ones.
#[rstest]
fn means_that_were_not_declared(#[values(PLATE, POSITIVE)] plate: Case) {
    let case = Case { is_mean: true, sd: 0.0005, ..plate };
    causes(case, |_| ()).for_each(|cause| assert_eq!(cause, Cause::NotAdditive));
}

#[test]
fn a_range_that_hides_everything() {
    let case = Case { dead_zone: Some(100.0), ..POSITIVE };
    let outcome = case.instrument(0).search(&case.options(0));
    assert_eq!(outcome.status, Status::Unverified(Cause::out_of_range(Limit::Floor)));
    assert!(outcome.account.queries < 200);
}
