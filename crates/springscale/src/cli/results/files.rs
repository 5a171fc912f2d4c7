//! The files that a result goes to.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::cli::args::Destination;
use crate::{Basis, Model, Solution};

/// Finds what would stop the result from being saved, before any query is paid for.
pub fn check_destination(
    destination: &Destination,
    (model, basis): (Model, Basis),
    inputs: &[&Option<PathBuf>],
) -> Result<()> {
    ensure!(
        model != Model::Fit || basis == Basis::Binary,
        "a fit has no --basis; its effects are twice its Fourier coefficients"
    );
    let mut taken: Vec<&Path> = inputs.iter().filter_map(|path| path.as_deref()).collect();
    destination.output.as_ref().map(|path| model.check_extension(path, basis)).transpose()?;
    for path in [&destination.output, &destination.report].into_iter().flatten() {
        check_writable(path, &taken)?;
        taken.push(path);
    }
    Ok(())
}

/// Checks that `path` has a folder to go in, and is none of the files that are `taken`.
pub fn check_writable(path: &Path, taken: &[&Path]) -> Result<()> {
    ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
    let Some(target) = resolved(path) else { bail!("cannot write {}: its folder does not exist", path.display()) };
    let clashes = taken.iter().any(|other| resolved(other).as_ref() == Some(&target));
    ensure!(!clashes, "cannot write {}: this command also uses it for something else", path.display());
    Ok(())
}

/// The one true name of a file that may not exist yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    let folder = || fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok().filter(|folder| folder.is_dir());
    fs::canonicalize(path).ok().or_else(|| Some(folder()?.join(path.file_name()?)))
}

pub fn report(path: &Path, solution: &Solution) -> Result<()> {
    let page = solution.to_html()?;
    Ok(formats::save_with(path, |out| out.write_all(page.as_bytes()))?)
}
