//! Files that split into rows and cells, but are not lists of entries.

use std::collections::HashSet;

use crate::ids::as_number;
use crate::text::column::{Column, SAMPLED_ROWS, is_fraction};
use crate::text::{Row, looks_numeric};
use crate::{Error, Kind};

/// Refuses rows of another shape, and names the shape.
pub(super) fn check(rows: &[Row], kind: Kind) -> Result<(), Error> {
    let Some(first) = rows.first() else { return Ok(()) };
    let sample = &rows[..rows.len().min(SAMPLED_ROWS)];
    let cause = if is_printed(sample, &rows[rows.len() - 1], kind) {
        "looks like Python's printed tuples or lists; write the rows without brackets or parentheses"
    } else if kind == Kind::Coins && sample.iter().all(is_joined) {
        "looks like a coin and its weight in one cell; put a space, tab or comma between them"
    } else if kind == Kind::Graph && sample.iter().any(|row| row.get(1).starts_with("{'") || row.get(1) == "{}") {
        "looks like the start of networkx's multiline adjacency list; save the graph as an edge list"
    } else if kind == Kind::Graph && is_adjacency_list(rows) {
        "looks like the start of an adjacency list; give --format adjlist, or --format metis if it holds counts"
    } else if kind == Kind::Graph && Column::of(rows, 1).all(|cell| ["->", "--", "<->", "-", "=>", "→"].contains(&cell))
    {
        "has an arrow between its vertices; give --columns 1,3, or --columns 1,3,4 for weights"
    } else if kind == Kind::Coins && Column::of(rows, 1).all(|cell| ["=", ":", "->", "=>", "→"].contains(&cell)) {
        "has a sign between the coin and its weight; give --columns 1,3"
    } else {
        return Ok(());
    };
    Err(Error::ambiguous(format!("{} {cause} (--format list reads it as it stands)", first.excerpt())).at(first.line()))
}

/// Whether the rows open a bracket in their first cell, and close it in a later one.
fn is_printed(rows: &[Row], last: &Row, kind: Kind) -> bool {
    let depth =
        |cell: &str| cell.matches(['(', '[', '{']).count() as i64 - cell.matches([')', ']', '}']).count() as i64;
    let is_bracketed = |row: &Row| !row.starts_quoted() && row.get(0).starts_with(['(', '[', '{']);
    let opens = |row: &Row| (is_bracketed(row) || row.get(0).starts_with("array(")) && depth(row.get(0)) > 0;
    // scipy prints an entry of a sparse matrix as `(0, 1)  2.5`.
    let is_pair =
        |row: &Row| is_bracketed(row) && row.get(0).contains(',') && row.width() == 2 && looks_numeric(row.get(1));
    rows.iter().filter(|row| opens(row) || kind == Kind::Graph && is_pair(row)).count() * 2 > rows.len()
        || opens(&rows[0]) && last.cells().last().is_some_and(|cell| depth(cell) < 0)
}

/// `2:2.5` or `ash=7`. `chr1:12345` is a name, though.
fn is_joined(row: &Row) -> bool {
    let parts = row.get(0).rsplit_once([':', '=']).filter(|(_, weight)| row.width() == 1 && looks_numeric(weight));
    parts.is_some_and(|(id, weight)| {
        is_fraction(weight)
            || weight.starts_with(' ')
            || row.get(0).contains('=')
            || as_number(id).is_some_and(|_| weight.len() < 3)
    })
}

/// Whether each row has a vertex of its own, and then any number of others.
fn is_adjacency_list(rows: &[Row]) -> bool {
    let heads = Column::of(rows, 0);
    if rows.len() < 2 || rows.iter().any(|row| row.get(2).starts_with('{') || row.cells().any(is_fraction)) {
        return false;
    }
    if heads.all(|cell| cell.ends_with(':')) {
        return true;
    }
    let vertices: HashSet<&str> = rows.iter().map(|row| row.get(0)).collect();
    let widths = || rows.iter().map(Row::width);
    let (narrowest, widest) = (widths().min().unwrap_or(0), widths().max().unwrap_or(0));
    let are_numbers = || rows.iter().all(|row| row.cells().all(|cell| as_number(cell).is_some()));
    if widest > 3 && widest > narrowest + 1 && are_numbers() {
        return true;
    }
    if vertices.len() < rows.len() || !rows.iter().all(|row| row.cells().all(|cell| vertices.contains(cell))) {
        return false;
    }
    let arcs: HashSet<_> = rows.iter().flat_map(|row| row.cells().skip(1).map(|other| (row.get(0), other))).collect();
    let is_mutual = arcs.iter().all(|&(u, v)| u != v && arcs.contains(&(v, u)));
    widest > 1 && narrowest == 1 || widest > 2 && is_mutual || widest > 3 && widest > narrowest
}

/// Refuses a first row that counts the vertices and the rows below it. A weaker likeness gets a note.
pub(super) fn check_counts(rows: &[Row], kind: Kind) -> Result<Option<String>, Error> {
    /// Below this many rows, an entry fits the counts by chance too often.
    const TELLING_ROWS: usize = 3;
    let [first, below @ ..] = rows else { return Ok(None) };
    let counts: Option<Vec<usize>> = first.cells().map(|cell| cell.parse().ok()).collect();
    let ids = || below.iter().flat_map(|row| row.cells().take(kind.id_columns()));
    let are_names = || !ids().any(looks_numeric);
    let holds_ids = |n: usize| ids().all(|id| id.parse().is_ok_and(|id: usize| id <= n)) || are_names();
    let is_sure = match counts.as_deref() {
        _ if below.is_empty() => return Ok(None),
        Some(&[count]) if kind == Kind::Graph && below[0].width() > 1 => count == below.len() || holds_ids(count),
        Some(&[n, m]) if m == below.len() && holds_ids(n) => {
            m >= TELLING_ROWS || are_names() || below[0].width() > first.padded_width()
        }
        // The ids may be any numbers, and n their count.
        Some(&[n, m])
            if kind == Kind::Graph
                && m == below.len()
                && m >= TELLING_ROWS
                && ids().collect::<HashSet<_>>().len() <= n =>
        {
            false
        }
        Some(&[n, columns, m]) if n == columns && m == below.len() && holds_ids(n) => m >= TELLING_ROWS,
        Some(&[m, n]) if m == below.len() && m >= TELLING_ROWS && holds_ids(n) => are_names(),
        _ => return Ok(None),
    };
    let (row, line) = (first.excerpt(), first.line());
    if is_sure {
        let advice = "--header yes skips it, --format gset takes n from it, and --header no reads it as an entry";
        return Err(
            Error::ambiguous(format!("{row} looks like the counts of the ids and rows below; {advice}")).at(line)
        );
    }
    Ok(Some(format!("line {line}: took {row} as an entry; if it holds counts, --header yes skips it")))
}
