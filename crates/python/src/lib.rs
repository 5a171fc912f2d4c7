//! `springscale._core`: the library, as the Python package beside this crate uses it. Items go by their places here,
//! and the package puts labels on them.

mod errors;
mod ids;
mod plan;
mod predictor;
mod relay;
mod run;
mod solution;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| springscale::cli::run_with(arguments))
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<predictor::Predictor>()?;
    module.add_class::<run::Run>()?;
    module.add_class::<solution::Solution>()?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
