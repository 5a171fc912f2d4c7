//! A search that has not begun.

use std::path::PathBuf;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde_json::{Value, json};
use springscale::{Model, Reading, Resume, Search, Settings};

use crate::errors::invalid;
use crate::ids::{self, Name};
use crate::run::Run;

/// A problem and its settings, from which any number of runs can start.
#[pyclass(frozen, module = "springscale._core")]
pub struct Plan(Search);

#[pymethods]
impl Plan {
    /// Each setting is the name of a field of the library's `Settings`, and its value as JSON.
    #[new]
    fn new(
        model: &str,
        n: usize,
        names: Option<Vec<Name>>,
        settings: Vec<(String, String)>,
        max_queries: Option<u64>,
    ) -> PyResult<Self> {
        let unknown = || invalid(format!("the model is \"coins\", \"graph\", \"terms\" or \"fit\", not {model:?}"));
        let search = Search::among(Model::named(model).ok_or_else(unknown)?, ids::named(n, names)?);
        Ok(Self(search.settings(read_settings(settings)?).max_queries(max_queries)))
    }

    /// Starts the search. `black_box` is the name that the journal knows it by.
    fn start(&self, journal: Option<PathBuf>, black_box: String, carry_over: bool) -> PyResult<Run> {
        let resume = if carry_over { Resume::CarryOver } else { Resume::Same };
        Run::start(&self.0, journal.clone(), move |search, mut relay| {
            let journal = journal.map(|path| search.open_journal(path, &black_box, resume)).transpose()?;
            if let Some(journal) = &journal {
                relay.stand_behind(journal);
            }
            search.run(relay, journal)
        })
    }

    /// Starts a fit of readings that exist. The run asks nothing.
    fn start_on(&self, masks: &[u8], readings: Vec<f64>) -> PyResult<Run> {
        let rows: Vec<_> = ids::of_masks(masks, readings.len(), self.0.ids.len())?.zip(readings).collect();
        Run::start(&self.0, None, move |search, _| search.fit_readings(&rows))
    }
}

fn read_settings(given: Vec<(String, String)>) -> PyResult<Settings> {
    let mut fields = serde_json::to_value(Settings::default()).map_err(invalid)?;
    for (name, text) in given {
        let field =
            fields.get_mut(&name).ok_or_else(|| PyTypeError::new_err(format!("there is no option {name:?}")))?;
        let refused = |error| invalid(format!("{name}: {error}"));
        *field = serde_json::from_str::<Value>(&text).map_err(refused)?;
        // Read alone, so that the error can name it.
        serde_json::from_value::<Settings>(json!({ &name: field })).map_err(refused)?;
    }
    let mut settings: Settings = serde_json::from_value(fields).map_err(invalid)?;
    // The command line stores the default as no value, and journals compare what is stored.
    settings.reading.take_if(|reading| *reading == Reading::Sum);
    Ok(settings)
}
