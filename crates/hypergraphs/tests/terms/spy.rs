//! An oracle that remembers what it was asked.

use std::collections::BTreeSet;

use oracle::{Oracle, OracleError, Set};

pub struct Spy<O> {
    oracle: O,
    pub readings: Vec<(Set, f64)>,
}

impl<O> Spy<O> {
    pub fn new(oracle: O) -> Self {
        Self { oracle, readings: Vec::new() }
    }

    /// The sets in the order of asking, each as its ids.
    pub fn sets(&self) -> Vec<Vec<usize>> {
        self.readings.iter().map(|(set, _)| Vec::from_iter(BTreeSet::from_iter(set.iter()))).collect()
    }

    /// How many queries were for a set that had been asked before.
    pub fn repeats(&self) -> usize {
        self.readings.len() - BTreeSet::from_iter(self.sets()).len()
    }
}

impl<O: Oracle> Oracle for Spy<O> {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        let readings = self.oracle.answer(round)?;
        self.readings.extend(round.iter().cloned().zip(readings.iter().copied()));
        Ok(readings)
    }
}
