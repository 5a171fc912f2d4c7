//! Edge lists and coin lists.

use super::ReadOptions;
use super::columns::{Layout, id_columns};
use super::draft::Draft;
use super::preamble::Preamble;
use crate::declaration::Declaration;
use crate::error::{counted, excerpt};
use crate::ids::as_number;
use crate::text::{Delimiter, Row, Table, looks_numeric};
use crate::{Error, Kind, limits};

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    if super::detect::is_dot(text) && options.format.is_none() {
        return Err(Error::invalid("this is Graphviz DOT, which is written but not read; use GraphML or an edge list"));
    }
    let table = Table::parse(text, &options.text)?;
    let kind = draft.kind;
    let (rows, declared_at) = rows_and_declaration(&table, draft)?;
    if rows.is_empty() && draft.declared.n.is_none() && options.n.is_none() {
        return Err(Error::invalid(format!("the file is empty: it lists no {} and declares no n", kind.entry_noun())));
    }
    // Rows that a declaration counts exactly are all entries, however they look.
    let all_entries = draft.declared.m == Some(rows.len() as u64) && options.header.is_none();
    let preamble = Preamble::of(&rows, kind, options);
    let preamble = match preamble {
        Ok(preamble) if !all_entries || preamble.header.is_some_and(|row| !row.cells().any(looks_numeric)) => preamble,
        Err(error) if !all_entries => return Err(error),
        _ => Preamble::default(),
    };
    let rows = &rows[preamble.rows()..];
    for title in preamble.titles {
        draft.notes.push(format!("line {}: skipped {} as a title", title.line(), title.excerpt()));
    }
    check_kind(&table, preamble.header, kind, options)?;
    let layout = layout(&table, preamble.header, rows, options, draft)?;
    check_widths(&table, preamble.header, rows, layout)?;
    if options.columns.is_none() {
        check_not_coins(rows, layout, draft)?;
    }

    let numbers = table.numbers(rows.iter().map(|row| layout.weight(row)));
    for row in rows {
        let [u, v] = layout.ids(row);
        if u.is_empty() || v.is_empty() {
            let column = 1 + if u.is_empty() { layout.u } else { layout.v };
            return Err(Error::invalid(format!("{} has no id in column {column}", row.excerpt())).at(row.line()));
        }
        let weight = match layout.weight(row) {
            "" => None,
            cell if cell.starts_with('{') => attribute_weight(row)?,
            cell => Some(numbers.parse(cell, row.line())?),
        };
        draft.link(u, v, weight, row.line())?;
    }
    note_rows_in_comments(&table, rows, layout, draft);
    match draft.declared.m {
        Some(promised) => draft.check_count(promised, rows.len(), declared_at),
        None => Ok(()),
    }
}

/// The rows that are neither comments nor the declaration, and the declaration's line.
fn rows_and_declaration<'a>(table: &'a Table, draft: &mut Draft) -> Result<(Vec<Row<'a>>, usize), Error> {
    let tagged = |cell: &str| cell.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphanumeric));
    let hashtags = draft.kind == Kind::Graph && table.rows().any(|row| tagged(row.get(1)))
        || table.rows().next().is_none() && table.rows_and_comments().any(|row| tagged(row.get(1)));
    let (mut rows, mut declared_at, mut snap_nodes) = (Vec::new(), 0, None);
    for row in table.rows_and_comments() {
        // A spreadsheet may put quotes round a comment.
        let quoted_comment = row.get(0).strip_prefix("# ").filter(|_| row.width() == 1);
        match row.comment().or(quoted_comment) {
            Some(_) if hashtags && tagged(row.get(0)) && row.width() > 1 => rows.push(row),
            Some(comment) if declared_at == 0 => {
                if let Some(declaration) = Declaration::parse(comment).map_err(|error| error.at(row.line()))? {
                    (draft.declared, declared_at) = (declaration, row.line());
                } else if let Some(count) = comment.trim().strip_prefix("Nodes:") {
                    let count = count.split_whitespace().next().and_then(|count| count.parse().ok());
                    snap_nodes = count.map(limits::check_n).transpose().map_err(|error| error.at(row.line()))?;
                }
            }
            Some(_) => {}
            None => rows.push(row),
        }
    }
    draft.declared.n = draft.declared.n.or(snap_nodes);
    Ok((rows, declared_at))
}

/// Refuses a list whose header says that it is of the other kind.
fn check_kind(table: &Table, header: Option<Row>, kind: Kind, options: &ReadOptions) -> Result<(), Error> {
    let commented = table.rows_and_comments().take_while(|row| row.comment().is_some()).last();
    let Some(row) = header.or(commented).filter(|_| options.columns.is_none()) else { return Ok(()) };
    let cause = match kind {
        Kind::Coins if id_columns(row, Kind::Graph).is_some() && row.column("weight").is_some() && row.width() == 3 => {
            "an edge list, not a coin list"
        }
        Kind::Graph if row.width() == 2 && row.column("weight") == Some(1) => "a coin list, not an edge list",
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("{} heads {cause}", row.excerpt())).at(row.line()))
}

