//! The library's errors as Python's.

use std::error::Error as _;
use std::fmt::Display;
use std::io;
use std::path::Path;

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;
use springscale::Error;
use springscale::oracle::journal;

pyo3::import_exception!(springscale._errors, JournalError);

pub fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn of_file(error: &formats::Error) -> PyErr {
    match error.kind() {
        formats::ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
        _ => invalid(error),
    }
}

/// The error of a search that had this journal, if any.
pub fn of_search(error: Error, journal: Option<&Path>) -> PyErr {
    let (cause, path) = match (error, journal) {
        (Error::Journal(cause) | Error::Unrecorded { source: cause, .. }, Some(path)) => (cause, path),
        (other, _) => return invalid(other),
    };
    let detail = cause.source().map_or(String::new(), |source| format!(": {source}"));
    let advice = match cause {
        journal::Error::OtherRun(_) => {
            ". Use another journal or, if the black box is the same, pass carry_over=True to keep its answers"
        }
        journal::Error::OtherProblem(_) => {
            ". Use another journal; with carry_over=True, terms and fit also take that of another search on the same items"
        }
        journal::Error::InUse => ". If that is a Search of this process, close() it",
        _ => "",
    };
    JournalError::new_err(format!("journal {}: {cause}{detail}{advice}", path.display()))
}
