//! Delimited tables: edge lists and coin lists, and the matrices that look like them.

mod comments;
mod default_names;
mod doubts;
mod header;
mod layout;
mod matrix;
mod preamble;
mod row_numbers;
mod shapes;

use self::comments::Sorted;
use self::doubts::Reading;
use self::header::Header;
use self::layout::Layout;
use self::matrix::{Likeness, Matrix};
use self::preamble::Preamble;
use super::ReadOptions;
use super::draft::Draft;
use super::network::python;
use crate::text::column::{Column, counts_up};
use crate::text::{Plate, Row, Table, looks_numeric};
use crate::{Error, Kind};

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let table = split(text, draft.kind, options)?;
    let (kind, sorted) = (draft.kind, Sorted::of(&table, options, draft)?);
    let rows = &sorted.rows[..];
    if rows.is_empty() && draft.declared.n.is_none() && options.n.is_none() {
        return Err(Error::invalid(format!("the file is empty: it lists no {} and declares no n", kind.entry_noun())));
    }
    // Rows that a declaration counts exactly are all entries, however they look.
    let all_entries = draft.declared.m == Some(rows.len() as u64) && options.header.is_none();
    let headers = rows.first().map(|&row| Header::of(row)).into_iter().chain(sorted.commented_header(rows));
    let names_ids = headers.into_iter().any(|it| it.is_familiar(kind) && it.names.len() > 1 && !it.name(0).is_empty());
    if options.format.is_none() && options.columns.is_none() && draft.declared.m.is_none() && !names_ids {
        if read_if_matrix(&table, rows, options, draft)? {
            return Ok(());
        }
        shapes::check(rows, kind)?;
        if options.header.is_none() && draft.declared.n.is_none() {
            draft.notes.extend(shapes::check_counts(rows, kind)?);
        }
    }

    let preamble = match Preamble::of(rows, kind, options) {
        Ok(preamble)
            if !all_entries || preamble.header.as_ref().is_some_and(|it| !it.row.cells().any(looks_numeric)) =>
        {
            preamble
        }
        Err(error) if !all_entries => return Err(error),
        _ => Preamble::default(),
    };
    let rows = &rows[preamble.rows()..];
    note_titles(preamble.titles, draft);
    let is_unheaded = preamble.header.is_none() && options.header.is_none() && !all_entries;
    let mut header_line = preamble.header.as_ref().map_or(0, |header| header.row.line());
    let layout = if kind == Kind::Graph && rows.iter().any(python::has_dictionary) {
        check_ids(rows, Layout::plain(kind, 0))?;
        python::read(rows, options, draft)?;
        Layout::plain(kind, 0)
    } else {
        let reading = reading(preamble.header, sorted.commented_header(rows), rows, options, draft)?;
        add_entries(&table, &reading, draft)?;
        reading.check_no_total(draft)?;
        if is_unheaded && reading.header.is_none() {
            reading.note_unknown_header(draft);
            if options.columns.is_none() {
                reading.note_row_numbers(draft);
            }
            draft.notes.extend(rows.first().and_then(default_names::note));
        }
        header_line = reading.header.map_or(header_line, |header| header.row.line());
        reading.layout
    };
    if options.comments.is_none() && !all_entries {
        sorted.check_none_is_entry(rows, header_line, layout, draft)?;
    }
    draft.declared.m.map_or(Ok(()), |promised| draft.check_count(promised, rows.len(), sorted.declared_at))
}

/// Reads a table that is known to be a matrix, a vector or a plate grid.
pub(super) fn read_matrix(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let table = split(text, draft.kind, options)?;
    let rows = Sorted::of(&table, options, draft)?.rows;
    if draft.kind == Kind::Coins && read_if_plate(&table, &rows, draft)? {
        return Ok(());
    }
    let (titles, rows) = rows.split_at(titles_above_matrix(&rows));
    note_titles(titles, draft);
    Matrix::of(rows, options.header).ok_or_else(|| Error::invalid("the matrix has no rows"))?.read(&table, draft)
}

