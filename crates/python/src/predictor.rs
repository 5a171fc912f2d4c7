//! Predictions for many sets, with the GIL released.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use springscale::oracle::Set;

use crate::errors::invalid;
use crate::ids;

/// The sets that are predicted between two looks for Ctrl-C.
const PREDICTIONS_AT_ONCE: usize = 256;

/// A solution as a function of sets.
#[pyclass(frozen, module = "springscale._core")]
pub struct Predictor {
    inner: Mutex<springscale::Predictor>,
    n: usize,
}

#[pymethods]
impl Predictor {
    fn of_sets(&self, py: Python<'_>, sets: Vec<Vec<usize>>) -> PyResult<Vec<f64>> {
        self.predict(py, sets.into_iter().map(|ids| Set::from_ids(self.n, ids)))
    }

    fn of_masks(&self, py: Python<'_>, masks: &[u8], rows: usize) -> PyResult<Vec<f64>> {
        self.predict(py, ids::of_masks(masks, rows, self.n)?)
    }
}

impl Predictor {
    pub fn new(inner: springscale::Predictor, n: usize) -> Self {
        Self { inner: Mutex::new(inner), n }
    }

    fn predict(&self, py: Python<'_>, sets: impl Iterator<Item = Set> + Send) -> PyResult<Vec<f64>> {
        let (mut sets, mut readings) = (sets.peekable(), Vec::new());
        while sets.peek().is_some() {
            let some: Result<Vec<f64>, _> = py.detach(|| {
                let mut predictor = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
                sets.by_ref().take(PREDICTIONS_AT_ONCE).map(|set| predictor.predict(&set)).collect()
            });
            readings.extend(some.map_err(invalid)?);
            py.check_signals()?;
        }
        Ok(readings)
    }
}
