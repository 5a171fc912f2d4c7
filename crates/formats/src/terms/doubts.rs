//! Signs that a table of terms which parses does not mean what it was read as.

use std::collections::HashSet;

use super::draft::{Draft, Listed};
use super::header::{Header, numbers_columns};
use super::layout::Cells;
use super::roster::is_tagged;
use super::set_cells::{LIKELY_SEPARATORS, is_bracketed};
use crate::error::excerpt;
use crate::ids::as_number;
use crate::text::column::counts_rows;
use crate::text::{Row, Table, looks_numeric, normalized};
use crate::{Duplicates, Error, ReadOptions};

/// A pattern that holds on this many rows is no longer taken for chance.
const TELLING_ROWS: usize = 6;
/// The same for a column that counts the rows, which is a rarer chance.
const COUNTED_ROWS: usize = 3;

/// A delimiter inside a label or a number shifts the cells.
pub(super) fn check_widths(header: &Header, rows: &[Row]) -> Result<(), Error> {
    let Some(row) = rows.iter().find(|row| row.width() > header.names.len()) else { return Ok(()) };
    let cause = "has more cells than the header; quote any label or number that holds the delimiter";
    Err(Error::ambiguous(format!("{} {cause}", row.excerpt())).at(row.line()))
}

/// Where rows have any length, one that has lost its weight would give up its last id for it.
pub(super) fn check_ends(rows: &[Row]) -> Result<(), Error> {
    let ends_empty = |row: &&Row| row.padded_width() > row.width() && as_number(row.get(row.width() - 1)).is_some();
    let are_padded = rows.iter().all(|row| row.padded_width() == rows[0].padded_width())
        || rows.iter().filter(|row| row.padded_width() > row.width()).count() * 2 > rows.len();
    let Some(row) = rows.iter().find(ends_empty).filter(|_| !are_padded) else { return Ok(()) };
    let cause = "ends in an empty cell; give the term its weight, or remove the delimiter at the end";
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
    let ends_in_pair = |row: &Row| {
        let parts = row.get(row.width() - 1).split_once(',');
        parts.is_some_and(|(id, _)| id.bytes().all(|byte| byte.is_ascii_digit()))
    };
    if first.is_spaced()
        && options.text.delimiter.is_none()
        && options.text.decimal.is_none()
        && rows.iter().all(ends_in_pair)
    {
        let cause = "may end in a decimal comma, or in an id and a weight; give --decimal comma or --delimiter comma";
        return Err(Error::ambiguous(format!("{} {cause}", first.excerpt())).at(first.line()));
    }
    let is_widest = !first.is_spaced() && rows.iter().all(|row| row.padded_width() == first.width());
    if options.header.is_none() && numbers_columns(first) && is_widest && rows.len() > 1 {
        let cause =
            format!("{} may be a term or number the columns; give --header yes or --header no", first.excerpt());
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    if options.columns.is_some() {
        return Ok(());
    }
    if rows.len() >= COUNTED_ROWS && counts_rows(rows) && cells.iter().all(|cells| cells.ids.len() > 1) {
        let advice = "if it only numbers them, remove it or add a header that names it `index`";
        if !cells.iter().all(|cells| looks_numeric(cells.ids[1]) && !cells.ids[1].contains(' ')) {
            let cause = format!("the first column counts the rows; {advice}, and otherwise give --columns ids,weight");
            return Err(Error::ambiguous(cause).at(first.line()));
        }
        notes.push(format!("the first column counts the rows, and was read as ids; {advice}"));
    }
    if let Some(id) = joined_ids(cells) {
        notes.push(format!("took {} for one id; under the header `ids,weight` such a cell is a set", excerpt(id)));
    }
    let numbers = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).map(as_number).collect::<Option<Vec<_>>>();
    let Some(numbers) = rows.iter().map(numbers).collect::<Option<Vec<_>>>() else { return Ok(()) };
    let could_be_ids =
        |row: &Vec<i64>| row.iter().all(|&id| id >= 0) && row.iter().collect::<HashSet<_>>().len() == row.len();
    let varies = numbers.iter().any(|row| row.last() != numbers[0].last());
    let advice = "--columns ids reads them as ids, with weights of 1";
    let firsts: HashSet<i64> = numbers.iter().map(|row| row[0]).collect();
    if numbers.iter().all(|row| row.len() == 2)
        && firsts.len() < numbers.len()
        && options.duplicates == Duplicates::Auto
    {
        let cause = format!(
            "the first ids repeat, so the last numbers may be no weights; {advice}, and --columns ids,weight as weights"
        );
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    if !varies || !numbers.iter().all(could_be_ids) {
        return Ok(());
    }
    if rows.len() >= TELLING_ROWS && numbers.iter().all(|row| row.is_sorted()) {
        let cause =
            format!("the rows' last numbers look like ids, not weights; {advice}, and --columns ids,weight as weights");
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    notes.push(format!("took the rows' last numbers as weights; {advice}"));
    Ok(())
}

/// A lone id such as `salt:lime`, one of whose parts is in another too.
fn joined_ids<'a>(cells: &[Cells<'a>]) -> Option<&'a str> {
    let lone: Vec<&str> =
        cells.iter().flat_map(|cells| cells.ids.first().filter(|id| !is_bracketed(id))).copied().collect();
    let parts = |id: &'a str| id.split(LIKELY_SEPARATORS).filter(|part| !part.is_empty());
    let mut seen = HashSet::new();
    let is_shared = lone.iter().flat_map(|id| parts(id)).any(|part| !seen.insert(part));
    let are_lone = cells.iter().all(|cells| cells.ids.len() < 2);
    lone.into_iter()
        .find(|id| is_shared && are_lone && parts(id).nth(1).is_some() && !looks_numeric(&id.replace(' ', "")))
}

/// Refuses rows that are no terms, and terms that pass for comments.
pub(super) fn check_terms(table: &Table, rows: &[Row], options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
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
    let like_term = |row: &Row| is_tagged(row) && looks_numeric(row.get(row.width() - 1));
    let has_names = (0..draft.roster.len()).any(|place| as_number(draft.roster.id(place)).is_none());
    match table
        .rows_and_comments()
        .find(like_term)
        .filter(|_| draft.roster.declared.m.is_none() && options.comments.is_none())
    {
        Some(row) if has_names => Err(Error::ambiguous(format!(
            "{} may be a comment or a term; put quotes round {}, or give --comments yes or no",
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
