use oracle::{Account, Meter, Oracle, OracleError, Set, Stop};
use rstest::rstest;

/// Gives the same readings to any round, and notes the totals that it hears.
struct Canned(Vec<f64>, Vec<u64>);

impl Oracle for Canned {
    fn answer(&mut self, _: &[Set]) -> Result<Vec<f64>, OracleError> {
        Ok(self.0.clone())
    }

    fn observe(&mut self, account: &Account) {
        self.1.push(account.queries);
    }
}

fn round(size: usize) -> Vec<Set> {
    vec![Set::full(3); size]
}

#[test]
fn rounds_are_charged_to_their_phases_and_reported() {
    let mut oracle = Canned(vec![1.0, 2.0], Vec::new());
    let mut meter = Meter::new(&mut oracle, None);
    for (phase, size) in [("b", 2), ("free", 0), ("a", 2), ("b", 2)] {
        assert_eq!(meter.ask(phase, &round(size)).unwrap(), [1.0, 2.0][..size]);
    }
    let phases: Vec<_> =
        meter.account().phases.iter().map(|phase| (&*phase.name, phase.queries, phase.rounds)).collect();
    assert_eq!(phases, [("b", 4, 2), ("a", 2, 1)]);
    assert_eq!(oracle.1, [2, 4, 6]);
}

#[test]
fn a_round_past_the_budget_is_not_begun() {
    let mut asked = 0.0;
    let mut oracle = oracle::from_fn(|_| {
        asked += 1.0;
        asked
    });
    let mut meter = Meter::new(&mut oracle, Some(3));
    assert!(matches!(meter.ask("search", &round(4)), Err(Stop::Budget)));
    assert_eq!(meter.ask("search", &round(3)).unwrap(), [1.0, 2.0, 3.0]);
    assert!(matches!(meter.ask("search", &round(1)), Err(Stop::Budget)));
}

#[rstest]
#[case(&[1.0], "1 answers to 2 queries", 1)]
#[case(&[1.0, 2.0, 3.0], "too many answers", 2)]
#[case(&[1.0, f64::NAN], "NaN to query 2", 1)]
#[case(&[f64::NEG_INFINITY, 1.0], "-inf to query 1", 0)]
fn bad_answers_are_named_and_good_ones_charged(#[case] readings: &[f64], #[case] says: &str, #[case] charged: u64) {
    let mut oracle = Canned(readings.to_vec(), Vec::new());
    let mut meter = Meter::new(&mut oracle, None);
    let stop = meter.ask("search", &round(2)).unwrap_err();
    assert!(stop.to_string().contains(says), "{stop}");
    assert_eq!(meter.account().queries, charged);
}

#[test]
fn milestones_record_only_changes() {
    let mut oracle = Canned(vec![0.0], Vec::new());
    let mut meter = Meter::new(&mut oracle, None);
    for counts in [[0, 0], [1, 2], [2, 2], [2, 1]] {
        meter.ask("search", &round(1)).unwrap();
        counts.into_iter().for_each(|found| meter.note_found(found));
    }
    let milestones: Vec<_> = meter.account().milestones.iter().map(|step| (step.queries, step.found)).collect();
    assert_eq!(milestones, [(2, 2), (4, 1)]);
}
