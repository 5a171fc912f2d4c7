//! Where things are in the checkout, and how to run programs in it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The top of the checkout.
pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Where cargo builds.
pub fn target_dir() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// A cargo command at the top of the checkout.
pub fn cargo() -> Command {
    outside_cargo(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// A program that may build, at the top of the checkout.
pub fn outside_cargo(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    // `cargo run` describes this package in the environment, and build scripts that watch those names would rerun.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command.current_dir(root());
    command
}

/// Builds `springscale` in release mode and returns its path.
pub fn release_binary() -> Result<PathBuf> {
    // Naming the binding gives dependencies the features that they have under it, so that both share one build.
    let packages = ["--package", "springscale", "--package", "springscale-python"];
    run(cargo().args(["build", "--quiet", "--release", "--bin", "springscale"]).args(packages))?;
    Ok(target_dir().join("release").join(format!("springscale{}", env::consts::EXE_SUFFIX)))
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{} ended with {status}", words(command));
    Ok(())
}

/// A command without its environment, which would bury it.
fn words(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

/// Runs a command that must succeed, and returns its standard output.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
