use oracle::journal::{History, Journal};
use oracle::{AskTell, TellError};

use crate::{expected, problem, scratch, search, weigh};

#[test]
fn readings_told_one_by_one_and_backwards_give_the_same_result() {
    let mut driven = AskTell::new(search);
    while let Some(round) = driven.ask() {
        let readings: Vec<f64> = round.iter().map(|set| weigh(&set.to_vec())).collect();
        for (index, &reading) in readings.iter().enumerate().rev() {
            driven.tell_one(index, reading).unwrap();
        }
    }
    assert_eq!(driven.finish().unwrap(), expected());
}

#[test]
fn refused_readings_can_be_told_again() {
    let mut driven = AskTell::new(search);
    assert_eq!(driven.tell_one(0, 1.0), Err(TellError::NotWaiting(0)));
    assert_eq!(driven.ask().unwrap().len(), 5);
    assert!(matches!(driven.tell(&[1.0]), Err(TellError::Count { expected: 5, found: 1, .. })));
    assert_eq!(driven.tell(&[1.0, 1.0, f64::NAN, 1.0, 1.0]), Err(TellError::NotFinite(2)));
    driven.tell(&[1.0; 5]).unwrap();
    assert_eq!(driven.tell(&[1.0; 5]), Err(TellError::NotWaiting(0)));
}

#[test]
fn a_journal_keeps_what_was_told_to_an_abandoned_search() {
    let (_folder, path) = scratch();
    let mut journal = Journal::open(&path, &problem()).unwrap();
    let mut driven = AskTell::new(move |scale| search(&mut journal.wrap(scale)));
    driven.ask().unwrap();
    driven.tell_one(3, 1.0).unwrap();
    assert!(driven.finish().unwrap_err().to_string().contains("abandoned"));
    let pending = History::read(&path).unwrap().replay(search).pending;
    assert_eq!(pending.iter().map(|query| query.number).collect::<Vec<_>>(), [1, 2, 3, 5]);
}
