//! Scenarios, verification, benchmarks and packaging checks.

mod bench;
mod clients;
mod package;
mod python;
mod read_back;
mod scenarios;
mod semver;
mod verify;
mod workspace;

use anyhow::Result;
use clap::Parser;

/// The project's own chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure every method against its targets, and write docs/benchmarks.md.
    Bench(bench::Args),
    /// Run the examples, the notebook and the tutorial against the Python package and the real libraries.
    Clients,
    /// Install with cargo and with pip in each way that users do, and build a project on each library alone. Slow.
    Package {
        /// Check only these parts.
        parts: Vec<package::Part>,
    },
    /// Check all Python with ruff, and its non-test source with mypy.
    LintPython,
    /// Install the Python package, run its tests, and compare it with its stubs.
    TestPython,
    /// Run the snapshot scenarios, then try the paper's claims on seeded trials.
    Verify {
        /// Take five times the trials, and larger sizes.
        #[arg(long)]
        full: bool,
        /// Try only the statements with these numbers, such as 4.3, and run no scenario.
        statements: Vec<String>,
    },
    /// Check that networkx, scipy and dimod read the output formats.
    ReadBack,
    /// Run the end-to-end scenarios and compare them with their snapshots.
    Scenarios {
        /// Rewrite the snapshots that moved.
        #[arg(long)]
        accept: bool,
    },
    /// Check with cargo-semver-checks that the released libraries keep their interface. Slow.
    Semver {
        /// Check only these libraries.
        #[arg(value_parser = semver::LIBRARIES)]
        libraries: Vec<String>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(&args),
        Task::Clients => clients::run_all(),
        Task::Package { parts } => package::check(&parts),
        Task::LintPython => python::lint(),
        Task::TestPython => python::test(),
        Task::Verify { full, statements } => verify::run(full, &statements),
        Task::ReadBack => read_back::check(),
        Task::Scenarios { accept: false } => scenarios::run(),
        Task::Scenarios { accept: true } => scenarios::accept(),
        Task::Semver { libraries } => semver::check(&libraries),
    }
}
