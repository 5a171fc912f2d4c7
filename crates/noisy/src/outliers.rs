//! Telling a bad reading from one that the items cannot explain: only the second comes back when it is read again.

use std::collections::BTreeMap;

use evidence::{Halt, Outlier};
use regress::Bound;

use crate::readings::Query;
use crate::search::Search;
use crate::theory::Theory;
use crate::tuning::repeats::{BAD, NO_ACCIDENT};

impl Search<'_, '_> {
    /// Reads the sets of bad readings again, as far as the rounds allow. Returns by how much the theory misses those
    /// that stay bad, in weight; 0 if none does.
    pub fn worst_lasting_miss(&mut self, theory: &mut Theory) -> Result<f64, Halt> {
        loop {
            let suspects = self.always_bad(theory);
            let open = suspects.iter().filter(|(_, misses)| misses.len() < NO_ACCIDENT);
            let round: Vec<Query> = open.map(|(&first, _)| Query::Again(first)).collect();
            if round.is_empty() || self.rounds_left() == 0 {
                let least = |misses: &Vec<f64>| misses.iter().fold(f64::INFINITY, |least, miss| miss.abs().min(least));
                let enough = if round.is_empty() { NO_ACCIDENT } else { NO_ACCIDENT - 1 };
                return Ok(suspects.values().filter(|misses| misses.len() >= enough).map(least).fold(0.0, f64::max));
            }
            self.readings.ask(self.session, "recheck", round)?;
        }
    }

    /// Repeats of the sets whose only reading the theory has set aside.
    pub fn rechecks(&self, theory: &mut Theory) -> Vec<Query> {
        self.always_bad(theory).into_keys().map(Query::Again).collect()
    }

    /// The misses of each set that was set aside and has missed by the same amount each time, by its first reading.
    fn always_bad(&self, theory: &mut Theory) -> BTreeMap<usize, Vec<f64>> {
        let all = &self.readings.all;
        let mut suspects: BTreeMap<usize, Vec<f64>> =
            theory.fit.outliers.iter().map(|&at| (all[at].first, Vec::new())).collect();
        for reading in all {
            let Some(misses) = suspects.get_mut(&reading.first) else { continue };
            let forecast = theory.forecast(&reading.set, reading.row.gain, reading.row.time);
            let miss = reading.row.value - forecast.value;
            let holds = reading.row.bound == if miss > 0.0 { Bound::AtMost } else { Bound::AtLeast };
            let (miss, margin) = (miss / forecast.gain, BAD * forecast.noise.sqrt() / forecast.gain);
            let agrees = misses.first().is_none_or(|first| (miss - first).abs() < 2.0 * margin);
            misses.push(if agrees && !holds && miss.abs() > margin { miss } else { 0.0 });
        }
        suspects.retain(|_, misses| !misses.contains(&0.0));
        suspects
    }

    pub fn outliers(&self, theory: &Theory) -> Vec<Outlier> {
        let outlier = |&at: &usize| {
            let reading = &self.readings.all[at];
            Outlier::new(reading.row.time as u64 + 1, reading.value, theory.fit.expected[at])
        };
        theory.fit.outliers.iter().map(outlier).collect()
    }
}
