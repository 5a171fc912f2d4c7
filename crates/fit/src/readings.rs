//! Readings as they arrive, with those of one set averaged.

use std::collections::BTreeMap;

use oracle::Set;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::Error;
use crate::mask::{Mask, all_sets, shuffled};

/// Larger readings would overflow their own differences and sums.
const LARGEST_READING: f64 = 1e290;
/// A miss below this share of the readings' range is rounding in the arithmetic of the black box or of the fit.
const EXACT_SHARE: f64 = 1e-9;
/// The roundings, each of the size of the largest reading, that an exact black box may gather.
const ROUNDINGS: f64 = 16.0;

#[derive(Clone)]
pub(crate) struct Row {
    pub set: Mask,
    /// Every reading of the set.
    pub readings: Vec<f64>,
    /// Whether the set was drawn by the design, and so stands for fresh sets.
    pub is_drawn: bool,
}

impl Row {
    /// The mean, which is exact if all readings agree.
    pub fn mean(&self) -> f64 {
        let first = self.readings[0];
        first + self.readings.iter().map(|reading| reading - first).sum::<f64>() / self.readings.len() as f64
    }
}

pub(crate) struct Readings {
    pub n: usize,
    pub rows: Vec<Row>,
    places: BTreeMap<Mask, usize>,
}

impl Readings {
    /// Readings that the design did not draw. They are shuffled, so that their order makes no difference.
    pub fn given(n: usize, given: &[(Set, f64)], seed: u64) -> Result<Self, Error> {
        let mask = |(at, (set, reading)): (usize, &(Set, f64))| match Mask::from_set(n, set) {
            Ok(mask) => Ok((mask, *reading)),
            Err(id) => {
                Err(Error::Invalid(format!("the set of reading {} holds id {id}, but there are {n} items", at + 1)))
            }
        };
        let mut given: Vec<(Mask, f64)> = given.iter().enumerate().map(mask).collect::<Result<_, _>>()?;
        given.sort_by(|left, right| left.0.cmp(&right.0).then(left.1.total_cmp(&right.1)));
        let mut readings = Self { n, rows: Vec::new(), places: BTreeMap::new() };
        for at in shuffled(given.len(), &mut Pcg64::seed_from_u64(seed)) {
            readings.add(given[at].0.clone(), given[at].1, false)?;
        }
        Ok(readings)
    }

    pub fn add(&mut self, set: Mask, reading: f64, is_drawn: bool) -> Result<(), Error> {
        if reading.is_nan() || reading.abs() > LARGEST_READING {
            let limit = format!("a reading must be a number of size at most {LARGEST_READING:e}");
            return Err(Error::Invalid(format!("{limit}, not {reading:e}")));
        }
        let place = *self.places.entry(set.clone()).or_insert(self.rows.len());
        if place == self.rows.len() {
            self.rows.push(Row { set, readings: Vec::new(), is_drawn });
        }
        self.rows[place].readings.push(reading);
        Ok(())
    }

    /// The number of readings, repeats included.
    pub fn count(&self) -> usize {
        self.rows.iter().map(|row| row.readings.len()).sum()
    }

    pub fn is_complete(&self) -> bool {
        self.rows.len() as f64 == all_sets(self.n)
    }

    /// The largest miss at which a model still counts as exact.
    pub fn tolerance(&self) -> f64 {
        let (low, high) = range(&self.rows);
        EXACT_SHARE * (high - low) + ROUNDINGS * f64::EPSILON * low.abs().max(high.abs())
    }

    /// The largest distance of a reading from `predict`.
    pub fn worst_miss(&self, predict: impl Fn(&Row) -> f64) -> f64 {
        let misses = self.rows.iter().flat_map(|row| {
            let predicted = predict(row);
            row.readings.iter().map(move |reading| (reading - predicted).abs())
        });
        misses.max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// The standard deviation between readings of one set, if any was read twice.
    pub fn noise(&self) -> Option<f64> {
        let (noise, freedom) = noise(&self.rows);
        (freedom > 0.0).then_some(noise)
    }

    /// Whether every set that was read twice gave the same reading.
    pub fn are_repeatable(&self) -> bool {
        self.worst_miss(Row::mean) <= self.tolerance()
    }
}

/// The lowest and the highest reading.
pub(crate) fn range(rows: &[Row]) -> (f64, f64) {
    let readings = rows.iter().flat_map(|row| &row.readings);
    readings.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &reading| (low.min(reading), high.max(reading)))
}

/// The standard deviation between readings of one set, and its degrees of freedom.
pub(crate) fn noise(rows: &[Row]) -> (f64, f64) {
    let (mut length, mut freedom) = (0.0, 0.0);
    for row in rows.iter().filter(|row| row.readings.len() > 1) {
        let mean = row.mean();
        length = row.readings.iter().fold(length, |length, reading| libm::hypot(length, reading - mean));
        freedom += (row.readings.len() - 1) as f64;
    }
    (length / f64::max(freedom, 1.0).sqrt(), freedom)
}
