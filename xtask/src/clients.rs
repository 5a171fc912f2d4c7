//! Runs the examples and the pages' code against the installed Python package.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::python;
use crate::workspace::{root, run};

const PAGES: [&str; 4] = ["crates/python/README.md", "docs/lab.md", "docs/python.md", "docs/tutorial.md"];

/// Each example compares its result with the truth, and fails if they differ.
pub fn run_all() -> Result<()> {
    let environment = python::with_package()?;
    let examples = fs::read_dir(root().join("docs/clients"))?.map(|entry| Ok(entry?.path()));
    let mut files = examples.collect::<Result<Vec<PathBuf>>>()?;
    files.sort();
    for file in files.into_iter().chain(PAGES.map(|page| root().join(page))) {
        let mut command = environment.program("python")?;
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("py") => &mut command,
            Some("ipynb" | "md") => command.arg(root().join("xtask/src/follow.py")),
            _ => continue,
        };
        let folder = tempfile::tempdir()?;
        run(command.arg(&file).current_dir(&folder).env("MPLBACKEND", "agg"))?;
    }
    Ok(())
}
