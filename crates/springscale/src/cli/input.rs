//! Reads the hidden items and the labels.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use formats::text::TextOptions;
use formats::{Id, Ids, Instance, ReadOptions};
use oracle::Simulated;

use crate::cli::args::{ItemNames, ListFlags, TextFlags};
use crate::cli::console::{counted, noting};
use crate::cli::search::Model;

/// The ids of a black box, from `-n` or `--labels`.
pub fn ids(names: &ItemNames, text: &TextFlags) -> Result<Ids> {
    match (&names.labels, names.n) {
        (Some(path), n) => labels(path, text.read_options().with_n(n)),
        (None, Some(n)) if n as u64 <= formats::limits::N => Ok(Ids::range(n)),
        (None, Some(n)) => bail!("n = {n} is past the limit of {}", formats::limits::N),
        (None, None) => bail!("say how many items there are with -n N, or name them with --labels FILE"),
    }
}

pub fn hidden(path: &Path, model: Model, names: &ItemNames, list: &ListFlags, text: &TextFlags) -> Result<Instance> {
    let read = |n| formats::read(path, model.kind(), &list.read_options(text).with_n(n));
    let Some(labels_path) = &names.labels else { return Ok(noting(path, read(names.n)?)) };
    // The flags about layout describe the hidden file.
    let options = ReadOptions::default().with_text(TextOptions::default().with_encoding(text.encoding));
    let labels = labels(labels_path, options.with_n(names.n))?;
    let mut hidden = read(None)?;
    hidden.notes.retain(|remark| !remark.contains("-n sets it"));
    relabel(noting(path, hidden), model, labels).with_context(|| path.display().to_string())
}

pub fn simulate(hidden: &Instance) -> Simulated {
    Simulated::graph(hidden.entries().iter().copied()).with_offset(hidden.offset())
}

fn labels(path: &Path, options: ReadOptions) -> Result<Ids> {
    Ok(noting(path, formats::read_labels(path, &options)?))
}

/// A name in the hidden file is a label. A number is a place among the labels, from 0 or, if the file has as many ids
/// as there are labels, from its first id.
fn relabel(hidden: Instance, model: Model, labels: Ids) -> Result<Instance> {
    let n = labels.len();
    let places: HashMap<Id, usize> = (0..n).map(|place| (labels.id(place), place)).collect();
    let place = |position| {
        let id = hidden.ids().id(position);
        let place = match &id {
            Id::Name(_) => places.get(&id).copied(),
            Id::Number(_) if hidden.n() == n => Some(position),
            Id::Number(number) => usize::try_from(*number).ok().filter(|&place| place < n),
        };
        place.with_context(|| format!("the id {:?} is not among the {}", id.to_string(), counted(n as u64, "label")))
    };
    let entries = hidden.entries().iter().map(|&(u, v, weight)| Ok((place(u)?, place(v)?, weight)));
    let entries = entries.collect::<Result<Vec<_>>>()?;
    Ok(model.instance(labels, entries.into_iter())?.with_offset(hidden.offset()))
}
