//! Signs that a list which parses does not mean what it was read as.

use std::collections::HashSet;

use super::ReadOptions;
use super::columns::{Layout, id_columns};
use super::draft::Draft;
use crate::error::counted;
use crate::ids::as_number;
use crate::text::{Delimiter, Row, Table, looks_numeric, normalized};
use crate::{Error, Kind};

/// Refuses a list whose header says that it is of the other kind.
pub(super) fn check_kind(table: &Table, header: Option<Row>, kind: Kind, options: &ReadOptions) -> Result<(), Error> {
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

/// A delimiter inside a label or a number shifts the cells, which must not pass for an extra column.
pub(super) fn check_widths(table: &Table, header: Option<Row>, rows: &[Row], layout: Layout) -> Result<(), Error> {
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
pub(super) fn check_not_coins(rows: &[Row], layout: Layout, draft: &Draft) -> Result<(), Error> {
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

/// `#7 Bo 2` may be an entry that was switched off, or one whose label starts with the marker.
pub(super) fn note_rows_in_comments(table: &Table, rows: &[Row], layout: Layout, draft: &mut Draft) {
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

/// A square table that is headed by its own row labels, or is symmetric with an empty diagonal, is an adjacency matrix.
pub(super) fn check_not_matrix(header: Option<Row>, rows: &[Row], draft: &Draft) -> Result<(), Error> {
    let size = rows.len();
    let labelled = |header: Row| header.cells().skip(1).eq(rows.iter().map(|row| row.get(0)));
    let mirrored = |(at, row): (usize, &Row)| {
        row.width() == size && row.get(at).parse() == Ok(0.0) && row.cells().eq(rows.iter().map(|other| other.get(at)))
    };
    let is_matrix = size > 2 && header.map_or_else(|| rows.iter().enumerate().all(mirrored), labelled);
    if draft.kind == Kind::Graph && draft.declared.n.is_none() && is_matrix {
        let cause =
            "this looks like an adjacency matrix; save it as Matrix Market, or give --columns if it lists edges";
        return Err(Error::ambiguous(cause).at(rows[0].line()));
    }
    Ok(())
}

/// One column of numbers that cannot be ids is a vector of weights.
pub(super) fn check_not_bare_weights(header: Option<Row>, rows: &[Row], kind: Kind) -> Result<(), Error> {
    if kind != Kind::Coins || !rows.iter().all(|row| row.width() == 1 && looks_numeric(row.get(0))) {
        return Ok(());
    }
    let (mut seen, headed) = (HashSet::new(), header.is_some_and(|row| row.column("weight") == Some(0)));
    let mut is_id = |cell| str::bytes(cell).all(|byte| byte.is_ascii_digit()) && seen.insert(cell);
    match rows.iter().find(|row| headed || !is_id(row.get(0))) {
        Some(row) => Err(Error::ambiguous(format!(
            "{} looks like a weight with no coin; put each coin's id before it, or give --columns 1 if it is an id",
            row.excerpt()
        ))
        .at(row.line())),
        _ => Ok(()),
    }
}

/// A spreadsheet's closing total has the form of a coin.
pub(super) fn check_no_total(rows: &[Row], layout: Layout, draft: &Draft) -> Result<(), Error> {
    const TOTALS: &[&str] = &["total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal", "suma"];
    let (Some(row), Some((last, others))) = (rows.last(), draft.entries.split_last()) else { return Ok(()) };
    let rest = others.iter().map(|entry| entry.weight).sum::<f64>() - last.weight;
    let adds_up = others.len() > 1 && rest.abs() <= 0.01 * last.weight.abs().max(1.0);
    let counted_in = draft.declared.m == Some(rows.len() as u64);
    if draft.kind == Kind::Coins && adds_up && !counted_in && TOTALS.contains(&normalized(row.get(layout.u)).as_str()) {
        let cause = format!("{} looks like the sum of the rows above; remove it, or rename the coin", row.excerpt());
        return Err(Error::ambiguous(cause).at(row.line()));
    }
    Ok(())
}

/// Above names without weights, a header in unknown words looks like an edge whose ends never come again.
pub(super) fn note_unknown_header(rows: &[Row], layout: Layout, draft: &mut Draft) {
    let [first, _, ..] = rows else { return };
    let alone = draft.entries[1..].iter().all(|entry| entry.u.min(entry.v) > draft.entries[0].v);
    if draft.kind == Kind::Graph && alone && layout.weight(first).is_empty() && !first.cells().any(looks_numeric) {
        draft.notes.push(format!("line {}: took {} as an edge; --header yes skips it", first.line(), first.excerpt()));
    }
}
