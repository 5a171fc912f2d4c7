//! Which cells of a table's rows are a term's ids, and which its weight.

use super::header::{ALL_IDS, Header, ends_like_a_number};
use super::set_cells::{is_bracketed, names_sets};
use crate::error::excerpt;
use crate::text::{Row, chosen_column, looks_numeric};
use crate::{Columns, Error};

#[derive(Debug)]
pub(super) enum Layout {
    /// Rows of any length. Past `skipped` cells come the ids, and the last `numbers` are the weight and the error.
    Ragged { skipped: usize, numbers: usize },
    /// Each column of `ids`, which ascend, holds one id or none, or with `sets` a whole set.
    Fixed { ids: Vec<usize>, sets: bool, weight: Option<usize>, error: Option<usize> },
}

/// The cells of one row. Those of `ids` are not empty.
pub(super) struct Cells<'a> {
    pub ids: Vec<&'a str>,
    pub weight: Option<&'a str>,
    pub error: Option<&'a str>,
}

impl Layout {
    /// For a table with no header. Unless `columns` says otherwise, a weight ends each row if a number ends any.
    pub fn bare(rows: &[Row], columns: Option<&Columns>) -> Result<Self, Error> {
        let numbers = match columns {
            None => usize::from(rows.iter().any(ends_like_a_number)),
            Some(columns) => match closing_numbers(columns) {
                Some(numbers) => numbers,
                None => return Self::chosen(columns, None, rows),
            },
        };
        if rows.iter().all(|row| row.width() <= numbers + 1)
            && look_like_sets(rows.iter().filter(|row| row.width() > numbers), 0)
        {
            let (weight, error) = ((numbers > 0).then_some(1), (numbers > 1).then_some(2));
            return Ok(Self::Fixed { ids: vec![0], sets: true, weight, error });
        }
        Ok(Self::Ragged { skipped: 0, numbers })
    }

    /// For a table with a header. Unless `columns` chooses, each column must have a use or be known to be harmless.
    pub fn under(
        header: &Header,
        rows: &[Row],
        columns: Option<&Columns>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let skipped = header.index_columns(rows);
        if let Some(numbers) = ragged_numbers(header, skipped, rows) {
            return Ok(Self::Ragged { skipped, numbers: columns.and_then(closing_numbers).unwrap_or(numbers) });
        }
        if let Some(columns) = columns {
            return Self::chosen(columns, Some(header), rows);
        }
        let (mut ids, mut weight) = (header.id_columns(skipped), header.weight);
        let mut unknown = header.unknown(skipped, &ids);
        if ids.is_empty() && !unknown.is_empty() {
            ids.push(unknown.remove(0));
        }
        let may_weigh = |&last: &usize| ids.last() < Some(&last) && rows.iter().any(|row| looks_numeric(row.get(last)));
        if weight.is_none() && unknown.len() == 1 && may_weigh(&unknown[0]) {
            notes.push(format!("the weights are in {}; --columns chooses others", excerpt(header.names[unknown[0]])));
            weight = unknown.pop();
        }
        if let Some(&column) = unknown.first() {
            return Err(Error::ambiguous(format!(
                "column {}, {}, may hold ids, weights or neither; give --columns ids,NAME with the name of the \
                 weights' column, or --columns ids if there are none",
                column + 1,
                excerpt(header.names[column])
            ))
            .at(header.row.line()));
        }
        if ids.is_empty() {
            return Err(
                Error::invalid(format!("{} heads no column of ids", header.row.excerpt())).at(header.row.line())
            );
        }
        Ok(Self::fixed(ids, weight, header.error, Some(header), rows))
    }

