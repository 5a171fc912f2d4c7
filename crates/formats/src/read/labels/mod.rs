//! Files that name the coins or vertices.

mod heading;
mod lines;
mod printed;
mod table;

use std::collections::HashMap;
use std::path::Path;

use super::ReadOptions;
use crate::error::{counted, excerpt};
use crate::ids::check_name;
use crate::text::{decode, read_bytes};
use crate::{Error, Ids, Noted, limits};

/// Reads a labels file.
///
/// # Errors
/// If the file cannot be read, and those of [`parse_labels`]. They name the file.
pub fn read_labels(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Noted<Ids>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse_labels(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads the labels of the positions `0..n`: one on each line, a column of a table, the wells of a plate grid, or a
/// JSON list.
/// Of the `options`, the text settings, the label column, the header, the comments and `n` apply.
///
/// # Errors
/// If a label is missing or repeats, the header or the label column is in doubt, or there are not `n` labels.
///
/// # Examples
/// ```
/// let labels = formats::parse_labels(b"C#\nSmith, Jo\n", &formats::ReadOptions::default())?.value;
/// assert_eq!(labels, formats::Ids::from_names(["C#", "Smith, Jo"])?);
/// # Ok::<(), formats::Error>(())
/// ```
pub fn parse_labels(bytes: &[u8], options: &ReadOptions) -> Result<Noted<Ids>, Error> {
    let Noted { value: text, mut notes } = decode(bytes, &options.text)?;
    let listed = if options.label_column.is_none() { printed::labels(&text)? } else { None };
    limits::check_lines(&text)?;
    let labels = match listed.map_or_else(|| table::labels(&text, options, &mut notes), |labels| Ok(Some(labels)))? {
        Some(labels) => labels,
        None => heading::remove(lines::labels(&text, options, &mut notes)?, options, &mut notes)?,
    };
    let mut lines = HashMap::new();
    for (label, line) in &labels {
        check_name(label).map_err(|error| error.at(*line))?;
        if let Some(first) = lines.insert(label, line) {
            return Err(Error::invalid(format!("the label {} is also on line {first}", excerpt(label))).at(*line));
        }
    }
    match options.n {
        Some(n) if n != labels.len() => {
            let advice = if n + 1 == labels.len() { "; --label-header yes skips a header" } else { "" };
            Err(Error::invalid(format!("the file has {}, but n is {n}{advice}", counted(labels.len(), "label"))))
        }
        None if labels.is_empty() => Err(Error::invalid("the file has no labels")),
        _ => Ok(Noted { value: Ids::from_names(labels.into_iter().map(|(label, _)| label))?, notes }),
    }
}
