//! Edge lists and coin lists.

use super::ReadOptions;
use super::columns::{Layout, id_columns};
use super::doubts;
use super::draft::Draft;
use super::preamble::Preamble;
use crate::declaration::Declaration;
use crate::error::excerpt;
use crate::text::{Row, Table, looks_numeric};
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
    doubts::check_kind(&table, preamble.header, kind, options)?;
    let layout = layout(&table, preamble.header, rows, options, draft)?;
    doubts::check_widths(&table, preamble.header, rows, layout)?;
    if options.columns.is_none() {
        doubts::check_not_coins(rows, layout, draft)?;
        doubts::check_not_matrix(preamble.header, rows, draft)?;
        doubts::check_not_bare_weights(preamble.header, rows, kind)?;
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
    doubts::check_no_total(rows, layout, draft)?;
    if preamble.header.is_none() && options.header.is_none() && !all_entries {
        doubts::note_unknown_header(rows, layout, draft);
    }
    doubts::note_rows_in_comments(&table, rows, layout, draft);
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

/// The weight in `{'weight': 2.5, …}`, which networkx writes after each pair by default.
fn attribute_weight(row: &Row) -> Result<Option<f64>, Error> {
    let attributes = row.cells().skip(2).collect::<Vec<_>>().join(",");
    let Some((_, after)) = attributes.split_once("'weight':") else { return Ok(None) };
    let value = after.trim_start_matches([',', ' ']).split([',', '}']).next().unwrap_or_default();
    let value = value.split_once('(').map_or(value, |(_numpy_type, inner)| inner.trim_end_matches(')'));
    let weight = value.parse().ok().filter(|weight: &f64| weight.is_finite());
    weight.map(Some).ok_or_else(|| Error::invalid(format!("{} is not a number", excerpt(value))).at(row.line()))
}
