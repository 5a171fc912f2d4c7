//! Scenarios, verification, benchmarks and packaging checks.

mod python;
mod read_back;
mod workspace;

use anyhow::Result;
use clap::Parser;

/// The project's own chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check all Python with ruff, and its non-test source with mypy.
    LintPython,
    /// Check that networkx, scipy and dimod read the output formats.
    ReadBack,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::LintPython => python::lint(),
        Task::ReadBack => read_back::check(),
    }
}