    /// The columns of ids by name or number, or all of them as `ids`; then, if there are several words, the weight's.
    fn chosen(columns: &Columns, header: Option<&Header>, rows: &[Row]) -> Result<Self, Error> {
        let names = header.map_or(&[][..], |header| &header.names);
        let find = |word: &String| {
            chosen_column(names, word)?
                .ok_or_else(|| Error::invalid(format!("no header names a column {}", excerpt(word))))
        };
        let all_ids = columns.0[0] == ALL_IDS;
        let (id_words, numbers) = columns.0.split_at(if all_ids { 1 } else { (columns.0.len() - 1).max(1) });
        let numbers: Vec<usize> = numbers.iter().map(find).collect::<Result<_, _>>()?;
        let skipped = header.map_or(0, |header| header.index_columns(rows));
        let mut ids = match header.map(|header| header.id_columns(skipped)).filter(|ids| !ids.is_empty()) {
            _ if !all_ids => id_words.iter().map(find).collect::<Result<_, _>>()?,
            Some(ids) => ids,
            None => {
                let widest = rows.iter().map(Row::width).max().unwrap_or(0);
                (skipped..numbers.first().map_or(widest, |&weight| weight.min(widest))).collect()
            }
        };
        ids.retain(|column| !numbers.contains(column));
        ids.sort_unstable();
        if ids.is_empty() {
            return Err(Error::invalid("--columns leaves no column of ids; they come first, and then the weight"));
        }
        Ok(Self::fixed(ids, numbers.first().copied(), numbers.get(1).copied(), header, rows))
    }

    fn fixed(
        ids: Vec<usize>,
        weight: Option<usize>,
        error: Option<usize>,
        header: Option<&Header>,
        rows: &[Row],
    ) -> Self {
        let name = header.and_then(|header| header.names.get(ids[0]).copied()).unwrap_or_default();
        let sets = ids.len() == 1 && (names_sets(name) || name != "id1" && look_like_sets(rows.iter(), ids[0]));
        Self::Fixed { ids, sets, weight, error }
    }

    pub fn cells<'a>(&self, row: &Row<'a>) -> Cells<'a> {
        match self {
            Self::Ragged { skipped, numbers } => {
                let mut ids: Vec<&str> = row.cells().skip(*skipped).filter(|cell| !cell.is_empty()).collect();
                let tail = ids.split_off(ids.len().saturating_sub(*numbers));
                let number = |at: usize| (at < *numbers).then(|| tail.get(at).copied().unwrap_or_default());
                Cells { ids, weight: number(0), error: number(1) }
            }
            Self::Fixed { ids, weight, error, .. } => {
                let within = ids.iter().take_while(|&&column| column < row.width());
                let ids = within.map(|&column| row.get(column)).filter(|cell| !cell.is_empty()).collect();
                Cells { ids, weight: weight.map(|column| row.get(column)), error: error.map(|column| row.get(column)) }
            }
        }
    }
}

/// How many numbers `ids`, `ids,weight` and `ids,weight,error` put after the ids.
fn closing_numbers(columns: &Columns) -> Option<usize> {
    let words = [ALL_IDS, "weight", "error"];
    columns.0.iter().eq(words.iter().take(columns.0.len())).then(|| columns.0.len() - 1)
}

/// How many numbers end each row, if the header does not tie the ids to columns.
fn ragged_numbers(header: &Header, skipped: usize, rows: &[Row]) -> Option<usize> {
    if header.is_generic(skipped) {
        return Some(usize::from(rows.iter().any(ends_like_a_number)));
    }
    let numbers = [header.weight, header.error].into_iter().flatten();
    let is_set_and_numbers = names_sets(header.names[skipped]) && numbers.clone().eq(skipped + 1..header.names.len());
    let is_even = rows.iter().all(|row| row.width() == header.names.len());
    let is_sheet = header.row.comment().is_none() && (!header.row.is_spaced() || is_even);
    let is_ragged = !is_sheet || rows.iter().any(|row| row.width() > header.names.len());
    (is_set_and_numbers && is_ragged).then(|| numbers.count())
}

/// Whether a column's cells are all in brackets, or are numbers with several in some cell.
fn look_like_sets<'a>(rows: impl Iterator<Item = &'a Row<'a>>, column: usize) -> bool {
    let cells: Vec<&str> = rows.map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect();
    let separates = |c: char| " ,;".contains(c);
    let are_numbers = cells.iter().all(|cell| cell.chars().all(|c| c.is_ascii_digit() || separates(c)));
    are_numbers && cells.iter().any(|cell| cell.contains(separates))
        || !cells.is_empty() && cells.iter().all(|cell| is_bracketed(cell))
}
