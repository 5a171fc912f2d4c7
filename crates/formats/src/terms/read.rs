//! From a file to a list of terms: decode, choose the reader, then settle the ids and repeats.

use std::path::Path;

use super::draft::Draft;
use super::{TermList, json, table};
use crate::declaration::check_basis;
use crate::read::{detect_format, is_adjacency_matrix, refuse_foreign, spin};
use crate::text::{comment_text, decode, normalized, read_bytes};
use crate::{Error, Format, Kind, Noted, ReadOptions};

/// Reads terms from a file.
///
/// # Errors
/// If the file cannot be read, and those of [`parse`]. They name the file.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Noted<TermList>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads terms from the bytes of a table, of HIF, of a JSON result, or of any file of coins or of a graph.
///
/// The `options` mean what they do for a graph, but that their columns may be `ids`, `ids,WEIGHT` or
/// `ids,WEIGHT,ERROR`, where the word `ids` stands for all the columns of ids.
///
/// # Cost
/// Memory in proportion to the bytes, whatever the headers claim, and one sort of the terms.
///
/// # Errors
/// If the content is malformed, ambiguous or past the [`limits`](crate::limits), an id is not among the labels,
/// or the weights are Fourier coefficients.
///
/// # Examples
/// ```
/// let labels = formats::Ids::from_names(["salt", "lime", "chilli"])?;
/// let options = formats::ReadOptions::default().with_labels(labels.clone());
/// let list = formats::terms::parse(b"0 2 -1.5\n", &options)?.value;
/// assert_eq!((list.ids(), list.terms()[0].positions()), (&labels, &[0, 2][..]));
/// # Ok::<(), formats::Error>(())
/// ```
pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Noted<TermList>, Error> {
    let list = parse_either_basis(bytes, options)?;
    check_basis(list.value.is_spin()).map(|()| list)
}

/// Like [`read`], but also takes a table or HIF of Fourier coefficients. Ask the list whether it
/// [is one](TermList::is_spin).
///
/// # Errors
/// The others of [`read`].
pub fn read_either_basis(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Noted<TermList>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse_either_basis(&bytes, options)).map_err(|error| error.in_file(path))
}

fn parse_either_basis(bytes: &[u8], options: &ReadOptions) -> Result<Noted<TermList>, Error> {
    let Noted { value: text, notes } = decode(bytes, &options.text)?;
    match options.format.unwrap_or_else(|| format_of(&text, options)) {
        Format::Json => {
            let mut draft = Draft { notes, ..Draft::default() };
            if json::read(&text, options, &mut draft)? { draft.finish(options) } else { from_instance(bytes, options) }
        }
        Format::List if is_own_table(&text) || options.format.is_some() => parse_table(&text, options, notes),
        // networkx's attributes after each pair are an edge list's business.
        Format::List if text.lines().any(ends_in_dictionary) => from_instance(bytes, options),
        Format::List => {
            refuse_foreign(&text)?;
            parse_table(&text, options, notes).or_else(|error| match is_adjacency_matrix(&text, options) {
                true => from_instance(bytes, options),
                false => Err(error),
            })
        }
        _ => from_instance(bytes, options),
    }
}

pub(crate) fn parse_table(text: &str, options: &ReadOptions, mut notes: Vec<String>) -> Result<Noted<TermList>, Error> {
    options.check_attributes(Format::List)?;
    let vartype = if options.vartype.is_none() { spin::in_comments(text, &mut notes)? } else { None };
    let mut draft = Draft { notes, vartype, ..Draft::default() };
    table::read(text, options, &mut draft)?;
    draft.finish(options)
}

/// Whether the header is one that [`write`](fn@super::write) gives, above rows that are no list of coins or edges.
pub(crate) fn is_own_table(text: &str) -> bool {
    const OPENING_LINES: usize = 5;
    text.lines()
        .take(OPENING_LINES)
        .map(normalized)
        .any(|header| matches!(header.as_str(), "idsweight" | "idsweighterror") || header.starts_with("id1id2id3"))
}

fn ends_in_dictionary(line: &str) -> bool {
    line.ends_with('}') && (line.ends_with(" {}") || line.contains("{'") && line.contains("': "))
}

/// Rows of numbers are terms, unless the file marks them as something else.
fn format_of(text: &str, options: &ReadOptions) -> Format {
    match detect_format(text, Kind::Graph, options) {
        Format::Gset if counts_its_rows(text) => Format::Gset,
        marked @ (Format::MatrixMarket | Format::Dimacs | Format::Qubo) => marked,
        marked @ (Format::GraphMl | Format::Gml | Format::Json) => marked,
        _ => Format::List,
    }
}

/// Whether the first row ends in the number of rows after it.
fn counts_its_rows(text: &str) -> bool {
    let mut rows = text.lines().filter(|line| !line.trim().is_empty() && comment_text(line).is_none());
    rows.next().and_then(|first| first.split_whitespace().next_back()?.parse().ok()) == Some(rows.count())
}

fn from_instance(bytes: &[u8], options: &ReadOptions) -> Result<Noted<TermList>, Error> {
    let read = |kind| crate::parse(bytes, kind, options);
    let Noted { value, notes } = read(Kind::Graph).or_else(|error| read(Kind::Coins).map_err(|_| error))?;
    Ok(Noted { value: TermList::from(&value), notes })
}
