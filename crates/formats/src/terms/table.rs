//! Tables of terms: on each row a term's ids, and then its weight.

use super::doubts;
use super::draft::{Draft, Listed};
use super::header::Header;
use super::layout::{Cells, Layout};
use super::set_cells::{SetCells, split_table};
use crate::error::{counted, excerpt};
use crate::text::{Row, is_missing};
use crate::{Error, ReadOptions};

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let table = split_table(text, options, Header::follows_row_numbers)?;
    let (rows, declared_at) = draft.roster.rows_and_declaration(&table, options)?;
    let (header, above) = Header::find(&table, &rows, options);
    let (preamble, rows) = rows.split_at(above);
    if rows.is_empty() && declared_at.is_none() {
        return Err(Error::invalid("the file is empty: it lists no term and declares no n"));
    }
    if let Some(header) = header.as_ref().filter(|header| header.weight.is_none() && above > 0) {
        draft.notes.push(format!("line {}: took {} as the header", header.row.line(), header.row.excerpt()));
    }
    for title in preamble.iter().filter(|row| header.as_ref().is_none_or(|header| header.row.line() != row.line())) {
        draft.notes.push(format!("line {}: skipped {} as a title", title.line(), title.excerpt()));
    }
    let layout = match &header {
        Some(header) => Layout::under(header, rows, options.columns.as_ref(), &mut draft.notes)?,
        None => Layout::bare(rows, options.columns.as_ref())?,
    };
    if let (Some(header), Layout::Fixed { .. }) = (&header, &layout) {
        doubts::check_widths(header, rows)?;
    }
    if matches!(layout, Layout::Ragged { numbers: 1.., .. }) {
        doubts::check_ends(rows)?;
    }
    let cells: Vec<Cells> = rows.iter().map(|row| layout.cells(row)).collect();
    if header.is_none() && declared_at.is_none() {
        doubts::check_bare(rows, &cells, options, &mut draft.notes)?;
    }
    if cells.first().is_some_and(|cells| cells.weight.is_none()) && options.columns.is_none() {
        draft.notes.push("there are no weights, so every term weighs 1".to_owned());
    }

    let sets = matches!(layout, Layout::Fixed { sets: true, .. })
        .then(|| SetCells::of(&cells.iter().flat_map(|cells| cells.ids.iter().copied()).collect::<Vec<_>>()));
    let weights = table.numbers(cells.iter().filter_map(|cells| cells.weight));
    let errors = table.numbers(cells.iter().filter_map(|cells| cells.error));
    for (row, cells) in rows.iter().zip(&cells) {
        let line = row.line();
        let weight = match cells.weight {
            Some("") => {
                return Err(Error::invalid(format!("{} has no weight; write 0 if it has none", row.excerpt())).at(line));
            }
            Some(cell) => weights.parse(cell, line)?,
            None => 1.0,
        };
        let error = cells.error.filter(|cell| !is_missing(cell)).map(|cell| errors.parse(cell, line)).transpose()?;
        if error.is_some_and(|error| error < 0.0) {
            return Err(Error::invalid(format!("{} has a negative error", row.excerpt())).at(line));
        }
        let members = members(row, cells, sets, draft).map_err(|error| error.at(line))?;
        draft.terms.push(Listed { members, weight, error, line });
    }
    doubts::check_terms(&table, rows, options, draft)?;
    check_count(declared_at, draft)
}

fn members(row: &Row, cells: &Cells, sets: Option<SetCells>, draft: &mut Draft) -> Result<Vec<usize>, Error> {
    // R and NumPy pad short rows with words.
    let is_id = |cell: &&&str| draft.roster.declared.names || !is_missing(cell);
    let ids: Vec<&str> = cells.ids.iter().filter(is_id).copied().collect();
    if let Some(padding) = cells.ids.iter().find(|cell| is_missing(cell)).filter(|_| ids.len() < cells.ids.len())
        && !draft.notes.last().is_some_and(|note| note.ends_with(PADDING_ADVICE))
    {
        draft.notes.push(format!("line {}: took {} for no id{PADDING_ADVICE}", row.line(), excerpt(padding)));
    }
    match (sets, ids.first()) {
        (Some(sets), Some(cell)) => sets.members(cell)?.iter().map(|id| draft.roster.place(id, row.line())).collect(),
        _ => ids.iter().map(|id| draft.roster.place(id, row.line())).collect(),
    }
}

const PADDING_ADVICE: &str = "; a first line `# n=… ids=names` makes it one";

/// Fewer terms than the declaration promises mean a file cut short. The constant is not counted.
fn check_count(declared_at: Option<usize>, draft: &mut Draft) -> Result<(), Error> {
    let (Some(line), Some(promised)) = (declared_at, draft.roster.declared.m) else { return Ok(()) };
    let found = draft.terms.iter().filter(|term| !term.members.is_empty()).count() as u64;
    let promise = format!("the header promises {}, but the file has", counted(promised as usize, "term"));
    if promised > found {
        return Err(Error::invalid(format!("{promise} only {found}; is it cut short?")).at(line));
    }
    if promised < found {
        draft.notes.push(format!("line {line}: {promise} {found}; all were read"));
    }
    Ok(())
}
