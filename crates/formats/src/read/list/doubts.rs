//! Signs that a list which parses does not mean what it was read as.

use std::collections::HashSet;

use super::header::Header;
use super::layout::Layout;
use crate::error::{counted, excerpt};
use crate::read::draft::Draft;
use crate::read::words;
use crate::text::column::{Column, SAMPLED_COLUMNS, is_fraction};
use crate::text::{Delimiter, Row, are_lettered, looks_numeric, normalized};
use crate::{Error, Kind};

/// A list's entries, and how they are about to be read.
pub(super) struct Reading<'a> {
    pub header: Option<Header<'a>>,
    pub rows: &'a [Row<'a>],
    pub layout: Layout,
    pub kind: Kind,
}

/// Refuses a list whose header says that it is of the other kind.
pub(super) fn check_kind(header: &Header, kind: Kind) -> Result<(), Error> {
    let (width, weight) = (header.names.len(), header.column("weight"));
    let cause = match kind {
        Kind::Coins if header.id_columns(Kind::Graph, 0).is_some() && weight.is_some() && width == 3 => {
            "an edge list, not a coin list"
        }
        Kind::Graph if width == 2 && weight == Some(1) => "a coin list, not an edge list",
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("{} heads {cause}", header.row.excerpt())).at(header.row.line()))
}

fn doubt(row: &Row, cause: &str) -> Result<(), Error> {
    Err(Error::ambiguous(format!("{} {cause}", row.excerpt())).at(row.line()))
}

