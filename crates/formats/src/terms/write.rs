//! From a list of terms to a file.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::{Term, TermList};
use crate::choice::choice;
use crate::declaration::Declaration;
use crate::text::{is_missing, looks_numeric, quoted, spreadsheet_cell, unguarded, weight_text};
use crate::{Error, Id, Instance, save_with};

/// Up to this many items, HIF lists those in no term too. Past it only the declaration counts them.
const LISTED_NODES: usize = 2_000_000;

choice! {
    /// A format that terms can be written in. [`read`](super::read) takes them all back.
    Output {
        /// The table for standard output: a line `# n=… m=…`, then each term's ids and weight, separated by tabs.
        Table = "table" | "txt",
        /// CSV with the columns `id1`, `id2`, … and `weight`, safe to open in a spreadsheet.
        Csv = "csv",
        /// The table, safe to open in a spreadsheet.
        Tsv = "tsv",
        /// The Hypergraph Interchange Format, which is JSON.
        Hif = "hif" | "json",
    }
}

impl Output {
    /// The format that a path's extension stands for.
    ///
    /// # Errors
    /// If it stands for none.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let format = path.as_ref().extension().and_then(|extension| extension.to_str()?.parse().ok());
        let cause = "for terms the extension must be .csv, .tsv, .txt, or .hif or .json for HIF";
        format.ok_or_else(|| Error::invalid(cause).in_file(path.as_ref()))
    }
}

/// Writes a list of terms, through a buffer that it flushes. Weights keep every bit.
///
/// # Errors
/// Those of `out`, such as a closed pipe.
pub fn write(out: impl Write, list: &TermList, format: Output) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    if format == Output::Hif { hif(&mut out, list) } else { table(&mut out, list, format) }?;
    out.flush()
}

/// Writes a list of terms to a file, atomically, in the format of its extension.
///
/// # Errors
/// Those of [`Output::from_path`] and [`save_with`].
pub fn save(path: impl AsRef<Path>, list: &TermList) -> Result<(), Error> {
    let format = Output::from_path(&path)?;
    save_with(path, |out| write(out, list, format))
}

/// It leaves the offset out, which each format has a place for.
fn declaration(list: &TermList) -> io::Result<Declaration> {
    let items = Instance::coins(list.ids().clone(), []).map_err(io::Error::other)?.with_partial(list.is_partial());
    let misleads = |id: &Id| matches!(id, Id::Name(name) if looks_numeric(name) || is_missing(name));
    let names = list.ids().listed().iter().any(misleads);
    Ok(Declaration { m: Some(list.terms().len() as u64), names, spin: list.is_spin(), ..Declaration::of(&items) })
}

fn table(out: &mut dyn Write, list: &TermList, format: Output) -> io::Result<()> {
    let has_errors = list.has_errors();
    let numbers: &[&str] = if has_errors { &["weight", "error"] } else { &["weight"] };
    // Readers of CSV expect each row to have every column.
    let (delimiter, id_columns) = if format == Output::Csv { (",", list.order().max(1)) } else { ("\t", 0) };
    if format == Output::Csv {
        // CSV has no comments, so it gets one only where something would be lost without.
        if declaration(list)?.names || list.is_partial() || list.is_spin() || list.touched().len() < list.n().max(1) {
            writeln!(out, "# {}", declaration(list)?)?;
        }
        (1..=id_columns).try_for_each(|column| write!(out, "id{column},"))?;
    } else {
        write!(out, "# {}\n# ids\t", declaration(list)?)?;
    }
    writeln!(out, "{}", numbers.join(delimiter))?;

    let cell = |&position: &usize| match list.ids().id(position) {
        Id::Number(number) => number.to_string(),
        Id::Name(name) if format == Output::Table && unguarded(&name) == name => quoted(&name).into_owned(),
        Id::Name(name) => spreadsheet_cell(&name),
    };
    let constant = (list.offset() != 0.0).then(|| Term::new([], list.offset()));
    for term in constant.iter().chain(list.terms()) {
        let mut cells: Vec<String> = term.positions().iter().map(cell).collect();
        cells.resize(cells.len().max(id_columns), String::new());
        cells.push(weight_text(term.weight()));
        cells.extend(has_errors.then(|| term.error().map_or("NA".to_owned(), weight_text)));
        writeln!(out, "{}", cells.join(delimiter))?;
    }
    Ok(())
}

fn hif(out: &mut dyn Write, list: &TermList) -> io::Result<()> {
    let id = |position: usize| list.ids().id(position).to_json();
    let metadata = json!({"springscale": declaration(list)?.to_string(), "offset": list.offset()});
    write!(out, "{{\n  \"network-type\": \"undirected\",\n  \"metadata\": {metadata}")?;
    let nodes = if list.n() <= LISTED_NODES { (0..list.n()).collect() } else { list.touched() };
    records(out, "nodes", nodes.into_iter().map(|node| json!({"node": id(node)})))?;
    let edge = |(edge, term): (usize, &Term)| {
        // The standard has a `weight` of its own, but XGI reads only `attrs`.
        let mut attrs = json!({"weight": term.weight()});
        if let Some(error) = term.error() {
            attrs["error"] = error.into();
        }
        json!({"edge": edge, "weight": term.weight(), "attrs": attrs})
    };
    records(out, "edges", list.terms().iter().enumerate().map(edge))?;
    let incidences = list
        .terms()
        .iter()
        .enumerate()
        .flat_map(|(edge, term)| term.positions().iter().map(move |&node| json!({"edge": edge, "node": id(node)})));
    records(out, "incidences", incidences)?;
    writeln!(out, "\n}}")
}

fn records(out: &mut dyn Write, key: &str, records: impl Iterator<Item = Value>) -> io::Result<()> {
    let mut separator = "";
    write!(out, ",\n  \"{key}\": [")?;
    for record in records {
        write!(out, "{}\n    {record}", std::mem::replace(&mut separator, ","))?;
    }
    out.write_all(b"\n  ]")
}
