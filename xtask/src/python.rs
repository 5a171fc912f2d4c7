//! The one Python virtual environment that all tasks share.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::workspace::{read, root, run, target_dir};

const REQUIREMENTS: &str = "xtask/requirements.txt";

/// The environment's interpreter, at the top of the checkout. The first call installs the pinned requirements.
pub fn command() -> Result<Command> {
    let mut python = Command::new(installed_interpreter()?);
    python.current_dir(root());
    Ok(python)
}

fn installed_interpreter() -> Result<PathBuf> {
    let home = target_dir().join("venv");
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (pins, stamp) = (root().join(REQUIREMENTS), home.join("installed.txt"));
    let wanted = fs::read_to_string(&pins)?;
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&home))?;
    }
    if fs::read_to_string(&stamp).ok().as_ref() != Some(&wanted) {
        eprintln!("installing {REQUIREMENTS} into {}", home.display());
        let install = ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check", "-r"];
        run(Command::new(&python).args(install).arg(&pins))?;
        fs::write(stamp, wanted)?;
    }
    Ok(python)
}

/// Runs ruff on every Python file, and mypy on those that are not tests.
pub fn lint() -> Result<()> {
    let list = ["ls-files", "--cached", "--others", "--exclude-standard", "*.py"];
    let listing = read(Command::new("git").current_dir(root()).args(list))?;
    let files: Vec<&str> = listing.lines().collect();
    run(command()?.args(["-m", "ruff", "check"]).args(&files))?;
    run(command()?.args(["-m", "ruff", "format", "--check"]).args(&files))?;
    let is_test = |file: &str| Path::new(file).iter().any(|part| part == "tests");
    run(command()?.args(["-m", "mypy"]).args(files.iter().filter(|file| !is_test(file))))
}