/// Whether a table is surely a graph's adjacency matrix.
pub(crate) fn is_adjacency_matrix(text: &str, options: &ReadOptions) -> bool {
    split(text, Kind::Graph, options).is_ok_and(|table| {
        let rows: Vec<Row> = table.rows().collect();
        Matrix::of(&rows[titles_above_matrix(&rows)..], options.header)
            .is_some_and(|it| it.likeness() == Likeness::Sure)
    })
}

fn split(text: &str, kind: Kind, options: &ReadOptions) -> Result<Table, Error> {
    let table = Table::parse(text, &options.text)?;
    match options.header {
        Some(false) => Ok(table),
        _ => table.with_corner(|row, below| Header::follows_row_numbers(row, below, kind)),
    }
}

fn titles_above_matrix(rows: &[Row]) -> usize {
    let is_title = |row: &&Row| row.width() == 1 && !looks_numeric(row.get(0));
    if rows.iter().any(|row| row.width() > 1) { rows.iter().take_while(is_title).count() } else { 0 }
}

fn read_if_matrix(table: &Table, rows: &[Row], options: &ReadOptions, draft: &mut Draft) -> Result<bool, Error> {
    if draft.kind == Kind::Coins && read_if_plate(table, rows, draft)? {
        return Ok(true);
    }
    let (titles, rows) = rows.split_at(titles_above_matrix(rows));
    let Some(matrix) = Matrix::of(rows, options.header) else { return Ok(false) };
    let (first, line) = (rows[0], rows[0].line());
    let numbers_columns =
        !looks_numeric(first.get(0)) && first.width() > 3 && first.get(1) == "1" && counts_up(first.cells().skip(1));
    let (name, likeness) = match draft.kind {
        Kind::Graph if draft.declared.n.is_some() => return Ok(false),
        Kind::Graph => ("an adjacency matrix", matrix.likeness()),
        Kind::Coins if matrix::is_vector(rows, options) => ("a vector of weights", Likeness::Sure),
        Kind::Coins if numbers_columns => ("a grid or matrix", Likeness::Doubtful),
        Kind::Coins => return Ok(false),
    };
    match likeness {
        Likeness::None => {}
        Likeness::Faint => draft.notes.push(format!("read as a list; if it is {name}, give --format matrix")),
        Likeness::Doubtful => {
            return Err(Error::ambiguous(format!(
                "this may be {name} or a list; give --format matrix or --format list"
            ))
            .at(line));
        }
        Likeness::Sure => {
            note_titles(titles, draft);
            draft.notes.push(format!("read as {name}; --format list reads rows of ids and a weight"));
            matrix.read(table, draft)?;
        }
    }
    Ok(likeness == Likeness::Sure)
}

fn read_if_plate(table: &Table, rows: &[Row], draft: &mut Draft) -> Result<bool, Error> {
    let Some(Plate { titles, wells }) = Plate::find(rows)? else { return Ok(false) };
    note_titles(titles, draft);
    draft.notes.push("read as a plate grid: each well that is filled is a coin".to_owned());
    draft.lists_vertices = true;
    let numbers = table.numbers(wells.iter().map(|well| well.cell));
    for well in wells {
        let weight =
            numbers.parse(well.cell, well.line).map_err(|error| error.with_hint("in a plate grid of weights"))?;
        draft.link(&well.name, &well.name, Some(weight), well.line)?;
    }
    Ok(true)
}

fn note_titles(titles: &[Row], draft: &mut Draft) {
    const NOTED: usize = 20;
    let note = |title: &Row| format!("line {}: skipped {} as a title", title.line(), title.excerpt());
    draft.notes.extend(titles.iter().take(NOTED).map(note));
}

