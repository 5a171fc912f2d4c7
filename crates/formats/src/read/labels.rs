//! Files that name the coins or vertices.

use std::collections::HashMap;
use std::path::Path;

use super::ReadOptions;
use crate::error::{counted, excerpt};
use crate::ids::check_name;
use crate::text::{Delimiter, Row, Table, decode, read_bytes, unguarded};
use crate::{Error, Ids, Noted, limits};

const LABEL_NAMES: &[&str] = &["label", "labels", "name", "names"];
/// Headers that are only taken as such where the file has several columns, or one row too many.
const ITEM_NAMES: &[&str] = &["sample", "coin", "item", "vertex", "node", "variable", "feature", "gene", "id"];
const POSITION_NAMES: &[&str] = &["id", "index", "position", "coin", "vertex", "node"];
const LONGEST_PREAMBLE: usize = 10;

/// A label and its line.
type Label = (String, usize);

/// Reads a labels file.
///
/// # Errors
/// If the file cannot be read, and those of [`parse_labels`]. They name the file.
pub fn read_labels(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Noted<Ids>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse_labels(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads the labels of the positions `0..n`: one on each line, or a table with a `label` or `name` column, or rows of
/// a position and a label. Of the `options`, the text settings, the header and `n` apply.
///
/// # Errors
/// If a label is missing or repeats, the label column is in doubt, or there are not `n` labels.
///
/// # Examples
/// ```
/// let labels = formats::parse_labels(b"C#\nSmith, Jo\n", &formats::ReadOptions::default())?.value;
/// assert_eq!(labels, formats::Ids::from_names(["C#", "Smith, Jo"])?);
/// # Ok::<(), formats::Error>(())
/// ```
pub fn parse_labels(bytes: &[u8], options: &ReadOptions) -> Result<Noted<Ids>, Error> {
    let Noted { value: text, mut notes } = decode(bytes, &options.text)?;
    limits::check_lines(&text)?;
    // Lines that do not split as a table are labels as they stand.
    let table = Table::parse(&text, &options.text)
        .ok()
        .filter(|table| table.delimiter() != Delimiter::Space || options.text.delimiter.is_some());
    let labels = match table.map(|table| from_table(&table, options)).transpose()?.flatten() {
        Some(labels) => labels,
        None => from_lines(&text, options, &mut notes)?,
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
            Err(Error::invalid(format!("the file has {}, but n is {n}", counted(labels.len(), "label"))))
        }
        None if labels.is_empty() => Err(Error::invalid("the file has no labels")),
        _ => Ok(Noted { value: Ids::from_names(labels.into_iter().map(|(label, _)| label))?, notes }),
    }
}

fn from_table(table: &Table, options: &ReadOptions) -> Result<Option<Vec<Label>>, Error> {
    let is_remark = |row: &Row| row.comment().is_some() && (row.width() < 2 || row.get(0).starts_with("# "));
    let rows: Vec<Row> = table.rows_and_comments().filter(|row| !is_remark(row)).collect();
    let top = rows.iter().take(if options.header == Some(false) { 0 } else { LONGEST_PREAMBLE }).enumerate();
    let named = |row: &Row, names: &[&str]| names.iter().find_map(|name| row.column(name));
    let header = top.filter(|(_, row)| row.width() > 1).find_map(|(at, row)| {
        Some((at, named(row, LABEL_NAMES).or_else(|| named(row, ITEM_NAMES))?, named(row, POSITION_NAMES)))
    });
    let (body, label, position) = match header {
        // Under `id,colour` the ids are positions if they count up, and labels otherwise.
        Some((at, 0, Some(0))) if by_position(&rows[at + 1..], 0).is_some() => (&rows[at + 1..], 1, Some(0)),
        Some((at, label, position)) => (&rows[at + 1..], label, position),
        None => {
            let start = rows.iter().take(LONGEST_PREAMBLE).position(|row| row.get(0).parse::<usize>().is_ok());
            let body = &rows[start.unwrap_or(0)..];
            if body.is_empty() || body.iter().any(|row| row.width() < 2) {
                return Ok(None);
            }
            if by_position(body, 0).is_some() {
                (body, 1, Some(0))
            } else if table.delimiter() == Delimiter::Comma {
                return Ok(None);
            } else {
                let cause = format!("{} has several columns; head the one to use with `label`", body[0].excerpt());
                return Err(Error::ambiguous(cause).at(body[0].line()));
            }
        }
    };
    let ordered = position.filter(|&column| column != label).and_then(|column| by_position(body, column));
    Ok(Some(ordered.as_deref().unwrap_or(body).iter().map(|row| (row.get(label).to_owned(), row.line())).collect()))
}

/// The rows in the order of a column, if it numbers them from 0 or 1 without a gap.
fn by_position<'a>(rows: &[Row<'a>], column: usize) -> Option<Vec<Row<'a>>> {
    let numbered = rows.iter().map(|row| Some((row.get(column).parse::<usize>().ok()?, *row)));
    let mut numbered: Vec<_> = numbered.collect::<Option<_>>()?;
    numbered.sort_by_key(|&(number, _)| number);
    let first = numbered.first()?.0;
    let gapless = first <= 1 && numbered.iter().zip(first..).all(|(&(number, _), wanted)| number == wanted);
    gapless.then(|| numbered.into_iter().map(|(_, row)| row).collect())
}

