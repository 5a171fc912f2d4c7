//! Labels in a column of a table, or in the wells of a plate grid.

use super::heading::{self, First, LABEL_NAMES, LONGEST_PREAMBLE};
use super::lines::{Label, is_comment};
use crate::Error;
use crate::error::excerpt;
use crate::read::{ReadOptions, words};
use crate::text::column::{Column, SAMPLED_COLUMNS};
use crate::text::{Delimiter, Plate, Row, Table, column_number, looks_numeric};

const ITEM_NAMES: &[&str] = &["sample", "coin", "item", "vertex", "node", "variable", "feature", "gene"];
const POSITION_NAMES: &[&str] = &["id", "index", "position", "coin", "vertex", "node"];
const WHOLE_LINES: &str = "took whole lines as the labels; --label-column chooses a column";
const ADVICE: &str = "choose one with --label-column, by name or from 1; `line` takes whole lines";

/// The labels, unless whole lines are the labels.
pub(super) fn labels(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Option<Vec<Label>>, Error> {
    let chosen = options.label_column.as_deref();
    let table = match Table::parse(text, &options.text) {
        Ok(table) if chosen == Some("line") || options.header == Some(false) => table,
        Ok(table) => table.with_corner(|row, below| {
            (chosen.is_some() || row.delimiter() == Delimiter::Tab) && Column::of(below, 0).counts_rows()
        })?,
        Err(error) if chosen.is_some_and(|name| name != "line") => return Err(error),
        Err(_) => return Ok(None),
    };
    let (mut rows, mut remarks) = (Vec::new(), Vec::new());
    for row in table.rows_and_comments() {
        let text = row.comment().filter(|_| row.get(0).starts_with('#')).map(|comment| format!("#{comment}"));
        if !is_comment(&text.unwrap_or_default(), row.line(), !rows.is_empty(), options, &mut remarks)?
            && (row.comment().is_none() || row.width() > 1)
        {
            rows.push(row);
        }
    }
    let named = chosen.and_then(|name| top(&rows).find_map(|(at, row)| Some((at, row.column(name)?))));
    let labels = match (chosen, named) {
        (Some("line"), None) => None,
        (Some("across" | "down"), None) | (None, _) => match Plate::find(&rows)? {
            Some(plate) => Some(of_plate(plate, chosen == Some("down"), chosen.is_none(), &mut remarks)),
            None if chosen.is_some() => {
                return Err(Error::invalid("the file has no plate grid, with letters and numbers"));
            }
            None => detected(&rows, text, options, notes)?,
        },
        (Some(name), _) => Some(match (column_number(name), named) {
            (Some(column), _) => by_number(&rows, column, options, &mut remarks)?,
            (None, Some((at, column))) => below_header(&rows, at, column),
            (None, None) => return Err(Error::invalid(format!("no header row names a column {}", excerpt(name)))),
        }),
    };
    if labels.is_some() {
        notes.append(&mut remarks);
    }
    Ok(labels)
}

fn top<'a>(rows: &'a [Row<'a>]) -> impl Iterator<Item = (usize, &'a Row<'a>)> {
    rows.iter().take(LONGEST_PREAMBLE).enumerate()
}

fn of_plate(Plate { mut wells, .. }: Plate, down: bool, is_assumed: bool, notes: &mut Vec<String>) -> Vec<Label> {
    if down {
        wells.sort_by_key(|well| well.column);
    }
    if is_assumed {
        notes.push(
            "the labels are the filled wells of a plate grid, row by row; --label-column down goes by columns"
                .to_owned(),
        );
    }
    wells.into_iter().map(|well| (well.cell.to_owned(), well.line)).collect()
}

fn cells(rows: &[Row], column: usize) -> Vec<Label> {
    rows.iter().map(|row| (row.get(column).to_owned(), row.line())).collect()
}

/// A column, in the order of the table's positions if it has any.
fn below_header(rows: &[Row], at: usize, column: usize) -> Vec<Label> {
    let body = &rows[at + 1..];
    let position = POSITION_NAMES.iter().find_map(|name| rows[at].column(name)).filter(|&position| position != column);
    cells(position.and_then(|position| by_position(body, position)).as_deref().unwrap_or(body), column)
}

fn by_number(rows: &[Row], column: usize, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<Label>, Error> {
    let start = rows.iter().position(|row| row.width() > column.max(rows[rows.len() - 1].width().min(2) - 1));
    let rows = &rows[start.ok_or_else(|| Error::invalid(format!("no row has a label in column {}", column + 1)))?..];
    let header = options.header.or(is_header(&rows[0], &rows[1..]).then_some(true));
    heading::remove(cells(rows, column), &options.clone().with_header(header), notes)
}

/// Whether a row has words above a column of numbers, or a word that only a header has.
fn is_header(row: &Row, below: &[Row]) -> bool {
    let heads = |(at, name): (usize, &str)| {
        let column = Column::of(below, at);
        !looks_numeric(name) && column.is_numeric() || First::of(name, column.cells()) == First::Header
    };
    row.width() > 1 && row.cells().take(SAMPLED_COLUMNS).enumerate().any(heads)
}

fn detected(
    rows: &[Row],
    text: &str,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<Vec<Label>>, Error> {
    let Some(last) = rows.last() else { return Ok(None) };
    let start = top(rows).find(|(_, row)| row.width() > 1).map_or(0, |(at, _)| at);
    let has_corner = rows[start].get(0).is_empty();
    if last.is_spaced() && options.text.delimiter.is_none() && !has_corner && !are_columns(rows) {
        if rows.len() > 1 && by_position(&rows[1..], 0).is_some() && last.width() == 2 {
            notes.push(WHOLE_LINES.to_owned());
        }
        return Ok(None);
    }
    if options.header != Some(false)
        && let Some((at, column)) = named_column(rows)?
    {
        if rows[at].width() > 2 || !Column::of(&rows[at + 1..], 1 - column.min(1)).is_whole() {
            notes.push(format!("the labels are in {}; --label-column chooses others", excerpt(rows[at].get(column))));
        }
        return Ok(Some(below_header(rows, at, column)));
    }

    let numbered = &rows[top(rows).find(|(_, row)| row.get(0).parse::<usize>().is_ok()).map_or(start, |(at, _)| at)..];
    let (body, is_comma) = (&rows[start..], last.delimiter() == Delimiter::Comma);
    if is_comma && body.iter().all(is_one_name) || numbered.iter().any(|row| row.width() < 2) {
        notes.extend(by_position(numbered, 0).filter(|_| last.width() > 1).map(|_| WHOLE_LINES.to_owned()));
        return Ok(None);
    }
    if let [only] = body
        && only.width() > 2
    {
        return Ok(Some(only.cells().map(|cell| (cell.to_owned(), only.line())).collect()));
    }
    // A frame gains a column of row numbers each time that it is read and saved.
    let column = body[0].cells().take_while(|name| words::is_unnamed(name)).count().clamp(1, last.width().max(2) - 1);
    let is_filtered_frame = has_corner && body[0].width() == column + 1 && Column::of(numbered, 0).is_whole();
    let ordered = by_position(numbered, 0).or(is_filtered_frame.then(|| numbered.to_vec()));
    if let Some(ordered) = ordered.filter(|_| !Column::of(numbered, column).is_fractional() || has_corner) {
        if last.width() > 2 || numbered.len() < rows.len() {
            let (column, line) = (column + 1, numbered[0].line());
            notes.push(format!("the labels are in column {column}, from line {line}; --label-column chooses others"));
        }
        return Ok(Some(cells(&ordered, column)));
    }
    let below = &body[1..];
    let is_data =
        |at: usize| below.len() > 1 && (Column::of(below, at).is_numeric() || !Column::of(below, at).is_distinct());
    // `Smith, Jo` is a name, and so perhaps is `Smith,Jo`.
    let is_prose = text.lines().nth(last.line() - 1).is_some_and(|line| line.contains(", "));
    let is_table = !is_comma
        || is_header(&body[0], below)
        || last.starts_quoted()
        || Column::of(body, 1).is_numeric()
        || !is_prose && (last.width() > 2 || is_data(0) || is_data(1));
    if is_table {
        return Err(Error::ambiguous(format!("{} has several columns; {ADVICE}", body[0].excerpt())).at(body[0].line()));
    }
    if !is_prose {
        notes.push(WHOLE_LINES.to_owned());
    }
    Ok(None)
}

/// Whether the spaces in these rows separate columns, and are not part of the labels.
fn are_columns(rows: &[Row]) -> bool {
    let Some(((first, below), last)) = rows.split_first().zip(rows.last()) else { return false };
    let is_even = rows.iter().all(|row| row.width() == last.width());
    let is_headed = !looks_numeric(first.get(1))
        && Column::of(below, 1).is_numeric()
        && !words::heads_items(&first.cells().collect::<Vec<_>>().join(" "));
    last.width() > 1
        && (last.starts_quoted()
            || is_even && is_headed && words::may_head_items(first.get(0)) && Column::of(below, 0).is_distinct())
}

/// The header row and the column that it names as that of the labels.
fn named_column(rows: &[Row]) -> Result<Option<(usize, usize)>, Error> {
    let is_wide = |at: usize| rows[at].width() > 1 || rows[at].starts_quoted() && rows[rows.len() - 1].width() == 2;
    for (at, row) in top(rows).filter(|&(at, _)| is_wide(at)) {
        let (body, usual) = (&rows[at + 1..], |names: &[&str]| names.iter().find_map(|name| row.column(name)));
        let numbers_rows = |&column: &usize| column == 0 && by_position(body, 0).is_some();
        let items = row
            .cells()
            .take(SAMPLED_COLUMNS)
            .enumerate()
            .filter(|(_, name)| words::heads_items(name) && !row.cells().take(SAMPLED_COLUMNS).any(looks_numeric));
        let mut items: Vec<usize> = items
            .map(|(column, _)| column)
            .filter(|column| !numbers_rows(column) && Column::of(body, *column).is_distinct())
            .collect();
        // A well says where an item is, and names it only if nothing else does.
        if items.len() > 1 {
            items.retain(|&column| ["well", "position", "index"].iter().all(|place| row.column(place) != Some(column)));
        }
        let usual = usual(LABEL_NAMES).or(usual(ITEM_NAMES)).or(row.column("id").filter(|id| items.contains(id)));
        match (usual.filter(|column| !numbers_rows(column)), &items[..]) {
            (Some(column), _) | (None, &[column]) => return Ok(Some((at, column))),
            (None, []) => {}
            (None, _) => {
                return Err(Error::ambiguous(format!("{} has several columns of names; {ADVICE}", row.excerpt()))
                    .at(row.line()));
            }
        }
    }
    Ok(None)
}

/// Whether the row's commas are part of a name: `2,4-dinitrophenol`, `N,N-dimethylaniline` or `(0,1)`.
fn is_one_name(row: &Row) -> bool {
    let is_locant = |text: &str| {
        (1..=2).contains(&text.trim_end_matches(['\'', '′']).len())
            && (looks_numeric(text.trim_end_matches(['\'', '′'])) || text.starts_with(['N', 'O', 'S', 'o', 'p']))
    };
    let ends_locants = |cell: &str| {
        cell.split_once('-').is_some_and(|(locant, name)| is_locant(locant) && name.contains(char::is_alphabetic))
    };
    let is_chemical = row.cells().skip(1).any(ends_locants) && row.get(0).rsplit('-').next().is_some_and(is_locant);
    row.width() == 1 || is_chemical || row.get(0).matches(['(', '[']).count() > row.get(0).matches([')', ']']).count()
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