fn layout(
    table: &Table,
    header: Option<Row>,
    rows: &[Row],
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<Layout, Error> {
    let kind = draft.kind;
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    if let Some(columns) = &options.columns {
        // SNAP puts the header in the last comment, where a lone marker must not count as a column.
        let commented = table.rows_and_comments().take_while(|row| row.comment().is_some()).last();
        let layout = Layout::chosen(columns, kind, header.or(commented.filter(|row| row.width() == width)))?;
        return match layout.weight {
            Some(column) if column >= width && !rows.is_empty() => {
                Err(Error::invalid(format!("no row has a weight in column {}", column + 1)))
            }
            _ => Ok(layout),
        };
    }
    let layout = header.map_or(Layout::plain(kind), |header| Layout::under(header, kind, rows));
    if let Some(header) = header.filter(|&header| id_columns(header, kind).is_none()) {
        draft.notes.push(format!("line {}: took {} as the header", header.line(), header.excerpt()));
    }
    let has_attributes = rows.iter().any(|row| layout.weight(row).starts_with('{'));
    if (0..width).any(|column| !layout.uses(column)) && !has_attributes {
        let name =
            |column: usize| header.map_or(format!("column {}", column + 1), |header| excerpt(header.get(column)));
        let ids =
            if kind == Kind::Coins { name(layout.u) } else { format!("{} and {}", name(layout.u), name(layout.v)) };
        let weights = layout.weight.map_or("all 1".to_owned(), |column| format!("in {}", name(column)));
        draft.notes.push(format!("the ids are in {ids}, and the weights {weights}; --columns chooses others"));
    }
    Ok(layout)
}

/// A delimiter inside a label or a number shifts the cells, which must not pass for an extra column.
fn check_widths(table: &Table, header: Option<Row>, rows: &[Row], layout: Layout) -> Result<(), Error> {
    let spills = |row: &&Row| match (header, layout.weight) {
        (Some(header), _) => row.width() > header.padded_width() && !row.get(header.padded_width()).starts_with('#'),
        (None, Some(column)) if table.delimiter() == Delimiter::Comma => {
            row.width() == column + 2 && [column, column + 1].iter().all(|&at| row.get(at).parse::<i64>().is_ok())
        }
        (None, _) => false,
    };
    let narrower = |wide: &Row| header.or_else(|| rows.iter().copied().find(|row| row.padded_width() < wide.width()));
    match rows.iter().find(spills).and_then(|wide| Some((wide, narrower(wide)?))) {
        Some((wide, narrow)) => Err(Error::ambiguous(format!(
            "{} has {}, but line {} has {}; quote any label or number that holds a {}",
            wide.excerpt(),
            counted(wide.width(), "field"),
            narrow.line(),
            narrow.padded_width(),
            table.delimiter()
        ))
        .at(wide.line())),
        None => Ok(()),
    }
}

/// `17 2.5` is a coin, not an edge to a vertex named 2.5.
fn check_not_coins(rows: &[Row], layout: Layout, draft: &Draft) -> Result<(), Error> {
    let fractional = |id: &str| looks_numeric(id) && id.contains(['.', ',']) && as_number(id).is_none();
    let coin_like = |row: &Row| row.width() == 2 && looks_numeric(row.get(layout.v)) && !fractional(row.get(layout.u));
    let telling = rows.iter().find(|row| fractional(row.get(layout.v)));
    match telling.filter(|_| draft.kind == Kind::Graph && rows.iter().all(coin_like)) {
        Some(row) => Err(Error::ambiguous(format!(
            "{} looks like a coin and its weight; if it is an edge, give --columns 1,2",
            row.excerpt()
        ))
        .at(row.line())),
        None => Ok(()),
    }
}

/// The weight in `{'weight': 2.5, …}`, which networkx writes after each pair by default.
fn attribute_weight(row: &Row) -> Result<Option<f64>, Error> {
    let attributes = row.cells().skip(2).collect::<Vec<_>>().join(",");
    let Some((_, after)) = attributes.split_once("'weight':") else { return Ok(None) };
    let value = after.trim_start_matches([',', ' ']).split([',', '}']).next().unwrap_or_default();
    let value = value.split_once('(').map_or(value, |(_numpy_type, inner)| inner.trim_end_matches(')'));
    let weight = value.parse().ok().filter(|weight: &f64| weight.is_finite());
    weight.map(Some).ok_or_else(|| Error::invalid(format!("{} is not a number", excerpt(value))).at(row.line()))
}

/// `#7 Bo 2` may be an entry that was switched off, or one whose label starts with the marker.
fn note_rows_in_comments(table: &Table, rows: &[Row], layout: Layout, draft: &mut Draft) {
    let Some(model) = rows.first().filter(|row| as_number(row.get(layout.u)).is_none()) else { return };
    let like_entry = |row: &Row| {
        row.comment().is_some_and(|comment| comment.starts_with(char::is_alphanumeric))
            && row.width() == model.width()
            && looks_numeric(layout.weight(row)) == looks_numeric(layout.weight(model))
            && rows.binary_search_by_key(&row.line(), Row::line).is_err()
    };
    let skipped: Vec<Row> = table.rows_and_comments().filter(like_entry).collect();
    if let Some(first) = skipped.first() {
        draft.notes.push(format!(
            "line {}: skipped {} as a comment ({} like it); put quotes round a label that starts that way",
            first.line(),
            first.excerpt(),
            counted(skipped.len(), "row")
        ));
    }
}
