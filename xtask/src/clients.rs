//! Runs the example clients and the tutorial against the release binary.

use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::python;
use crate::workspace::{read, release_binary, root, run};

const CLIENTS: [&str; 3] = ["dimod_energy.py", "sklearn_interactions.py", "dask_cluster.py"];

/// Each client compares its result with the truth, and fails if they differ.
pub fn run_all() -> Result<()> {
    let binary = release_binary()?;
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(binary.parent().map(Into::into).into_iter().chain(env::split_paths(&inherited)))?;
    for client in CLIENTS {
        run(python::command()?.arg(root().join("docs/clients").join(client)).env("PATH", &path))?;
    }
    run(python::command()?.args(["-m", "unittest", "discover", "--start-directory", "docs/clients/tests"]))?;
    follow_tutorial(&path).context("docs/tutorial.md is out of date")
}

/// Saves each `python` block under the name in its first line, and runs each `sh` block. A `text` block must equal the
/// standard output of the block before it.
fn follow_tutorial(path: &std::ffi::OsStr) -> Result<()> {
    let page = fs::read_to_string(root().join("docs/tutorial.md"))?;
    let folder = tempfile::tempdir()?;
    let (mut printed, mut compared) = (String::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').context("a code block is empty")? {
            ("python", source) => {
                let name = source.lines().next().and_then(|line| line.strip_prefix("# "));
                fs::write(folder.path().join(name.context("a Python block does not name its file")?), source)?;
            }
            ("sh", script) => {
                printed = read(Command::new("sh").args(["-ec", script]).env("PATH", path).current_dir(&folder))?;
            }
            ("text", expected) => {
                ensure!(printed == expected, "the page shows\n{expected}but the command printed\n{printed}");
                compared += 1;
            }
            _ => {}
        }
    }
    ensure!(compared > 0, "the page shows no output to compare");
    println!("tutorial: every command ran, and {compared} outputs match the page");
    Ok(())
}
