//! An oracle that feeds the progress bar.

use oracle::{Account, Control, Deliver, Oracle, OracleError, Set};

use crate::cli::console::{Progress, counted};

pub struct Watch<O> {
    oracle: O,
    progress: Progress,
    rounds: u64,
    so_far: String,
}

impl<O: Oracle> Watch<O> {
    pub fn new(oracle: O) -> Self {
        Self { oracle, progress: Progress::show(), rounds: 0, so_far: String::new() }
    }
}

impl<O: Oracle> Oracle for Watch<O> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        oracle::gather_answers(self, round)
    }

    fn answer_each(&mut self, round: &[Set], deliver: &mut Deliver<'_>) -> Result<(), OracleError> {
        self.progress.begin_round(self.rounds + 1, round.len(), std::mem::take(&mut self.so_far));
        self.oracle.answer_each(round, &mut |index, reading| {
            self.progress.count_answer();
            deliver(index, reading)
        })
    }

    fn observe(&mut self, account: &Account) {
        let found = account.milestones.last().map_or(0, |milestone| milestone.found);
        self.rounds = account.rounds;
        self.so_far = format!("{found} found after {}", counted(account.queries, "query"));
        self.oracle.observe(account);
    }

    fn control(&self) -> Control {
        self.oracle.control()
    }
}
