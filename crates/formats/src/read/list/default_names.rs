//! The headers that tools make up: pandas' `0,1,2` and R's `V1,V2`.

use crate::read::{ReadOptions, words};
use crate::text::column::{Column, counts_up, is_fraction};
use crate::text::{Row, looks_numeric};
use crate::{Error, Kind};

/// Whether the first row is such a header.
pub(super) fn head(rows: &[Row], kind: Kind, options: &ReadOptions) -> Result<bool, Error> {
    let [first, below @ ..] = rows else { return Ok(false) };
    if below.is_empty() || below[0].padded_width() != first.padded_width() {
        return Ok(false);
    }
    let ids = || (0..kind.id_columns()).map(|at| Column::of(below, at));
    let recurs = ids().flat_map(Column::cells).any(|id| first.cells().take(kind.id_columns()).any(|own| own == id));
    let names = || first.cells().skip_while(|name| words::is_row_number(name) && words::made_up_stem(name).is_none());
    if let Some(stem) = names().next().and_then(words::made_up_stem) {
        let is_made_up = |name: &str| words::made_up_stem(name).as_ref() == Some(&stem);
        return Ok(names().take(kind.id_columns()).all(is_made_up)
            && !first.cells().any(looks_numeric)
            && !ids().flat_map(Column::cells).any(is_made_up));
    }
    if first.width() == 1 {
        return Ok(kind == Kind::Coins
            && (words::heads_items(first.get(0))
                || matches!(first.get(0), "x" | "0")
                    && Column::of(below, 0).all(|id| id.len() > 1 && !looks_numeric(id))));
    }
    if names().next() != Some("0") || !counts_up(names()) {
        return Ok(false);
    }
    let below_are_names = (0..first.width().min(kind.id_columns() + 1)).any(|at| Column::of(below, at).is_text());
    let is_quoted_alone = first.starts_quoted() && !below[0].starts_quoted();
    if first.get(0) != "0" || is_quoted_alone || below_are_names && !recurs || options.header == Some(true) {
        return Ok(true);
    }

    // Above numbers, `0,1,2` may as well be an edge. A program that writes `4.0` would have written `2.0`, though.
    let weights = Column::of(below, kind.id_columns());
    let floats = weights.all(|cell| cell.contains('.')) && !weights.all(is_fraction);
    let repeats = below.iter().any(|row| row.cells().take(kind.id_columns()).eq(first.cells().take(kind.id_columns())));
    let stands_apart =
        kind == Kind::Graph && first.width() > 2 && !recurs && Column::of(below, 0).overlaps(Column::of(below, 1));
    let fractions_only = below.len() > 1 && weights.all(is_fraction) && !recurs && kind == Kind::Graph;
    if !first.is_spaced()
        && (floats || repeats || stands_apart || fractions_only || first.width() > kind.id_columns() + 1)
    {
        let cause =
            format!("{} may be pandas' column names or an entry; give --header yes or --header no", first.excerpt());
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    Ok(false)
}

/// The note on a first entry that could have been pandas' header.
pub(super) fn note(first: &Row) -> Option<String> {
    let may_be_header = !first.is_spaced() && first.width() > 1 && first.get(0) == "0" && counts_up(first.cells());
    may_be_header.then(|| format!("line {}: took {} as an entry; --header yes skips it", first.line(), first.excerpt()))
}
