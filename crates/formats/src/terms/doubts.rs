//! Signs that a table of terms which parses does not mean what it was read as.

use std::collections::HashSet;

use super::draft::{Draft, Listed};
use super::header::{Header, counts_rows, numbers_columns};
use super::layout::Cells;
use crate::error::excerpt;
use crate::ids::as_number;
use crate::text::{Row, Table, looks_numeric, normalized};
use crate::{Error, ReadOptions};

/// A pattern that holds on this many rows is no longer taken for chance.
const TELLING_ROWS: usize = 6;

/// A delimiter inside a label or a number shifts the cells.
pub(super) fn check_widths(header: &Header, rows: &[Row]) -> Result<(), Error> {
    let Some(row) = rows.iter().find(|row| row.width() > header.names.len()) else { return Ok(()) };
    let cause = "has more cells than the header; quote any label or number that holds the delimiter";
    Err(Error::ambiguous(format!("{} {cause}", row.excerpt())).at(row.line()))
}

/// With no header or declaration, only the numbers can show that a column is not what its place says.
pub(super) fn check_bare(
    rows: &[Row],
    cells: &[Cells],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    let Some(first) = rows.first() else { return Ok(()) };
    let is_widest = !first.is_spaced() && rows.iter().all(|row| row.padded_width() == first.width());
    if options.header.is_none() && numbers_columns(first) && is_widest && rows.len() > 1 {
        let cause =
            format!("{} may be a term or number the columns; give --header yes or --header no", first.excerpt());
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    if options.columns.is_some() {
        return Ok(());
    }
    if rows.len() >= TELLING_ROWS && counts_rows(rows) && cells.iter().all(|cells| cells.ids.len() > 1) {
        notes.push("the first column counts the rows, and was read as ids; a header can name it `index`".to_owned());
    }
    let numbers = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).map(as_number).collect::<Option<Vec<_>>>();
    let Some(numbers) = rows.iter().map(numbers).collect::<Option<Vec<_>>>() else { return Ok(()) };
    let could_be_ids =
        |row: &Vec<i64>| row.iter().all(|&id| id >= 0) && row.iter().collect::<HashSet<_>>().len() == row.len();
    let varies = numbers.iter().any(|row| row.last() != numbers[0].last());
    if !varies || !numbers.iter().all(could_be_ids) {
        return Ok(());
    }
    let advice = "--columns ids reads them as ids, with weights of 1";
    if rows.len() >= TELLING_ROWS && numbers.iter().all(|row| row.is_sorted()) {
        let cause =
            format!("the rows' last numbers look like ids, not weights; {advice}, and --columns ids,weight as weights");
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    notes.push(format!("took the rows' last numbers as weights; {advice}"));
    Ok(())
}

/// Refuses rows that are no terms, and terms that pass for comments.
pub(super) fn check_terms(table: &Table, rows: &[Row], draft: &mut Draft) -> Result<(), Error> {
    let refuse =
        |at: usize, cause: &str| Err(Error::ambiguous(format!("{} {cause}", rows[at].excerpt())).at(rows[at].line()));
    // A pair that repeats its id is how an edge list gives a vertex weight.
    let repeats = |term: &Listed| {
        term.members.len() > 2 && term.members.iter().collect::<HashSet<_>>().len() < term.members.len()
    };
    if let Some(at) = draft.terms.iter().position(repeats) {
        return refuse(at, "has an id twice; if the table holds 0/1 columns and readings, it is data for `fit --data`");
    }
    if let Some(at) = (0..rows.len()).filter(|&at| draft.terms[at].members.is_empty()).nth(1) {
        return refuse(at, "is a second weight with no id; put each term's ids before it, or give --columns ids");
    }
    if let Some((Listed { members, weight, .. }, others @ [_, _, ..])) = draft.terms.split_last()
        && let [only] = members[..]
        && ["total", "grandtotal", "sum"].contains(&normalized(draft.roster.id(only)).as_str())
        && draft.roster.declared.m.is_none()
        && (others.iter().map(|term| term.weight).sum::<f64>() - weight).abs() <= 0.01 * weight.abs().max(1.0)
    {
        return refuse(others.len(), "looks like the sum of the rows above; remove it, or rename the item");
    }
    let like_term = |row: &Row| {
        let is_tagged = row.comment().is_some_and(|comment| comment.starts_with(char::is_alphanumeric));
        is_tagged && row.width() > 1 && looks_numeric(row.get(row.width() - 1))
    };
    let has_names = (0..draft.roster.len()).any(|place| as_number(draft.roster.id(place)).is_none());
    match table.rows_and_comments().find(like_term).filter(|_| draft.roster.declared.m.is_none()) {
        Some(row) if has_names => Err(Error::ambiguous(format!(
            "{} may be a comment or a term; put a space after the marker, or quotes round {}",
            row.excerpt(),
            excerpt(row.get(0))
        ))
        .at(row.line())),
        row => {
            draft.notes.extend(row.map(|row| format!("line {}: skipped {} as a comment", row.line(), row.excerpt())));
            Ok(())
        }
    }
}
