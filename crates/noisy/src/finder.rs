//! A descent as the finder of items, where the problem is too large to decode and the noise is slight.

use evidence::{Attempt, Estimate, Halt, Session};
use oracle::Set;

use crate::decoder::Decoder;
use crate::readings::Query;
use crate::search::Search;
use crate::tuning::size::{BLANKS, MOST_IDLE_PASSES, MOST_PASSES, MOST_WEIGHTS, TOLERANCE};

type Pass<'a> = &'a mut dyn FnMut(&mut Session, Attempt) -> Result<f64, Halt>;

pub(crate) struct Finder<'a> {
    pass: Pass<'a>,
    attempt: Attempt,
    /// The most items that the session has held at the start of a pass.
    most_held: usize,
    pub has_begun: bool,
}

impl<'a> Finder<'a> {
    pub fn new(pass: Pass<'a>) -> Self {
        Self { pass, attempt: Attempt::default(), most_held: 0, has_begun: false }
    }
}

impl Search<'_, '_> {
    /// Makes one pass over what the session's items leave, and narrows the decoder to the items then held. Gives the
    /// finder up instead, once it gets nowhere.
    pub fn descend(&mut self) -> Result<(), Halt> {
        let Some(mut finder) = self.finder.take() else { return Ok(()) };
        let (held, attempt) = (self.session.found().len(), &mut finder.attempt);
        if finder.has_begun {
            attempt.idle = if held > finder.most_held { 0 } else { attempt.idle + 1 };
        } else {
            self.prepare_descent()?;
        }
        attempt.number += u32::from(finder.has_begun || held > 0);
        if attempt.number >= MOST_PASSES || attempt.idle >= MOST_IDLE_PASSES {
            self.decoder = None;
            return Ok(());
        }
        (finder.has_begun, finder.most_held) = (true, finder.most_held.max(held));
        let before = self.session.account().queries;
        let ending = (finder.pass)(self.session, *attempt);
        for ((set, value), time) in self.session.readings_since(before).iter().zip(before..) {
            self.readings.record(Query::New(set.clone(), None), *value, time);
        }
        attempt.doubt = match ending {
            Ok(missed) => missed,
            Err(stop @ Halt::Stop(_)) => return Err(stop),
            // A bad reading can fail a probe. What was found until then may still be right.
            Err(_) => held as f64,
        };
        if self.session.found().len() > MOST_WEIGHTS {
            return Err(self.too_large());
        }
        (self.decoder, self.finder) = (Some(Decoder::of_terms(self.session.found())), Some(finder));
        Ok(())
    }

    /// Measures the blank and the noise, and tells them to the session.
    fn prepare_descent(&mut self) -> Result<(), Halt> {
        let first = self.readings.all.len();
        let blanks = (1..BLANKS).map(|_| Query::Again(first));
        self.ask("calibrate", [Query::New(Set::empty(self.session.n), None)].into_iter().chain(blanks).collect())?;
        let mut values: Vec<f64> = self.readings.all[first..].iter().map(|reading| reading.value).collect();
        values.sort_by(f64::total_cmp);
        let middle = &values[BLANKS / 8..BLANKS - BLANKS / 8];
        // The middle three quarters of normal values span 2.2 standard deviations.
        let sd = ((middle[middle.len() - 1] - middle[0]) / 2.2).max(self.readings.least_sd(self.session));
        self.session.assume_tolerance(TOLERANCE * sd);
        let value = middle.iter().sum::<f64>() / middle.len() as f64;
        self.session.offset = Estimate { value, variance: sd * sd / middle.len() as f64 };
        Ok(())
    }
}