impl Reading<'_> {
    fn column(&self, at: usize) -> Column<'_> {
        Column::of(self.rows, at)
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Row::width).max().unwrap_or(0)
    }

    /// A delimiter inside a label or a number shifts the cells, which must not pass for an extra column.
    pub fn check_widths(&self) -> Result<(), Error> {
        let header = self.header.as_ref().map(|header| (header.row.line(), header.padded_width()));
        let spills = |row: &&Row| match (header, self.layout.weight) {
            (Some((_, width)), _) => row.width() > width && !row.get(width).starts_with('#'),
            (None, Some(column)) if row.delimiter() == Delimiter::Comma => {
                row.width() == column + 2 && [column, column + 1].iter().all(|&at| row.get(at).parse::<i64>().is_ok())
            }
            (None, _) => false,
        };
        let narrower = |wide: &Row| {
            let mut widths = self.rows.iter().map(|row| (row.line(), row.padded_width()));
            header.or_else(|| widths.find(|&(_, width)| width < wide.width()))
        };
        let Some((wide, (line, width))) = self.rows.iter().find(spills).and_then(|wide| Some((wide, narrower(wide)?)))
        else {
            return Ok(());
        };
        let (fields, delimiter) = (counted(wide.width(), "field"), wide.delimiter());
        doubt(
            wide,
            &format!("has {fields}, but line {line} has {width}; quote any label or number that holds a {delimiter}"),
        )
    }

    /// Refuses columns that were detected, and are unlikely to be the ones meant.
    pub fn check_columns(&self) -> Result<(), Error> {
        let names_ids = self.header.as_ref().is_some_and(|header| header.id_columns(self.kind, 0).is_some());
        self.check_not_coins()?;
        self.check_not_bare_weights()?;
        match self.rows.first().filter(|_| !names_ids) {
            Some(first) => self.check_not_grid(first).and_then(|()| self.check_ids_are_no_weights()),
            None => Ok(()),
        }
    }

    /// `17 2.5` is a coin, not an edge to a vertex named 2.5.
    fn check_not_coins(&self) -> Result<(), Error> {
        let Layout { u, v, .. } = self.layout;
        let coin_like = |row: &Row| row.width() == 2 && looks_numeric(row.get(v)) && !is_fraction(row.get(u));
        match self.rows.iter().find(|row| is_fraction(row.get(v))) {
            Some(row) if self.kind == Kind::Graph && self.rows.iter().all(coin_like) => {
                doubt(row, "looks like a coin and its weight; if it is an edge, give --columns 1,2")
            }
            _ => Ok(()),
        }
    }

    /// One column of numbers that cannot be ids is a vector of weights.
    fn check_not_bare_weights(&self) -> Result<(), Error> {
        if self.kind != Kind::Coins || !self.rows.iter().all(|row| row.width() == 1 && looks_numeric(row.get(0))) {
            return Ok(());
        }
        let headed = self.header.as_ref().is_some_and(|header| words::is_quantity(header.name(0)));
        let mut seen = HashSet::new();
        let mut is_id = |cell| str::bytes(cell).all(|byte| byte.is_ascii_digit()) && seen.insert(cell);
        match self.rows.iter().find(|row| headed || !is_id(row.get(0))) {
            Some(row) => {
                doubt(row, "looks like a weight with no coin; give --format vector, or --columns 1 if it is an id")
            }
            None => Ok(()),
        }
    }

    /// Columns of numbers that nothing explains are the rest of a grid.
    fn check_not_grid(&self, first: &Row) -> Result<(), Error> {
        let Layout { u, v, row_numbers, .. } = self.layout;
        let is_explained = |at: usize| {
            let name = self.header.as_ref().map_or("", |header| header.name(at));
            self.layout.uses(at) || !name.is_empty() && (words::is_remark(name) || words::is_quantity(name))
        };
        let columns = row_numbers..self.width().min(SAMPLED_COLUMNS);
        let spare = columns.filter(|&at| !is_explained(at) && self.column(at).is_numeric()).count();
        let zeros = |at: usize| self.column(at).cells().filter(|cell| cell.parse() == Ok(0.0)).count();
        let is_grid = match (&self.header, self.kind) {
            (Some(header), _) if header.weight_column().is_some() => false,
            _ if zeros(u) > 1 && zeros(v) > 1 && self.column(u).overlaps(self.column(v)) && (u == v || spare > 1) => {
                true
            }
            (Some(_), Kind::Graph) => {
                self.column(u).is_text() && self.column(u).is_distinct() && self.column(v).is_numeric()
            }
            (Some(header), Kind::Coins) => {
                spare > 1 && self.rows.len() > 1 && are_lettered(self.rows) && !words::is_quantity(header.name(u + 1))
                    || self.column(u).is_fractional()
                    || self.rows.len() == 1 && self.column(u).is_numeric()
            }
            (None, Kind::Graph) => spare > 3 || spare > 1 && self.rows.len() == 1,
            (None, Kind::Coins) => spare > 2 || self.column(u).is_fractional() || spare > 1 && are_lettered(self.rows),
        };
        if spare > 0 && is_grid {
            return doubt(
                first,
                "looks like a row of a matrix, a vector or a plate grid; give --format matrix, or --columns for a list",
            );
        }
        Ok(())
    }

    /// Numbers with fractions where the ids should be, in one of two columns or beside no weights.
    fn check_ids_are_no_weights(&self) -> Result<(), Error> {
        let Layout { u, v, weight, .. } = self.layout;
        let [in_u, in_v] = [u, v].map(|at| self.column(at).is_fractional());
        let weighs = weight.is_some_and(|at| self.column(at).is_fractional() || self.header.is_some());
        match self.rows.iter().find(|row| self.layout.ids(row).into_iter().any(is_fraction)) {
            Some(row)
                if in_u != in_v
                    || in_u
                        && if u == v {
                            !weighs && self.width() > 1
                        } else {
                            self.width() > 3 && self.header.is_none()
                        } =>
            {
                doubt(
                    row,
                    "has a number with a fraction where an id should be; say which column is which with --columns",
                )
            }
            _ => Ok(()),
        }
    }

    /// Says which columns were read, unless no other choice is in sight.
    pub fn note_columns(&self, draft: &mut Draft) {
        const UNIX_TIMES: std::ops::Range<f64> = 5e8..4e9;
        let Layout { u, v, weight, row_numbers } = self.layout;
        let name = |at: usize| match self.header.as_ref().map(|header| header.name(at)) {
            Some(name) if !name.is_empty() => excerpt(name),
            _ => format!("column {}", at + 1),
        };
        let weight = weight.filter(|&at| at < self.width());
        let is_unusual = |at: usize| match &self.header {
            Some(header) => header.weight_column() != Some(at),
            None => {
                self.column(at).is_whole()
                    && self.column(at).all(|cell| cell.parse().is_ok_and(|time| UNIX_TIMES.contains(&time)))
            }
        };
        if (0..self.width()).any(|at| !self.layout.uses(at)) || weight.is_some_and(is_unusual) {
            let numbers = if row_numbers > 0 { format!("{} numbers the rows, ", name(0)) } else { String::new() };
            let ids = if u == v { name(u) } else { format!("{} and {}", name(u), name(v)) };
            let weights = weight.map_or("all 1".to_owned(), |at| format!("in {}", name(at)));
            draft
                .notes
                .push(format!("{numbers}the ids are in {ids}, and the weights {weights}; --columns chooses others"));
        }
    }

    /// A spreadsheet's closing total has the form of a coin.
    pub fn check_no_total(&self, draft: &Draft) -> Result<(), Error> {
        const TOTALS: &[&str] =
            &["total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal", "suma"];
        let (Some(row), Some((last, others))) = (self.rows.last(), draft.entries.split_last()) else { return Ok(()) };
        let rest = others.iter().map(|entry| entry.weight).sum::<f64>() - last.weight;
        let adds_up = others.len() > 1 && rest.abs() <= 0.01 * last.weight.abs().max(1.0);
        let counted_in = draft.declared.m == Some(self.rows.len() as u64);
        if self.kind == Kind::Coins
            && adds_up
            && !counted_in
            && TOTALS.contains(&normalized(row.get(self.layout.u)).as_str())
        {
            return doubt(row, "looks like the sum of the rows above; remove it, or rename the coin");
        }
        Ok(())
    }

    /// Row numbers before pairs of numbers look like the edges of a path or a tree, with their weights.
    pub fn note_row_numbers(&self, draft: &mut Draft) {
        const TELLING_ROWS: usize = 4;
        let may_be_pairs = self.kind == Kind::Graph && self.width() == 3 && self.column(2).is_whole();
        if may_be_pairs && self.layout.u == 0 && self.rows.len() >= TELLING_ROWS && self.column(0).counts_rows() {
            draft.notes.push("column 1 counts the rows, and was read as ids; --columns 2,3 leaves it out".to_owned());
        }
    }

    /// A header in unknown words looks like an entry without a weight whose ids never come again.
    pub fn note_unknown_header(&self, draft: &mut Draft) {
        let [first, _, ..] = self.rows else { return };
        let alone = draft.entries[1..].iter().all(|entry| entry.u.min(entry.v) > draft.entries[0].v);
        let stands_out = self.kind == Kind::Graph || words::heads_items(first.get(0));
        if stands_out && alone && self.layout.weight(first).is_empty() && !first.cells().any(looks_numeric) {
            let (line, entry) = (first.line(), if self.kind == Kind::Graph { "an edge" } else { "a coin" });
            draft.notes.push(format!("line {line}: took {} as {entry}; --header yes skips it", first.excerpt()));
        }
    }
}