/// Chooses the columns, by the flags, the header, a header in a comment or the cells, and checks the choice.
fn reading<'a>(
    header: Option<Header<'a>>,
    commented: Option<Header<'a>>,
    rows: &'a [Row<'a>],
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<Reading<'a>, Error> {
    let kind = draft.kind;
    if let Some(columns) = &options.columns {
        let layout = Layout::chosen(columns, kind, header.as_ref().or(commented.as_ref()))?;
        if let Some(column) =
            layout.weight.filter(|&column| !rows.is_empty() && rows.iter().all(|row| row.width() <= column))
        {
            return Err(Error::invalid(format!("no row has a weight in column {}", column + 1)));
        }
        let reading = Reading { header, rows, layout, kind };
        return reading.check_widths().map(|()| reading);
    }
    if let Some(header) = header.as_ref().filter(|header| header.id_columns(kind, 0).is_none()) {
        draft.notes.push(format!("line {}: took {} as the header", header.row.line(), header.row.excerpt()));
    }
    let header = header.or_else(|| commented.filter(|it| options.header != Some(false) && is_meant(it, rows, draft)));
    header.as_ref().map_or(Ok(()), |header| doubts::check_kind(header, kind))?;
    let reading = Reading { layout: Layout::detected(header.as_ref(), rows, kind)?, header, rows, kind };
    reading.check_widths()?;
    if draft.declared.m.is_none() {
        reading.check_columns()?;
    }
    reading.note_columns(draft);
    Ok(reading)
}

/// Whether a comment with a word for each column is their header, and no sentence.
fn is_meant(header: &Header, rows: &[Row], draft: &mut Draft) -> bool {
    let (kind, weight) = (draft.kind, header.weight_column());
    let named_ids = header.id_columns(kind, 0);
    // A sentence has a space after its commas, and a program that writes a header has none.
    let is_prose = |comment: &str| [", ", "; ", "| "].iter().any(|mark| comment.contains(mark));
    let is_delimited =
        header.row.comment().is_some_and(|it| it.contains('\t') || it.contains([',', ';', '|']) && !is_prose(it));
    let is_evident = weight.is_some_and(|at| Column::of(rows, at).is_fractional());
    let names_some = is_delimited && header.name(0).is_empty()
        || weight.is_some()
        || named_ids.is_some()
        || is_delimited && header.names.iter().any(|name| super::words::is_quantity(name));
    let names_edges = kind == Kind::Coins && header.id_columns(Kind::Graph, 0).is_some();
    let is_meant = names_some && (is_delimited || is_evident || names_edges || header.is_familiar(kind));
    if !is_meant
        && names_some
        && (weight != Some(kind.id_columns()) && weight.is_some() || named_ids.is_some_and(|(u, v)| u.min(v) > 0))
    {
        let (line, comment) = (header.row.line(), header.row.excerpt());
        draft.notes.push(format!("line {line}: took {comment} as a comment; if it names the columns, give --columns"));
    }
    is_meant
}

fn check_ids(rows: &[Row], layout: Layout) -> Result<(), Error> {
    let Some(row) = rows.iter().find(|row| layout.ids(row).contains(&"")) else { return Ok(()) };
    let column = 1 + if row.get(layout.u).is_empty() { layout.u } else { layout.v };
    let error = Error::invalid(format!("{} has no id in column {column}", row.excerpt())).at(row.line());
    Err(if row.padded_width() == 1 { error.with_hint("for an adjacency list, give --format adjlist") } else { error })
}

fn add_entries(
    table: &Table,
    &Reading { ref header, rows, layout, .. }: &Reading,
    draft: &mut Draft,
) -> Result<(), Error> {
    check_ids(rows, layout)?;
    let numbers = table.numbers(rows.iter().map(|row| layout.weight(row)));
    // As in `2: 2.5`.
    let has_colons = draft.declared.m.is_none()
        && header.iter().map(|header| &header.row).chain(rows).all(|row| row.get(layout.v).ends_with(':'));
    for row in rows {
        let [u, v] = layout.ids(row).map(|id| id.strip_suffix(':').filter(|_| has_colons).unwrap_or(id));
        let weight = Some(layout.weight(row)).filter(|cell| !cell.is_empty());
        draft.link(u, v, weight.map(|cell| numbers.parse(cell, row.line())).transpose()?, row.line())?;
    }
    Ok(())
}
