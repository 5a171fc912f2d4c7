//! Reads the hidden items and the labels.

use std::path::Path;

use anyhow::{Result, bail};
use formats::{Ids, Instance, ReadOptions};

use crate::Model;
use crate::cli::args::{ItemNames, ListFlags, TextFlags};
use crate::cli::console::noting;

/// The ids of a black box, from `-n` or `--labels`.
pub fn ids(names: &ItemNames, text: &TextFlags) -> Result<Ids> {
    match (&names.labels, names.n) {
        (Some(path), _) => labels(path, names.read_options(text, true)),
        (None, Some(n)) if n as u64 <= formats::limits::N => Ok(Ids::range(n)),
        (None, Some(n)) => bail!("n = {n} is past the limit of {}", formats::limits::N),
        (None, None) => bail!("say how many items there are with -n N, or name them with --labels FILE"),
    }
}

pub fn hidden(path: &Path, model: Model, names: &ItemNames, list: &ListFlags, text: &TextFlags) -> Result<Instance> {
    Ok(noting(path, formats::read(path, model.kind(), &hidden_options(names, list, text)?)?))
}

/// How to read a `--hidden` file, with its labels if it has any.
pub fn hidden_options(names: &ItemNames, list: &ListFlags, text: &TextFlags) -> Result<ReadOptions> {
    let labels = names.labels.as_ref().map(|path| labels(path, names.read_options(text, false))).transpose()?;
    Ok(list.read_options(text).with_n(names.n).with_labels(labels))
}

fn labels(path: &Path, options: ReadOptions) -> Result<Ids> {
    Ok(noting(path, formats::read_labels(path, &options)?))
}
