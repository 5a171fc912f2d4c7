//! Choosing the columns of a list.

use super::Columns;
use crate::error::excerpt;
use crate::text::{Row, looks_numeric, normalized};
use crate::{Error, Kind};

/// Names are compared as [`normalized`] leaves them, and earlier ones win.
const END_NAMES: &[(&str, &str)] = &[
    ("source", "target"),
    ("u", "v"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("start", "end"),
    ("head", "tail"),
    ("parent", "child"),
    ("row", "col"),
    ("row", "column"),
    ("i", "j"),
];
/// Nouns that headers number or qualify, as in `node1`, `gene_a` and `FromNodeId`.
const END_NOUNS: &[&str] = &["node", "nodeid", "vertex", "id", "name", "gene", "protein", "item", "user", "person"];
const COIN_NAMES: &[&str] = &["coin", "coinid", "id", "item", "label", "name", "sample", "index"];
pub(super) const WEIGHT_NAMES: &[&str] =
    &["weight", "value", "weights", "w", "edgeweight", "rating", "score", "strength", "bias", "coefficient"];
const NOT_WEIGHT_NAMES: &[&str] = &["", "id", "key", "index", "time", "timestamp", "date", "year", "error"];

/// The columns that are read, counted from 0. For coins `u == v`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub u: usize,
    pub v: usize,
    pub weight: Option<usize>,
}

impl Layout {
    /// The ids first, then the weight.
    pub fn plain(kind: Kind) -> Self {
        Self { u: 0, v: kind.id_columns() - 1, weight: Some(kind.id_columns()) }
    }

    /// The columns that the user chose.
    pub fn chosen(columns: &Columns, kind: Kind, header: Option<Row>) -> Result<Self, Error> {
        let find = |name: &String| {
            let numbered = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            numbered.or_else(|| header?.column(name)).ok_or_else(|| match header {
                Some(row) => {
                    Error::invalid(format!("no column is named {} in {}", excerpt(name), row.excerpt())).at(row.line())
                }
                None => Error::invalid(format!("no header row names a column {}", excerpt(name))),
            })
        };
        let found: Vec<usize> = columns.0.iter().map(find).collect::<Result<_, _>>()?;
        let ids = kind.id_columns();
        if !(ids..=ids + 1).contains(&found.len()) || (1..found.len()).any(|at| found[..at].contains(&found[at])) {
            let form = if kind == Kind::Coins { "COIN or COIN,WEIGHT" } else { "U,V or U,V,WEIGHT" };
            return Err(Error::invalid(format!("--columns takes different columns, as {form}")));
        }
        Ok(Self { u: found[0], v: found[ids - 1], weight: found.get(ids).copied() })
    }

    /// The columns that a header's names point to. `rows` show which of the others hold numbers.
    pub fn under(header: Row, kind: Kind, rows: &[Row]) -> Self {
        let named_weight = weight_column(header);
        // pandas and R put an unnamed column of row numbers first.
        let first = usize::from(
            header.get(0).is_empty() && header.width() > kind.id_columns() + usize::from(named_weight.is_some()),
        );
        let mut free = (first..).filter(|&column| Some(column) != named_weight);
        let mut next = || free.next().unwrap_or(first);
        let (u, v) = id_columns(header, kind).unwrap_or_else(|| {
            let u = next();
            (u, if kind == Kind::Coins { u } else { next() })
        });
        let may_weigh = |&column: &usize| {
            ![u, v].contains(&column)
                && !NOT_WEIGHT_NAMES.contains(&normalized(header.get(column)).as_str())
                && rows.iter().take(1000).any(|row| looks_numeric(row.get(column)))
        };
        let weight = named_weight.or_else(|| (u.max(v)..header.width()).chain(0..u.max(v)).find(may_weigh));
        Self { u, v, weight }
    }

    pub fn ids<'a>(&self, row: &Row<'a>) -> [&'a str; 2] {
        [row.get(self.u), row.get(self.v)]
    }

    pub fn weight<'a>(&self, row: &Row<'a>) -> &'a str {
        let cell = self.weight.map_or("", |column| row.get(column));
        cell.split_once(" #").map_or(cell, |(weight, _remark)| weight.trim_end())
    }

    pub fn uses(&self, column: usize) -> bool {
        column == self.u || column == self.v || Some(column) == self.weight
    }
}

pub(super) fn weight_column(header: Row) -> Option<usize> {
    let with_unit = || header.cells().position(|cell| cell.to_lowercase().starts_with("weight ("));
    WEIGHT_NAMES.iter().find_map(|name| header.column(name)).or_else(with_unit)
}

/// The id columns, if the row names them in a usual way.
pub(super) fn id_columns(header: Row, kind: Kind) -> Option<(usize, usize)> {
    let names: Vec<String> = header.cells().map(normalized).collect();
    let find = |name: &str| names.iter().position(|cell| cell == name);
    if kind == Kind::Coins {
        return COIN_NAMES.iter().find_map(|name| find(name)).map(|column| (column, column));
    }
    let both = |u: &str, v: &str| find(u).zip(find(v));
    let qualified = |noun: &&str| {
        let before = [("from", "to"), ("source", "target")].map(|(u, v)| (format!("{u}{noun}"), format!("{v}{noun}")));
        let after = [("1", "2"), ("a", "b")].map(|(u, v)| (format!("{noun}{u}"), format!("{noun}{v}")));
        before.iter().chain(&after).find_map(|(u, v)| both(u, v))
    };
    END_NAMES.iter().find_map(|(u, v)| both(u, v)).or_else(|| END_NOUNS.iter().find_map(qualified))
}
