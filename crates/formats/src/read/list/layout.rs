//! Choosing the columns of a list.

use super::header::Header;
use super::row_numbers;
use crate::error::excerpt;
use crate::read::{Columns, words};
use crate::text::column::{Column, SAMPLED_COLUMNS, resembles_number};
use crate::text::{Row, chosen_column, looks_numeric, normalized};
use crate::{Error, Kind};

/// The columns that are read, counted from 0. For coins `u == v`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub u: usize,
    pub v: usize,
    pub weight: Option<usize>,
    /// The columns at the left that only number the rows.
    pub row_numbers: usize,
}

impl Layout {
    /// The ids first, then the weight.
    pub fn plain(kind: Kind, row_numbers: usize) -> Self {
        let weight = row_numbers + kind.id_columns();
        Self { u: row_numbers, v: weight - 1, weight: Some(weight), row_numbers }
    }

    /// The columns that the user chose.
    pub fn chosen(columns: &Columns, kind: Kind, header: Option<&Header>) -> Result<Self, Error> {
        let find = |name: &String| {
            chosen_column(header.map_or(&[], |header| &header.names), name)?.ok_or_else(|| match header {
                Some(Header { row, .. }) => {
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
        Ok(Self { u: found[0], v: found[ids - 1], weight: found.get(ids).copied(), row_numbers: 0 })
    }

    /// The columns that a header's names point to, or else the first that can hold ids and weights.
    pub fn detected(header: Option<&Header>, rows: &[Row], kind: Kind) -> Result<Self, Error> {
        let row_numbers = row_numbers::count(header, rows, kind);
        let Some(header) = header else { return Ok(Self::plain(kind, row_numbers)) };
        let named_weight = header.weight_column();
        let named_ids = header.id_columns(kind, if kind == Kind::Coins { row_numbers } else { 0 });
        let (u, v) = named_ids.unwrap_or_else(|| {
            let is_amount = |column| words::is_quantity(header.name(column)) && Column::of(rows, column).is_numeric();
            let leading_weight =
                Some(row_numbers).filter(|&first| is_amount(first) && header.names.len() > first + kind.id_columns());
            let mut free = (row_numbers..).filter(|&column| Some(column) != named_weight.or(leading_weight));
            let u = free.next().unwrap_or_default();
            (u, if kind == Kind::Coins { u } else { free.next().unwrap_or_default() })
        });
        let mut layout = Self { u, v, weight: named_weight, row_numbers: row_numbers.min(u.min(v)) };
        if named_weight.is_none() {
            layout.weight = layout.unnamed_weight(header, rows)?;
        }
        layout.check_names_differ(header)?;
        Ok(layout)
    }

    /// The first column after the ids that may hold weights, or else the first before them.
    fn unnamed_weight(&self, header: &Header, rows: &[Row]) -> Result<Option<usize>, Error> {
        let (last, width) = (self.u.max(self.v), header.names.len().min(SAMPLED_COLUMNS));
        let may_weigh = |&at: &usize| {
            let (name, column) = (header.name(at), Column::of(rows, at));
            let numbers_rows = column.ascends() && words::is_row_number(name) || at < last && column.counts_rows();
            let holds_numbers =
                column.cells().any(looks_numeric) || words::is_quantity(name) && column.cells().any(resembles_number);
            !self.uses(at) && !words::is_remark(name) && holds_numbers && (words::is_quantity(name) || !numbers_rows)
        };
        match (last..width).chain(self.row_numbers..last.min(width)).find(may_weigh) {
            Some(at)
                if at < last
                    && rows.len() > 2
                    && Column::of(rows, at).ascends()
                    && !words::is_quantity(header.name(at)) =>
            {
                let (name, ids) = (excerpt(header.name(at)), self.id_flag());
                let cause = format!(
                    "{name} may hold row numbers or weights; give --columns {ids} or --columns {ids},{}",
                    at + 1
                );
                Err(Error::ambiguous(cause).at(header.row.line()))
            }
            found => Ok(found),
        }
    }

    fn check_names_differ(&self, header: &Header) -> Result<(), Error> {
        let used: Vec<String> =
            [self.u, self.v].into_iter().chain(self.weight).map(|at| normalized(header.name(at))).collect();
        let repeats = |&(at, name): &(usize, &&str)| {
            !self.uses(at) && !normalized(name).is_empty() && used.contains(&normalized(name))
        };
        match header.names.iter().enumerate().find(repeats) {
            Some((_, name)) => {
                let cause = format!("two columns are named {}; choose by number with --columns", excerpt(name));
                Err(Error::ambiguous(cause).at(header.row.line()))
            }
            None => Ok(()),
        }
    }

    /// The id columns as `--columns` takes them.
    pub fn id_flag(&self) -> String {
        if self.u == self.v { (self.u + 1).to_string() } else { format!("{},{}", self.u + 1, self.v + 1) }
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
