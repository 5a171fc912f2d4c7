//! What a search gave.

use std::path::PathBuf;

use pyo3::prelude::*;
use springscale::{Error, Ids};

use crate::errors::{self, invalid};
use crate::ids::{self, Name};
use crate::predictor::Predictor;

/// The library's solution.
#[pyclass(frozen, module = "springscale._core")]
pub struct Solution(pub springscale::Solution);

#[pymethods]
impl Solution {
    /// Reads what `to_json` or `--json` wrote.
    #[new]
    fn new(py: Python<'_>, json: &str) -> PyResult<Self> {
        py.detach(|| serde_json::from_str(json)).map(Self).map_err(invalid)
    }

    /// The object that `--json` prints; with `by_place`, as if the items had no labels.
    fn to_json(&self, py: Python<'_>, by_place: bool) -> PyResult<String> {
        let mut solution = self.0.clone();
        if by_place {
            solution.ids = Ids::range(solution.ids.len());
        }
        py.detach(|| serde_json::to_string(&solution)).map_err(invalid)
    }

    /// The labels, unless they are `0..n`.
    fn names(&self) -> Option<Vec<Name>> {
        ids::names(&self.0.ids)
    }

    /// What was found, and how the search ended.
    fn phrases(&self) -> (String, String) {
        (self.0.describe(), self.0.verdict())
    }

    /// What else there is to say: a topic and a line each.
    fn findings(&self) -> Vec<(&'static str, String)> {
        self.0.findings()
    }

    /// What could not be written to the journal at the end.
    fn journal_warning(&self) -> Option<String> {
        self.0.journal.as_ref()?.warning.clone()
    }

    fn with_shapley(&self, py: Python<'_>) -> PyResult<Self> {
        py.detach(|| self.0.clone().with_shapley()).map(Self).map_err(invalid)
    }

    fn to_spin(&self, py: Python<'_>) -> PyResult<Self> {
        py.detach(|| self.0.to_spin()).map(Self).map_err(invalid)
    }

    fn to_html(&self, py: Python<'_>, inline: bool) -> PyResult<String> {
        py.detach(|| if inline { self.0.to_html_fragment() } else { self.0.to_html() }).map_err(invalid)
    }

    /// Writes the terms in the format that the extension names.
    fn export(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.export(&path)).map_err(|error| match error {
            Error::File(error) => errors::of_file(&error),
            other => invalid(other),
        })
    }

    /// Replaces a file with `text`, whole or not at all.
    #[staticmethod]
    fn write(py: Python<'_>, path: PathBuf, text: &str) -> PyResult<()> {
        let written = py.detach(|| formats::save_with(&path, |out| out.write_all(text.as_bytes())));
        written.map_err(|error| errors::of_file(&error))
    }

    fn predictor(&self, py: Python<'_>) -> PyResult<Predictor> {
        Ok(Predictor::new(py.detach(|| self.0.predictor()).map_err(invalid)?, self.0.ids.len()))
    }
}