fn from_lines(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<Label>, Error> {
    let lines =
        text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.starts_with("# ") && !line.starts_with("sep="));
    // A spreadsheet pads rows with its delimiter.
    let lines = lines.map(|(label, line)| (label.trim_end_matches([',', ';', '\t', ' ']), line));
    let mut labels: Vec<Label> =
        lines.filter(|(label, _)| !label.is_empty()).map(|(label, line)| (unquoted(label), line)).collect();
    let one_of = |names: &[&str], (label, _): &Label| names.contains(&label.to_lowercase().as_str());
    let surplus = options.n.map(|n| labels.len().saturating_sub(n));
    let header = match (options.header, surplus) {
        (Some(false), _) | (None, Some(0)) => None,
        (_, Some(surplus @ 1..)) if one_of(ITEM_NAMES, &labels[surplus - 1]) => Some(surplus - 1),
        (header, _) => {
            // Further down, `name` is a header only if a gap sets a title apart from it, or if n says so.
            let heads = |at: usize| {
                at == 0
                    || surplus == Some(at + 1)
                    || labels[at].1 > at + 1
                    || labels[at].0.to_lowercase().starts_with("label")
            };
            let named =
                (0..labels.len().min(LONGEST_PREAMBLE)).find(|&at| one_of(LABEL_NAMES, &labels[at]) && heads(at));
            named.or(header.filter(|_| !labels.is_empty()).map(|_| 0))
        }
    };
    if let Some(at) = header {
        let (name, line) = &labels[at];
        notes.push(format!("line {line}: took {} as the header; the labels follow it", excerpt(name)));
        labels.drain(..=at);
    } else if let ([(title, line), (_, next), rest @ ..], None, None) = (&labels[..], options.header, options.n) {
        let gapless = !rest.is_empty() && rest.iter().zip(next + 1..).all(|((_, line), wanted)| *line == wanted);
        if *next > line + 1 && gapless && title.contains(' ') {
            let cause = format!("{} may be a title or a label; put `# ` before a title, or give -n", excerpt(title));
            return Err(Error::ambiguous(cause).at(*line));
        }
        if one_of(ITEM_NAMES, &labels[0]) {
            notes.push(format!("line {line}: took {} as a label; --header yes skips it", excerpt(title)));
        }
    }
    Ok(labels)
}

fn unquoted(line: &str) -> String {
    let inner = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match inner.filter(|inner| !inner.replace("\"\"", "").contains('"')) {
        Some(inner) => unguarded(&inner.replace("\"\"", "\"")).to_owned(),
        None => unguarded(line).to_owned(),
    }
}
